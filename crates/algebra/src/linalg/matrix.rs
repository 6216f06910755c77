//! Row-major matrices and their products.

use std::ops::{Index, IndexMut};

use super::panels;
use crate::arith::{Ring, Term};
use crate::memory;

/// The right factor of a product is cut into panels if the left one has this many rows, and the product this many
/// terms.
const USES_OF_A_PANEL: usize = 8;
const SMALL_PRODUCT: usize = 1 << 15;

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Matrix<E> {
    rows: usize,
    columns: usize,
    entries: Vec<E>,
}

/// An entry of a sparse matrix.
pub struct Entry<E> {
    pub row: usize,
    pub column: usize,
    pub value: E,
}

impl<E: Clone> Clone for Matrix<E> {
    fn clone(&self) -> Self {
        Self { rows: self.rows, columns: self.columns, entries: memory::copy(&self.entries) }
    }
}

impl<E: Clone> Matrix<E> {
    pub fn from_entries(rows: usize, columns: usize, entries: Vec<E>) -> Self {
        assert_eq!(entries.len(), rows * columns);
        Self { rows, columns, entries }
    }

    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> E) -> Self {
        let mut entries = memory::vec(rows.saturating_mul(columns));
        for i in 0..rows {
            memory::poll();
            entries.extend((0..columns).map(|j| entry(i, j)));
        }
        Self { rows, columns, entries }
    }

    pub fn from_rows(columns: usize, rows: &[Vec<E>]) -> Self {
        let mut entries = memory::vec(rows.len().saturating_mul(columns));
        for row in rows {
            memory::poll();
            entries.extend_from_slice(&row[..columns]);
        }
        Self { rows: rows.len(), columns, entries }
    }

    pub fn zero(ring: &impl Ring<Elem = E>, rows: usize, columns: usize) -> Self {
        // Zeros that the compiler cannot see are written, not requested from the system. A page of the
        // system's zeros that is first read and then written faults twice, and stalls the other cores.
        let entries = memory::filled(std::hint::black_box(ring.zero()), rows.saturating_mul(columns));
        Self { rows, columns, entries }
    }

    pub fn identity(ring: &impl Ring<Elem = E>, size: usize) -> Self {
        let mut identity = Self::zero(ring, size, size);
        identity.add_to_diagonal(ring, &ring.one());
        identity
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn entries(&self) -> &[E] {
        &self.entries
    }

    pub fn entries_mut(&mut self) -> &mut [E] {
        &mut self.entries
    }

    pub fn row(&self, i: usize) -> &[E] {
        &self.entries[i * self.columns..][..self.columns]
    }

    pub fn row_mut(&mut self, i: usize) -> &mut [E] {
        &mut self.entries[i * self.columns..][..self.columns]
    }

    pub fn column(&self, j: usize) -> Vec<E> {
        (0..self.rows).map(|i| self[(i, j)].clone()).collect()
    }

    pub fn transpose(&self) -> Self {
        let mut entries = memory::vec(self.entries.len());
        // A column is gathered from as many lines of the cache as it has entries. They serve the next columns too.
        for j in 0..self.columns {
            memory::poll();
            entries.extend(self.entries.chunks_exact(self.columns).map(|row| row[j].clone()));
        }
        Self { rows: self.columns, columns: self.rows, entries }
    }

    pub fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        let mut entries = memory::vec(rows.len().saturating_mul(columns.len()));
        for row in rows.iter().map(|&i| self.row(i)) {
            memory::poll();
            entries.extend(columns.iter().map(|&j| row[j].clone()));
        }
        Self { rows: rows.len(), columns: columns.len(), entries }
    }

    pub fn select_rows(&self, rows: &[usize]) -> Self {
        let mut entries = memory::vec(rows.len().saturating_mul(self.columns));
        for &i in rows {
            memory::poll();
            entries.extend_from_slice(self.row(i));
        }
        Self { rows: rows.len(), columns: self.columns, entries }
    }

    pub fn map<T>(&self, function: impl FnMut(&E) -> T) -> Matrix<T> {
        Matrix { rows: self.rows, columns: self.columns, entries: memory::collect(self.entries.iter().map(function)) }
    }

    pub fn is_zero(&self, ring: &impl Ring<Elem = E>) -> bool {
        ring.is_zero_row(&self.entries)
    }

    pub fn add_to_diagonal(&mut self, ring: &impl Ring<Elem = E>, addend: &E) {
        for i in 0..self.rows {
            self[(i, i)] = ring.add(&self[(i, i)], addend);
        }
    }

    /// `self += factor·other`.
    pub fn add_scaled(&mut self, ring: &impl Ring<Elem = E>, factor: i64, other: &Self) {
        ring.add_scaled(&mut self.entries, &ring.integer(factor), &other.entries);
    }

    /// The row vector `vector·self`.
    pub fn combine_rows(&self, ring: &impl Ring<Elem = E>, vector: &[E]) -> Vec<E> {
        let mut combination = vec![ring.zero(); self.columns];
        let mut terms = Vec::new();
        collect_terms(ring, vector, self.columns, &mut terms);
        ring.add_combination(&mut combination, &terms, &self.entries);
        combination
    }

    pub fn mul(&self, ring: &impl Ring<Elem = E>, other: &Self) -> Self {
        let mut product = Self::zero(ring, self.rows, other.columns);
        product.add_product(ring, self, other);
        product
    }

    /// `self += left·right`. The zeros of the left factor cost nothing, and nor do those outside a band of the right.
    pub fn add_product(&mut self, ring: &impl Ring<Elem = E>, left: &Self, right: &Self) {
        assert_eq!((left.rows, left.columns, right.columns), (self.rows, right.rows, self.columns));
        if left.rows >= USES_OF_A_PANEL && left.entries.len().saturating_mul(right.columns) >= SMALL_PRODUCT {
            return panels::add_product(ring, self, left, right);
        }
        let mut terms = Vec::new();
        for i in 0..self.rows {
            terms.clear();
            collect_terms(ring, left.row(i), right.columns, &mut terms);
            ring.add_combination(self.row_mut(i), &terms, &right.entries);
        }
    }
}

/// The nonzero entries of `vector`, as the factors of rows that lie `stride` apart.
#[inline]
pub(super) fn terms_of<'a, R: Ring>(
    ring: &'a R,
    vector: &'a [R::Elem],
    stride: usize,
) -> impl Iterator<Item = Term<&'a R::Elem>> {
    let support = ring.support(vector);
    let nonzero = vector[support.clone()].iter().zip(support).filter(|(entry, _)| !ring.is_zero(entry));
    nonzero.map(move |(entry, k)| (entry, k * stride))
}

/// Appends copies of the [`terms_of`] a vector.
#[inline]
pub(super) fn collect_terms<R: Ring>(ring: &R, vector: &[R::Elem], stride: usize, terms: &mut Vec<Term<R::Elem>>) {
    terms.extend(terms_of(ring, vector, stride).map(|(entry, offset)| (entry.clone(), offset)));
}

impl<E> Index<(usize, usize)> for Matrix<E> {
    type Output = E;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &E {
        debug_assert!(j < self.columns);
        &self.entries[i * self.columns + j]
    }
}

impl<E> IndexMut<(usize, usize)> for Matrix<E> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut E {
        debug_assert!(j < self.columns);
        &mut self.entries[i * self.columns + j]
    }
}
