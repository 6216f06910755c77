//! The type of a member of a family: whether a polynomial without a constant term is smooth, not isolated or isolated
//! at the origin, and in the last case its μ and b-function. It works over any field.

use std::sync::Arc;

use algebra::arith::Field;
use algebra::error::{Error, Result};
use algebra::poly::{Poly, PolyRing};

use super::BernsteinSato;
use super::roots::Roots;
use super::weights::suitable_order;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MemberType {
    Smooth,
    NotIsolated,
    Isolated { milnor_number: usize, bernstein: BernsteinSato },
}

impl MemberType {
    /// The terms of f may come in any order, and some may be zero.
    pub fn of<F: Field>(field: &F, f: Poly<F::Elem>, variables: usize) -> Result<Self> {
        let (ring, f) = with_suitable_order(field, f, variables);
        if f.monomials().any(|monomial| monomial.degree() == 1) {
            return Ok(Self::Smooth);
        }
        match Roots::new(ring, f, 0, &Arc::default(), Roots::of_residue) {
            Err(Error::NotIsolated(_)) => Ok(Self::NotIsolated),
            outcome => outcome
                .map(|roots| Self::Isolated { milnor_number: roots.eigenvalues.len(), bernstein: roots.bernstein() }),
        }
    }
}

/// f without its zero terms, in a ring with the local ordering that [`suitable_order`] chooses for it.
pub fn with_suitable_order<F: Field>(field: &F, f: Poly<F::Elem>, variables: usize) -> (PolyRing<F>, Poly<F::Elem>) {
    let nonzero = Poly::from_sorted(f.into_terms().into_iter().filter(|(_, c)| !field.is_zero(c)).collect());
    let ring = PolyRing::new(field, suitable_order(&nonzero, variables, field.control()));
    let f = ring.sum([nonzero]);
    (ring, f)
}
