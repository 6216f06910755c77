//! The search for the monomials that a reduction meets.
//!
//! From the monomials of the input, the search applies the rules of a [`PartialBasis`] to exponents alone, by ascending
//! power of s. It stops at basis monomials and at the cut, the degree above which a monomial lies in ⟨s⟩^K·H. The
//! result lists the monomials as nodes, and the node that each step of a rule leads to.

use algebra::control::Control;
use algebra::error::Error;
use algebra::memory;
use algebra::poly::{Key, Monomial, Packing};

use super::PartialBasis;
use super::numbering::{NOWHERE, Numbering};
use super::rule::{Rule, Step};

/// Nodes and edges are numbered with 32 bits.
const MAX_EDGES: usize = 1 << 31;
/// The degrees in x are divided into at most this many buckets.
const MOST_BUCKETS: i64 = 256;
/// In a set of variables, the first so many have a bit. The next bit is in every set.
const VARIABLE_BITS: u32 = 31;
const ALWAYS: u32 = 1 << VARIABLE_BITS;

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

/// What a search has met, and which of it is still to be rewritten.
struct Visited {
    found: Exploration,
    numbering: Numbering,
    /// The `first` of each node, apart from the rest so that it stays in the cache.
    firsts: Vec<u32>,
    /// The degree in s whose nodes are being rewritten.
    power: usize,
    /// These nodes, by their degree in x without its lowest `coarseness` bits. Taking them in this order keeps nodes of
    /// similar degree close in the memory, which all later passes profit from.
    current: Vec<Vec<u32>>,
    coarseness: u32,
    /// The other nodes, by the least degree in s at which they appear.
    later: Vec<Vec<u32>>,
}

/// Applies the rules.
struct Explorer<'a, E> {
    basis: &'a PartialBasis<E>,
    limits: &'a Limits,
    /// The exponents of the leads of all rules, one after the other.
    leads: Vec<u32>,
    gains: Vec<usize>,
    /// For each rule and each shift, the first steps, as far as they have been needed.
    moves: Vec<Vec<Move>>,
    /// The exponents of the node that is being rewritten.
    source: Vec<u32>,
}

/// What a step adds to a monomial, apart from the rest so that it stays in the cache.
#[derive(Clone)]
struct Move {
    degree: i64,
    /// What it adds to the place in the numbering.
    offset: u32,
    /// The variables that its terms differentiate by, with [`ALWAYS`] for a term without a derivative. The step acts on
    /// a multiple of the lead if the quotient has one of them. Zero stands for a step that needs a closer look.
    needs: u32,
}

