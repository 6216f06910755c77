//! Monomials in flat arrays, and the hash table that numbers those of one matrix.

use crate::memory;
use crate::poly::{Monomial, checked_exponent};

/// A sequence of monomials. Each is its exponents and then its component.
#[derive(Clone)]
pub struct Support {
    width: usize,
    exponents: Vec<u32>,
    /// Hash values that add as monomials multiply.
    keys: Vec<u64>,
    /// At least every exponent and component.
    largest: u32,
}

/// The bits that each exponent has in a key. If all exponents fit them, equal keys mean equal monomials.
fn field_bits(width: usize) -> u32 {
    Some((64 / width as u32).min(31)).filter(|&bits| bits >= 4).unwrap_or(0)
}

const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

fn key_of(exponents: &[u32]) -> u64 {
    let radix = match field_bits(exponents.len()) {
        0 => GOLDEN,
        bits => (1 << bits) + 1,
    };
    exponents.iter().fold(0, |key: u64, &exponent| key.wrapping_mul(radix).wrapping_add(exponent.into()))
}

impl Support {
    pub fn new(variables: usize) -> Self {
        Self { width: variables + 1, exponents: Vec::new(), keys: Vec::new(), largest: 0 }
    }

    pub fn of<'a>(variables: usize, monomials: impl Iterator<Item = &'a Monomial>) -> Self {
        let mut support = Self::new(variables);
        monomials.for_each(|monomial| support.push(&flat(monomial)));
        support
    }

    pub fn len(&self) -> usize {
        self.keys.len()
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

    pub fn push(&mut self, monomial: &[u32]) {
        memory::grow(&mut self.exponents, self.width);
        self.exponents.extend_from_slice(monomial);
        memory::push(&mut self.keys, key_of(monomial));
        self.largest = monomial.iter().fold(self.largest, |largest, &exponent| largest.max(exponent));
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
    pub fn new(variables: usize) -> Self {
        Self { monomials: Support::new(variables), slots: vec![Slot { key: 0, index: EMPTY }; 64] }
    }

    #[inline]
    fn home(&self, key: u64) -> usize {
        ((key ^ key >> 32).wrapping_mul(GOLDEN) >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    /// The numbers of `shift` times the given terms of a support. New monomials get the next numbers.
    pub fn products(&mut self, shift: &[u32], support: &Support, terms: std::ops::Range<usize>) -> Vec<u32> {
        let shift_key = key_of(shift);
        let largest = u64::from(shift.iter().copied().max().unwrap_or(0)) + u64::from(support.largest);
        let keys_decide = largest.max(self.monomials.largest.into()) >> field_bits(shift.len()) == 0;
        let mut numbers = memory::vec(terms.len());
        let mut product = Vec::new();
        for term in terms {
            let key = shift_key.wrapping_add(support.keys[term]);
            let exponents = || shift.iter().zip(support.get(term)).map(|(&a, &b)| u64::from(a) + u64::from(b));
            let is_product =
                |index: u32| exponents().eq(self.monomials.get(index as usize).iter().map(|&e| u64::from(e)));
            let mut place = self.home(key);
            let found = loop {
                let slot = self.slots[place];
                if slot.index == EMPTY || slot.key == key && (keys_decide || is_product(slot.index)) {
                    break slot.index;
                }
                place = (place + 1) & (self.slots.len() - 1);
            };
            numbers.push(if found == EMPTY {
                product.clear();
                product.extend(exponents().map(checked_exponent));
                self.insert(place, key, &product)
            } else {
                found
            });
        }
        numbers
    }

    fn insert(&mut self, place: usize, key: u64, monomial: &[u32]) -> u32 {
        let index = self.duplicate(monomial);
        self.slots[place] = Slot { key, index };
        if 2 * self.monomials.len() > self.slots.len() {
            let larger = memory::filled(Slot { key: 0, index: EMPTY }, (4 * self.monomials.len()).next_power_of_two());
            for slot in std::mem::replace(&mut self.slots, larger).into_iter().filter(|slot| slot.index != EMPTY) {
                let mut place = self.home(slot.key);
                while self.slots[place].index != EMPTY {
                    place = (place + 1) & (self.slots.len() - 1);
                }
                self.slots[place] = slot;
            }
        }
        index
    }

    /// A further number for a monomial, which no search finds.
    pub fn duplicate(&mut self, monomial: &[u32]) -> u32 {
        self.monomials.push(monomial);
        self.monomials.len() as u32 - 1
    }
}
