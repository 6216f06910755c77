//! Row operations on entries that have a residue for each of sixteen primes below 2³⁰.
//!
//! A product of two such residues fits a word, so a vector unit handles about twice as many bits in a second as it does
//! for primes of 50 bits. Residues are kept in Montgomery's form, which is to say times 2³².

use super::{Factors, Kernel, count};
#[cfg(target_arch = "x86_64")]
use super::{Instructions, avx2_lanes, avx512_lanes};

/// The number of primes.
pub const BUNDLE: usize = 16;
/// Each prime is below 2 to this power.
pub const LANE_BITS: u32 = 30;
/// A sum below 2p·2³² stays within a word if this many products are added.
pub(super) const DELAYED_TERMS: usize = 8;

/// A number for each prime, on one line of the cache.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(64))]
pub struct Lanes(pub [u32; BUNDLE]);

/// The terms of a linear combination of rows. For each item, `find` gives a factor and the offset of a row.
pub struct LaneTerms<'a, T, F> {
    pub items: &'a [T],
    pub find: F,
}

/// The type of [`LaneTerms::find`].
pub trait Find<'a, T: 'a>: Fn(&'a T) -> (&'a Lanes, usize) {}

impl<'a, T: 'a, F: Fn(&'a T) -> (&'a Lanes, usize)> Find<'a, T> for F {}

pub struct Moduli {
    pub primes: Lanes,
    /// The inverses of the primes modulo 2³².
    pub(super) inverses: Lanes,
}

impl Moduli {
    /// Panics unless the primes are odd and below 2³⁰.
    pub fn new(primes: [u32; BUNDLE]) -> Self {
        assert!(primes.iter().all(|prime| prime % 2 == 1 && prime >> LANE_BITS == 0));
        // An odd number is its own inverse modulo 8, and each step of Newton's method doubles the number of right bits.
        let refined = |prime: u32, inverse: u32| inverse.wrapping_mul(2u32.wrapping_sub(prime.wrapping_mul(inverse)));
        let inverses = primes.map(|prime| (0..4).fold(prime, |inverse, _| refined(prime, inverse)));
        Self { primes: Lanes(primes), inverses: Lanes(inverses) }
    }

    /// `entry += Σ a·b/2³²` over at most [`DELAYED_TERMS`] pairs, without vector instructions of our own choice.
    #[inline]
    fn add_products<'a>(&self, entry: &mut Lanes, pairs: impl IntoIterator<Item = (&'a Lanes, &'a Lanes)>) {
        let mut sums = [0u64; BUNDLE];
        for (a, b) in pairs {
            (0..BUNDLE).for_each(|lane| sums[lane] += u64::from(a.0[lane]) * u64::from(b.0[lane]));
        }
        for (lane, (residue, sum)) in entry.0.iter_mut().zip(sums).enumerate() {
            let prime = self.primes.0[lane];
            // This multiple of the prime has the same lower half as the sum.
            let multiple = u64::from((sum as u32).wrapping_mul(self.inverses.0[lane])) * u64::from(prime);
            let total = *residue + (sum >> 32) as u32 + (prime - (multiple >> 32) as u32);
            *residue = [2 * prime, prime].into_iter().fold(total, |rest, bound| rest.min(rest.wrapping_sub(bound)));
        }
    }
}

impl Kernel {
    /// [`Self::multiply`] for several primes.
    #[inline]
    pub fn multiply_lanes(self, moduli: &Moduli, row: &mut [Lanes], factors: Factors<'_, Lanes>) {
        count(BUNDLE * row.len());
        match self.0 {
            // SAFETY: `available` detected AVX2.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { avx2_lanes::multiply(moduli, row, factors) },
            // SAFETY: `available` detected AVX-512 IFMA, which implies AVX-512 F.
            #[cfg(target_arch = "x86_64")]
            Instructions::Ifma => unsafe { avx512_lanes::multiply(moduli, row, factors) },
            _ => {
                for (index, entry) in row.iter_mut().enumerate() {
                    let value = std::mem::replace(entry, Lanes([0; BUNDLE]));
                    moduli.add_products(entry, [(&value, factors.at(index))]);
                }
            }
        }
    }

    /// [`Self::add_scaled`] for several primes.
    #[inline]
    pub fn add_scaled_lanes(self, moduli: &Moduli, row: &mut [Lanes], factor: &Lanes, other: &[Lanes]) {
        count(BUNDLE * row.len());
        let other = &other[..row.len()];
        match self.0 {
            // SAFETY: `available` detected AVX2.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { avx2_lanes::add_scaled(moduli, row, factor, other) },
            // SAFETY: `available` detected AVX-512 IFMA, which implies AVX-512 F.
            #[cfg(target_arch = "x86_64")]
            Instructions::Ifma => unsafe { avx512_lanes::add_scaled(moduli, row, factor, other) },
            _ => row.iter_mut().zip(other).for_each(|(entry, addend)| moduli.add_products(entry, [(factor, addend)])),
        }
    }

    /// [`Self::add_combination`] for several primes.
    #[inline]
    pub fn add_combination_lanes<'a, T>(
        self,
        moduli: &Moduli,
        row: &mut [Lanes],
        terms: &LaneTerms<'a, T, impl Find<'a, T>>,
        rows: &[Lanes],
    ) {
        count(BUNDLE * row.len() * terms.items.len());
        match self.0 {
            _ if terms.items.is_empty() => {}
            // SAFETY: `available` detected AVX2.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { avx2_lanes::add_combination(moduli, row, terms, rows) },
            // SAFETY: `available` detected AVX-512 IFMA, which implies AVX-512 F.
            #[cfg(target_arch = "x86_64")]
            Instructions::Ifma => unsafe { avx512_lanes::add_combination(moduli, row, terms, rows) },
            _ => {
                for items in terms.items.chunks(DELAYED_TERMS) {
                    for (index, entry) in row.iter_mut().enumerate() {
                        let pairs =
                            items.iter().map(&terms.find).map(|(factor, offset)| (factor, &rows[offset + index]));
                        moduli.add_products(entry, pairs);
                    }
                }
            }
        }
    }
}
