//! From the residues of rational numbers modulo several primes to the numbers themselves.
//!
//! The Chinese remainder theorem joins the residues, and the rational reconstruction of `wang` turns the result into a
//! fraction. Neighbouring entries tend to have similar denominators, so each denominator is first guessed from the
//! entries before it. A good guess about halves the number of primes.

use std::ops::Range;

use dashu_base::BitTest;
use dashu_int::Word;

use super::wang::{SPARE_BITS, near_denominator, rational};
use super::{Field, Natural, Rational, Ring, Zp};
use crate::control::Control;
use crate::memory;
use crate::parallel;

/// By default, a vector is cut into at most this many runs of consecutive entries, which are reconstructed in parallel.
const RUNS: usize = 8;
/// The guess for a denominator is the largest denominator among this many preceding entries.
const WINDOW: usize = 24;
/// Dividing one word of a long number takes as long as this many multiply-adds of a vector kernel.
const DIVISION_COST: usize = 16;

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

/// A range of consecutive entries, and the first few of them that have been reconstructed.
#[derive(Default)]
struct Run {
    entries: Range<usize>,
    found: Vec<Rational>,
    /// The number of primes at the last attempt.
    tried_with: usize,
}

impl Run {
    fn is_done(&self) -> bool {
        self.found.len() == self.entries.len()
    }

    /// A failed attempt costs a whole Euclidean algorithm, so the next one waits for some more primes.
    fn is_due(&self, primes: usize) -> bool {
        !self.is_done() && primes > self.tried_with + self.tried_with / 8
    }

    fn guess(&self) -> Option<&Natural> {
        self.found.iter().rev().take(WINDOW).map(Rational::denominator).max()
    }

    /// Reconstructs entries until one fails. `inherited` is a further guess for the first few denominators.
    fn advance(&mut self, remainders: &Remainders<'_>, images: &[Vec<u64>], inherited: Option<&Natural>) {
        let (modulus, first, one) = (&remainders.modulus, self.found.len(), Natural::ONE);
        self.tried_with = images.len();
        while !self.is_done() {
            remainders.fields[0].control().check();
            let value = remainders.value(images.iter().map(|image| image[self.entries.start + self.found.len()]));
            let own = self.guess().unwrap_or(&one);
            let inherited = inherited.filter(|inherited| self.found.len() < WINDOW && *inherited > own);
            let near = [own].into_iter().chain(inherited).find_map(|guess| near_denominator(&value, guess, modulus));
            // Without a guess, numerator and denominator must fit the modulus together. If the neighbours would not,
            // that is tried only for the entry at which the last attempt has stopped.
            let may_fit = self.found.len() == first || 2 * own.bit_len() < modulus.bit_len();
            let unaided = || may_fit.then(|| rational(&(value % modulus), modulus, SPARE_BITS)).flatten();
            let Some(number) = near.or_else(unaided) else { return };
            memory::push(&mut self.found, number);
        }
    }
}

/// The Chinese remainder theorem for some primes.
struct Remainders<'a> {
    fields: &'a [Zp],
    modulus: Natural,
    /// The *cofactor* of a prime is the product of all the others. Row i has word i of each cofactor.
    cofactor_words: Vec<Word>,
    /// The inverse of each cofactor modulo its prime.
    inverses: Vec<u64>,
}

impl<'a> Remainders<'a> {
    fn new(fields: &'a [Zp]) -> Self {
        let modulus: Natural = fields.iter().map(|field| Natural::from(field.prime())).product();
        let mut cofactor_words = memory::filled(0, modulus.as_words().len() * fields.len());
        let mut inverses = Vec::new();
        for (index, field) in fields.iter().enumerate() {
            let cofactor = &modulus / field.prime();
            let column = cofactor_words[index..].iter_mut().step_by(fields.len());
            column.zip(cofactor.as_words()).for_each(|(slot, &word)| *slot = word);
            inverses.push(field.inv(&(cofactor % field.prime())));
        }
        Self { fields, modulus, cofactor_words, inverses }
    }

