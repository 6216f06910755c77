//! A basis b of the saturation Λ over K[[s]], and the matrix of s⁻¹t in that basis.
//!
//! The basis is the reduced echelon form of Λ/H, with the deepest poles leading: bⱼ = s^(−eⱼ)·mⱼ + tail, where the tail
//! has only terms s⁻ˡ·mᵢ with eᵢ < l ≤ eⱼ. Where Λ has all the poles that H allows, there are no tails.

use std::ops::Range;

use algebra::arith::Field;
use algebra::linalg::{Echelon, Matrix, Panels};
use algebra::parallel;

use super::Series;
use super::jet::{Jet, Laurent};
use super::polar_parts::PolarParts;

/// This many vectors of words are mapped by one matrix product.
const BATCH: usize = 128;

pub struct Saturation<E> {
    /// The exponents eⱼ.
    pub leads: Vec<usize>,
    /// For each bⱼ, its coefficients of s^(−eⱼ), …, s⁻¹.
    vectors: Vec<Vec<E>>,
    /// The entry l − 1 has in row j minus the coefficient of s⁻ˡ in the tail of bⱼ.
    negated_tails: Vec<Panels<E>>,
    /// For each coordinate, the highest order of a pole in it.
    pub pole_orders: Vec<usize>,
    /// For each monomial mᵢ, the highest power of s by which it is divisible in Λ.
    pub divisibility: Vec<usize>,
}

impl<E: Clone + Send + Sync> Saturation<E> {
    pub fn new<F: Field<Elem = E>>(field: &F, PolarParts { levels, orders }: PolarParts<E>) -> Self {
        let _phase = field.control().phase("connection");
        let size = orders.len();
        let levels: Vec<Echelon<E>> = levels.into_iter().map(|level| level.into_reduced(field)).collect();
        let (mut leads, mut divisibility, mut vectors) = (vec![0; size], vec![0; size], vec![Vec::new(); size]);
        for (level, pole) in levels.iter().zip(1..) {
            for (row, &j) in level.rows().iter().zip(level.pivots()) {
                let mut vector = row.clone();
                for (lower, start) in levels[..pole - 1].iter().rev().zip((size..).step_by(size)) {
                    lower.reduce(field, &mut vector[start..]);
                }
                if field.is_zero_row(&vector[j + 1..]) {
                    divisibility[j] = pole;
                }
                (leads[j], vectors[j]) = (pole, vector);
            }
        }
        let negated_tail = |pole: usize| {
            let mut tails = Matrix::zero(field, size, size);
            for (j, vector) in vectors.iter().enumerate().filter(|(j, _)| divisibility[*j] < leads[*j]) {
                if let Some(part) = vector.rchunks(size).nth(pole - 1) {
                    field.add_scaled(tails.row_mut(j), &field.integer(-1), part);
                    tails[(j, j)] = field.zero();
                }
            }
            Panels::new(field, &tails)
        };
        let negated_tails = (1..=levels.len()).map(negated_tail).collect();
        Self { leads, vectors, negated_tails, pole_orders: orders, divisibility }
    }

    /// The least κ with s^κ·Λ ⊂ H.
    pub fn depth(&self) -> usize {
        self.negated_tails.len()
    }

    /// The first terms of the matrix B of s⁻¹t = B + s∂ₛ on Λ. Its constant term is the residue.
    pub fn connection<F: Field<Elem = E>>(&self, field: &F, jet: &Jet<E>, terms: usize) -> Series<E> {
        let _phase = field.control().phase("connection");
        self.coordinates(field, terms, &|indices| jet.apply(field, &self.basis_vectors(field, indices), terms))
    }

    /// The basis of H as columns in the basis of Λ, modulo s^length.
    pub fn lattice<F: Field<Elem = E>>(&self, field: &F, length: usize) -> Series<E> {
        let size = self.leads.len();
        self.coordinates(field, length, &|indices| {
            let mut units = Laurent::units(field, size, indices.clone());
            units.terms.resize_with(length, || Matrix::zero(field, indices.len(), size));
            units
        })
    }

    /// For each power of s, the coordinates in Λ that matter to an element of H modulo s^order·H.
    pub fn coordinates_below(&self, order: usize) -> Vec<Vec<usize>> {
        let matter = |power: usize| (0..self.leads.len()).filter(|&i| power < order + self.leads[i]).collect();
        (0..order + self.depth()).map(matter).collect()
    }

