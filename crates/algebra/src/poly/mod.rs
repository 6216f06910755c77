//! Monomials, their orderings, and sparse polynomials. A vector is a polynomial whose monomials carry components.

mod commutator;
mod determinant;
mod division;
mod factor;
mod factorable;
mod gcd;
mod grading;
mod hensel;
mod interpolation;
mod monomial;
mod newton;
mod ordering;
mod packing;
mod polynomial;
mod product;
mod ring;
mod straightening;

pub use commutator::{Commutator, binomial_in};
pub use factor::Factor;
pub use factorable::Factorable;
pub use grading::component_degrees;
pub use monomial::{MAX_EXPONENT, Monomial, checked_exponent, mask, parse_exponent};
pub use newton::{Facet, compact_facets};
pub use ordering::{BlockKind, MAX_WEIGHT, MonomialOrder};
pub use packing::{Key, Packing};
pub use polynomial::Poly;
pub use ring::{MAX_VARIABLES, PolyRing};
pub use straightening::Straightening;

#[cfg(test)]
mod tests;
