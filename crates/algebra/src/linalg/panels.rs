//! The right factor of a matrix product, cut into narrow panels that stay in the cache.
//!
//! A panel keeps only the rows from its first nonzero one to its last. So a triangular or banded factor costs time and
//! memory in proportion to its band. Entries of one word are copied, so that the rows of a panel are adjacent. Wider
//! entries fill lines of the cache by themselves, and can stay in their matrix.

use std::ops::Range;

use super::Matrix;
use super::matrix::terms_of;
use crate::arith::{Ring, Term};
use crate::memory;
use crate::parallel;

/// The columns in a panel.
pub(super) const PANEL_WIDTH: usize = 32;
/// The columns in a panel that stays in its matrix.
pub(super) const NARROW_WIDTH: usize = 12;
/// This many rows of the left factor pass over a panel before the next panel is fetched.
const BAND: usize = 32;

pub struct Panels<E> {
    columns: usize,
    panels: Vec<Panel>,
    entries: Vec<E>,
}

struct Panel {
    rows: Range<usize>,
    /// Where the row 0 would begin among the entries.
    origin: usize,
}

/// A right factor, wherever its entries are.
struct Factor<'a, R: Ring> {
    ring: &'a R,
    panels: &'a [Panel],
    entries: &'a [R::Elem],
    /// The columns in a panel.
    width: usize,
    /// The distance between two rows of a panel.
    stride: usize,
}

/// Panels of the given width, for rows that are zero outside their `supports`. The origins are still to be set.
fn panels_for(columns: usize, width: usize, supports: &[Range<usize>]) -> Vec<Panel> {
    let mut panels = Vec::from_iter((0..columns.div_ceil(width)).map(|_| Panel { rows: 0..0, origin: 0 }));
    for (i, support) in supports.iter().enumerate().filter(|(_, support)| !support.is_empty()) {
        for Panel { rows, .. } in &mut panels[support.start / width..support.end.div_ceil(width)] {
            *rows = if rows.end == 0 { i } else { rows.start }..i + 1;
        }
    }
    panels
}

fn supports<R: Ring>(ring: &R, matrix: &Matrix<R::Elem>) -> Vec<Range<usize>> {
    (0..matrix.rows()).map(|i| ring.support(matrix.row(i))).collect()
}

/// `sum += left·right`, for a right factor that is used once.
pub(super) fn add_product<R: Ring>(
    ring: &R,
    sum: &mut Matrix<R::Elem>,
    left: &Matrix<R::Elem>,
    right: &Matrix<R::Elem>,
) {
    if R::COST == 1 {
        return Panels::new(ring, right).add_product_to(ring, sum, left);
    }
    let mut panels = panels_for(right.columns(), NARROW_WIDTH, &supports(ring, right));
    panels.iter_mut().enumerate().for_each(|(index, panel)| panel.origin = index * NARROW_WIDTH);
    let factor =
        Factor { ring, panels: &panels, entries: right.entries(), width: NARROW_WIDTH, stride: right.columns() };
    factor.add_product_to(sum, left);
}

impl<E: Clone> Panels<E> {
    pub fn new(ring: &impl Ring<Elem = E>, matrix: &Matrix<E>) -> Self {
        let supports = supports(ring, matrix);
        let mut panels = Self::zero(ring, matrix.columns(), &supports);
        for (i, support) in supports.into_iter().enumerate() {
            panels.set_entries(i, support.start, &matrix.row(i)[support]);
        }
        panels
    }

    /// A zero matrix with room in each row for entries in the given range of columns.
    pub fn zero(ring: &impl Ring<Elem = E>, columns: usize, supports: &[Range<usize>]) -> Self {
        let mut panels = panels_for(columns, PANEL_WIDTH, supports);
        let mut end = 0;
        for panel in panels.iter_mut().filter(|panel| !panel.rows.is_empty()) {
            panel.origin = usize::saturating_sub(end, panel.rows.start * PANEL_WIDTH);
            end = panel.origin + (panel.rows.end - 1) * PANEL_WIDTH + PANEL_WIDTH.min(columns);
        }
        let entries = memory::filled(ring.zero(), if end == 0 { 0 } else { end + memory::LINE_ENTRIES });
        panels.iter_mut().for_each(|panel| panel.origin += memory::first_in_line(&entries));
        Self { columns, panels, entries }
    }

