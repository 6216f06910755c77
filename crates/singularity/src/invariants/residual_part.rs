//! Prepares a polynomial for the computation of its invariants: splits off quadratic forms in variables of their own,
//! changes to sparser coordinates if there are any, and chooses the weights of the local ordering.

use std::hash::{Hash, Hasher};

use algebra::arith::{Field, Ring};
use algebra::field::{CoefficientField, Polynomial, PolynomialRing};
use algebra::linalg::{Components, Matrix};
use algebra::poly::{Facet, Poly, PolyRing};

use super::sparse_coordinates::{Purpose, in_sparse_coordinates};
use super::weights::{milnor_bound, suitable_order};

/// f without its summands that are nondegenerate quadratic forms in variables of their own.
/// By Thom-Sebastiani, each such variable leaves μ and τ alone and adds 1/2 to every V-degree.
#[derive(Debug)]
pub struct ResidualPart {
    pub ring: PolynomialRing,
    pub f: Polynomial,
    /// The number of variables that are split off.
    pub squares: usize,
}

impl ResidualPart {
    pub fn new(f: &Polynomial, variables: usize, field: &CoefficientField, purpose: Purpose) -> Self {
        let mut is_quadratic = vec![true; variables];
        f.monomials()
            .filter(|monomial| monomial.degree() != 2)
            .flat_map(|monomial| monomial.support())
            .for_each(|v| is_quadratic[v] = false);
        let hessian = hessian(f, variables, field);
        let groups = separate_variables(f, variables);
        let splits_off = |group: &&Vec<usize>| {
            group.iter().all(|&variable| is_quadratic[variable])
                && hessian.select(group, group).row_space(field).rank() == group.len()
        };
        let mut kept: Vec<usize> = groups.iter().filter(|group| !splits_off(group)).flatten().copied().collect();
        // A ring needs a variable.
        if kept.is_empty() {
            kept.clone_from(&groups[0]);
        }
        kept.sort_unstable();
        let unordered = in_sparse_coordinates(f.in_variables(&kept), kept.len(), field, purpose);
        let ring = PolynomialRing::new(field, suitable_order(&unordered, kept.len(), field.control()));
        Self { f: ring.sum([unordered]), ring, squares: variables - kept.len() }
    }

    /// The lower bound for μ that the weights of the ordering give.
    pub fn milnor_bound(&self) -> f64 {
        let degree = self.f.lead_monomial().map_or(0, |lead| self.ring.order.degree(lead));
        milnor_bound(&Facet { weights: self.ring.order.weights().to_vec(), degree })
    }
}

impl Hash for ResidualPart {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (&self.f, &self.ring.order, self.squares).hash(hasher);
    }
}

/// The finest partition of the variables such that all variables of any one term of f lie in the same group.
pub fn separate_variables(f: &Polynomial, variables: usize) -> Vec<Vec<usize>> {
    let mut components = Components::new(variables);
    for support in f.monomials().map(|monomial| monomial.support().collect::<Vec<_>>()) {
        support.windows(2).for_each(|pair| components.join(pair[0], pair[1]));
    }
    components.into_lists()
}

/// The generators of the Jacobian ideal, or with `with_f` of the Tjurina ideal.
pub fn equations<F: Field>(ring: &PolyRing<F>, f: &Poly<F::Elem>, with_f: bool) -> Vec<Poly<F::Elem>> {
    ring.gradient(f).into_iter().chain(with_f.then(|| f.clone())).collect()
}

/// The number of variables minus the rank of the Hessian at the origin.
pub fn corank<F: Field>(f: &Poly<F::Elem>, variables: usize, field: &F) -> usize {
    variables - hessian(f, variables, field).row_space(field).rank()
}

/// The matrix of second derivatives at the origin.
pub fn hessian<F: Field>(f: &Poly<F::Elem>, variables: usize, field: &F) -> Matrix<F::Elem> {
    let mut hessian = Matrix::zero(field, variables, variables);
    for (monomial, coefficient) in f.terms().iter().filter(|(monomial, _)| monomial.degree() == 2) {
        let support: Vec<usize> = monomial.support().collect();
        let (i, j) = (support[0], support[support.len() - 1]);
        hessian[(i, j)] = field.add(&hessian[(i, j)], coefficient);
        hessian[(j, i)] = field.add(&hessian[(j, i)], coefficient);
    }
    hessian
}
