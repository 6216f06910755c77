//! The kernel for any processor: 128-bit sums, reduced once.

use std::ops::Range;

use super::{Factors, Modulus};

const STRIP: usize = 4;

pub fn add_scaled(modulus: &Modulus, row: &mut [u64], factor: u64, other: &[u64]) {
    let other = &other[..row.len()];
    for (entry, &addend) in row.iter_mut().zip(other) {
        *entry = modulus.fold(*entry + modulus.mul(factor, addend));
    }
}

pub fn support(row: &[u64]) -> Range<usize> {
    support_by::<1>(row, |entries| u32::from(entries[0] != 0))
}

/// The support from a test of `N` entries at a time, which has a bit for each nonzero one.
#[inline(always)]
pub fn support_by<const N: usize>(row: &[u64], nonzero: impl Fn(&[u64]) -> u32) -> Range<usize> {
    let (vectors, rest) = row.as_chunks::<N>();
    let last = (vectors.len(), if rest.is_empty() { 0 } else { nonzero(rest) });
    let masks =
        || vectors.iter().map(|vector| nonzero(vector)).enumerate().chain([last]).filter(|&(_, mask)| mask != 0);
    let Some((index, mask)) = masks().next() else { return 0..0 };
    let end = masks().next_back().map_or(0, |(index, mask)| index * N + mask.ilog2() as usize + 1);
    index * N + mask.trailing_zeros() as usize..end
}

pub fn multiply(modulus: &Modulus, row: &mut [u64], factors: Factors<'_>) {
    match factors {
        Factors::Same(&factor) => row.iter_mut().for_each(|entry| *entry = modulus.mul(*entry, factor)),
        Factors::Each(factors) => {
            row.iter_mut().zip(factors).for_each(|(entry, &factor)| *entry = modulus.mul(*entry, factor));
        }
    }
}

pub fn add_combination(modulus: &Modulus, row: &mut [u64], terms: &[(u64, usize)], rows: &[u64]) {
    let (strips, rest) = row.as_chunks_mut::<STRIP>();
    for (index, strip) in strips.iter_mut().enumerate() {
        add_to_strip(modulus, strip, terms, &rows[index * STRIP..]);
    }
    for (index, entry) in rest.iter_mut().enumerate() {
        add_to_strip(modulus, std::array::from_mut(entry), terms, &rows[strips.len() * STRIP + index..]);
    }
}

fn add_to_strip<const N: usize>(modulus: &Modulus, strip: &mut [u64; N], terms: &[(u64, usize)], rows: &[u64]) {
    let mut sums = [0u128; N];
    for &(factor, offset) in terms {
        for (sum, &addend) in sums.iter_mut().zip(&rows[offset..offset + N]) {
            *sum += u128::from(factor) * u128::from(addend);
        }
    }
    for (entry, sum) in strip.iter_mut().zip(sums) {
        *entry = modulus.fold(*entry + modulus.reduce(sum));
    }
}
