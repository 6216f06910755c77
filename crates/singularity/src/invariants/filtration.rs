//! Filtrations of the Milnor algebra, with exact entries.
//!
//! The V-filtration, and its refinement by weights, are read from the good basis modulo s. The V-filtration in turn
//! gives the filtration of the algebra by how far multiplication raises the V-degree.

use std::sync::Arc;

use algebra::arith::{Field, Rational, Ring};
use algebra::error::{Error, Result};
use algebra::field::modular::{self, Computation, Values};
use algebra::field::{Number, Place, Polynomial, PolynomialRing};
use algebra::ideal::{FiniteBasis, Ideal, LocalShape, StandardBasis};
use algebra::linalg::Matrix;
use algebra::memory;
use algebra::poly::{Monomial, MonomialOrder};
use algebra::sorting::Sorting;

use super::Germ;
use crate::lattice::{Bidegree, Flag, Lattice, Trace, adapted_basis, endomorphism_flag};

/// A decreasing filtration, in coordinates for `monomials`. Each step is spanned by the vectors of its own piece and of
/// all later pieces.
#[derive(PartialEq, Hash)]
pub struct Filtration<K, E = Number> {
    pub monomials: Vec<Monomial>,
    pub pieces: Vec<GradedPiece<K, E>>,
}

#[derive(PartialEq, Hash)]
pub struct GradedPiece<K, E = Number> {
    pub index: K,
    pub vectors: Vec<SparseVector<E>>,
}

/// Nonzero coordinates, each with the number of its monomial.
pub type SparseVector<E = Number> = Vec<(usize, E)>;

impl<K, E> Filtration<K, E> {
    fn map<T>(self, mut function: impl FnMut(E) -> T) -> Filtration<K, T> {
        let mut vector = |old: SparseVector<E>| old.into_iter().map(|(row, value)| (row, function(value))).collect();
        let piece = |old: GradedPiece<K, E>| GradedPiece {
            index: old.index,
            vectors: old.vectors.into_iter().map(&mut vector).collect(),
        };
        Filtration { monomials: self.monomials, pieces: self.pieces.into_iter().map(piece).collect() }
    }

    /// The shape and the values, as a [`Computation`] returns them.
    fn separate(self) -> (Filtration<K, ()>, Vec<E>) {
        let mut values = Vec::new();
        let shape = self.map(|value| memory::push(&mut values, value));
        (shape, values)
    }
}

impl<K> Filtration<K, ()> {
    fn fill(self, values: &mut Values) -> Result<Filtration<K>> {
        let mut pieces = Vec::new();
        for GradedPiece { index, vectors } in self.pieces {
            let fill = |vector: SparseVector<()>| vector.iter().map(|&(row, ())| Ok((row, values.take()?))).collect();
            pieces.push(GradedPiece { index, vectors: vectors.into_iter().map(fill).collect::<Result<_>>()? });
        }
        Ok(Filtration { monomials: self.monomials, pieces })
    }
}

/// The nonzero entries of a vector, at the given indices.
fn sparse<R: Ring>(ring: &R, indices: &[usize], vector: Vec<R::Elem>) -> SparseVector<R::Elem> {
    indices.iter().copied().zip(vector).filter(|(_, entry)| !ring.is_zero(entry)).collect()
}

/// The Milnor algebra with its V-filtration.
pub struct FilteredAlgebra {
    pub filtration: Filtration<Bidegree>,
    /// A standard basis of the Jacobian ideal.
    pub standard_basis: Vec<Polynomial>,
}

impl Germ {
    /// `ring` has a local degree ordering. With `by_weight`, the weight filtration refines V; without, all weights
    /// are 0.
    pub fn filtered_milnor_algebra(&self, ring: &PolynomialRing, by_weight: bool) -> Result<FilteredAlgebra> {
        let computation = FlagOf { f: &self.f, order: &ring.order, by_weight, trace: Arc::default() };
        let (shape, values) = self.explained(|| modular::solve(&computation, self.field(), self.mode))?;
        let mut values = Values::from(values);
        let filtration = shape.filtration.fill(&mut values)?;
        let gradient = ring.gradient(&ring.sum([self.f.clone()]));
        let basis = Ideal::new(ring, &gradient, self.mode).assemble(&shape.basis, &mut values)?;
        Ok(FilteredAlgebra { filtration, standard_basis: basis.basis.into_elements() })
    }
}

#[derive(PartialEq)]
struct FlagShape {
    filtration: Filtration<Bidegree, ()>,
    basis: LocalShape,
}

#[derive(Hash)]
struct FlagOf<'a> {
    f: &'a Polynomial,
    order: &'a MonomialOrder,
    by_weight: bool,
    trace: Arc<Trace>,
}

