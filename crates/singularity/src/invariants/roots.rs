//! The b-function alone, which needs less precision than the Hodge filtration does.
//!
//! By Malgrange's theorem, b(s)/(s+1) is the minimal polynomial of minus the residue of s⁻¹t on the saturated Brieskorn
//! lattice. For a semi-quasihomogeneous germ, the eigenvalues are read from the weights and the saturation.

use std::sync::Arc;

use algebra::arith::{Field, Fraction, Mode};
use algebra::error::{Error, Result};
use algebra::field::Place;
use algebra::field::modular::{self, Computation};
use algebra::linalg::Matrix;
use algebra::poly::{Poly, PolyRing};

use super::splitting::Model;
use super::weights::semi_quasihomogeneous_degrees;
use super::{BernsteinSato, Monodromy, ResidualPart};
use crate::lattice::{JordanChain, Lattice, Trace, compare, jordan_form};

/// The eigenvalues of the residue on the saturation.
#[derive(Default, PartialEq)]
pub struct Roots {
    /// With repetitions.
    pub eigenvalues: Vec<Fraction>,
    /// A longest Jordan chain at each eigenvalue. An eigenvalue may repeat, with the length that another block gives.
    pub longest: Vec<JordanChain>,
}

impl Roots {
    /// The eigenvalues for f plus `split_off` squares in further variables. `of_residue` finds the eigenvalues and the
    /// longest chains of one residue matrix, given the number of variables.
    pub fn new<F: Field>(
        ring: PolyRing<F>,
        f: Poly<F::Elem>,
        split_off: usize,
        trace: &Arc<Trace>,
        of_residue: impl Fn(&F, usize, &Matrix<F::Elem>) -> Result<Self>,
    ) -> Result<Self> {
        let Model { ring, f, basis, squares } = Model::new(ring, f, false)?.ok_or_else(Error::not_isolated)?;
        let lattice = Lattice::with_basis(&ring, f.clone(), &basis)?.with_trace(trace);
        let mut roots = Self::default();
        if let Some(degrees) = semi_quasihomogeneous_degrees(&f, ring.order.weights(), lattice.basis()) {
            // The monodromy has finite order, so the residue is diagonalisable.
            roots.eigenvalues = lattice.graded_exponents(&degrees)?;
            roots.longest = roots.eigenvalues.iter().map(|&degree| JordanChain { degree, length: 1 }).collect();
        } else {
            for residue in lattice.residues()? {
                let of_block = of_residue(&ring.field, ring.variables(), &residue)?;
                roots.eigenvalues.extend(of_block.eigenvalues);
                roots.longest.extend(of_block.longest);
            }
        }
        let shift = Fraction::new((split_off + squares) as i64, 2);
        roots
            .eigenvalues
            .iter_mut()
            .chain(roots.longest.iter_mut().map(|chain| &mut chain.degree))
            .for_each(|entry| *entry += shift);
        roots.eigenvalues.sort_unstable_by(compare);
        roots.longest.sort_unstable();
        roots.longest.dedup();
        Monodromy::semisimple(&roots.eigenvalues).check().and(Ok(roots))
    }

    pub fn of_residue<F: Field>(field: &F, variables: usize, matrix: &Matrix<F::Elem>) -> Result<Self> {
        let mut roots = Self::default();
        for blocks in jordan_form(field, variables, matrix)?.chunk_by(|a, b| a.eigenvalue == b.eigenvalue) {
            let (degree, length) = (blocks[0].eigenvalue, blocks[blocks.len() - 1].size);
            roots.eigenvalues.extend(std::iter::repeat_n(degree, blocks.iter().map(|b| b.size * b.count).sum()));
            roots.longest.push(JordanChain { degree, length });
        }
        Ok(roots)
    }

    pub fn bernstein(&self) -> BernsteinSato {
        BernsteinSato::from_residue(&self.longest)
    }
}

impl ResidualPart {
    pub fn roots(&self, mode: Mode) -> Result<Roots> {
        let computation = RootsOf { residual: self, trace: Arc::default() };
        if mode == Mode::Modular {
            return modular::decide(&computation, &self.ring.field, mode);
        }
        // A run modulo a prime tells the exact run which coefficients of A to ask for. That run checks the advice.
        if let Some(place) = self.ring.field.places(&computation).next() {
            drop(computation.run(&place));
        }
        Roots::new(
            self.ring.clone(),
            self.f.clone(),
            self.squares,
            &computation.trace,
            super::certificate::proved_roots,
        )
    }
}

#[derive(Hash)]
struct RootsOf<'a> {
    residual: &'a ResidualPart,
    trace: Arc<Trace>,
}

impl Computation for RootsOf<'_> {
    type Shape = Roots;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Roots, Vec<F::Elem>)> {
        let ring = place.ring(&self.residual.ring.order);
        let f = place.poly(&ring, &self.residual.f)?;
        Ok((Roots::new(ring, f, self.residual.squares, &self.trace, Roots::of_residue)?, Vec::new()))
    }
}
