//! The Tjurina spectrum and the generating level. Both come from how f acts on the filtered Milnor algebra.

use algebra::arith::{Fraction, Rational, from_fraction};
use algebra::error::{Result, verify};

use super::{Germ, Spectrum, tally};

/// The spectrum of the V-filtration that the Milnor algebra induces on the Tjurina algebra.
#[derive(Clone, Debug, PartialEq)]
pub struct TjurinaSpectrum {
    /// Ascending, with multiplicities.
    pub numbers: Vec<(Fraction, usize)>,
    /// The V-degrees of the Milnor algebra modulo the kernel of f.
    coimage: Vec<Fraction>,
}

impl TjurinaSpectrum {
    /// The residue pairing makes V self-dual and f self-adjoint. So the V-degrees of the image of f,
    /// which are the ones that go, are n less those of the coimage.
    pub(super) fn new(spectrum: &Spectrum, variables: usize, coimage: impl Iterator<Item = Fraction>) -> Result<Self> {
        let mut coimage: Vec<Fraction> = coimage.collect();
        coimage.sort_unstable();
        let mut numbers = spectrum.numbers.clone();
        for (number, count) in tally(coimage.iter().map(|degree| -degree + (variables as i64 - 1))) {
            let place = numbers.partition_point(|own| own.0 < number);
            let is_there = numbers.get(place).is_some_and(|own| own.0 == number && own.1 >= count);
            verify(
                is_there && (number - numbers[0].0) >= Fraction::from(1),
                "the image of f does not fit the spectrum",
            )?;
            numbers[place].1 -= count;
        }
        numbers.retain(|&(_, count)| count > 0);
        Ok(Self { numbers, coimage })
    }

    pub fn count(&self) -> usize {
        self.numbers.iter().map(|(_, count)| count).sum()
    }
}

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
            let dimension: usize = spectrum.numbers.iter().filter(|own| reaches(own.0)).map(|own| own.1).sum();
            dimension > coimage.iter().filter(|&&degree| reaches(degree)).count()
        };
        Ok((1..self.names.len()).rev().find(has_generators).unwrap_or(0))
    }
}
