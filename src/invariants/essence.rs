//! The part of a polynomial that the engine works on, under the ordering that suits it.

use super::weights::suitable_order;
use crate::arith::{Ground, Mode, Natural, Rational, Ring};
use crate::error::Result;
use crate::ideal::Ideal;
use crate::linalg::{Components, Matrix};
use crate::poly::{GroundRing, Polynomial};

/// f without its summands that are nondegenerate quadratic forms in variables of their own.
/// By Thom-Sebastiani, each such variable leaves μ and τ alone and adds 1/2 to every V-degree.
#[derive(Debug)]
pub struct Essence {
    pub ring: GroundRing,
    pub f: Polynomial,
    /// The number of variables that are split off.
    pub squares: usize,
}

impl Essence {
    pub fn new(f: &Polynomial, variables: usize, field: &Ground) -> Self {
        let mut components = Components::new(variables);
        for support in f.monomials().map(|monomial| monomial.support().collect::<Vec<_>>()) {
            support.windows(2).for_each(|pair| components.join(pair[0], pair[1]));
        }
        let mut is_quadratic = vec![true; variables];
        f.monomials()
            .filter(|monomial| monomial.degree() != 2)
            .flat_map(|monomial| monomial.support())
            .for_each(|v| is_quadratic[v] = false);
        let (hessian, groups) = (hessian(f, variables, field), components.into_lists());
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
        let unordered = f.in_variables(&kept);
        let ring = GroundRing::new(field, suitable_order(&unordered, kept.len(), field.control()));
        Self { f: ring.sum([unordered]), ring, squares: variables - kept.len() }
    }

    /// The Milnor number at the origin, or with `with_f` the Tjurina number, if it is finite.
    pub fn codimension(&self, with_f: bool, mode: Mode) -> Result<Option<Natural>> {
        let generators: Vec<Polynomial> =
            self.ring.gradient(&self.f).into_iter().chain(with_f.then(|| self.f.clone())).collect();
        Ideal::new(&self.ring, &generators, mode).codimension()
    }
}

/// The number of variables minus the rank of the Hessian at the origin.
pub fn corank(f: &Polynomial, variables: usize, field: &Ground) -> usize {
    variables - hessian(f, variables, field).row_space(field).rank()
}

/// The matrix of second derivatives at the origin.
fn hessian(f: &Polynomial, variables: usize, field: &Ground) -> Matrix<Rational> {
    let mut hessian = Matrix::zero(field, variables, variables);
    for (monomial, coefficient) in f.terms().iter().filter(|(monomial, _)| monomial.degree() == 2) {
        let support: Vec<usize> = monomial.support().collect();
        let (i, j) = (support[0], support[support.len() - 1]);
        hessian[(i, j)] = field.add(&hessian[(i, j)], coefficient);
        hessian[(j, i)] = field.add(&hessian[(j, i)], coefficient);
    }
    hessian
}
