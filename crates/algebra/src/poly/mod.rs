//! Monomials, their orderings, and sparse polynomials. A vector is a polynomial whose monomials carry components.
//!
//! `product` forms products through the `coding` of monomials, and `power`, `quotient` and `substitution` rest on it.
//! `gcd` and `factor` go from a line to a `plane`, and from planes to all variables by `zippel`.

mod coding;
mod commutator;
mod determinant;
mod division;
mod exponents;
mod factor;
mod gcd;
mod grading;
mod grid;
mod interpolation;
mod monomial;
mod newton;
mod ordering;
mod packing;
mod plane;
mod polynomial;
mod polytope;
mod power;
mod product;
mod quotient;
mod resultant;
mod ring;
mod straightening;
mod substitution;
mod zippel;

pub use commutator::{Commutator, binomial_in};
pub use determinant::{Budget, Minors, Rows};
pub use factor::Factor;
pub use grading::component_degrees;
pub use grid::Grid;
pub use monomial::{MAX_EXPONENT, Monomial, checked_exponent, mask, parse_exponent};
pub use newton::{Facet, compact_facets};
pub use ordering::{BlockKind, MAX_WEIGHT, MonomialOrder};
pub use packing::{Key, Packing};
pub use polynomial::Poly;
pub use polytope::{Inequality, Polytope};
pub use ring::{MAX_VARIABLES, PolyRing};
pub use straightening::Straightening;

#[cfg(test)]
mod tests;
