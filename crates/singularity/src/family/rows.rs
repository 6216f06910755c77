//! The storage in which a sweep sums and keeps its rows, and its dense form for any ring.
//!
//! A *level* is a monomial in s, and a *node* is a monomial in x. A *row* holds the coefficients of their product in
//! the polynomials that are being reduced. Each position in a row is a *lane*.

use std::ops::Range;

use algebra::arith::{Ring, Term};
use algebra::memory;

use super::graph::Edge;

/// The elements of the ring of a store.
pub type Entry<S> = <<S as RowStore>::Ring as Ring>::Elem;

/// One open row, which is being summed, and the finished rows of the levels that are still needed.
pub trait RowStore: Sized {
    type Ring: Ring;

    /// The most lanes that a row should have.
    const WIDTH: usize;
    /// Rows are best cut at multiples of this many lanes.
    const LANE_GROUP: usize;
    /// Whether an entry costs so much that even short rows are worth sharing among threads.
    const IS_COSTLY: bool;

    fn new(ring: &Self::Ring, nodes: usize, width: usize) -> Self;

    /// Begins the next level. It reuses the memory of the level `forgotten`, which is no longer needed.
    fn begin_level(&mut self, forgotten: Option<usize>);

    /// Tells that the current level will get at most this many rows.
    fn expect(&mut self, _rows: usize) {}

    /// Sets an entry of the open row, before anything is added to it.
    fn seed(&mut self, lane: usize, value: &Entry<Self>);

    /// For each edge, adds to the open row the factor of the edge times the row that its source has at `level`.
    fn add(&mut self, level: usize, edges: &[Edge], factors: &[Entry<Self>]);

    /// Ends the open row, and stores it as the row of `node`, if any. The `visitor` gets each nonzero entry with its
    /// lane.
    fn finish(&mut self, node: Option<usize>, visitor: Option<impl FnMut(usize, Entry<Self>)>);
}

/// Rows over any ring, summed by its row operations.
pub struct DenseRows<R: Ring> {
    ring: R,
    nodes: usize,
    levels: Vec<Level<R::Elem>>,
    /// Padded with zeros to whole vectors.
    open: Vec<R::Elem>,
    /// The lanes outside which the open row is zero. The start is above the end if there are none.
    touched: Range<usize>,
    /// Scratch space for `add`.
    terms: Vec<Term<R::Elem>>,
}

/// The nonzero rows of one level.
struct Level<E> {
    slots: Vec<Slot>,
    /// The rows begin at the index `origin`, on a line of the cache.
    entries: Vec<E>,
    origin: usize,
}

/// Where the row of a node is, and the lanes outside which it is zero.
#[derive(Clone, Copy)]
struct Slot {
    row: u32,
    start: u8,
    end: u8,
}

#[expect(clippy::reversed_empty_ranges, reason = "any range widens it to itself")]
const UNTOUCHED: Range<usize> = usize::MAX..0;
const ZERO_ROW: Slot = Slot { row: 0, start: 0, end: 0 };

impl<E> Default for Level<E> {
    fn default() -> Self {
        Self { slots: Vec::new(), entries: Vec::new(), origin: 0 }
    }
}

impl<E: Clone> Level<E> {
    /// Makes room for `width` more entries. If the entries move, the rows are shifted back onto lines of the cache.
    #[inline]
    fn make_room(&mut self, width: usize, zero: impl Fn() -> E) {
        if self.entries.capacity() - self.entries.len() < width {
            memory::grow(&mut self.entries, width + memory::LINE_ENTRIES);
            let origin = memory::first_in_line(&self.entries);
            self.entries.splice(..self.origin, std::iter::repeat_n(zero(), origin));
            self.origin = origin;
        }
    }
}

impl<R: Ring> RowStore for DenseRows<R> {
    type Ring = R;

    const WIDTH: usize = R::STRIP_WIDTH;
    const LANE_GROUP: usize = if R::COST > 1 { 1 } else { memory::LINE_ENTRIES };
    const IS_COSTLY: bool = R::IS_COSTLY;

