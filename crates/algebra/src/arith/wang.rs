//! Rational reconstruction: from a residue modulo an integer to a short fraction that is congruent to it, by the
//! extended Euclidean algorithm.
//!
//! The method is Wang's (1981), with the refinements of Monagan (2004) and the tolerance for bad primes of Böhm,
//! Decker, Fieker and Pfister (2015).

use dashu_base::{BitTest, Sign, UnsignedAbs};

use super::euclid::Euclid;
use super::{Integer, Natural, Rational};

/// A reconstruction must leave this many bits of the modulus unused, so that garbage is rarely accepted.
pub const SPARE_BITS: usize = 16;

/// How many bits the factor may have by which a denominator exceeds its guess.
pub const SHORT_BITS: usize = 384;

/// A quotient of this many bits in Euclid's algorithm is taken to mark a true fraction, since it rarely occurs by
/// chance.
pub const TELLING_BITS: usize = 56;

/// The fraction congruent to `residue` whose numerator and denominator both have less than half
/// the bits that the modulus has beyond `spare_bits`.
///
/// The pair that Euclid's algorithm finds need not be coprime. A common factor is the product of
/// the primes at which the residue is wrong, so a few bad primes delay the answer but do not prevent it.
pub fn rational(residue: &Natural, modulus: &Natural, spare_bits: usize) -> Option<Rational> {
    let bound = modulus.bit_len().saturating_sub(spare_bits + 2) / 2;
    let mut euclid = Euclid::new(residue, modulus);
    while euclid.remainder_bits() > bound {
        euclid.advance(euclid.remainder_bits() > bound + 64);
    }
    (euclid.factor_bits() <= bound).then(|| Rational::from_parts_signed(euclid.remainder().into(), euclid.factor()))
}

/// The fraction a/b in lowest terms that is congruent to `residue`, with 2a² and 2b² below the modulus. There is at
/// most one.
pub fn fraction_with_residue(residue: &Natural, modulus: &Natural) -> Option<Rational> {
    let is_short = |size: &Natural| size.sqr() << 1 < *modulus;
    let mut euclid = Euclid::new(residue, modulus);
    while !is_short(&euclid.remainder()) {
        euclid.advance(euclid.remainder_bits() > modulus.bit_len() / 2 + 64);
    }
    let size = euclid.factor().unsigned_abs();
    let fraction = Rational::from_parts_signed(euclid.remainder().into(), euclid.factor());
    (is_short(&size) && *fraction.denominator() == size).then_some(fraction)
}

/// [`rational`] without spare bits, for a modulus of at most 63 bits.
pub fn of_word(residue: u64, modulus: u64) -> Option<Rational> {
    let bound = 1 << (modulus.bit_len().saturating_sub(2) / 2);
    let (mut remainders, mut factors) = ([modulus as i64, residue as i64], [0, 1]);
    while remainders[1] >= bound {
        let quotient = remainders[0] / remainders[1];
        remainders = [remainders[1], remainders[0] - quotient * remainders[1]];
        factors = [factors[1], factors[0] - quotient * factors[1]];
    }
    (factors[1].abs() < bound).then(|| Rational::from_parts_signed(remainders[1].into(), factors[1].into()))
}

/// The fraction congruent to `residue` whose denominator divides `guess` times a short number. Its numerator may take
/// nearly all bits of the modulus. The fraction is recognised by a large quotient in Euclid's algorithm, as in
/// Monagan's method.
pub fn near_denominator(residue: &Natural, guess: &Natural, modulus: &Natural) -> Option<Rational> {
    let product = residue * guess % modulus;
    // Most often the guess is a multiple of the denominator, and the product is already short.
    let negated = modulus - &product;
    let (sign, size) = if product <= negated { (Sign::Positive, &product) } else { (Sign::Negative, &negated) };
    if size.bit_len() + 1 + 3 * SPARE_BITS <= modulus.bit_len() {
        return Some(Rational::from_parts(Integer::from_parts(sign, size.clone()), guess.clone()));
    }
    let mut euclid = Euclid::new(&product, modulus);
    while euclid.remainder_bits() + euclid.factor_bits() + 3 * SPARE_BITS > modulus.bit_len() {
        if euclid.factor_bits() > SHORT_BITS || euclid.remainder_bits() == 0 {
            return None;
        }
        euclid.advance(true);
    }
    Some(Rational::from_parts_signed(euclid.remainder().into(), euclid.factor() * guess))
}

/// The denominator of a small fraction that is congruent to `residue`.
/// By Monagan's rule, it stands before the first huge quotient in Euclid's algorithm.
pub fn denominator(residue: &Natural, modulus: &Natural) -> Option<Natural> {
    let mut euclid = Euclid::new(residue, modulus);
    while euclid.remainder_bits() > 0 {
        if euclid.quotient_bits() > TELLING_BITS {
            return Some(euclid.factor().unsigned_abs());
        }
        euclid.advance(true);
    }
    None
}
