//! Row-major matrices and their products.

use std::ops::{Index, IndexMut};

use crate::arith::{Ring, Term};
use crate::memory;

/// The right factor of a product is copied in panels of this many columns, which stay in the cache.
const PANEL_WIDTH: usize = 64;
/// The copy pays if the factor has more entries than this, and each of its rows is used so often.
const CACHED_ENTRIES: usize = 1 << 15;
const USES_OF_A_PANEL: usize = 8;
/// The transpositions around a product cost about as much as this many entries in each row of a factor.
const TRANSPOSITION_COST: usize = 12;
/// A transposition reads this many rows side by side.
const BAND: usize = 16;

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
        let mut entries = memory::copy(&self.entries);
        for (band, rows) in self.entries.chunks(BAND * self.columns.max(1)).enumerate() {
            memory::poll();
            for (j, column) in entries.chunks_exact_mut(self.rows).enumerate() {
                let sources = rows.chunks_exact(self.columns);
                column[band * BAND..].iter_mut().zip(sources).for_each(|(entry, row)| entry.clone_from(&row[j]));
            }
        }
        Self { rows: self.columns, columns: self.rows, entries }
    }

    pub fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        Self::from_fn(rows.len(), columns.len(), |i, j| self[(rows[i], columns[j])].clone())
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

    /// `self += left·right`, at a cost proportional to the number of nonzero entries in the sparser factor.
    pub fn add_product(&mut self, ring: &impl Ring<Elem = E>, left: &Self, right: &Self) {
        assert_eq!((left.rows, left.columns, right.columns), (self.rows, right.rows, self.columns));
        let nonzero = left.count_nonzero(ring);
        // With fewer nonzero entries than this in the right factor, it is cheaper to go by its columns.
        let even = (nonzero * right.columns / left.rows.max(1)).saturating_sub(TRANSPOSITION_COST * right.rows);
        let sparser = (even > 0 && left.rows > USES_OF_A_PANEL).then(|| right.count_nonzero(ring));
        if let Some(nonzero) = sparser.filter(|&count| count < even) {
            let mut transposed = self.transpose();
            transposed.add_by_rows(ring, &right.transpose(), &left.transpose(), nonzero);
            *self = transposed.transpose();
        } else {
            self.add_by_rows(ring, left, right, nonzero);
        }
    }

    fn count_nonzero(&self, ring: &impl Ring<Elem = E>) -> usize {
        self.entries.iter().filter(|entry| !ring.is_zero(entry)).count()
    }

    /// `left` has `nonzero` entries that are not zero.
    fn add_by_rows(&mut self, ring: &impl Ring<Elem = E>, left: &Self, right: &Self, nonzero: usize) {
        let mut terms = Vec::new();
        if right.entries.len() <= CACHED_ENTRIES || nonzero < USES_OF_A_PANEL * right.rows {
            for i in 0..self.rows {
                terms.clear();
                collect_terms(ring, left.row(i), right.columns, &mut terms);
                ring.add_combination(self.row_mut(i), &terms, &right.entries);
            }
            return;
        }
        let stride = PANEL_WIDTH.min(right.columns);
        let mut ends = Vec::with_capacity(self.rows);
        memory::grow(&mut terms, nonzero);
        for i in 0..self.rows {
            collect_terms(ring, left.row(i), stride, &mut terms);
            ends.push(terms.len());
        }
        let mut panel = Self::zero(ring, right.rows, stride);
        for start in (0..right.columns).step_by(PANEL_WIDTH) {
            let width = stride.min(right.columns - start);
            for k in 0..right.rows {
                panel.row_mut(k)[..width].clone_from_slice(&right.row(k)[start..start + width]);
            }
            let mut first = 0;
            for (i, &end) in ends.iter().enumerate() {
                ring.add_combination(&mut self.row_mut(i)[start..start + width], &terms[first..end], &panel.entries);
                first = end;
            }
        }
    }
}

/// Appends the nonzero entries of `vector` as the factors of rows that lie `stride` apart.
pub(super) fn collect_terms<R: Ring>(ring: &R, vector: &[R::Elem], stride: usize, terms: &mut Vec<Term<R::Elem>>) {
    let nonzero = vector.iter().enumerate().filter(|(_, entry)| !ring.is_zero(entry));
    terms.extend(nonzero.map(|(k, entry)| (entry.clone(), k * stride)));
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
