//! A finite field that is small enough for tables. Each nonzero element is kept as its discrete logarithm.
//!
//! A product adds logarithms, and a single sum looks up Zech's logarithm. A long sum of products looks up the
//! coordinates of each product, which are packed into a word with room between them, and adds these words as integers.

use std::iter::repeat;
use std::sync::Arc;

use super::factor::finite;
use super::{AlgebraicExtension, Field, Random, Rational, Ring, Term, Zp, is_prime, univariate};
use crate::control::Control;
use crate::memory;

/// The most elements that such a field has.
pub const LARGEST_SMALL_FIELD: u64 = 1 << 17;
/// Rows are summed in strips of this many entries.
const STRIP: usize = 64;

#[derive(Clone, Debug)]
pub struct SmallField {
    /// The number q − 1 of nonzero elements. Zero is kept as twice that, so that its products lie past all others.
    units: u32,
    tables: Arc<Tables>,
}

#[derive(Debug)]
struct Tables {
    prime_field: Zp,
    degree: usize,
    /// The bits that a coordinate has in a packed word.
    width: usize,
    /// The packed coordinates for each sum of a logarithm and an element.
    packed: Vec<u64>,
    /// The element whose coordinates are the digits of the index in base p.
    elements: Vec<u32>,
    /// Zech's logarithms: the element 1 + gᵏ for each k, where g generates the units.
    successors: Vec<u32>,
}

impl SmallField {
    /// The same field as the given one, with the same coordinates.
    pub fn new(field: &AlgebraicExtension<Zp>) -> Self {
        let (prime, degree) = (field.characteristic(), field.degree());
        let units = prime.pow(degree as u32) - 1;
        let generator = primitive_element(field, units);
        let times_generator = (0..degree).flat_map(|power| {
            let mut image = field.mul(&field.reduce([vec![0; power], vec![1]].concat()), &generator).to_vec();
            image.resize(degree, 0);
            image
        });
        let times_generator = Vec::from_iter(times_generator);
        let width = if prime == 2 { 1 } else { 64 / degree.max(2) };
        let mut elements = vec![2 * units as u32; units as usize + 1];
        let mut packed = Vec::with_capacity(3 * units as usize);
        let mut indices = Vec::with_capacity(units as usize);
        let mut power = Vec::from_iter((0..degree).map(|place| u64::from(place == 0)));
        let mut terms = Vec::new();
        for logarithm in 0..units as u32 {
            let index = power.iter().rev().fold(0, |index, digit| index * prime + digit);
            elements[index as usize] = logarithm;
            indices.push(index);
            packed.push(power.iter().rev().fold(0, |word, digit| word << width | digit));
            terms.clear();
            terms.extend(power.iter_mut().zip(0..).map(|(digit, place)| (std::mem::take(digit), place * degree)));
            field.base().add_combination(&mut power, &terms, &times_generator);
        }
        packed.extend_from_within(..);
        packed.resize(3 * units as usize, 0);
        let successor = |index: u64| elements[(index - index % prime + (index + 1) % prime) as usize];
        let successors = indices.into_iter().map(successor).collect();
        let tables = Tables { prime_field: field.base().clone(), degree, width, packed, elements, successors };
        Self { units: units as u32, tables: Arc::new(tables) }
    }

    /// The element with these coordinates over the prime field.
    pub fn element(&self, coordinates: &[u64]) -> u32 {
        let prime = self.characteristic();
        self.tables.elements[coordinates.iter().rev().fold(0, |index, digit| index * prime + digit) as usize]
    }

    pub fn coordinates(&self, element: u32) -> Vec<u64> {
        self.tables.digits(self.tables.packed[element as usize]).collect()
    }

    /// Reduces a sum of two logarithms.
    #[inline]
    fn wrapped(&self, sum: u32) -> u32 {
        sum.min(sum.wrapping_sub(self.units))
    }

    /// `strip += Σ factor·rows[offset..]`, for as many terms as the packed coordinates have room for.
    #[inline]
    fn add_packed(&self, strip: &mut [u32], terms: &[Term<u32>], rows: &[u32], add: impl Fn(u64, u64) -> u64) {
        let packed = &self.tables.packed[..];
        let mut sums = [0; STRIP];
        let sums = &mut sums[..strip.len()];
        sums.iter_mut().zip(&*strip).for_each(|(sum, &entry)| *sum = packed[entry as usize]);
        for &(factor, offset) in terms.iter().filter(|(factor, _)| !self.is_zero(factor)) {
            let multiples = &packed[factor as usize..];
            for (sum, &addend) in sums.iter_mut().zip(&rows[offset..offset + strip.len()]) {
                *sum = add(*sum, multiples[addend as usize]);
            }
        }
        strip.iter_mut().zip(sums).for_each(|(entry, sum)| *entry = self.tables.unpacked(*sum));
    }
}

impl Tables {
    #[inline]
    fn digits(&self, word: u64) -> impl DoubleEndedIterator<Item = u64> {
        (0..self.degree).map(move |place| word >> (place * self.width) & ((1 << self.width) - 1))
    }

