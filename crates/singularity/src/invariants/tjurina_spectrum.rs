//! The Tjurina spectrum, from the spectrum and the action of f on the filtered Milnor algebra.

use algebra::arith::Fraction;
use algebra::error::{Result, verify};

use super::{Spectrum, tally};

/// The spectrum of the V-filtration that the Milnor algebra induces on the Tjurina algebra.
#[derive(Clone, Debug, PartialEq)]
pub struct TjurinaSpectrum {
    /// Ascending, with multiplicities.
    pub numbers: Vec<(Fraction, usize)>,
    /// The V-degrees of the Milnor algebra modulo the kernel of f.
    pub(super) coimage: Vec<Fraction>,
}

impl TjurinaSpectrum {
    /// Removes from the spectrum the numbers that belong to the image of f. The residue pairing makes V self-dual and f
    /// self-adjoint, so the V-degrees of that image are n minus the V-degrees of the `coimage`.
    pub(super) fn new(spectrum: &Spectrum, variables: usize, coimage: impl Iterator<Item = Fraction>) -> Result<Self> {
        let mut coimage: Vec<Fraction> = coimage.collect();
        coimage.sort_unstable();
        let mut numbers = spectrum.numbers.clone();
        for (number, count) in tally(coimage.iter().map(|degree| -degree + (variables as i64 - 1))) {
            let place = numbers.partition_point(|entry| entry.0 < number);
            let is_there = numbers.get(place).is_some_and(|entry| entry.0 == number && entry.1 >= count);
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
