//! Dense matrices over a field.

mod echelon;
mod eigen;
mod graph;
mod matrix;
mod triangular;

pub use echelon::Echelon;
pub use eigen::{Blocks, Eigenspaces};
pub use graph::Components;
pub use matrix::{Entry, Matrix};
pub use triangular::characteristic_polynomial;

#[cfg(test)]
mod tests;
