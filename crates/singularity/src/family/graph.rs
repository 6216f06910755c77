//! The graph of a reduction: the monomials in x that matter to it, and how each is rewritten.
//!
//! Its nodes are monomials of an [`Exploration`]. Shortest paths to the basis, with the degree in s as length, show
//! which nodes and edges cannot affect a normal form modulo ⟨s⟩^K. They prune far more than a bound on the degree in x
//! can.

use algebra::control::Control;
use algebra::linalg::Components;
use algebra::memory;
use algebra::poly::Key;

use super::PartialBasis;
use super::exploration::{Exploration, Limits, Visit};
use super::factors::{Factors, Rewritten};
use super::numbering::NOWHERE;

/// A monomial in x. Modulo ⟨s⟩^K, its coefficient matters only at the degrees in s from `first` to below `K − delay`.
#[derive(Clone, Copy)]
pub struct Node {
    pub key: Key,
    /// The rule that rewrites it, or `None` for a monomial of the basis.
    pub rule: Option<u32>,
    /// The least degree in s at which it appears.
    pub first: u32,
    /// The monomial lies in ⟨s⟩^delay·H. In a pruned graph, this is the least degree in s that it gains on a path to
    /// the basis; otherwise it is a lower bound from the degree in x.
    pub delay: u32,
}

/// The row of the node `source`, times a factor, contributes to the row of another node.
#[derive(Clone, Copy, Default)]
pub struct Edge {
    pub source: u32,
    /// A number of [`Factors`].
    pub factor: u32,
}

/// Edges, grouped by the node that they contribute to, and then by their shift: the monomial in s that they multiply
/// by.
pub struct Edges {
    all: Vec<Edge>,
    /// Where each group begins, and then where the last ends.
    bounds: Vec<u32>,
    shifts: usize,
}

impl Edges {
    /// The edges into a node that have the given shift.
    #[inline]
    pub fn of(&self, node: usize, shift: usize) -> &[Edge] {
        let group = node * self.shifts + shift;
        &self.all[self.bounds[group] as usize..self.bounds[group + 1] as usize]
    }

