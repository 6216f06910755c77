//! The AVX2 kernel for entries with a residue for each of sixteen primes. An entry is two vectors, its *halves*.

use std::arch::x86_64::*;

use super::lanes::{DELAYED_TERMS, Find};
use super::{Factors, LaneTerms, Lanes, Moduli};

/// The sums of this many entries stay in registers.
const STRIP: usize = 3;

#[target_feature(enable = "avx2")]
pub fn multiply(moduli: &Moduli, row: &mut [Lanes], factors: Factors<'_, Lanes>) {
    for (index, entry) in row.iter_mut().enumerate() {
        for half in 0..2 {
            let product = Wide::of(entry, half).times(Wide::of(factors.at(index), half));
            store(entry, half, product.reduced_plus(moduli, half, _mm256_setzero_si256()));
        }
    }
}

#[target_feature(enable = "avx2")]
pub fn add_scaled(moduli: &Moduli, row: &mut [Lanes], factor: &Lanes, other: &[Lanes]) {
    let factors = [Wide::of(factor, 0), Wide::of(factor, 1)];
    for (entry, addend) in row.iter_mut().zip(other) {
        for (half, factor) in factors.into_iter().enumerate() {
            store(entry, half, factor.times(Wide::of(addend, half)).reduced_plus(moduli, half, load(entry, half)));
        }
    }
}

#[target_feature(enable = "avx2")]
pub fn add_combination<'a, T>(
    moduli: &Moduli,
    row: &mut [Lanes],
    terms: &LaneTerms<'a, T, impl Find<'a, T>>,
    rows: &[Lanes],
) {
    let (strips, rest) = row.as_chunks_mut::<STRIP>();
    for (index, strip) in strips.iter_mut().enumerate() {
        add_to_strip(moduli, strip, terms, &rows[index * STRIP..]);
    }
    match rest {
        [] => {}
        [entry] => add_to_strip(moduli, std::array::from_mut(entry), terms, &rows[strips.len() * STRIP..]),
        _ => add_to_strip::<T, 2>(moduli, &mut rest.as_chunks_mut().0[0], terms, &rows[strips.len() * STRIP..]),
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn add_to_strip<'a, T, const N: usize>(
    moduli: &Moduli,
    strip: &mut [Lanes; N],
    terms: &LaneTerms<'a, T, impl Find<'a, T>>,
    rows: &[Lanes],
) {
    let mut sums = [[Wide { even: _mm256_setzero_si256(), odd: _mm256_setzero_si256() }; N]; 2];
    for items in terms.items.chunks(DELAYED_TERMS) {
        for item in items {
            let (factor, offset) = (terms.find)(item);
            let addends = &rows[offset..][..N];
            for (half, sums) in sums.iter_mut().enumerate() {
                let factor = Wide::of_settled(factor, half);
                (0..N).for_each(|i| sums[i] = sums[i].plus(factor.times(Wide::of_settled(&addends[i], half))));
            }
        }
        for (half, sums) in sums.iter_mut().enumerate() {
            let primes = Wide::of(&moduli.primes, half);
            sums.iter_mut().for_each(|sum| *sum = sum.folded(primes));
        }
    }
    for (half, sums) in sums.into_iter().enumerate() {
        for (entry, sum) in strip.iter_mut().zip(sums) {
            store(entry, half, sum.reduced_plus(moduli, half, load(entry, half)));
        }
    }
}

/// A word of 64 bits for each of the eight lanes of a half.
#[derive(Clone, Copy)]
struct Wide {
    even: __m256i,
    odd: __m256i,
}

impl Wide {
    /// The residues stand in the lower 32 bits, which are all that [`Self::times`] reads.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn of(entry: &Lanes, half: usize) -> Self {
        let even = load(entry, half);
        Self { even, odd: lowered(even) }
    }

    /// Like [`Self::of`], but the lower half gets its odd lanes from a load that is shifted by one lane. That is faster
    /// than a shuffle, unless the entry has just been written.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn of_settled(entry: &Lanes, half: usize) -> Self {
        if half == 0 { Self { even: load_from(entry, 0), odd: load_from(entry, 1) } } else { Self::of(entry, half) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn times(self, other: Self) -> Self {
        Self { even: _mm256_mul_epu32(self.even, other.even), odd: _mm256_mul_epu32(self.odd, other.odd) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn plus(self, other: Self) -> Self {
        Self { even: _mm256_add_epi64(self.even, other.even), odd: _mm256_add_epi64(self.odd, other.odd) }
    }

    /// Subtracts 2p·2³² from the words that reach it. The lower half of that bound is zero, so halves can be compared.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn folded(self, primes: Self) -> Self {
        let folded = |words: __m256i, primes: __m256i| below(words, _mm256_slli_epi64::<33>(primes));
        Self { even: folded(self.even, primes.even), odd: folded(self.odd, primes.odd) }
    }

    /// The upper 32 bits of the words, in the order of the lanes.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn upper(self) -> __m256i {
        _mm256_blend_epi32::<0b1010_1010>(lowered(self.even), self.odd)
    }

    /// The residues of word/2³² + addend, for words below 2p·2³², by Montgomery's method.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn reduced_plus(self, moduli: &Moduli, half: usize, addends: __m256i) -> __m256i {
        let primes = Wide::of(&moduli.primes, half);
        let multiple = self.times(Wide::of(&moduli.inverses, half)).times(primes);
        let total = _mm256_add_epi32(self.upper(), _mm256_add_epi32(addends, primes.even));
        let total = _mm256_sub_epi32(total, multiple.upper());
        below(below(total, _mm256_add_epi32(primes.even, primes.even)), primes.even)
    }
}

/// Subtracts its bound from each number of 32 bits that reaches it.
#[inline]
#[target_feature(enable = "avx2")]
fn below(numbers: __m256i, bounds: __m256i) -> __m256i {
    _mm256_min_epu32(numbers, _mm256_sub_epi32(numbers, bounds))
}

/// Copies the upper 32 bits of each word to its lower ones.
#[inline]
#[target_feature(enable = "avx2")]
fn lowered(words: __m256i) -> __m256i {
    _mm256_shuffle_epi32::<0b1111_0101>(words)
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(entry: &Lanes, half: usize) -> __m256i {
    load_from(entry, 8 * half)
}

#[inline]
#[target_feature(enable = "avx2")]
fn load_from(entry: &Lanes, first_lane: usize) -> __m256i {
    let residues = &entry.0[first_lane..][..8];
    // SAFETY: the reference covers the 32 bytes that are read, and no alignment is needed.
    unsafe { _mm256_loadu_si256(residues.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn store(entry: &mut Lanes, half: usize, values: __m256i) {
    let residues: &mut [u32; 8] = &mut entry.0.as_chunks_mut().0[half];
    // SAFETY: the reference covers the 32 bytes that are written, and no alignment is needed.
    unsafe { _mm256_storeu_si256(residues.as_mut_ptr().cast(), values) }
}
