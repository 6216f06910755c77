//! The irreducible factors of a squarefree polynomial in one variable.

pub mod finite;
pub mod irreducible;
pub mod rational;
