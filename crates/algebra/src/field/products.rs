//! Sums of products of sparse polynomials over the user's field.
//!
//! The generators of each extension become further variables, down to the prime field, which has the fast products.
//! Each coefficient of the result is then reduced or cancelled once, and not once for each product that it is a sum of.

use std::collections::BTreeMap;

use super::extension::Extension;
use super::{CoefficientField, Number, Polynomial, in_words};
use crate::arith::convolution::{self, CODE_BOUND, Coded, Product, integers};
use crate::arith::{Rational, Ring};
use crate::memory;
use crate::poly::{Monomial, Poly};

/// With more distinct denominators of several terms than this on one side, a common one is likely to be too long.
const MOST_DENOMINATORS: usize = 6;

impl CoefficientField {
    pub(super) fn sum_of_products(&self, products: &[Product<&Number>]) -> Vec<Coded<Number>> {
        let numbers = products.iter().flatten().flatten().map(|term| term.coefficient);
        let height = if self.is_prime_field() { 0 } else { numbers.map(Number::height).fold(0, usize::max) };
        if let Some(words) = self.embedding().filter(|_| height > 0) {
            return in_words!(words, |embedding| {
                let lowered = convolution::mapped(products, |number| embedding.lower_number(number));
                let sums = embedding.field.convolve(&convolution::borrowed(&lowered));
                memory::collect(sums.iter().map(|sum| sum.map(|element| embedding.lift_number(element))))
            });
        }
        let sums = match height.checked_sub(1) {
            Some(level) => self.extensions()[level].sum_of_products(products),
            None => self.over_prime_field(products),
        };
        sums.unwrap_or_else(|| convolution::termwise(self, products))
    }

    fn over_prime_field(&self, products: &[Product<&Number>]) -> Option<Vec<Coded<Number>>> {
        fn rational<'n>(number: &&'n Number) -> &'n Rational {
            number.as_rational().expect("it lies in the prime field")
        }
        let Some(field) = &self.prime.residues else {
            let sums = integers::over_rationals(&convolution::mapped(products, rational), self.control())?.into_iter();
            return Some(memory::collect(
                sums.map(|sum| Coded { code: sum.code, coefficient: sum.coefficient.into() }),
            ));
        };
        let words = convolution::mapped(products, |number| super::prime::small(rational(number)));
        Some(memory::collect(integers::modulo(field, &words).iter().map(|sum| sum.map(|&c| self.integer(c as i64)))))
    }
}

impl Extension {
    fn sum_of_products(&self, products: &[Product<&Number>]) -> Option<Vec<Coded<Number>>> {
        let of_side =
            |side: usize| products.iter().flat_map(move |product| &product[side]).map(|term| term.coefficient);
        let denominators = [self.short_denominator(of_side(0))?, self.short_denominator(of_side(1))?];
        let numerators = |terms: &[Coded<&Number>], side: usize| {
            memory::collect(terms.iter().map(|term| term.map(|number| self.times(number, &denominators[side]))))
        };
        let numerators = Vec::from_iter(products.iter().map(|[a, b]| [numerators(a, 0), numerators(b, 1)]));
        let denominator = self.ring.mul(&denominators[0], &denominators[1]);
        Some(
            self.in_one_code(&numerators, &denominator).unwrap_or_else(|| self.term_by_term(&numerators, &denominator)),
        )
    }

    /// The sums of products of numerators over a denominator, with each coefficient as a sum of products of its own.
    fn term_by_term(&self, numerators: &[Product<Polynomial>], denominator: &Polynomial) -> Vec<Coded<Number>> {
        let mut factors: BTreeMap<i64, Vec<_>> = BTreeMap::new();
        for [first, second] in numerators {
            for (a, b) in first.iter().flat_map(|a| second.iter().map(move |b| (a, b))) {
                memory::push(factors.entry(a.code + b.code).or_default(), (&a.coefficient, &b.coefficient));
            }
        }
        let sum = |(code, factors)| {
            let coefficient = self.ratio(self.ring.sum_of_products(factors), denominator)?;
            (!coefficient.is_zero()).then_some(Coded { code, coefficient })
        };
        memory::collect(factors.into_iter().filter_map(sum))
    }

    /// The same as one product over the field beneath, unless the generators are too many for the codes.
    fn in_one_code(&self, numerators: &[Product<Polynomial>], denominator: &Polynomial) -> Option<Vec<Coded<Number>>> {
        // The generators are ordered lexicographically, so the last one has the lowest digit.
        let mut places = vec![0; self.names.len()];
        let mut stride = 1i64;
        for (generator, place) in places.iter_mut().enumerate().rev() {
            let degree = |side: usize| {
                let polys = numerators.iter().flat_map(|product| &product[side]);
                polys.map(|term| i64::from(term.coefficient.degree_in(generator))).fold(0, i64::max)
            };
            *place = stride;
            stride = stride.checked_mul(degree(0) + degree(1) + 1).filter(|&stride| stride < CODE_BOUND)?;
        }
        let refined = convolution::refined(numerators, stride, |_, poly: &Polynomial| {
            poly.terms()
                .iter()
                .rev()
                .map(|(power, coefficient)| Coded { code: power.weighted_degree(&places), coefficient })
        })?;
        let power = |mut code: i64| {
            Monomial::from_iter(places.iter().map(|place| {
                let exponent = code / place;
                code -= exponent * place;
                exponent as u32
            }))
        };
        Some(convolution::coarsened(self.ring.field.convolve(&refined), stride, |terms| {
            let terms = terms.iter().rev().map(|term| (power(term.code), term.coefficient.clone()));
            self.ratio(Poly::from_sorted(terms.collect()), denominator).filter(|number| !number.is_zero())
        }))
    }

    /// The common denominator, if there are only a few distinct ones.
    fn short_denominator<'n>(&self, numbers: impl Iterator<Item = &'n Number>) -> Option<Polynomial> {
        let mut distinct: Vec<&Number> = Vec::new();
        let has_fractions = self.kind.relation().is_none();
        for number in numbers.filter(|number| has_fractions && number.height() > self.ring.field.extensions().len()) {
            let denominator = &self.split(number).denominator;
            if denominator.is_constant() || distinct.iter().any(|known| self.split(known).denominator == *denominator) {
                continue;
            }
            distinct.push(number);
            if distinct.iter().filter(|known| self.split(known).denominator.len() > 1).count() > MOST_DENOMINATORS {
                return None;
            }
        }
        Some(self.common_denominator(distinct))
    }
}
