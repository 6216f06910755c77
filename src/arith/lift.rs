//! From a vector modulo many primes to the integer vector that it is a multiple of.
//!
//! One entry gives the common denominator, by rational reconstruction. The others are then integers, which
//! take half as many primes and no gcd. Garner's algorithm finds them side by side, on the vector kernels.

use dashu_base::{BitTest, DivRem, UnsignedAbs};

use super::{Field, Integer, Natural, Ring, Zp};
use crate::memory;

/// A quotient of this many bits in Euclid's algorithm is no accident.
const TELLING_BITS: usize = 56;

/// A vector modulo one prime.
pub struct Image<'a> {
    pub field: &'a Zp,
    pub values: &'a [u64],
}

/// The least integer multiple of the rational vector, if there are enough images to tell. Their primes must ascend.
pub fn integer_multiple(images: &[Image<'_>]) -> Option<Vec<Integer>> {
    let length = images.first()?.values.len();
    let mut denominator = Natural::ONE;
    let mut probe = length - 1;
    loop {
        let alone = Digits::new(images, &denominator, probe..probe + 1);
        if !alone.has_ended(0) {
            let modulus = images.iter().map(|image| Natural::from(image.field.prime())).product();
            denominator *= find_denominator(alone.residue(0), modulus).filter(|factor| !factor.is_one())?;
        }
        let all = Digits::new(images, &denominator, 0..length);
        match (0..length).rfind(|&lane| !all.has_ended(lane)) {
            None => return Some(memory::collect((0..length).map(|lane| all.integer(lane)))),
            Some(lane) if lane == probe => return None,
            Some(lane) => probe = lane,
        }
    }
}

/// Some entries of a multiple of the vector, in the mixed radix of the primes.
struct Digits {
    primes: Vec<u64>,
    /// For each prime, the digits of all entries.
    digits: Vec<u64>,
    lanes: usize,
}

impl Digits {
    fn new(images: &[Image<'_>], factor: &Natural, entries: std::ops::Range<usize>) -> Self {
        let mut found = Self { primes: Vec::new(), digits: Vec::new(), lanes: entries.len() };
        for Image { field, values } in images {
            let mut row = values[entries.clone()].to_vec();
            field.scale(&mut row, &(factor % field.prime()));
            let mut place_value = 1;
            let mut terms = Vec::with_capacity(found.primes.len());
            for (position, prime) in found.primes.iter().enumerate() {
                terms.push((field.neg(&place_value), position * found.lanes));
                place_value = field.mul(&place_value, prime);
            }
            field.add_combination(&mut row, &terms, &found.digits);
            field.scale(&mut row, &field.inv(&place_value));
            memory::extend(&mut found.digits, row);
            found.primes.push(field.prime());
            if (0..found.lanes).all(|lane| found.has_ended(lane)) {
                break;
            }
        }
        found
    }

    fn digit(&self, position: usize, lane: usize) -> u64 {
        self.digits[position * self.lanes + lane]
    }

    /// The digits of an integer end in zeros, or in the largest digits if it is negative.
    fn has_ended(&self, lane: usize) -> bool {
        let last = self.primes.len() - 1;
        self.digit(last, lane) == 0 || self.digit(last, lane) == self.primes[last] - 1
    }

    fn horner(&self, lane: usize, top: Integer) -> Integer {
        let positions = self.primes.iter().enumerate().rev();
        positions.fold(top, |value, (position, &prime)| value * prime + self.digit(position, lane))
    }

    fn residue(&self, lane: usize) -> Natural {
        self.horner(lane, Integer::ZERO).unsigned_abs()
    }

    fn integer(&self, lane: usize) -> Integer {
        let is_negative = self.digit(self.primes.len() - 1, lane) != 0;
        self.horner(lane, -Integer::from(is_negative))
    }
}

/// The denominator of a small fraction that is congruent to `residue`. By Monagan's rule, it stands
/// before the first huge quotient in Euclid's algorithm, which runs on the leading words as Lehmer's does.
fn find_denominator(residue: Natural, modulus: Natural) -> Option<Natural> {
    let mut remainders = [Integer::from(modulus), Integer::from(residue)];
    let mut factors = [Integer::ZERO, Integer::ONE];
    while !remainders[1].is_zero() {
        if remainders[0].bit_len() > remainders[1].bit_len() + TELLING_BITS {
            return Some((&factors[1]).unsigned_abs());
        }
        if let Some(steps) = steps_on_leading_words(&remainders) {
            let apply = |[a, b]: &[Integer; 2]| steps.map(|[p, q]| a * p + b * q);
            remainders = apply(&remainders);
            factors = apply(&factors);
        } else {
            let (quotient, rest) = (&remainders[0]).div_rem(&remainders[1]);
            factors[0] -= quotient * &factors[1];
            remainders[0] = rest;
            factors.swap(0, 1);
            remainders.swap(0, 1);
        }
    }
    None
}

/// The matrix of as many steps of Euclid's algorithm as the leading words settle, if they settle any.
fn steps_on_leading_words(remainders: &[Integer; 2]) -> Option<[[i64; 2]; 2]> {
    let shift = remainders[0].bit_len().checked_sub(62)?;
    let mut a = i64::try_from(&remainders[0] >> shift).ok()?;
    let mut b = i64::try_from(&remainders[1] >> shift).ok()?;
    let mut upper = [1, 0];
    let mut lower = [0, 1];
    while b + lower[0] > 0 && b + lower[1] > 0 {
        let quotient = (a + upper[0]) / (b + lower[0]);
        if quotient != (a + upper[1]) / (b + lower[1]) {
            break;
        }
        (a, b) = (b, a - quotient * b);
        (upper, lower) = (lower, [upper[0] - quotient * lower[0], upper[1] - quotient * lower[1]]);
    }
    (upper[1] != 0).then_some([upper, lower])
}
