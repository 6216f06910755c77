//! The matrix A of t, split into the blocks that its zeros allow.

use rayon::prelude::*;

use super::{Halt, Series};
use crate::arith::Field;
use crate::error::{Error, Result};
use crate::family::{PartialBasis, Parts, Request, Target, Weyl};
use crate::ideal::FiniteBasis;
use crate::linalg::{Components, Matrix};
use crate::poly::{Monomial, MonomialOrder, Poly, PolyRing, Polynomial};

/// The Brieskorn lattice as the cokernel of the family ∂f/∂xᵢ − s·∂ᵢ.
pub struct Lattice<F: Field> {
    pub(super) field: F,
    pub(super) variables: usize,
    order: MonomialOrder,
    f: Poly<F::Elem>,
    rules: PartialBasis<F::Elem>,
}

/// A coefficient of A: its power of s, row, column and value.
type Entry<E> = (usize, usize, usize, E);

impl<F: Field> Lattice<F> {
    /// The lattice of f with its monomial basis under a local degree ordering; `None` if the critical point is not isolated.
    pub fn new(field: &F, order: &MonomialOrder, f: &Polynomial) -> Result<Option<Self>> {
        let ring = PolyRing::new(field, order.clone());
        let f = ring.image(f)?;
        let gradient = ring.gradient(&f);
        let Some(basis) = FiniteBasis::new(&ring, &gradient)? else { return Ok(None) };
        let mut phase = field.control().phase("partial standard basis");
        let weyl = Weyl::new(field, 1, order);
        let operators = weyl.brieskorn_operators(&gradient);
        let elements: Vec<_> = basis.cofactors.iter().map(|column| weyl.combine(&operators, column)).collect();
        phase.set_size(elements.iter().map(Poly::len).sum(), "terms");
        let rules = PartialBasis::new(&weyl, order, &elements, &basis.staircase)?;
        Ok(Some(Self { field: field.clone(), variables: order.variables(), order: order.clone(), f, rules }))
    }

    /// The monomials m, in the order of `kbase`.
    pub fn basis(&self) -> &[Monomial] {
        &self.rules.basis
    }

    /// Runs `work` on the indices and the matrix of each block, raising the order until no block asks for more.
    pub(super) fn for_each_block<T: Send>(
        &self,
        mut order: usize,
        work: impl Fn(&[usize], Series<F::Elem>) -> Result<T, Halt> + Sync,
    ) -> Result<Vec<T>> {
        loop {
            let blocks = self.blocks(order)?.into_par_iter().map(|(members, entries)| {
                self.field.control().reserve::<F::Elem>((4 * order + 8).saturating_mul(members.len().pow(2)));
                let mut matrix = vec![Matrix::zero(&self.field, members.len(), members.len()); order];
                for (power, row, column, value) in entries {
                    matrix[power][(row, column)] = value;
                }
                work(&members, matrix)
            });
            let (mut finished, mut needed) = (Vec::new(), None);
            for outcome in blocks.collect::<Vec<_>>() {
                match outcome {
                    Ok(result) => finished.push(result),
                    Err(Halt::NeedsOrder(higher)) => needed = needed.max(Some(higher)),
                    Err(Halt::Failed(error)) => return Err(error),
                }
            }
            match needed {
                None => return Ok(finished),
                Some(higher) if higher > order => order = higher,
                Some(_) => return Err(Error::inconsistent("a block asks for an order that it has")),
            }
        }
    }

    /// The blocks of A modulo s^order. Within one, the monomials descend, which brings A close to triangular form.
    #[expect(clippy::type_complexity, reason = "a private list of pairs")]
    fn blocks(&self, order: usize) -> Result<Vec<(Vec<usize>, Vec<Entry<F::Elem>>)>> {
        let basis = self.basis();
        let mut descending: Vec<usize> = (0..basis.len()).collect();
        descending.sort_by(|&i, &j| self.order.compare(&basis[j], &basis[i]));
        let mut rank = vec![0; basis.len()];
        descending.iter().enumerate().for_each(|(position, &index)| rank[index] = position);
        let times_f = |&index: &usize| {
            let with_s = |monomial: Monomial| [0].iter().chain(monomial.exponents()).copied().collect();
            Poly::from_sorted(
                self.f.terms().iter().map(|(term, c)| (with_s(term.mul(&basis[index])), c.clone())).collect(),
            )
        };
        self.field.control().reserve::<[(Monomial, F::Elem); 4]>(basis.len() * self.f.len());
        let columns: Vec<_> = descending.iter().map(times_f).collect();
        let coefficients =
            self.rules.normal_forms(&self.field, &Request { columns: &columns, order, parts: Parts::Remainder })?;
        let entries: Vec<Entry<F::Elem>> = (coefficients.into_iter())
            .filter_map(|(place, value)| match place.target {
                Target::Basis(row) => Some((place.power, rank[row], place.column, value)),
                Target::Quotient(_) | Target::Rest(_) => None,
            })
            .collect();
        let mut components = Components::new(basis.len());
        entries.iter().for_each(|&(_, row, column, _)| components.join(row, column));
        let (mut blocks, mut homes) = (Vec::new(), vec![(0, 0); basis.len()]);
        for members in components.into_lists() {
            members.iter().enumerate().for_each(|(local, &member)| homes[member] = (blocks.len(), local));
            blocks.push((members.iter().map(|&member| descending[member]).collect(), Vec::new()));
        }
        for (power, row, column, value) in entries {
            blocks[homes[row].0].1.push((power, homes[row].1, homes[column].1, value));
        }
        Ok(blocks)
    }
}
