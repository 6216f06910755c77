//! The strata on which the Tjurina number is constant, for any family.
//!
//! Over an irreducible variety of parameters, a standard basis of (f, ∂f) is computed without fractions. Where none of
//! its leading coefficients vanishes, it specialises to a standard basis with the same leading monomials, so τ is that
//! of the generic member. The `descent` goes on with the zeros of these coefficients. τ is upper semicontinuous, so the
//! stratum of a value is the union of the varieties with that value, less those with larger values.

use std::collections::BTreeMap;

use algebra::arith::{Mode, Ring};
use algebra::error::{Error, Result, verify};
use algebra::field::Polynomial;
use algebra::ideal::{FiniteBasis, Staircase, StandardBasis, minimal_among};
use algebra::parallel;
use algebra::poly::{Monomial, MonomialOrder, Poly, PolyRing};
use algebra::sorting::Sorting;

use super::cell::{Cell, Conditions};
use super::descent::{Visit, descend};
use super::{Members, branches::Branches, graded::Grading};
use crate::invariants::suitable_order;

pub struct TjurinaStratum {
    pub conditions: Conditions,
    /// `None` if the members are not isolated. A smooth point has 0.
    pub tjurina_number: Option<usize>,
}

impl Members {
    /// The strata, by ascending Tjurina number.
    pub fn tjurina_strata(&self) -> Result<Vec<TjurinaStratum>> {
        let weights = match Grading::find(self)? {
            Some(grading) => Some(grading.parameter_weights(self)),
            None => Branches::find(self)?.map(|branches| branches.parameter_weights()),
        };
        let family = self.reordered(&weights.unwrap_or_else(|| vec![1; self.parameters.len()]));
        let mut by_value: BTreeMap<usize, Vec<StandardBasis>> = BTreeMap::new();
        for variety in descend(&family, |prime| visit(&family, prime))? {
            by_value.entry(variety.invariant.unwrap_or(usize::MAX)).or_default().push(variety.prime);
        }
        let mut cells = Vec::new();
        let mut larger: Vec<StandardBasis> = Vec::new();
        for (value, primes) in by_value.into_iter().rev() {
            let primes = minimal_among(primes)?;
            let excluded = larger.iter().map(|prime| prime.elements()).chain(family.units.chunks(1));
            let cell = Cell::new(primes.clone(), excluded.map(<[_]>::to_vec).collect())?;
            cells.extend(cell.map(|cell| (cell, (value < usize::MAX).then_some(value))));
            larger = minimal_among([primes, larger].concat())?;
        }
        parallel::try_map(cells.into_iter().rev(), |(cell, tjurina_number)| {
            Ok(TjurinaStratum { conditions: cell.conditions(&family)?, tjurina_number })
        })
    }
}

/// A polynomial in the variables, whose coefficients are polynomials in the parameters.
type Element = Poly<Polynomial>;

fn visit(family: &Members, prime: &StandardBasis) -> Result<Visit<Option<usize>>> {
    let f = modulo(prime, family.f.clone())?;
    let order = suitable_order(&f, family.variables.len(), family.rationals().control());
    // A member modulo a prime tells how far the basis must reach.
    let corner = family.generic_value(prime.elements(), |field, member| {
        let ring = PolyRing::new(field, order.clone());
        let member = ring.collect(member.into_terms());
        let generators = [ring.gradient(&member), vec![member]].concat();
        Ok(FiniteBasis::new(&ring, &generators)?.map(|basis| basis.staircase.top_degree(order.weights())))
    })?;
    let Some(corner) = corner else {
        if family.mode == Mode::Exact {
            return Err(Error::invalid("some members seem not to be isolated, which the exact mode cannot prove"));
        }
        return Ok(Visit { invariant: None, smaller: Vec::new() });
    };
    let last_degree = corner + order.weights().iter().copied().fold(1, i64::max);
    let mut search =
        Search { family, prime, order, last_degree, basis: Vec::new(), waiting: Vec::new(), pivots: Vec::new() };
    let colength = search.colength(&f)?;
    let mut smaller = Vec::new();
    for pivot in &search.pivots {
        let components = family.ideal(&[prime.elements(), std::slice::from_ref(pivot)].concat()).minimal_primes()?;
        let cell = Cell::new(components, Cell::whole(family).excluded().to_vec())?;
        smaller.extend(cell.iter().flat_map(Cell::components).cloned());
    }
    Ok(Visit { invariant: Some(colength), smaller: minimal_among(smaller)? })
}

/// An element with the normal forms of its coefficients.
fn modulo(prime: &StandardBasis, element: Element) -> Result<Element> {
    let (monomials, coefficients): (Vec<_>, Vec<_>) = element.into_terms().into_iter().unzip();
    let terms = monomials.into_iter().zip(prime.normal_forms(&coefficients)?);
    Ok(Poly::from_sorted(terms.filter(|(_, coefficient)| !coefficient.is_zero()).collect()))
}

/// Buchberger's algorithm on jets, by descending leading monomials.
struct Search<'a> {
    family: &'a Members,
    prime: &'a StandardBasis,
    order: MonomialOrder,
    /// The terms of higher degree are dropped. By Nakayama's lemma they lie in the ideal, once the leading monomials
    /// leave only a lower staircase.
    last_degree: i64,
    basis: Vec<Element>,
    waiting: Vec<Element>,
    /// The irreducible factors of all that was assumed not to vanish.
    pivots: Vec<Polynomial>,
}

