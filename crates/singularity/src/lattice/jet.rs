//! The matrix A of t on one block of the lattice, and the action of s⁻¹t on many vectors at once.

use algebra::arith::Field;
use algebra::linalg::{Matrix, Panels};

/// The coefficients of A that are known, by ascending power of s. Row j of each holds the coordinates of t·mⱼ.
pub struct Jet<E> {
    pub size: usize,
    pub terms: Vec<Panels<E>>,
}

/// Vectors with a pole in s, as the rows of one matrix for each power of s.
pub struct Laurent<E> {
    /// The first term belongs to s^(−pole).
    pub pole: usize,
    pub terms: Vec<Matrix<E>>,
}

impl<E: Clone> Laurent<E> {
    /// The given basis vectors of H.
    pub fn units<F: Field<Elem = E>>(field: &F, size: usize, indices: impl ExactSizeIterator<Item = usize>) -> Self {
        let mut units = Matrix::zero(field, indices.len(), size);
        indices.enumerate().for_each(|(row, index)| units[(row, index)] = field.one());
        Self { pole: 0, terms: vec![units] }
    }

    pub fn zero<F: Field<Elem = E>>(field: &F, count: usize, size: usize, pole: usize, terms: usize) -> Self {
        Self { pole, terms: (0..terms).map(|_| Matrix::zero(field, count, size)).collect() }
    }

    /// Sets the polar part of one vector. `entries` has the coefficients of its powers of s, up to s⁻¹.
    pub fn set_polar_part(&mut self, row: usize, entries: &[E]) {
        let size = self.terms[0].columns();
        for (term, part) in self.terms[..self.pole].iter_mut().rev().zip(entries.rchunks(size)) {
            term.row_mut(row).clone_from_slice(part);
        }
    }
}

impl<E: Clone> Jet<E> {
    /// The images under s⁻¹t = s⁻¹·A + s∂ₛ, modulo s^order. The unknown coefficients of A count as zero.
    pub fn apply<F: Field<Elem = E>>(&self, field: &F, vectors: &Laurent<E>, order: usize) -> Laurent<E> {
        let pole = vectors.pole + 1;
        let mut images = Laurent::zero(field, vectors.terms[0].rows(), self.size, pole, pole + order);
        for (index, term) in vectors.terms.iter().enumerate().filter(|(_, term)| !term.is_zero(field)) {
            for (image, coefficient) in images.terms[index..].iter_mut().zip(&self.terms) {
                coefficient.add_product_to(field, image, term);
            }
            if let Some(image) = images.terms.get_mut(index + 1).filter(|_| index != vectors.pole) {
                image.add_scaled(field, index as i64 - vectors.pole as i64, term);
            }
        }
        images
    }

    /// A₀, the matrix of the multiplication by f on the Milnor algebra, with the images as rows.
    pub fn constant_term<F: Field<Elem = E>>(&self, field: &F) -> Matrix<E> {
        self.apply(field, &Laurent::units(field, self.size, 0..self.size), 0).terms.swap_remove(0)
    }
}
