//! A request for normal forms, and the positions of the coefficients in its result.

use algebra::error::{Error, Result};
use algebra::poly::{Monomial, Poly};

/// The highest K of a normal form modulo ⟨s⟩^K.
const MAX_ORDER: usize = 100_000;

pub fn check_order(order: usize) -> Result<()> {
    if order > MAX_ORDER {
        return Err(Error::limit(format!("the order {order} in s is above {MAX_ORDER}")));
    }
    Ok(())
}

#[derive(Hash)]
pub struct Request<'a, E> {
    /// Polynomials in (s, x). The order of their terms does not matter.
    pub columns: &'a [Poly<E>],
    /// The K of ⟨s⟩^K.
    pub order: usize,
    pub parts: Parts,
}

/// Which parts of p = G·a + r + q are wanted: the remainder r in the span of m, the rest q in ⟨s⟩^K·H, and the
/// quotients a.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Parts {
    /// r alone, which allows the most pruning.
    Remainder,
    /// r and q.
    Rest,
    All,
}

/// Where a coefficient of the result stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    pub column: usize,
    /// An index into [`PartialBasis::powers_of`]. With one parameter it is the exponent of s.
    pub power: usize,
    pub target: Target,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// In the remainder r, at the basis monomial with this index.
    Basis(usize),
    /// In the quotients a.
    Quotient(Box<Multiple>),
    /// In the rest q, at this monomial in x.
    Rest(Box<Monomial>),
}

/// A monomial times one element of G, which is taken to be monic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Multiple {
    pub element: usize,
    pub monomial: Monomial,
}
