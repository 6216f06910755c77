//! An ideal of polynomials: what `bl bfunction` reports with `--at`, `--jumps` and `--hodge`.

use algebra::arith::Mode;
use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::field::Polynomial as EnginePolynomial;
use dmodules::hodge::HodgeIdeals;
use dmodules::reading::Input;
use dmodules::{multiplier, subscheme as engine};
use num_rational::BigRational;
use singularity::invariants::{IdealKind, Index};
use singularity::notation::Declarations;

use super::{BernsteinSato, Polynomial, numbers, owned};

/// The zeros of any polynomial or ideal, in the whole affine space or at one point.
///
/// ```
/// let points = brieskorn::Subscheme::parse_in(&["x^2", "y^3"], &["x", "y"])?;
/// assert_eq!(points.log_canonical_threshold()?.to_string(), "5/6");
///
/// let umbrella = brieskorn::Subscheme::parse_in(&["x^2 - y^2*z"], &["x", "y", "z"])?;
/// let on_the_handle = [0, 0, 1].map(|coordinate| num_bigint::BigInt::from(coordinate).into());
/// assert_eq!(umbrella.at(&on_the_handle)?.bernstein_sato()?.to_string(), "(s+1)^2");
/// # Ok::<(), brieskorn::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Subscheme {
    engine: engine::Subscheme,
}

/// A jumping number, with the multiplier ideal there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Jump {
    /// The exponent at which the multiplier ideal becomes smaller.
    pub number: BigRational,
    /// The length of the quotient of the ideal before by this one, if it is finite.
    pub multiplicity: Option<usize>,
    /// A standard basis.
    pub ideal: Vec<Polynomial>,
}

impl Subscheme {
    /// Reads generators in the given variables, in any notation that [`Germ::parse`](crate::Germ::parse) takes.
    pub fn parse_in(generators: &[&str], variables: &[&str]) -> Result<Self> {
        let declarations = Declarations { variables: Some(owned(variables)), ..Declarations::default() };
        let read = || Input::read(&generators.join(","), None, &declarations, Mode::Modular, &Control::default());
        Ok(Self { engine: Control::guard(read)?.subscheme })
    }

    /// The same, with all work done over its own field. That is slower, and involves no chance.
    #[must_use]
    pub fn exact(mut self) -> Self {
        self.engine.mode = Mode::Exact;
        self
    }

    /// The germ at one of the zeros, moved to the origin. Its ideals are those of the local ring there.
    pub fn at(&self, point: &[BigRational]) -> Result<Self> {
        let point = Vec::from_iter(point.iter().map(|coordinate| numbers::to_engine(coordinate).into()));
        Ok(Self { engine: Control::guard(|| self.engine.at(&point))? })
    }

    /// The Bernstein-Sato polynomial, for an ideal in the convention of Budur, Mustață and Saito.
    pub fn bernstein_sato(&self) -> Result<BernsteinSato> {
        Control::guard(|| self.engine.bernstein().map(BernsteinSato))
    }

    /// The log canonical threshold.
    pub fn log_canonical_threshold(&self) -> Result<BigRational> {
        Control::guard(|| multiplier::threshold(&self.engine).map(numbers::from_fraction))
    }

    /// The minimal exponent of a hypersurface or a complete intersection. A smooth one has none.
    pub fn minimal_exponent(&self) -> Result<Option<BigRational>> {
        Control::guard(|| Ok::<_, Error>(self.engine.minimal_exponent()?.exponent.map(numbers::from_fraction)))
    }

    /// The jumping numbers up to a bound, ascending.
    pub fn jumps(&self, bound: &BigRational) -> Result<Vec<Jump>> {
        let jump = |jump: &multiplier::Jump| Jump {
            number: numbers::from_fraction(jump.number),
            multiplicity: jump.multiplicity,
            ideal: self.polynomials(jump.ideal.elements()),
        };
        Ok(Control::guard(|| multiplier::jumps(&self.engine, &numbers::to_engine(bound)))?.iter().map(jump).collect())
    }

    /// A standard basis of the multiplier ideal. At a jumping number it is the smaller ideal.
    pub fn multiplier_ideal(&self, exponent: &BigRational) -> Result<Vec<Polynomial>> {
        self.basis(|| multiplier::ideal(&self.engine, &numbers::to_engine(exponent)))
    }

    /// A standard basis of the Hodge ideal of α times a reduced divisor, for 0 < α ≤ 1.
    pub fn hodge_ideal(&self, alpha: &BigRational, level: usize) -> Result<Vec<Polynomial>> {
        let index = Index::new(numbers::to_engine(alpha), level)?;
        self.basis(|| HodgeIdeals::new(&self.engine)?.ideal(IdealKind::Hodge, &index))
    }

    fn basis(&self, generators: impl FnOnce() -> Result<Vec<EnginePolynomial>>) -> Result<Vec<Polynomial>> {
        Ok(self.polynomials(Control::guard(|| self.engine.basis_of(&generators()?))?.elements()))
    }

    fn polynomials(&self, polys: &[EnginePolynomial]) -> Vec<Polynomial> {
        polys.iter().map(|poly| Polynomial::new(poly, &self.engine.ring.field, &self.engine.names)).collect()
    }
}
