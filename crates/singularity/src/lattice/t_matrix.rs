//! The matrix A of t on the Brieskorn lattice of f, split into the diagonal blocks that its zeros allow.
//!
//! Column j of A is the normal form of f·mⱼ, for the monomial basis m, by the algorithm of `family`. Euler's relation
//! spares the terms of f of the least degree d. For the vector field E = Σ wᵢ·xᵢ·∂ᵢ/d of the weights w, the class of
//! E(f)·mⱼ is s·(deg mⱼ + Σ wᵢ)/d times that of mⱼ. So only f − E(f) has to be multiplied.

use std::ops::Range;
use std::sync::Arc;

use algebra::arith::Field;
use algebra::error::Result;
use algebra::ideal::FiniteBasis;
use algebra::linalg::{Components, Panels};
use algebra::memory;
use algebra::poly::{Monomial, MonomialOrder, Poly, PolyRing};

use super::Trace;
use super::jet::Jet;
use crate::family::{Coefficient, PartialBasis, Precision, Segment};

/// The Brieskorn lattice as the cokernel of the family ∂f/∂xᵢ − s·∂ᵢ.
pub struct Lattice<F: Field> {
    pub(super) field: F,
    pub(super) variables: usize,
    order: MonomialOrder,
    f: Poly<F::Elem>,
    pub(super) rules: PartialBasis<F::Elem>,
    pub(super) trace: Arc<Trace>,
}

impl<F: Field> Lattice<F> {
    /// The lattice of f with its monomial basis under a local degree ordering; `None` if the critical point is not
    /// isolated.
    pub fn new(ring: &PolyRing<F>, f: Poly<F::Elem>) -> Result<Option<Self>> {
        let basis = FiniteBasis::of_complete_intersection(ring, &ring.gradient(&f))?;
        basis.map(|basis| Self::with_basis(ring, f, &basis)).transpose()
    }

    /// Like [`Self::new`], from a standard basis of the Jacobian ideal that is already known.
    pub fn with_basis(ring: &PolyRing<F>, f: Poly<F::Elem>, basis: &FiniteBasis<F::Elem>) -> Result<Self> {
        let PolyRing { field, order, .. } = ring;
        let mut phase = field.control().phase("partial standard basis");
        let rules = PartialBasis::of_gradient(ring, &ring.gradient(&f), basis)?;
        phase.set_size(rules.terms(), "terms");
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
}

/// The coefficients of A that have been computed so far.
pub(super) struct TMatrix<'a, F: Field> {
    lattice: &'a Lattice<F>,
    /// f − E(f).
    upper_part: Poly<F::Elem>,
    /// For each monomial, the coefficient of s that Euler's relation gives.
    pub diagonal: Vec<F::Elem>,
    /// The monomials in descending order, which brings A close to triangular form.
    descending: Vec<usize>,
    segments: Vec<Segment<F::Elem>>,
}

impl<'a, F: Field> TMatrix<'a, F> {
    pub fn new(lattice: &'a Lattice<F>) -> Self {
        let Lattice { field, order, f, .. } = lattice;
        let least = f.monomials().map(|monomial| order.degree(monomial)).fold(i64::MAX, i64::min);
        let inverse = field.inv(&field.integer(least));
        let over_least = |degree: i64| field.mul(&field.integer(degree), &inverse);
        let upper = f.terms().iter().filter(|(monomial, _)| order.degree(monomial) > least);
        let upper =
            upper.map(|(monomial, c)| (monomial.clone(), field.mul(c, &over_least(least - order.degree(monomial)))));
        let volume: i64 = order.weights().iter().sum();
        let diagonal =
            memory::collect(lattice.basis().iter().map(|monomial| over_least(order.degree(monomial) + volume)));
        let (upper_part, descending) = (Poly::from_sorted(upper.collect()), lattice.rules.descending_basis());
        Self { lattice, upper_part, diagonal, descending, segments: Vec::new() }
    }

