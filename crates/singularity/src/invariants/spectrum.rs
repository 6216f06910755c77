//! The spectrum and the spectral pairs of a germ, from the Jordan chains of its lattice, with the checks of their
//! number and symmetry.

use algebra::arith::Fraction;
use algebra::error::{Result, verify};

use super::tally;
use crate::lattice::JordanChain;

/// The singularity spectrum. For n variables it lies in (−1, n − 1), symmetric about n/2 − 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spectrum {
    /// Ascending, with multiplicities.
    pub numbers: Vec<(Fraction, usize)>,
}

/// The spectral pairs: the Hodge numbers of the Milnor fibre, for each eigenvalue of the monodromy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpectralPairs {
    /// By ascending number and then by descending weight.
    pub pairs: Vec<Pair>,
}

/// A spectral number with a weight, which is centred at n − 1 for every eigenvalue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    pub number: Fraction,
    pub weight: i64,
    pub multiplicity: usize,
}

impl SpectralPairs {
    /// From the Jordan chains that split the Hodge filtration.
    pub fn from_chains(variables: usize, chains: &[JordanChain]) -> Self {
        let counted = tally(chains.iter().flat_map(|chain| chain.bidegrees(variables))).into_iter();
        let pairs =
            counted.map(|(place, multiplicity)| Pair { number: place.degree - 1, weight: place.weight, multiplicity });
        Self { pairs: pairs.collect() }
    }

    pub fn spectrum(&self) -> Spectrum {
        let groups = self.pairs.chunk_by(|a, b| a.number == b.number);
        Spectrum {
            numbers: groups.map(|group| (group[0].number, group.iter().map(|pair| pair.multiplicity).sum())).collect(),
        }
    }

    pub fn count(&self) -> usize {
        self.pairs.iter().map(|pair| pair.multiplicity).sum()
    }

    pub fn check(&self, variables: usize, milnor_number: usize) -> Result<()> {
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
