//! From the residues of rational numbers modulo several primes to the numbers themselves.
//!
//! The Chinese remainder theorem joins the residues, and Euclid's algorithm finds the fraction, after Wang (1981),
//! with the refinements of Monagan (2004) and the tolerance for bad primes of Böhm, Decker, Fieker and Pfister (2015).

use std::ops::Range;

use dashu_base::{BitTest, DivRem, UnsignedAbs};

use super::digits::{self, Digit, Sums};
use super::{Field, Integer, Natural, Rational, Ring, Zp};
use crate::control::Control;
use crate::memory;
use crate::parallel;

/// A reconstruction must leave this many bits of the modulus unused, so that garbage is rarely accepted.
const SPARE_BITS: usize = 16;
/// A denominator may have a factor this long that a guess for it lacks.
const SHORT_BITS: usize = 384;
/// A quotient of this many bits in Euclid's algorithm is no accident.
const TELLING_BITS: usize = 56;

/// The fraction congruent to `residue` whose numerator and denominator both have less than half
/// the bits that the modulus has beyond `spare_bits`.
///
/// The pair that Euclid's algorithm finds need not be coprime. A common factor is the product of
/// the primes at which the residue is wrong, so a few bad primes delay the answer but do not prevent it.
pub fn rational(residue: &Natural, modulus: &Natural, spare_bits: usize) -> Option<Rational> {
    let bound = modulus.bit_len().saturating_sub(spare_bits + 2) / 2;
    let mut euclid = Euclid::new(residue, modulus);
    while euclid.remainders[1].bit_len() > bound {
        euclid.advance(euclid.remainders[1].bit_len() > bound + 64);
    }
    let Euclid { remainders: [_, remainder], factors: [_, factor] } = euclid;
    (factor.bit_len() <= bound).then(|| Rational::from_parts_signed(remainder.into(), factor))
}

/// The fraction whose denominator divides `guess` times a short number. Its numerator may take nearly all bits of the
/// modulus: it shows itself by a large quotient in Euclid's algorithm, as in Monagan's method.
fn near_denominator(residue: &Natural, guess: &Natural, modulus: &Natural) -> Option<Rational> {
    let mut euclid = Euclid::new(&(residue * guess % modulus), modulus);
    while euclid.remainders[1].bit_len() + euclid.factors[1].bit_len() + 3 * SPARE_BITS > modulus.bit_len() {
        if euclid.factors[1].bit_len() > SHORT_BITS || euclid.remainders[1].is_zero() {
            return None;
        }
        euclid.advance(true);
    }
    let Euclid { remainders: [_, remainder], factors: [_, factor] } = euclid;
    Some(Rational::from_parts_signed(remainder.into(), factor * guess))
}

/// The denominator of a small fraction that is congruent to `residue`.
/// By Monagan's rule, it stands before the first huge quotient in Euclid's algorithm.
pub fn denominator(residue: &Natural, modulus: &Natural) -> Option<Natural> {
    let mut euclid = Euclid::new(residue, modulus);
    while !euclid.remainders[1].is_zero() {
        if euclid.remainders[0].bit_len() > euclid.remainders[1].bit_len() + TELLING_BITS {
            return Some((&euclid.factors[1]).unsigned_abs());
        }
        euclid.advance(true);
    }
    None
}

/// Each remainder is its factor times the residue.
struct Euclid {
    remainders: [Natural; 2],
    factors: [Integer; 2],
}

impl Euclid {
    fn new(residue: &Natural, modulus: &Natural) -> Self {
        Self { remainders: [modulus.clone(), residue.clone()], factors: [Integer::ZERO, Integer::ONE] }
    }

    /// One step, or with `may_leap` all the small ones that the leading words decide.
    fn advance(&mut self, may_leap: bool) {
        let [first, second] = std::mem::take(&mut self.remainders);
        let [earlier, later] = std::mem::take(&mut self.factors);
        if let Some([[a, b], [c, d]]) = may_leap.then(|| lehmer_steps(&first, &second)).flatten() {
            let [first, second] = [first, second].map(Integer::from);
            self.remainders = [&first * a + &second * b, first * c + second * d].map(UnsignedAbs::unsigned_abs);
            self.factors = [&earlier * a + &later * b, earlier * c + later * d];
        } else {
            let (quotient, next) = first.div_rem(&second);
            let factor = earlier - &later * quotient;
            (self.remainders, self.factors) = ([second, next], [later, factor]);
        }
    }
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

/// A vector is cut into at most this many runs, which advance side by side.
const RUNS: usize = 8;
/// The guess for a denominator is the largest among so many entries before it.
const WINDOW: usize = 24;

/// A way to find a vector of rational numbers from its images modulo a growing number of primes.
pub trait Reconstruction {
    fn absorb(&mut self, field: &Zp, image: Vec<u64>);

