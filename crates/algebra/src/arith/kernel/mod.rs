//! Row operations modulo a prime below 2⁵⁰, in the widest vectors that the processor has.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx2_lanes;
#[cfg(target_arch = "x86_64")]
mod avx512_lanes;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod lanes;
mod modulus;
mod portable;
#[cfg(any(target_feature = "simd128", test))]
mod simd128;
pub mod transform;
#[cfg(target_arch = "x86_64")]
mod transform_avx2;

use std::ops::Range;

pub use lanes::{BUNDLE, LANE_BITS, LaneTerms, Lanes, Moduli};
pub use modulus::Modulus;

/// Sums of this many products of 52 bits fit in 64 bits.
const MAX_DELAYED_TERMS: usize = 2048;

#[cfg(feature = "bench-internals")]
thread_local! {
    /// The multiply-adds that the kernels have done on this thread.
    pub static PRODUCTS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

#[inline]
fn count(_products: usize) {
    #[cfg(feature = "bench-internals")]
    PRODUCTS.set(PRODUCTS.get() + _products);
}

/// What the entries of a row are multiplied by.
#[derive(Clone, Copy)]
pub enum Factors<'a, E = u64> {
    Same(&'a E),
    Each(&'a [E]),
}

impl<'a, E> Factors<'a, E> {
    #[inline]
    fn at(&self, index: usize) -> &'a E {
        match self {
            Self::Same(factor) => factor,
            Self::Each(factors) => &factors[index],
        }
    }
}

/// A set of routines that this processor can run. Only [`Kernel::available`] makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(Instructions);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Instructions {
    Portable,
    #[cfg(any(target_feature = "simd128", test))]
    Simd128,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Ifma,
}

impl Kernel {
    /// The kernels of this processor, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let detected = [
            (Instructions::Portable, true),
            #[cfg(any(target_feature = "simd128", test))]
            (Instructions::Simd128, true),
            #[cfg(target_arch = "x86_64")]
            (Instructions::Avx2, is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")),
            #[cfg(target_arch = "x86_64")]
            (Instructions::Ifma, is_x86_feature_detected!("avx512ifma") && is_x86_feature_detected!("avx512dq")),
        ];
        detected.into_iter().filter_map(|(instructions, present)| present.then_some(Self(instructions)))
    }

    /// The kernel that the engine uses.
    pub fn fastest() -> Self {
        Self::available().last().unwrap_or(Self(Instructions::Portable))
    }

    /// The name of the instruction set.
    pub fn name(self) -> &'static str {
        match self.0 {
            Instructions::Portable => "portable",
            #[cfg(any(target_feature = "simd128", test))]
            Instructions::Simd128 => "SIMD128",
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => "AVX2",
            #[cfg(target_arch = "x86_64")]
            Instructions::Ifma => "AVX-512 IFMA",
        }
    }

    /// `row += factor·other`, over the length of `row`.
    #[inline]
    pub fn add_scaled(self, modulus: &Modulus, row: &mut [u64], factor: u64, other: &[u64]) {
        count(row.len());
        match self.0 {
            Instructions::Portable => portable::add_scaled(modulus, row, factor, other),
            #[cfg(any(target_feature = "simd128", test))]
            Instructions::Simd128 => simd128::add_scaled(modulus, row, factor, other),
            // SAFETY: `available` detected AVX2 and FMA.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { avx2::add_scaled(modulus, row, factor, other) },
            // SAFETY: `available` detected AVX-512 IFMA and DQ, which imply AVX-512 F.
            #[cfg(target_arch = "x86_64")]
            Instructions::Ifma => unsafe { ifma::add_scaled(modulus, row, factor, other) },
        }
    }

    /// The shortest range outside which a row is zero.
    #[inline]
    pub fn support(self, row: &[u64]) -> Range<usize> {
        match self.0 {
            Instructions::Portable => portable::support(row),
            #[cfg(any(target_feature = "simd128", test))]
            Instructions::Simd128 => portable::support(row),
            // SAFETY: `available` detected AVX2 and FMA.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { avx2::support(row) },
            // SAFETY: `available` detected AVX-512 IFMA and DQ, which imply AVX-512 F.
            #[cfg(target_arch = "x86_64")]
            Instructions::Ifma => unsafe { ifma::support(row) },
        }
    }

    /// Multiplies each entry of `row` by its own factor, or by the only one.
    #[inline]
    pub fn multiply(self, modulus: &Modulus, row: &mut [u64], factors: Factors<'_>) {
        count(row.len());
        match self.0 {
            Instructions::Portable => portable::multiply(modulus, row, factors),
            #[cfg(any(target_feature = "simd128", test))]
            Instructions::Simd128 => simd128::multiply(modulus, row, factors),
            // SAFETY: `available` detected AVX2 and FMA.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { avx2::multiply(modulus, row, factors) },
            // SAFETY: `available` detected AVX-512 IFMA and DQ, which imply AVX-512 F.
            #[cfg(target_arch = "x86_64")]
            Instructions::Ifma => unsafe { ifma::multiply(modulus, row, factors) },
        }
    }

    /// `row += Σ factor·rows[offset..]` over the terms `(factor, offset)`.
    #[inline]
    pub fn add_combination(self, modulus: &Modulus, row: &mut [u64], terms: &[(u64, usize)], rows: &[u64]) {
        if let &[(factor, offset)] = terms {
            return self.add_scaled(modulus, row, factor, &rows[offset..]);
        }
        count(row.len() * terms.len());
        for terms in terms.chunks(MAX_DELAYED_TERMS) {
            match self.0 {
                Instructions::Portable => portable::add_combination(modulus, row, terms, rows),
                #[cfg(any(target_feature = "simd128", test))]
                Instructions::Simd128 => simd128::add_combination(modulus, row, terms, rows),
                // SAFETY: `available` detected AVX2 and FMA.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2 => unsafe { avx2::add_combination(modulus, row, terms, rows) },
                // SAFETY: `available` detected AVX-512 IFMA and DQ, which imply AVX-512 F.
                #[cfg(target_arch = "x86_64")]
                Instructions::Ifma => unsafe { ifma::add_combination(modulus, row, terms, rows) },
            }
        }
    }
}
