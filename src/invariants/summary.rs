//! All invariants of a germ together, with the numbers that people derive from them.

use dashu_base::Gcd;

use super::essence::corank;
use super::{BernsteinSato, Germ, Monodromy, SpectralPairs, Spectrum, SpectrumSum};
use crate::arith::{Fraction, Natural, Rational};
use crate::error::Result;

pub struct Summary<'a> {
    pub germ: &'a Germ,
    pub milnor_number: usize,
    pub tjurina_number: usize,
    pub bernstein: &'a BernsteinSato,
    pub monodromy: &'a Monodromy,
    pub pairs: &'a SpectralPairs,
    pub spectrum: Spectrum,
}

/// The variance of the spectral numbers.
pub struct Variance {
    pub value: Rational,
    /// Hertling's conjectured bound for it.
    pub bound: Rational,
}

impl<'a> Summary<'a> {
    pub fn new(germ: &'a Germ) -> Result<Self> {
        // The b-function comes first, since the work for it yields all the rest but τ.
        let bernstein = germ.bernstein_sato()?;
        Ok(Self {
            germ,
            bernstein,
            milnor_number: germ.milnor_number()?,
            tjurina_number: germ.tjurina_number()?,
            monodromy: germ.monodromy()?,
            pairs: germ.spectral_pairs()?,
            spectrum: germ.spectrum()?,
        })
    }
}

impl Germ {
    /// The least degree of a term.
    pub(crate) fn multiplicity(&self) -> i64 {
        self.f.lead_monomial().map_or(0, |lead| lead.degree())
    }

    pub(crate) fn corank(&self) -> usize {
        corank(&self.f, self.names.len(), self.field())
    }

    /// The roots of b(s)/(s + 1) that are not −α − 1 for a spectral number α, ascending.
    pub(crate) fn shifted_roots(&self) -> Result<Vec<Fraction>> {
        let (bernstein, numbers) = (self.bernstein_sato()?, self.spectrum()?.numbers);
        Ok(bernstein
            .reduced_roots()
            .filter(|root| numbers.binary_search_by_key(&(-root - 1), |term| term.0).is_err())
            .collect())
    }
}

impl Spectrum {
    /// Minus the largest root of b(s)/(s + 1), which is the least spectral number plus one.
    pub(crate) fn minimal_exponent(&self) -> Fraction {
        self.numbers[0].0 + 1
    }

    pub(crate) fn log_canonical_threshold(&self) -> Fraction {
        self.minimal_exponent().min(1.into())
    }

    pub(crate) fn variance(&self, variables: usize) -> Variance {
        let sum = SpectrumSum::from(self);
        Variance { value: sum.second_moment(variables) / sum.milnor_number(), bound: sum.width() / Rational::from(12) }
    }
}

impl Monodromy {
    /// The order, unless a Jordan block makes it infinite.
    pub(crate) fn order(&self) -> Option<Natural> {
        self.rational_blocks().into_iter().try_fold(Natural::ONE, |multiple, blocks| {
            let order = Natural::from(blocks.order as u64);
            (blocks.size == 1).then(|| &order / (&multiple).gcd(&order) * multiple)
        })
    }
}
