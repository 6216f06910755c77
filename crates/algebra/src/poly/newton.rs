//! The compact facets of a Newton polyhedron, from the exponents of a polynomial.
//!
//! The facets are extreme rays of the cone of valid inequalities, which is cut down by one exponent after the other.

use super::Monomial;
use crate::arith::Integer;
use crate::control::Control;
use crate::linalg::Cone;
use crate::sorting::Sorting;

/// The computation gives up once the cone has more extreme rays than this.
const MAX_RAYS: usize = 5000;

/// A compact facet: every exponent has weighted degree at least `degree`, with equality on the facet.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Facet {
    pub weights: Vec<i64>,
    pub degree: i64,
}

/// The compact facets of the convex hull of the exponents plus the positive orthant.
/// `None` if they are too many, or overflow 64 bits.
pub fn compact_facets(exponents: &[&Monomial], control: &Control) -> Option<Vec<Facet>> {
    let mut exponents = exponents.to_vec();
    // Vertices tend to have few variables and a low degree, so such exponents come first. A later exponent that lies
    // inside the polyhedron then costs only a cheap test.
    exponents.sort_stably_by_key(|monomial| (monomial.support().count(), monomial.degree()));
    let (first, others) = exponents.split_first()?;
    let variables = first.exponents().len();
    // The facets are the extreme rays of the cone of weights w ≥ 0 and degrees d with w·a ≥ d for all exponents a.
    // The last coordinate is w·a − d for the first exponent, which puts the cone into the positive orthant.
    let mut cone = Cone::orthant(variables + 1, control);
    for exponent in others {
        let differences =
            exponent.exponents().iter().zip(first.exponents()).map(|(&a, &b)| i64::from(a) - i64::from(b));
        cone.keep_half(&Vec::from_iter(differences.chain([1]).map(Integer::from)));
        if cone.rays().len() > MAX_RAYS {
            return None;
        }
    }
    let mut facets = Vec::new();
    for (slack, weights) in cone.rays().filter_map(<[Integer]>::split_last) {
        let degree = weights.iter().zip(first.exponents()).map(|(weight, &e)| weight * e).sum::<Integer>() - slack;
        if weights.iter().chain([&degree]).all(|coordinate| *coordinate > Integer::ZERO) {
            let weights = weights.iter().map(|weight| weight.try_into().ok()).collect::<Option<_>>()?;
            facets.push(Facet { weights, degree: degree.try_into().ok()? });
        }
    }
    facets.sort();
    Some(facets)
}
