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
/// From this many terms on, it pays to sum the products unreduced, and to reduce each lane by itself.
const MANY_TERMS: usize = 16;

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
    if terms.len() >= MANY_TERMS {
        while row.len() - start >= 4 * LANES {
            add_split_products::<4>(modulus, &mut row[start..], terms, &rows[start..]);
            start += 4 * LANES;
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
        for (entry, lane) in entries.iter_mut().zip(lanes(sum)) {
            *entry = modulus.fold(*entry + modulus.reduce(lane.into()));
        }
    }
}

/// Updates the first `N` vectors of `strip`, with each product split as high·2⁵¹ + low, after Emmart, Zheng and Weems.
/// Either part is left in the last bits of a double with a fixed exponent, so that the doubles add up as integers.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn add_split_products<const N: usize>(modulus: &Modulus, strip: &mut [u64], terms: &[(u64, usize)], rows: &[u64]) {
    const HIGH: f64 = (1u128 << 103) as f64;
    const LOW: f64 = 1.5 * TWO_TO_52;
    let (mut highs, mut lows) = ([_mm256_setzero_si256(); N], [_mm256_setzero_si256(); N]);
    let mut factors = 0;
    for &(factor, offset) in terms {
        factors += factor;
        let factor = _mm256_set1_pd(factor as i64 as f64);
        for (i, addend) in rows[offset..offset + N * LANES].as_chunks().0.iter().enumerate() {
            let addend = load_raised(addend);
            let high = _mm256_fmadd_pd(factor, addend, _mm256_set1_pd(HIGH));
            let low = _mm256_fmadd_pd(factor, addend, _mm256_sub_pd(_mm256_set1_pd(HIGH + LOW), high));
            highs[i] = _mm256_add_epi64(highs[i], _mm256_castpd_si256(high));
            lows[i] = _mm256_add_epi64(lows[i], _mm256_castpd_si256(low));
        }
    }
    // The addends were raised by 2⁵², which put twice the factor into each high part.
    let high_excess = HIGH.to_bits().wrapping_mul(terms.len() as u64).wrapping_add(2 * factors);
    let low_excess = LOW.to_bits().wrapping_mul(terms.len() as u64);
    for (i, entries) in strip.as_chunks_mut::<LANES>().0[..N].iter_mut().enumerate() {
        for ((entry, high), low) in entries.iter_mut().zip(lanes(highs[i])).zip(lanes(lows[i])) {
            let (high, low) = (high.wrapping_sub(high_excess), low.wrapping_sub(low_excess) as i64);
            let sum = (u128::from(high) << 51).wrapping_add_signed(low.into());
            *entry = modulus.fold(*entry + modulus.reduce(sum));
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
    _mm256_sub_pd(load_raised(entries), _mm256_set1_pd(TWO_TO_52))
}

/// Each entry plus 2⁵².
#[inline]
#[target_feature(enable = "avx2")]
fn load_raised(entries: &[u64; LANES]) -> __m256d {
    // SAFETY: the reference covers the 32 bytes that are read, and no alignment is needed.
    let bits = unsafe { _mm256_loadu_pd(entries.as_ptr().cast()) };
    _mm256_or_pd(bits, _mm256_set1_pd(TWO_TO_52))
}

#[inline]
#[target_feature(enable = "avx2")]
fn lanes(vector: __m256i) -> [u64; LANES] {
    let mut lanes = [0; LANES];
    // SAFETY: the array covers the 32 bytes that are written, and no alignment is needed.
    unsafe { _mm256_storeu_si256(lanes.as_mut_ptr().cast(), vector) };
    lanes
}

#[inline]
#[target_feature(enable = "avx2")]
fn store(entries: &mut [u64; LANES], values: __m256d) {
    let offset = _mm256_set1_pd(TWO_TO_52);
    // SAFETY: the reference covers the 32 bytes that are written, and no alignment is needed.
    unsafe { _mm256_storeu_pd(entries.as_mut_ptr().cast(), _mm256_xor_pd(_mm256_add_pd(values, offset), offset)) }
}
