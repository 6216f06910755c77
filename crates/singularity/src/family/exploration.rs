//! The search for the monomials that a reduction meets.
//!
//! From the monomials of the input, the search applies the rules of a [`PartialBasis`] to exponents alone, by ascending
//! power of s. It stops at basis monomials and at the cut, the degree above which a monomial lies in ⟨s⟩^K·H. The
//! result lists the monomials, and the *target* of each step of a rule: the number of the monomial that it leads to.

use algebra::control::Control;
use algebra::error::Error;
use algebra::memory;
use algebra::poly::{Key, Monomial};

use super::PartialBasis;
use super::numbering::{NOWHERE, Numbering};
use super::rule::{Rule, Step};
use super::rule_finder::RuleFinder;

/// Monomials and steps are numbered with 32 bits.
const MAX_EDGES: usize = 1 << 31;
/// The degrees in x are divided into at most this many buckets.
const MOST_BUCKETS: i64 = 256;
/// In a set of variables, the first so many have a bit. The next bit is in every set.
const VARIABLE_BITS: u32 = 31;
const ALWAYS: u32 = 1 << VARIABLE_BITS;

/// A monomial in x that the search has met.
#[derive(Clone, Copy)]
pub struct Visit {
    pub key: Key,
    /// The monomials are numbered in the order in which they are first met.
    pub number: u32,
    /// The least degree in s at which it appears.
    pub first: u32,
    /// The index of the rule that rewrites it, or [`NOWHERE`].
    pub rule: u32,
    /// Where its targets begin, if it is rewritten.
    pub targets: u32,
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
    /// The visits by descending monomial, in consecutive parts.
    buckets: Vec<Vec<Visit>>,
    pub count: usize,
    /// The number of each start.
    pub starts: Vec<u32>,
    /// For each rewritten monomial and each shift, a count, and then the targets of so many first steps with that
    /// shift.
    /// A step that does not act has the target [`NOWHERE`].
    targets: Vec<u32>,
}

/// What a search has met, and which of it is still to be rewritten.
struct Visited {
    numbering: Numbering,
    /// The `first` of each number.
    firsts: Vec<u32>,
    /// The degree in s whose monomials are being rewritten.
    power: usize,
    /// The visits up to that degree, by their degree in x without its lowest `coarseness` bits. Taking them in this
    /// order keeps monomials of similar degree close in the memory, which all later passes profit from.
    buckets: Vec<Vec<Visit>>,
    coarseness: u32,
    /// The other visits, by their `first`. One whose monomial has since been met at a lower degree in s is void.
    later: Vec<Vec<Visit>>,
}

/// Applies the rules.
struct Explorer<'a, E> {
    basis: &'a PartialBasis<E>,
    limits: &'a Limits,
    finder: RuleFinder,
    gains: Vec<usize>,
    /// For each rule and each shift, the first steps, as far as they have been needed.
    moves: Vec<Vec<Move>>,
    /// The exponents of the monomial that is being rewritten.
    source: Vec<u32>,
    targets: Vec<u32>,
}

/// The part of a step that the search needs most. It is kept apart, so that all moves of a rule fit the cache.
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
        let coarseness = (highest / MOST_BUCKETS).checked_ilog2().map_or(0, |bits| bits + 1);
        let mut visited = Visited {
            numbering: Numbering::new(basis.order.weights(), highest, basis.basis.len()),
            firsts: Vec::new(),
            power: 0,
            buckets: vec![Vec::new(); (highest >> coarseness) as usize + 1],
            coarseness,
            later: vec![Vec::new(); limits.cuts.len() + 1],
        };
        let mut explorer = Explorer {
            basis,
            limits,
            finder: RuleFinder::new(
                basis.order.variables(),
                &Vec::from_iter(basis.rules.iter().map(|rule| &rule.lead)),
            ),
            gains: basis.gains(),
            moves: vec![Vec::new(); basis.rules.len() * basis.shifts.len()],
            source: vec![0; basis.order.variables()],
            targets: Vec::new(),
        };
        let start = |&(key, power): &Start| {
            basis.packing.unpack_into(key, &mut explorer.source);
            let place = visited.numbering.place(&explorer.source);
            visited.meet(key, place, power, basis.packing.degree(key))
        };
        let starts = memory::collect(starts.iter().map(start));
        // For each bucket, the number of its visits that have been rewritten.
        let mut done = vec![0; visited.buckets.len()];
        for power in 0..limits.cuts.len() {
            // A step without s does not lower the degree in x, so it never leads to an earlier bucket.
            for (bucket, done) in done.iter_mut().enumerate() {
                while *done < visited.buckets[bucket].len() {
                    let pending = std::mem::replace(done, visited.buckets[bucket].len())..*done;
                    visited.buckets[bucket][pending.clone()].sort_unstable_by_key(|visit| visit.key);
                    for index in pending {
                        control.check();
                        let visit = visited.buckets[bucket][index];
                        visited.buckets[bucket][index] = explorer.rewrite(&mut visited, visit);
                    }
                }
            }
            visited.begin(power + 1, |key| basis.packing.degree(key));
        }
        let Visited { mut buckets, firsts, .. } = visited;
        buckets.iter_mut().for_each(|bucket| bucket.sort_by_key(|visit| visit.key));
        Self { buckets, count: firsts.len(), starts, targets: explorer.targets }
    }

    /// By descending monomial.
    pub fn visits(&self) -> impl DoubleEndedIterator<Item = &Visit> {
        self.buckets.iter().flatten()
    }

    /// For each shift in turn, the targets of the first steps with that shift, from the [`Visit::targets`] of a
    /// rewritten monomial. The caller stops after the last shift.
    #[inline]
    pub fn targets_from(&self, start: u32) -> impl Iterator<Item = &[u32]> {
        let mut rest = &self.targets[start as usize..];
        std::iter::from_fn(move || {
            let count = *rest.split_off_first()?;
            rest.split_off(..count as usize)
        })
    }

    /// At least the number of all targets.
    pub fn most_targets(&self) -> usize {
        self.targets.len()
    }
}

