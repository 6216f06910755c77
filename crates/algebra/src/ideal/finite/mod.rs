//! From the generators f of a local ideal of finite colength to a standard basis g = f·U, with its cofactors U.
//!
//! This is Buchberger's algorithm under a local degree ordering, run degree by degree. All S-polynomials are reduced
//! side by side, and each waits as soon as its lead passes the current degree. The basis therefore appears by ascending
//! degree, and no degree bound is guessed. Whatever still waits when the highest corner is passed is dropped. If the
//! colength is infinite the search need not end, so it takes turns with the test of `isolation`.

mod search;

use self::search::Search;
use super::Staircase;
use super::isolation::{Isolation, plainly_infinite};
use crate::arith::Field;
use crate::error::Result;
use crate::poly::{Monomial, Poly, PolyRing};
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
        let last_degree = socle + heaviest_weight(ring);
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
        while let Some(degree) = search.next_degree() {
            let progress = Progress {
                work: search.work,
                degree,
                idle: search.idle_degrees(degree) / heaviest_weight(ring),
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

fn heaviest_weight<F>(ring: &PolyRing<F>) -> i64 {
    ring.order.weights().iter().copied().fold(1, i64::max)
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
