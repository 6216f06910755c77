//! Standard bases with cofactors, division, and staircases.
//!
//! There are two algorithms. `finite` serves a local ideal of finite codimension under a degree
//! ordering, which is the case of the paper. `mora` serves everything else. `Ideal` chooses.

mod division;
mod finite;
mod ground;
mod isolation;
mod mora;
mod pairs;
mod staircase;

pub use finite::FiniteBasis;
pub use ground::{Ideal, LocalShape, StandardBasis};
pub use staircase::Staircase;

#[cfg(test)]
mod tests;