    fn new(ring: &R, nodes: usize, width: usize) -> Self {
        let open = vec![ring.zero(); width.next_multiple_of(Self::LANE_GROUP).min(width.next_power_of_two())];
        Self { ring: ring.clone(), nodes, levels: Vec::new(), open, touched: UNTOUCHED, terms: Vec::new() }
    }

    fn begin_level(&mut self, forgotten: Option<usize>) {
        let mut level = forgotten.map(|index| std::mem::take(&mut self.levels[index])).unwrap_or_default();
        level.slots.clear();
        level.slots.resize(self.nodes, ZERO_ROW);
        level.entries.truncate(level.origin);
        self.levels.push(level);
    }

    fn expect(&mut self, rows: usize) {
        if let Some(level) = self.levels.last_mut() {
            level.make_room(rows * self.open.len(), || self.ring.zero());
        }
    }

    fn seed(&mut self, lane: usize, value: &R::Elem) {
        self.open[lane] = value.clone();
        self.touched = lane..lane + 1;
    }

    #[inline]
    fn add(&mut self, level: usize, edges: &[Edge], factors: &[R::Elem]) {
        let (level, width) = (&self.levels[level], self.open.len());
        if level.entries.len() == level.origin {
            return;
        }
        if R::COST > 1 && !R::IS_COSTLY {
            // These rows are so short that it does not pay to find out where their terms are zero.
            let find = |edge: &Edge| {
                let slot = level.slots[edge.source as usize];
                (slot.end > 0).then(|| (&factors[edge.factor as usize], slot.row as usize * width))
            };
            self.touched = 0..width;
            return self.ring.add_found_terms(&mut self.open, edges, find, &level.entries[level.origin..]);
        }
        if self.terms.len() < edges.len() {
            self.terms.resize(edges.len(), (self.ring.zero(), 0));
        }
        let (terms, slots) = (&mut self.terms[..edges.len()], &level.slots[..]);
        let (mut start, mut end, mut count) = (u8::MAX, 0, 0);
        for edge in edges {
            let slot = slots[edge.source as usize];
            if slot.end > 0 {
                terms[count] = (factors[edge.factor as usize].clone(), slot.row as usize * width);
                (start, end, count) = (start.min(slot.start), end.max(slot.end), count + 1);
            }
        }
        if count > 0 {
            let start = usize::from(start) / Self::LANE_GROUP * Self::LANE_GROUP;
            let end = usize::from(end).next_multiple_of(Self::LANE_GROUP).min(width);
            let rows = &level.entries[level.origin + start..];
            self.ring.add_combination(&mut self.open[start..end], &terms[..count], rows);
            self.touched = self.touched.start.min(start)..self.touched.end.max(end);
        }
    }

    #[inline]
    fn finish(&mut self, node: Option<usize>, visitor: Option<impl FnMut(usize, R::Elem)>) {
        let Self { ring, open, .. } = self;
        let touched = std::mem::replace(&mut self.touched, UNTOUCHED);
        let Some(within) = open.get(touched.clone()).map(|part| ring.support(part)).filter(|lanes| !lanes.is_empty())
        else {
            return;
        };
        let support = touched.start + within.start..touched.start + within.end;
        if let Some(mut visit) = visitor {
            let nonzero = support.clone().filter(|&lane| !ring.is_zero(&open[lane]));
            nonzero.for_each(|lane| visit(lane, open[lane].clone()));
        }
        let width = open.len();
        if let Some((node, level)) = node.zip(self.levels.last_mut()) {
            level.make_room(width, || ring.zero());
            let row = ((level.entries.len() - level.origin) / width) as u32;
            level.slots[node] = Slot { row, start: support.start as u8, end: support.end as u8 };
            level.entries.append(open);
        }
        open.clear();
        open.resize(width, ring.zero());
    }
}