impl Exploration {
    pub fn new<E: Clone>(control: &Control, basis: &PartialBasis<E>, limits: &Limits, starts: &[Start]) -> Self {
        let highest = limits.cuts[0].saturating_add(if limits.frontier { basis.longest_step_in_x() } else { 0 }).max(0);
        let ([exponents, targets, bounds], shifts) = ([Vec::new(), Vec::new(), Vec::new()], basis.shifts.len());
        let coarseness = (highest / MOST_BUCKETS).checked_ilog2().map_or(0, |bits| bits + 1);
        let mut visited = Visited {
            found: Self { nodes: Vec::new(), exponents, starts: memory::vec(starts.len()), targets, bounds, shifts },
            numbering: Numbering::new(basis.order.weights(), highest, basis.basis.len()),
            firsts: Vec::new(),
            power: 0,
            current: vec![Vec::new(); (highest >> coarseness) as usize + 1],
            coarseness,
            later: vec![Vec::new(); limits.cuts.len()],
        };
        let mut explorer = Explorer {
            basis,
            limits,
            leads: basis.rules.iter().flat_map(|rule| rule.lead.exponents()).copied().collect(),
            gains: basis.gains(),
            moves: vec![Vec::new(); basis.rules.len() * shifts],
            source: Vec::new(),
        };
        starts.iter().for_each(|&(key, power)| visited.start_at(&basis.packing, key, power));
        for power in 0..limits.cuts.len() {
            visited.begin(&basis.packing, power);
            // A step without s does not lower the degree in x, so it never leads to an earlier bucket.
            for bucket in 0..visited.current.len() {
                while let Some(node) = visited.current[bucket].pop() {
                    control.check();
                    explorer.rewrite(&mut visited, node as usize);
                }
            }
        }
        let Visited { mut found, firsts, .. } = visited;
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

impl Visited {
    fn start_at(&mut self, packing: &Packing, key: Key, power: usize) {
        let monomial = packing.unpack(key);
        let place = self.numbering.place(monomial.exponents());
        let mut node = self.number(place, || key);
        if node == NOWHERE {
            node = self.add_node(key, place, monomial.exponents().iter().copied());
        }
        self.reach(node, power, packing.degree(key));
        self.found.starts.push(node);
    }

    /// Goes on to the nodes that first appear at this degree in s.
    fn begin(&mut self, packing: &Packing, power: usize) {
        self.power = power;
        for node in std::mem::take(&mut self.later[power]) {
            if self.firsts[node as usize] as usize == power {
                self.enqueue(node, packing.degree(self.found.nodes[node as usize].key));
            }
        }
    }

    #[inline]
    fn number(&self, place: u32, key: impl Fn() -> Key) -> u32 {
        self.numbering.get(place, |node| self.found.nodes[node as usize].key == key())
    }

    fn add_node(&mut self, key: Key, place: u32, exponents: impl ExactSizeIterator<Item = u32>) -> u32 {
        let Exploration { nodes, bounds, shifts, .. } = &mut self.found;
        memory::push(nodes, Node { key, rule: None, first: 0, delay: 0 });
        memory::grow(bounds, *shifts + 1);
        bounds.extend(std::iter::repeat_n(0, *shifts + 1));
        memory::grow(&mut self.found.exponents, exponents.len());
        self.found.exponents.extend(exponents);
        memory::push(&mut self.firsts, u32::MAX);
        self.numbering.add(place)
    }

    /// Notes that a node of this degree in x appears at the degree `power` in s.
    #[inline]
    fn reach(&mut self, node: u32, power: usize, degree: i64) {
        if (power as u32) < self.firsts[node as usize] {
            self.firsts[node as usize] = power as u32;
            if power == self.power {
                self.enqueue(node, degree);
            } else if let Some(later) = self.later.get_mut(power) {
                memory::push(later, node);
            }
        }
    }

    #[inline]
    fn enqueue(&mut self, node: u32, degree: i64) {
        let bucket = ((degree >> self.coarseness) as usize).min(self.current.len() - 1);
        memory::push(&mut self.current[bucket], node);
    }
}

impl<E: Clone> Explorer<'_, E> {
    fn rewrite(&mut self, visited: &mut Visited, node: usize) {
        let Self { basis, limits, .. } = *self;
        let (key, variables, power) = (visited.found.nodes[node].key, basis.order.variables(), visited.power);
        let degree = basis.packing.degree(key);
        if degree > limits.cuts[power] {
            return;
        }
        self.source.clear();
        self.source.extend(visited.found.exponents[node * variables..][..variables].iter().copied());
        let source = &self.source[..];
        let divides = |lead: &[u32]| lead.iter().zip(source).fold(true, |all, (a, b)| all & (a <= b));
        let Some(index) = self.leads.chunks_exact(variables).position(divides) else { return };
        if visited.found.targets.len().max(visited.found.bounds.len()) > MAX_EDGES {
            Control::abort(Error::limit(format!("a reduction has more than {MAX_EDGES} steps")));
        }
        visited.found.nodes[node].rule = Some(index as u32);
        let (rule, place, shifts) = (&basis.rules[index], visited.numbering.place(source), basis.shifts.len());
        let quotient = || source.iter().zip(rule.lead.exponents()).map(|(exponent, lead)| exponent - lead);
        let in_quotient = quotient().zip(0..VARIABLE_BITS).fold(ALWAYS, |bits, (e, i)| bits | u32::from(e > 0) << i);
        let acts = |step: &Step| {
            let divides_quotient = |by: &Monomial| by.exponents().iter().zip(quotient()).all(|(a, b)| *a <= b);
            rule.terms_of(step).iter().any(|(by, _)| divides_quotient(&rule.derivatives[*by]))
        };
        visited.found.bounds[node * (shifts + 1)] = visited.found.targets.len() as u32;
        for shift in 0..shifts {
            let later = power + self.gains[shift];
            let room = if limits.frontier { Some(i64::MAX) } else { limits.cuts.get(later).map(|cut| cut - degree) };
            if let Some(room) = room {
                let (steps, moves) = (&rule.steps[rule.groups[shift].clone()], &mut self.moves[index * shifts + shift]);
                while let Some(step) = steps.get(moves.len()).filter(|step| step.degree <= room) {
                    let offset = visited.numbering.place(rule.change_of(step));
                    moves.push(Move { degree: step.degree, offset, needs: needs_of(rule, step) });
                }
                memory::grow(&mut visited.found.targets, moves.len());
                for (step, next) in steps.iter().zip(&*moves).take_while(|(_, next)| next.degree <= room) {
                    let mut target = NOWHERE;
                    if next.needs & in_quotient != 0 || next.needs == 0 && acts(step) {
                        let (place, key) = (place.wrapping_add(next.offset), || key.wrapping_add(step.key));
                        target = visited.number(place, key);
                        if target == NOWHERE {
                            let exponents = source.iter().zip(rule.change_of(step)).map(|(a, b)| a.wrapping_add(*b));
                            target = visited.add_node(key(), place, exponents);
                        }
                        visited.reach(target, later, degree + next.degree);
                    }
                    visited.found.targets.push(target);
                }
            }
            visited.found.bounds[node * (shifts + 1) + shift + 1] = visited.found.targets.len() as u32;
        }
    }
}

/// The [`Move::needs`] of a step.
fn needs_of<E>(rule: &Rule<E>, step: &Step) -> u32 {
    let bit = |by: &Monomial| match by.support().next() {
        None => Some(ALWAYS),
        Some(variable) => (by.degree() == 1 && variable < VARIABLE_BITS as usize).then(|| 1 << variable),
    };
    rule.terms_of(step).iter().try_fold(0, |bits, (by, _)| Some(bits | bit(&rule.derivatives[*by])?)).unwrap_or(0)
}
