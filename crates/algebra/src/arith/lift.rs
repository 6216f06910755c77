//! From the images of a rational vector modulo many primes to its least integer multiple.
//!
//! Rational reconstruction of one entry, or of a few, gives the common denominator. The other entries times that
//! denominator are integers, which take half as many primes and no gcd. Garner's mixed-radix algorithm finds these
//! integers side by side, on the vector kernels.

use std::ops::Range;

use dashu_base::UnsignedAbs;

use super::{Field, Integer, Natural, Rational, Reconstruction, Ring, Zp, wang};
use crate::control::Control;
use crate::memory;
use crate::parallel;

/// An attempt at lifting from n primes costs about n² units, and one value modulo one prime at least this many.
const COST_OF_A_VALUE: usize = 8;

/// Reconstructs a vector that consists of rows, each only up to a factor. The images of the rows begin with a 1.
pub struct IntegerRows {
    rows: Vec<Range<usize>>,
    /// By ascending prime.
    images: Vec<(Zp, Vec<u64>)>,
    /// The rows that have been reconstructed so far, from the first on.
    found: Vec<Vec<Integer>>,
    /// The number of images at the last attempt that failed.
    tried_with: usize,
}

impl IntegerRows {
    pub fn new(lengths: impl Iterator<Item = usize>) -> Self {
        let rows = lengths.scan(0, |end, length| Some(std::mem::replace(end, *end + length)..*end));
        Self { rows: rows.collect(), images: Vec::new(), found: Vec::new(), tried_with: 0 }
    }

    /// An attempt takes time quadratic in the number of primes. If the vector is short, that is far more than a further
    /// image costs. So the next attempt waits for as many images as take the same time, but for at most a quarter more.
    fn is_due(&self) -> bool {
        let cost_of_image = COST_OF_A_VALUE * self.rows.last().map_or(1, |row| row.end);
        let pause = (self.tried_with.saturating_pow(2) / cost_of_image).min(self.tried_with / 4);
        self.images.len() >= self.tried_with + pause
    }

    fn lift(&self, row: &Range<usize>) -> Option<Vec<Integer>> {
        let images = self.images.iter().map(|(field, values)| Image { field, values: &values[row.clone()] });
        integer_multiple(&Vec::from_iter(images))
    }
}

impl Reconstruction for IntegerRows {
    fn absorb(&mut self, field: &Zp, image: Vec<u64>) {
        let place = self.images.partition_point(|(other, _)| other.prime() < field.prime());
        self.images.insert(place, (field.clone(), image));
    }

    /// The rows of a standard basis tend to get longer coefficients, so the first row that fails ends the attempt.
    fn guess(&mut self, control: &Control) -> Option<Vec<Rational>> {
        if !self.is_due() {
            return None;
        }
        let phase = control.phase("lifting to the rationals");
        while self.found.len() < self.rows.len() {
            phase.advance(self.found.len(), self.rows.len());
            let end = self.rows.len().min(self.found.len() + parallel::threads());
            let attempts = parallel::map(&self.rows[self.found.len()..end], |row| self.lift(row));
            self.found.extend(attempts.into_iter().map_while(|attempt| attempt));
            if self.found.len() < end {
                self.tried_with = self.images.len();
                return None;
            }
        }
        Some(memory::collect(self.found.drain(..).flatten().map(Rational::from)))
    }

    fn agrees(&self, guess: &[Rational], field: &Zp, image: &[u64]) -> bool {
        self.rows.iter().all(|row| {
            let lead = field.rational(&guess[row.start]).filter(|&lead| lead != 0);
            let agrees_at =
                |lead: u64, index: usize| field.rational(&guess[index]) == Some(field.mul(&image[index], &lead));
            lead.is_some_and(|lead| row.clone().all(|index| agrees_at(lead, index)))
        })
    }
}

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
            denominator *= wang::denominator(&alone.residue(0), &modulus).filter(|factor| !factor.is_one())?;
        }
        let all = Digits::new(images, &denominator, 0..length);
        match (0..length).rfind(|&lane| !all.has_ended(lane)) {
            None => return Some(memory::collect((0..length).map(|lane| all.integer(lane)))),
            Some(lane) if lane == probe => return None,
            Some(lane) => probe = lane,
        }
    }
}

/// The integers of least absolute value with these images, given that they are below a quarter of the modulus.
/// The primes must ascend.
pub fn integers(images: &[Image<'_>]) -> Vec<Integer> {
    let length = images[0].values.len();
    let digits = Digits::until(images, &Natural::ONE, 0..length, |_| false);
    let is_negative = |lane: usize| 2 * digits.digit(images.len() - 1, lane) > digits.primes[images.len() - 1];
    memory::collect((0..length).map(|lane| digits.horner(lane, -Integer::from(is_negative(lane)))))
}

/// Some entries of a multiple of the vector, in the mixed radix of the primes.
struct Digits {
    primes: Vec<u64>,
    /// For each prime, the digits of all entries.
    digits: Vec<u64>,
    lanes: usize,
}

impl Digits {
    /// Takes primes until all entries seem to have ended.
    fn new(images: &[Image<'_>], factor: &Natural, entries: Range<usize>) -> Self {
        Self::until(images, factor, entries, |found| (0..found.lanes).all(|lane| found.has_ended(lane)))
    }

    fn until(images: &[Image<'_>], factor: &Natural, entries: Range<usize>, is_enough: fn(&Self) -> bool) -> Self {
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
            if is_enough(&found) {
                break;
            }
        }
        found
    }

    fn digit(&self, position: usize, lane: usize) -> u64 {
        self.digits[position * self.lanes + lane]
    }

    /// Whether the entry looks like an integer that the primes determine: its top digit is 0, or is the largest digit
    /// if the integer is negative.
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
