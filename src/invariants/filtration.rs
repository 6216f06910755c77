//! Good bases and filtrations with exact rational entries.

use std::cmp::Reverse;

use super::Germ;
use super::computation::not_isolated;
use crate::arith::modular::{self, Computation};
use crate::arith::{Field, Fraction, Mode, Rational, Ring};
use crate::error::{Error, Result};
use crate::family::MAX_ORDER;
use crate::ideal::Ideal;
use crate::lattice::{self, Flag, Lattice, adapted_basis, endomorphism_flag};
use crate::linalg::Matrix;
use crate::poly::{GroundRing, Monomial, MonomialOrder, PolyRing, Polynomial};

/// Saito's good basis h, by ascending V-degree and then by descending weight: t·h = h·(A₀ + s·A₁).
pub struct GoodBasis {
    /// The monomial basis m.
    pub monomials: Vec<Monomial>,
    /// The diagonal of A₁: the spectral numbers plus one.
    pub degrees: Vec<Fraction>,
    /// The nonzero entries of A₀: row, column, value.
    pub a0: Vec<(usize, usize, Rational)>,
    /// The nonzero coefficients of h: power of s, monomial, element, value.
    pub coordinates: Vec<(usize, usize, usize, Rational)>,
}

/// A filtration of the Milnor algebra. Each step is spanned by the vectors of its own layer and of all later ones.
pub struct Filtration<K> {
    pub monomials: Vec<Monomial>,
    pub layers: Vec<(K, Vec<SparseVector>)>,
}

/// Nonzero coordinates in the monomial basis.
pub type SparseVector = Vec<(usize, Rational)>;

impl Germ {
    /// The good basis modulo s^precision, in the monomial basis of a local degree ordering.
    pub(crate) fn good_basis(&self, order: &MonomialOrder, precision: usize) -> Result<GoodBasis> {
        if precision > MAX_ORDER {
            return Err(Error::limit(format!("the order {precision} in s is above {MAX_ORDER}")));
        }
        let computation = GoodBasisOf { f: &self.f, order, precision };
        let ((monomials, degrees, places), values) = modular::solve(&computation, self.field(), self.mode)?;
        let mut basis = GoodBasis { monomials, degrees, a0: Vec::new(), coordinates: Vec::new() };
        for ((power, row, column), value) in places.into_iter().zip(values) {
            match power {
                None => basis.a0.push((row, column, value)),
                Some(power) => basis.coordinates.push((power, row, column, value)),
            }
        }
        Ok(basis)
    }

    /// The V-filtration by spectral number; with `by_weight`, refined by the weight filtration.
    pub(crate) fn v_filtration(&self, order: &MonomialOrder, by_weight: bool) -> Result<Filtration<(Fraction, i64)>> {
        let ((monomials, supports), values) =
            modular::solve(&FlagOf { f: &self.f, order, by_weight }, self.field(), self.mode)?;
        Ok(Filtration { monomials, layers: fill(supports, values) })
    }
}

/// For each layer, the supports of its vectors.
type Supports<K> = Vec<(K, Vec<Vec<usize>>)>;

/// Separates sparse layers into their shape and their values.
fn flatten<K, E>(layers: impl IntoIterator<Item = (K, Vec<Vec<(usize, E)>>)>) -> (Supports<K>, Vec<E>) {
    let mut values = Vec::new();
    let mut support = |vector: Vec<(usize, E)>| {
        let (indices, entries): (Vec<usize>, Vec<E>) = vector.into_iter().unzip();
        values.extend(entries);
        indices
    };
    let supports =
        layers.into_iter().map(|(key, vectors)| (key, vectors.into_iter().map(&mut support).collect())).collect();
    (supports, values)
}

fn fill<K>(supports: Supports<K>, values: Vec<Rational>) -> Vec<(K, Vec<SparseVector>)> {
    let mut values = values.into_iter();
    let mut vector = |support: Vec<usize>| support.into_iter().zip(values.by_ref()).collect();
    supports.into_iter().map(|(key, vectors)| (key, vectors.into_iter().map(&mut vector).collect())).collect()
}

/// The nonzero entries of a vector, at the given indices.
fn sparse<R: Ring>(ring: &R, indices: &[usize], vector: Vec<R::Elem>) -> Vec<(usize, R::Elem)> {
    indices.iter().copied().zip(vector).filter(|(_, entry)| !ring.is_zero(entry)).collect()
}

#[derive(Hash)]
struct GoodBasisOf<'a> {
    f: &'a Polynomial,
    order: &'a MonomialOrder,
    precision: usize,
}

impl Computation for GoodBasisOf<'_> {
    /// The monomials, the degrees, and the place of each value: its power of s, or `None` in A₀, its row and its column.
    type Shape = (Vec<Monomial>, Vec<Fraction>, Vec<(Option<usize>, usize, usize)>);

    fn run<F: Field>(&self, field: &F) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let lattice = Lattice::new(field, self.order, self.f)?.ok_or_else(not_isolated)?;
        let blocks = lattice.good_basis(self.precision)?;
        let pairs: Vec<(Fraction, i64)> = blocks.iter().flat_map(|block| block.pairs.iter().copied()).collect();
        let mut sorted: Vec<usize> = (0..pairs.len()).collect();
        sorted.sort_by_key(|&element| (pairs[element].0, Reverse(pairs[element].1)));
        let mut ranks = vec![0; pairs.len()];
        sorted.iter().enumerate().for_each(|(rank, &element)| ranks[element] = rank);
        let (mut entries, mut ranks) = (Vec::new(), ranks.as_slice());
        for lattice::GoodBasis { members, a0, coordinates, .. } in &blocks {
            let own;
            (own, ranks) = ranks.split_at(members.len());
            let terms = coordinates.iter().enumerate().map(|(power, term)| (Some(power), members.as_slice(), term));
            for (power, rows, matrix) in terms.chain([(None, own, a0)]) {
                for (local, &row) in rows.iter().enumerate() {
                    let nonzero = sparse(field, own, matrix.row(local).to_vec());
                    entries.extend(nonzero.into_iter().map(|(column, value)| ((power, row, column), value)));
                }
            }
        }
        let (places, values) = entries.into_iter().unzip();
        Ok(((lattice.basis().to_vec(), sorted.iter().map(|&element| pairs[element].0).collect(), places), values))
    }
}