    /// The vector, if the primes seem to be enough. If they are not, the next call goes on where this one stopped.
    fn guess(&mut self, control: &Control) -> Option<Vec<Rational>>;

    /// Whether a guess agrees with the image modulo a further prime.
    fn agrees(&self, guess: &[Rational], field: &Zp, image: &[u64]) -> bool;
}

/// Reconstructs each entry as a fraction of its own.
pub struct Residues {
    fields: Vec<Zp>,
    /// For each prime, the whole vector.
    images: Vec<Vec<u64>>,
    runs: Vec<Run>,
}

/// Consecutive entries, of which the first are found.
struct Run {
    entries: Range<usize>,
    found: Vec<Rational>,
}

impl Run {
    fn is_done(&self) -> bool {
        self.found.len() == self.entries.len()
    }

    fn guess(&self) -> Option<&Natural> {
        self.found.iter().rev().take(WINDOW).map(Rational::denominator).max()
    }
}

/// The Chinese remainder theorem for some primes.
struct Remainders<'a> {
    fields: &'a [Zp],
    modulus: Natural,
    cofactors: Vec<Cofactor>,
}

/// The product of all primes but one, and its inverse modulo that one.
struct Cofactor {
    product: Vec<Digit>,
    inverse: u64,
}

impl<'a> Remainders<'a> {
    fn new(fields: &'a [Zp]) -> Self {
        let modulus: Natural = fields.iter().map(|field| Natural::from(field.prime())).product();
        let cofactor = |field: &Zp| {
            let others = &modulus / field.prime();
            Cofactor { inverse: field.inv(&(&others % field.prime())), product: digits::from_integer(&others.into()) }
        };
        Self { cofactors: fields.iter().map(cofactor).collect(), fields, modulus }
    }

    fn value(&self, residues: impl Iterator<Item = u64>) -> Natural {
        let mut sum = Sums::new(1);
        for ((field, cofactor), residue) in self.fields.iter().zip(&self.cofactors).zip(residues) {
            sum.add_product(&[field.mul(&residue, &cofactor.inverse) as Digit], &cofactor.product);
        }
        let mut total = Vec::new();
        sum.take(&mut total);
        digits::to_integer(total.iter()).unsigned_abs() % &self.modulus
    }
}

impl Residues {
    pub fn new(length: usize) -> Self {
        let size = length.div_ceil(RUNS).max(8 * WINDOW);
        let runs =
            (0..length).step_by(size).map(|start| Run { entries: start..length.min(start + size), found: Vec::new() });
        Self { fields: Vec::new(), images: Vec::new(), runs: runs.collect() }
    }
}

impl Reconstruction for Residues {
    fn absorb(&mut self, field: &Zp, image: Vec<u64>) {
        self.fields.push(field.clone());
        self.images.push(image);
    }

    fn agrees(&self, guess: &[Rational], field: &Zp, image: &[u64]) -> bool {
        guess.iter().zip(image).all(|(number, residue)| field.rational(number) == Some(*residue))
    }

    fn guess(&mut self, control: &Control) -> Option<Vec<Rational>> {
        let remainders = Remainders::new(&self.fields);
        let advance = |(run, before): (&mut Run, Natural)| {
            while !run.is_done() {
                control.check();
                let value =
                    remainders.value(self.images.iter().map(|image| image[run.entries.start + run.found.len()]));
                let guess = run.guess().into_iter().chain((run.found.len() < WINDOW).then_some(&before)).max();
                let near = guess.and_then(|guess| near_denominator(&value, guess, &remainders.modulus));
                let Some(number) = near.or_else(|| rational(&value, &remainders.modulus, SPARE_BITS)) else { break };
                memory::push(&mut run.found, number);
            }
        };
        // A run that is done may have the guess that the next one waits for.
        let mut done = None;
        while done != Some(self.runs.iter().filter(|run| run.is_done()).count()) {
            done = Some(self.runs.iter().filter(|run| run.is_done()).count());
            let guesses =
                self.runs.iter().map(|run| run.guess().filter(|_| run.is_done()).cloned().unwrap_or(Natural::ONE));
            let guesses: Vec<Natural> = [Natural::ONE].into_iter().chain(guesses).collect();
            parallel::map(self.runs.iter_mut().zip(guesses), advance);
        }
        let take_all =
            |runs: &mut [Run]| memory::concat(runs.iter_mut().map(|run| std::mem::take(&mut run.found)).collect());
        (done == Some(self.runs.len())).then(|| take_all(&mut self.runs))
    }
}
