//! Exact products of long polynomials with small integer coefficients, by the number-theoretic transform.
//!
//! The transform works modulo one prime of 50 bits. Residues are signed and held in doubles, where a fused
//! multiply-add recovers the rounding error of a product. Each pass reads the two halves of an array and interleaves
//! its results, after Pease (J. ACM 15, 1968), so every pass has the same long loop.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::Modulus;
use crate::control::Control;
use crate::memory;

/// 63·2⁴⁴ + 1.
pub(super) const PRIME: u64 = 63 << 44 | 1;
/// A number that is not a square modulo the prime. Its powers give the roots of unity.
const NON_SQUARE: u64 = 11;
/// The coefficients of a product must have at most this many bits.
pub const EXACT_BITS: usize = 48;
/// Longer products are cut into pieces, to bound the memory.
const LONGEST: usize = 1 << 22;
/// The roots of unity for transforms up to this length are kept.
const KEPT_LENGTH: usize = 1 << 13;
/// The length of the arrays that stay in the cache.
const BLOCK: usize = 1 << 11;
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
    if is_fast() {
        // SAFETY: `is_fast` has detected AVX2 and FMA.
        return unsafe { in_avx2(sum, a, b, control) };
    }
    by_transforms(sum, a, b, [split, join], control);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma")]
fn in_avx2(sum: &mut [f64], a: &[f64], b: &[f64], control: &Control) {
    use super::transform_avx2::{join, split};
    by_transforms(
        sum,
        a,
        b,
        [|input, output, roots| split(input, output, roots), |input, output, roots| join(input, output, roots)],
        control,
    );
}

/// [`split`] or [`join`], from an input to an output with some roots.
type Pass = fn(&[f64], &mut [f64], &[f64]);

/// The remainders modulo xᵐ − w form a binary tree, with the children 2j and 2j + 1 at the node j of each level. The
/// upper levels are split in place and depth first, so that the passes of the lower ones stay in the cache.
#[inline(always)]
fn by_transforms(sum: &mut [f64], a: &[f64], b: &[f64], passes: [Pass; 2], control: &Control) {
    let length = sum.len().next_power_of_two().max(2 * TILE);
    let roots = Roots::for_length(length);
    let [mut first, mut second] = [a, b].map(|factor| {
        let mut padded = memory::vec(length);
        padded.extend_from_slice(factor);
        padded.resize(length, 0.0);
        padded
    });
    let block = length.min(BLOCK);
    let mut scratch = vec![0.0; block];
    let upper_sizes = || (block.ilog2() + 1..=length.ilog2()).map(|bits| 1 << bits);
    for start in (0..length).step_by(block) {
        control.check();
        for size in upper_sizes().rev().filter(|&size| start.is_multiple_of(size)) {
            split_in_place(&mut first[start..start + size], roots.forward[start / size]);
            split_in_place(&mut second[start..start + size], roots.forward[start / size]);
        }
        let end = start + block;
        multiply_block([&mut first[start..end], &mut second[start..end], &mut scratch], passes, &roots, start / block);
        for size in upper_sizes().filter(|&size| end.is_multiple_of(size)) {
            join_in_place(&mut first[end - size..end], roots.inverse[start / size]);
        }
    }
    let inverse_length = -(((PRIME - 1) / length as u64) as f64);
    for (entry, value) in sum.iter_mut().zip(first) {
        *entry += reduced(times(value, inverse_length));
    }
}

/// Multiplies two remainders at a node, and leaves the product times their length in the first array.
#[inline(always)]
fn multiply_block(
    [mut first, mut second, mut scratch]: [&mut [f64]; 3],
    [split, join]: [Pass; 2],
    roots: &Roots,
    node: usize,
) {
    let (home, passes) = (first.as_ptr(), first.len().ilog2());
    for pass in 0..passes {
        let twiddles = twiddles(&roots.forward, node, pass);
        for values in [&mut first, &mut second] {
            split(values, scratch, &twiddles);
            std::mem::swap(values, &mut scratch);
        }
    }
    for (value, other) in first.iter_mut().zip(&*second) {
        *value = times(*value, *other);
    }
    for pass in (0..passes).rev() {
        join(first, scratch, &twiddles(&roots.inverse, node, pass));
        std::mem::swap(&mut first, &mut scratch);
    }
    if let Some(target) = [second, scratch].into_iter().find(|array| array.as_ptr() == home) {
        target.copy_from_slice(first);
    }
}

