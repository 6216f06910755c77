//! From a basis under a degree ordering to that under another global ordering, for an ideal with finitely many zeros.
//!
//! The monomials are listed in the new ordering, and their normal forms are tested for linear dependence. A dependent
//! one is a new lead. This is the algorithm of Faugère, Gianni, Lazard and Mora (J. Symbolic Comput. 16, 1993).

use rustc_hash::FxHashMap;

use super::normal_forms;
use crate::arith::Field;
use crate::error::Result;
use crate::field::modular::{self, Computation};
use crate::field::{Place, Polynomial};
use crate::linalg::{Echelon, Matrix};
use crate::memory;
use crate::poly::{Monomial, MonomialOrder, Poly, PolyRing};

#[derive(Hash)]
pub struct Conversion<'a> {
    pub basis: &'a [Polynomial],
    pub source: &'a MonomialOrder,
    /// The monomials outside the leading ideal of the basis.
    pub standard: &'a [Monomial],
    pub target: &'a MonomialOrder,
}

impl Computation for Conversion<'_> {
    type Shape = Vec<Poly<()>>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let ring = place.ring(self.source);
        let basis = place.faithful(self.basis)?;
        let indices: FxHashMap<&Monomial, usize> = self.standard.iter().zip(0..).collect();
        let multiplication = |variable: usize| Multiplication::new(&ring, &basis, self.standard, &indices, variable);
        let multiplications = Vec::from_iter((0..ring.variables()).map(multiplication));
        let mut one = memory::filled(place.field.zero(), self.standard.len());
        one[indices[&Monomial::one(ring.variables())]] = place.field.one();
        Ok(modular::taken_apart(&converted(&place.ring(self.target), &multiplications, one)))
    }
}

/// The multiplication by a variable on the quotient algebra.
struct Multiplication<E> {
    /// The standard monomials whose product is standard too, each with the index of that product.
    moves: Vec<(usize, usize)>,
    /// The other standard monomials, and the normal forms of their products as rows.
    border: Vec<usize>,
    rows: Matrix<E>,
}

impl<E: Clone> Multiplication<E> {
    fn new<F: Field<Elem = E>>(
        ring: &PolyRing<F>,
        basis: &[Poly<E>],
        standard: &[Monomial],
        indices: &FxHashMap<&Monomial, usize>,
        variable: usize,
    ) -> Self {
        let (mut moves, mut border, mut products) = (Vec::new(), Vec::new(), Vec::new());
        for (index, monomial) in standard.iter().enumerate() {
            let product = monomial.mul(&Monomial::power(ring.variables(), variable, 1));
            if let Some(&target) = indices.get(&product) {
                moves.push((index, target));
            } else {
                border.push(index);
                products.push(ring.monomial(product));
            }
        }
        let mut rows = Matrix::zero(&ring.field, border.len(), standard.len());
        for (row, remainder) in normal_forms(ring, basis, None, &products).into_iter().enumerate() {
            remainder.into_terms().into_iter().for_each(|(monomial, c)| rows[(row, indices[&monomial])] = c);
        }
        Self { moves, border, rows }
    }

    fn apply<F: Field<Elem = E>>(&self, field: &F, vector: &[E]) -> Vec<E> {
        let mut image = self.rows.combine_rows(field, &Vec::from_iter(self.border.iter().map(|&i| vector[i].clone())));
        self.moves.iter().for_each(|&(from, to)| image[to] = field.add(&image[to], &vector[from]));
        image
    }
}

/// A monomial that waits for its test: a variable times one of the new standard monomials.
struct Candidate {
    monomial: Monomial,
    variable: usize,
    parent: usize,
}

/// The reduced basis under the ordering of the ring, ascending by lead. `one` is the normal form of 1.
fn converted<F: Field>(ring: &PolyRing<F>, multiplications: &[Multiplication<F::Elem>], one: Vec<F::Elem>) -> Vec<Poly<F::Elem>> {
    let (field, size) = (&ring.field, one.len());
    memory::claim::<F::Elem>(3 * size * size);
    let mut basis: Vec<Poly<F::Elem>> = Vec::new();
    // The new standard monomials with their normal forms. In the echelon form, each of these is followed by the
    // combination of the monomials that gives it.
    let (mut monomials, mut vectors): (Vec<Monomial>, Vec<Vec<F::Elem>>) = (Vec::new(), Vec::new());
    let mut echelon = Echelon::default();
    let mut candidates: Vec<Candidate> = Vec::new();
    let mut next = Some((Monomial::one(ring.variables()), one));
    while let Some((monomial, vector)) = next {
        let mut tagged = vector.clone();
        tagged.resize(2 * size, field.zero());
        echelon.reduce(field, &mut tagged);
        if field.is_zero_row(&tagged[..size]) {
            candidates.retain(|candidate| !monomial.divides(&candidate.monomial));
            let tail = monomials.iter().cloned().zip(tagged.split_off(size));
            basis.push(ring.collect(tail.chain([(monomial, field.one())])));
        } else {
            tagged[size + monomials.len()] = field.one();
            echelon.insert(field, tagged);
            for variable in 0..ring.variables() {
                let product = monomial.mul(&Monomial::power(ring.variables(), variable, 1));
                let place = candidates.binary_search_by(|other| ring.order.compare(&product, &other.monomial));
                if let Err(place) = place && !basis.iter().any(|element| element.terms()[0].0.divides(&product)) {
                    candidates.insert(place, Candidate { monomial: product, variable, parent: monomials.len() });
                }
            }
            monomials.push(monomial);
            vectors.push(vector);
        }
        let with_vector = |next: Candidate| (next.monomial, multiplications[next.variable].apply(field, &vectors[next.parent]));
        next = candidates.pop().map(with_vector);
    }
    basis
}
