//! The matrix A of t on the Brieskorn lattice of f, split into the diagonal blocks that its zeros allow.
//!
//! Column j of A is the normal form of f·mⱼ, for the monomial basis m, by the algorithm of `family`. Each column is
//! computed only modulo the power of s that the later stages ask for.

use std::sync::Arc;

use algebra::arith::Field;
use algebra::error::{Error, Result};
use algebra::ideal::FiniteBasis;
use algebra::linalg::{Components, Matrix};
use algebra::memory;
use algebra::parallel;
use algebra::poly::{Monomial, MonomialOrder, Poly, PolyRing};
use algebra::sorting::Sorting;

use super::{Halt, Jet, Trace};
use crate::family::{PartialBasis, Parts, Request, Target, Weyl};

/// The Brieskorn lattice as the cokernel of the family ∂f/∂xᵢ − s·∂ᵢ.
pub struct Lattice<F: Field> {
    pub(super) field: F,
    pub(super) variables: usize,
    order: MonomialOrder,
    f: Poly<F::Elem>,
    pub(super) rules: PartialBasis<F::Elem>,
    pub(super) trace: Arc<Trace>,
}

/// The nonzero coefficients of a column of A modulo s^order.
#[derive(Clone)]
struct Column<E> {
    order: usize,
    coefficients: Vec<Coefficient<E>>,
}

#[derive(Clone)]
struct Coefficient<E> {
    power: u32,
    row: u32,
    value: E,
}

impl<F: Field> Lattice<F> {
    /// The lattice of f with its monomial basis under a local degree ordering; `None` if the critical point is not
    /// isolated.
    pub fn new(ring: &PolyRing<F>, f: Poly<F::Elem>) -> Result<Option<Self>> {
        let basis = FiniteBasis::new(ring, &ring.gradient(&f))?;
        basis.map(|basis| Self::with_basis(ring, f, &basis)).transpose()
    }

    /// Like [`Self::new`], from a standard basis of the Jacobian ideal that is already known.
    pub fn with_basis(ring: &PolyRing<F>, f: Poly<F::Elem>, basis: &FiniteBasis<F::Elem>) -> Result<Self> {
        let PolyRing { field, order, .. } = ring;
        let mut phase = field.control().phase("partial standard basis");
        let weyl = Weyl::new(field, 1, order);
        let operators = weyl.brieskorn_operators(&ring.gradient(&f));
        let elements: Vec<_> = basis.cofactors.iter().map(|column| weyl.combine(&operators, column)).collect();
        phase.set_size(elements.iter().map(Poly::len).sum(), "terms");
        let rules = PartialBasis::new(&weyl, order, &elements, &basis.staircase)?;
        Ok(Self {
            field: field.clone(),
            variables: order.variables(),
            order: order.clone(),
            f,
            rules,
            trace: Arc::default(),
        })
    }

    /// The same lattice with a shared [`Trace`], through which it reuses the work of the same computation at other
    /// primes.
    pub fn with_trace(self, trace: &Arc<Trace>) -> Self {
        Self { trace: trace.clone(), ..self }
    }

    /// The monomials m, in the order of `kbase`.
    pub fn basis(&self) -> &[Monomial] {
        &self.rules.basis
    }

