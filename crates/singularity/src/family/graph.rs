//! The graph of a reduction: the monomials in x that matter to it, and how each is rewritten.
//!
//! The nodes of an [`Exploration`] are sorted by the monomial ordering. Shortest paths to the basis, with the degree in
//! s as length, then show which nodes and edges cannot affect a normal form modulo ⟨s⟩^K. They prune far more than a
//! bound on the degree in x can.

use algebra::control::Control;
use algebra::linalg::Components;
use algebra::memory;
use algebra::poly::Key;

use super::PartialBasis;
use super::exploration::{Exploration, Limits, Node};
use super::factors::{Factors, Rewritten};
use super::numbering::NOWHERE;

/// The row of the node `source`, times a factor, contributes to the row of another node.
#[derive(Clone, Copy, Default)]
pub struct Edge {
    pub source: u32,
    /// A number of [`Factors`].
    pub factor: u32,
}

/// Edges, grouped by the node that they contribute to, and then by their shift: the monomial in s that they multiply by.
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
        let mut sorted = memory::collect(found.nodes.iter().map(|node| node.key).zip(0u32..));
        sorted.sort_unstable();
        let mut sorted = memory::collect(sorted.into_iter().map(|(_, node)| node));
        let delays = if limits.frontier {
            let bound = |node: &Node| basis.delay(basis.packing.degree(node.key)).min(order.into()) as u32;
            memory::collect(found.nodes.iter().map(bound))
        } else {
            shortest_delays(control, basis, limits, found, &sorted, lag)
        };
        sorted.retain(|&node| limits.frontier || found.nodes[node as usize].first + delays[node as usize] < order);
        sorted.reverse();
        let mut ranks = memory::filled(NOWHERE, found.nodes.len());
        sorted.iter().zip(0..).for_each(|(&node, rank)| ranks[node as usize] = rank);

        let (shifts, variables) = (basis.shifts.len(), basis.order.variables());
        let mut edges = Edges { all: Vec::new(), bounds: memory::vec(sorted.len() * shifts + 1), shifts };
        edges.bounds.push(0);
        let count = |&node: &u32| (0..shifts).map(|shift| found.targets_of(node as usize, shift).len()).sum::<usize>();
        memory::grow(&mut edges.all, sorted.iter().map(count).sum());
        let (mut factors, gains) = (Factors::new(basis), basis.gains());
        for &node in &sorted {
            control.check();
            let Node { rule: Some(rule), first, .. } = found.nodes[node as usize] else {
                edges.push_node(std::iter::empty());
                continue;
            };
            let monomial = Rewritten { rule, exponents: &found.exponents[node as usize * variables..][..variables] };
            for (shift, group) in basis.rules[rule as usize].groups.iter().enumerate() {
                let room = if limits.frontier { u32::MAX } else { order.saturating_sub(first + gains[shift] as u32) };
                let steps = found.targets_of(node as usize, shift).iter().zip(group.start as u32..);
                let matters =
                    |(target, _): &(&u32, u32)| delays.get(**target as usize).is_some_and(|&delay| delay < room);
                let start = edges.all.len();
                for (&target, step) in steps.filter(matters) {
                    edges.all.push(Edge { source: ranks[target as usize], factor: step });
                }
                factors.number(basis, &monomial, edges.all[start..].iter_mut().map(|edge| &mut edge.factor), shift);
                edges.bounds.push(edges.all.len() as u32);
            }
        }
        edges.all.shrink_to_fit();
        let node = |&node: &u32| Node { delay: delays[node as usize], ..found.nodes[node as usize] };
        let starts = memory::collect(found.starts.iter().map(|&node| ranks[node as usize]));
        Self { nodes: memory::collect(sorted.iter().map(node)), edges, factors, starts }
    }
}

/// For each node, the least degree in s on a path from it to the basis, or K if that is too high to matter.
///
/// A step without s leads to a smaller monomial. So one pass up the `sorted` nodes finds all that have a given delay,
/// once the lower delays are known. A node joins the passes at the least delay that its degree allows.
fn shortest_delays<E: Clone>(
    control: &Control,
    basis: &PartialBasis<E>,
    limits: &Limits,
    found: &Exploration,
    sorted: &[u32],
    lag: &dyn Fn(Key) -> usize,
) -> Vec<u32> {
    let (order, gains) = (limits.cuts.len(), basis.gains());
    let at_start = |node: &Node| if node.rule.is_none() { lag(node.key).min(order) } else { order } as u32;
    let mut delays = memory::collect(found.nodes.iter().map(at_start));
    let mut waiting = sorted;
    // The nodes that have joined and have no delay yet, by descending monomial.
    let mut open: Vec<u32> = Vec::new();
    for (delay, &cut) in (0..).zip(limits.cuts.iter().rev()) {
        let count = waiting.partition_point(|&node| basis.packing.degree(found.nodes[node as usize].key) <= cut);
        memory::extend(&mut open, waiting.split_off(..count).into_iter().flatten().copied());
        for slot in open.iter_mut().rev() {
            control.check();
            let (node, Node { rule, first, .. }) = (*slot as usize, found.nodes[*slot as usize]);
            if rule.is_none() || (first + delay) as usize >= order {
                *slot = NOWHERE;
                continue;
            }
            let arrives = |(shift, &gain): (usize, &usize)| {
                let Some(rest) = delay.checked_sub(gain as u32) else { return false };
                let is_near = |&target: &u32| delays.get(target as usize).is_some_and(|&known| known <= rest);
                found.targets_of(node, shift).iter().any(is_near)
            };
            if gains.iter().enumerate().any(arrives) {
                (delays[node], *slot) = (delay, NOWHERE);
            }
        }
        open.retain(|&node| node != NOWHERE);
    }
    delays
}
