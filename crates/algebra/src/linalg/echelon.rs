//! Gaussian elimination: spans, kernels and inverses.

use std::cmp::Reverse;

use super::Matrix;
use super::matrix::collect_terms;
use crate::arith::Field;
use crate::sorting::Sorting;

/// A basis of a growing subspace. Each row begins with a 1, its pivot, and vanishes at the pivots of earlier rows.
#[derive(Clone, Debug)]
pub struct Echelon<E> {
    rows: Vec<Vec<E>>,
    pivots: Vec<usize>,
}

impl<E> Default for Echelon<E> {
    fn default() -> Self {
        Self { rows: Vec::new(), pivots: Vec::new() }
    }
}

impl<E: Clone> Echelon<E> {
    pub fn spanning(field: &impl Field<Elem = E>, vectors: impl IntoIterator<Item = Vec<E>>) -> Self {
        let mut echelon = Self::default();
        for vector in vectors {
            echelon.insert(field, vector);
        }
        echelon
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    pub fn rows(&self) -> &[Vec<E>] {
        &self.rows
    }

    pub fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    /// Clears the pivot positions of `vector` by subtracting rows.
    pub fn reduce(&self, field: &impl Field<Elem = E>, vector: &mut [E]) {
        for (row, &pivot) in self.rows.iter().zip(&self.pivots) {
            eliminate(field, vector, row, pivot);
        }
    }

    /// Adds a vector to the span, and tells whether the span grew.
    pub fn insert(&mut self, field: &impl Field<Elem = E>, mut vector: Vec<E>) -> bool {
        self.reduce(field, &mut vector);
        let Some(pivot) = vector.iter().position(|entry| !field.is_zero(entry)) else { return false };
        let inverse = field.inv(&vector[pivot]);
        field.scale(&mut vector[pivot..], &inverse);
        self.rows.push(vector);
        self.pivots.push(pivot);
        true
    }

    /// The reduced echelon form, with ascending pivots. It depends only on the subspace.
    pub fn into_reduced(self, field: &impl Field<Elem = E>) -> Self {
        let mut sorted: Vec<(usize, Vec<E>)> = self.pivots.into_iter().zip(self.rows).collect();
        sorted.sort_stably_by_key(|(pivot, _)| *pivot);
        let (pivots, mut rows): (Vec<usize>, Vec<Vec<E>>) = sorted.into_iter().unzip();
        for i in (0..rows.len()).rev() {
            let (upper, lower) = rows.split_at_mut(i + 1);
            for (row, &pivot) in lower.iter().zip(&pivots[i + 1..]) {
                eliminate(field, &mut upper[i], row, pivot);
            }
        }
        Self { rows, pivots }
    }

    /// A basis of the vectors of the given length that are orthogonal to every row.
    pub fn kernel(self, field: &impl Field<Elem = E>, length: usize) -> Vec<Vec<E>> {
        let reduced = self.into_reduced(field);
        let free = (0..length).filter(|column| reduced.pivots.binary_search(column).is_err());
        free.map(|column| {
            let mut vector = vec![field.zero(); length];
            vector[column] = field.one();
            for (row, &pivot) in reduced.rows.iter().zip(&reduced.pivots) {
                vector[pivot] = field.neg(&row[column]);
            }
            vector
        })
        .collect()
    }
}

fn eliminate<F: Field>(field: &F, vector: &mut [F::Elem], row: &[F::Elem], pivot: usize) {
    if !field.is_zero(&vector[pivot]) {
        let factor = field.neg(&vector[pivot]);
        field.add_scaled(&mut vector[pivot..], &factor, &row[pivot..]);
    }
}

impl<E: Clone> Matrix<E> {
    pub fn row_space(&self, field: &impl Field<Elem = E>) -> Echelon<E> {
        Echelon::spanning(field, (0..self.rows()).map(|i| self.row(i).to_vec()))
    }

    /// The solution X of `self·X = right` for a square matrix, unless it is singular.
    pub fn solve(&self, field: &impl Field<Elem = E>, right: &Self) -> Option<Self> {
        let size = self.rows();
        let augmented = Echelon::spanning(field, (0..size).map(|i| [self.row(i), right.row(i)].concat()));
        if augmented.rank() < size || augmented.pivots.iter().any(|&pivot| pivot >= size) {
            return None;
        }
        let mut rows = Vec::from_iter(augmented.pivots.into_iter().zip(augmented.rows));
        rows.sort_stably_by_key(|(pivot, _)| Reverse(*pivot));
        let (mut solution, mut terms) = (Self::zero(field, size, right.columns()), Vec::new());
        for (i, mut row) in rows {
            let (left, unknowns) = row.split_at_mut(size);
            terms.clear();
            collect_terms(field, &left[i + 1..], unknowns.len(), &mut terms);
            terms.iter_mut().for_each(|(factor, _)| *factor = field.neg(factor));
            field.add_combination(unknowns, &terms, &solution.entries()[(i + 1) * unknowns.len()..]);
            solution.row_mut(i).swap_with_slice(unknowns);
        }
        Some(solution)
    }

    pub fn inverse(&self, field: &impl Field<Elem = E>) -> Option<Self> {
        self.solve(field, &Self::identity(field, self.rows()))
    }
}
