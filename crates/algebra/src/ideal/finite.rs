//! From the generators f of a local ideal of finite colength to a standard basis g = f·U, with its cofactors U.
//!
//! This is Buchberger's algorithm under a local degree ordering, run degree by degree. All S-polynomials are reduced
//! side by side, and each waits as soon as its lead passes the current degree. The basis therefore appears by ascending
//! degree, and no degree bound is guessed. Whatever still waits when the highest corner is passed is dropped. If the
//! colength is infinite the search need not end, so it takes turns with the test of `isolation`.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

use super::Staircase;
use super::accumulator::Accumulator;
use super::isolation::{Isolation, plainly_infinite};
use super::pairs::{Pair, Pairs};
use crate::arith::Field;
use crate::error::Result;
use crate::poly::{Key, Monomial, Packing, Poly, PolyRing};
use crate::sorting::Sorting;

/// A search that is sure to end handles this many terms before the test of isolation takes turns with it.
const HEAD_START: u64 = 1 << 22;
/// Gaps between the degrees of successive elements: one that many bases have, and one that few exceed.
const USUAL_GAP: i64 = 3;
const RARE_GAP: i64 = 64;

/// A minimal standard basis g = f·U, given by its cofactors U. Only the leading terms of g are prescribed, not its
/// tails.
#[derive(Clone, Debug)]
pub struct FiniteBasis<E> {
    /// The leading monomials, descending.
    pub leads: Vec<Monomial>,
    /// For each lead, the column u of U such that f·u has this leading monomial and the leading coefficient 1.
    pub cofactors: Vec<Vec<Poly<E>>>,
    pub staircase: Staircase,
}

/// How far a search has come.
pub struct Progress {
    /// The number of terms that it has handled or postponed.
    pub work: u64,
    /// The degree that it is about to look at.
    pub degree: i64,
    /// How far it has come since it last found an element, in degrees of the heaviest variable.
    idle: i64,
    has_corner: bool,
    is_out_of_range: bool,
}

impl Progress {
    /// How much work the test of isolation may do. It is none once the colength is known to be finite, and grows as the
    /// search stays idle. If the search needs a degree beyond the packing, the test runs to its end, since that degree
    /// is an error only if the colength is finite.
    pub(super) fn share_of_isolation(&self) -> u64 {
        match self {
            Self { has_corner: true, .. } => 0,
            Self { is_out_of_range: true, .. } => u64::MAX,
            Self { idle: ..=USUAL_GAP, .. } => self.work / 8,
            Self { idle: ..=RARE_GAP, .. } => self.work,
            _ => self.work.saturating_mul(4),
        }
    }
}

impl<E: Clone> FiniteBasis<E> {
    /// The basis under a local degree ordering, or `None` if the colength is infinite.
    pub fn new<F: Field<Elem = E>>(ring: &PolyRing<F>, generators: &[Poly<E>]) -> Result<Option<Self>> {
        let mut isolation = Isolation::new(ring, generators);
        Self::search(ring, generators, |progress| isolation.is_refuted_within(progress.share_of_isolation()))
    }

    /// Like [`Self::new`], but by [`Self::of_initial_forms`] where that applies.
    pub fn of_complete_intersection<F: Field<Elem = E>>(
        ring: &PolyRing<F>,
        generators: &[Poly<E>],
    ) -> Result<Option<Self>> {
        match Self::of_initial_forms(ring, generators, |_| false) {
            Some(basis) => Ok(Some(basis)),
            None => Self::new(ring, generators),
        }
    }

