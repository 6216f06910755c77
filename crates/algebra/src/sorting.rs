//! Stable sorting for slices of any type, through one sort of their indices.
//!
//! The sort of the standard library is compiled anew for each closure and each field, which took a tenth of the time
//! of a build. It stays the better choice for long lists of small items in an inner loop.

use std::cmp::Ordering;

use crate::memory;

pub trait Sorting<T> {
    fn sort_stably_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Each key is computed once.
    fn sort_stably_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Sorting<T> for [T] {
    fn sort_stably_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let sources = sorted_indices(self.len(), &|i, j| compare(&self[i], &self[j]));
        permute(sources, &mut |i, j| self.swap(i, j));
    }

    fn sort_stably_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys = memory::collect(self.iter().map(key));
        permute(sorted_indices(keys.len(), &|i, j| keys[i].cmp(&keys[j])), &mut |i, j| self.swap(i, j));
    }
}

/// For each place, the index of the item that belongs there. The list is empty if no item has to move.
fn sorted_indices(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..length).all(|index| compare(index - 1, index).is_le()) {
        return Vec::new();
    }
    // The sort takes a buffer as long as the list.
    memory::claim::<[usize; 2]>(length);
    let mut indices = Vec::from_iter(0..length);
    indices.sort_by(|&i, &j| compare(i, j));
    indices
}

/// Brings the item from `sources[place]` to each place, one cycle of the permutation after the other.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Sorting;

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn the_order_is_that_of_the_standard_library(items in prop::collection::vec((0..6u8, any::<u8>()), 0..60)) {
            let [mut expected, mut by_key, mut by_comparison] = [items.clone(), items.clone(), items];
            expected.sort_by_key(|item| item.0);
            by_key.sort_stably_by_key(|item| item.0);
            by_comparison.sort_stably_by(|a, b| a.0.cmp(&b.0));
            prop_assert_eq!([&by_key, &by_comparison], [&expected; 2]);
        }
    }
}
