//! Monomials in flat arrays, and the hash table that numbers those of one matrix.

use std::cmp::Reverse;
use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use crate::memory;
use crate::poly::{Monomial, MonomialOrder, checked_exponent};

/// A sequence of monomials. Each is its exponents and then its component.
#[derive(Clone)]
pub struct Support {
    width: usize,
    exponents: Vec<u32>,
    /// Hash values that add as monomials multiply.
    keys: Vec<u64>,
    /// For each variable and for the component, the bitwise or of its exponents.
    union: SmallVec<[u32; 16]>,
    /// At least every exponent and component.
    largest: u32,
}

/// What is added to the exponents of a monomial, and to its component.
pub struct Shift {
    offsets: SmallVec<[i64; 16]>,
    key: u64,
    largest: u64,
}

impl Shift {
    fn new(offsets: SmallVec<[i64; 16]>) -> Self {
        let largest = offsets.iter().copied().fold(0, i64::max) as u64;
        Self { key: key_of(offsets.iter().copied()), offsets, largest }
    }

    /// The product with a monomial that is given by its exponents and then its component.
    pub fn by(monomial: &[u32]) -> Self {
        Self::new(monomial.iter().map(|&exponent| exponent.into()).collect())
    }

    /// The product with a quotient of monomials.
    pub fn of(numerator: &Monomial, denominator: &Monomial) -> Self {
        Self::new(flat(numerator).iter().zip(flat(denominator)).map(|(&a, b)| i64::from(a) - i64::from(b)).collect())
    }
}

/// The bits that each exponent has in a key. If all exponents fit them, equal keys mean equal monomials.
fn field_bits(width: usize) -> u32 {
    Some((64 / width as u32).min(31)).filter(|&bits| bits >= 4).unwrap_or(0)
}

const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

fn key_of(exponents: impl ExactSizeIterator<Item = i64>) -> u64 {
    let radix = match field_bits(exponents.len()) {
        0 => GOLDEN,
        bits => (1 << bits) + 1,
    };
    exponents.fold(0, |key: u64, exponent| key.wrapping_mul(radix).wrapping_add_signed(exponent))
}

impl Support {
    pub fn new(variables: usize) -> Self {
        let width = variables + 1;
        Self { width, exponents: Vec::new(), keys: Vec::new(), union: smallvec![0; width], largest: 0 }
    }

    pub fn of<'a>(variables: usize, monomials: impl Iterator<Item = &'a Monomial>) -> Self {
        let mut support = Self::new(variables);
        monomials.for_each(|monomial| support.push(&flat(monomial)));
        support
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether the first monomial divides all the others.
    pub fn is_multiple_of_first(&self) -> bool {
        let (first, component) = (self.get(0), self.width - 1);
        let is_multiple = |other: &[u32]| {
            other[component] == first[component] && first.iter().zip(other).all(|(least, exponent)| least <= exponent)
        };
        self.exponents.chunks(self.width).all(is_multiple)
    }

    /// A hash value for each monomial.
    pub fn keys(&self) -> &[u64] {
        &self.keys
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u32] {
        &self.exponents[index * self.width..][..self.width]
    }

    #[inline]
    pub fn exponents(&self, index: usize) -> &[u32] {
        &self.get(index)[..self.width - 1]
    }

    #[inline]
    pub fn component(&self, index: usize) -> u32 {
        self.get(index)[self.width - 1]
    }

    pub fn degree(&self, index: usize, weights: &[i64]) -> i64 {
        self.exponents(index).iter().zip(weights).map(|(&exponent, weight)| i64::from(exponent) * weight).sum()
    }

    pub fn monomial(&self, index: usize) -> Monomial {
        Monomial::from_iter(self.exponents(index).iter().copied()).in_component(self.component(index))
    }

    /// The indices of the monomials, from the largest monomial to the least.
    pub fn descending(&self, order: &MonomialOrder) -> Vec<usize> {
        let Some(form) = order.linear_form(&self.union) else {
            let mut indices = memory::collect(0..self.len());
            indices.sort_unstable_by(|&i, &j| {
                order.compare_parts([self.exponents(j), self.exponents(i)], [self.component(j), self.component(i)])
            });
            return indices;
        };
        let value = |index: usize| self.get(index).iter().zip(&form).map(|(&e, weight)| i128::from(e) * weight).sum();
        let mut ranked: Vec<(i128, usize)> = memory::collect((0..self.len()).map(|index| (value(index), index)));
        ranked.sort_unstable_by_key(|(value, _)| Reverse(*value));
        memory::collect(ranked.into_iter().map(|(_, index)| index))
    }

    pub fn occurs(&self, variable: usize) -> bool {
        self.union[variable] != 0
    }

    pub fn push(&mut self, monomial: &[u32]) {
        self.push_with_key(monomial.iter().copied(), key_of(monomial.iter().map(|&exponent| exponent.into())));
    }

    #[inline]
    fn push_with_key(&mut self, monomial: impl Iterator<Item = u32>, key: u64) {
        memory::grow(&mut self.exponents, self.width);
        let start = self.exponents.len();
        self.exponents.extend(monomial);
        memory::push(&mut self.keys, key);
        for (union, &exponent) in self.union.iter_mut().zip(&self.exponents[start..]) {
            *union |= exponent;
            self.largest = self.largest.max(exponent);
        }
    }

    /// Keeps the monomials whose indices pass the test.
    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        let mut kept = 0;
        for index in (0..self.len()).filter(|&index| keep(index)) {
            if kept < index {
                self.exponents.copy_within(index * self.width..(index + 1) * self.width, kept * self.width);
                self.keys[kept] = self.keys[index];
            }
            kept += 1;
        }
        self.exponents.truncate(kept * self.width);
        self.keys.truncate(kept);
    }
}

