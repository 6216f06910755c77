//! Chinese remainders and rational reconstruction.

use dashu_base::{BitTest, DivRem, Gcd, UnsignedAbs};
use rayon::prelude::*;

use super::word_sum::WordSum;
use super::{Field, Integer, Natural, Rational, Ring, Zp};
use crate::memory;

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
        if let Some([[a, b], [c, d]]) =
            (remainder.bit_len() > bound + 64).then(|| lehmer_steps(&previous, &remainder)).flatten()
        {
            let [first, second] = [previous, remainder].map(Integer::from);
            (previous, remainder) =
                ((&first * a + &second * b).unsigned_abs(), (first * c + second * d).unsigned_abs());
            (previous_factor, factor) = (&previous_factor * a + &factor * b, previous_factor * c + factor * d);
            continue;
        }
        let (quotient, next) = previous.div_rem(&remainder);
        (previous, remainder) = (remainder, next);
        previous_factor -= &factor * quotient;
        std::mem::swap(&mut previous_factor, &mut factor);
    }
    (factor.bit_len() <= bound).then(|| Rational::from_parts_signed(remainder.into(), factor))
}

/// The steps of Euclid's algorithm that the leading words of a ≥ b decide, as a matrix, after Lehmer.
fn lehmer_steps(a: &Natural, b: &Natural) -> Option<[[i64; 2]; 2]> {
    let shift = a.bit_len().saturating_sub(62);
    let [mut u, mut v] = [i64::try_from(a >> shift).ok()?, i64::try_from(b >> shift).ok()?];
    let [mut upper, mut lower] = [[1, 0], [0, 1]];
    while v + lower[0] > 0 && v + lower[1] > 0 {
        let quotient = (u + upper[0]) / (v + lower[0]);
        if quotient != (u + upper[1]) / (v + lower[1]) {
            break;
        }
        (upper, lower) = (lower, [upper[0] - quotient * lower[0], upper[1] - quotient * lower[1]]);
        (u, v) = (v, u - quotient * v);
    }
    (upper[1] != 0).then_some([upper, lower])
}

/// Entries are reconstructed in runs of this length, which share what they learn about denominators.
const RUN: usize = 128;
/// So many entries are tried before all are, to make a failed attempt cheap.
const PROBES: usize = 8;

/// A vector of rationals, known modulo a growing number of primes.
pub struct Residues {
    length: usize,
    fields: Vec<Zp>,
    /// For each prime, the whole vector.
    images: Vec<Vec<u64>>,
    /// The entry that failed last.
    hardest: usize,
}

/// The Chinese remainder theorem for some primes.
struct Remainders<'a> {
    fields: &'a [Zp],
    modulus: Natural,
    /// For each prime, the product of the others, and its inverse modulo this one.
    cofactors: Vec<(Natural, u64)>,
}

impl<'a> Remainders<'a> {
    fn new(fields: &'a [Zp]) -> Self {
        let modulus: Natural = fields.iter().map(|field| Natural::from(field.prime())).product();
        let cofactor = |field: &Zp| {
            let others = &modulus / field.prime();
            let inverse = field.inv(&(&others % field.prime()));
            (others, inverse)
        };
        Self { cofactors: fields.iter().map(cofactor).collect(), fields, modulus }
    }

    fn value(&self, residues: impl Iterator<Item = u64>) -> Natural {
        let mut sum = WordSum::default();
        for ((field, (others, inverse)), residue) in self.fields.iter().zip(&self.cofactors).zip(residues) {
            sum.add_multiple(Natural::from(field.mul(&residue, inverse)).as_words(), others.as_words(), false);
        }
        sum.take().unsigned_abs() % &self.modulus
    }
}

impl Residues {
    pub fn new(length: usize) -> Self {
        Self { length, fields: Vec::new(), images: Vec::new(), hardest: 0 }
    }

    pub fn absorb(&mut self, field: &Zp, image: &[u64]) {
        self.fields.push(field.clone());
        self.images.push(memory::copy(image));
    }

    /// The vector, if the primes are enough for every entry.
    pub fn reconstruct(&mut self, check: impl Fn() + Sync) -> Option<Vec<Rational>> {
        let remainders = Remainders::new(&self.fields);
        let modulus = &remainders.modulus;
        let value = |index: usize| remainders.value(self.images.iter().map(|image| image[index]));
        let probes = [self.hardest].into_iter().chain((1..=PROBES).map(|step| self.length * step / (PROBES + 1)));
        if let Some(index) =
            probes.filter(|_| self.length > RUN).find(|&index| rational(&value(index), modulus, SPARE_BITS).is_none())
        {
            self.hardest = index;
            return None;
        }
        let run = |start: usize| {
            let mut common = Natural::ONE;
            let mut entry = |index: usize| {
                check();
                let value = value(index);
                if let Some(number) = with_denominator(&value, &common, modulus) {
                    return Ok(number);
                }
                let number = rational(&value, modulus, SPARE_BITS).ok_or(index)?;
                common *= number.denominator() / (&common).gcd(number.denominator());
                if 2 * common.bit_len() > modulus.bit_len() {
                    common = number.denominator().clone();
                }
                Ok(number)
            };
            (start..self.length.min(start + RUN)).map(&mut entry).collect::<Result<Vec<_>, usize>>()
        };
        let runs: Result<Vec<_>, usize> = (0..self.length).into_par_iter().step_by(RUN).map(run).collect();
        runs.map(memory::concat).map_err(|index| self.hardest = index).ok()
    }
}

/// Neighbouring entries share their denominators, and a known denominator saves Euclid's algorithm.
fn with_denominator(value: &Natural, denominator: &Natural, modulus: &Natural) -> Option<Rational> {
    let product = Integer::from(value * denominator % modulus);
    let negative = &product - modulus;
    let numerator = if negative.bit_len() < product.bit_len() { negative } else { product };
    let fits = numerator.bit_len() + denominator.bit_len() + 3 * SPARE_BITS <= modulus.bit_len();
    fits.then(|| Rational::from_parts(numerator, denominator.clone()))
}
