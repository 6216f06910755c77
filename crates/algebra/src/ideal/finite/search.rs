//! The state of the search for a local standard basis, and its work in one degree.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

use super::heaviest_weight;
use crate::arith::Field;
use crate::ideal::Staircase;
use crate::ideal::accumulator::Accumulator;
use crate::ideal::pairs::{Pair, Pairs};
use crate::poly::{Key, Monomial, Packing, Poly, PolyRing};
use crate::sorting::Sorting;

type Terms<E> = Vec<(Key, E)>;

pub struct Element<E> {
    pub lead: Monomial,
    pub terms: Terms<E>,
    pub cofactors: Vec<Terms<E>>,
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

pub struct Search<'a, F: Field> {
    ring: &'a PolyRing<F>,
    pub packing: Packing,
    generators: Vec<Terms<F::Elem>>,
    pub elements: Vec<Element<F::Elem>>,
    /// The indices of the elements, shortest first.
    by_length: Vec<usize>,
    /// The reducers of the monomials that have been met since the last new element or degree.
    reducers: FxHashMap<Key, Option<usize>>,
    pairs: Pairs,
    /// Candidates by the degree of their next term.
    waiting: BTreeMap<i64, Vec<Candidate<F::Elem>>>,
    /// The staircase of the elements, once it is finite.
    pub staircase: Option<Staircase>,
    /// Monomials above this degree are known to lie in the ideal.
    top_degree: i64,
    /// Whether a term has been dropped for its high degree, so that a candidate that runs out of terms may not be zero.
    truncated: bool,
    pub has_cofactors: bool,
    pub work: u64,
}

impl<'a, F: Field> Search<'a, F> {
    pub fn new(ring: &'a PolyRing<F>, generators: &[Poly<F::Elem>]) -> Self {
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

    pub fn next_degree(&self) -> Option<i64> {
        let unknown = self.truncated.then(|| self.packing.max_degree() + 1);
        let degrees = [self.waiting.keys().next().copied(), self.pairs.least_degree(), unknown];
        degrees.into_iter().flatten().min().filter(|&degree| degree <= self.top_degree)
    }

    /// The number of degrees from the last new element up to `degree`.
    pub fn idle_degrees(&self, degree: i64) -> i64 {
        self.elements.last().map_or(0, |element| degree - self.ring.order.degree(&element.lead))
    }

    fn suspend(&mut self, candidate: Candidate<F::Elem>) {
        if let Some(key) = candidate.rest.first_key().into_iter().chain(candidate.first_postponed_key()).min() {
            let degree = self.packing.degree(key.min(self.packing.bound_above(i64::MAX)));
            self.waiting.entry(degree).or_default().push(candidate);
        }
    }

    pub fn finish_degree(&mut self, degree: i64) {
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
            self.look_past(&mut candidate, degree + heaviest_weight(self.ring).max(self.idle_degrees(degree)));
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

    pub fn with_reduced_tail(&mut self, element: usize) -> Terms<F::Elem> {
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
