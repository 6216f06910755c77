//! The two interleaving passes of the number-theoretic transform, four butterflies at a time. The compiler does not
//! reliably put them into vectors by itself.

use std::arch::x86_64::*;

use super::transform::PRIME;

const LANES: usize = 4;

#[target_feature(enable = "avx2,fma")]
pub fn split(input: &[f64], output: &mut [f64], roots: &[f64]) {
    let (low, high) = input.as_chunks::<LANES>().0.split_at(input.len() / (2 * LANES));
    let roots = roots.as_chunks::<LANES>().0;
    let outputs = output.as_chunks_mut::<LANES>().0.as_chunks_mut::<2>().0;
    for (index, ((low, high), [first, second])) in low.iter().zip(high).zip(outputs).enumerate() {
        let (x, y) = (reduced(load(low)), times(load(high), load(&roots[index & (roots.len() - 1)])));
        let (sums, differences) = (_mm256_add_pd(x, y), _mm256_sub_pd(x, y));
        let (even, odd) = (_mm256_unpacklo_pd(sums, differences), _mm256_unpackhi_pd(sums, differences));
        store(first, _mm256_permute2f128_pd::<0x20>(even, odd));
        store(second, _mm256_permute2f128_pd::<0x31>(even, odd));
    }
}

#[target_feature(enable = "avx2,fma")]
pub fn join(input: &[f64], output: &mut [f64], roots: &[f64]) {
    let (low, high) = output.as_chunks_mut::<LANES>().0.split_at_mut(input.len() / (2 * LANES));
    let roots = roots.as_chunks::<LANES>().0;
    let inputs = input.as_chunks::<LANES>().0.as_chunks::<2>().0;
    for (index, ((low, high), [first, second])) in low.iter_mut().zip(high).zip(inputs).enumerate() {
        let even = _mm256_permute2f128_pd::<0x20>(load(first), load(second));
        let odd = _mm256_permute2f128_pd::<0x31>(load(first), load(second));
        let (x, y) = (_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd));
        store(low, reduced(_mm256_add_pd(x, y)));
        store(high, times(_mm256_sub_pd(x, y), load(&roots[index & (roots.len() - 1)])));
    }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn reduced(value: __m256d) -> __m256d {
    let quotient = _mm256_round_pd::<_MM_FROUND_NO_EXC>(_mm256_mul_pd(value, _mm256_set1_pd(1.0 / PRIME as f64)));
    _mm256_fnmadd_pd(quotient, _mm256_set1_pd(PRIME as f64), value)
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn times(a: __m256d, b: __m256d) -> __m256d {
    let rounded = _mm256_mul_pd(a, b);
    _mm256_add_pd(reduced(rounded), _mm256_fmsub_pd(a, b, rounded))
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(values: &[f64; LANES]) -> __m256d {
    // SAFETY: the reference covers the 32 bytes that are read, and no alignment is needed.
    unsafe { _mm256_loadu_pd(values.as_ptr()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn store(target: &mut [f64; LANES], values: __m256d) {
    // SAFETY: the reference covers the 32 bytes that are written, and no alignment is needed.
    unsafe { _mm256_storeu_pd(target.as_mut_ptr(), values) }
}
