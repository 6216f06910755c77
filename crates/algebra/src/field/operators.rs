//! The operators of the language on polynomials.
//!
//! A generic function is compiled in the crate that calls it, and the interpreter is compiled for size. These entries
//! are not generic, so their loops get this crate's optimisation.

use super::{Polynomial, PolynomialRing};
use crate::arith::Ring;

impl PolynomialRing {
    pub fn plus(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        self.merge(a.terms().iter().cloned(), b.terms().iter().cloned())
    }

    #[inline(never)]
    pub fn total(&self, mut summands: Vec<Polynomial>) -> Polynomial {
        if summands.len() == 1 { summands.swap_remove(0) } else { self.sum(summands) }
    }

    pub fn minus(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        self.merge(
            a.terms().iter().cloned(),
            b.terms().iter().map(|(monomial, c)| (monomial.clone(), self.field.neg(c))),
        )
    }

    #[inline(never)]
    pub fn times(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        self.mul(a, b)
    }

    #[inline(never)]
    pub fn raised(&self, base: &Polynomial, exponent: u32) -> Polynomial {
        self.pow(base, exponent)
    }

    /// The quotient and the remainder.
    #[inline(never)]
    pub fn over(&self, a: &Polynomial, divisor: &Polynomial) -> (Polynomial, Polynomial) {
        self.div_rem(a, divisor)
    }
}
