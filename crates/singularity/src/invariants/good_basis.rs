//! Saito's good basis of a germ, with exact entries.
//!
//! [`Lattice::good_basis`] gives it block by block over one field. This module merges the blocks, sorts the elements,
//! and lifts the entries to the user's field.

use std::sync::Arc;

use algebra::arith::{Field, Fraction};
use algebra::error::{Error, Result};
use algebra::field::modular::{self, Computation};
use algebra::field::{Number, Place, Polynomial, PolynomialRing};
use algebra::linalg::{Entry, Matrix};
use algebra::memory;
use algebra::poly::{Monomial, MonomialOrder};
use algebra::sorting::Sorting;

use super::Germ;
use crate::family::check_order;
use crate::lattice::{Bidegree, Lattice, Trace};

/// Saito's good basis h, by ascending V-degree and then by descending weight: t·h = h·(A₀ + s·A₁).
pub struct GoodBasis {
    /// The monomial basis m.
    pub monomials: Vec<Monomial>,
    /// The diagonal of A₁: the spectral numbers plus one.
    pub degrees: Vec<Fraction>,
    /// The nonzero entries of A₀.
    pub a0: Vec<Entry<Number>>,
    /// For each power of s, the nonzero coefficients of h. A row is a monomial, and a column an element.
    pub coordinates: Vec<Vec<Entry<Number>>>,
}

impl GoodBasis {
    /// For each power of s, its coefficient in each element.
    pub fn by_powers(&self, ring: &PolynomialRing) -> Vec<Vec<Polynomial>> {
        let coefficients = |entries: &Vec<Entry<Number>>| {
            let mut elements = vec![Vec::new(); self.degrees.len()];
            for Entry { row, column, value } in entries {
                memory::push(&mut elements[*column], (self.monomials[*row].clone(), value.clone()));
            }
            elements.into_iter().map(|terms| ring.normalize(terms)).collect()
        };
        memory::collect(self.coordinates.iter().map(coefficients))
    }
}

impl Germ {
    /// The good basis modulo s^precision, in the monomial basis of a local degree ordering.
    pub fn good_basis(&self, order: &MonomialOrder, precision: usize) -> Result<GoodBasis> {
        check_order(precision)?;
        if let Some(series) = &self.series {
            // A change of coordinates that is the identity modulo 𝔪^(M+1) moves each form only by 𝔪^M·dx.
            let degree = series.degree_within_power_of_s(precision) + 1;
            return series.jet_up_to_changes_from(self, degree)?.good_basis(order, precision);
        }
        let computation = GoodBasisOf { f: &self.f, order, precision, trace: Arc::default() };
        let (Shape { monomials, degrees, positions }, values) =
            self.explained(|| modular::solve(&computation, self.field(), self.mode))?;
        let coordinates = (0..precision).map(|_| Vec::new()).collect();
        let mut basis = GoodBasis { monomials, degrees, a0: Vec::new(), coordinates };
        for (Position { part, row, column }, value) in positions.into_iter().zip(values) {
            let entries = match part {
                Part::A0 => &mut basis.a0,
                Part::Coordinates { power } => &mut basis.coordinates[power],
            };
            memory::push(entries, Entry { row, column, value });
        }
        Ok(basis)
    }
}

#[derive(Hash)]
struct GoodBasisOf<'a> {
    f: &'a Polynomial,
    order: &'a MonomialOrder,
    precision: usize,
    trace: Arc<Trace>,
}

#[derive(PartialEq)]
struct Shape {
    monomials: Vec<Monomial>,
    degrees: Vec<Fraction>,
    /// Where each value stands.
    positions: Vec<Position>,
}

#[derive(PartialEq)]
struct Position {
    part: Part,
    row: usize,
    column: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    A0,
    Coordinates { power: usize },
}

impl Computation for GoodBasisOf<'_> {
    type Shape = Shape;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Shape, Vec<F::Elem>)> {
        let field = &place.field;
        let ring = place.ring(self.order);
        let lattice = Lattice::new(&ring, place.poly(&ring, self.f)?)?.ok_or_else(Error::not_isolated)?;
        let lattice = lattice.with_trace(&self.trace);
        let blocks = lattice.good_basis(self.precision)?;
        let pairs: Vec<Bidegree> = blocks.iter().flat_map(|block| block.pairs.iter().copied()).collect();
        let mut sorted: Vec<usize> = (0..pairs.len()).collect();
        sorted.sort_stably_by_key(|&element| pairs[element]);
        let mut ranks = vec![0; pairs.len()];
        sorted.iter().enumerate().for_each(|(rank, &element)| ranks[element] = rank);

        let mut positions = Vec::new();
        let mut values = Vec::new();
        let mut record = |part: Part, rows: &[usize], columns: &[usize], matrix: &Matrix<F::Elem>| {
            // The entries are listed column by column. Down a column the denominators grow step by step, so the
            // reconstruction can guess each from its neighbour, and needs about half as many primes.
            for (j, &column) in columns.iter().enumerate() {
                for (&row, value) in rows.iter().zip(matrix.column(j)).filter(|(_, value)| !field.is_zero(value)) {
                    memory::push(&mut positions, Position { part, row, column });
                    memory::push(&mut values, value);
                }
            }
        };
        let mut first = 0;
        for block in &blocks {
            let elements = &ranks[first..first + block.members.len()];
            first += elements.len();
            for (power, term) in block.coordinates.iter().enumerate() {
                record(Part::Coordinates { power }, &block.members, elements, term);
            }
            record(Part::A0, elements, elements, &block.a0);
        }
        let degrees = sorted.iter().map(|&element| pairs[element].degree).collect();
        Ok((Shape { monomials: lattice.basis().to_vec(), degrees, positions }, values))
    }
}