impl Visited {
    /// Goes on to the monomials that first appear at this degree in s. The last list has those of all higher degrees
    /// too.
    fn begin(&mut self, power: usize, degree_of: impl Fn(Key) -> i64) {
        self.power = power;
        for visit in std::mem::take(&mut self.later[power]) {
            if self.firsts[visit.number as usize] == visit.first {
                self.enqueue(visit, degree_of(visit.key));
            }
        }
    }

    /// Notes that a monomial of this degree in x appears at the degree `power` in s, and gives its number.
    fn meet(&mut self, key: Key, place: u32, power: usize, degree: i64) -> u32 {
        let (number, first) = (self.numbering.number(place, key), power as u32);
        match self.firsts.get_mut(number as usize) {
            Some(known) if *known <= first => return number,
            Some(known) => *known = first,
            None => memory::push(&mut self.firsts, first),
        }
        let visit = Visit { key, number, first, rule: NOWHERE, targets: 0 };
        if power == self.power {
            self.enqueue(visit, degree);
        } else {
            let last = self.later.len() - 1;
            memory::push(&mut self.later[power.min(last)], visit);
        }
        number
    }

    /// The fast path of a rewriting: writes the targets of the moves from a place, and returns how many it has written.
    /// It stops at a move that may not act, or whose target has not yet appeared up to the degree `power` in s.
    #[inline(never)]
    fn follow_known(&self, moves: &[Move], targets: &mut [u32], place: u32, in_quotient: u32, power: u32) -> usize {
        let (peek, firsts) = (self.numbering.peeker(), &self.firsts[..]);
        for (count, (next, target)) in moves.iter().zip(targets).enumerate() {
            *target = peek(place.wrapping_add(next.offset));
            if next.needs & in_quotient == 0 || firsts.get(*target as usize).is_none_or(|&first| first > power) {
                return count;
            }
        }
        moves.len()
    }

    #[inline]
    fn enqueue(&mut self, visit: Visit, degree: i64) {
        let bucket = ((degree >> self.coarseness) as usize).min(self.buckets.len() - 1);
        memory::push(&mut self.buckets[bucket], visit);
    }
}

impl<E: Clone> Explorer<'_, E> {
    /// The visit with its rule and its targets, if it has any.
    fn rewrite(&mut self, visited: &mut Visited, visit: Visit) -> Visit {
        let Self { basis, limits, .. } = *self;
        let (degree, power) = (basis.packing.degree(visit.key), visited.power);
        if degree > limits.cuts[power] {
            return visit;
        }
        basis.packing.unpack_into(visit.key, &mut self.source);
        let source = &self.source[..];
        let Some(index) = self.finder.first_divisor(source) else { return visit };
        if self.targets.len() > MAX_EDGES {
            Control::abort(Error::limit(format!("a reduction has more than {MAX_EDGES} steps")));
        }
        let rewritten = Visit { rule: index as u32, targets: self.targets.len() as u32, ..visit };
        let (rule, place) = (&basis.rules[index], visited.numbering.place(source));
        let quotient = || source.iter().zip(rule.lead.exponents()).map(|(exponent, lead)| exponent - lead);
        let in_quotient = quotient().zip(0..VARIABLE_BITS).fold(ALWAYS, |bits, (e, i)| bits | u32::from(e > 0) << i);
        let acts = |step: &Step| {
            let divides_quotient = |by: &Monomial| by.exponents().iter().zip(quotient()).all(|(a, b)| *a <= b);
            rule.terms_of(step).iter().any(|(by, _)| divides_quotient(&rule.derivatives[*by]))
        };
        let all_moves = &mut self.moves[index * self.gains.len()..];
        for ((gain, group), moves) in self.gains.iter().zip(&rule.groups).zip(all_moves) {
            let (later, steps) = (power + gain, &rule.steps[group.clone()]);
            let room = match limits.cuts.get(later) {
                _ if limits.frontier => i64::MAX,
                Some(cut) => cut - degree,
                None => i64::MIN,
            };
            while let Some(step) = steps.get(moves.len()).filter(|step| step.degree <= room) {
                let offset = visited.numbering.place(rule.change_of(step));
                moves.push(Move { degree: step.degree, offset, needs: needs_of(rule, step) });
            }
            let moves = &moves[..moves.partition_point(|next| next.degree <= room)];
            memory::grow(&mut self.targets, moves.len() + 1);
            let start = self.targets.len() + 1;
            self.targets.resize(start + moves.len(), moves.len() as u32);
            let (targets, mut done) = (&mut self.targets[start..], 0);
            while done < moves.len() {
                done += visited.follow_known(&moves[done..], &mut targets[done..], place, in_quotient, later as u32);
                let Some(next) = moves.get(done) else { break };
                targets[done] = if next.needs & in_quotient != 0 || next.needs == 0 && acts(&steps[done]) {
                    let (key, place) = (visit.key.wrapping_add(steps[done].key), place.wrapping_add(next.offset));
                    visited.meet(key, place, later, degree + next.degree)
                } else {
                    NOWHERE
                };
                done += 1;
            }
        }
        rewritten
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