    /// Computes further coefficients.
    pub fn extend(&mut self, precision: &Precision) -> Result<()> {
        let Lattice { field, rules, trace, .. } = self.lattice;
        if precision.lags.iter().all(|&lag| lag == 0) {
            self.segments.retain(|segment| precision.orders[segment.column] == 0);
        }
        memory::extend(&mut self.segments, rules.products(field, &self.upper_part, precision, &trace.plans)?);
        Ok(())
    }

    /// Forgets all coefficients that `precision` does not want.
    pub fn restrict(&mut self, precision: &Precision) {
        self.segments.iter_mut().for_each(|segment| segment.restrict(&self.lattice.field, precision));
    }

    /// The finest sets of monomials that the known coefficients do not link to each other, each in descending order.
    pub fn blocks(&self) -> Vec<Vec<usize>> {
        let mut ranks = vec![0; self.descending.len()];
        self.descending.iter().enumerate().for_each(|(rank, &member)| ranks[member] = rank);
        let mut components = Components::new(ranks.len());
        for segment in &self.segments {
            let rows = segment.coefficients(&self.lattice.field).map(|coefficient| ranks[coefficient.row]);
            components.join_all(ranks[segment.column], rows);
        }
        let members = |ranks: Vec<usize>| ranks.into_iter().map(|rank| self.descending[rank]).collect();
        components.into_lists().into_iter().map(members).collect()
    }

    /// The nonzero coefficients of the products with f − E(f), each with its column.
    pub fn coefficients(&self) -> impl Iterator<Item = (usize, Coefficient<'_, F::Elem>)> {
        let field = &self.lattice.field;
        self.segments.iter().flat_map(|segment| segment.coefficients(field).map(|found| (segment.column, found)))
    }

    /// The matrix on each of the [`Self::blocks`].
    pub fn jets(&self, blocks: &[Vec<usize>]) -> Vec<Jet<F::Elem>> {
        let field = &self.lattice.field;
        let (mut owners, mut places) = (vec![0; self.diagonal.len()], vec![0; self.diagonal.len()]);
        for (block, members) in blocks.iter().enumerate() {
            members.iter().enumerate().for_each(|(place, &member)| (owners[member], places[member]) = (block, place));
        }
        // For each column and each power of s, the places of the nonzero coefficients.
        let mut supports = Vec::from_iter(places.iter().map(|&place| vec![0..0, place..place + 1]));
        for segment in &self.segments {
            field.control().check();
            let supports: &mut Vec<Range<usize>> = &mut supports[segment.column];
            for Coefficient { power, row, .. } in segment.coefficients(field) {
                if supports.len() <= power {
                    supports.resize(power + 1, 0..0);
                }
                let (place, Range { start, end }) = (places[row], supports[power].clone());
                supports[power] = if end == 0 { place } else { start.min(place) }..end.max(place + 1);
            }
        }
        let with_diagonal = |members: &Vec<usize>| {
            let length = members.iter().map(|&member| supports[member].len()).fold(0, usize::max);
            let term = |power: usize| {
                let of_power = members.iter().map(|&member| supports[member].get(power).cloned().unwrap_or_default());
                Panels::zero(field, members.len(), &Vec::from_iter(of_power))
            };
            let mut terms = Vec::from_iter((0..length).map(term));
            members.iter().enumerate().for_each(|(j, &member)| terms[1].set(j, j, self.diagonal[member].clone()));
            Jet { size: members.len(), terms }
        };
        let mut jets = memory::collect(blocks.iter().map(with_diagonal));
        for segment in &self.segments {
            field.control().check();
            let (column, terms) = (segment.column, &mut jets[owners[segment.column]].terms);
            for Coefficient { power, row, value } in segment.coefficients(field) {
                let value =
                    if (power, row) == (1, column) { field.add(value, &self.diagonal[row]) } else { value.clone() };
                terms[power].set(places[column], places[row], value);
            }
        }
        jets
    }
}
