//! Annihilators over the user's field: of fˢ, of a power f^λ, of a rational function, and of a product of powers.
//!
//! The results are generators in the layout of [`WeylAlgebra`].

use algebra::arith::{Fraction, Mode, Rational, Ring, from_fraction};
use algebra::error::{Error, Result};
use algebra::field::{CoefficientField, Number, Polynomial};
use algebra::ideal::Ideal;
use algebra::poly::MAX_EXPONENT;
use singularity::global::Hypersurface;
use singularity::invariants::BernsteinSato;

use crate::bfunction::{self, ask};
use crate::engine::weyl::WeylAlgebra;
use crate::questions::Question;

pub type Algebra = WeylAlgebra<CoefficientField>;

fn primitive(algebra: &Algebra, operators: &[Polynomial]) -> Vec<Polynomial> {
    operators.iter().map(|operator| algebra.ring.primitive(operator)).collect()
}

/// Ann fˢ in D[s].
pub fn of_power(hypersurface: &Hypersurface) -> Result<Vec<Polynomial>> {
    hypersurface.require_nonconstant()?;
    let question = Question::Annihilator { polys: std::slice::from_ref(&hypersurface.f), with_ideal: false };
    Ok(primitive(&bfunction::operators_of(hypersurface), &ask(hypersurface, question)?.lists[0]))
}

/// The part of Ann fˢ that its operators of order one generate.
pub fn logarithmic(hypersurface: &Hypersurface) -> Result<Vec<Polynomial>> {
    hypersurface.require_nonconstant()?;
    let found = ask(hypersurface, Question::Logarithmic { f: &hypersurface.f })?;
    Ok(primitive(&bfunction::operators_of(hypersurface), &found.lists[0]))
}

/// What belongs to f₁^s₁⋯f_r^s_r in D[s₁, …, s_r].
pub struct Product {
    pub annihilator: Vec<Polynomial>,
    pub bernstein_sato_ideal: Vec<Polynomial>,
}

/// `algebra` has one variable s for each polynomial.
pub fn of_product(algebra: &Algebra, polys: &[Polynomial], mode: Mode) -> Result<Product> {
    if polys.iter().any(Polynomial::is_zero) {
        return Err(Error::invalid("a power of zero has no annihilator"));
    }
    let polys = &algebra.functions().sorted(polys);
    let lists =
        Question::Annihilator { polys, with_ideal: true }.answer(algebra.dimension, algebra.field(), mode)?.lists;
    Ok(Product { annihilator: primitive(algebra, &lists[0]), bernstein_sato_ideal: primitive(algebra, &lists[1]) })
}

/// The least root of a b-function that differs from a number by an integer.
pub fn least_root_congruent_to(bernstein: &BernsteinSato, number: &Rational) -> Option<Fraction> {
    bernstein.roots.iter().map(|(root, _)| *root).find(|&root| (number - from_fraction(root)).is_int())
}

/// The annihilator of fˢ with the b-function of f, from which those of all powers follow.
pub struct Powers<'a> {
    pub algebra: &'a Algebra,
    /// As an operator.
    pub f: &'a Polynomial,
    pub annihilator: &'a [Polynomial],
    pub bernstein: &'a BernsteinSato,
    pub mode: Mode,
}

impl Powers<'_> {
    /// Ann g·f^λ, for an operator g. The generators lack s.
    ///
    /// By Kashiwara, Ann f^λ is Ann fˢ with λ put for s, unless one of λ − 1, λ − 2, … is a root of the b-function.
    /// Otherwise f^λ is a multiple of the power at the least such root.
    pub fn of_multiple(&self, g: &Polynomial, exponent: &Number) -> Result<Vec<Polynomial>> {
        let ring = &self.algebra.ring;
        let gap = exponent.as_rational().and_then(|exponent| {
            Some(exponent - from_fraction(least_root_congruent_to(self.bernstein, exponent)?))
                .filter(|gap| *gap > Rational::ZERO)
        });
        let steps =
            u32::try_from(gap.as_ref().map_or(0.into(), Rational::floor)).ok().filter(|&steps| steps <= MAX_EXPONENT);
        let steps = steps.ok_or_else(|| Error::limit("the exponent is too large"))?;
        let base = ring.constant(ring.field.sub(exponent, &ring.field.integer(steps.into())));
        let at_base = Vec::from_iter(self.annihilator.iter().map(|operator| self.algebra.with_s_as(operator, &base)));
        let factor = ring.mul(g, &ring.pow(self.f, steps));
        if factor == ring.one() {
            return Ok(primitive(self.algebra, &at_base));
        }
        multipliers_into(self.algebra, &at_base, &factor, self.mode)
    }
}

/// The operators P for which P·factor lies in a left ideal.
fn multipliers_into(
    algebra: &Algebra,
    ideal: &[Polynomial],
    factor: &Polynomial,
    mode: Mode,
) -> Result<Vec<Polynomial>> {
    let relations = Ideal::new(&algebra.ring, ideal, mode).relations_among(std::slice::from_ref(factor))?;
    Ok(relations.iter().map(|vector| vector.in_component(0)).collect())
}

/// The annihilator of a polynomial in D.
pub fn of_polynomial(algebra: &Algebra, g: &Polynomial, mode: Mode) -> Result<Vec<Polynomial>> {
    let derivatives = Vec::from_iter((0..algebra.dimension).map(|index| algebra.derivative(index)));
    multipliers_into(algebra, &derivatives, &algebra.admit(g), mode)
}

/// The annihilator of g/f. The generators lie in D[s], and lack s.
pub fn of_quotient(g: &Polynomial, denominator: &Hypersurface) -> Result<Vec<Polynomial>> {
    let (algebra, mode) = (&bfunction::operators_of(denominator), denominator.mode);
    if denominator.f.is_zero() {
        return Err(Error::invalid("the denominator is zero"));
    }
    if denominator.f.is_constant() {
        return of_polynomial(algebra, g, mode);
    }
    let (annihilator, bernstein) = (&of_power(denominator)?, &bfunction::global(denominator)?);
    let minus_one = algebra.field().integer(-1);
    Powers { algebra, f: &algebra.admit(&denominator.f), annihilator, bernstein, mode }
        .of_multiple(&algebra.admit(g), &minus_one)
}
