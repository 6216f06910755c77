//! The coefficient fields that users declare, the polynomials over them, and the way to primes and back.
//!
//! A [`CoefficientField`] is a prime field with a tower of extensions, and all its elements are [`Number`]s. A kind of extension
//! is an implementation of [`extension::ExtensionKind`]. Heavy work does not run over it: a [`Place`] takes the input to ℤ/p,
//! and `modular` brings the results back.

mod algebraic;
mod complex;
mod divisors;
mod extension;
mod functions;
mod galois;
pub mod modular;
mod number;
mod place;
mod ring;
mod substitution;
mod text;
mod tower;

pub use complex::Approximation;
pub use number::Number;
pub use place::Place;
pub use substitution::Substitution;
pub use text::{Spelling, Writer};
pub use tower::CoefficientField;

use crate::poly::{Poly, PolyRing};

pub type Polynomial = Poly<Number>;
pub type PolynomialRing = PolyRing<CoefficientField>;

#[cfg(test)]
mod tests;
