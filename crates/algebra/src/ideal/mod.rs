//! Ideals and modules: standard bases, division, and the operations that rest on them.
//!
//! There are three algorithms for standard bases. `f4` serves every case. `mora` has less to set up, and so is
//! faster on small input. `finite` finds short cofactors for a local ideal of finite colength, which is the
//! case of the paper. `basis` chooses among them.

mod algebra;
mod basis;
mod components;
mod conditions;
mod division;
mod f4;
mod finite;
mod hilbert;
mod isolation;
mod leads;
mod local;
mod locus;
mod mora;
mod normal_form;
mod operations;
mod pairs;
mod points;
mod quotient;
mod staircase;

pub use algebra::{FiniteAlgebra, Parametrisation};
pub use basis::Options;
pub use components::Triangle;
pub use conditions::{Conditions, Terms};
pub use finite::{FiniteBasis, reduced_finite_basis};
pub use hilbert::HilbertSeries;
pub use isolation::{Isolation, plainly_infinite};
pub use local::LocalShape;
pub use points::Chart;
pub use staircase::Staircase;

use crate::arith::Mode;
use crate::field::{Polynomial, PolynomialRing};
use crate::memory;
use crate::poly::{Monomial, Poly};

/// An ideal, or a submodule of a free module, of the localisation that the ring's ordering stands for.
#[derive(Clone, Copy)]
pub struct Ideal<'a> {
    pub ring: &'a PolynomialRing,
    pub generators: &'a [Polynomial],
    /// The rank of the free module; zero for an ideal.
    pub rank: usize,
    pub mode: Mode,
}

impl<'a> Ideal<'a> {
    pub fn new(ring: &'a PolynomialRing, generators: &'a [Polynomial], mode: Mode) -> Self {
        Self { ring, generators, rank: 0, mode }
    }

    /// Another submodule of the same free module.
    pub fn with<'b>(&self, generators: &'b [Polynomial]) -> Ideal<'b>
    where
        'a: 'b,
    {
        Ideal { generators, ..*self }
    }
}

/// `elements[j] = Σ generators[i]·cofactors[j][i]`, exactly.
#[derive(Clone, Debug)]
pub struct StandardBasis {
    pub elements: Vec<Polynomial>,
    pub cofactors: Vec<Vec<Polynomial>>,
}

fn leads_of<E: Clone>(polys: &[Poly<E>]) -> Vec<Monomial> {
    memory::collect(polys.iter().filter_map(Poly::lead_monomial).cloned())
}

#[cfg(test)]
mod tests;
