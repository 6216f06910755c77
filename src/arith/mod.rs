//! Coefficients: the `Ring` and `Field` traits, ℚ and ℤ/p, and the way from residues back to ℚ.

mod extension;
pub mod factor;
mod ground;
pub mod kernel;
pub mod lift;
mod localized;
pub mod modular;
mod primes;
mod random;
mod reconstruct;
mod ring;
mod roots;
mod subsets;
pub mod univariate;
mod zp;

pub use extension::Extension;
pub use ground::{Ground, check_bits, parse_digits};
pub use localized::Localized;
pub use modular::Mode;
pub use primes::{is_prime, primes_for};
pub use random::Random;
pub use ring::{Field, Ring, Term};
pub use subsets::{recombine, subsets};
pub use zp::Zp;

use dashu_base::Gcd;

/// `dashu` stores small values inline and has a fast gcd, so it is the working number type.
/// The public API speaks `num_rational::BigRational`.
pub type Integer = dashu_int::IBig;
pub type Natural = dashu_int::UBig;
pub type Rational = dashu_ratio::RBig;

/// A rational number of small height: a spectral number, a root of b, an eigenvalue of a residue.
pub type Fraction = num_rational::Rational64;

pub fn to_fraction(number: &Rational) -> Option<Fraction> {
    Some(Fraction::new(number.numerator().try_into().ok()?, number.denominator().try_into().ok()?))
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

#[cfg(test)]
mod tests;