    /// Takes elements of H from rows of coordinates in Λ to rows of coordinates in H. This loses κ orders of precision.
    pub fn to_lattice<F: Field<Elem = E>>(&self, field: &F, rows: &[Matrix<E>]) -> Series<E> {
        let term = |power: usize| {
            let mut sum = Matrix::zero(field, rows[0].rows(), self.leads.len());
            for (negated_tail, term) in self.negated_tails.iter().zip(&rows[power + 1..]) {
                negated_tail.add_product_to(field, &mut sum, term);
            }
            for row in 0..sum.rows() {
                for (i, entry) in sum.row_mut(row).iter_mut().enumerate() {
                    *entry = field.sub(&rows[power + self.leads[i]][(row, i)], entry);
                }
            }
            sum
        };
        (0..rows.len() - self.depth()).map(term).collect()
    }

    fn basis_vectors<F: Field<Elem = E>>(&self, field: &F, indices: Range<usize>) -> Laurent<E> {
        let pole = self.leads[indices.clone()].iter().copied().fold(0, usize::max);
        let mut vectors = Laurent::zero(field, indices.len(), self.leads.len(), pole, pole + 1);
        for (row, j) in indices.enumerate() {
            vectors.set_polar_part(row, &self.vectors[j]);
            vectors.terms[pole - self.leads[j]][(row, j)] = field.one();
        }
        vectors
    }

    /// The coordinates modulo s^length, as columns, of as many elements of Λ as its rank. `batch` gives some of these
    /// elements modulo s^length.
    fn coordinates<F: Field<Elem = E>>(
        &self,
        field: &F,
        length: usize,
        batch: &(dyn Fn(Range<usize>) -> Laurent<E> + Sync),
    ) -> Series<E> {
        let size = self.leads.len();
        let step = (BATCH / F::COST).max(BATCH / 8);
        let ranges = (0..size).step_by(step).map(|start| start..size.min(start + step)).filter(|_| length > 0);
        let operations = size.saturating_pow(3).saturating_mul(F::COST) / 4;
        let batches = parallel::map_if_long(operations, ranges, |range| self.without_tails(field, batch(range)));
        let term = |power: usize| {
            let mut entries = algebra::memory::vec(size * size);
            for (i, lead) in self.leads.iter().enumerate() {
                field.control().check();
                for batch in &batches {
                    let term = &batch.terms[batch.pole + power - lead];
                    entries.extend(term.entries().chunks_exact(size).map(|row| row[i].clone()));
                }
            }
            Matrix::from_entries(size, size, entries)
        };
        (0..length).map(term).collect()
    }

    /// Subtracts the tails from elements Σ cᵢ·bᵢ of Λ, which leaves Σ cᵢ·s^(−eᵢ)·mᵢ. The tail of bᵢ has no deeper pole
    /// than its lead, and at the same depth it meets only coordinates with a lower e. So the cᵢ appear one by one.
    fn without_tails<F: Field<Elem = E>>(&self, field: &F, mut vectors: Laurent<E>) -> Laurent<E> {
        let (count, size, depth) = (vectors.terms[0].rows(), self.leads.len(), self.depth());
        while vectors.pole < depth {
            vectors.terms.insert(0, Matrix::zero(field, count, size));
            vectors.pole += 1;
        }
        let has_tail = |i: &usize| self.divisibility[*i] < self.leads[*i];
        for index in 0..vectors.terms.len() {
            for pole in (1..=depth).rev().filter(|pole| index + pole >= vectors.pole) {
                let sources = Vec::from_iter((0..size).filter(has_tail).filter(|&i| self.leads[i] >= pole));
                if sources.is_empty() {
                    continue;
                }
                let mut coefficients = Matrix::zero(field, count, size);
                for same in sources.chunk_by(|&a, &b| b == a + 1 && self.leads[a] == self.leads[b]) {
                    let (term, columns) =
                        (&vectors.terms[index + pole - self.leads[same[0]]], same[0]..same[0] + same.len());
                    for row in 0..count {
                        coefficients.row_mut(row)[columns.clone()].clone_from_slice(&term.row(row)[columns.clone()]);
                    }
                }
                self.negated_tails[pole - 1].add_product_to(field, &mut vectors.terms[index], &coefficients);
            }
        }
        vectors
    }
}
