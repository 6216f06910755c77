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
    /// The bits of the modulus at the last attempt.
    tried_with: usize,
}

impl Run {
    fn is_done(&self) -> bool {
        self.found.len() == self.entries.len()
    }

    /// A failed attempt costs a whole Euclidean algorithm, so the next one waits for some more primes.
    fn is_due(&self, bits: usize) -> bool {
        !self.is_done() && bits > self.tried_with + self.tried_with / 8
    }

    fn guess(&self) -> Option<&Natural> {
        self.found.iter().rev().take(WINDOW).map(Rational::denominator).max()
    }

    /// Reconstructs entries until one fails. `inherited` is a further guess for the first few denominators.
    fn advance(
        &mut self,
        remainders: &Remainders,
        images: &[Vec<u64>],
        inherited: Option<&Natural>,
        control: &Control,
    ) {
        let (modulus, first, one) = (&remainders.modulus, self.found.len(), Natural::ONE);
        let mut residues = Vec::new();
        self.tried_with = modulus.bit_len();
        while !self.is_done() {
            control.check();
            residues.clear();
            residues.extend(images.iter().map(|image| image[self.entries.start + self.found.len()]));
            let value = remainders.value(&residues);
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
struct Remainders {
    modulus: Natural,
    /// The *idempotent* of a prime is 1 modulo that prime, and 0 modulo the others. Row i has word i of each.
    idempotent_words: Vec<Word>,
}

impl Remainders {
    fn new(fields: &[Zp]) -> Self {
        let modulus: Natural = fields.iter().map(|field| Natural::from(field.prime())).product();
        let mut idempotent_words = memory::filled(0, modulus.as_words().len() * fields.len());
        for (index, field) in fields.iter().enumerate() {
            let cofactor = &modulus / field.prime();
            let idempotent = field.inv(&(&cofactor % field.prime())) * cofactor;
            let column = idempotent_words[index..].iter_mut().step_by(fields.len());
            column.zip(idempotent.as_words()).for_each(|(slot, &word)| *slot = word);
        }
        Self { modulus, idempotent_words }
    }

    /// A number with these residues. It may be a word longer than the modulus.
    fn value(&self, residues: &[u64]) -> Natural {
        /// So many products of a residue and a word fit 128 bits, with room for a carry.
        const DELAYED_TERMS: usize = 1 << 13;
        let (mut words, mut carry) = (Vec::with_capacity(self.modulus.as_words().len() + 4), 0u128);
        for row in self.idempotent_words.chunks(residues.len()) {
            let mut lowest = carry as Word;
            carry >>= Word::BITS;
            for (row, residues) in row.chunks(DELAYED_TERMS).zip(residues.chunks(DELAYED_TERMS)) {
                let products = row.iter().zip(residues).map(|(&word, &residue)| u128::from(word) * u128::from(residue));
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

    /// The bits that the modulus needs, if the entries go on growing along each open run as they have so far.
    pub fn needed_bits(&self) -> usize {
        let needed = |run: &Run| run.tried_with.saturating_mul(run.entries.len()).div_ceil(run.found.len().max(1));
        self.runs.iter().filter(|run| !run.is_done()).map(needed).fold(0, usize::max)
    }

    /// Advances some runs side by side. Each inherits the last denominators of the run before it, if that is done.
    fn advance(&mut self, remainders: &Remainders, indices: &[usize], control: &Control) {
        let taken = Vec::from_iter(indices.iter().map(|&index| (index, std::mem::take(&mut self.runs[index]))));
        let advanced = parallel::map(taken, |(index, mut run)| {
            let before = self.runs[..index].last().filter(|before| before.is_done());
            run.advance(remainders, &self.images, before.and_then(Run::guess), control);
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
        let remainders = Remainders::new(&self.fields);
        let bits = remainders.modulus.bit_len();
        let mut due = Vec::from_iter((0..self.runs.len()).filter(|&index| self.runs[index].is_due(bits)));
        // The last open run tends to be the hardest. It is tried at every call, even if it is not due.
        while let Some(last_open) = self.runs.iter().rposition(|run| !run.is_done()) {
            if self.runs[last_open].tried_with < bits && due.last() != Some(&last_open) {
                due.push(last_open);
            }
            if due.is_empty() {
                return None;
            }
            self.advance(&remainders, &due, control);
            let is_heir = |run: &Run| !run.is_done() && run.found.len() < WINDOW;
            due.retain(|&index| self.runs[index].is_done() && self.runs.get(index + 1).is_some_and(is_heir));
            due.iter_mut().for_each(|index| *index += 1);
        }
        Some(memory::concat(self.runs.iter_mut().map(|run| std::mem::take(&mut run.found)).collect()))
    }
}
