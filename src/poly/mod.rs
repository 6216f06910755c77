//! Monomials, their orderings, and sparse polynomials. A vector is a polynomial whose monomials carry components.

mod determinant;
mod division;
mod factor;
mod gcd;
mod grading;
mod hensel;
mod monomial;
mod newton;
mod ordering;
mod packing;
mod polynomial;
mod product;
mod ring;
mod text;

pub use grading::component_degrees;
pub use monomial::{MAX_EXPONENT, Monomial, checked_exponent, mask, parse_exponent};
pub use newton::{Facet, compact_facets};
pub use ordering::{BlockKind, MAX_WEIGHT, MonomialOrder};
pub use packing::{Key, Packing};
pub use polynomial::Poly;
pub use ring::{MAX_VARIABLES, PolyRing};
pub use text::Spelling;

/// A polynomial over ℚ, or over a user's ℤ/p.
pub type Polynomial = Poly<crate::arith::Rational>;
pub type GroundRing = PolyRing<crate::arith::Ground>;

#[cfg(test)]
mod tests;
