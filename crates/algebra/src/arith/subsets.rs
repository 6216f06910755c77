//! Subsets of a given size, and the search for those that make true factors.

use super::Natural;

/// The number of subsets of `0..count` with `size` elements.
pub fn binomial(count: u64, size: u64) -> Natural {
    let Some(others) = count.checked_sub(size) else { return Natural::ZERO };
    (1..=size.min(others)).fold(Natural::ONE, |product, step| product * (size.max(others) + step) / step)
}

/// The subsets of `0..count` with `size` elements, in lexicographic order.
pub fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors((size <= count).then(|| Vec::from_iter(0..size)), move |subset| {
        let moved = (0..size).rfind(|&place| subset[place] < count - size + place)?;
        Some(subset[..moved].iter().copied().chain(subset[moved] + 1..).take(size).collect())
    })
}

/// Zassenhaus' recombination of `count` modular factors. It offers subsets of their indices to `splits_off`, smallest
/// first, and removes each subset that is accepted as a true factor. It returns the remaining indices, which make the
/// last true factor.
pub fn recombine(count: usize, mut splits_off: impl FnMut(&[usize]) -> bool) -> Vec<usize> {
    let mut left = Vec::from_iter(0..count);
    let mut size = 1;
    while 2 * size <= left.len() {
        let mut candidates =
            subsets(left.len(), size).map(|places| places.iter().map(|&place| left[place]).collect::<Vec<_>>());
        match candidates.find(|candidate| splits_off(candidate)) {
            Some(found) => left.retain(|index| !found.contains(index)),
            None => size += 1,
        }
    }
    left
}
