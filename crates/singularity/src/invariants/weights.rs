//! Weights for the variables: those that suit the engine, and those that make a polynomial homogeneous.

use std::cmp::Ordering;

use algebra::arith::{Fraction, Mode, Natural, PrimeField, Rational, content};
use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::field::{CoefficientField, Polynomial, PolynomialRing};
use algebra::ideal::Ideal;
use algebra::linalg::Echelon;
use algebra::memory;
use algebra::poly::{Facet, MAX_WEIGHT, Monomial, MonomialOrder, Poly, compact_facets};

/// The invariants do not depend on the ordering, but their cost does. Each facet of the Newton
/// polyhedron bounds μ from below by Π(d/wᵢ − 1), with equality just when the germ is
/// semi-quasihomogeneous for its weights. The facet with the best bound gives the ordering.
pub fn suitable_order<E: Clone>(f: &Poly<E>, variables: usize, control: &Control) -> MonomialOrder {
    MonomialOrder::local_weighted(best_facet(f, control).map_or_else(|| vec![1; variables], |facet| facet.weights))
}

pub(super) fn best_facet<E: Clone>(f: &Poly<E>, control: &Control) -> Option<Facet> {
    let facets = compact_facets(&Vec::from_iter(f.monomials()), control).unwrap_or_default();
    let usable = facets.into_iter().filter(|facet| facet.weights.iter().all(|&weight| weight <= MAX_WEIGHT));
    usable.max_by(|a, b| milnor_bound(a).total_cmp(&milnor_bound(b)))
}

pub(super) fn milnor_bound(facet: &Facet) -> f64 {
    facet.weights.iter().map(|&weight| (facet.degree as f64 / weight as f64 - 1.0).max(0.0)).product()
}

/// The V-degrees of a monomial basis of the Milnor algebra, if the germ is semi-quasihomogeneous for the weights.
///
/// By the weighted form of Bézout's theorem, μ = Π(d/wᵢ − 1) exactly when the part of least degree d
/// has an isolated critical point. The spectrum is then that of this part.
pub fn semi_quasihomogeneous_degrees<E: Clone>(
    f: &Poly<E>,
    weights: &[i64],
    basis: &[Monomial],
) -> Option<Vec<Fraction>> {
    let degree = f.monomials().map(|monomial| monomial.weighted_degree(weights)).min()?;
    let product = |factor: &dyn Fn(i64) -> i64| {
        weights.iter().map(|&w| Natural::from(factor(w).max(0) as u64)).product::<Natural>()
    };
    let volume: i64 = weights.iter().sum();
    (product(&|weight| degree - weight) == product(&|weight| weight) * basis.len()).then(|| {
        basis.iter().map(|monomial| Fraction::new(monomial.weighted_degree(weights) + volume, degree)).collect()
    })
}

/// A spectrum over a common denominator.
pub struct WeightedSpectrum {
    pub degree: i64,
    /// Ascending, with repetitions.
    pub numerators: Vec<i64>,
}

/// The spectrum of a germ that is semi-quasihomogeneous for the given weights, from its monomial basis.
pub fn weighted_spectrum(
    f: &Polynomial,
    weights: &[i64],
    field: &CoefficientField,
    mode: Mode,
) -> Result<WeightedSpectrum> {
    if weights.iter().any(|&weight| weight <= 0) {
        return Err(Error::invalid("there must be a positive weight for each variable"));
    }
    let ring = PolynomialRing::new(field, MonomialOrder::local_weighted(weights.to_vec()));
    let f = ring.sum([f.clone()]);
    let degree = f.lead_monomial().map_or(0, |lead| lead.weighted_degree(weights));
    let principal_part = f.filter(|monomial| monomial.weighted_degree(weights) == degree);
    let unfit = || Error::invalid("under these weights, the part of least degree of f is not an isolated singularity");
    let staircases = Ideal::new(&ring, &ring.gradient(&principal_part), mode).staircases()?.ok_or_else(unfit)?;
    let volume: i64 = weights.iter().sum();
    let basis = staircases[0].monomials()?;
    let mut numerators =
        memory::collect(basis.iter().map(|monomial| monomial.weighted_degree(weights) + volume - degree));
    numerators.sort_unstable();
    if numerators.is_empty() { Err(unfit()) } else { Ok(WeightedSpectrum { degree, numerators }) }
}

/// Coprime positive weights that make all polynomials homogeneous, if there are any.
/// They are the sum of the extreme rays of the cone of all such weights, by Motzkin's double description.
pub fn quasihomogeneous_weights(polys: &[Polynomial], variables: usize, control: &Control) -> Option<Vec<Rational>> {
    let differences = polys.iter().flat_map(|poly| poly.terms().windows(2)).map(|pair| {
        let exponents = pair[0].0.exponents().iter().zip(pair[1].0.exponents());
        exponents.map(|(&a, &b)| Rational::from(i64::from(a) - i64::from(b))).collect()
    });
    let equations = Echelon::spanning(&PrimeField::rationals(control), differences);
    // As in Singular, monomials alone single out no weights.
    if equations.rank() == 0 && variables > 1 {
        return None;
    }
    let unit = |variable: usize| (0..variables).map(|other| Rational::from(u8::from(other == variable))).collect();
    let rays =
        equations.rows().iter().fold((0..variables).map(unit).collect(), |rays, equation| cut(rays, equation, control));
    let sum: Vec<Rational> =
        (0..variables).map(|i| rays.iter().fold(Rational::ZERO, |sum, ray| sum + &ray[i])).collect();
    sum.iter().all(|weight| *weight > Rational::ZERO).then(|| primitive(&sum))
}

fn primitive(vector: &[Rational]) -> Vec<Rational> {
    let content = content(vector);
    vector.iter().map(|entry| entry / &content).collect()
}

/// The extreme rays of a cone of nonnegative vectors, cut by a hyperplane. They are those of minimal support.
fn cut(rays: Vec<Vec<Rational>>, normal: &[Rational], control: &Control) -> Vec<Vec<Rational>> {
    let height = |ray: &[Rational]| ray.iter().zip(normal).fold(Rational::ZERO, |sum, (a, b)| sum + a * b);
    let with_sign = |sign| rays.iter().filter(move |ray| height(ray).cmp(&Rational::ZERO) == sign);
    let lies_within = |a: &[Rational], b: &[Rational]| a.iter().zip(b).all(|(a, b)| a.is_zero() || !b.is_zero());
    let mut extreme: Vec<Vec<Rational>> = with_sign(Ordering::Equal).cloned().collect();
    for above in with_sign(Ordering::Greater) {
        for below in with_sign(Ordering::Less) {
            control.check();
            let (up, down) = (height(above), height(below));
            let crossing: Vec<Rational> = above.iter().zip(below).map(|(a, b)| b * &up - a * &down).collect();
            if !extreme.iter().any(|ray| lies_within(ray, &crossing)) {
                extreme.retain(|ray| !lies_within(&crossing, ray));
                extreme.push(primitive(&crossing));
            }
        }
    }
    extreme
}
