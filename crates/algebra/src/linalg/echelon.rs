//! Gaussian elimination: spans, kernels and inverses.

use std::cmp::Reverse;

use super::Matrix;
use super::matrix::collect_terms;
use crate::arith::Field;
use crate::parallel;
use crate::sorting::Sorting;

/// This many vectors are reduced side by side, so that each row is fetched from memory once for all of them.
const GROUP: usize = 16;

/// A basis of a growing subspace. Each row begins with a 1, its pivot, and vanishes at the pivots of earlier rows.
#[derive(Clone, Debug)]
pub struct Echelon<E> {
    rows: Vec<Vec<E>>,
    pivots: Vec<usize>,
    /// For each row, an index from which on it is zero.
    ends: Vec<usize>,
}

impl<E> Default for Echelon<E> {
    fn default() -> Self {
        Self { rows: Vec::new(), pivots: Vec::new(), ends: Vec::new() }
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
        (0..self.rank()).for_each(|index| self.eliminate(field, vector, index));
    }

    /// [`Self::reduce`] for many vectors.
    pub fn reduce_all<F: Field<Elem = E>>(&self, field: &F, vectors: &mut [Vec<E>])
    where
        E: Send + Sync,
    {
        let entries: usize = self.ends.iter().zip(&self.pivots).map(|(end, pivot)| end - pivot).sum();
        parallel::map_if_long(entries.saturating_mul(vectors.len() * F::COST), vectors.chunks_mut(GROUP), |group| {
            for index in 0..self.rank() {
                group.iter_mut().for_each(|vector| self.eliminate(field, vector, index));
            }
        });
    }

    /// Clears the pivot position of one row.
    #[inline]
    fn eliminate(&self, field: &impl Field<Elem = E>, vector: &mut [E], index: usize) {
        let pivot = self.pivots[index];
        if !field.is_zero(&vector[pivot]) {
            let (factor, end) = (field.neg(&vector[pivot]), self.ends[index].min(vector.len()));
            field.add_scaled(&mut vector[pivot..end], &factor, &self.rows[index][pivot..]);
        }
    }

    /// Adds a vector to the span, and tells whether the span grew.
    pub fn insert(&mut self, field: &impl Field<Elem = E>, mut vector: Vec<E>) -> bool {
        self.reduce(field, &mut vector);
        let support = field.support(&vector);
        let grows = !support.is_empty();
        if grows {
            let inverse = field.inv(&vector[support.start]);
            field.scale(&mut vector[support.clone()], &inverse);
            self.rows.push(vector);
            self.pivots.push(support.start);
            self.ends.push(support.end);
        }
        grows
    }

    /// The reduced echelon form, with ascending pivots. It depends only on the subspace.
    pub fn into_reduced(mut self, field: &impl Field<Elem = E>) -> Self {
        let mut order = Vec::from_iter(0..self.rank());
        order.sort_stably_by_key(|&index| Reverse(self.pivots[index]));
        let mut reduced = Self::default();
        for index in order {
            let mut row = std::mem::take(&mut self.rows[index]);
            reduced.reduce(field, &mut row);
            reduced.ends.push(field.support(&row).end);
            reduced.pivots.push(self.pivots[index]);
            reduced.rows.push(row);
        }
        reduced.rows.reverse();
        reduced.pivots.reverse();
        reduced.ends.reverse();
        reduced
    }

    pub fn into_rows(self) -> Vec<Vec<E>> {
        self.rows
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

impl<E: Clone> Matrix<E> {
    pub fn row_space(&self, field: &impl Field<Elem = E>) -> Echelon<E> {
        Echelon::spanning(field, (0..self.rows()).map(|i| self.row(i).to_vec()))
    }

    /// The solution X of `self·X = right` for a square matrix, unless it is singular.
    pub fn solve(&self, field: &impl Field<Elem = E>, right: &Self) -> Option<Self> {
        let size = self.rows();
        // In this order, the rows of a triangular matrix need no elimination.
        let mut order = Vec::from_iter((0..size).map(|i| (field.support(self.row(i)).start, i)));
        order.sort_unstable();
        let augmented = Echelon::spanning(field, order.iter().map(|&(_, i)| [self.row(i), right.row(i)].concat()));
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
