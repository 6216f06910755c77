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

/// Edges whose sources are taken at one level.
pub struct Inflow<'a> {
    pub level: usize,
    pub edges: &'a [Edge],
}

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

    /// Tells that at most this many rows are needed at once.
    fn expect(&mut self, _rows: usize) {}

    /// Sets an entry of the open row, before anything is added to it.
    fn seed(&mut self, lane: usize, value: &Entry<Self>);

    /// For each edge, adds to the open row the factor of the edge times the row that its source has at its level.
    fn add<'a>(&mut self, inflows: impl Iterator<Item = Inflow<'a>>, factors: &[Entry<Self>]);

    /// Ends the open row, and stores it as the row of `node`, if any. The `visitor` gets each nonzero entry with its
    /// lane.
    fn finish(&mut self, node: Option<usize>, visitor: Option<impl FnMut(usize, Entry<Self>)>);
}

/// Rows over any ring, summed by its row operations. All levels share one array, so that a row is one combination.
pub struct DenseRows<R: Ring> {
    ring: R,
    nodes: usize,
    /// For each level, the slot of each node.
    levels: Vec<Vec<Slot>>,
    /// The nonzero rows. They begin at the index `origin`, on a line of the cache.
    entries: Vec<R::Elem>,
    origin: usize,
    /// The rows of forgotten levels. The last is used first.
    free: Vec<u32>,
    /// Padded with zeros to whole vectors.
    open: Vec<R::Elem>,
    /// The lanes outside which the open row is zero. The start is above the end if there are none.
    touched: Range<usize>,
    /// Scratch space for `add`. It copies a narrow factor into a term, and refers to a wide one by an edge.
    terms: Vec<Term<R::Elem>>,
    edges: Vec<Edge>,
}

/// Where the row of a node is, and where it is not zero.
#[derive(Clone, Copy)]
struct Slot {
    row: u32,
    /// Bit i stands for the i-th group of [`DenseRows::GRAIN`] lanes. Those of the first and the last nonzero group are
    /// set. In this form, the extent of a sum of rows is quickly found.
    grains: u32,
}

#[expect(clippy::reversed_empty_ranges, reason = "any range widens it to itself")]
const UNTOUCHED: Range<usize> = usize::MAX..0;
const ZERO_ROW: Slot = Slot { row: 0, grains: 0 };

impl<R: Ring> DenseRows<R> {
    /// The lanes that one bit of a [`Slot`] stands for.
    const GRAIN: usize = Self::WIDTH.div_ceil(u32::BITS as usize).next_multiple_of(Self::LANE_GROUP);

    #[inline]
    fn touch(&mut self, lanes: Range<usize>) {
        self.touched = self.touched.start.min(lanes.start)..self.touched.end.max(lanes.end);
    }

    /// Makes room for so many more entries. If the entries move, the rows are shifted back onto lines of the cache.
    #[inline]
    fn make_room(&mut self, more: usize) {
        if self.entries.capacity() - self.entries.len() < more {
            memory::grow(&mut self.entries, more + memory::LINE_ENTRIES);
            let origin = memory::first_in_line(&self.entries);
            self.entries.splice(..self.origin, std::iter::repeat_n(self.ring.zero(), origin));
            self.origin = origin;
        }
    }

    /// Puts the open row among the entries, and gives its number there. Costly entries are moved, and leave zeros.
    #[inline]
    fn store(&mut self) -> u32 {
        let width = self.open.len();
        let recycled = self.free.pop();
        if recycled.is_none() {
            self.make_room(width);
        }
        let row = recycled.unwrap_or_else(|| ((self.entries.len() - self.origin) / width) as u32);
        let Self { ring, entries, open, origin, .. } = self;
        let start = *origin + row as usize * width;
        let moved = |entry: &mut R::Elem| std::mem::replace(entry, ring.zero());
        match (recycled, R::IS_COSTLY) {
            (None, false) => entries.extend_from_slice(open),
            (Some(_), false) => entries[start..][..width].clone_from_slice(open),
            (None, true) => entries.extend(open.iter_mut().map(moved)),
            (Some(_), true) => entries[start..].iter_mut().zip(open).for_each(|(old, new)| *old = moved(new)),
        }
        row
    }
}

