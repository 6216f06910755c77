//! The search for the monomials that a reduction meets.
//!
//! From the monomials of the input, the search applies the rules of a [`PartialBasis`] to exponents alone, by ascending
//! power of s. It stops at basis monomials and at the cut, the degree above which a monomial lies in ⟨s⟩^K·H. The
//! result lists the monomials as nodes, and the node that each step of a rule leads to.

use std::ops::Range;

use algebra::control::Control;
use algebra::error::Error;
use algebra::memory;
use algebra::poly::Key;

use super::PartialBasis;
use super::numbering::{NOWHERE, Numbering};
use super::rule::Step;

/// Nodes and edges are numbered with 32 bits.
const MAX_EDGES: usize = 1 << 31;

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

/// A monomial to start from, with its degree in s.
pub type Start = (Key, usize);

/// How far a search goes.
pub struct Limits {
    /// For each degree in s below K, the highest degree in x that matters. It falls at least as fast as a rule can
    /// lower the degree.
    pub cuts: Vec<i64>,
    /// Whether the first monomials beyond the cut become nodes too.
    pub frontier: bool,
}

pub struct Exploration {
    pub nodes: Vec<Node>,
    /// The exponents of the nodes, one after the other.
    pub exponents: Vec<u32>,
    /// The node of each start.
    pub starts: Vec<u32>,
    /// For each node that is rewritten, the targets of the first steps of its rule, or [`NOWHERE`].
    pub targets: Vec<u32>,
    /// For each node, its range in `targets`.
    pub spans: Vec<Range<u32>>,
}

struct Explorer<'a, E> {
    basis: &'a PartialBasis<E>,
    limits: &'a Limits,
    found: Exploration,
    numbering: Numbering,
    /// The `first` of each node, apart from the rest so that it stays in the cache.
    firsts: Vec<u32>,
    /// The nodes still to be rewritten, by the least degree in s at which they appear.
    pending: Vec<Vec<u32>>,
    /// The exponents of the leads of all rules, one after the other.
    leads: Vec<u32>,
    /// For each rule, its first steps, as far as they have been needed.
    moves: Vec<Moves>,
    /// The exponents of the node that is being rewritten.
    source: Vec<u32>,
    /// For each derivative ∂^γ of its rule, whether that gives a nonzero result on the multiplier.
    acts: Vec<bool>,
}

/// What steps add to a monomial, modulo 2³².
#[derive(Clone, Default)]
struct Moves {
    exponents: Vec<u32>,
    /// What they add to its place in the grid of the numbering.
    offsets: Vec<u32>,
}

impl Exploration {
    pub fn new<E: Clone>(control: &Control, basis: &PartialBasis<E>, limits: &Limits, starts: &[Start]) -> Self {
        let highest = limits.cuts[0].saturating_add(if limits.frontier { basis.longest_step_in_x() } else { 0 });
        let [exponents, targets] = [Vec::new(), Vec::new()];
        let mut explorer = Explorer {
            basis,
            limits,
            found: Self { nodes: Vec::new(), exponents, starts: memory::vec(starts.len()), targets, spans: Vec::new() },
            numbering: Numbering::new(basis.order.weights(), highest),
            firsts: Vec::new(),
            pending: vec![Vec::new(); limits.cuts.len()],
            leads: basis.rules.iter().flat_map(|rule| rule.lead.exponents()).copied().collect(),
            moves: vec![Moves::default(); basis.rules.len()],
            source: Vec::new(),
            acts: Vec::new(),
        };
        starts.iter().for_each(|&(key, power)| explorer.start_at(key, power));
        for power in 0..limits.cuts.len() {
            while let Some(node) = explorer.pending[power].pop() {
                control.check();
                if explorer.firsts[node as usize] as usize == power {
                    explorer.rewrite(node as usize, power);
                }
            }
        }
        let Explorer { mut found, firsts, .. } = explorer;
        found.nodes.iter_mut().zip(firsts).for_each(|(node, first)| node.first = first);
        found
    }

    /// The targets of the first steps of the rule of a node.
    #[inline]
    pub fn targets_of(&self, node: usize) -> &[u32] {
        &self.targets[self.spans[node].start as usize..self.spans[node].end as usize]
    }
}

