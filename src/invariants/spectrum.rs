//! The spectrum and the spectral pairs.

use num_rational::BigRational;

use super::{big, tally};
use crate::arith::Fraction;
use crate::error::{Result, verify};
use crate::lattice::JordanChain;

/// The singularity spectrum. For n variables it lies in (−1, n − 1), symmetric about n/2 − 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spectrum {
    /// Ascending, with multiplicities.
    pub(crate) numbers: Vec<(Fraction, usize)>,
}

impl Spectrum {
    /// The spectral numbers, ascending, with their multiplicities.
    pub fn numbers(&self) -> Vec<(BigRational, usize)> {
        self.numbers.iter().map(|&(number, multiplicity)| (big(number), multiplicity)).collect()
    }
}

/// The spectral pairs: the Hodge numbers of the Milnor fibre, for each eigenvalue of the monodromy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpectralPairs {
    /// By ascending number and then by descending weight.
    pub(crate) pairs: Vec<Pair>,
}

/// A [`SpectralPair`] in machine words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pair {
    pub number: Fraction,
    pub weight: i64,
    pub multiplicity: usize,
}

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
    /// From the Jordan chains that split the Hodge filtration.
    pub(crate) fn from_chains(variables: usize, chains: &[JordanChain]) -> Self {
        let counted = tally(chains.iter().flat_map(|chain| chain.bidegrees(variables))).into_iter();
        let pairs =
            counted.map(|(place, multiplicity)| Pair { number: place.degree - 1, weight: place.weight, multiplicity });
        Self { pairs: pairs.collect() }
    }

    /// The pairs, by ascending number and then by descending weight.
    pub fn pairs(&self) -> Vec<SpectralPair> {
        self.pairs
            .iter()
            .map(|&Pair { number, weight, multiplicity }| SpectralPair { number: big(number), weight, multiplicity })
            .collect()
    }

    pub(crate) fn spectrum(&self) -> Spectrum {
        let groups = self.pairs.chunk_by(|a, b| a.number == b.number);
        Spectrum {
            numbers: groups.map(|group| (group[0].number, group.iter().map(|pair| pair.multiplicity).sum())).collect(),
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.pairs.iter().map(|pair| pair.multiplicity).sum()
    }

    pub(crate) fn check(&self, variables: usize, milnor_number: usize) -> Result<()> {
        verify(self.count() == milnor_number, "the multiplicities of the spectrum do not add up to μ")?;
        let n = variables as i64;
        let mirrored = self.pairs.iter().rev().map(|pair| Pair {
            number: -pair.number + (n - 2),
            weight: 2 * n - 2 - pair.weight,
            ..*pair
        });
        verify(mirrored.eq(self.pairs.iter().copied()), "the spectral pairs are not symmetric")
    }
}
