//! Formal families F = f − sD of differential operators, and the normal form in their cokernel H.
//!
//! This is the third section of Schulze's paper. `weyl` multiplies operators, `partial_basis` holds
//! G = F·U as rewriting rules, `exploration` finds the monomials that a reduction meets, `graph` and `plan`
//! arrange them, and `sweep` carries rows of coefficients along them. `Family` joins these over a user's field.

mod exact;
mod exploration;
mod formal;
mod fraction_free;
mod graph;
mod normal_forms;
mod partial_basis;
mod plan;
mod relations;
mod request;
mod rows;
mod scaled_rows;
mod sweep;
mod transpose;
mod weyl;

pub use formal::Family;
pub use partial_basis::PartialBasis;
pub use plan::Plans;
pub use request::{Parts, Request, Target, check_order};
pub use transpose::Image;
pub use weyl::Weyl;

#[cfg(test)]
mod tests;