#[derive(Hash)]
struct FlagOf<'a> {
    f: &'a Polynomial,
    order: &'a MonomialOrder,
    by_weight: bool,
}

impl Computation for FlagOf<'_> {
    type Shape = (Vec<Monomial>, Supports<(Fraction, i64)>);

    fn run<F: Field>(&self, field: &F) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let lattice = Lattice::new(field, self.order, self.f)?.ok_or_else(not_isolated)?;
        let mut layers: Flag<_, (usize, F::Elem)> = Flag::new();
        for block in lattice.good_basis(1)? {
            let mut flag = Flag::new();
            for (element, &(degree, weight)) in block.pairs.iter().enumerate() {
                let key = (degree - 1, Reverse(if self.by_weight { weight } else { 0 }));
                flag.entry(key).or_default().push(block.coordinates[0].column(element));
            }
            for (key, vectors) in adapted_basis(field, flag) {
                layers
                    .entry(key)
                    .or_default()
                    .extend(vectors.into_iter().map(|vector| sparse(field, &block.members, vector)));
            }
        }
        let (supports, values) =
            flatten(layers.into_iter().map(|((number, Reverse(weight)), vectors)| ((number, weight), vectors)));
        Ok(((lattice.basis().to_vec(), supports), values))
    }
}

/// The filtration of the Milnor algebra by how far multiplication raises the V-degree.
/// `standard_basis` is one of the Jacobian ideal under the ordering of `ring`.
pub fn endomorphism_filtration(
    ring: &GroundRing,
    v: &Filtration<Rational>,
    standard_basis: &[Polynomial],
    mode: Mode,
) -> Result<Filtration<Rational>> {
    let monomials = &v.monomials;
    ring.field.control().reserve::<[Polynomial; 4]>(monomials.len().pow(2));
    let mut products: Vec<Monomial> = monomials.iter().flat_map(|a| monomials.iter().map(|b| a.mul(b))).collect();
    products.sort_by(|a, b| ring.order.compare(a, b));
    products.dedup();
    let ideal = Ideal::new(ring, standard_basis, mode);
    let reducer = ideal.reducer()?;
    let table = products.into_iter().map(|product| (product.clone(), reducer(&ring.monomial(product)))).collect();
    let computation = Endomorphisms { order: &ring.order, monomials, layers: &v.layers, table };
    let (supports, values) = modular::solve(&computation, &ring.field, mode)?;
    Ok(Filtration { monomials: monomials.clone(), layers: fill(supports, values) })
}

#[derive(Hash)]
struct Endomorphisms<'a> {
    order: &'a MonomialOrder,
    monomials: &'a [Monomial],
    layers: &'a [(Rational, Vec<SparseVector>)],
    /// The products of two basis monomials, ascending, with their normal forms.
    table: Vec<(Monomial, Polynomial)>,
}

impl Computation for Endomorphisms<'_> {
    type Shape = Supports<Rational>;

    fn run<F: Field>(&self, field: &F) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let (size, ring) = (self.monomials.len(), PolyRing::new(field, self.order.clone()));
        let mismatch = || Error::invalid("the filtration does not fit its monomial basis and standard basis");
        let vectors: Vec<_> =
            self.layers.iter().flat_map(|(degree, vectors)| vectors.iter().map(move |v| (degree, v))).collect();
        if vectors.len() != size || vectors.iter().flat_map(|(_, vector)| *vector).any(|(row, _)| *row >= size) {
            return Err(mismatch());
        }
        // Coordinates are taken by descending monomial, so that each answer begins with its leading term.
        let mut descending: Vec<usize> = (0..size).collect();
        descending.sort_by(|&i, &j| self.order.compare(&self.monomials[j], &self.monomials[i]));
        let mut basis = Matrix::zero(field, size, size);
        for (column, (_, vector)) in vectors.iter().enumerate() {
            for (row, value) in *vector {
                basis[(*row, column)] = modular::image(field, value)?;
            }
        }
        let indices: rustc_hash::FxHashMap<&Monomial, usize> = self.monomials.iter().zip(0..).collect();
        let multiplication = |k: usize| {
            let mut matrix = Matrix::zero(field, size, size);
            for (column, monomial) in self.monomials.iter().enumerate() {
                let product = monomial.mul(&self.monomials[descending[k]]);
                let (_, reduced) =
                    &self.table[self.table.partition_point(|(known, _)| self.order.compare(known, &product).is_lt())];
                for (term, value) in ring.image(reduced)?.into_terms() {
                    matrix[(*indices.get(&term).ok_or_else(mismatch)?, column)] = value;
                }
            }
            Ok(matrix)
        };
        let degrees: Vec<Rational> = vectors.iter().map(|(degree, _)| (*degree).clone()).collect();
        let flag = endomorphism_flag(field, &basis, &degrees, multiplication)?;
        Ok(flatten(
            flag.into_iter()
                .map(|(shift, layer)| (shift, layer.into_iter().map(|v| sparse(field, &descending, v)).collect())),
        ))
    }
}
