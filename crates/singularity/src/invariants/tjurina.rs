//! The Tjurina spectrum and the generating level. Both come from how f acts on the filtered Milnor algebra.

use algebra::arith::{Fraction, Rational, from_fraction};
use algebra::error::Result;

use super::{Germ, TjurinaSpectrum};

impl Germ {
    pub fn tjurina_spectrum(&self) -> Result<&TjurinaSpectrum> {
        Ok(&self.rest()?.tjurina)
    }

    /// The least level from which on differential operators generate the Hodge filtration of O(*D)·f^(−α). The new
    /// generators at a level p ≥ 1 form the quotient V^(α+p)/f·V^(α+p−1) of subspaces of the Milnor algebra.
    pub fn generating_level(&self, alpha: &Rational) -> Result<usize> {
        self.require_reduced()?;
        let coimage = &self.tjurina_spectrum()?.coimage;
        let spectrum = self.spectrum()?;
        let has_generators = |&level: &usize| {
            // This tests degree ≥ α + p − 1. For a spectral number, that means a V-degree of at least α + p. For a
            // V-degree of the coimage, it means that the element contributes to f·V^(α+p−1).
            let reaches = |degree: Fraction| from_fraction(degree + 1 - level as i64) >= *alpha;
            let dimension: usize = spectrum.numbers.iter().filter(|entry| reaches(entry.0)).map(|entry| entry.1).sum();
            dimension > coimage.iter().filter(|&&degree| reaches(degree)).count()
        };
        Ok((1..self.names.len()).rev().find(has_generators).unwrap_or(0))
    }
}
