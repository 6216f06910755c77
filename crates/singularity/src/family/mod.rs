//! Formal families F = f − sD of differential operators, and the normal form in their cokernel H.
//!
//! The input is the operators and some polynomials in (s, x). The output is the coordinates of these polynomials modulo
//! ⟨s⟩^K, in a monomial basis m of the special fibre H/⟨s⟩·H. The algorithm is that of section 3 of "the paper": M.
//! Schulze, *A normal form algorithm for the Brieskorn lattice*, J. Symbolic Comput. 38 (2004).
//!
//! `weyl` multiplies operators, and `partial_basis` holds G = F·U as rewriting rules. `exploration` finds the monomials
//! that a reduction meets, and `graph` prunes and arranges them. `sweep` carries rows of coefficients down the graph by
//! a `plan`, for any polynomials. `products` carries rows of coordinates up the graph by a `product_plan`, for the
//! matrix of a multiplication. `Family` joins these stages over the user's field.

mod exact;
mod exploration;
mod factors;
mod formal;
mod fraction_free;
mod graph;
mod normal_forms;
mod numbering;
mod partial_basis;
mod plan;
mod product_plan;
mod products;
mod rational_rows;
mod relations;
mod request;
mod rows;
mod rule;
mod rule_finder;
mod scaled_rows;
mod sweep;
mod transpose;
mod weyl;

pub use formal::Family;
pub use partial_basis::PartialBasis;
pub use product_plan::{Plans, Precision};
pub use products::{Coefficient, Segment};
pub use request::{Parts, Request, Target, check_order};
pub use transpose::Image;
pub use weyl::Weyl;

#[cfg(test)]
mod tests;
