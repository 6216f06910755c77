//! Chinese remainders and rational reconstruction.

use dashu_base::{BitTest, DivRem, Gcd};

use super::{Field, Integer, Natural, Rational, Ring, Zp};

/// A reconstruction must leave this many bits of the modulus unused, so that garbage is rarely accepted.
const SPARE_BITS: usize = 16;

/// The fraction congruent to `residue` whose numerator and denominator both have less than half
/// the bits that the modulus has beyond `spare_bits`.
///
/// The pair that Euclid's algorithm finds need not be coprime. A common factor is the product of
/// the primes at which the residue is wrong, so a few bad primes delay the answer but do not prevent it.
pub fn rational(residue: &Natural, modulus: &Natural, spare_bits: usize) -> Option<Rational> {
    let bound = modulus.bit_len().saturating_sub(spare_bits + 2) / 2;
    let (mut previous, mut remainder) = (modulus.clone(), residue.clone());
    let (mut previous_factor, mut factor) = (Integer::ZERO, Integer::ONE);
    while remainder.bit_len() > bound {
        let (quotient, next) = previous.div_rem(&remainder);
        (previous, remainder) = (remainder, next);
        previous_factor -= &factor * quotient;
        std::mem::swap(&mut previous_factor, &mut factor);
    }
    (factor.bit_len() <= bound).then(|| Rational::from_parts_signed(remainder.into(), factor))
}

/// A vector of rationals, known modulo a growing product of primes.
pub struct Residues {
    modulus: Natural,
    values: Vec<Natural>,
    /// The entry that failed last. It is tried first, to make a failed attempt cheap.
    hardest: usize,
}

impl Residues {
    pub fn new(length: usize) -> Self {
        Self { modulus: Natural::ONE, values: vec![Natural::ZERO; length], hardest: 0 }
    }

    pub fn absorb(&mut self, field: &Zp, image: &[u64]) {
        let prime = field.prime();
        let inverse = field.inv(&(&self.modulus % prime));
        for (value, residue) in self.values.iter_mut().zip(image) {
            field.control().check();
            let digit = field.mul(&field.sub(residue, &(&*value % prime)), &inverse);
            *value += &self.modulus * digit;
        }
        self.modulus *= prime;
    }

    /// The vector, if the modulus is large enough for every entry.
    pub fn reconstruct(&mut self, check: impl Fn()) -> Option<Vec<Rational>> {
        if let Some(hardest) = self.values.get(self.hardest) {
            rational(hardest, &self.modulus, SPARE_BITS)?;
        }
        let mut common = Natural::ONE;
        let mut numbers = Vec::with_capacity(self.values.len());
        for (index, value) in self.values.iter().enumerate() {
            check();
            self.hardest = index;
            let number = match self.with_denominator(value, &common) {
                Some(number) => number,
                None => rational(value, &self.modulus, SPARE_BITS)?,
            };
            common *= number.denominator() / (&common).gcd(number.denominator());
            if 2 * common.bit_len() > self.modulus.bit_len() {
                common = number.denominator().clone();
            }
            numbers.push(number);
        }
        Some(numbers)
    }

    /// Neighbouring entries share their denominators, and a known denominator saves Euclid's algorithm.
    fn with_denominator(&self, value: &Natural, denominator: &Natural) -> Option<Rational> {
        let product = Integer::from(value * denominator % &self.modulus);
        let negative = &product - &self.modulus;
        let numerator = if negative.bit_len() < product.bit_len() { negative } else { product };
        let fits = numerator.bit_len() + denominator.bit_len() + 3 * SPARE_BITS <= self.modulus.bit_len();
        fits.then(|| Rational::from_parts(numerator, denominator.clone()))
    }
}
