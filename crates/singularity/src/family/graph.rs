//! The graph of a reduction: the monomials in x that it meets, and how each is rewritten.
//!
//! The nodes of an [`Exploration`] are sorted by the monomial ordering, and its steps become edges that are grouped by
//! target. Shortest paths, with the degree in s as length, then show which nodes cannot affect a normal form modulo
//! ⟨s⟩^K.

use algebra::control::Control;
use algebra::linalg::Components;
use algebra::memory;

use super::PartialBasis;
use super::exploration::{Exploration, NOWHERE, Node};

/// The coefficient of `source` contributes to another node, by a step of its rule.
#[derive(Clone, Copy, Default)]
pub struct Edge {
    pub source: u32,
    /// In a graph, the index of the step among those of all rules. In a plan, an index into its factors.
    pub factor: u32,
}

/// Edges, grouped by their target and then by their shift, the monomial in s that they multiply by.
pub struct Edges {
    all: Vec<Edge>,
    /// Where each group ends.
    ends: Vec<u32>,
    shifts: usize,
}

impl Edges {
    /// The edges into a node that have the given shift.
    #[inline]
    pub fn of(&self, node: usize, shift: usize) -> &[Edge] {
        let group = node * self.shifts + shift;
        &self.all[group.checked_sub(1).map_or(0, |previous| self.ends[previous]) as usize..self.ends[group] as usize]
    }

    pub fn all_mut(&mut self) -> &mut [Edge] {
        &mut self.all
    }
}

pub struct Graph {
    /// Sorted by descending monomial.
    pub nodes: Vec<Node>,
    pub edges: Edges,
    /// The degree of each shift.
    gains: Vec<usize>,
}

impl Graph {
    pub fn new<E: Clone>(Exploration { nodes, targets, rewritten }: Exploration, basis: &PartialBasis<E>) -> Self {
        let shifts = basis.shifts.len();
        let mut sorted: Vec<(Node, usize)> = nodes.into_iter().zip(0..).collect();
        sorted.sort_unstable_by_key(|(node, _)| node.key);
        let mut ranks = vec![0; sorted.len()];
        sorted.iter().zip(0..).for_each(|((_, index), rank)| ranks[*index] = rank);
        let nodes: Vec<Node> = sorted.into_iter().map(|(node, _)| node).collect();
        let shift_of: Vec<u32> = basis.steps().map(|step| step.shift).collect();
        let lengths = basis.rules.iter().map(|rule| rule.steps.len() as u32);
        let first_steps = Vec::from_iter(lengths.scan(0, |end, length| Some(std::mem::replace(end, *end + length))));

        // A counting sort of the edges. Each target is overwritten by the number of its group. `ends` first counts the
        // edges of each group, then holds its next free slot, and so finally its end.
        let mut groups = targets;
        let mut ends = vec![0u32; nodes.len() * shifts];
        let first_step = |source: u32| nodes[source as usize].rule.map_or(0, |rule| first_steps[rule as usize]);
        let mut rest = &mut groups[..];
        for &(source, count) in &rewritten {
            let of_source = rest.split_off_mut(..count as usize).expect("each step has a target");
            let steps = of_source.iter_mut().zip(&shift_of[first_step(ranks[source as usize]) as usize..]);
            for (target, shift) in steps.filter(|(target, _)| **target != NOWHERE) {
                *target = ranks[*target as usize] * shifts as u32 + shift;
                ends[*target as usize] += 1;
            }
        }
        let count = ends.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        let mut all = memory::filled(Edge::default(), count as usize);
        let mut rest = &groups[..];
        for &(source, count) in &rewritten {
            let source = ranks[source as usize];
            let steps =
                rest.split_off(..count as usize).expect("each step has a target").iter().zip(first_step(source)..);
            for (&group, factor) in steps.filter(|(group, _)| **group != NOWHERE) {
                all[ends[group as usize] as usize] = Edge { source, factor };
                ends[group as usize] += 1;
            }
        }
        let gains = basis.shifts.iter().map(|shift| shift.degree() as usize).collect();
        Self { nodes, edges: Edges { all, ends, shifts }, gains }
    }

    /// Sets the delay of each node to the least degree in s on a path from it to the basis, at most `order`. This is
    /// Dijkstra's algorithm with buckets, run backwards from the basis. These delays prune far more than a bound on the
    /// degree in x can.
    pub fn find_delays(&mut self, control: &Control, order: usize) {
        let mut pending: Vec<Vec<usize>> = vec![Vec::new(); order];
        let mut delays: Vec<u32> =
            self.nodes.iter().map(|node| if node.rule.is_none() { 0 } else { order as u32 }).collect();
        pending[0].extend((0..delays.len()).filter(|&node| delays[node] == 0));
        for delay in 0..order {
            while let Some(node) = pending[delay].pop() {
                control.check();
                if delays[node] as usize != delay {
                    continue;
                }
                for (shift, gain) in self.gains.iter().enumerate().filter(|(_, gain)| delay + *gain < order) {
                    let longer = delay + gain;
                    for edge in self.edges.of(node, shift) {
                        if longer < delays[edge.source as usize] as usize {
                            delays[edge.source as usize] = longer as u32;
                            pending[longer].push(edge.source as usize);
                        }
                    }
                }
            }
        }
        self.nodes.iter_mut().zip(delays).for_each(|(node, delay)| node.delay = delay);
    }

    /// Drops the nodes and edges that lie on no way to the basis below s^order.
    pub fn prune(&mut self, control: &Control, order: usize) {
        let matters = |node: &Node| ((node.first + node.delay) as usize) < order;
        let renumber = |count: &mut u32, node| Some(std::mem::replace(count, *count + u32::from(matters(node))));
        let indices = memory::collect(self.nodes.iter().scan(0, renumber));
        let firsts = memory::collect(self.nodes.iter().map(|node| node.first));
        let Edges { all, ends, shifts } = &mut self.edges;
        let mut kept_ends = memory::vec(ends.len());
        let (mut start, mut kept) = (0, 0);
        for (node, own_ends) in self.nodes.iter().zip(ends.chunks(*shifts)) {
            control.check();
            for (&end, gain) in own_ends.iter().zip(&self.gains) {
                let group = std::mem::replace(&mut start, end as usize)..end as usize;
                if !matters(node) {
                    continue;
                }
                for place in group {
                    let Edge { source, factor } = all[place];
                    all[kept] = Edge { source: indices[source as usize], factor };
                    kept += usize::from((firsts[source as usize] + node.delay) as usize + gain < order);
                }
                kept_ends.push(kept as u32);
            }
        }
        all.truncate(kept);
        all.shrink_to_fit();
        *ends = kept_ends;
        self.nodes.retain(matters);
    }

    /// For each node, the least node of its connected component. The direction of the edges is ignored.
    pub fn components(&self, control: &Control) -> Vec<usize> {
        let mut components = Components::new(self.nodes.len());
        for node in 0..self.nodes.len() {
            control.check();
            for shift in 0..self.gains.len() {
                self.edges.of(node, shift).iter().for_each(|edge| components.join(node, edge.source as usize));
            }
        }
        memory::collect((0..self.nodes.len()).map(|node| components.representative(node)))
    }
}
