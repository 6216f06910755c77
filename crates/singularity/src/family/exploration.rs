//! The search for the monomials that a reduction meets.
//!
//! From the monomials of the input, the search applies the rules of a [`PartialBasis`] to exponents alone, by ascending
//! power of s. It stops at basis monomials and at the cut, the degree above which a monomial lies in ⟨s⟩^K·H. The
//! result lists the monomials as nodes, and the node that each step of a rule leads to.

use algebra::control::Control;
use algebra::error::Error;
use algebra::memory;
use algebra::poly::Key;

use super::PartialBasis;
use super::numbering::{NOWHERE, Numbering};
use super::rule::Rule;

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
    /// For each degree in s below K, the highest degree in x that matters.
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
    /// For each node that is rewritten and each shift, the targets of the first steps with that shift, or [`NOWHERE`].
    targets: Vec<u32>,
    /// For each node, where its targets for each shift begin, and then where the last end.
    bounds: Vec<u32>,
    shifts: usize,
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
    gains: Vec<usize>,
    /// For each rule and each shift, the first steps, as far as they have been needed.
    moves: Vec<Moves>,
    /// The exponents of the node that is being rewritten.
    source: Vec<u32>,
    /// For each derivative ∂^γ of its rule, whether that gives a nonzero result on the multiplier.
    acts: Vec<bool>,
}

/// What some steps add to a monomial, apart from the rest so that it stays in the cache.
#[derive(Clone, Default)]
struct Moves {
    degrees: Vec<i64>,
    /// What they add to its place in the grid of the numbering.
    offsets: Vec<u32>,
}

impl Exploration {
    pub fn new<E: Clone>(control: &Control, basis: &PartialBasis<E>, limits: &Limits, starts: &[Start]) -> Self {
        let highest = limits.cuts[0].saturating_add(if limits.frontier { basis.longest_step_in_x() } else { 0 });
        let ([exponents, targets, bounds], shifts) = ([Vec::new(), Vec::new(), Vec::new()], basis.shifts.len());
        let mut explorer = Explorer {
            basis,
            limits,
            found: Self { nodes: Vec::new(), exponents, starts: memory::vec(starts.len()), targets, bounds, shifts },
            numbering: Numbering::new(basis.order.weights(), highest),
            firsts: Vec::new(),
            pending: vec![Vec::new(); limits.cuts.len()],
            leads: basis.rules.iter().flat_map(|rule| rule.lead.exponents()).copied().collect(),
            gains: basis.gains(),
            moves: vec![Moves::default(); basis.rules.len() * shifts],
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

    /// The targets of the first steps with this shift in the rule of a node.
    #[inline]
    pub fn targets_of(&self, node: usize, shift: usize) -> &[u32] {
        let index = node * (self.shifts + 1) + shift;
        &self.targets[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }
}

impl<E: Clone> Explorer<'_, E> {
    fn start_at(&mut self, key: Key, power: usize) {
        let mut node = self.numbering.get(key);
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
        memory::grow(&mut self.found.bounds, self.found.shifts + 1);
        self.found.bounds.extend(std::iter::repeat_n(0, self.found.shifts + 1));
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
        self.found.nodes[node].rule = Some(index as u32);
        self.prepare(&basis.rules[index]);
        let first_bound = node * (basis.shifts.len() + 1);
        self.found.bounds[first_bound] = self.found.targets.len() as u32;
        for shift in 0..basis.shifts.len() {
            let later = power + self.gains[shift];
            let room = if limits.frontier { Some(i64::MAX) } else { limits.cuts.get(later).map(|cut| cut - degree) };
            if let Some(room) = room {
                self.take_steps(key, index, shift, room, later);
            }
            self.found.bounds[first_bound + shift + 1] = self.found.targets.len() as u32;
        }
    }

    /// Makes ready to apply a rule to the source.
    fn prepare(&mut self, rule: &Rule<E>) {
        let Self { found, source, .. } = self;
        if found.targets.len().max(found.bounds.len()) > MAX_EDGES {
            Control::abort(Error::limit(format!("a reduction has more than {MAX_EDGES} steps")));
        }
        self.numbering.use_grid_if_busy(found.targets.len(), &found.exponents);
        let room = || source.iter().zip(rule.lead.exponents()).map(|(exponent, lead)| exponent - lead);
        self.acts.clear();
        self.acts.extend(rule.derivatives.iter().map(|by| by.exponents().iter().zip(room()).all(|(a, b)| *a <= b)));
    }

    /// Takes the steps of one rule and shift that add at most `room` to the degree of the source, which has this key.
    /// Their targets appear at the degree `power` in s.
    fn take_steps(&mut self, key: Key, rule: usize, shift: usize, room: i64, power: usize) {
        let basis = self.basis;
        let (slot, rule) = (rule * basis.shifts.len() + shift, &basis.rules[rule]);
        let steps = &rule.steps[rule.groups[shift].clone()];
        let mut moves = std::mem::take(&mut self.moves[slot]);
        while let Some(step) = steps.get(moves.offsets.len()).filter(|step| step.degree <= room) {
            moves.degrees.push(step.degree);
            moves.offsets.push(self.numbering.place(rule.change_of(step)));
        }
        let steps = &steps[..moves.degrees.partition_point(|&degree| degree <= room)];
        let (place, mut targets) = (self.numbering.place(&self.source), std::mem::take(&mut self.found.targets));
        let start = targets.len();
        self.numbering.append(key, place, steps, &moves.offsets, &mut targets);
        // No step without s has a derivative.
        let all_act = shift == 0 || self.acts.iter().all(|&acts| acts);
        for (number, (target, step)) in targets[start..].iter_mut().zip(steps).enumerate() {
            if !all_act && !rule.terms_of(step).iter().any(|(by, _)| self.acts[*by]) {
                *target = NOWHERE;
                continue;
            }
            if *target == NOWHERE {
                let place = place.wrapping_add(moves.offsets[number]);
                *target = self.add_target(key.wrapping_add(step.key), place, rule.change_of(step));
            }
            self.reach(*target, power);
        }
        (self.found.targets, self.moves[slot]) = (targets, moves);
    }

    #[cold]
    fn add_target(&mut self, key: Key, place: u32, step: &[u32]) -> u32 {
        memory::grow(&mut self.found.exponents, self.source.len());
        self.found.exponents.extend(self.source.iter().zip(step).map(|(a, b)| a.wrapping_add(*b)));
        self.add_node(key, place)
    }
}
