//! The numbers of the monomials that a search has met.
//!
//! They are kept in a hash table at first. Once the search has made enough look-ups to pay for it, they move to a grid
//! with a place for every monomial. The place is linear in the exponents, so a step of a rule adds a fixed offset.

use algebra::memory;
use algebra::poly::Key;
use rustc_hash::FxHashMap;

use super::rule::Step;

/// The number of no monomial.
pub const NOWHERE: u32 = u32::MAX;

const MAX_PLACES: u64 = 1 << 24;
/// Clearing this many places of the grid costs what one look-up in the grid saves.
const PLACES_PER_LOOKUP: u64 = 32;

pub struct Numbering {
    table: FxHashMap<Key, u32>,
    /// Empty while the table is in use.
    grid: Vec<u32>,
    strides: Vec<u32>,
    places: u64,
}

impl Numbering {
    /// For monomials up to the given weighted degree.
    pub fn new(weights: &[i64], degree: i64) -> Self {
        let mut places = 1u64;
        let stride = |weight: &i64| {
            let more = places.saturating_mul((degree.max(0) / weight) as u64 + 1);
            std::mem::replace(&mut places, more) as u32
        };
        Self { table: FxHashMap::default(), grid: Vec::new(), strides: weights.iter().map(stride).collect(), places }
    }

    /// The place of a monomial in the grid, modulo 2³².
    #[inline]
    pub fn place(&self, exponents: &[u32]) -> u32 {
        exponents.iter().zip(&self.strides).map(|(a, b)| a.wrapping_mul(*b)).fold(0, u32::wrapping_add)
    }

    /// The number of a monomial, or [`NOWHERE`], while there is no grid.
    pub fn get(&self, key: Key) -> u32 {
        self.table.get(&key).copied().unwrap_or(NOWHERE)
    }

    /// Appends the numbers of the monomials to which steps lead from the one with this key and place. `offsets` has
    /// what the steps add to the place.
    #[inline]
    pub fn append(&self, key: Key, place: u32, steps: &[Step], offsets: &[u32], numbers: &mut Vec<u32>) {
        memory::grow(numbers, steps.len());
        if self.grid.is_empty() {
            numbers.extend(steps.iter().map(|step| self.get(key.wrapping_add(step.key))));
        } else {
            let number = |offset: &u32| self.grid.get(place.wrapping_add(*offset) as usize).copied().unwrap_or(NOWHERE);
            numbers.extend(offsets[..steps.len()].iter().map(number));
        }
    }

    pub fn set(&mut self, key: Key, place: u32, number: u32) {
        match self.grid.get_mut(place as usize) {
            Some(slot) => *slot = number,
            None => drop(self.table.insert(key, number)),
        }
    }

    /// `exponents` lists those of all monomials so far, in the order of their numbers.
    pub fn use_grid_if_busy(&mut self, lookups: usize, exponents: &[u32]) {
        if self.grid.is_empty() && self.places <= MAX_PLACES.min(PLACES_PER_LOOKUP * lookups as u64) {
            self.table = FxHashMap::default();
            self.grid = memory::filled(NOWHERE, self.places as usize);
            for (monomial, number) in exponents.chunks_exact(self.strides.len()).zip(0..) {
                let place = self.place(monomial);
                self.grid[place as usize] = number;
            }
        }
    }
}
