//! The Gauss-Manin connection on a Brieskorn lattice, along the parameters of its function.
//!
//! s is the inverse of ∂ₜ, and s·∇ₐ[g] = s·[∂g/∂a] − [g·∂f/∂a]. The matrices of s·∇ have no pole in s.

use algebra::error::{Error, Result};
use algebra::field::{CoefficientField, Polynomial, PolynomialRing};
use algebra::linalg::Matrix;
use algebra::poly::{Monomial, MonomialOrder};
use singularity::family::Family;
use singularity::global::{Hypersurface, LaurentPolynomial, TameConnection};
use singularity::invariants::Germ;

/// Which lattice is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lattice {
    /// That of the generic member at the origin, modulo s to this power.
    Germ(usize),
    /// That of the unfolding of the germ at the parameters 0, modulo this power of the ideal of s and the parameters.
    Unfolding(usize),
    /// That of the generic member as a tame function.
    Infinity,
}

/// The matrices have the images of the basis as their columns.
pub struct Connection {
    pub basis: Vec<LaurentPolynomial>,
    /// The entries are polynomials over this field, in s and, for an unfolding, the parameters.
    pub field: CoefficientField,
    pub names: Vec<String>,
    pub t: Matrix<Polynomial>,
    /// The matrix of s·∇ along each parameter.
    pub along: Vec<Matrix<Polynomial>>,
}

impl Lattice {
    pub fn connection(self, function: &LaurentPolynomial) -> Result<Connection> {
        let member = &function.numerator;
        let (field, parameters) = (member.field(), member.field().parameters());
        if parameters.is_empty() {
            return Err(Error::invalid("the connection is along the parameters: name them with --params"));
        }
        let s = vec![member.free_name(&["s"])];
        match self {
            Self::Infinity => {
                let TameConnection { basis, denominator, t, along } = function.connection()?;
                let basis = basis.into_iter().map(|element| LaurentPolynomial::new(member.with(element), &denominator));
                Ok(Connection { basis: basis.collect(), field: field.clone(), names: s, t, along })
            }
            _ if function.has_poles() => Err(Error::invalid("f has a pole at the origin, so it is no germ")),
            Self::Germ(order) => of_family(member, field, &member.f, s, order),
            Self::Unfolding(order) => {
                let base = field.base().expect("it has parameters");
                of_family(member, base, &in_all_variables(member, base)?, [s, parameters].concat(), order)
            }
        }
    }
}

/// f as a polynomial in the parameters and the variables.
fn in_all_variables(member: &Hypersurface, base: &CoefficientField) -> Result<Polynomial> {
    let field = member.field();
    let mut terms = Vec::new();
    for (monomial, coefficient) in member.f.terms() {
        let refusal = || Error::invalid("an unfolding is a polynomial in its parameters, and this f divides by one");
        let poly = field.as_polynomial(coefficient).ok_or_else(refusal)?;
        terms.extend(poly.into_terms().into_iter().map(|(power, c)| (power.joined(monomial), c)));
    }
    Ok(PolynomialRing::new(base, MonomialOrder::local_degree(field.parameters().len() + member.names.len()))
        .collect(terms))
}

/// `f` is a polynomial in the variables of the member, after those that `names` has besides s.
fn of_family(
    member: &Hypersurface,
    field: &CoefficientField,
    f: &Polynomial,
    names: Vec<String>,
    order: usize,
) -> Result<Connection> {
    let (formal, mode) = (names.len() - 1, member.mode);
    let fibre = PolynomialRing::new(field, MonomialOrder::local_degree(member.names.len()));
    let special = f.in_variables(&Vec::from_iter(formal..formal + member.names.len()));
    if special.is_zero() {
        return Err(Error::invalid("f is zero at the parameters 0, so they unfold no singularity"));
    }
    let family =
        Germ::new(&special, &member.names, field, mode)?.explained(|| Family::unfolding(&fibre, f, formal, mode))?;
    let (parameters, is_brieskorn) = (Vec::from_iter(0..=formal), "it is a Brieskorn family");
    // The basis of the family descends, and here it is to begin with 1.
    let reversed = Vec::from_iter((0..family.basis().len()).rev());
    let entries =
        |matrix: Matrix<Polynomial>| matrix.select(&reversed, &reversed).map(|entry| entry.in_variables(&parameters));
    let element = |monomial: &Monomial| member.with(member.ring.monomial(monomial.clone())).into();
    Ok(Connection {
        basis: family.basis().iter().rev().map(element).collect(),
        field: field.clone(),
        names,
        t: entries(family.matrix_of_t(order, mode).expect(is_brieskorn)?),
        along: family.connection(order, mode).expect(is_brieskorn)?.into_iter().map(entries).collect(),
    })
}