    /// The edges into a node.
    #[inline]
    pub fn all_of(&self, node: usize) -> &[Edge] {
        &self.all[self.bounds[node * self.shifts] as usize..self.bounds[(node + 1) * self.shifts] as usize]
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    fn nodes(&self) -> usize {
        (self.bounds.len() - 1) / self.shifts
    }

    /// Appends a node whose edges all have the shift 1.
    pub fn push_node(&mut self, edges: impl Iterator<Item = Edge>) {
        memory::extend(&mut self.all, edges);
        memory::extend(&mut self.bounds, std::iter::repeat_n(self.all.len() as u32, self.shifts));
    }

    /// The same edges in the other direction, with the nodes numbered backwards. This is a counting sort.
    pub fn reversed(&self, control: &Control) -> Self {
        let (shifts, last) = (self.shifts, self.nodes().saturating_sub(1));
        let groups = || (0..self.nodes()).rev().flat_map(|node| (0..shifts).map(move |shift| (node, shift)));
        // An entry of `slots` first counts the edges of a group, then holds its next free slot, and so finally its end.
        let mut bounds = memory::filled(0u32, self.bounds.len());
        let slots = &mut bounds[1..];
        for (node, shift) in groups() {
            self.of(node, shift).iter().for_each(|edge| slots[(last - edge.source as usize) * shifts + shift] += 1);
        }
        slots.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        let mut all = memory::filled(Edge::default(), self.all.len());
        for (node, shift) in groups() {
            control.check();
            for edge in self.of(node, shift) {
                let slot = &mut slots[(last - edge.source as usize) * shifts + shift];
                all[*slot as usize] = Edge { source: (last - node) as u32, factor: edge.factor };
                *slot += 1;
            }
        }
        Self { all, bounds, shifts }
    }

    /// For each node, the least node of its connected component. The direction of the edges is ignored.
    pub fn components(&self, control: &Control) -> Vec<usize> {
        let mut components = Components::new(self.nodes());
        for node in 0..self.nodes() {
            control.check();
            components.join_all(node, self.all_of(node).iter().map(|edge| edge.source as usize));
        }
        memory::collect((0..self.nodes()).map(|node| components.representative(node)))
    }
}

pub struct Graph {
    /// The nodes that can affect the result, by ascending monomial, so that a sweep up the graph reads its edges in the
    /// order of the memory.
    pub nodes: Vec<Node>,
    /// The sources of the edges into a node are the monomials that its rule gives.
    pub edges: Edges,
    pub factors: Factors,
    /// The node of each start of the exploration, or [`NOWHERE`] if it cannot affect the result.
    pub starts: Vec<u32>,
}

impl Graph {
    /// `lag` gives the delay of each monomial of the basis, by its key. A graph with a frontier is not pruned.
    pub fn new<E: Clone>(
        control: &Control,
        basis: &PartialBasis<E>,
        limits: &Limits,
        found: &Exploration,
        lag: &dyn Fn(Key) -> usize,
    ) -> Self {
        let order = limits.cuts.len() as u32;
        let delays = if limits.frontier {
            delays_by_degree(basis, found, order)
        } else {
            shortest_delays(control, basis, limits, found, lag)
        };
        let matters = |visit: &&Visit| limits.frontier || visit.first + delays[visit.number as usize] < order;
        let kept = memory::collect(found.visits().rev().filter(matters));
        let mut ranks = memory::filled(NOWHERE, delays.len());
        kept.iter().zip(0..).for_each(|(visit, rank)| ranks[visit.number as usize] = rank);

        let shifts = basis.shifts.len();
        let mut edges =
            Edges { all: memory::vec(found.most_targets()), bounds: memory::vec(kept.len() * shifts + 1), shifts };
        edges.bounds.push(0);
        let (mut factors, gains, mut exponents) =
            (Factors::new(basis), basis.gains(), vec![0; basis.order.variables()]);
        for &&Visit { key, rule, first, targets, .. } in &kept {
            control.check();
            if rule == NOWHERE {
                edges.push_node(std::iter::empty());
                continue;
            }
            basis.packing.unpack_into(key, &mut exponents);
            let monomial = Rewritten { rule, exponents: &exponents };
            let groups = basis.rules[rule as usize].groups.iter().zip(found.targets_from(targets));
            for (shift, (group, targets)) in groups.enumerate() {
                let room = if limits.frontier { u32::MAX } else { order.saturating_sub(first + gains[shift] as u32) };
                let start = edges.all.len();
                edges.all.resize(start + targets.len(), Edge::default());
                // Each edge is written, and overwritten by the next unless it matters. That takes no branch.
                let mut end = start;
                for (&target, step) in targets.iter().zip(group.start as u32..) {
                    let target = (target as usize).min(found.count);
                    edges.all[end] = Edge { source: ranks[target], factor: step };
                    end += usize::from(delays[target] < room);
                }
                edges.all.truncate(end);
                factors.number(basis, &monomial, edges.all[start..].iter_mut().map(|edge| &mut edge.factor), shift);
                edges.bounds.push(end as u32);
            }
        }
        edges.all.shrink_to_fit();
        let node = |&&Visit { key, number, first, rule, .. }: &&Visit| Node {
            key,
            rule: (rule != NOWHERE).then_some(rule),
            first,
            delay: delays[number as usize],
        };
        let starts = memory::collect(found.starts.iter().map(|&number| ranks[number as usize]));
        Self { nodes: memory::collect(kept.iter().map(node)), edges, factors, starts }
    }
}

/// The same delay for each number of an exploration. One more entry stands for [`NOWHERE`], and is infinite.
fn uniform_delays(found: &Exploration, delay: u32) -> Vec<u32> {
    let mut delays = memory::filled(delay, found.count + 1);
    delays[found.count] = u32::MAX;
    delays
}

/// For each number, the lower bound that the degree in x gives.
fn delays_by_degree<E: Clone>(basis: &PartialBasis<E>, found: &Exploration, order: u32) -> Vec<u32> {
    let mut delays = uniform_delays(found, order);
    for visit in found.visits() {
        delays[visit.number as usize] = basis.delay(basis.packing.degree(visit.key)).min(order.into()) as u32;
    }
    delays
}

/// For each number, the least degree in s on a path from its monomial to the basis, or K if that is too high to matter.
///
/// A step without s leads to a smaller monomial. So one pass up the monomials finds all that have a given delay, once
/// the lower delays are known. A monomial joins the passes at the least delay that its degree allows.
fn shortest_delays<E: Clone>(
    control: &Control,
    basis: &PartialBasis<E>,
    limits: &Limits,
    found: &Exploration,
    lag: &dyn Fn(Key) -> usize,
) -> Vec<u32> {
    /// A rewritten monomial that has joined and has no delay yet.
    struct Open {
        number: u32,
        first: u32,
        targets: u32,
    }
    let (order, gains) = (limits.cuts.len() as u32, basis.gains());
    let mut delays = uniform_delays(found, order);
    let mut waiting = found.visits().peekable();
    // By descending monomial.
    let mut open = Vec::new();
    for (delay, &cut) in (0..).zip(limits.cuts.iter().rev()) {
        while let Some(visit) = waiting.next_if(|visit| basis.packing.degree(visit.key) <= cut) {
            let &Visit { key, number, first, rule, targets } = visit;
            if rule == NOWHERE {
                delays[number as usize] = lag(key).min(order as usize) as u32;
            } else if first + delay < order {
                memory::push(&mut open, Open { number, first, targets });
            }
        }
        for Open { number, targets, .. } in open.iter().rev() {
            control.check();
            let arrives = |(&gain, targets): (&usize, &[u32])| {
                let Some(rest) = delay.checked_sub(gain as u32) else { return false };
                targets.iter().any(|&target| delays[(target as usize).min(found.count)] <= rest)
            };
            if gains.iter().zip(found.targets_from(*targets)).any(arrives) {
                delays[*number as usize] = delay;
            }
        }
        open.retain(|open| (delays[open.number as usize] == order) & (open.first + delay + 1 < order));
    }
    delays
}
