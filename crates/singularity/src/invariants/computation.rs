//! From f to its spectral pairs, b-function, monodromy and Tjurina spectrum over one field, with the checks that every
//! run must pass.
//!
//! The invariants are read from [`Lattice::structure`]. There is one shortcut: if only the spectral pairs are wanted
//! and f is semi-quasihomogeneous, they follow from the weighted degrees of the monomial basis.

use std::sync::Arc;

use algebra::arith::{Field, Fraction};
use algebra::error::{Error, Result, verify};
use algebra::field::Place;
use algebra::field::modular::Computation;
use algebra::poly::{Poly, PolyRing};

use super::splitting::Model;
use super::weights::semi_quasihomogeneous_degrees;
use super::{BernsteinSato, Monodromy, ResidualPart, SpectralPairs, TjurinaSpectrum};
use crate::lattice::{JordanChain, Lattice, Trace};

#[derive(Hash)]
pub struct Analysis<'a> {
    residual: &'a ResidualPart,
    pairs_only: bool,
    trace: Arc<Trace>,
}

impl<'a> Analysis<'a> {
    /// With `pairs_only`, the shortcut for a semi-quasihomogeneous germ may be taken, which gives only the spectral
    /// pairs.
    pub fn new(residual: &'a ResidualPart, pairs_only: bool) -> Self {
        Self { residual, pairs_only, trace: Arc::default() }
    }
}

#[derive(Debug, PartialEq)]
pub struct Invariants {
    pub pairs: SpectralPairs,
    /// `None` if the shortcut was taken.
    pub rest: Option<Rest>,
}

/// The invariants that need the lattice itself.
#[derive(Clone, Debug, PartialEq)]
pub struct Rest {
    pub bernstein: BernsteinSato,
    pub monodromy: Monodromy,
    pub tjurina: TjurinaSpectrum,
}

impl Computation for Analysis<'_> {
    type Shape = Invariants;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Invariants, Vec<F::Elem>)> {
        let ring = place.ring(&self.residual.ring.order);
        let f = place.poly(&ring, &self.residual.f)?;
        Ok((analyse(ring, f, self.residual.squares, self.pairs_only, &self.trace)?, Vec::new()))
    }
}

/// The invariants of f plus `split_off` squares in further variables.
pub fn analyse<F: Field>(
    ring: PolyRing<F>,
    f: Poly<F::Elem>,
    split_off: usize,
    pairs_only: bool,
    trace: &Arc<Trace>,
) -> Result<Invariants> {
    let variables = ring.variables() + split_off;
    let Model { ring, f, basis, squares } = Model::new(ring, f, false)?.ok_or_else(Error::not_isolated)?;
    let lattice = Lattice::with_basis(&ring, f.clone(), &basis)?.with_trace(trace);
    let shift = Fraction::new((split_off + squares) as i64, 2);
    let shortcut = pairs_only.then(|| semi_quasihomogeneous_degrees(&f, ring.order.weights(), lattice.basis()));
    let invariants = if let Some(degrees) = shortcut.flatten() {
        let chains: Vec<_> =
            degrees.into_iter().map(|degree| JordanChain { degree: degree + shift, length: 1 }).collect();
        Invariants { pairs: SpectralPairs::from_chains(variables, &chains), rest: None }
    } else {
        let mut structure = lattice.structure()?;
        structure.residue.iter_mut().chain(&mut structure.chains).for_each(|chain| chain.degree += shift);
        let pairs = SpectralPairs::from_chains(variables, &structure.chains);
        let bernstein = BernsteinSato::from_residue(&structure.residue);
        let monodromy = Monodromy::from_chains(&structure.residue, &structure.chains)?;
        monodromy.check()?;
        let expected_root = pairs.pairs.first().map(|least| -least.number - 1);
        verify(
            bernstein.reduced_roots().next_back() == expected_root,
            "the largest root of b does not match the spectrum",
        )?;
        let coimage = structure.coimage.iter().map(|degree| degree + shift);
        let tjurina = TjurinaSpectrum::new(&pairs.spectrum(), variables, coimage)?;
        Invariants { pairs, rest: Some(Rest { bernstein, monodromy, tjurina }) }
    };
    invariants.pairs.check(variables, lattice.basis().len())?;
    Ok(invariants)
}
