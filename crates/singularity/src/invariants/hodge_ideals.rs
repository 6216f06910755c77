//! The Hodge ideals, higher multiplier ideals and multiplier ideals of a germ, with exact coefficients.
//!
//! All come from the Kashiwara-Malgrange filtration that `lattice` finds, by the formula of Mustață and Popa
//! (Forum Math. Sigma 8, 2020) for the Hodge ideals.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use algebra::arith::{Field, Rational, from_fraction, image};
use algebra::error::{Error, Result};
use algebra::field::modular::{self, Computation, Values};
use algebra::field::{Place, Polynomial, PolynomialRing};
use algebra::ideal::{Ideal, StandardBasis, reduced_finite_basis};
use algebra::memory;
use algebra::poly::{MAX_EXPONENT, Monomial, MonomialOrder, Poly, PolyRing};
use dashu_base::BitTest;

use super::Germ;

/// Already the cusp has some 10⁸ conditions at this level.
const HIGHEST_LEVEL: usize = 1000;
/// An α with a longer denominator could be made to suit given primes.
const SHORT_BITS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IdealKind {
    /// That of Mustață and Popa.
    Hodge,
    /// That of Schnell and Yang, which is Saito's microlocal V-filtration.
    HigherMultiplier,
}

/// A rational α with 0 < α ≤ 1, and a level.
#[derive(Clone)]
pub struct Index {
    pub alpha: Rational,
    pub level: usize,
}

impl Index {
    pub fn new(alpha: Rational, level: usize) -> Result<Self> {
        if alpha <= Rational::ZERO || alpha > Rational::ONE {
            return Err(Error::invalid(format!("alpha must be above 0 and at most 1, and it is {alpha}")));
        }
        Ok(Self { alpha, level })
    }
}

/// From the multiplier ideal at the fractional part of an exponent to that at the exponent.
pub fn times_whole_power(f: &Polynomial, exponent: &Rational, basis: &StandardBasis) -> Result<StandardBasis> {
    if *exponent < Rational::ZERO {
        return Err(Error::invalid(format!("the exponent must not be negative, and it is {exponent}")));
    }
    let whole = u32::try_from(exponent.floor()).ok().filter(|&whole| whole <= MAX_EXPONENT);
    basis.times(&basis.ideal().ring.pow(f, whole.ok_or_else(|| Error::limit("the exponent is too large"))?))
}

impl Germ {
    /// The reduced standard basis, of primitive elements. `ring` has a local degree ordering.
    pub fn filtration_ideal(&self, ring: &PolynomialRing, kind: IdealKind, index: &Index) -> Result<StandardBasis> {
        if kind == IdealKind::Hodge {
            self.require_reduced()?;
        }
        if index.level > HIGHEST_LEVEL {
            return Err(Error::limit(format!("the level {} is above {HIGHEST_LEVEL}", index.level)));
        }
        if from_fraction(self.spectrum()?.minimal_exponent() - index.level as i64) >= index.alpha {
            return Ok(Ideal::new(ring, &[], self.mode).of_monomials([Monomial::one(ring.variables())]));
        }
        let Some(series) = &self.series else { return self.ideal_by_conditions(ring, kind, index) };
        // An ideal that holds 𝔪^M is fixed by each change of coordinates that is the identity modulo 𝔪^M. The least
        // such M does not depend on the coordinates, so any jet that determines the germ tells it.
        let first = series.jet_up_to_changes_from(self, 0)?;
        let basis = first.ideal_by_conditions(ring, kind, index)?;
        let last_degree =
            basis.last_degree_outside()?.ok_or_else(|| Error::inconsistent("an ideal has infinite colength"))?;
        let sufficient = series.jet_up_to_changes_from(self, last_degree + 1)?;
        if Arc::ptr_eq(&first, &sufficient) { Ok(basis) } else { sufficient.ideal_by_conditions(ring, kind, index) }
    }

