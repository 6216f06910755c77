//! The AVX-512 kernel for entries with a residue for each of sixteen primes. An entry is one vector.

use std::arch::x86_64::*;

use super::lanes::{DELAYED_TERMS, Find};
use super::{Factors, LaneTerms, Lanes, Moduli};

/// The sums of this many entries stay in registers.
const STRIP: usize = 8;

#[target_feature(enable = "avx512f")]
pub fn multiply(moduli: &Moduli, row: &mut [Lanes], factors: Factors<'_, Lanes>) {
    let reducer = Reducer::new(moduli);
    for (index, entry) in row.iter_mut().enumerate() {
        let product = Wide::of(entry).times(Wide::of(factors.at(index)));
        store(entry, reducer.reduced_plus(product, _mm512_setzero_si512()));
    }
}

#[target_feature(enable = "avx512f")]
pub fn add_scaled(moduli: &Moduli, row: &mut [Lanes], factor: &Lanes, other: &[Lanes]) {
    let (reducer, factor) = (Reducer::new(moduli), Wide::of(factor));
    for (entry, addend) in row.iter_mut().zip(other) {
        store(entry, reducer.reduced_plus(factor.times(Wide::of(addend)), load(entry)));
    }
}

#[target_feature(enable = "avx512f")]
pub fn add_combination<'a, T>(
    moduli: &Moduli,
    row: &mut [Lanes],
    terms: &LaneTerms<'a, T, impl Find<'a, T>>,
    rows: &[Lanes],
) {
    for (index, strip) in row.chunks_mut(STRIP).enumerate() {
        let rows = &rows[index * STRIP..];
        match strip.len() {
            1 => add_to_strip::<T, 1>(moduli, strip, terms, rows),
            2 => add_to_strip::<T, 2>(moduli, strip, terms, rows),
            3 => add_to_strip::<T, 3>(moduli, strip, terms, rows),
            4 => add_to_strip::<T, 4>(moduli, strip, terms, rows),
            5 => add_to_strip::<T, 5>(moduli, strip, terms, rows),
            6 => add_to_strip::<T, 6>(moduli, strip, terms, rows),
            7 => add_to_strip::<T, 7>(moduli, strip, terms, rows),
            _ => add_to_strip::<T, STRIP>(moduli, strip, terms, rows),
        }
    }
}

/// Updates a strip of `N` entries.
#[inline]
#[target_feature(enable = "avx512f")]
fn add_to_strip<'a, T, const N: usize>(
    moduli: &Moduli,
    strip: &mut [Lanes],
    terms: &LaneTerms<'a, T, impl Find<'a, T>>,
    rows: &[Lanes],
) {
    let reducer = Reducer::new(moduli);
    let mut sums = [Wide { even: _mm512_setzero_si512(), odd: _mm512_setzero_si512() }; N];
    for items in terms.items.chunks(DELAYED_TERMS) {
        for item in items {
            let (factor, offset) = (terms.find)(item);
            let (factor, addends) = (Wide::of(factor), &rows[offset..][..N]);
            (0..N).for_each(|i| sums[i] = sums[i].plus(factor.times(Wide::of(&addends[i]))));
        }
        (0..N).for_each(|i| sums[i] = sums[i].folded(reducer.primes));
    }
    for (entry, sum) in strip[..N].iter_mut().zip(sums) {
        store(entry, reducer.reduced_plus(sum, load(entry)));
    }
}

/// A word of 64 bits for each of the sixteen lanes.
#[derive(Clone, Copy)]
struct Wide {
    even: __m512i,
    odd: __m512i,
}

impl Wide {
    /// The residues stand in the lower 32 bits, which are all that [`Self::times`] reads.
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn of(entry: &Lanes) -> Self {
        let even = load(entry);
        Self { even, odd: _mm512_shuffle_epi32::<UPPER_HALVES>(even) }
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    fn times(self, other: Self) -> Self {
        Self { even: _mm512_mul_epu32(self.even, other.even), odd: _mm512_mul_epu32(self.odd, other.odd) }
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    fn plus(self, other: Self) -> Self {
        Self { even: _mm512_add_epi64(self.even, other.even), odd: _mm512_add_epi64(self.odd, other.odd) }
    }

    /// Subtracts 2p·2³² from the words that reach it. The lower half of that bound is zero, so halves can be compared.
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn folded(self, primes: Self) -> Self {
        let folded = |words: __m512i, primes: __m512i| below(words, _mm512_slli_epi64::<33>(primes));
        Self { even: folded(self.even, primes.even), odd: folded(self.odd, primes.odd) }
    }

    /// The upper 32 bits of the words, in the order of the lanes.
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn upper(self) -> __m512i {
        _mm512_mask_shuffle_epi32::<UPPER_HALVES>(self.odd, 0x5555, self.even)
    }
}

/// The shuffle that copies the upper 32 bits of each word to its lower ones.
const UPPER_HALVES: _MM_PERM_ENUM = 0b1111_0101;

/// The constants of Montgomery's method.
#[derive(Clone, Copy)]
struct Reducer {
    primes: Wide,
    inverses: Wide,
}

impl Reducer {
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn new(moduli: &Moduli) -> Self {
        Self { primes: Wide::of(&moduli.primes), inverses: Wide::of(&moduli.inverses) }
    }

    /// The residues of word/2³² + addend, for words below 2p·2³².
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn reduced_plus(self, words: Wide, addends: __m512i) -> __m512i {
        let (multiple, primes) = (words.times(self.inverses).times(self.primes), self.primes.even);
        let total = _mm512_add_epi32(words.upper(), _mm512_add_epi32(addends, primes));
        let total = _mm512_sub_epi32(total, multiple.upper());
        below(below(total, _mm512_add_epi32(primes, primes)), primes)
    }
}

/// Subtracts its bound from each number of 32 bits that reaches it.
#[inline]
#[target_feature(enable = "avx512f")]
fn below(numbers: __m512i, bounds: __m512i) -> __m512i {
    _mm512_min_epu32(numbers, _mm512_sub_epi32(numbers, bounds))
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load(entry: &Lanes) -> __m512i {
    // SAFETY: the reference covers the 64 bytes that are read, and no alignment is needed.
    unsafe { _mm512_loadu_si512(entry.0.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store(entry: &mut Lanes, values: __m512i) {
    // SAFETY: the reference covers the 64 bytes that are written, and no alignment is needed.
    unsafe { _mm512_storeu_si512(entry.0.as_mut_ptr().cast(), values) }
}
