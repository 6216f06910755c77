//! The search for the monomials that a reduction meets.
//!
//! From the monomials of the input, the search applies the rules of a [`PartialBasis`] to exponents alone, by ascending
//! power of s. It stops at basis monomials and at the cut, the degree above which a monomial lies in ⟨s⟩^K·H. The
//! result lists the monomials as nodes, and the node that each step of a rule leads to.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use algebra::arith::Ring;
use algebra::control::Control;
use algebra::error::Error;
use algebra::memory;
use algebra::poly::Key;
use rustc_hash::FxHashMap;

use super::PartialBasis;
use super::partial_basis::Step;

/// Nodes and edges are numbered with 32 bits.
const MAX_EDGES: usize = 1 << 31;
/// The target of a step that gives zero.
pub const NOWHERE: u32 = u32::MAX;

pub struct Exploration {
    pub nodes: Vec<Node>,
    /// For each node that is rewritten, the targets of the first steps of its rule.
    pub targets: Vec<u32>,
    /// The nodes that are rewritten, in the order of `targets`, each with the number of its entries there.
    pub rewritten: Vec<(u32, u32)>,
}

struct Explorer {
    nodes: Vec<Node>,
    /// For each monomial, the index of its node and the least degree in s at which it has been reached.
    known: FxHashMap<Key, [u32; 2]>,
    /// The nodes still to be rewritten, by the least degree in s at which they appear. Taking them in the order of
    /// their keys makes the look-ups in `known` hit the cache.
    pending: Vec<BinaryHeap<Reverse<(Key, u32)>>>,
}

impl Explorer {
    #[inline]
    fn reach(&mut self, key: Key, power: usize) -> u32 {
        match self.known.get(&key) {
            Some(&[index, first]) if first as usize <= power => index,
            _ => self.reach_sooner(key, power),
        }
    }

    #[cold]
    fn reach_sooner(&mut self, key: Key, power: usize) -> u32 {
        let [index, first] = self.known.entry(key).or_insert_with(|| {
            memory::push(&mut self.nodes, Node { key, rule: None, first: 0, delay: 0 });
            [self.nodes.len() as u32 - 1, 0]
        });
        *first = power as u32;
        self.nodes[*index as usize].first = *first;
        if let Some(pending) = self.pending.get_mut(power) {
            pending.push(Reverse((key, *index)));
        }
        *index
    }
}

impl Exploration {
    pub fn new<R: Ring>(
        ring: &R,
        basis: &PartialBasis<R::Elem>,
        order: usize,
        frontier: bool,
        starts: &[Start],
    ) -> Self {
        let mut explorer =
            Explorer { nodes: Vec::new(), known: FxHashMap::default(), pending: vec![BinaryHeap::new(); order] };
        for &(key, power) in starts {
            explorer.reach(key, power);
        }
        let (mut targets, mut rewritten) = (Vec::new(), Vec::new());
        // For each derivative ∂^γ of the rule, whether it gives a nonzero result on the multiplier.
        let mut acts = Vec::new();
        let gains: Vec<usize> = basis.shifts.iter().map(|shift| shift.degree() as usize).collect();
        for power in 0..order {
            let cuts: Vec<i64> = gains.iter().map(|&gain| basis.cut(order as i64 - (power + gain) as i64)).collect();
            while let Some(Reverse((key, source))) = explorer.pending[power].pop() {
                if targets.len().max(explorer.nodes.len() * gains.len()) > MAX_EDGES {
                    Control::abort(Error::limit(format!("a reduction has more than {MAX_EDGES} steps")));
                }
                let degree = basis.packing.degree(key);
                if explorer.nodes[source as usize].first as usize != power || degree > cuts[0] {
                    continue;
                }
                ring.control().check();
                let monomial = basis.packing.unpack(key);
                let Some(index) = basis.rules.iter().position(|rule| rule.lead.divides(&monomial)) else { continue };
                explorer.nodes[source as usize].rule = Some(index as u32);
                let rule = &basis.rules[index];
                let multiplier = monomial.div(&rule.lead);
                acts.clear();
                acts.extend(rule.derivatives.iter().map(|by| by.divides(&multiplier)));
                let is_within = |step: &Step<R::Elem>| frontier || degree + step.degree <= cuts[step.shift as usize];
                let count = rule.steps.iter().rposition(is_within).map_or(0, |last| last + 1);
                let target = |step: &Step<R::Elem>| {
                    let is_nonzero = is_within(step) && (step.is_plain || step.terms.iter().any(|(by, _)| acts[*by]));
                    if is_nonzero {
                        explorer.reach(key.wrapping_add(step.key), power + gains[step.shift as usize])
                    } else {
                        NOWHERE
                    }
                };
                memory::grow(&mut targets, count);
                targets.extend(rule.steps[..count].iter().map(target));
                memory::push(&mut rewritten, (source, count as u32));
            }
        }
        Self { nodes: explorer.nodes, targets, rewritten }
    }
}

/// A monomial in x. Modulo ⟨s⟩^K, its coefficient matters only at the degrees in s from `first` to below `K − delay`.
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

/// A monomial to start from, with its degree in s.
pub type Start = (Key, usize);
