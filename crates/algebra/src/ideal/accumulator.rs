//! A polynomial with packed monomials, whose terms are added in any order and taken out by ascending key.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::arith::Field;
use crate::poly::Key;

pub struct Accumulator<E> {
    coefficients: FxHashMap<Key, E>,
    keys: BinaryHeap<Reverse<Key>>,
}

impl<E: Clone> Accumulator<E> {
    pub fn new() -> Self {
        Self { coefficients: FxHashMap::default(), keys: BinaryHeap::new() }
    }

    /// Adds `factor·shift·terms` below `bound`, and counts the terms added.
    pub fn add(
        &mut self,
        field: &impl Field<Elem = E>,
        factor: &E,
        shift: Key,
        terms: &[(Key, E)],
        bound: Key,
    ) -> usize {
        field.control().check();
        let below = terms.partition_point(|(key, _)| key + shift < bound);
        for (key, coefficient) in &terms[..below] {
            let sum = self.coefficients.entry(key + shift).or_insert_with(|| {
                self.keys.push(Reverse(key + shift));
                field.zero()
            });
            field.add_product(sum, factor, coefficient);
        }
        below
    }

    /// The least key that has been added and not taken out. Its coefficient may be zero.
    pub fn first_key(&self) -> Option<Key> {
        self.keys.peek().map(|key| key.0)
    }

    /// Removes the leading term, if its key is below `bound`.
    pub fn pop_below(&mut self, field: &impl Field<Elem = E>, bound: Key) -> Option<(Key, E)> {
        while self.keys.peek()?.0 < bound {
            let Reverse(key) = self.keys.pop()?;
            if let Some(coefficient) = self.coefficients.remove(&key).filter(|c| !field.is_zero(c)) {
                return Some((key, coefficient));
            }
        }
        None
    }

    pub fn into_terms(mut self, field: &impl Field<Elem = E>) -> Vec<(Key, E)> {
        std::iter::from_fn(|| self.pop_below(field, Key::MAX)).collect()
    }
}
