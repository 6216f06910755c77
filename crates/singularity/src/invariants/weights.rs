//! Weights for the variables, from the exponents of a polynomial: the weights under which the invariants are found
//! fastest, and the weights that make polynomials homogeneous. Also the spectrum of a semi-quasihomogeneous germ, which
//! follows from its weights.

use algebra::arith::factor::rational::integer_coefficients;
use algebra::arith::{Fraction, Integer, Mode, Natural, Rational, Rationals};
use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::field::{CoefficientField, Polynomial, PolynomialRing};
use algebra::ideal::Ideal;
use algebra::linalg::{Cone, Echelon, primitive};
use algebra::memory;
use algebra::poly::{Facet, MAX_WEIGHT, Monomial, MonomialOrder, Poly, compact_facets};

/// The invariants do not depend on the ordering, but their cost does. Each facet of the Newton
/// polyhedron bounds μ from below by Π(d/wᵢ − 1), with equality just when the germ is
/// semi-quasihomogeneous for its weights. The facet with the best bound gives the ordering.
pub fn suitable_order<E: Clone>(f: &Poly<E>, variables: usize, control: &Control) -> MonomialOrder {
    MonomialOrder::local_weighted(best_facet(f, control).map_or_else(|| vec![1; variables], |facet| facet.weights))
}

pub(super) fn best_facet<E: Clone>(f: &Poly<E>, control: &Control) -> Option<Facet> {
    let facets = compact_facets(&Vec::from_iter(f.monomials()), control)?;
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
/// They are the sum of the extreme rays of the cone of all such weights.
pub fn quasihomogeneous_weights(polys: &[Polynomial], variables: usize, control: &Control) -> Option<Vec<Integer>> {
    // As in Singular, monomials alone single out no weights.
    if variables > 1 && polys.iter().all(|poly| poly.len() <= 1) {
        return None;
    }
    let rays = extreme_weights(polys, variables, control);
    let sum: Vec<Integer> = (0..variables).map(|variable| rays.iter().map(|ray| &ray[variable]).sum()).collect();
    sum.iter().all(|weight| *weight > Integer::ZERO).then(|| primitive(sum))
}

/// The extreme rays of the cone of all weights that are not negative and make the polynomials homogeneous.
pub fn extreme_weights<E: Clone>(polys: &[Poly<E>], variables: usize, control: &Control) -> Vec<Vec<Integer>> {
    let differences = polys.iter().flat_map(|poly| poly.terms().windows(2)).map(|pair| {
        let exponents = pair[0].0.exponents().iter().zip(pair[1].0.exponents());
        exponents.map(|(&a, &b)| Rational::from(i64::from(a) - i64::from(b))).collect()
    });
    let equations = Echelon::spanning(&Rationals::new(control), differences);
    let mut cone = Cone::orthant(variables, control);
    equations.rows().iter().for_each(|equation| cone.keep_kernel(&integer_coefficients(equation)));
    cone.rays().map(<[Integer]>::to_vec).collect()
}