    /// A shortcut for as many generators as variables. If their initial forms have finite colength, they are a regular
    /// sequence, and so generate the initial ideal. The cofactors for the forms then serve the generators too, and an
    /// S-polynomial need not be followed beyond its own degree.
    pub(super) fn of_initial_forms<F: Field<Elem = E>>(
        ring: &PolyRing<F>,
        generators: &[Poly<E>],
        mut gives_up: impl FnMut(&Progress) -> bool,
    ) -> Option<Self> {
        if generators.len() != ring.variables() {
            return None;
        }
        let (order, weights) = (&ring.order, ring.order.weights());
        let least_degree = |generator: &Poly<E>| generator.lead_monomial().map_or(0, |lead| order.degree(lead));
        let initial_form = |generator: &Poly<E>| generator.filter(|term| order.degree(term) == least_degree(generator));
        let forms = Vec::from_iter(generators.iter().map(initial_form));
        let socle = generators.iter().map(least_degree).sum::<i64>() - weights.iter().sum::<i64>();
        let last_degree = socle + weights.iter().copied().fold(0, i64::max);
        let mut isolation = Isolation::new(ring, &forms);
        Self::until(ring, &forms, |progress| {
            progress.degree > last_degree
                || isolation.is_refuted_within(progress.work.saturating_sub(HEAD_START) / 8)
                || gives_up(progress)
        })
    }

    /// The basis, if the colength is finite and the search ends before it is given up.
    pub fn until<F: Field<Elem = E>>(
        ring: &PolyRing<F>,
        generators: &[Poly<E>],
        gives_up: impl FnMut(&Progress) -> bool,
    ) -> Option<Self> {
        Self::search(ring, generators, gives_up).ok().flatten()
    }

    fn search<F: Field<Elem = E>>(
        ring: &PolyRing<F>,
        generators: &[Poly<E>],
        mut gives_up: impl FnMut(&Progress) -> bool,
    ) -> Result<Option<Self>> {
        if plainly_infinite(ring.variables(), generators) {
            return Ok(None);
        }
        let mut phase = ring.field.control().phase("standard basis");
        let mut search = Search::new(ring, generators);
        let heaviest = ring.order.weights().iter().copied().fold(1, i64::max);
        while let Some(degree) = search.next_degree() {
            let progress = Progress {
                work: search.work,
                degree,
                idle: search.idle_degrees(degree) / heaviest,
                has_corner: search.staircase.is_some(),
                is_out_of_range: degree > search.packing.max_degree(),
            };
            if gives_up(&progress) {
                return Ok(None);
            }
            search.packing.require(degree)?;
            search.finish_degree(degree);
        }
        phase.set_size(search.elements.len(), "elements");
        let Search { mut elements, staircase, packing, .. } = search;
        elements.sort_stably_by_key(|element| element.terms[0].0);
        let cofactors =
            elements.iter().map(|e| e.cofactors.iter().map(|u| packing.unpack_terms(u)).collect()).collect();
        let leads = elements.into_iter().map(|element| element.lead).collect();
        Ok(staircase.map(|staircase| Self { leads, cofactors, staircase }))
    }
}

/// The reduced standard basis, by descending lead, of an ideal that is known to have finite colength.
pub fn reduced_finite_basis<F: Field>(ring: &PolyRing<F>, generators: &[Poly<F::Elem>]) -> Result<Vec<Poly<F::Elem>>> {
    let _phase = ring.field.control().phase("standard basis");
    let mut search = Search::new(ring, generators);
    search.has_cofactors = false;
    while let Some(degree) = search.next_degree() {
        search.packing.require(degree)?;
        search.finish_degree(degree);
    }
    let mut reduced: Vec<_> = (0..search.elements.len()).map(|element| search.with_reduced_tail(element)).collect();
    reduced.sort_stably_by_key(|terms| terms[0].0);
    Ok(reduced.iter().map(|terms| search.packing.unpack_terms(terms)).collect())
}

type Terms<E> = Vec<(Key, E)>;

struct Element<E> {
    lead: Monomial,
    terms: Terms<E>,
    cofactors: Vec<Terms<E>>,
    birth: i64,
}

struct Cofactors<E> {
    /// One for each generator.
    column: Vec<Terms<E>>,
    /// Whether terms have been left out, so that they no longer give the candidate.
    are_shortened: bool,
}

/// A polynomial of the ideal under reduction: a generator, or zero, plus the recorded multiples of elements. Most
/// candidates reduce to zero, so cofactors are worked out only for those that become elements.
struct Candidate<E> {
    /// The multiples enter this only below the key `horizon`, since their higher terms may lie past the highest corner.
    rest: Accumulator<E>,
    horizon: Key,
    /// The multiples that have not wholly entered, the one with the least key first.
    postponed: BinaryHeap<Reverse<Postponed>>,
    generator: Option<usize>,
    multiples: Vec<Multiple<E>>,
    /// A lower bound for the degrees of the products of a generator with its cofactor. A candidate with a higher
    /// `birth` is called younger.
    birth: i64,
}

