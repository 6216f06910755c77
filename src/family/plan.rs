//! The graph of a reduction: the monomials in x that it meets, and how each is rewritten.
//!
//! The rules commute with s, so one graph serves all powers of s and all polynomials at once.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::PartialBasis;
use super::exploration::{Exploration, NOWHERE};
use crate::arith::Ring;
use crate::memory;
use crate::poly::{Key, Monomial};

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

/// The coefficient of `source` contributes to another node, by a step of its rule.
#[derive(Clone, Copy, Default)]
pub struct Edge {
    pub source: u32,
    step: u32,
}

/// It depends only on the exponents in the rules, and so serves all large primes.
pub struct Plan {
    /// Descending as monomials, so that neighbours in the graph are near each other in memory.
    pub nodes: Vec<Node>,
    /// The edges, grouped by their target and then by their shift in s.
    pub edges: Vec<Edge>,
    ends: Vec<u32>,
    shifts: usize,
}

/// The plan that was made last, with all that it depends on.
#[derive(Default)]
pub struct Plans(Mutex<Option<(Premises, Arc<Plan>)>>);

#[derive(PartialEq)]
struct Premises {
    /// A hash, which can differ only between primes.
    rules: u64,
    order: usize,
    frontier: bool,
    starts: Vec<Start>,
}

/// A monomial to start from, with its degree in s.
pub type Start = (Key, usize);

impl Plans {
    /// The graph modulo ⟨s⟩^order·H. With `frontier` it is not pruned, and it has the edges that cross the cut.
    pub fn get<R: Ring>(
        &self,
        ring: &R,
        basis: &PartialBasis<R::Elem>,
        order: usize,
        frontier: bool,
        starts: Vec<Start>,
    ) -> Arc<Plan> {
        let premises = Premises { rules: basis.shape_hash(), order, frontier, starts };
        let last = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, plan)) = last().as_ref().filter(|(own, _)| *own == premises) {
            return plan.clone();
        }
        *last() = None;
        let plan = Arc::new(Plan::new(ring, basis, order, frontier, &premises.starts));
        *last() = Some((premises, plan.clone()));
        plan
    }
}

impl Plan {
    fn new<R: Ring>(ring: &R, basis: &PartialBasis<R::Elem>, order: usize, frontier: bool, starts: &[Start]) -> Self {
        let mut phase = ring.control().phase("reduction graph");
        let Exploration { nodes, targets, rewritten } = Exploration::new(ring, basis, order, frontier, starts);
        phase.set_size(targets.len(), "edges");
        let shifts = basis.shifts.len();
        let mut sorted: Vec<(Node, usize)> = nodes.into_iter().zip(0..).collect();
        sorted.sort_unstable_by_key(|(node, _)| node.key);
        let mut ranks = vec![0; sorted.len()];
        sorted.iter().zip(0..).for_each(|((_, index), rank)| ranks[*index] = rank);
        let nodes: Vec<Node> = sorted.into_iter().map(|(node, _)| node).collect();
        // Each edge with its group, for a counting sort.
        let for_each_edge = |visit: &mut dyn FnMut(usize, Edge)| {
            let mut rest = &targets[..];
            for &(source, count) in &rewritten {
                let source = ranks[source as usize];
                let steps = nodes[source as usize].rule.map_or(&[][..], |rule| &basis.rules[rule as usize].steps);
                for (step, &target) in rest.split_off(..count as usize).into_iter().flatten().enumerate() {
                    if target != NOWHERE {
                        let group = ranks[target as usize] as usize * shifts + steps[step].shift as usize;
                        visit(group, Edge { source, step: step as u32 });
                    }
                }
            }
        };
        // `ends` holds the start of each group until the group is filled.
        let mut ends = vec![0u32; nodes.len() * shifts];
        for_each_edge(&mut |group, _| ends[group] += 1);
        let count = ends.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        let mut edges = memory::filled(Edge::default(), count as usize);
        for_each_edge(&mut |group, edge| {
            edges[ends[group] as usize] = edge;
            ends[group] += 1;
        });
        let mut plan = Self { nodes, edges, ends, shifts };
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

    /// The indices of the edges into a node.
    pub fn edges_into(&self, node: usize, shift: usize) -> Range<usize> {
        let group = node * self.shifts + shift;
        group.checked_sub(1).map_or(0, |previous| self.ends[previous]) as usize..self.ends[group] as usize
    }

    /// What each edge multiplies by. It is left zero if its target does not matter.
    pub fn factors<R: Ring>(&self, ring: &R, basis: &PartialBasis<R::Elem>, targets: &[usize]) -> Vec<R::Elem> {
        let stride = basis.rules.iter().map(|rule| rule.derivatives.len()).fold(0, usize::max);
        let mut factorials = memory::filled(ring.zero(), self.nodes.len() * stride);
        for &index in targets {
            let Node { key, rule: Some(rule), .. } = self.nodes[index] else { continue };
            let rule = &basis.rules[rule as usize];
            let multiplier = basis.packing.unpack(key).div(&rule.lead);
            for (own, by) in factorials[index * stride..].iter_mut().zip(&rule.derivatives) {
                *own = falling_factorial(ring, &multiplier, by);
            }
        }
        let mut factors = memory::filled(ring.zero(), self.edges.len());
        for &target in targets {
            ring.control().check();
            let edges = self.edges_into(target, 0).start..self.edges_into(target, self.shifts - 1).end;
            for (&Edge { source, step }, factor) in self.edges[edges.clone()].iter().zip(&mut factors[edges]) {
                let Some(rule) = self.nodes[source as usize].rule else { continue };
                let step = &basis.rules[rule as usize].steps[step as usize];
                for (derivative, coefficient) in &step.terms {
                    match step.is_plain {
                        true => factor.clone_from(coefficient),
                        false => {
                            ring.add_product(factor, &factorials[source as usize * stride + derivative], coefficient)
                        }
                    }
                }
            }
        }
        factors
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
                    for edge in &self.edges[self.edges_into(node, shift)] {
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

/// The coefficient that ∂^derivative gives to a monomial.
fn falling_factorial<R: Ring>(ring: &R, monomial: &Monomial, derivative: &Monomial) -> R::Elem {
    if !derivative.divides(monomial) {
        return ring.zero();
    }
    let pairs = monomial.exponents().iter().zip(derivative.exponents());
    let factors = pairs.flat_map(|(&exponent, &order)| exponent - order + 1..=exponent);
    factors.map(|factor| ring.integer(factor.into())).reduce(|a, b| ring.mul(&a, &b)).unwrap_or_else(|| ring.one())
}
