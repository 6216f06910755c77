//! Weights for the variables: those that suit the engine, and those that make a polynomial homogeneous.

use crate::arith::{Fraction, Ground, Natural, Rational, content};
use crate::control::Control;
use crate::linalg::Echelon;
use crate::poly::{Facet, MAX_WEIGHT, Monomial, MonomialOrder, Polynomial, compact_facets};

/// The invariants do not depend on the ordering, but their cost does. Each facet of the Newton
/// polyhedron bounds μ from below by Π(d/wᵢ − 1), with equality just when the germ is
/// semi-quasihomogeneous for its weights. The facet with the best bound gives the ordering.
pub fn suitable_order(f: &Polynomial, variables: usize, control: &Control) -> MonomialOrder {
    let bound =
        |facet: &Facet| facet.weights.iter().map(|&w| (facet.degree as f64 / w as f64 - 1.0).max(0.0)).product::<f64>();
    let facets = compact_facets(&Vec::from_iter(f.monomials()), control).unwrap_or_default();
    let usable = facets.into_iter().filter(|facet| facet.weights.iter().all(|&weight| weight <= MAX_WEIGHT));
    let best = usable.max_by(|a, b| bound(a).total_cmp(&bound(b)));
    MonomialOrder::local_weighted(best.map_or_else(|| vec![1; variables], |facet| facet.weights))
}

/// The V-degrees of a monomial basis of the Milnor algebra, if the germ is semi-quasihomogeneous for the weights.
///
/// By the weighted form of Bézout's theorem, μ = Π(d/wᵢ − 1) exactly when the part of least degree d
/// has an isolated critical point. The spectrum is then that of this part.
pub fn semi_quasihomogeneous_degrees(f: &Polynomial, weights: &[i64], basis: &[Monomial]) -> Option<Vec<Fraction>> {
    let degree = f.monomials().map(|monomial| monomial.weighted_degree(weights)).min()?;
    let product = |factor: &dyn Fn(i64) -> i64| {
        weights.iter().map(|&w| Natural::from(factor(w).max(0) as u64)).product::<Natural>()
    };
    let volume: i64 = weights.iter().sum();
    (product(&|weight| degree - weight) == product(&|weight| weight) * basis.len()).then(|| {
        basis.iter().map(|monomial| Fraction::new(monomial.weighted_degree(weights) + volume, degree)).collect()
    })
}

/// The coprime positive weights that make all polynomials homogeneous, if they are unique.
pub fn quasihomogeneous_weights(polys: &[Polynomial], variables: usize, control: &Control) -> Option<Vec<Rational>> {
    let differences = polys.iter().flat_map(|poly| poly.terms().windows(2)).map(|pair| {
        let exponents = pair[0].0.exponents().iter().zip(pair[1].0.exponents());
        exponents.map(|(&a, &b)| Rational::from(i64::from(a) - i64::from(b))).collect()
    });
    let rationals = Ground::rationals(control);
    let [weights] = Echelon::spanning(&rationals, differences).kernel(&rationals, variables).try_into().ok()?;
    let content = content(&weights);
    weights
        .iter()
        .all(|weight| *weight > Rational::ZERO)
        .then(|| weights.iter().map(|weight| weight / &content).collect())
}