impl<R: Ring> RowStore for DenseRows<R> {
    type Ring = R;

    const WIDTH: usize = R::STRIP_WIDTH;
    const LANE_GROUP: usize = if R::COST > 1 { 1 } else { memory::LINE_ENTRIES };
    const IS_COSTLY: bool = R::IS_COSTLY;

    fn new(ring: &R, nodes: usize, width: usize) -> Self {
        Self {
            ring: ring.clone(),
            nodes,
            levels: Vec::new(),
            entries: Vec::new(),
            origin: 0,
            free: Vec::new(),
            open: vec![ring.zero(); width.next_multiple_of(Self::LANE_GROUP).min(width.next_power_of_two())],
            touched: UNTOUCHED,
            terms: Vec::new(),
            edges: Vec::new(),
        }
    }

    fn begin_level(&mut self, forgotten: Option<usize>) {
        let mut slots = forgotten.map(|index| std::mem::take(&mut self.levels[index])).unwrap_or_default();
        memory::extend(&mut self.free, slots.drain(..).rev().filter(|slot| slot.grains != 0).map(|slot| slot.row));
        slots.resize(self.nodes, ZERO_ROW);
        self.levels.push(slots);
    }

    fn expect(&mut self, rows: usize) {
        self.make_room(rows * self.open.len());
    }

    fn seed(&mut self, lane: usize, value: &R::Elem) {
        self.open[lane] = value.clone();
        self.touch(lane..lane + 1);
    }

    #[inline]
    fn add<'a>(&mut self, inflows: impl Iterator<Item = Inflow<'a>>, factors: &[R::Elem]) {
        let (width, rows) = (self.open.len(), &self.entries[self.origin..]);
        let (mut count, mut grains) = (0, 0);
        for Inflow { level, edges } in inflows {
            let (slots, mut found) = (&self.levels[level][..], 0);
            if R::IS_WIDE {
                let room = room_after(&mut self.edges, count, edges, Edge::default);
                for edge in edges {
                    let slot = slots[edge.source as usize];
                    room[found] = Edge { source: slot.row, ..*edge };
                    grains |= slot.grains;
                    found += usize::from(slot.grains != 0);
                }
            } else {
                let room = room_after(&mut self.terms, count, edges, || (self.ring.zero(), 0));
                for edge in edges {
                    let slot = slots[edge.source as usize];
                    if slot.grains != 0 {
                        room[found] = (factors[edge.factor as usize].clone(), slot.row as usize * width);
                        grains |= slot.grains;
                        found += 1;
                    }
                }
            }
            count += found;
        }
        if count == 0 {
            return;
        }
        let start = grains.trailing_zeros() as usize * Self::GRAIN;
        let end = width.min((grains.ilog2() as usize + 1) * Self::GRAIN);
        let (sum, rows) = (&mut self.open[start..end], &rows[start..]);
        if R::IS_WIDE {
            let term = |edge: &Edge| (&factors[edge.factor as usize], edge.source as usize * width);
            self.ring.add_found_terms(sum, &self.edges[..count], term, rows);
        } else {
            self.ring.add_combination(sum, &self.terms[..count], rows);
        }
        self.touch(start..end);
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
        if let Some(node) = node {
            let grains = 1 << (support.start / Self::GRAIN) | 1 << ((support.end - 1) / Self::GRAIN);
            let slot = Slot { row: self.store(), grains };
            self.levels.last_mut().expect("a level has begun")[node] = slot;
        }
        self.open[touched].fill(self.ring.zero());
    }
}

/// A place for each edge in some scratch space, after the places that are `taken`.
#[inline]
fn room_after<'a, T>(space: &'a mut Vec<T>, taken: usize, edges: &[Edge], filler: impl Fn() -> T) -> &'a mut [T] {
    if space.len() < taken + edges.len() {
        space.resize_with(taken + edges.len(), filler);
    }
    &mut space[taken..taken + edges.len()]
}
