//! The graph of a reduction: the monomials in x that it meets, and how each is rewritten.
//!
//! The rules commute with s, so one graph serves all powers of s and all polynomials at once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::PartialBasis;
use crate::arith::Ring;
use crate::control::Control;
use crate::error::Error;
use crate::memory;
use crate::poly::{Key, Monomial};

/// Indices have 32 bits.
const MAX_EDGES: usize = 1 << 31;

/// A monomial in x. It carries a coefficient that matters at the powers of s from `first` to below `K − delay`.
pub struct Node {
    pub key: Key,
    /// The rule that rewrites it, or `None` for a monomial of the basis.
    pub rule: Option<u32>,
    /// The least degree in s at which it appears.
    pub first: u32,
    /// It lies in ⟨s⟩^delay·H. At best this is the least degree in s that it gains on a way to the basis.
    pub delay: u32,
}

/// The coefficient of `source` contributes `factor` times itself to another node.
#[derive(Clone)]
pub struct Edge<E> {
    pub source: u32,
    pub factor: E,
}

pub struct Plan<E> {
    /// Descending as monomials, so that neighbours in the graph are near each other in memory.
    pub nodes: Vec<Node>,
    /// The edges, grouped by their target and then by their shift in s.
    edges: Vec<Edge<E>>,
    ends: Vec<u32>,
    shifts: usize,
}

impl<E: Clone> Plan<E> {
    /// The graph modulo ⟨s⟩^order·H from the given monomials, each with its degree in s.
    /// With `frontier` it is not pruned, and it has the edges that cross the cut.
    pub fn new<R: Ring<Elem = E>>(
        ring: &R,
        basis: &PartialBasis<E>,
        order: usize,
        frontier: bool,
        starts: impl Iterator<Item = (Key, usize)>,
    ) -> Self {
        let mut explorer =
            Explorer { nodes: Vec::new(), indices: FxHashMap::default(), pending: vec![BinaryHeap::new(); order] };
        for (key, power) in starts {
            explorer.reach(key, power);
        }
        let (mut found, shifts) = (explorer.explore(ring, basis, frontier), basis.shifts.len());
        let mut sorted: Vec<(Node, usize)> = explorer.nodes.into_iter().zip(0..).collect();
        sorted.sort_unstable_by_key(|(node, _)| node.key);
        let mut ranks = vec![0; sorted.len()];
        sorted.iter().zip(0..).for_each(|((_, index), rank)| ranks[*index] = rank);
        // A counting sort. `ends` holds the start of each group until the group is filled.
        let mut ends = vec![0; sorted.len() * shifts];
        for edge in &mut found {
            edge.group = ranks[edge.group as usize / shifts] * shifts as u32 + edge.group % shifts as u32;
            ends[edge.group as usize] += 1;
        }
        ends.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        let mut edges = memory::filled(Edge { source: 0, factor: ring.zero() }, found.len());
        for Found { group, source, factor } in found {
            edges[ends[group as usize] as usize] = Edge { source: ranks[source as usize], factor };
            ends[group as usize] += 1;
        }
        let mut plan = Self { nodes: sorted.into_iter().map(|(node, _)| node).collect(), edges, ends, shifts };
        if frontier {
            for node in &mut plan.nodes {
                node.delay = basis.delay(basis.packing.degree(node.key)).min(order as i64) as u32;
            }
        } else {
            plan.find_delays(ring, &basis.shifts, order);
        }
        plan
    }

