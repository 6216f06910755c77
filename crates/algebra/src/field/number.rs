//! The elements of every field, as plain data.

use std::cmp::Ordering;
use std::sync::Arc;

use super::Polynomial;
use crate::arith::{Fraction, Integer, Rational, from_fraction};

/// An element of a coefficient field. It is always stored in the lowest field of the tower that contains it, so equal
/// elements are equal as data.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    /// A rational number, or the residue of least absolute value.
    Prime(Rational),
    Compound(Arc<Compound>),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Compound {
    /// The index of its extension in the tower.
    pub(super) level: usize,
    pub(super) quotient: Quotient,
}

/// Coprime polynomials in the generators of one extension, over the field beneath it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Quotient {
    pub numerator: Polynomial,
    /// Monic.
    pub denominator: Polynomial,
}

impl Number {
    pub const ZERO: Self = Self::Prime(Rational::ZERO);
    pub const ONE: Self = Self::Prime(Rational::ONE);

    /// Its value, if it lies in the prime field.
    #[inline]
    pub fn as_rational(&self) -> Option<&Rational> {
        match self {
            Self::Prime(number) => Some(number),
            Self::Compound(_) => None,
        }
    }

    pub fn as_integer(&self) -> Option<&Integer> {
        self.as_rational().filter(|number| number.is_int()).map(Rational::numerator)
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.as_rational().is_some_and(Rational::is_zero)
    }

    pub fn is_one(&self) -> bool {
        self.as_rational().is_some_and(Rational::is_one)
    }

    /// How many extensions of the tower are needed to contain the number; 0 in the prime field.
    pub(super) fn height(&self) -> usize {
        match self {
            Self::Prime(_) => 0,
            Self::Compound(compound) => compound.level + 1,
        }
    }
}

impl Polynomial {
    pub fn value_at_origin(&self) -> Number {
        self.constant_term().cloned().unwrap_or(Number::ZERO)
    }

    /// The zero polynomial has the leading coefficient 0.
    pub fn leading_coefficient(&self) -> Number {
        self.coefficients().next().cloned().unwrap_or(Number::ZERO)
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

/// These conversions are valid only in characteristic 0.
impl From<Rational> for Number {
    fn from(number: Rational) -> Self {
        Self::Prime(number)
    }
}

impl From<Fraction> for Number {
    fn from(fraction: Fraction) -> Self {
        Self::Prime(from_fraction(fraction))
    }
}

/// The prime field comes first, by value. Among the other elements the order only serves to sort.
impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        fn terms(poly: &Polynomial) -> impl Iterator<Item = (&[u32], &Number)> {
            poly.terms().iter().map(|(monomial, coefficient)| (monomial.exponents(), coefficient))
        }
        match (self, other) {
            (Self::Prime(a), Self::Prime(b)) => a.cmp(b),
            (Self::Compound(a), Self::Compound(b)) if a.level == b.level => {
                let by_denominator = || terms(&a.quotient.denominator).cmp(terms(&b.quotient.denominator));
                terms(&a.quotient.numerator).cmp(terms(&b.quotient.numerator)).then_with(by_denominator)
            }
            _ => self.height().cmp(&other.height()),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