impl<E: Clone> Explorer<'_, E> {
    fn start_at(&mut self, key: Key, power: usize) {
        // The numbering has no grid yet, so it asks for no place in one.
        let mut node = self.numbering.get(key, 0);
        if node == NOWHERE {
            memory::extend(&mut self.found.exponents, self.basis.packing.unpack(key).exponents().iter().copied());
            node = self.add_node(key, 0);
        }
        self.reach(node, power);
        self.found.starts.push(node);
    }

    /// Numbers a new monomial, whose exponents have been listed.
    fn add_node(&mut self, key: Key, place: u32) -> u32 {
        let node = self.found.nodes.len() as u32;
        memory::push(&mut self.found.nodes, Node { key, rule: None, first: 0, delay: 0 });
        memory::push(&mut self.found.spans, 0..0);
        memory::push(&mut self.firsts, u32::MAX);
        self.numbering.set(key, place, node);
        node
    }

    #[inline]
    fn reach(&mut self, node: u32, power: usize) {
        if (power as u32) < self.firsts[node as usize] {
            self.firsts[node as usize] = power as u32;
            self.pending.get_mut(power).into_iter().for_each(|pending| memory::push(pending, node));
        }
    }

    fn rewrite(&mut self, node: usize, power: usize) {
        let Self { basis, limits, .. } = *self;
        let (key, variables) = (self.found.nodes[node].key, basis.order.variables());
        let degree = basis.packing.degree(key);
        if degree > limits.cuts[power] {
            return;
        }
        self.source.clear();
        self.source.extend_from_slice(&self.found.exponents[node * variables..][..variables]);
        let divides = |lead: &[u32]| lead.iter().zip(&self.source).fold(true, |all, (a, b)| all & (a <= b));
        let Some(index) = self.leads.chunks_exact(variables).position(divides) else { return };
        let rule = &basis.rules[index];
        let count = match limits.frontier {
            true => rule.steps.len(),
            false => rule.steps.partition_point(|step| step.rise <= limits.cuts[power] - degree),
        };
        self.prepare(index, count);
        let (place, start) = (self.numbering.place(&self.source), self.found.targets.len());
        let mut targets = std::mem::take(&mut self.found.targets);
        let moves = std::mem::take(&mut self.moves[index]);
        let target = |(number, (step, offset)): (usize, (&Step, &u32))| {
            let later = power + step.gain as usize;
            let is_within = limits.frontier || limits.cuts.get(later).is_some_and(|&cut| degree + step.degree <= cut);
            if !is_within || !step.is_plain && !rule.terms_of(step).iter().any(|(by, _)| self.acts[*by]) {
                return NOWHERE;
            }
            let (key, place) = (key.wrapping_add(step.key), place.wrapping_add(*offset));
            let mut target = self.numbering.get(key, place);
            if target == NOWHERE {
                target = self.add_target(key, place, &moves.exponents[number * variables..]);
            }
            self.reach(target, later);
            target
        };
        memory::grow(&mut targets, count);
        targets.extend(rule.steps[..count].iter().zip(&moves.offsets).enumerate().map(target));
        self.found.nodes[node].rule = Some(index as u32);
        self.found.spans[node] = start as u32..targets.len() as u32;
        (self.found.targets, self.moves[index]) = (targets, moves);
    }

    #[cold]
    fn add_target(&mut self, key: Key, place: u32, step: &[u32]) -> u32 {
        memory::grow(&mut self.found.exponents, self.source.len());
        self.found.exponents.extend(self.source.iter().zip(step).map(|(a, b)| a.wrapping_add(*b)));
        self.add_node(key, place)
    }

    /// Makes ready to apply the first `count` steps of a rule to the source.
    fn prepare(&mut self, index: usize, count: usize) {
        let Self { basis, found, numbering, source, .. } = self;
        if found.targets.len().max(found.nodes.len() * basis.shifts.len()) > MAX_EDGES {
            Control::abort(Error::limit(format!("a reduction has more than {MAX_EDGES} steps")));
        }
        numbering.use_grid_if_busy(found.targets.len(), &found.exponents);
        let (rule, moves) = (&basis.rules[index], &mut self.moves[index]);
        let room = || source.iter().zip(rule.lead.exponents()).map(|(exponent, lead)| exponent - lead);
        self.acts.clear();
        self.acts.extend(rule.derivatives.iter().map(|by| by.exponents().iter().zip(room()).all(|(a, b)| *a <= b)));
        for step in rule.steps.iter().take(count).skip(moves.offsets.len()) {
            let lost = rule.lead.mul(&rule.derivatives[rule.terms_of(step)[0].0]);
            let gained = basis.packing.unpack(basis.packing.pack(&lost).wrapping_add(step.key));
            let start = moves.exponents.len();
            moves.exponents.extend(gained.exponents().iter().zip(lost.exponents()).map(|(a, b)| a.wrapping_sub(*b)));
            moves.offsets.push(numbering.place(&moves.exponents[start..]));
        }
    }
}
