//! One singular point: what `bl info` reports.

use std::fmt;
use std::sync::OnceLock;

use algebra::arith::Mode;
use algebra::control::Control;
use algebra::error::Result;
use algebra::field::PolynomialRing;
use algebra::ideal::StandardBasis;
use num_rational::BigRational;
use singularity::invariants::{self as engine, IdealKind, Index};
use singularity::notation::Declarations;

use super::{BernsteinSato, Monodromy, Polynomial, SpectralPairs, Spectrum, numbers, owned};

/// The germ at the origin of a polynomial or power series. It keeps what it has computed, so a second
/// invariant does not start again.
///
/// ```
/// use brieskorn::Germ;
///
/// let cusp = Germ::parse("x^2 + y^3")?;
/// assert_eq!(cusp.milnor_number()?, 2);
/// assert_eq!(cusp.bernstein_sato()?.to_string(), "(s+5/6)(s+1)(s+7/6)");
/// # Ok::<(), brieskorn::Error>(())
/// ```
#[derive(Debug)]
pub struct Germ {
    engine: engine::Germ,
    bernstein_sato: OnceLock<BernsteinSato>,
    monodromy: OnceLock<Monodromy>,
    spectral_pairs: OnceLock<SpectralPairs>,
}

impl Germ {
    /// Reads a polynomial as Singular, Sage, Macaulay2 or LaTeX writes it, in the variables that occur in it.
    ///
    /// Digits after a letter may be a power or part of a name. The reading that gives an isolated
    /// singularity is taken; if both or neither do, this fails and [`parse_in`](Self::parse_in) is needed.
    ///
    /// It may have roots of rational numbers, quotients, and the functions of analysis, as in `sin(x)^2+sqrt(2)*y^3`.
    /// A power series is replaced by a jet that determines it.
    ///
    /// An equation stands for its left side minus its right side. `f = …` and `f(x,y) = …` are definitions:
    /// their left side is one letter, perhaps with an index or a list of variables, that does not occur on the right.
    ///
    /// ```
    /// use brieskorn::Germ;
    ///
    /// assert_eq!(Germ::parse("xy = z^3")?.to_string(), "x*y-z^3");
    /// assert_eq!(Germ::parse("f(x,y) = x^2+y^3")?.to_string(), "x^2+y^3");
    /// # Ok::<(), brieskorn::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(text, None)
    }

    /// Reads a polynomial in the given variables.
    ///
    /// ```
    /// let node = brieskorn::Germ::parse_in("x1*x2", &["x1", "x2"])?;
    /// assert_eq!(node.spectrum()?.numbers().len(), 1);
    /// # Ok::<(), brieskorn::Error>(())
    /// ```
    pub fn parse_in(text: &str, variables: &[&str]) -> Result<Self> {
        Self::read(text, Some(owned(variables)))
    }

    fn read(text: &str, variables: Option<Vec<String>>) -> Result<Self> {
        let declarations = Declarations { variables, ..Declarations::default() };
        engine::Germ::read(text, &declarations, Mode::Modular, &Control::default()).map(Self::new)
    }

    fn new(engine: engine::Germ) -> Self {
        Self { engine, bernstein_sato: OnceLock::new(), monodromy: OnceLock::new(), spectral_pairs: OnceLock::new() }
    }

    /// The same germ, with all work done over its own field. That is slower than the default, and involves no chance.
    #[must_use]
    pub fn exact(self) -> Self {
        Self::new(self.engine.exact())
    }

    /// The names of the variables.
    pub fn variables(&self) -> &[String] {
        &self.engine.names
    }

    /// The Milnor number μ.
    pub fn milnor_number(&self) -> Result<usize> {
        self.engine.milnor_number()
    }

    /// The Tjurina number τ.
    pub fn tjurina_number(&self) -> Result<usize> {
        self.engine.tjurina_number()
    }

    /// The local Bernstein-Sato polynomial.
    pub fn bernstein_sato(&self) -> Result<&BernsteinSato> {
        let found = self.engine.bernstein_sato()?;
        Ok(self.bernstein_sato.get_or_init(|| BernsteinSato(found.clone())))
    }

    /// The Jordan form of the monodromy.
    pub fn monodromy(&self) -> Result<&Monodromy> {
        let found = self.engine.monodromy()?;
        Ok(self.monodromy.get_or_init(|| Monodromy(found.clone())))
    }

    /// The spectral pairs.
    pub fn spectral_pairs(&self) -> Result<&SpectralPairs> {
        let found = self.engine.spectral_pairs()?;
        Ok(self.spectral_pairs.get_or_init(|| SpectralPairs(found.clone())))
    }

    /// The spectrum.
    pub fn spectrum(&self) -> Result<Spectrum> {
        self.engine.spectrum().map(Spectrum)
    }

    /// The Hodge ideal of α times the divisor, for 0 < α ≤ 1, as its reduced standard basis under the ordering `ds`.
    ///
    /// ```
    /// let cusp = brieskorn::Germ::parse("x^2 + y^3")?;
    /// let ideal = cusp.hodge_ideal(&"1".parse().unwrap(), 1)?;
    /// assert_eq!(Vec::from_iter(ideal.iter().map(ToString::to_string)), ["x^2", "x*y", "y^3"]);
    /// # Ok::<(), brieskorn::Error>(())
    /// ```
    pub fn hodge_ideal(&self, alpha: &BigRational, level: usize) -> Result<Vec<Polynomial>> {
        let index = Index::new(numbers::to_engine(alpha), level)?;
        self.ideal(|ring| self.engine.filtration_ideal(ring, IdealKind::Hodge, &index))
    }

    /// The higher multiplier ideal of Schnell and Yang, for 0 < α ≤ 1, as its reduced standard basis under `ds`.
    pub fn higher_multiplier_ideal(&self, alpha: &BigRational, level: usize) -> Result<Vec<Polynomial>> {
        let index = Index::new(numbers::to_engine(alpha), level)?;
        self.ideal(|ring| self.engine.filtration_ideal(ring, IdealKind::HigherMultiplier, &index))
    }

    /// The multiplier ideal of f to a power that is not negative, as a standard basis under `ds`.
    pub fn multiplier_ideal(&self, exponent: &BigRational) -> Result<Vec<Polynomial>> {
        self.ideal(|ring| self.engine.multiplier_ideal(ring, &numbers::to_engine(exponent)))
    }

    fn ideal(&self, find: impl FnOnce(&PolynomialRing) -> Result<StandardBasis>) -> Result<Vec<Polynomial>> {
        let ring = self.engine.ring();
        let basis = Control::guard(|| find(&ring))?;
        Ok(basis.elements().iter().map(|element| Polynomial::new(element, &ring.field, self.variables())).collect())
    }
}

impl fmt::Display for Germ {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.engine.fmt(formatter)
    }
}