impl Search<'_> {
    fn colength(&mut self, f: &Element) -> Result<usize> {
        let variables = self.family.variables.len();
        let mut generators = Vec::from_iter((0..variables).map(|variable| self.derivative(f, variable)));
        generators.push(f.terms().to_vec());
        self.waiting = generators.into_iter().map(|terms| self.collected(terms)).collect::<Result<_>>()?;
        let mut staircase = None;
        while let Some(element) = self.take_next() {
            let divisors = self.basis.iter().filter(|divisor| lead(divisor).divides(lead(&element)));
            if let Some(divisor) = divisors.min_by_key(|divisor| cost(divisor)) {
                self.waiting.push(self.s_polynomial(&element, divisor)?);
                continue;
            }
            let element = self.primitive(element);
            for other in self.basis.iter().filter(|other| !lead(other).is_coprime_to(lead(&element))) {
                self.waiting.push(self.s_polynomial(&element, other)?);
            }
            self.basis.push(element);
            staircase = Staircase::under(variables, &Vec::from_iter(self.basis.iter().map(lead)));
            let corner = staircase.as_ref().map(|staircase| staircase.top_degree(self.order.weights()));
            self.last_degree = self.last_degree.min(corner.unwrap_or(i64::MAX));
        }
        let colength = staircase.map(|staircase| staircase.monomials()).transpose()?.map(|monomials| monomials.len());
        verify(colength.is_some(), "the generic member of a variety differs from a point of it")?;
        Ok(colength.unwrap_or_default())
    }

    fn derivative(&self, f: &Element, variable: usize) -> Vec<(Monomial, Polynomial)> {
        let ring = &self.family.ring;
        let of_term = |(monomial, coefficient): &(Monomial, Polynomial)| {
            let exponent = monomial.exponents()[variable];
            let lowered = monomial.clone().with_exponent(variable, exponent.checked_sub(1)?);
            Some((lowered, ring.scale(coefficient, &ring.field.integer(exponent.into()))))
        };
        f.terms().iter().filter_map(of_term).collect()
    }

    /// The waiting element with the largest leading monomial, and among these with the simplest leading coefficient.
    fn take_next(&mut self) -> Option<Element> {
        let (order, last_degree) = (&self.order, self.last_degree);
        self.waiting.retain(|element| element.lead_monomial().is_some_and(|lead| order.degree(lead) <= last_degree));
        let precedence = |a: &Element, b: &Element| order.compare(lead(b), lead(a)).then_with(|| cost(a).cmp(&cost(b)));
        let first = (0..self.waiting.len()).min_by(|&a, &b| precedence(&self.waiting[a], &self.waiting[b]))?;
        Some(self.waiting.swap_remove(first))
    }

    /// The jet of a sum of terms.
    fn collected(&self, mut terms: Vec<(Monomial, Polynomial)>) -> Result<Element> {
        terms.retain(|(monomial, _)| self.order.degree(monomial) <= self.last_degree);
        terms.sort_stably_by(|a, b| self.order.compare(&b.0, &a.0));
        let sum = |alike: &[(Monomial, Polynomial)]| {
            (alike[0].0.clone(), self.family.ring.sum(alike.iter().map(|(_, coefficient)| coefficient.clone())))
        };
        modulo(self.prime, Poly::from_sorted(terms.chunk_by(|a, b| a.0 == b.0).map(sum).collect()))
    }

    fn s_polynomial(&self, a: &Element, b: &Element) -> Result<Element> {
        let ring = &self.family.ring;
        let common = lead(a).lcm(lead(b));
        let [of_a, of_b] = ring.without_gcd(&a.terms()[0].1, &b.terms()[0].1);
        let mut terms = Vec::new();
        for (element, factor) in [(a, of_b), (b, ring.neg(&of_a))] {
            let shift = common.div(lead(element));
            let shifted =
                element.terms()[1..].iter().map(|(monomial, coefficient)| (monomial.mul(&shift), coefficient));
            let kept = shifted.filter(|(monomial, _)| self.order.degree(monomial) <= self.last_degree);
            terms.extend(kept.map(|(monomial, coefficient)| (monomial, ring.mul(coefficient, &factor))));
        }
        self.collected(terms)
    }

    /// Notes the factors of the leading coefficient as pivots, and cancels those that divide the whole element.
    fn primitive(&mut self, mut element: Element) -> Element {
        let ring = &self.family.ring;
        for factor in ring.factors(&element.terms()[0].1) {
            while element.coefficients().all(|coefficient| ring.exact_quotient(coefficient, &factor.poly).is_some()) {
                element = element.map(|coefficient| ring.quotient(coefficient, &factor.poly));
            }
            self.pivots.extend((!self.pivots.contains(&factor.poly)).then_some(factor.poly));
        }
        let scale = ring.normalizer(&element.terms()[0].1.leading_coefficient(), element.coefficients());
        element.map(|coefficient| ring.scale(coefficient, &scale))
    }
}

fn lead(element: &Element) -> &Monomial {
    &element.terms()[0].0
}

/// How complicated the leading coefficient is.
fn cost(element: &Element) -> (usize, i64) {
    let coefficient = &element.terms()[0].1;
    (coefficient.len(), coefficient.monomials().map(Monomial::degree).fold(0, i64::max))
}
