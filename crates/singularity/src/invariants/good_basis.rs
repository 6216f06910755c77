//! Saito's good basis of a germ, with exact entries.
//!
//! [`Lattice::good_basis`] gives it block by block over one field. This module merges the blocks, sorts the elements,
//! and lifts the entries to the user's field.

use std::sync::Arc;

use algebra::arith::{Field, Fraction};
use algebra::error::{Error, Result};
use algebra::field::bundled::{self, LongComputation};
use algebra::field::modular::{Computation, Values};
use algebra::field::{Number, Place, Polynomial, PolynomialRing};
use algebra::linalg::Entry;
use algebra::memory;
use algebra::poly::{Monomial, MonomialOrder};
use algebra::sorting::Sorting;

use super::Germ;
use crate::family::check_order;
use crate::lattice::{self, Bidegree, Lattice, Trace};

/// Saito's good basis h, with t·h = h·(A₀ + s·A₁). It is sorted by ascending V-degree, then by descending weight, and
/// then by descending leading monomial modulo s.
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
        let (Shape { monomials, degrees, stretches }, values) =
            self.explained(|| bundled::solve(&computation, self.field(), self.mode))?;
        let coordinates = (0..precision).map(|_| Vec::new()).collect();
        let mut basis = GoodBasis { monomials, degrees, a0: Vec::new(), coordinates };
        let mut values = Values::from(values);
        for Stretch { part, column, rows } in stretches {
            let entries = match part {
                Part::A0 => &mut basis.a0,
                Part::Coordinates { power } => &mut basis.coordinates[power],
            };
            for row in rows {
                memory::push(entries, Entry { row: row as usize, column, value: values.take()? });
            }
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
    /// Where the values stand.
    stretches: Vec<Stretch>,
}

/// The nonzero entries in one column of a matrix.
#[derive(PartialEq)]
struct Stretch {
    part: Part,
    column: usize,
    rows: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    A0,
    Coordinates { power: usize },
}

impl LongComputation for GoodBasisOf<'_> {
    fn runs(shape: &Shape) -> Vec<usize> {
        shape.stretches.iter().map(|stretch| stretch.rows.len()).collect()
    }

    /// Down a column, each new V-degree brings further differences of V-degrees into the denominators.
    fn expected_bits(shape: &Shape) -> usize {
        const BITS_FOR_A_DEGREE: usize = 28;
        let degrees = shape.degrees.chunk_by(|a, b| a == b).count();
        let longest = shape.stretches.iter().map(|stretch| stretch.rows.len()).fold(0, usize::max);
        BITS_FOR_A_DEGREE * degrees.min(longest)
    }
}

impl Computation for GoodBasisOf<'_> {
    type Shape = Shape;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Shape, Vec<F::Elem>)> {
        let field = &place.field;
        let ring = place.ring(self.order);
        let lattice = Lattice::new(&ring, place.poly(&ring, self.f)?)?.ok_or_else(Error::not_isolated)?;
        let lattice = lattice.with_trace(&self.trace);
        place.admit(lattice.basis().len().saturating_pow(2).saturating_mul(self.precision))?;
        let blocks = lattice.good_basis(self.precision.max(1))?;
        let pairs: Vec<Bidegree> = blocks.iter().flat_map(|block| block.pairs.iter().copied()).collect();
        // Blocks merge as the precision grows, so their order must not decide that of the elements.
        let leads = Vec::from_iter(blocks.iter().flat_map(|block| block.leads(field)));
        let lead = |element: usize| &lattice.basis()[leads[element]];
        let mut sorted: Vec<usize> = (0..pairs.len()).collect();
        sorted.sort_stably_by(|&a, &b| pairs[a].cmp(&pairs[b]).then_with(|| self.order.compare(lead(b), lead(a))));
        let mut ranks = vec![0; pairs.len()];
        sorted.iter().enumerate().for_each(|(rank, &element)| ranks[element] = rank);

        let (mut layouts, mut owners) = (Vec::new(), Vec::new());
        for (index, block) in blocks.iter().enumerate() {
            layouts.push(Layout::new(field, block, &ranks[owners.len()..][..block.members.len()]));
            owners.extend((0..block.members.len()).map(|element| (index, element)));
        }
        let (mut stretches, mut values) = (Vec::new(), Vec::new());
        // The elements of high V-degree have the shortest entries. They come first, so that they are reconstructed from
        // few primes.
        for part in [Part::A0].into_iter().chain((0..self.precision).map(|power| Part::Coordinates { power })) {
            for (column, (block, element)) in sorted.iter().map(|&element| owners[element]).enumerate().rev() {
                let layout = &layouts[block];
                let mut rows = memory::vec(layout.ranks.len());
                memory::grow(&mut values, layout.ranks.len());
                for (row, entry) in layout.column(part, element).filter(|(_, entry)| !field.is_zero(entry)) {
                    rows.push(row as u32);
                    values.push(entry.clone());
                }
                memory::push(&mut stretches, Stretch { part, column, rows });
            }
        }
        let degrees = sorted.iter().map(|&element| pairs[element].degree).collect();
        Ok((Shape { monomials: lattice.basis().to_vec(), degrees, stretches }, values))
    }
}

/// The order in which the entries of a block are listed. Each column is listed by ascending V-degree, along which the
/// denominators grow step by step. So the reconstruction can guess each from the one before, and needs half the primes.
struct Layout<'a, E> {
    block: &'a lattice::GoodBasis<E>,
    /// For each element of the block, its place in the whole basis.
    ranks: &'a [usize],
    /// The elements of the block by their rank.
    elements: Vec<usize>,
    /// The monomials of the block by the last element in which they occur modulo s.
    monomials: Vec<usize>,
}

impl<'a, E: Clone> Layout<'a, E> {
    fn new(field: &impl Field<Elem = E>, block: &'a lattice::GoodBasis<E>, ranks: &'a [usize]) -> Self {
        let mut elements = Vec::from_iter(0..ranks.len());
        elements.sort_unstable_by_key(|&element| ranks[element]);
        let (mut monomials, mut unplaced) = (Vec::new(), Vec::from_iter((0..ranks.len()).rev()));
        for &element in elements.iter().rev() {
            let coordinates = block.coordinates[0].row(element);
            monomials.extend(unplaced.extract_if(.., |monomial| !field.is_zero(&coordinates[*monomial])));
        }
        monomials.reverse();
        Self { block, ranks, elements, monomials }
    }

    /// The entries of one element of the block, with their rows in the whole matrix.
    fn column(&self, part: Part, element: usize) -> impl Iterator<Item = (usize, &E)> {
        let lattice::GoodBasis { members, a0, coordinates, .. } = self.block;
        self.elements.iter().zip(&self.monomials).map(move |(&other, &monomial)| match part {
            Part::A0 => (self.ranks[other], &a0[(other, element)]),
            Part::Coordinates { power } => (members[monomial], &coordinates[power][(element, monomial)]),
        })
    }
}
