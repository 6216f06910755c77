//! The coefficient fields that users declare, the polynomials over them, and the way to primes and back.
//!
//! A [`Ground`] is a prime field with a tower of extensions, and all its elements are [`Number`]s. A kind of extension
//! is an implementation of [`layer::Layer`]. Heavy work does not run over it: a [`Place`] takes the input to ℤ/p,
//! and `modular` brings the results back.

mod algebraic;
mod complex;
mod divisors;
mod field;
mod functions;
mod galois;
mod layer;
pub mod modular;
mod number;
mod place;
mod ring;
mod substitution;
mod text;

pub use complex::Approximation;
pub use field::Ground;
pub use number::Number;
pub use place::Place;
pub use substitution::Substitution;
pub use text::{Spelling, Writer};

use crate::poly::{Poly, PolyRing};

pub type Polynomial = Poly<Number>;
pub type GroundRing = PolyRing<Ground>;

#[cfg(test)]
mod tests;
