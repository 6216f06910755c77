//! The Tjurina spectrum and the generating level. Both come from how f acts on the filtered Milnor algebra.

use algebra::arith::{Fraction, Rational, from_fraction};
use algebra::error::Result;

use super::{Germ, TjurinaSpectrum};

impl Germ {
    pub fn tjurina_spectrum(&self) -> Result<&TjurinaSpectrum> {
        Ok(&self.rest()?.tjurina)
    }

    /// The least level from which on differential operators generate the Hodge filtration of O(*D)·f^(−α).
    /// The new generators of a level p ≥ 1 are V^(α+p) modulo f·V^(α+p−1), in the Milnor algebra.
    pub fn generating_level(&self, alpha: &Rational) -> Result<usize> {
        self.require_reduced()?;
        let coimage = &self.tjurina_spectrum()?.coimage;
        let spectrum = self.spectrum()?;
        let has_generators = |&level: &usize| {
            // A spectral number is one below its V-degree, just as the source of f is one below its target.
            let reaches = |degree: Fraction| from_fraction(degree + 1 - level as i64) >= *alpha;
            let dimension: usize = spectrum.numbers.iter().filter(|entry| reaches(entry.0)).map(|entry| entry.1).sum();
            dimension > coimage.iter().filter(|&&degree| reaches(degree)).count()
        };
        Ok((1..self.names.len()).rev().find(has_generators).unwrap_or(0))
    }
}
