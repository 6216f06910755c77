//! The numbers of the monomials that a search has met.
//!
//! A monomial has a *place* in a box around all monomials up to some degree. The place is linear in the exponents, so a
//! step of a rule adds a fixed offset. The numbers are kept in a hash table of places, which is small enough for the
//! cache. Once the table is as large as the box, each place is its own hash.

use algebra::memory;
use algebra::poly::Key;

/// The number of no monomial.
pub const NOWHERE: u32 = u32::MAX;

/// The table has at least this many slots for each monomial.
const SLOTS_PER_MONOMIAL: usize = 2;
/// So many consecutive places have their first slots in one line of the cache.
const GROUP: u32 = 8;
/// Knuth's multiplier, which spreads arithmetic progressions evenly.
const GOLDEN_RATIO: u32 = 0x9e37_79b9;

#[derive(Clone, Copy)]
struct Slot {
    place: u32,
    number: u32,
}

const VACANT: Slot = Slot { place: 0, number: NOWHERE };

pub struct Numbering {
    /// Their count is a power of two. A slot that is taken passes a monomial on to the next.
    slots: Vec<Slot>,
    /// The hash of a group of places is its product with `multiplier`, without the lowest `shift` bits. The places of
    /// one group get neighbouring slots.
    multiplier: u32,
    shift: u32,
    count: usize,
    strides: Vec<u32>,
    /// The size of the box. Places count modulo 2³², so in a larger box several monomials can have the same.
    places: u64,
    /// In such a box, the key of each monomial.
    keys: Vec<Key>,
}

impl Numbering {
    /// For monomials up to the given weighted degree, of which there are at least `expected`.
    pub fn new(weights: &[i64], degree: i64, expected: usize) -> Self {
        let (mut places, mut stride) = (1u64, 1u32);
        let next_stride = |weight: &i64| {
            // With odd sides, no stride vanishes modulo 2³².
            let side = ((degree.max(0) / weight) as u64 + 1) | 1;
            places = places.saturating_mul(side);
            let next = stride.wrapping_mul(side as u32);
            std::mem::replace(&mut stride, next)
        };
        let strides = weights.iter().map(next_stride).collect();
        let mut numbering =
            Self { slots: Vec::new(), multiplier: 1, shift: 0, count: 0, strides, places, keys: Vec::new() };
        numbering.resize((SLOTS_PER_MONOMIAL * expected).max(16));
        numbering
    }

    #[inline]
    pub fn place(&self, exponents: &[u32]) -> u32 {
        exponents.iter().zip(&self.strides).map(|(a, b)| a.wrapping_mul(*b)).fold(0, u32::wrapping_add)
    }

    #[inline]
    fn places_are_unique(&self) -> bool {
        self.places <= 1 << u32::BITS
    }

    /// A function that gives the number of the monomial at a place if its first slot tells it, and otherwise
    /// [`NOWHERE`].
    #[inline]
    pub fn peeker(&self) -> impl Fn(u32) -> u32 {
        let slots = if self.places_are_unique() { &self.slots[..] } else { &[] };
        |place| slots.get(self.first_slot(place)).filter(|slot| slot.place == place).map_or(NOWHERE, |slot| slot.number)
    }

    /// The number of a monomial. A new one gets the next number.
    #[inline]
    pub fn number(&mut self, place: u32, key: Key) -> u32 {
        let is_it =
            |slot: Slot| slot.place == place && (self.places_are_unique() || self.keys[slot.number as usize] == key);
        let index = self.search(place, is_it);
        if self.slots[index].number != NOWHERE {
            return self.slots[index].number;
        }
        let number = self.count as u32;
        self.slots[index] = Slot { place, number };
        self.count += 1;
        if !self.places_are_unique() {
            memory::push(&mut self.keys, key);
        }
        if self.slots.len() < SLOTS_PER_MONOMIAL * self.count {
            self.resize(4 * self.slots.len());
        }
        number
    }

    #[inline]
    fn first_slot(&self, place: u32) -> usize {
        ((place / GROUP).wrapping_mul(self.multiplier) >> self.shift).wrapping_mul(GROUP).wrapping_add(place % GROUP)
            as usize
    }

    /// The index of the first slot for a place that is vacant or wanted.
    #[inline]
    fn search(&self, place: u32, is_wanted: impl Fn(Slot) -> bool) -> usize {
        let mask = self.slots.len() - 1;
        let mut index = self.first_slot(place) & mask;
        while self.slots[index].number != NOWHERE && !is_wanted(self.slots[index]) {
            index = (index + GROUP as usize + 1) & mask;
        }
        index
    }

    #[cold]
    fn resize(&mut self, length: usize) {
        let length = length.next_power_of_two();
        (self.multiplier, self.shift) = if self.places <= length as u64 {
            (1, 0)
        } else {
            (GOLDEN_RATIO, u32::BITS.saturating_sub((length / GROUP as usize).ilog2()))
        };
        let old = std::mem::replace(&mut self.slots, memory::filled(VACANT, length));
        for slot in old.into_iter().filter(|slot| slot.number != NOWHERE) {
            let index = self.search(slot.place, |_| false);
            self.slots[index] = slot;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn monomials_that_share_a_place_keep_their_own_numbers() {
        let mut numbering = Numbering::new(&[1, 1], 1 << 20, 0);
        // The second stride is 2²⁰ + 1, whose 4096-fold is 4096 modulo 2³².
        let monomials = Vec::from_iter((0..100).flat_map(|i| [[4096 + i, 0], [i, 4096]]));
        let places = Vec::from_iter(monomials.iter().map(|monomial| numbering.place(monomial)));
        assert_eq!(places[0], places[1]);
        for _ in 0..2 {
            for (&place, number) in places.iter().zip(0..) {
                assert_eq!(numbering.number(place, Key::from(number)), number);
                assert_eq!(numbering.peeker()(place), NOWHERE);
            }
        }
    }
}
