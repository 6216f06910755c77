//! The search for the monomials that a reduction meets.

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

/// Indices have 32 bits.
const MAX_EDGES: usize = 1 << 31;
/// The target of a step that gives zero.
pub const NOWHERE: u32 = u32::MAX;

pub struct Exploration {
    pub nodes: Vec<Node>,
    /// For each node that is rewritten, the targets of the first steps of its rule.
    pub targets: Vec<u32>,
    /// These nodes, with the number of their steps.
    pub rewritten: Vec<(u32, u32)>,
}

struct Explorer {
    nodes: Vec<Node>,
    /// The index of each node, and its first power of s.
    known: FxHashMap<Key, [u32; 2]>,
    /// The nodes still to be rewritten, by their first power of s. Taking them in order keeps the table warm.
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
        // Which derivatives of the rule leave something of the monomial.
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

/// A monomial to start from, with its degree in s.
pub type Start = (Key, usize);