/// `factor·shift` times an element.
struct Multiple<E> {
    element: usize,
    shift: Key,
    factor: E,
}

/// The first term of a multiple that has not entered its candidate.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Postponed {
    key: Key,
    multiple: usize,
    /// Its index in the element.
    term: usize,
}

impl<E: Clone> Candidate<E> {
    fn zero() -> Self {
        let (rest, postponed) = (Accumulator::new(), BinaryHeap::new());
        Self { rest, horizon: 0, postponed, generator: None, multiples: Vec::new(), birth: i64::MAX }
    }

    fn first_postponed_key(&self) -> Option<Key> {
        self.postponed.peek().map(|first| first.0.key)
    }
}

struct Search<'a, F: Field> {
    ring: &'a PolyRing<F>,
    packing: Packing,
    generators: Vec<Terms<F::Elem>>,
    elements: Vec<Element<F::Elem>>,
    /// The indices of the elements, shortest first.
    by_length: Vec<usize>,
    /// The reducers of the monomials that have been met since the last new element or degree.
    reducers: FxHashMap<Key, Option<usize>>,
    pairs: Pairs,
    /// Candidates by the degree of their next term.
    waiting: BTreeMap<i64, Vec<Candidate<F::Elem>>>,
    /// The staircase of the elements, once it is finite.
    staircase: Option<Staircase>,
    /// Monomials above this degree are known to lie in the ideal.
    top_degree: i64,
    /// Whether a term has been dropped for its high degree, so that a candidate that runs out of terms may not be zero.
    truncated: bool,
    has_cofactors: bool,
    work: u64,
}

impl<'a, F: Field> Search<'a, F> {
    fn new(ring: &'a PolyRing<F>, generators: &[Poly<F::Elem>]) -> Self {
        let packing = Packing::new(&ring.order);
        let packed: Vec<_> = generators.iter().map(|generator| packing.pack_terms(generator)).collect();
        let mut search = Self {
            ring,
            truncated: packed.iter().zip(generators).any(|(terms, generator)| terms.len() < generator.len()),
            packing,
            generators: packed,
            elements: Vec::new(),
            by_length: Vec::new(),
            reducers: FxHashMap::default(),
            pairs: Pairs::default(),
            waiting: BTreeMap::new(),
            staircase: None,
            top_degree: i64::MAX,
            has_cofactors: true,
            work: 0,
        };
        for generator in 0..generators.len() {
            let birth = search.generators[generator].first().map_or(0, |(key, _)| search.packing.degree(*key));
            let mut candidate = Candidate { generator: Some(generator), birth, ..Candidate::zero() };
            candidate.rest.add(&ring.field, &ring.field.one(), 0, &search.generators[generator], Key::MAX);
            search.suspend(candidate);
        }
        search
    }

    fn next_degree(&self) -> Option<i64> {
        let unknown = self.truncated.then(|| self.packing.max_degree() + 1);
        let degrees = [self.waiting.keys().next().copied(), self.pairs.least_degree(), unknown];
        degrees.into_iter().flatten().min().filter(|&degree| degree <= self.top_degree)
    }

    /// The number of degrees from the last new element up to `degree`.
    fn idle_degrees(&self, degree: i64) -> i64 {
        self.elements.last().map_or(0, |element| degree - self.ring.order.degree(&element.lead))
    }

    fn suspend(&mut self, candidate: Candidate<F::Elem>) {
        if let Some(key) = candidate.rest.first_key().into_iter().chain(candidate.first_postponed_key()).min() {
            let degree = self.packing.degree(key.min(self.packing.bound_above(i64::MAX)));
            self.waiting.entry(degree).or_default().push(candidate);
        }
    }