    /// Runs `work` on the indices and the matrix of each block, raising the orders of
    /// the columns until no block asks for more.
    /// Within a block the monomials descend, which brings A close to triangular form.
    pub(super) fn for_each_block<T: Send>(
        &self,
        first_order: usize,
        work: impl Fn(&[usize], Jet<F::Elem>) -> Result<T, Halt> + Sync,
    ) -> Result<Vec<T>> {
        let basis = self.basis();
        let mut descending: Vec<usize> = (0..basis.len()).collect();
        descending.sort_stably_by(|&i, &j| self.order.compare(&basis[j], &basis[i]));
        let learnt = self.trace.orders.get().filter(|orders| orders.len() == basis.len());
        let mut orders = learnt.cloned().unwrap_or_else(|| vec![first_order; basis.len()]);
        let mut columns = memory::filled(Column { order: 0, coefficients: Vec::new() }, basis.len());
        loop {
            self.extend(&mut columns, &orders, &descending)?;
            let blocks = blocks(&columns, &descending);
            let mut places = vec![0; basis.len()];
            blocks
                .iter()
                .flat_map(|members| members.iter().enumerate())
                .for_each(|(place, &member)| places[member] = place);
            let run = |members: &Vec<usize>| work(members, self.jet(&columns, members, &places));
            let mut finished = Vec::new();
            for (members, outcome) in blocks.iter().zip(parallel::map(&blocks, run)) {
                match outcome {
                    Ok(result) => finished.push(result),
                    Err(Halt::NeedsOrders(needed)) => {
                        members
                            .iter()
                            .zip(needed)
                            .for_each(|(&member, order)| orders[member] = order.max(orders[member]));
                    }
                    Err(Halt::Failed(error)) => return Err(error),
                }
            }
            if finished.len() == blocks.len() {
                self.trace.orders.get_or_init(|| orders);
                return Ok(finished);
            }
        }
    }

    /// Computes the columns up to the given orders, in one sweep to the highest of these. A column of a lower order is
    /// multiplied by a power of s beforehand, so that the sweep does not compute more of it than is needed.
    fn extend(&self, columns: &mut [Column<F::Elem>], orders: &[usize], descending: &[usize]) -> Result<()> {
        let lacking: Vec<usize> =
            descending.iter().copied().filter(|&member| columns[member].order < orders[member]).collect();
        let order = lacking.iter().map(|&member| orders[member]).max();
        let order = order.ok_or_else(|| Error::inconsistent("a block asks for an order that it has"))?;
        let times_f = |&member: &usize| {
            let power = Monomial::power(1, 0, (order - orders[member]) as u32);
            let terms =
                self.f.terms().iter().map(|(term, c)| (power.joined(&term.mul(&self.basis()[member])), c.clone()));
            Poly::from_sorted(memory::collect(terms))
        };
        let request = Request { columns: &Vec::from_iter(lacking.iter().map(times_f)), order, parts: Parts::Remainder };
        lacking.iter().for_each(|&member| columns[member] = Column { order: orders[member], coefficients: Vec::new() });
        for (place, value) in self.rules.normal_forms_by(&self.field, &request, &self.trace.plans)? {
            if let Target::Basis(row) = place.target {
                let column = &mut columns[lacking[place.column]];
                let power = (place.power + column.order - order) as u32;
                memory::push(&mut column.coefficients, Coefficient { power, row: row as u32, value });
            }
        }
        Ok(())
    }

    /// The matrix of t on the block with the given `members`. `places` has the position of each monomial in its block.
    fn jet(&self, columns: &[Column<F::Elem>], members: &[usize], places: &[usize]) -> Jet<F::Elem> {
        let orders: Vec<usize> = members.iter().map(|&member| columns[member].order).collect();
        let zero = Matrix::zero(&self.field, members.len(), members.len());
        let mut matrix = vec![zero; orders.iter().copied().fold(0, usize::max)];
        for (j, &member) in members.iter().enumerate() {
            for Coefficient { power, row, value } in &columns[member].coefficients {
                matrix[*power as usize][(places[*row as usize], j)] = value.clone();
            }
        }
        Jet { matrix, orders }
    }
}

/// The finest sets of monomials that t does not link to each other, each in the given order.
fn blocks<E>(columns: &[Column<E>], order: &[usize]) -> Vec<Vec<usize>> {
    let mut ranks = vec![0; order.len()];
    order.iter().enumerate().for_each(|(rank, &member)| ranks[member] = rank);
    let mut components = Components::new(order.len());
    for (column, &rank) in columns.iter().zip(&ranks) {
        column.coefficients.iter().for_each(|coefficient| components.join(rank, ranks[coefficient.row as usize]));
    }
    components.into_lists().into_iter().map(|members| members.into_iter().map(|rank| order[rank]).collect()).collect()
}