    pub(super) fn ideal_by_conditions(
        &self,
        ring: &PolynomialRing,
        kind: IdealKind,
        index: &Index,
    ) -> Result<StandardBasis> {
        let computation = IdealOf { germ: self, order: &ring.order, kind, index };
        let (supports, values) = self.explained(|| modular::solve(&computation, self.field(), self.mode))?;
        let elements =
            Values::from(values).fill_all(&supports)?.iter().map(|element| ring.primitive(element)).collect();
        // Each prime has given the reduced standard basis, with the same monomials.
        Ok(Ideal::new(ring, &[], self.mode).basis_by_theorem(elements))
    }

    /// The multiplier ideal of f^c for c ≥ 0, as a standard basis.
    pub fn multiplier_ideal(&self, ring: &PolynomialRing, exponent: &Rational) -> Result<StandardBasis> {
        if self.series.is_some() && *exponent >= Rational::ONE {
            return Err(Error::invalid(
                "from the exponent 1 on, the multiplier ideal is a multiple of f, which is a power series: \
                 ask for the fractional part of the exponent, and multiply by the power of f",
            ));
        }
        times_whole_power(&self.f, exponent, &self.multiplier_ideal_below_one(ring, &exponent.fract())?)
    }

    /// The multiplier ideal of f^c for 0 ≤ c < 1. It is the ideal of level 0 at the next jump.
    pub fn multiplier_ideal_below_one(&self, ring: &PolynomialRing, exponent: &Rational) -> Result<StandardBasis> {
        let next = self.spectrum()?.jumps(0).into_iter().map(from_fraction).find(|jump| jump > exponent);
        let index = Index { alpha: next.unwrap_or(Rational::ONE), level: 0 };
        self.filtration_ideal(ring, IdealKind::HigherMultiplier, &index)
    }

    /// In more than one variable, an isolated singularity is reduced.
    pub(super) fn require_reduced(&self) -> Result<()> {
        if self.names.len() == 1 {
            return Err(Error::invalid(
                "Hodge ideals need a reduced divisor, and in one variable a singular f has none",
            ));
        }
        Ok(())
    }
}

struct IdealOf<'a> {
    germ: &'a Germ,
    order: &'a MonomialOrder,
    kind: IdealKind,
    index: &'a Index,
}

/// All ideals of a germ with a short α get the same primes, and so share the work at each.
impl Hash for IdealOf<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.germ.f.hash(hasher);
        Some(&self.index.alpha).filter(|alpha| alpha.denominator().bit_len() > SHORT_BITS).hash(hasher);
    }
}

impl Computation for IdealOf<'_> {
    type Shape = Vec<Poly<()>>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let Index { alpha, level } = self.index;
        let ring = place.ring(self.order);
        let f = place.poly(&ring, &self.germ.f)?;
        let filtration = self.germ.filtrations.at(&ring, &f, *level)?;
        let mut elements = filtration.basis(&ring.field, |&degree| from_fraction(degree) < *alpha, *level);
        let basis = if self.kind == IdealKind::Hodge && *level > 0 {
            let generators =
                hodge_generators(&ring, &f, &image(&ring.field, alpha)?, &elements, filtration.reach(*level) + 1);
            reduced_finite_basis(&ring, &generators)?
        } else {
            elements.iter_mut().filter_map(Vec::pop).filter(|top| !top.is_zero()).collect()
        };
        let values = memory::collect(basis.iter().flat_map(Poly::coefficients).cloned());
        Ok((basis.iter().map(|element| element.map(|_| ())).collect(), values))
    }
}

/// Σ α(α+1)…(α+j−1)·f^(p−j)·vⱼ for each element, up to a total degree.
fn hodge_generators<F: Field>(
    ring: &PolyRing<F>,
    f: &Poly<F::Elem>,
    alpha: &F::Elem,
    elements: &[Vec<Poly<F::Elem>>],
    degree: i64,
) -> Vec<Poly<F::Elem>> {
    let field = &ring.field;
    let generator = |element: &Vec<Poly<F::Elem>>| {
        let mut sum = Poly::zero();
        let mut rising = field.one();
        for (entry, j) in element.iter().zip(0..) {
            sum = ring.add(ring.mul_up_to(f, &sum, degree), &ring.scale(entry, &rising));
            rising = field.mul(&rising, &field.add(alpha, &field.integer(j)));
        }
        sum
    };
    elements.iter().map(generator).filter(|generator| !generator.is_zero()).collect()
}