    /// The index of a monomial that the graph starts from.
    pub fn index_of(&self, key: Key) -> usize {
        self.nodes.partition_point(|node| node.key < key)
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn edges_into(&self, node: usize, shift: usize) -> &[Edge<E>] {
        let group = node * self.shifts + shift;
        &self.edges[group.checked_sub(1).map_or(0, |previous| self.ends[previous]) as usize..self.ends[group] as usize]
    }

    /// Shortest paths back from the basis. They prune far more than a bound on the degree can.
    fn find_delays(&mut self, ring: &impl Ring, shifts: &[Monomial], order: usize) {
        let mut pending: Vec<Vec<usize>> = vec![Vec::new(); order];
        let mut delays: Vec<u32> =
            self.nodes.iter().map(|node| if node.rule.is_none() { 0 } else { order as u32 }).collect();
        pending[0].extend((0..delays.len()).filter(|&node| delays[node] == 0));
        for delay in 0..order {
            while let Some(node) = pending[delay].pop() {
                ring.control().check();
                if delays[node] as usize != delay {
                    continue;
                }
                for (shift, monomial) in shifts.iter().enumerate() {
                    let longer = delay + monomial.degree() as usize;
                    for edge in self.edges_into(node, shift) {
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
}

struct Found<E> {
    group: u32,
    source: u32,
    factor: E,
}

struct Explorer {
    nodes: Vec<Node>,
    indices: FxHashMap<Key, u32>,
    /// The nodes still to be rewritten, by their first power of s. Taking them in order keeps the table warm.
    pending: Vec<BinaryHeap<Reverse<(Key, u32)>>>,
}

impl Explorer {
    #[inline]
    fn reach(&mut self, key: Key, power: usize) -> u32 {
        let index = *self.indices.entry(key).or_insert_with(|| {
            self.nodes.push(Node { key, rule: None, first: u32::MAX, delay: 0 });
            self.nodes.len() as u32 - 1
        });
        let first = &mut self.nodes[index as usize].first;
        if (power as u32) < *first {
            *first = power as u32;
            if let Some(pending) = self.pending.get_mut(power) {
                pending.push(Reverse((key, index)));
            }
        }
        index
    }

    fn explore<R: Ring>(&mut self, ring: &R, basis: &PartialBasis<R::Elem>, frontier: bool) -> Vec<Found<R::Elem>> {
        let (order, mut found) = (self.pending.len(), Vec::new());
        let gains: Vec<usize> = basis.shifts.iter().map(|shift| shift.degree() as usize).collect();
        for power in 0..order {
            let cuts: Vec<i64> = gains.iter().map(|&gain| basis.cut(order as i64 - (power + gain) as i64)).collect();
            while let Some(Reverse((_, source))) = self.pending[power].pop() {
                if found.len().max(self.nodes.len() * gains.len()) > MAX_EDGES {
                    Control::abort(Error::limit(format!("a reduction has more than {MAX_EDGES} steps")));
                }
                let node = &mut self.nodes[source as usize];
                if node.first as usize != power || basis.packing.degree(node.key) > cuts[0] {
                    continue;
                }
                ring.control().check();
                let (key, degree, monomial) =
                    (node.key, basis.packing.degree(node.key), basis.packing.unpack(node.key));
                let Some(index) = basis.rules.iter().position(|rule| rule.lead.divides(&monomial)) else { continue };
                node.rule = Some(index as u32);
                let rule = &basis.rules[index];
                memory::grow(&mut found, rule.steps.len());
                let multiplier = monomial.div(&rule.lead);
                let factorials: Vec<R::Elem> =
                    rule.derivatives.iter().map(|by| falling_factorial(ring, &multiplier, by)).collect();
                for step in
                    rule.steps.iter().filter(|step| frontier || degree + step.degree <= cuts[step.shift as usize])
                {
                    let mut factor = ring.zero();
                    for (derivative, coefficient) in &step.terms {
                        ring.add_product(&mut factor, &factorials[*derivative], coefficient);
                    }
                    if !ring.is_zero(&factor) {
                        let target = self.reach(key.wrapping_add(step.key), power + gains[step.shift as usize]);
                        found.push(Found { group: target * gains.len() as u32 + step.shift, source, factor });
                    }
                }
            }
        }
        found
    }
}

/// The coefficient that ∂^derivative gives to a monomial.
fn falling_factorial<R: Ring>(ring: &R, monomial: &Monomial, derivative: &Monomial) -> R::Elem {
    if !derivative.divides(monomial) {
        return ring.zero();
    }
    let pairs = monomial.exponents().iter().zip(derivative.exponents());
    let factors = pairs.flat_map(|(&exponent, &order)| exponent - order + 1..=exponent);
    factors.fold(ring.one(), |product, factor| ring.mul(&product, &ring.integer(factor.into())))
}
