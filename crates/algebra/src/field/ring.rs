//! Operations on polynomials that need the user's field and not just any field: turning generators of the field
//! into variables, and the simplest scalar multiple of a polynomial.

use rustc_hash::FxHashMap;

use super::extension::Extension;
use super::{CoefficientField, Number, Polynomial, PolynomialRing};
use crate::arith::{Field, Ring, content};
use crate::memory;
use crate::poly::{Monomial, MonomialOrder, Poly};
use crate::sorting::Sorting;

/// A ring in which the last generators of the field have become further variables.
pub struct Widened<'a> {
    pub ring: PolynomialRing,
    narrow: &'a PolynomialRing,
    top: &'a Extension,
}

impl Widened<'_> {
    /// The polynomial times the common denominator of its coefficients, with the generators as variables.
    pub fn widen(&self, poly: &Polynomial) -> Polynomial {
        let denominator = self.top.common_denominator(poly.coefficients());
        self.ring.collect(poly.terms().iter().flat_map(|(monomial, coefficient)| {
            let terms = self.top.times(coefficient, &denominator).into_terms().into_iter();
            terms.map(|(power, value)| (monomial.joined(&power), value))
        }))
    }

    pub fn narrow(&self, poly: &Polynomial) -> Polynomial {
        let mut coefficients: FxHashMap<Monomial, Vec<(Monomial, Number)>> = FxHashMap::default();
        for (monomial, coefficient) in poly.terms() {
            let (exponents, power) = monomial.exponents().split_at(self.narrow.variables());
            let terms =
                coefficients.entry(Monomial::from_iter(exponents.iter().copied()).in_component(monomial.component));
            memory::push(terms.or_default(), (power.iter().copied().collect(), coefficient.clone()));
        }
        let value = |terms| self.top.value(self.top.ring.normalize(terms));
        self.narrow.collect(coefficients.into_iter().map(|(monomial, terms)| (monomial, value(terms))))
    }
}

impl PolynomialRing {
    /// This ring with the generators of the last extension as further variables, under a global ordering. `None` over a
    /// prime field.
    pub fn widened(&self) -> Option<Widened<'_>> {
        let top = self.field.top()?;
        let order = MonomialOrder::global_degree(self.variables() + top.names.len());
        Some(Widened { ring: top.ring.reordered(order), narrow: self, top })
    }

    /// The scalar that brings all `polys` together to their simplest multiples, as in [`Self::primitive`]. `lead` is
    /// the coefficient of theirs that is to be normalised, or is 1.
    pub fn normalizer<'a>(&self, lead: &Number, polys: impl IntoIterator<Item = &'a Polynomial>) -> Number {
        self.field.normalizer(lead, &Vec::from_iter(polys.into_iter().flat_map(Poly::coefficients)))
    }

    /// The derivative of each coefficient by a parameter, given by its index among the
    /// [`CoefficientField::parameters`].
    pub fn derivative_by_parameter(&self, poly: &Polynomial, parameter: usize) -> Polynomial {
        let generator = self.field.names().len() - self.field.parameters().len() + parameter;
        self.collect(poly.terms().iter().map(|(monomial, c)| (monomial.clone(), self.field.derivative(c, generator))))
    }

    /// The simplest multiple. Over ℚ it has coprime integer coefficients and a positive lead, and over ℤ/p it is monic.
    pub fn primitive(&self, a: &Polynomial) -> Polynomial {
        a.lead().map_or_else(Poly::zero, |(_, lead)| self.scale(a, &self.normalizer(lead, [a])))
    }
}

impl CoefficientField {
    /// The scalar that simplifies `numbers`, found from the top of the tower down. Rational functions are scaled to
    /// coprime polynomials, and in an algebraic extension `lead` is scaled to 1. The coefficients of the results are
    /// then simplified in the same way over the field beneath.
    fn normalizer(&self, lead: &Number, numbers: &[&Number]) -> Number {
        let Some(top) = self.top() else {
            return match lead.as_rational().filter(|_| self.characteristic() == 0) {
                Some(lead) => (lead.signum() / content(numbers.iter().filter_map(|c| c.as_rational()))).into(),
                None => self.inv(lead),
            };
        };
        let factor = if top.kind.relation().is_some() { self.inv(lead) } else { top.inverse_content(numbers) };
        let numerator = |number: &Number| top.split(&self.mul(number, &factor)).into_owned().numerator;
        let numerators = memory::collect(numbers.iter().map(|number| numerator(number)));
        let lead = numerator(lead).coefficients().next().cloned().unwrap_or(Number::ONE);
        self.mul(&factor, &top.ring.normalizer(&lead, &numerators))
    }
}

impl Extension {
    /// The common denominator of some rational functions, divided by the gcd of their numerators.
    fn inverse_content(&self, numbers: &[&Number]) -> Number {
        let mut numbers = numbers.to_vec();
        numbers.sort_stably_by_key(|number| self.split(number).numerator.len());
        let common = numbers.iter().fold(Poly::zero(), |common: Polynomial, number| {
            let is_settled = !common.is_zero() && common.is_constant();
            if is_settled { common } else { self.ring.gcd(&common, &self.split(number).numerator) }
        });
        self.ratio(self.common_denominator(numbers), &common).unwrap_or(Number::ONE)
    }
}