/// The roots that one pass below a node cycles through.
#[inline(always)]
fn twiddles(roots: &[f64], node: usize, pass: u32) -> Cow<'_, [f64]> {
    let roots = &roots[node << pass..(node + 1) << pass];
    if roots.len() >= TILE { Cow::Borrowed(roots) } else { Cow::Owned(roots.repeat(TILE >> pass)) }
}

/// Like [`split`] for one remainder, with the results one after the other.
#[inline(always)]
fn split_in_place(values: &mut [f64], root: f64) {
    let (low, high) = values.split_at_mut(values.len() / 2);
    for (low, high) in low.iter_mut().zip(high) {
        let (x, y) = (reduced(*low), times(*high, root));
        (*low, *high) = (x + y, x - y);
    }
}

#[inline(always)]
fn join_in_place(values: &mut [f64], inverse_root: f64) {
    let (low, high) = values.split_at_mut(values.len() / 2);
    for (low, high) in low.iter_mut().zip(high) {
        (*low, *high) = (reduced(*low + *high), times(*low - *high, inverse_root));
    }
}

/// From each remainder modulo x²ᵐ − w² to the remainders modulo xᵐ − w and xᵐ + w.
fn split(input: &[f64], output: &mut [f64], roots: &[f64]) {
    let (low, high) = input.split_at(input.len() / 2);
    let rows = low.chunks_exact(roots.len()).zip(high.chunks_exact(roots.len()));
    for ((low, high), pairs) in rows.zip(output.as_chunks_mut::<2>().0.chunks_exact_mut(roots.len())) {
        for (((&low, &high), &root), pair) in low.iter().zip(high).zip(roots).zip(pairs) {
            let (x, y) = (reduced(low), times(high, root));
            *pair = [x + y, x - y];
        }
    }
}

/// Twice the inverse of [`split`], given the inverse roots.
fn join(input: &[f64], output: &mut [f64], roots: &[f64]) {
    let (low, high) = output.split_at_mut(input.len() / 2);
    let rows = low.chunks_exact_mut(roots.len()).zip(high.chunks_exact_mut(roots.len()));
    for ((low, high), pairs) in rows.zip(input.as_chunks::<2>().0.chunks_exact(roots.len())) {
        for (((low, high), &root), &[x, y]) in low.iter_mut().zip(high).zip(roots).zip(pairs) {
            *low = reduced(x + y);
            *high = times(x - y, root);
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
    #[inline(always)]
    fn for_length(length: usize) -> Cow<'static, Self> {
        static KEPT: OnceLock<Roots> = OnceLock::new();
        if length > KEPT_LENGTH {
            return Cow::Owned(Self::new(length));
        }
        Cow::Borrowed(match KEPT.get() {
            Some(roots) => roots,
            // They are made outside the closure, which would be compiled without the vector instructions.
            None => {
                let roots = Self::new(KEPT_LENGTH);
                KEPT.get_or_init(|| roots)
            }
        })
    }

    #[inline(always)]
    fn new(length: usize) -> Self {
        let [mut forward, mut inverse] = [(); 2].map(|()| memory::filled(1.0, length / 2));
        for known in (0..length.ilog2() - 1).map(|bits| 1 << bits) {
            let root = root_of_unity(4 * known as u64);
            let (earlier, later) = forward.split_at_mut(known);
            for (entry, &earlier) in later.iter_mut().zip(&*earlier) {
                *entry = reduced(times(earlier, root));
            }
            // The inverse of wᵏ is −w^(n/2 − k), for a root w of order n.
            inverse[known..2 * known]
                .iter_mut()
                .zip(later[..known].iter().rev())
                .for_each(|(entry, root)| *entry = -root);
        }
        Self { forward, inverse }
    }
}

/// The root of an order that is a power of two, as the residue of least size.
fn root_of_unity(order: u64) -> f64 {
    let (modulus, exponent) = (Modulus::new(PRIME), (PRIME - 1) / order);
    let step = |power, bit: u32| modulus.mul(modulus.mul(power, power), NON_SQUARE.pow((exponent >> bit) as u32 & 1));
    let root = (0..50).rev().fold(1, step);
    (root as i64 - if root > PRIME / 2 { PRIME as i64 } else { 0 }) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_portable_passes_give_the_same_product() {
        let a = Vec::from_iter((0..1500).map(|i| f64::from(i * i % 1001 - 500)));
        let [mut portable, mut fastest] = [(); 2].map(|()| vec![0.0; 2299]);
        by_transforms(&mut portable, &a, &a[700..], [split, join], &Control::default());
        add_product(&mut fastest, &a, &a[700..], &Control::default());
        assert_eq!(portable, fastest);
        assert_eq!(portable[1], a[0] * a[701] + a[1] * a[700]);
    }
}