    fn finish_degree(&mut self, degree: i64) {
        let known = self.elements.len();
        self.reducers.clear();
        // The youngest candidates come first. In an older candidate, the products of generators and cofactors begin
        // further below the lead. Its rewriting rule in the Brieskorn lattice would then lose more degree for each
        // power of s.
        let mut waiting = self.waiting.remove(&degree).unwrap_or_default();
        waiting.sort_stably_by_key(|candidate| candidate.birth);
        loop {
            let pair = (self.pairs.least_degree() == Some(degree)).then(|| self.pairs.pop()).flatten();
            let Some(candidate) = pair.map(|pair| self.s_polynomial(&pair)).or_else(|| waiting.pop()) else { break };
            self.reduce(candidate, degree);
        }
        if self.elements.len() > known {
            let leads: Vec<&Monomial> = self.elements.iter().map(|element| &element.lead).collect();
            self.staircase = Staircase::under(self.ring.variables(), &leads);
            self.top_degree = self.staircase.as_ref().map_or(i64::MAX, |s| s.top_degree(self.ring.order.weights()));
        }
    }

    fn s_polynomial(&mut self, pair: &Pair) -> Candidate<F::Elem> {
        let mut candidate = Candidate::zero();
        let lcm = self.packing.pack(&pair.lcm);
        self.add_tail(&mut candidate, pair.first, lcm, self.ring.field.integer(1));
        self.add_tail(&mut candidate, pair.second, lcm, self.ring.field.integer(-1));
        candidate
    }

    /// Adds to a candidate the tail of that multiple of an element whose leading term is `factor·lead`. The leading
    /// term itself is left out, because it cancels.
    fn add_tail(&mut self, candidate: &mut Candidate<F::Elem>, element: usize, lead: Key, factor: F::Elem) {
        let Element { terms, birth, .. } = &self.elements[element];
        let (shift, corner) = (lead - terms[0].0, self.packing.bound_above(self.top_degree));
        let below_corner = terms[1..].partition_point(|(key, _)| key + shift < corner);
        self.work += (below_corner as u64 + 1) * self.ring.field.words(&factor) as u64;
        candidate.birth = candidate.birth.min(birth + self.packing.degree(shift));
        candidate.multiples.push(Multiple { element, shift, factor });
        self.enter(candidate, candidate.multiples.len() - 1, 1);
    }

    /// Enters the terms of a multiple from the `first` on, as far as they lie below the horizon.
    fn enter(&self, candidate: &mut Candidate<F::Elem>, multiple: usize, first: usize) {
        let Multiple { element, shift, factor } = &candidate.multiples[multiple];
        let terms = &self.elements[*element].terms;
        let term = first + candidate.rest.add(&self.ring.field, factor, *shift, &terms[first..], candidate.horizon);
        if let Some((key, _)) = terms.get(term) {
            candidate.postponed.push(Reverse(Postponed { key: key + shift, multiple, term }));
        }
    }

    /// Moves the horizon of a candidate past a degree, or past the highest corner.
    fn look_past(&self, candidate: &mut Candidate<F::Elem>, degree: i64) {
        candidate.horizon = self.packing.bound_above(degree.min(self.top_degree));
        while candidate.first_postponed_key().is_some_and(|key| key < candidate.horizon) {
            let Reverse(Postponed { multiple, term, .. }) = candidate.postponed.pop().expect("there is a first");
            self.enter(candidate, multiple, term);
        }
    }

    fn reduce(&mut self, mut candidate: Candidate<F::Elem>, degree: i64) {
        let field = &self.ring.field;
        if candidate.horizon < self.packing.bound_above(degree) {
            // The longer the search has been idle, the further it looks, so that a multiple enters in few pieces.
            let heaviest = self.ring.order.weights().iter().copied().fold(0, i64::max);
            self.look_past(&mut candidate, degree + heaviest.max(self.idle_degrees(degree)));
        }
        while let Some((key, coefficient)) = candidate.rest.pop_below(field, self.packing.bound_above(degree)) {
            match self.reducer(key) {
                Some(element) => self.add_tail(&mut candidate, element, key, field.neg(&coefficient)),
                None => return self.admit(candidate, self.packing.unpack(key), &field.inv(&coefficient)),
            }
        }
        self.suspend(candidate);
    }

