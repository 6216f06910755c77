//! A polynomial as a whole: all singular points of its hypersurface, and its invariants at infinity.
//!
//! `points` finds the zeros of the Tjurina ideal, and `singularities` runs the engine at one of each set of conjugates.
//! `tame` has the test for tameness, and the results of the lattice at infinity, also for a `laurent` polynomial.
//! `unfolding` has the connection along its parameters.

mod laurent;
mod points;
mod reading;
mod singularities;
mod tame;
mod unfolding;

pub use laurent::LaurentPolynomial;
pub use reading::Reading;
pub use singularities::{Orbit, Singularities};
pub use tame::Infinity;
pub use unfolding::TameConnection;

use algebra::arith::Mode;
use algebra::field::{CoefficientField, Polynomial, PolynomialRing, Spelling, Writer};
use algebra::ideal::Ideal;
use algebra::poly::MonomialOrder;

/// A polynomial over a field of characteristic 0.
#[derive(Clone, Debug)]
pub struct Hypersurface {
    /// Ordered by `dp`.
    pub ring: PolynomialRing,
    pub f: Polynomial,
    pub names: Vec<String>,
    pub mode: Mode,
}

impl Hypersurface {
    /// The terms of f may come in any order.
    pub fn new(f: &Polynomial, names: &[String], field: &CoefficientField, mode: Mode) -> Self {
        let ring = PolynomialRing::new(field, MonomialOrder::global_degree(names.len()));
        Self { f: ring.sum([f.clone()]), ring, names: names.to_vec(), mode }
    }

    /// Another polynomial in the same variables.
    pub fn with(&self, f: Polynomial) -> Self {
        Self { f, ring: self.ring.clone(), names: self.names.clone(), mode: self.mode }
    }

    /// The polynomial in some of its variables, with the others set to zero.
    pub fn in_variables(&self, kept: &[usize]) -> Self {
        let names: Vec<String> = kept.iter().map(|&variable| self.names[variable].clone()).collect();
        Self::new(&self.f.in_variables(kept), &names, self.field(), self.mode)
    }

    pub fn field(&self) -> &CoefficientField {
        &self.ring.field
    }

    pub fn spelled(&self, poly: &Polynomial) -> String {
        Writer::new(Spelling::Plain, self.field(), &self.names).polynomial(poly)
    }

    /// What the root is called in which the coordinates of conjugate points are written.
    pub fn name_for_a_root(&self) -> String {
        self.free_name(&["a", "b", "c", "r"])
    }

    /// The first of some names that is no variable or parameter, or else the first with an index.
    pub fn free_name(&self, wishes: &[&str]) -> String {
        let taken = [self.names.clone(), self.field().names()].concat();
        let indexed = (0..).map(|index| format!("{}_{index}", wishes[0]));
        wishes
            .iter()
            .map(|&wish| wish.to_owned())
            .chain(indexed)
            .find(|name| !taken.contains(name))
            .expect("the indices do not end")
    }

    pub fn ideal<'a>(&'a self, generators: &'a [Polynomial]) -> Ideal<'a> {
        Ideal::new(&self.ring, generators, self.mode)
    }
}

#[cfg(test)]
mod tests;