    /// The element for a sum of packed words.
    #[inline]
    fn unpacked(&self, word: u64) -> u32 {
        let index = match self.prime_field.prime() as u32 {
            2 => word as u32,
            prime => self.digits(word).rev().fold(0, |index, digit| index * prime + digit as u32 % prime),
        };
        self.elements[index as usize]
    }
}

/// A generator of the units of a finite field. The generator of the field is tried first.
fn primitive_element(field: &AlgebraicExtension<Zp>, units: u64) -> <AlgebraicExtension<Zp> as Ring>::Elem {
    let divisors = (1..=units.isqrt()).filter(|&low| units.is_multiple_of(low)).flat_map(|low| [low, units / low]);
    let orders = Vec::from_iter(divisors.filter(|&divisor| is_prime(divisor)).map(|prime| units / prime));
    let mut random = Random::default();
    let others = std::iter::repeat_with(|| field.random(&mut random, field.characteristic()));
    let mut candidates = [field.reduce(vec![0, 1])].into_iter().chain(others);
    let generates = |element: &_| !field.is_zero(element) && orders.iter().all(|&k| field.pow(element, k) != field.one());
    candidates.find(generates).expect("the units of a finite field are cyclic")
}

impl Ring for SmallField {
    type Elem = u32;

    const STRIP_WIDTH: usize = STRIP;

    fn control(&self) -> &Control {
        self.tables.prime_field.control()
    }

    #[inline]
    fn integer(&self, value: i64) -> u32 {
        self.tables.elements[self.tables.prime_field.integer(value) as usize]
    }

    #[inline]
    fn zero(&self) -> u32 {
        2 * self.units
    }

    #[inline]
    fn is_zero(&self, a: &u32) -> bool {
        *a == self.zero()
    }

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        let (low, high) = (*a.min(b), *a.max(b));
        if self.is_zero(&high) { low } else { self.mul(&low, &self.tables.successors[(high - low) as usize]) }
    }

    #[inline]
    fn neg(&self, a: &u32) -> u32 {
        if self.units % 2 == 1 { *a } else { self.mul(a, &(self.units / 2)) }
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        if a + b >= self.zero() { self.zero() } else { self.wrapped(a + b) }
    }

    fn dense_product(&self, a: &[u32], b: &[u32]) -> Vec<u32> {
        if a.len().min(b.len()) < 128 * self.degree() {
            return univariate::schoolbook(self, a, b);
        }
        // Kronecker's substitution, into one product over the prime field.
        let stride = 2 * self.degree() - 1;
        let spread = |&element: &u32| self.tables.digits(self.tables.packed[element as usize]).chain(repeat(0)).take(stride);
        let [a, b] = [a, b].map(|dense| memory::collect(dense.iter().flat_map(spread)));
        let generator = self.element(&[0, 1]);
        let shift = self.pow(&generator, self.degree() as u64);
        let value = |digits: &[u64]| {
            let (low, high) = digits.split_at(self.degree().min(digits.len()));
            self.add(&self.element(low), &self.mul(&shift, &self.element(high)))
        };
        univariate::mul(&self.tables.prime_field, &a, &b).chunks(stride).map(value).collect()
    }

    fn add_scaled(&self, row: &mut [u32], factor: &u32, other: &[u32]) {
        self.control().check();
        row.iter_mut().zip(other).for_each(|(entry, addend)| self.add_product(entry, factor, addend));
    }

    fn add_combination(&self, row: &mut [u32], terms: &[Term<u32>], rows: &[u32]) {
        if terms.len() < self.tables.degree.min(4) {
            return terms.iter().for_each(|(factor, offset)| self.add_scaled(row, factor, &rows[*offset..]));
        }
        self.control().check();
        let room = ((1 << self.tables.width) - 1) / (self.characteristic() - 1) - 1;
        for (index, strip) in row.chunks_mut(STRIP).enumerate() {
            let rows = &rows[index * STRIP..];
            if self.characteristic() == 2 {
                self.add_packed(strip, terms, rows, |a, b| a ^ b);
            } else {
                terms.chunks(room as usize).for_each(|terms| self.add_packed(strip, terms, rows, |a, b| a + b));
            }
        }
    }
}

impl Field for SmallField {
    #[inline]
    fn characteristic(&self) -> u64 {
        self.tables.prime_field.prime()
    }

    fn degree(&self) -> usize {
        self.tables.degree
    }

    fn inv(&self, a: &u32) -> u32 {
        self.wrapped(self.units - a)
    }

    fn rational(&self, number: &Rational) -> Option<u32> {
        self.tables.prime_field.rational(number).map(|residue| self.element(&[residue]))
    }

    fn rational_roots(&self, polynomial: &[u32]) -> Vec<Rational> {
        let roots = finite::roots(self, polynomial).into_iter().map(|root| self.coordinates(root));
        roots.filter(|root| root[1..].iter().all(|&digit| digit == 0)).map(|root| root[0].into()).collect()
    }

    fn random(&self, random: &mut Random, _: u64) -> u32 {
        self.tables.elements[random.below(u64::from(self.units) + 1) as usize]
    }
}