    /// Whether there is room for no entry, so that the matrix is zero.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Sets an entry for which there is room.
    #[inline]
    pub fn set(&mut self, row: usize, column: usize, value: E) {
        let index = self.index(row, column);
        self.entries[index] = value;
    }

    /// Sets consecutive entries of a row, for which there is room.
    pub fn set_entries(&mut self, row: usize, mut column: usize, mut values: &[E]) {
        memory::poll();
        while !values.is_empty() {
            let (index, length) = (self.index(row, column), values.len().min(PANEL_WIDTH - column % PANEL_WIDTH));
            self.entries[index..index + length].clone_from_slice(&values[..length]);
            (column, values) = (column + length, &values[length..]);
        }
    }

    #[inline]
    fn index(&self, row: usize, column: usize) -> usize {
        let panel = &self.panels[column / PANEL_WIDTH];
        debug_assert!(panel.rows.contains(&row));
        panel.origin + row * PANEL_WIDTH + column % PANEL_WIDTH
    }

    /// `sum += left·self`.
    pub fn add_product_to<R: Ring<Elem = E>>(&self, ring: &R, sum: &mut Matrix<E>, left: &Matrix<E>) {
        assert_eq!(sum.columns(), self.columns);
        let factor =
            Factor { ring, panels: &self.panels, entries: &self.entries, width: PANEL_WIDTH, stride: PANEL_WIDTH };
        factor.add_product_to(sum, left);
    }
}

impl<R: Ring> Factor<'_, R> {
    fn add_product_to(&self, sum: &mut Matrix<R::Elem>, left: &Matrix<R::Elem>) {
        assert_eq!(sum.rows(), left.rows());
        let ring = self.ring;
        let (columns, size) =
            (sum.columns(), self.panels.iter().map(|panel| panel.rows.len()).sum::<usize>() * self.width);
        if size == 0 {
            return;
        }
        let operations = size.saturating_mul(left.rows() * R::COST);
        // Where each entry is wide or costly, narrower bands stay in the cache and keep the threads evenly busy.
        let height = BAND.div_ceil(R::COST);
        let bands = sum.entries_mut().chunks_mut(height * columns).zip(left.entries().chunks(height * left.columns()));
        parallel::map_if_long(operations, bands, |(sums, rows)| {
            let rows = rows.chunks(left.columns()).map(|row| terms_of(ring, row, self.stride));
            if R::IS_WIDE {
                self.add_to_band(sums, rows, |sum, terms, panel| ring.add_found_terms(sum, terms, |&term| term, panel));
            } else {
                let rows = rows.map(|terms| terms.map(|(factor, offset)| (factor.clone(), offset)));
                self.add_to_band(sums, rows, |sum, terms, panel| ring.add_combination(sum, terms, panel));
            }
        });
    }

    /// Adds the products of some rows, which are given by their terms, to their `sums`.
    fn add_to_band<T>(
        &self,
        sums: &mut [R::Elem],
        rows: impl ExactSizeIterator<Item = impl Iterator<Item = Term<T>>>,
        add_combination: impl Fn(&mut [R::Elem], &[Term<T>], &[R::Elem]),
    ) {
        let columns = sums.len() / rows.len();
        let (mut terms, mut starts) = (Vec::with_capacity(sums.len()), vec![0]);
        for row in rows {
            terms.extend(row);
            starts.push(terms.len());
        }
        for (index, panel) in self.panels.iter().enumerate().filter(|(_, panel)| !panel.rows.is_empty()) {
            let part = index * self.width..columns.min((index + 1) * self.width);
            let offsets = panel.rows.start * self.stride..panel.rows.end * self.stride;
            for (sum, bounds) in sums.chunks_mut(columns).zip(starts.windows(2)) {
                let terms = within(&terms[bounds[0]..bounds[1]], &offsets);
                if !terms.is_empty() {
                    add_combination(&mut sum[part.clone()], terms, &self.entries[panel.origin..]);
                }
            }
        }
    }
}

/// The terms whose offsets lie in a range. The offsets ascend.
#[inline]
pub(super) fn within<'a, E>(terms: &'a [(E, usize)], offsets: &Range<usize>) -> &'a [(E, usize)] {
    let before = |bound: usize| match terms {
        [(_, first), ..] if *first >= bound => 0,
        [.., (_, last)] if *last < bound => terms.len(),
        _ => terms.partition_point(|&(_, offset)| offset < bound),
    };
    &terms[before(offsets.start)..before(offsets.end)]
}
