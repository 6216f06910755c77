//! All invariants of a germ together, with the numbers that people derive from them.

use dashu_base::Gcd;

use super::essence::corank;
use super::{BernsteinSato, Germ, Monodromy, SpectralPairs, Spectrum, SpectrumSum};
use super::{HodgeInterval, TjurinaSpectrum, hodge_table};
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
    pub tjurina_spectrum: &'a TjurinaSpectrum,
    pub arnold_name: Option<String>,
    /// The table of the ideals, if it was asked for.
    pub hodge: Option<Vec<HodgeInterval>>,
}

/// The variance of the spectral numbers.
pub struct Variance {
    pub value: Rational,
    /// Hertling's conjectured bound for it.
    pub bound: Rational,
}

impl<'a> Summary<'a> {
    pub fn new(germ: &'a Germ) -> Result<Self> {
        // The b-function comes first, since the work for it yields all the rest.
        let bernstein = germ.bernstein_sato()?;
        Ok(Self {
            germ,
            bernstein,
            milnor_number: germ.milnor_number()?,
            tjurina_number: germ.tjurina_number()?,
            monodromy: germ.monodromy()?,
            pairs: germ.spectral_pairs()?,
            spectrum: germ.spectrum()?,
            tjurina_spectrum: germ.tjurina_spectrum()?,
            arnold_name: germ.arnold_name()?,
            hodge: None,
        })
    }

    /// The same with the Hodge ideals up to a level, if one is given.
    pub fn with_hodge(self, level: Option<usize>) -> Result<Self> {
        Ok(Self { hodge: level.map(|level| hodge_table(self.germ, level)).transpose()?, ..self })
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

    /// The largest k for which the germ is k-Du Bois; −1 if there is none.
    pub(crate) fn du_bois_level(&self) -> i64 {
        self.minimal_exponent().floor().to_integer() - 1
    }

    /// The largest k for which the germ is k-rational; −1 if there is none.
    pub(crate) fn rational_level(&self) -> i64 {
        self.minimal_exponent().ceil().to_integer() - 2
    }

    /// The jumping numbers in (0, 1], with Budur's inner multiplicities. That of 1 may be zero.
    pub(crate) fn jumping_numbers(&self, variables: usize) -> Vec<(Fraction, usize)> {
        let one = Fraction::from(1);
        let degrees = self.numbers.iter().map(|&(number, count)| (number + 1, count));
        let at_one = degrees.clone().find(|own| own.0 == one).map_or(usize::from(variables == 1), |own| own.1);
        degrees.take_while(|own| own.0 < one).chain([(one, at_one)]).collect()
    }

    /// The α in (0, 1] after which V^α changes up to a level, ascending. The last is 1.
    pub(crate) fn jumps(&self, level: usize) -> Vec<Fraction> {
        let degrees =
            self.numbers.iter().map(|own| own.0 + 1).take_while(|degree| degree.to_integer() as usize <= level);
        let fractions = degrees.filter(|degree| !degree.is_integer()).map(|degree| degree.fract());
        super::tally(fractions.chain([1.into()])).into_iter().map(|(jump, _)| jump).collect()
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
