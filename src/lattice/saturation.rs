//! The saturation Λ: the least lattice that contains H and is stable under s⁻¹t.
//!
//! Its depth κ is the least number with s^κ·Λ ⊂ H, and is below n. However many rounds it takes,
//! the saturation costs κ orders of precision: every lattice on the way lies between s^κ·Λ and Λ,
//! so a term that is dropped modulo s^K in any of them matters in Λ only from s^(K−κ) on.

use super::{Halt, Series, series_product};
use crate::arith::Field;
use crate::error::verify;
use crate::linalg::{Echelon, Matrix};

pub struct Saturation<E> {
    /// The matrix B of s⁻¹t = B + s∂ₛ on Λ. Its constant term is the residue.
    pub connection: Series<E>,
    /// The basis of Λ in that of H, by ascending power of s⁻¹.
    poles: Series<E>,
    rounds: Vec<Round<E>>,
}

/// One step from a lattice L to L + s⁻¹·W, for a space W that contains the image of A₀.
/// The basis vectors at the pivots give way to an echelon basis of W, divided by s.
struct Round<E> {
    pivots: Vec<usize>,
    /// The echelon basis as columns, without the 1 at each pivot.
    shear: Matrix<E>,
}

impl<E: Clone> Saturation<E> {
    /// `terms` tells how many terms of B the caller needs at a given depth; at least one.
    pub fn new<F: Field<Elem = E>>(
        field: &F,
        variables: usize,
        mut matrix: Series<E>,
        terms: impl Fn(usize) -> usize,
    ) -> Result<Self, Halt> {
        let mut phase = field.control().phase("saturation");
        phase.set_size(matrix[0].rows(), "rows");
        let (mut poles, mut rounds) = (vec![Matrix::identity(field, matrix[0].rows())], Vec::new());
        loop {
            let is_saturated = matrix[0].is_zero(field);
            let depth = (poles.len() - 1).max(usize::from(!is_saturated));
            verify(depth < variables, "the saturation does not end")?;
            let needed = depth + 1 + terms(depth);
            if matrix.len() < needed {
                // Λ contains s⁻ᵏ·A₀ᵏ, so the powers of A₀ tell of a greater depth before it is reached.
                let powers = std::iter::successors(Some(matrix[0].clone()), |power| Some(power.mul(field, &matrix[0])));
                let depth = depth.max(powers.take(variables - 1).take_while(|power| !power.is_zero(field)).count());
                return Err(Halt::NeedsOrder(depth + 1 + terms(depth)));
            }
            if is_saturated {
                matrix.truncate(matrix.len() - depth);
                return Ok(Self { connection: matrix.split_off(1), poles, rounds });
            }
            let round = Round::new(field, &matrix[0], &matrix[1]);
            round.transform(field, &mut matrix);
            poles.push(Matrix::zero(field, matrix[0].rows(), matrix[0].rows()));
            poles.reverse();
            round.multiply_from_right(field, &mut poles);
            poles.reverse();
            poles.pop_if(|top| top.is_zero(field));
            rounds.push(round);
        }
    }

    pub fn depth(&self) -> usize {
        self.poles.len() - 1
    }

    /// The basis of H in that of Λ, modulo s^length.
    pub fn lattice<F: Field<Elem = E>>(&self, field: &F, length: usize) -> Series<E> {
        let size = self.connection[0].rows();
        let start =
            |power: usize| if power == 0 { Matrix::identity(field, size) } else { Matrix::zero(field, size, size) };
        let mut vectors: Series<E> = (0..length).map(start).collect();
        self.rounds.iter().for_each(|round| round.divide_from_left(field, &mut vectors));
        vectors
    }

    /// Elements of H, from their coordinates in Λ to those in H. The last κ terms are lost.
    pub fn to_lattice<F: Field<Elem = E>>(&self, field: &F, vectors: &[Matrix<E>]) -> Series<E> {
        let numerator: Series<E> = self.poles.iter().rev().cloned().collect();
        series_product(field, &numerator, vectors, vectors.len()).split_off(self.depth())
    }
}

impl<E: Clone> Round<E> {
    /// Λ contains s⁻¹·im A₀. With s⁻¹w it also contains s⁻¹·A₁w whenever A₀w = 0, and closing
    /// W under this rule at once saves most rounds: a curve needs only one.
    fn new<F: Field<Elem = E>>(field: &F, a0: &Matrix<E>, a1: &Matrix<E>) -> Self {
        let (size, a0, a1) = (a0.rows(), a0.transpose(), a1.transpose());
        // The pairs (A₀w, w) with A₀w ≠ 0, whose combinations give more vectors in the kernel.
        let (mut space, mut graph, mut done) = (a0.row_space(field), Echelon::default(), 0);
        while done < space.rank() {
            let fresh = Matrix::from_rows(size, &space.rows()[done..]);
            let (images, mut kernel) = (fresh.mul(field, &a0), Vec::new());
            done = space.rank();
            for i in 0..fresh.rows() {
                let mut pair = [images.row(i), fresh.row(i)].concat();
                graph.reduce(field, &mut pair);
                if field.is_zero_row(&pair[..size]) {
                    kernel.push(pair.split_off(size));
                } else {
                    graph.insert(field, pair);
                }
            }
            let successors = Matrix::from_rows(size, &kernel).mul(field, &a1);
            for i in 0..successors.rows() {
                space.insert(field, successors.row(i).to_vec());
            }
        }
        let space = space.into_reduced(field);
        let entry = |i: usize, k: usize| if i == space.pivots()[k] { field.zero() } else { space.rows()[k][i].clone() };
        Self { shear: Matrix::from_fn(size, space.rank(), entry), pivots: space.pivots().to_vec() }
    }

    /// Multiplies by the change of basis. Whatever falls below the first term is lost, and must be zero.
    fn multiply_from_right<F: Field<Elem = E>>(&self, field: &F, series: &mut [Matrix<E>]) {
        let mut higher = Matrix::zero(field, series[0].rows(), self.pivots.len());
        for term in series.iter_mut().rev() {
            let mut columns = term.mul(field, &self.shear);
            for i in 0..term.rows() {
                for (k, &pivot) in self.pivots.iter().enumerate() {
                    let own = std::mem::replace(&mut term[(i, pivot)], higher[(i, k)].clone());
                    columns[(i, k)] = field.add(&columns[(i, k)], &own);
                }
            }
            higher = columns;
        }
    }

    /// Multiplies by the inverse of the change of basis, keeping the number of terms.
    fn divide_from_left<F: Field<Elem = E>>(&self, field: &F, series: &mut [Matrix<E>]) {
        let mut lower = Matrix::zero(field, self.pivots.len(), self.shear.rows());
        for term in series {
            for (k, &pivot) in self.pivots.iter().enumerate() {
                term.row_mut(pivot).swap_with_slice(lower.row_mut(k));
            }
            term.add_scaled(field, -1, &self.shear.mul(field, &lower));
        }
    }

    /// Turns the matrix of t into that on the larger lattice.
    fn transform<F: Field<Elem = E>>(&self, field: &F, matrix: &mut Series<E>) {
        // The first product is one term longer, so that the second can divide it by s.
        let size = matrix[0].rows();
        matrix.push(Matrix::zero(field, size, size));
        self.divide_from_left(field, matrix);
        self.multiply_from_right(field, matrix);
        matrix.pop();
        // t·s⁻¹ = s⁻¹·t − 1
        for &pivot in &self.pivots {
            matrix[1][(pivot, pivot)] = field.sub(&matrix[1][(pivot, pivot)], &field.one());
        }
    }
}