    fn reducer(&mut self, key: Key) -> Option<usize> {
        *self.reducers.entry(key).or_insert_with(|| {
            let monomial = self.packing.unpack(key);
            self.by_length.iter().copied().find(|&element| self.elements[element].lead.divides(&monomial))
        })
    }

    fn with_reduced_tail(&mut self, element: usize) -> Terms<F::Elem> {
        let field = &self.ring.field;
        let mut terms = self.elements[element].terms[..1].to_vec();
        let mut candidate = Candidate::zero();
        self.look_past(&mut candidate, i64::MAX);
        self.add_tail(&mut candidate, element, terms[0].0, field.one());
        while let Some((key, coefficient)) = candidate.rest.pop_below(field, Key::MAX) {
            match self.reducer(key) {
                Some(reducer) => self.add_tail(&mut candidate, reducer, key, field.neg(&coefficient)),
                None => terms.push((key, coefficient)),
            }
        }
        terms
    }

    /// Makes an element of a candidate, whose leading term has been taken out.
    fn admit(&mut self, mut candidate: Candidate<F::Elem>, lead: Monomial, normalizer: &F::Elem) {
        let (field, order, birth) = (&self.ring.field, &self.ring.order, candidate.birth);
        self.pairs.insert(&lead, |_, lcm| order.degree(lcm));
        let cofactors = self.short_cofactors(&candidate, &lead, normalizer);
        let terms = if cofactors.are_shortened {
            self.combination(&cofactors.column)
        } else {
            self.look_past(&mut candidate, i64::MAX);
            let mut terms = vec![(self.packing.pack(&lead), field.one())];
            while let Some((key, coefficient)) = candidate.rest.pop_below(field, candidate.horizon) {
                terms.push((key, field.mul(&coefficient, normalizer)));
            }
            self.truncated |= !candidate.postponed.is_empty();
            terms
        };
        debug_assert!(terms[0] == (self.packing.pack(&lead), field.one()));
        self.reducers.clear();
        self.by_length.push(self.elements.len());
        self.elements.push(Element { lead, terms, cofactors: cofactors.column, birth });
        self.by_length.sort_stably_by_key(|&element| self.elements[element].terms.len());
    }

    /// The cofactors of the element that a candidate becomes, if any are wanted. A term is left out if its product with
    /// the generator lies above the degree of the lead. That changes the element only by higher multiples of the
    /// generators, and keeps its tail short.
    fn short_cofactors(
        &mut self,
        candidate: &Candidate<F::Elem>,
        lead: &Monomial,
        normalizer: &F::Elem,
    ) -> Cofactors<F::Elem> {
        let (field, degree) = (&self.ring.field, self.ring.order.degree(lead));
        let mut cofactors = Cofactors { column: Vec::new(), are_shortened: false };
        if !self.has_cofactors {
            return cofactors;
        }
        for (index, generator) in self.generators.iter().enumerate() {
            let reach = generator.first().map_or(-1, |(key, _)| degree - self.packing.degree(*key));
            let (mut cofactor, bound) = (Accumulator::new(), self.packing.bound_above(reach));
            let mut add = |factor: &F::Elem, shift: Key, terms: &[(Key, F::Elem)]| {
                let added = cofactor.add(field, factor, shift, terms, bound);
                cofactors.are_shortened |= added < terms.len();
                self.work += added as u64;
            };
            if candidate.generator == Some(index) {
                add(normalizer, 0, &[(0, field.one())]);
            }
            for Multiple { element, shift, factor } in &candidate.multiples {
                add(&field.mul(factor, normalizer), *shift, &self.elements[*element].cofactors[index]);
            }
            cofactors.column.push(cofactor.into_terms(field));
        }
        cofactors
    }

    /// The combination of the generators with these cofactors, up to the highest corner.
    fn combination(&mut self, cofactors: &[Terms<F::Elem>]) -> Terms<F::Elem> {
        let (field, bound) = (&self.ring.field, self.packing.bound_above(self.top_degree));
        let mut sum = Accumulator::new();
        for (cofactor, generator) in cofactors.iter().zip(&self.generators) {
            for (shift, factor) in cofactor {
                self.truncated |= sum.add(field, factor, *shift, generator, bound) < generator.len();
            }
        }
        sum.into_terms(field)
    }
}
