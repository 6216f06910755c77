//! The kernel for any processor: 128-bit sums, reduced once.

use super::{Factors, Modulus};

const STRIP: usize = 4;

pub fn add_scaled(modulus: &Modulus, row: &mut [u64], factor: u64, other: &[u64]) {
    let other = &other[..row.len()];
    for (entry, &addend) in row.iter_mut().zip(other) {
        *entry = modulus.fold(*entry + modulus.mul(factor, addend));
    }
}

pub fn multiply(modulus: &Modulus, row: &mut [u64], factors: Factors<'_>) {
    match factors {
        Factors::Same(factor) => row.iter_mut().for_each(|entry| *entry = modulus.mul(*entry, factor)),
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