    /// A number with these residues. It is below the modulus times the number of primes.
    fn value(&self, residues: impl Iterator<Item = u64>) -> Natural {
        /// So many products of a residue and a word fit 128 bits, with room for a carry.
        const DELAYED_TERMS: usize = 1 << 13;
        let weight = |((field, inverse), residue): ((&Zp, &u64), u64)| field.mul(&residue, inverse);
        let weights = Vec::from_iter(self.fields.iter().zip(&self.inverses).zip(residues).map(weight));
        let (mut words, mut carry) = (Vec::with_capacity(self.modulus.as_words().len() + 4), 0u128);
        for row in self.cofactor_words.chunks(self.fields.len()) {
            let mut lowest = carry as Word;
            carry >>= Word::BITS;
            for (row, weights) in row.chunks(DELAYED_TERMS).zip(weights.chunks(DELAYED_TERMS)) {
                let products = row.iter().zip(weights).map(|(&word, &weight)| u128::from(word) * u128::from(weight));
                let sum = products.sum::<u128>() + u128::from(lowest);
                (lowest, carry) = (sum as Word, carry + (sum >> Word::BITS));
            }
            words.push(lowest);
        }
        words.extend((0..u128::BITS).step_by(Word::BITS as usize).map(|shift| (carry >> shift) as Word));
        Natural::from_words(&words)
    }
}

impl Residues {
    pub fn new(length: usize) -> Self {
        let size = length.div_ceil(RUNS).max(8 * WINDOW);
        Self::in_runs((0..length).step_by(size).map(|start| size.min(length - start)))
    }

    /// For a vector that consists of runs of these lengths, along each of which the entries tend to get longer. The
    /// short entries are then found from few primes, which is cheap.
    pub fn in_runs(lengths: impl IntoIterator<Item = usize>) -> Self {
        let lengths = lengths.into_iter().filter(|&length| length > 0);
        let ranges = lengths.scan(0, |end, length| Some(std::mem::replace(end, *end + length)..*end));
        let runs = memory::collect(ranges.map(|entries| Run { entries, ..Run::default() }));
        Self { fields: Vec::new(), images: Vec::new(), runs }
    }

    /// How many more primes the vector needs, if the lengths of its entries go on growing steadily along each run.
    pub fn missing_primes(&self) -> usize {
        let needed = |run: &Run| run.tried_with.saturating_mul(run.entries.len()).div_ceil(run.found.len().max(1));
        let most = self.runs.iter().filter(|run| !run.is_done()).map(needed).fold(0, usize::max);
        most.saturating_sub(self.fields.len())
    }

    /// Advances some runs side by side. Each inherits the last denominators of the run before it, if that is done.
    fn advance(&mut self, remainders: &Remainders<'_>, indices: &[usize]) {
        let taken = Vec::from_iter(indices.iter().map(|&index| (index, std::mem::take(&mut self.runs[index]))));
        let advanced = parallel::map(taken, |(index, mut run)| {
            let before = self.runs[..index].last().filter(|before| before.is_done());
            run.advance(remainders, &self.images, before.and_then(Run::guess));
            run
        });
        indices.iter().zip(advanced).for_each(|(&index, run)| self.runs[index] = run);
    }
}

impl Reconstruction for Residues {
    fn absorb(&mut self, field: &Zp, image: Vec<u64>) {
        self.fields.push(field.clone());
        self.images.push(image);
    }

    fn agrees(&self, guess: &[Rational], field: &Zp, image: &[u64]) -> bool {
        let is_image = |(number, residue): (&Rational, &u64)| {
            let denominator = number.denominator() % field.prime();
            field.mul(residue, &denominator) == field.integer(number.numerator() % field.prime() as i64)
        };
        let agrees_on =
            |Run { entries, .. }: &Run| guess[entries.clone()].iter().zip(&image[entries.clone()]).all(is_image);
        let operations = guess.len().saturating_mul(self.fields.len() * DIVISION_COST);
        parallel::map_if_long(operations, &self.runs, agrees_on).into_iter().all(|agrees| agrees)
    }

    fn guess(&mut self, control: &Control) -> Option<Vec<Rational>> {
        if self.runs.is_empty() {
            return Some(Vec::new());
        }
        let _phase = control.phase("lifting to the rationals");
        let (fields, primes) = (self.fields.clone(), self.fields.len());
        let remainders = Remainders::new(&fields);
        let mut due = Vec::from_iter((0..self.runs.len()).filter(|&index| self.runs[index].is_due(primes)));
        // The last open run tends to be the hardest. It is tried at every call, so that no prime is wasted.
        while let Some(last_open) = self.runs.iter().rposition(|run| !run.is_done()) {
            if self.runs[last_open].tried_with < primes && due.last() != Some(&last_open) {
                due.push(last_open);
            }
            if due.is_empty() {
                return None;
            }
            self.advance(&remainders, &due);
            let is_heir = |run: &Run| !run.is_done() && run.found.len() < WINDOW;
            due.retain(|&index| self.runs[index].is_done() && self.runs.get(index + 1).is_some_and(is_heir));
            due.iter_mut().for_each(|index| *index += 1);
        }
        Some(memory::concat(self.runs.iter_mut().map(|run| std::mem::take(&mut run.found)).collect()))
    }
}