/// The exponents and then the component.
pub fn flat(monomial: &Monomial) -> Vec<u32> {
    monomial.exponents().iter().copied().chain([monomial.component]).collect()
}

#[derive(Clone, Copy)]
struct Slot {
    key: u64,
    index: u32,
}

const EMPTY: u32 = u32::MAX;

pub struct Table {
    pub monomials: Support,
    /// Open addressing, at most half full. The length is a power of two.
    slots: Vec<Slot>,
}

impl Table {
    pub fn with_capacity(variables: usize, monomials: usize) -> Self {
        let slots = memory::filled(Slot { key: 0, index: EMPTY }, (2 * monomials).next_power_of_two().max(2));
        Self { monomials: Support::new(variables), slots }
    }

    #[inline]
    fn home(&self, key: u64) -> usize {
        ((key ^ key >> 32).wrapping_mul(GOLDEN) >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    /// Whether equal keys mean equal monomials, among those of the table and of a shifted support.
    fn keys_decide(&self, shift: &Shift, support: &Support) -> bool {
        let largest = shift.largest + u64::from(support.largest);
        largest.max(self.monomials.largest.into()) >> field_bits(support.width) == 0
    }

    /// The numbers of the given terms of a support, shifted. New monomials get the next numbers.
    pub fn products(&mut self, shift: &Shift, support: &Support, terms: Range<usize>) -> Vec<u32> {
        let keys_decide = self.keys_decide(shift, support);
        let mut numbers = memory::vec(terms.len());
        numbers.extend(terms.map(|term| self.number(shift, support, term, keys_decide)));
        numbers
    }

    /// The same for one term.
    pub fn product(&mut self, shift: &Shift, support: &Support, term: usize) -> u32 {
        self.number(shift, support, term, self.keys_decide(shift, support))
    }

    #[inline]
    fn number(&mut self, shift: &Shift, support: &Support, term: usize, keys_decide: bool) -> u32 {
        let key = shift.key.wrapping_add(support.keys[term]);
        let exponents = || shift.offsets.iter().zip(support.get(term)).map(|(&a, &b)| (a + i64::from(b)) as u64);
        let is_product = |index: u32| exponents().eq(self.monomials.get(index as usize).iter().map(|&e| u64::from(e)));
        let mut place = self.home(key);
        while self.slots[place].index != EMPTY {
            let slot = self.slots[place];
            if slot.key == key && (keys_decide || is_product(slot.index)) {
                return slot.index;
            }
            place = (place + 1) & (self.slots.len() - 1);
        }
        let index = self.monomials.len() as u32;
        self.slots[place] = Slot { key, index };
        self.monomials.push_with_key(exponents().map(checked_exponent), key);
        if 2 * self.monomials.len() > self.slots.len() {
            self.grow();
        }
        index
    }

    #[cold]
    fn grow(&mut self) {
        let larger = memory::filled(Slot { key: 0, index: EMPTY }, (4 * self.monomials.len()).next_power_of_two());
        for slot in std::mem::replace(&mut self.slots, larger).into_iter().filter(|slot| slot.index != EMPTY) {
            let mut place = self.home(slot.key);
            while self.slots[place].index != EMPTY {
                place = (place + 1) & (self.slots.len() - 1);
            }
            self.slots[place] = slot;
        }
    }

    /// A further number for a monomial, which no search finds.
    pub fn duplicate(&mut self, monomial: &[u32]) -> u32 {
        self.monomials.push(monomial);
        self.monomials.len() as u32 - 1
    }
}
