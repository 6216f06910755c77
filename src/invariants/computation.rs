//! From f to its discrete invariants over one field, with the checks that every run must pass.

use super::weights::semi_quasihomogeneous_degrees;
use super::{BernsteinSato, Essence, Monodromy, SpectralPairs};
use crate::arith::modular::Computation;
use crate::arith::{Field, Fraction};
use crate::error::{Error, Result, verify};
use crate::lattice::{JordanChain, Lattice};
use crate::poly::{MonomialOrder, Polynomial};

#[derive(Hash)]
pub struct Analysis<'a> {
    f: &'a Polynomial,
    order: &'a MonomialOrder,
    squares: usize,
    pairs_only: bool,
}

impl<'a> Analysis<'a> {
    /// If the spectral pairs are enough, a shortcut may be taken.
    pub fn new(essence: &'a Essence, pairs_only: bool) -> Self {
        Self { f: &essence.f, order: &essence.ring.order, squares: essence.squares, pairs_only }
    }
}

#[derive(Debug, PartialEq)]
pub struct Invariants {
    pub pairs: SpectralPairs,
    /// Absent after the shortcut.
    pub rest: Option<(BernsteinSato, Monodromy)>,
}

impl Computation for Analysis<'_> {
    type Shape = Invariants;

    fn run<F: Field>(&self, field: &F) -> Result<(Invariants, Vec<F::Elem>)> {
        let lattice = Lattice::new(field, self.order, self.f)?.ok_or_else(Error::not_isolated)?;
        let (variables, shift) = (self.order.variables() + self.squares, Fraction::new(self.squares as i64, 2));
        let shortcut =
            self.pairs_only.then(|| semi_quasihomogeneous_degrees(self.f, self.order.weights(), lattice.basis()));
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
            Invariants { pairs, rest: Some((bernstein, monodromy)) }
        };
        invariants.pairs.check(variables, lattice.basis().len())?;
        Ok((invariants, Vec::new()))
    }
}
