//! Proofs that the origin is not an isolated zero of an ideal.
//!
//! A local standard basis ends only when it is. A global computation decides the question in
//! every case, but can cost far more than the local one, so the two take turns. If neither ends in
//! reasonable time while everything points to a curve of zeros, the question is refused.

use super::mora::{Goal, standard_basis};
use crate::arith::Field;
use crate::error::{Error, Result};
use crate::poly::{Monomial, MonomialOrder, Poly, PolyRing};

/// The global test first runs when the local search has handled this many terms.
const FIRST_TURN: usize = 1 << 16;
/// A term costs the global test several times what it costs the local search.
const WORK_RATIO: usize = 8;

/// After this many terms, a search that has long found nothing new is given up.
const PATIENCE: usize = 1 << 25;

/// Whether there are too few equations, or a coordinate axis solves them.
pub fn plainly_infinite<E: Clone>(variables: usize, generators: &[Poly<E>]) -> bool {
    let proper = generators.iter().all(|generator| generator.constant_term().is_none());
    let vanishes_on_axis = |axis: usize| !generators.iter().flat_map(Poly::monomials).any(|m| m.is_power_of(axis));
    proper && (generators.iter().filter(|g| !g.is_zero()).count() < variables || (0..variables).any(vanishes_on_axis))
}

pub struct Isolation<'a, F: Field> {
    ring: &'a PolyRing<F>,
    generators: &'a [Poly<F::Elem>],
    /// By Bézout's theorem, an isolated zero has no leading monomial above this weighted degree.
    degree_bound: i64,
    /// The largest weighted degree of a generator.
    span: i64,
    /// These first variables are known to vanish on every branch through the origin.
    settled: usize,
    next_turn: usize,
}

impl<'a, F: Field> Isolation<'a, F> {
    pub fn new(ring: &'a PolyRing<F>, generators: &'a [Poly<F::Elem>]) -> Self {
        let degree = generators.iter().flat_map(Poly::monomials).map(Monomial::degree).max().unwrap_or(1).max(1);
        let heaviest = ring.order.weights().iter().copied().max().unwrap_or(1);
        let degree_bound = degree.saturating_pow(ring.variables() as u32).saturating_mul(heaviest);
        let span = generators.iter().filter_map(|generator| generator.degree(ring.order.weights())).max().unwrap_or(0);
        Self { ring, generators, degree_bound, span, settled: 0, next_turn: FIRST_TURN }
    }

    /// Whether the origin is now known not to be isolated. The local search has come to `degree` without
    /// a corner, found its last element in degree `last_found`, and handled `work` terms.
    pub fn is_refuted(&mut self, degree: i64, last_found: i64, work: usize) -> Result<bool> {
        if degree > self.degree_bound {
            return Ok(true);
        }
        let variables = self.ring.variables();
        if work > PATIENCE && self.settled < variables && degree > last_found + 2 * self.span {
            return Err(Error::limit(format!(
                "the origin is very probably not isolated, but a proof takes too long: \
                 the standard basis has no corner, and nothing new from degree {last_found} to {degree}"
            )));
        }
        if work >= self.next_turn {
            self.next_turn = work.saturating_mul(3);
            while self.settled < variables {
                match self.has_branch_off(self.settled, work / WORK_RATIO) {
                    Some(true) => return Ok(true),
                    Some(false) => self.settled += 1,
                    None => break,
                }
            }
        }
        Ok(false)
    }

    /// Whether a branch through the origin leaves the hyperplane where `variable` vanishes: that is,
    /// whether the saturation by the variable vanishes at the origin. `None` if the budget runs out.
    ///
    /// For a homogeneous ideal under `dp` with this variable last, dividing each element of a
    /// Gröbner basis by its power of the variable gives the saturation.
    fn has_branch_off(&self, variable: usize, budget: usize) -> Option<bool> {
        let n = self.ring.variables();
        let projective = PolyRing::new(&self.ring.field, MonomialOrder::global_degree(n + 1));
        let homogenize = |generator: &Poly<F::Elem>| {
            let degree = generator.monomials().map(Monomial::degree).max().unwrap_or(0);
            projective.collect(generator.terms().iter().map(|(monomial, coefficient)| {
                let exponents = monomial.exponents();
                let others = (0..n).filter(|&other| other != variable).map(|other| exponents[other]);
                (
                    others.chain([(degree - monomial.degree()) as u32, exponents[variable]]).collect(),
                    coefficient.clone(),
                )
            }))
        };
        let generators: Vec<_> = self.generators.iter().map(homogenize).collect();
        let basis = standard_basis(&projective, &generators, &Goal { budget, ..Goal::default() })?;
        let is_power_times_unit = |poly: &Poly<F::Elem>| {
            let least = poly.monomials().map(|monomial| monomial.exponents()[n]).min();
            poly.monomials().any(|m| Some(m.exponents()[n]) == least && m.support().all(|other| other + 1 >= n))
        };
        Some(!basis.iter().any(|element| is_power_times_unit(&element.poly)))
    }
}
