//! Formal families F = f − sD of differential operators, and the normal form in their cokernel H.
//!
//! The input is the operators and some polynomials in (s, x). The output is the coordinates of these polynomials modulo
//! ⟨s⟩^K, in a monomial basis m of the special fibre H/⟨s⟩·H. The algorithm is that of section 3 of "the paper": M.
//! Schulze, *A normal form algorithm for the Brieskorn lattice*, J. Symbolic Comput. 38 (2004).
//!
//! `weyl` multiplies operators, and `partial_basis` holds G = F·U as rewriting rules. `exploration` finds the monomials
//! that a reduction meets, `graph` and `plan` arrange these monomials, and `sweep` carries rows of coefficients along
//! the edges between them. `Family` joins these stages over the user's field.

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
