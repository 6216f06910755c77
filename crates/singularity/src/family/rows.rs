//! The storage in which a sweep sums and keeps its rows, and its dense form for any ring.
//!
//! A *level* is a monomial in s, and a *node* is a monomial in x. A *row* holds the coefficients of their product in
//! the polynomials that are being reduced. Each position in a row is a *lane*.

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

    /// Sets an entry of the open row, before anything is added to it.
    fn seed(&mut self, lane: usize, value: &Entry<Self>);

    /// For each edge, adds to the open row the factor of the edge times the row that its source has at `level`.
    fn add(&mut self, level: usize, edges: &[Edge], factors: &[Entry<Self>]);

    /// Ends the open row, and stores it as the row of `node`, if any. The `visitor` gets each nonzero entry with its
    /// lane.
    fn finish(&mut self, node: Option<usize>, visitor: Option<impl FnMut(usize, Entry<Self>)>);
}

/// The vector kernels work on this many lanes at once.
const VECTOR_LANES: usize = 4;

/// Rows over any ring, summed by its row operations.
pub struct DenseRows<R: Ring> {
    ring: R,
    nodes: usize,
    levels: Vec<Level<R::Elem>>,
    open: Vec<R::Elem>,
    is_touched: bool,
    /// Scratch space for `add`.
    terms: Vec<Term<R::Elem>>,
}

/// The nonzero rows of one level.
struct Level<E> {
    slots: Vec<Slot>,
    entries: Vec<E>,
}

/// Where the row of a node is, and the lanes outside which it is zero.
#[derive(Clone, Copy, Default)]
struct Slot {
    row: u32,
    start: u8,
    end: u8,
}

impl<E> Default for Level<E> {
    fn default() -> Self {
        Self { slots: Vec::new(), entries: Vec::new() }
    }
}

impl<R: Ring> RowStore for DenseRows<R> {
    type Ring = R;

    const WIDTH: usize = R::STRIP_WIDTH;
    const LANE_GROUP: usize = if Self::IS_COSTLY { 1 } else { VECTOR_LANES };
    const IS_COSTLY: bool = R::STRIP_WIDTH < VECTOR_LANES;

    fn new(ring: &R, nodes: usize, width: usize) -> Self {
        let open = vec![ring.zero(); width];
        Self { ring: ring.clone(), nodes, levels: Vec::new(), open, is_touched: false, terms: Vec::new() }
    }

    fn begin_level(&mut self, forgotten: Option<usize>) {
        let mut level = forgotten.map(|index| std::mem::take(&mut self.levels[index])).unwrap_or_default();
        level.slots.clear();
        level.slots.resize(self.nodes, Slot::default());
        level.entries.clear();
        self.levels.push(level);
    }

    fn seed(&mut self, lane: usize, value: &R::Elem) {
        (self.open[lane], self.is_touched) = (value.clone(), true);
    }

    #[inline]
    fn add(&mut self, level: usize, edges: &[Edge], factors: &[R::Elem]) {
        let (level, width) = (&self.levels[level], self.open.len());
        let (mut start, mut end) = (u8::MAX, 0);
        // Moving the list out of `self` lets the compiler keep its length in a register.
        let mut terms = std::mem::take(&mut self.terms);
        terms.clear();
        for edge in edges {
            let slot = level.slots[edge.source as usize];
            if slot.end > 0 {
                (start, end) = (start.min(slot.start), end.max(slot.end));
                terms.push((factors[edge.factor as usize].clone(), slot.row as usize * width));
            }
        }
        self.terms = terms;
        if end > 0 {
            let start = usize::from(start) / VECTOR_LANES * VECTOR_LANES;
            let end = usize::from(end).next_multiple_of(VECTOR_LANES).min(width);
            self.ring.add_combination(&mut self.open[start..end], &self.terms, &level.entries[start..]);
            self.is_touched = true;
        }
    }

    #[inline]
    fn finish(&mut self, node: Option<usize>, visitor: Option<impl FnMut(usize, R::Elem)>) {
        let (row, is_nonzero) = (&mut self.open, |entry: &R::Elem| !self.ring.is_zero(entry));
        let first = std::mem::take(&mut self.is_touched).then(|| row.iter().position(is_nonzero));
        let Some(start) = first.flatten() else { return };
        if let Some(mut visit) = visitor {
            row.iter()
                .zip(0..)
                .filter(|(entry, _)| is_nonzero(entry))
                .for_each(|(entry, lane)| visit(lane, entry.clone()));
        }
        let width = row.len();
        if let Some((node, level)) = node.zip(self.levels.last_mut()) {
            let end = row.iter().rposition(is_nonzero).map_or(0, |last| last + 1);
            level.slots[node] = Slot { row: (level.entries.len() / width) as u32, start: start as u8, end: end as u8 };
            memory::grow(&mut level.entries, width);
            level.entries.append(row);
        }
        row.clear();
        row.resize(width, self.ring.zero());
    }
}
