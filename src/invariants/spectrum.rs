//! The spectrum and the spectral pairs.

use std::cmp::Reverse;

use num_rational::BigRational;

use super::{big, tally};
use crate::arith::Fraction;
use crate::error::{Result, verify};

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
    /// Number, weight and multiplicity; by ascending number and then by descending weight.
    pub(crate) pairs: Vec<(Fraction, i64, usize)>,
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
    /// From the Jordan chains that split the Hodge filtration, each given by the V-degree of its head and its length.
    pub(super) fn from_chains(variables: usize, chains: &[(Fraction, usize)]) -> Self {
        let of_chain = |&(head, length): &(Fraction, usize)| {
            (0..length as i64).map(move |i| (head + i - 1, Reverse((variables + length) as i64 - 2 - 2 * i)))
        };
        let counted = tally(chains.iter().flat_map(of_chain)).into_iter();
        Self { pairs: counted.map(|((number, Reverse(weight)), count)| (number, weight, count)).collect() }
    }

    /// The pairs, by ascending number and then by descending weight.
    pub fn pairs(&self) -> Vec<SpectralPair> {
        self.pairs
            .iter()
            .map(|&(number, weight, multiplicity)| SpectralPair { number: big(number), weight, multiplicity })
            .collect()
    }

    pub(crate) fn spectrum(&self) -> Spectrum {
        let groups = self.pairs.chunk_by(|a, b| a.0 == b.0);
        Spectrum { numbers: groups.map(|group| (group[0].0, group.iter().map(|pair| pair.2).sum())).collect() }
    }

    pub(crate) fn count(&self) -> usize {
        self.pairs.iter().map(|pair| pair.2).sum()
    }

    pub(super) fn check(&self, variables: usize, milnor_number: usize) -> Result<()> {
        verify(self.count() == milnor_number, "the multiplicities of the spectrum do not add up to μ")?;
        let n = variables as i64;
        let mirrored =
            self.pairs.iter().rev().map(|&(number, weight, count)| (-number + (n - 2), 2 * n - 2 - weight, count));
        verify(mirrored.eq(self.pairs.iter().copied()), "the spectral pairs are not symmetric")
    }
}
