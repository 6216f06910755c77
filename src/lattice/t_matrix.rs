//! The matrix A of t, split into the blocks that its zeros allow.

use rayon::prelude::*;

use super::{Halt, Series};
use crate::arith::Field;
use crate::error::{Error, Result};
use crate::family::{PartialBasis, Parts, Request, Target, Weyl};
use crate::ideal::FiniteBasis;
use crate::linalg::{Components, Entry, Matrix};
use crate::memory;
use crate::poly::{Monomial, MonomialOrder, Poly, PolyRing};

/// The Brieskorn lattice as the cokernel of the family ∂f/∂xᵢ − s·∂ᵢ.
pub struct Lattice<F: Field> {
    pub(super) field: F,
    pub(super) variables: usize,
    order: MonomialOrder,
    f: Poly<F::Elem>,
    pub(super) rules: PartialBasis<F::Elem>,
}

/// A coefficient of A.
struct Coefficient<E> {
    power: usize,
    entry: Entry<E>,
}

/// Monomials that t does not link to any others.
struct Block<E> {
    /// Indices into the basis m.
    members: Vec<usize>,
    /// Rows and columns count the members.
    coefficients: Vec<Coefficient<E>>,
}

impl<F: Field> Lattice<F> {
    /// The lattice of f with its monomial basis under a local degree ordering; `None` if the critical point is not
    /// isolated.
    pub fn new(ring: &PolyRing<F>, f: Poly<F::Elem>) -> Result<Option<Self>> {
        let basis = FiniteBasis::new(ring, &ring.gradient(&f))?;
        basis.map(|basis| Self::with_basis(ring, f, &basis)).transpose()
    }

    /// The same, from a standard basis of the gradient.
    pub fn with_basis(ring: &PolyRing<F>, f: Poly<F::Elem>, basis: &FiniteBasis<F::Elem>) -> Result<Self> {
        let PolyRing { field, order } = ring;
        let mut phase = field.control().phase("partial standard basis");
        let weyl = Weyl::new(field, 1, order);
        let operators = weyl.brieskorn_operators(&ring.gradient(&f));
        let elements: Vec<_> = basis.cofactors.iter().map(|column| weyl.combine(&operators, column)).collect();
        phase.set_size(elements.iter().map(Poly::len).sum(), "terms");
        let rules = PartialBasis::new(&weyl, order, &elements, &basis.staircase)?;
        Ok(Self { field: field.clone(), variables: order.variables(), order: order.clone(), f, rules })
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
            let blocks = self.blocks(order)?.into_par_iter().map(|Block { members, coefficients }| {
                let mut matrix = vec![Matrix::zero(&self.field, members.len(), members.len()); order];
                for Coefficient { power, entry } in coefficients {
                    matrix[power][(entry.row, entry.column)] = entry.value;
                }
                work(&members, matrix)
            });
            let mut finished = Vec::new();
            let mut needed = None;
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
    fn blocks(&self, order: usize) -> Result<Vec<Block<F::Elem>>> {
        let basis = self.basis();
        let mut descending: Vec<usize> = (0..basis.len()).collect();
        descending.sort_by(|&i, &j| self.order.compare(&basis[j], &basis[i]));
        let mut rank = vec![0; basis.len()];
        descending.iter().enumerate().for_each(|(position, &index)| rank[index] = position);
        let times_f = |&index: &usize| {
            let with_s = |monomial: Monomial| [0].iter().chain(monomial.exponents()).copied().collect();
            let terms = self.f.terms().iter().map(|(term, c)| (with_s(term.mul(&basis[index])), c.clone()));
            Poly::from_sorted(memory::collect(terms))
        };
        let columns: Vec<_> = descending.iter().map(times_f).collect();
        let coefficients =
            self.rules.normal_forms(&self.field, &Request { columns: &columns, order, parts: Parts::Remainder })?;
        let coefficients = memory::collect(coefficients.into_iter().filter_map(|(place, value)| match place.target {
            Target::Basis(row) => {
                Some(Coefficient { power: place.power, entry: Entry { row: rank[row], column: place.column, value } })
            }
            Target::Quotient(_) | Target::Rest(_) => None,
        }));
        Ok(split(&descending, coefficients))
    }
}

/// Sorts coefficients, whose rows and columns count `monomials`, into the blocks that their zeros allow.
fn split<E>(monomials: &[usize], coefficients: Vec<Coefficient<E>>) -> Vec<Block<E>> {
    let mut components = Components::new(monomials.len());
    coefficients.iter().for_each(|Coefficient { entry, .. }| components.join(entry.row, entry.column));
    let mut blocks = Vec::new();
    let mut block_of = vec![0; monomials.len()];
    let mut position_of = vec![0; monomials.len()];
    for members in components.into_lists() {
        for (position, &member) in members.iter().enumerate() {
            block_of[member] = blocks.len();
            position_of[member] = position;
        }
        blocks.push(Block {
            members: members.iter().map(|&member| monomials[member]).collect(),
            coefficients: Vec::new(),
        });
    }
    for Coefficient { power, entry: Entry { row, column, value } } in coefficients {
        let entry = Entry { row: position_of[row], column: position_of[column], value };
        memory::push(&mut blocks[block_of[row]].coefficients, Coefficient { power, entry });
    }
    blocks
}
