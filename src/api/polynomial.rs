//! Polynomials in results.

use std::fmt;

use algebra::field::{self as engine, CoefficientField, Spelling, Writer};
use num_rational::BigRational;

use super::numbers;

/// A polynomial in a result. It displays as `x^2+3/2*y^3`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    text: String,
    terms: Option<Vec<Term>>,
}

/// A term of a [`Polynomial`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// The coefficient, which is not zero.
    pub coefficient: BigRational,
    /// One exponent for each variable.
    pub exponents: Vec<u32>,
}

impl Polynomial {
    pub(super) fn new(poly: &engine::Polynomial, field: &CoefficientField, variables: &[String]) -> Self {
        let terms = poly.terms().iter().map(|(monomial, coefficient)| {
            let coefficient = numbers::from_engine(coefficient.as_rational()?);
            Some(Term { coefficient, exponents: monomial.exponents().to_vec() })
        });
        Self { text: Writer::new(Spelling::Plain, field, variables).polynomial(poly), terms: terms.collect() }
    }

    /// The terms, the leading one first, if all coefficients are rational.
    pub fn rational_terms(&self) -> Option<&[Term]> {
        self.terms.as_deref()
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}