impl Computation for FlagOf<'_> {
    type Shape = FlagShape;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let field = &place.field;
        let ring = place.ring(self.order);
        let f = place.poly(&ring, self.f)?;
        let basis = FiniteBasis::new(&ring, &ring.gradient(&f))?.ok_or_else(Error::not_isolated)?;
        let lattice = Lattice::with_basis(&ring, f, &basis)?.with_trace(&self.trace);
        let mut whole: Flag<Bidegree, (usize, F::Elem)> = Flag::new();
        for block in lattice.good_basis(1)? {
            let mut flag = Flag::new();
            for (element, &pair) in block.pairs.iter().enumerate() {
                let index = if self.by_weight { pair } else { Bidegree { weight: 0, ..pair } };
                flag.entry(index).or_default().push(block.coordinates[0].row(element).to_vec());
            }
            for (index, vectors) in adapted_basis(field, flag) {
                let vectors = vectors.into_iter().map(|vector| sparse(field, &block.members, vector));
                whole.entry(index).or_default().extend(vectors);
            }
        }
        let pieces = whole.into_iter().map(|(index, vectors)| GradedPiece { index, vectors }).collect();
        let (filtration, mut values) = Filtration { monomials: lattice.basis().to_vec(), pieces }.separate();
        let basis = LocalShape::separate(basis, &mut values);
        Ok((FlagShape { filtration, basis }, values))
    }
}

/// The filtration of the Milnor algebra by how far multiplication raises the V-degree.
pub fn endomorphism_filtration(
    jacobian_ideal: &StandardBasis,
    v: &Filtration<Rational>,
) -> Result<Filtration<Rational>> {
    let Ideal { ring, mode, .. } = jacobian_ideal.ideal();
    let monomials = &v.monomials;
    let mut products = memory::collect(monomials.iter().flat_map(|a| monomials.iter().map(|b| a.mul(b))));
    products.sort_stably_by(|a, b| ring.order.compare(a, b));
    products.dedup();
    let polys = memory::collect(products.iter().map(|product| ring.monomial(product.clone())));
    let table = products.into_iter().zip(jacobian_ideal.normal_forms(&polys)?).collect();
    let computation = Endomorphisms { order: &ring.order, monomials, pieces: &v.pieces, table };
    let (shape, values) = modular::solve(&computation, &ring.field, mode)?;
    shape.fill(&mut values.into())
}

#[derive(Hash)]
struct Endomorphisms<'a> {
    order: &'a MonomialOrder,
    monomials: &'a [Monomial],
    pieces: &'a [GradedPiece<Rational>],
    /// The products of two basis monomials, ascending, with their normal forms.
    table: Vec<(Monomial, Polynomial)>,
}

impl Computation for Endomorphisms<'_> {
    type Shape = Filtration<Rational, ()>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let field = &place.field;
        let (size, ring) = (self.monomials.len(), place.ring(self.order));
        let mismatch = || Error::invalid("the filtration does not fit its monomial basis and standard basis");
        let vectors: Vec<_> =
            self.pieces.iter().flat_map(|piece| piece.vectors.iter().map(|vector| (&piece.index, vector))).collect();
        if vectors.len() != size || vectors.iter().flat_map(|(_, vector)| *vector).any(|(row, _)| *row >= size) {
            return Err(mismatch());
        }
        // Coordinates are taken by descending monomial, so that each answer begins with its leading term.
        let mut descending: Vec<usize> = (0..size).collect();
        descending.sort_stably_by(|&i, &j| self.order.compare(&self.monomials[j], &self.monomials[i]));
        let mut basis = Matrix::zero(field, size, size);
        for (column, (_, vector)) in vectors.iter().enumerate() {
            for (row, value) in *vector {
                basis[(*row, column)] = place.number(value)?;
            }
        }
        let indices: rustc_hash::FxHashMap<&Monomial, usize> = self.monomials.iter().zip(0..).collect();
        let multiplication = |k: usize| {
            let mut matrix = Matrix::zero(field, size, size);
            for (column, monomial) in self.monomials.iter().enumerate() {
                let product = monomial.mul(&self.monomials[descending[k]]);
                let (_, reduced) =
                    &self.table[self.table.partition_point(|(known, _)| self.order.compare(known, &product).is_lt())];
                for (term, value) in place.poly(&ring, reduced)?.into_terms() {
                    matrix[(*indices.get(&term).ok_or_else(mismatch)?, column)] = value;
                }
            }
            Ok(matrix)
        };
        let degrees: Vec<Rational> = vectors.iter().map(|(degree, _)| (*degree).clone()).collect();
        let flag = endomorphism_flag(field, &basis, &degrees, multiplication)?;
        let pieces = flag.into_iter().map(|(index, vectors)| GradedPiece {
            index,
            vectors: vectors.into_iter().map(|vector| sparse(field, &descending, vector)).collect(),
        });
        Ok(Filtration { monomials: self.monomials.to_vec(), pieces: pieces.collect() }.separate())
    }
}
