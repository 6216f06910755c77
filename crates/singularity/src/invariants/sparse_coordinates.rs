//! A heuristic linear change of coordinates that makes a dense germ over ℚ sparse, or reveals its weights.
//!
//! The new coordinates are chosen among the linear factors of the first homogeneous parts of the germ, and the fewest
//! linear forms in which its tangent cone can be written. Any linear change keeps the invariants, so a poor guess costs
//! only time.

use algebra::arith::Ring;
use algebra::field::{CoefficientField, Number, Polynomial, PolynomialRing};
use algebra::linalg::{Echelon, Matrix};
use algebra::poly::{Monomial, MonomialOrder};
use rustc_hash::FxHashMap;

use super::weights::{best_facet, milnor_bound};

/// A germ with fewer terms than this keeps its coordinates.
const DENSE: usize = 30;
/// How many of the lowest homogeneous parts are factored.
const PARTS: usize = 2;

/// What the germ is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The Brieskorn lattice, which is found faster under better weights even if the germ stays dense.
    Lattice,
    /// Only a standard basis, for μ or τ. A change pays only if it makes the germ sparser.
    Colength,
}

/// The germ in better coordinates, or as it is. Its terms come in no order.
pub fn in_sparse_coordinates(
    f: Polynomial,
    variables: usize,
    field: &CoefficientField,
    purpose: Purpose,
) -> Polynomial {
    if f.len() < DENSE || !field.is_rationals() || f.monomials().any(|monomial| monomial.degree() < 2) {
        return f;
    }
    let _phase = field.control().phase("coordinates");
    let ring = PolynomialRing::new(field, MonomialOrder::local_degree(variables));
    let f = ring.sum([f]);
    let bound =
        |candidate: &Polynomial| best_facet(candidate, field.control()).map_or(0.0, |facet| milnor_bound(&facet));
    let shows_weights = |candidate: &Polynomial| candidate.len() <= 2 * f.len() && bound(candidate) > bound(&f) + 0.5;
    let is_better = |candidate: &Polynomial| {
        2 * candidate.len() <= f.len() || purpose == Purpose::Lattice && shows_weights(candidate)
    };
    changed(&ring, &f).filter(is_better).unwrap_or(f)
}

fn changed(ring: &PolynomialRing, f: &Polynomial) -> Option<Polynomial> {
    let (field, variables) = (&ring.field, ring.variables());
    let parts = f.terms().chunk_by(|a, b| a.0.degree() == b.0.degree()).take(PARTS);
    let parts: Vec<Polynomial> = parts.map(|terms| Polynomial::from_sorted(terms.to_vec())).collect();
    let factors = |part: &Polynomial| {
        let linear = ring.factors(part).into_iter().filter(|factor| factor.poly.terms()[0].0.degree() == 1);
        Vec::from_iter(linear.map(|factor| coefficients(&factor.poly, variables)))
    };
    let essential = Some(essential_forms(ring, &parts[0])).filter(|forms| forms.len() < variables).unwrap_or_default();
    let units = Matrix::identity(field, variables);
    let later = parts[1..].iter().flat_map(factors);
    let candidates = factors(&parts[0])
        .into_iter()
        .chain(essential)
        .chain(later)
        .chain((0..variables).map(|i| units.row(i).to_vec()));
    let mut span = Echelon::default();
    let forms: Vec<Vec<Number>> = candidates.filter(|form| span.insert(field, form.clone())).take(variables).collect();
    if forms.iter().all(|form| form.iter().filter(|entry| !entry.is_zero()).count() == 1) {
        return None;
    }
    let inverse = Matrix::from_rows(variables, &forms).inverse(field)?;
    let image = |i: usize| ring.sum((0..variables).map(|j| ring.scale(&ring.variable(j), &inverse[(i, j)])));
    Some(ring.substitute(f, &Vec::from_iter((0..variables).map(image))))
}

fn coefficients(form: &Polynomial, variables: usize) -> Vec<Number> {
    let mut dense = vec![Number::ZERO; variables];
    form.terms().iter().for_each(|(monomial, c)| dense[monomial.support().sum::<usize>()] = c.clone());
    dense
}

/// The fewest linear forms in which a homogeneous polynomial of degree d can be written: a basis of the span of its
/// derivatives of order d − 1.
fn essential_forms(ring: &PolynomialRing, form: &Polynomial) -> Vec<Vec<Number>> {
    let mut rows: FxHashMap<Monomial, Vec<Number>> = FxHashMap::default();
    for (variable, partial) in ring.gradient(form).into_iter().enumerate() {
        for (monomial, coefficient) in partial.into_terms() {
            rows.entry(monomial).or_insert_with(|| vec![Number::ZERO; ring.variables()])[variable] = coefficient;
        }
    }
    Echelon::spanning(&ring.field, rows.into_values()).into_reduced(&ring.field).rows().to_vec()
}
