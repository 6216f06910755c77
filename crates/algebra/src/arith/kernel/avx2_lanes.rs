//! The AVX2 kernel for entries with a residue for each of eight primes. An entry is two vectors, its *halves*.

use std::arch::x86_64::*;

use super::avx2::{LANES, Reducer, SplitSum, load, load_integers, store};
use super::{Factors, Lanes, Moduli};

/// The sums of this many entries stay in registers.
const STRIP: usize = 4;

#[inline]
fn half_of(entry: &Lanes, half: usize) -> &[u64; LANES] {
    &entry.0.as_chunks().0[half]
}

#[inline]
fn half_of_mut(entry: &mut Lanes, half: usize) -> &mut [u64; LANES] {
    &mut entry.0.as_chunks_mut().0[half]
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn reducers(moduli: &Moduli) -> [Reducer; 2] {
    [0, 1].map(|half| Reducer {
        prime: load(half_of(&moduli.primes, half)),
        reciprocal: _mm256_castsi256_pd(load_integers(half_of(&moduli.reciprocals, half))),
    })
}

#[target_feature(enable = "avx2,fma")]
pub fn multiply(moduli: &Moduli, row: &mut [Lanes], factors: Factors<'_, Lanes>) {
    let reducers = reducers(moduli);
    for (index, entry) in row.iter_mut().enumerate() {
        for (half, reducer) in reducers.iter().enumerate() {
            let product = reducer.product(load(half_of(entry, half)), load(half_of(factors.at(index), half)));
            store(half_of_mut(entry, half), reducer.lifted(product));
        }
    }
}

#[target_feature(enable = "avx2,fma")]
pub fn add_scaled(moduli: &Moduli, row: &mut [Lanes], factor: &Lanes, other: &[Lanes]) {
    let (reducers, factors) = (reducers(moduli), [0, 1].map(|half| load(half_of(factor, half))));
    for (entry, addend) in row.iter_mut().zip(other) {
        for (half, reducer) in reducers.iter().enumerate() {
            let sum =
                _mm256_add_pd(load(half_of(entry, half)), reducer.product(factors[half], load(half_of(addend, half))));
            store(half_of_mut(entry, half), reducer.lifted(reducer.centred(sum)));
        }
    }
}

#[target_feature(enable = "avx2,fma")]
pub fn add_combination(moduli: &Moduli, row: &mut [Lanes], terms: &[(Lanes, usize)], rows: &[Lanes]) {
    let (strips, rest) = row.as_chunks_mut::<STRIP>();
    for (index, strip) in strips.iter_mut().enumerate() {
        add_to_strip(moduli, strip, terms, &rows[index * STRIP..]);
    }
    for (index, entry) in rest.iter_mut().enumerate() {
        add_to_strip(moduli, std::array::from_mut(entry), terms, &rows[strips.len() * STRIP + index..]);
    }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn add_to_strip<const N: usize>(moduli: &Moduli, strip: &mut [Lanes; N], terms: &[(Lanes, usize)], rows: &[Lanes]) {
    for (half, reducer) in reducers(moduli).into_iter().enumerate() {
        let mut sums = [SplitSum::zero(); N];
        for (factor, offset) in terms {
            let factor = load(half_of(factor, half));
            for (sum, addend) in sums.iter_mut().zip(&rows[*offset..offset + N]) {
                sum.add_product(factor, load(half_of(addend, half)));
            }
        }
        for (entry, sum) in strip.iter_mut().zip(sums) {
            sum.add_to(reducer, half_of_mut(entry, half), terms.len(), 0);
        }
    }
}
