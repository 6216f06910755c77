//! The AVX2 kernel. Residues of 50 bits are exact in doubles, and a fused multiply-add recovers
//! the rounding error of a product, so all of the arithmetic below is exact.

use std::arch::x86_64::*;

use super::{Modulus, portable};

const LANES: usize = 4;
/// Doubles from 2⁵² to 2⁵³ are the integers, with the offset from 2⁵² as their low bits.
const TWO_TO_52: f64 = (1u64 << 52) as f64;
/// A reduced product is at most ¾p in size, so a reduced sum and this many more stay below 2⁵³.
const PRODUCTS_BETWEEN_REDUCTIONS: usize = 8;
/// Below this, a product has 52 bits, and all the terms of a call add up in an integer.
const SMALL_PRIME: u64 = 1 << 26;

#[target_feature(enable = "avx2,fma")]
pub fn add_combination(modulus: &Modulus, row: &mut [u64], terms: &[(u64, usize)], rows: &[u64]) {
    let mut start = 0;
    if modulus.prime() < SMALL_PRIME && terms.len() >= PRODUCTS_BETWEEN_REDUCTIONS {
        while row.len() - start >= 8 * LANES {
            add_small_products::<8>(modulus, &mut row[start..], terms, &rows[start..]);
            start += 8 * LANES;
        }
        while row.len() - start >= 2 * LANES {
            add_small_products::<2>(modulus, &mut row[start..], terms, &rows[start..]);
            start += 2 * LANES;
        }
    }
    while row.len() - start >= 4 * LANES {
        add_to_strip::<4>(modulus, &mut row[start..], terms, &rows[start..]);
        start += 4 * LANES;
    }
    while row.len() - start >= LANES {
        add_to_strip::<1>(modulus, &mut row[start..], terms, &rows[start..]);
        start += LANES;
    }
    portable::add_combination(modulus, &mut row[start..], terms, &rows[start..]);
}

/// Updates the first `N` vectors of `strip`, modulo a small prime.
#[inline]
#[target_feature(enable = "avx2")]
fn add_small_products<const N: usize>(modulus: &Modulus, strip: &mut [u64], terms: &[(u64, usize)], rows: &[u64]) {
    let mut sums = [_mm256_setzero_si256(); N];
    for &(factor, offset) in terms {
        let factor = _mm256_set1_epi64x(factor as i64);
        for (sum, addend) in sums.iter_mut().zip(rows[offset..offset + N * LANES].as_chunks::<LANES>().0) {
            // SAFETY: the reference covers the 32 bytes that are read, and no alignment is needed.
            let addend = unsafe { _mm256_loadu_si256(addend.as_ptr().cast()) };
            *sum = _mm256_add_epi64(*sum, _mm256_mul_epu32(factor, addend));
        }
    }
    for (entries, sum) in strip.as_chunks_mut::<LANES>().0.iter_mut().zip(sums) {
        let mut lanes = [0u64; LANES];
        // SAFETY: the array covers the 32 bytes that are written, and no alignment is needed.
        unsafe { _mm256_storeu_si256(lanes.as_mut_ptr().cast(), sum) };
        for (entry, lane) in entries.iter_mut().zip(lanes) {
            *entry = modulus.fold(*entry + modulus.reduce(lane.into()));
        }
    }
}

/// Updates the first `N` vectors of `strip`.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn add_to_strip<const N: usize>(modulus: &Modulus, strip: &mut [u64], terms: &[(u64, usize)], rows: &[u64]) {
    let (prime, reciprocal) = (_mm256_set1_pd(modulus.prime() as f64), _mm256_set1_pd(modulus.reciprocal));
    // Adding and subtracting 1.5·2⁵² rounds to the nearest integer.
    let rounder = _mm256_set1_pd(1.5 * TWO_TO_52);
    let centred = |value: __m256d| {
        let quotient = _mm256_sub_pd(_mm256_fmadd_pd(value, reciprocal, rounder), rounder);
        _mm256_fnmadd_pd(quotient, prime, value)
    };
    let strip = &mut strip.as_chunks_mut::<LANES>().0[..N];
    let mut sums: [__m256d; N] = std::array::from_fn(|i| load(&strip[i]));
    for terms in terms.chunks(PRODUCTS_BETWEEN_REDUCTIONS) {
        for &(factor, offset) in terms {
            let factor = _mm256_set1_pd(factor as i64 as f64);
            for (sum, addend) in sums.iter_mut().zip(rows[offset..offset + N * LANES].as_chunks().0) {
                let addend = load(addend);
                let rounded = _mm256_mul_pd(factor, addend);
                let error = _mm256_fmsub_pd(factor, addend, rounded);
                *sum = _mm256_add_pd(*sum, _mm256_add_pd(centred(rounded), error));
            }
        }
        sums = sums.map(centred);
    }
    for (entries, sum) in strip.iter_mut().zip(sums) {
        let negative = _mm256_cmp_pd::<_CMP_LT_OQ>(sum, _mm256_setzero_pd());
        store(entries, _mm256_add_pd(sum, _mm256_and_pd(negative, prime)));
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(entries: &[u64; LANES]) -> __m256d {
    let offset = _mm256_set1_pd(TWO_TO_52);
    // SAFETY: the reference covers the 32 bytes that are read, and no alignment is needed.
    let bits = unsafe { _mm256_loadu_pd(entries.as_ptr().cast()) };
    _mm256_sub_pd(_mm256_or_pd(bits, offset), offset)
}

#[inline]
#[target_feature(enable = "avx2")]
fn store(entries: &mut [u64; LANES], values: __m256d) {
    let offset = _mm256_set1_pd(TWO_TO_52);
    // SAFETY: the reference covers the 32 bytes that are written, and no alignment is needed.
    unsafe { _mm256_storeu_pd(entries.as_mut_ptr().cast(), _mm256_xor_pd(_mm256_add_pd(values, offset), offset)) }
}
