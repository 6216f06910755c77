//! Exact products of long polynomials with small integer coefficients, by the number-theoretic transform.
//!
//! The transform works modulo one prime of 50 bits. Residues are signed and held in doubles, where a fused
//! multiply-add recovers the rounding error of a product. Each pass reads the two halves of an array and interleaves
//! its results, after Pease (J. ACM 15, 1968), so the compiler can put every pass into vectors.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::Modulus;
use crate::control::Control;
use crate::memory;

/// 63·2⁴⁴ + 1.
const PRIME: u64 = 63 << 44 | 1;
/// A number that is not a square modulo the prime. Its powers give the roots of unity.
const NON_SQUARE: u64 = 11;
/// The coefficients of a product must have at most this many bits.
pub const EXACT_BITS: usize = 48;
/// Longer products are cut into pieces, to bound the memory.
const LONGEST: usize = 1 << 22;
/// The roots of unity for transforms up to this length are kept.
const KEPT_LENGTH: usize = 1 << 13;
/// The first passes repeat their few roots to fill a row of this length.
const TILE: usize = 32;

/// Whether this processor has a fused multiply-add, without which the transform is too slow to be of use.
pub fn is_fast() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
    #[cfg(not(target_arch = "x86_64"))]
    cfg!(target_arch = "aarch64")
}

/// Adds the product of two polynomials to `sum`. Its coefficients must have at most [`EXACT_BITS`] bits.
pub fn add_product(sum: &mut [f64], a: &[f64], b: &[f64], control: &Control) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.is_empty() {
        return;
    }
    if short.len() + long.len() > LONGEST {
        let (low, high) = long.split_at(long.len() / 2);
        add_product(sum, short, low, control);
        return add_product(&mut sum[low.len()..], short, high, control);
    }
    let sum = &mut sum[..a.len() + b.len() - 1];
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512f") {
        // SAFETY: AVX-512 F has just been detected, and it implies AVX2 and FMA.
        return unsafe { in_avx512(sum, a, b, control) };
    } else if is_fast() {
        // SAFETY: `is_fast` has detected AVX2 and FMA.
        return unsafe { in_avx2(sum, a, b, control) };
    }
    by_transforms(sum, a, b, control);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx2,fma")]
fn in_avx512(sum: &mut [f64], a: &[f64], b: &[f64], control: &Control) {
    by_transforms(sum, a, b, control);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma")]
fn in_avx2(sum: &mut [f64], a: &[f64], b: &[f64], control: &Control) {
    by_transforms(sum, a, b, control);
}

#[inline(always)]
fn by_transforms(sum: &mut [f64], a: &[f64], b: &[f64], control: &Control) {
    let length = sum.len().next_power_of_two().max(2 * TILE);
    let roots = Roots::for_length(length);
    let mut scratch = memory::filled(0.0, length);
    let [mut first, mut second] = [a, b].map(|factor| {
        let mut padded = memory::vec(length);
        padded.extend_from_slice(factor);
        padded.resize(length, 0.0);
        padded
    });
    for values in [&mut first, &mut second] {
        for pass in 0..length.ilog2() {
            control.check();
            split(values, &mut scratch, &twiddles(&roots.forward, pass));
            std::mem::swap(values, &mut scratch);
        }
    }
    for (value, other) in first.iter_mut().zip(&second) {
        *value = times(*value, *other);
    }
    for pass in (0..length.ilog2()).rev() {
        control.check();
        join(&first, &mut scratch, &twiddles(&roots.inverse, pass));
        std::mem::swap(&mut first, &mut scratch);
    }
    let inverse_length = -(((PRIME - 1) / length as u64) as f64);
    for (entry, value) in sum.iter_mut().zip(first) {
        *entry += reduced(times(value, inverse_length));
    }
}

/// The roots that one pass cycles through.
#[inline(always)]
fn twiddles(roots: &[f64], pass: u32) -> Cow<'_, [f64]> {
    let roots = &roots[..1 << pass];
    if roots.len() >= TILE { Cow::Borrowed(roots) } else { Cow::Owned(roots.repeat(TILE >> pass)) }
}

/// From each remainder modulo x²ᵐ − w² to the remainders modulo xᵐ − w and xᵐ + w.
#[inline(always)]
fn split(input: &[f64], output: &mut [f64], roots: &[f64]) {
    let (low, high) = input.split_at(input.len() / 2);
    let rows = low.chunks_exact(roots.len()).zip(high.chunks_exact(roots.len()));
    for ((low, high), pairs) in rows.zip(output.as_chunks_mut::<2>().0.chunks_exact_mut(roots.len())) {
        for i in 0..roots.len() {
            let (x, y) = (reduced(low[i]), times(high[i], roots[i]));
            pairs[i] = [x + y, x - y];
        }
    }
}

/// Twice the inverse of [`split`], given the inverse roots.
#[inline(always)]
fn join(input: &[f64], output: &mut [f64], roots: &[f64]) {
    let (low, high) = output.split_at_mut(input.len() / 2);
    let rows = low.chunks_exact_mut(roots.len()).zip(high.chunks_exact_mut(roots.len()));
    for ((low, high), pairs) in rows.zip(input.as_chunks::<2>().0.chunks_exact(roots.len())) {
        for i in 0..roots.len() {
            let [x, y] = pairs[i];
            low[i] = reduced(x + y);
            high[i] = times(x - y, roots[i]);
        }
    }
}

/// The value less the nearest multiple of the prime.
#[inline(always)]
fn reduced(value: f64) -> f64 {
    (value * (1.0 / PRIME as f64)).round_ties_even().mul_add(-(PRIME as f64), value)
}

/// A residue of a·b. If |a·b| ≤ c·p², it is at most (1/2 + 3c/8)·p in size. So no value of a transform passes 5p/4,
/// and all sums are exact.
#[inline(always)]
fn times(a: f64, b: f64) -> f64 {
    let rounded = a * b;
    reduced(rounded) + a.mul_add(b, -rounded)
}

/// The roots of unity in bit-reversed order, and their inverses. Entry 2j is a square root of entry j.
#[derive(Clone)]
struct Roots {
    forward: Vec<f64>,
    inverse: Vec<f64>,
}

impl Roots {
    fn for_length(length: usize) -> Cow<'static, Self> {
        static KEPT: OnceLock<Roots> = OnceLock::new();
        match length <= KEPT_LENGTH {
            true => Cow::Borrowed(KEPT.get_or_init(|| Self::new(KEPT_LENGTH))),
            false => Cow::Owned(Self::new(length)),
        }
    }

    fn new(length: usize) -> Self {
        let modulus = Modulus::new(PRIME);
        let power = |exponent: u64| {
            let step = |power, bit: u32| modulus.mul(modulus.mul(power, power), NON_SQUARE.pow((exponent >> bit) as u32 & 1));
            (0..50).rev().fold(1, step)
        };
        let table = |is_inverse: bool| {
            let mut roots = memory::vec(length / 2);
            roots.push(1);
            while roots.len() < length / 2 {
                let exponent = (PRIME - 1) / (4 * roots.len() as u64);
                let root = power(if is_inverse { PRIME - 1 - exponent } else { exponent });
                (0..roots.len()).for_each(|j| roots.push(modulus.mul(roots[j], root)));
            }
            let centred = |root: u64| (root as i64 - if root > PRIME / 2 { PRIME as i64 } else { 0 }) as f64;
            roots.into_iter().map(centred).collect()
        };
        Self { forward: table(false), inverse: table(true) }
    }
}
