//! The b-function, the monodromy, the spectrum and the spectral pairs.

use std::fmt;

use algebra::arith::Fraction;
use num_rational::BigRational;
use singularity::invariants as engine;

use super::numbers::from_fraction;

fn with_multiplicities(numbers: &[(Fraction, usize)]) -> Vec<(BigRational, usize)> {
    numbers.iter().map(|&(number, multiplicity)| (from_fraction(number), multiplicity)).collect()
}

/// A Bernstein-Sato polynomial b(s), with its factor s + 1. It displays factored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BernsteinSato(pub(super) engine::BernsteinSato);

impl BernsteinSato {
    /// The roots, ascending, with their multiplicities.
    pub fn roots(&self) -> Vec<(BigRational, usize)> {
        with_multiplicities(&self.0.roots)
    }

    /// The degree of b(s).
    pub fn degree(&self) -> usize {
        self.0.roots.iter().map(|(_, multiplicity)| multiplicity).sum()
    }
}

impl fmt::Display for BernsteinSato {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// The Jordan form of a matrix M for which the complex monodromy is exp(−2πi·M).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Monodromy(pub(super) engine::Monodromy);

/// Equal Jordan blocks of a [`Monodromy`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JordanBlocks {
    /// The eigenvalue of M. Only its class modulo ℤ has a meaning; the representative is the one that Singular prints.
    pub eigenvalue: BigRational,
    /// The size of each block.
    pub size: usize,
    /// The number of blocks.
    pub count: usize,
}

impl Monodromy {
    /// The blocks, by ascending eigenvalue and then by ascending size.
    pub fn blocks(&self) -> Vec<JordanBlocks> {
        let all = self.0.blocks.iter();
        all.map(|blocks| JordanBlocks {
            eigenvalue: from_fraction(blocks.eigenvalue),
            size: blocks.size,
            count: blocks.count,
        })
        .collect()
    }
}

/// The singularity spectrum. For n variables it lies in (−1, n − 1), symmetric about n/2 − 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spectrum(pub(super) engine::Spectrum);

impl Spectrum {
    /// The spectral numbers, ascending, with their multiplicities.
    pub fn numbers(&self) -> Vec<(BigRational, usize)> {
        with_multiplicities(&self.0.numbers)
    }
}

/// The spectral pairs: the Hodge numbers of the Milnor fibre, for each eigenvalue of the monodromy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpectralPairs(pub(super) engine::SpectralPairs);

/// A spectral pair with its multiplicity.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SpectralPair {
    /// The spectral number.
    pub number: BigRational,
    /// The weight, centred at n − 1 for every eigenvalue.
    pub weight: i64,
    /// How often the pair occurs.
    pub multiplicity: usize,
}

impl SpectralPairs {
    /// The pairs, by ascending number and then by descending weight.
    pub fn pairs(&self) -> Vec<SpectralPair> {
        let all = self.0.pairs.iter();
        all.map(|pair| SpectralPair {
            number: from_fraction(pair.number),
            weight: pair.weight,
            multiplicity: pair.multiplicity,
        })
        .collect()
    }
}
