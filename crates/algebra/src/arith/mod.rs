//! Arithmetic that needs no monomials: the `Ring` and `Field` traits, ℚ, ℤ/p and algebraic extensions, polynomials in
//! one variable, and the way from residues back to ℚ.
mod bundle;
pub mod convolution;
mod count;
mod decimal;
pub mod digits;
mod euclid;
mod extension;
pub mod factor;
pub mod hensel;
mod interpolation;
mod inversion;
pub mod kernel;
pub mod lift;
mod localized;
mod primes;
mod quotient_ring;
mod random;
mod rational_number;
mod rationals;
mod reconstruct;
mod ring;
mod roots;
mod small_field;
mod subsets;
mod truncated;
pub mod univariate;
mod wang;
mod zp;

pub use bundle::Bundle;
pub use count::ToCount;
pub use decimal::write_decimal;
pub use extension::AlgebraicExtension;
pub use interpolation::Nodes;
pub(crate) use kernel::{BUNDLE, LANE_BITS};
pub use localized::{Exponents, Localized, Scaled};
pub use primes::{StableHasher, bundle_primes_for, hash_of, is_prime, primes_for};
pub use quotient_ring::QuotientRing;
pub use random::Random;
pub use rational_number::Rational;
pub use rationals::{Rationals, check_bits, parse_digits};
pub use reconstruct::{Reconstruction, Residues};
pub use ring::{Field, Ring, Term};
pub use small_field::{LARGEST_SMALL_FIELD, SmallField};
pub use subsets::{binomial, recombine, subsets};
pub use truncated::{PowerSeries, PrimePower, Truncated};
pub use wang::fraction_with_residue;
pub use zp::Zp;

use dashu_base::{DivRem, Gcd};

use crate::error::{Error, Result};

/// `dashu` stores small values inline and has a fast gcd, so it gives the working integers.
/// The public API speaks `num_bigint` and `num_rational`.
pub type Integer = dashu_int::IBig;
pub type Natural = dashu_int::UBig;

/// A rational number of small height: a spectral number, a root of b, an eigenvalue of a residue.
pub type Fraction = num_rational::Rational64;

/// How results in characteristic 0 are reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// Modulo primes of 50 bits, confirmed by a further prime.
    #[default]
    Modular,
    /// Over the field itself, with no chance involved.
    Exact,
}

/// The image of a rational number. A prime that divides its denominator is bad.
pub fn image<F: Field>(field: &F, number: &Rational) -> Result<F::Elem> {
    field.rational(number).ok_or_else(|| Error::inconsistent("the prime divides a denominator"))
}

pub fn to_fraction(number: &Rational) -> Option<Fraction> {
    Some(Fraction::new(number.numerator().try_into().ok()?, number.denominator().try_into().ok()?))
}

/// The fraction of least height with this residue, if that height is well below the square root of the prime.
pub fn small_fraction(residue: u64, prime: u64) -> Option<Rational> {
    wang::rational(&residue.into(), &prime.into(), 2)
}

pub fn from_fraction(fraction: Fraction) -> Rational {
    Rational::from_parts_signed((*fraction.numer()).into(), (*fraction.denom()).into())
}

/// The positive rational that leaves coprime integers when `numbers` are divided by it; 1 if all are zero.
pub fn content<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Rational {
    let (mut numerator, mut denominator) = (Natural::ZERO, Natural::ONE);
    for number in numbers.into_iter().filter(|number| !number.is_zero()) {
        if !numerator.is_one() {
            numerator = (&numerator).gcd(number.numerator());
        }
        denominator *= number.denominator() / (&denominator).gcd(number.denominator());
    }
    if numerator.is_zero() { Rational::ONE } else { Rational::from_parts(numerator.into(), denominator) }
}

/// The sum is kept over a common denominator, which seldom has to grow, and is cancelled once.
pub fn sum_of_products<'a>(products: impl Iterator<Item = (&'a Rational, &'a Rational)>) -> Rational {
    let (mut numerator, mut denominator) = (Integer::ZERO, Natural::ONE);
    for (a, b) in products.filter(|(a, b)| !a.is_zero() && !b.is_zero()) {
        let of_product = a.denominator() * b.denominator();
        let (mut cofactor, rest) = (&denominator).div_rem(&of_product);
        if !rest.is_zero() {
            let common = rest.gcd(&of_product);
            let missing = of_product / &common;
            cofactor = &denominator / common;
            numerator *= &missing;
            denominator *= missing;
        }
        numerator += a.numerator() * cofactor * b.numerator();
    }
    Rational::from_parts(numerator, denominator)
}

#[cfg(test)]
mod tests;
