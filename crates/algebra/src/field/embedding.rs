//! The user's finite fields in machine words.
//!
//! A finite field is embedded into ℤ/p, into a field with tables, or into ℤ/p[a]/(m). If an algorithm needs more points
//! than the field has, the embedding is into a larger one.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::{CoefficientField, Number, Polynomial, PolynomialRing};
use crate::arith::factor::finite;
use crate::arith::{AlgebraicExtension, Field, LARGEST_SMALL_FIELD, Ring, SmallField, Zp};
use crate::linalg::Matrix;
use crate::memory;
use crate::poly::{Poly, PolyRing};

/// A finite field whose elements have coordinates over ℤ/p.
pub trait WordField: Field {
    fn element(&self, coordinates: &[u64]) -> Self::Elem;
    /// Trailing zeros may be left out.
    fn with_coordinates<T>(&self, element: &Self::Elem, read: impl FnOnce(&[u64]) -> T) -> T;

    /// The place of an element in a table, if the field has tables.
    fn index(&self, _: &Self::Elem) -> Option<usize> {
        None
    }
}

impl WordField for Zp {
    fn element(&self, coordinates: &[u64]) -> u64 {
        coordinates[0]
    }

    fn with_coordinates<T>(&self, element: &u64, read: impl FnOnce(&[u64]) -> T) -> T {
        read(&[*element])
    }
}

impl WordField for SmallField {
    fn element(&self, coordinates: &[u64]) -> u32 {
        self.element(coordinates)
    }

    fn with_coordinates<T>(&self, element: &u32, read: impl FnOnce(&[u64]) -> T) -> T {
        read(&self.coordinates(*element))
    }

    fn index(&self, element: &u32) -> Option<usize> {
        Some(*element as usize)
    }
}

impl WordField for AlgebraicExtension<Zp> {
    fn element(&self, coordinates: &[u64]) -> Self::Elem {
        self.trimmed(coordinates.into())
    }

    fn with_coordinates<T>(&self, element: &Self::Elem, read: impl FnOnce(&[u64]) -> T) -> T {
        read(element)
    }
}

/// A finite field of the user's as a subfield of one in machine words.
#[derive(Debug)]
pub struct Embedding<F> {
    pub field: F,
    source: CoefficientField,
    prime_field: Zp,
    /// `None` if both fields have the same coordinates.
    change: Option<Change>,
    /// For a field with tables, the numbers that have been lifted, by their index.
    numbers: Vec<OnceLock<Number>>,
}

/// The embedding as a linear map over ℤ/p.
#[derive(Debug)]
struct Change {
    /// The rows are the images of the basis.
    forward: Matrix<u64>,
    /// A right inverse.
    backward: Matrix<u64>,
}

#[derive(Clone, Debug)]
pub enum Words {
    Prime(Arc<Embedding<Zp>>),
    Small(Arc<Embedding<SmallField>>),
    Large(Arc<Embedding<AlgebraicExtension<Zp>>>),
}

/// Evaluates an expression with the [`Embedding`] that some [`Words`] hold. It is compiled once for each kind.
macro_rules! in_words {
    ($words:expr, |$embedding:ident| $body:expr) => {
        match &$words {
            $crate::field::Words::Prime($embedding) => $body,
            $crate::field::Words::Small($embedding) => $body,
            $crate::field::Words::Large($embedding) => $body,
        }
    };
}
pub(crate) use in_words;

/// The embeddings of a field that have been made, by the degree of the larger field over it.
#[derive(Clone, Debug, Default)]
pub(super) struct KnownWords {
    same: Arc<OnceLock<Option<Words>>>,
    larger: Arc<Mutex<BTreeMap<usize, Words>>>,
}

impl<F: WordField> Embedding<F> {
    pub fn lower_number(&self, number: &Number) -> F::Elem {
        if let Some(residue) = number.as_rational() {
            return self.field.integer(super::prime::small(residue));
        }
        let coordinates = self.source.residues_of(number, &self.prime_field).expect("a residue has no denominator");
        match &self.change {
            Some(change) => self.field.element(&change.forward.combine_rows(&self.prime_field, &coordinates)),
            None => self.field.element(&coordinates),
        }
    }

    /// The element must lie in the subfield.
    pub fn lift_number(&self, element: &F::Elem) -> Number {
        match self.field.index(element).and_then(|index| self.numbers.get(index)) {
            Some(known) => known.get_or_init(|| self.new_number(element)).clone(),
            None => self.new_number(element),
        }
    }

    fn new_number(&self, element: &F::Elem) -> Number {
        let number =
            |coordinates: &[u64]| self.source.with_coordinates(coordinates, &|&c| self.source.integer(c as i64));
        self.field.with_coordinates(element, |coordinates| match &self.change {
            Some(change) => number(&change.backward.combine_rows(&self.prime_field, coordinates)),
            None => number(coordinates),
        })
    }

    /// An operation of the field in words on two numbers.
    #[inline]
    pub(super) fn apply(
        &self,
        a: &Number,
        b: &Number,
        operation: impl Fn(&F, &F::Elem, &F::Elem) -> F::Elem,
    ) -> Number {
        self.lift_number(&operation(&self.field, &self.lower_number(a), &self.lower_number(b)))
    }

    pub fn ring(&self, ring: &PolynomialRing) -> PolyRing<F> {
        PolyRing::new(&self.field, ring.order.clone()).with_commutators(ring.commutators.clone())
    }

    pub fn lower(&self, poly: &Polynomial) -> Poly<F::Elem> {
        poly.map(|number| self.lower_number(number))
    }

    pub fn lower_all(&self, polys: &[Polynomial]) -> Vec<Poly<F::Elem>> {
        memory::collect(polys.iter().map(|poly| self.lower(poly)))
    }

    pub fn lift(&self, poly: &Poly<F::Elem>) -> Polynomial {
        poly.map(|element| self.lift_number(element))
    }

    pub fn lift_all(&self, polys: &[Poly<F::Elem>]) -> Vec<Polynomial> {
        memory::collect(polys.iter().map(|poly| self.lift(poly)))
    }

    /// The products of conjugates, for monic polynomials among which are all conjugates of each over the subfield.
    pub fn norms(&self, ring: &PolyRing<F>, mut conjugates: Vec<Poly<F::Elem>>) -> Vec<Polynomial> {
        if self.field.degree() == self.source.degree() {
            return self.lift_all(&conjugates);
        }
        let size = self.source.characteristic().pow(self.source.degree() as u32);
        let frobenius = |poly: &Poly<F::Elem>| Some(poly.map(|c| self.field.pow(c, size)));
        let mut norms = Vec::new();
        while let Some(first) = conjugates.pop() {
            let others = std::iter::successors(frobenius(&first), frobenius).take_while(|other| *other != first);
            let orbit = Vec::from_iter(others.chain([first.clone()]));
            conjugates.retain(|other| !orbit.contains(other));
            norms.push(self.lift(&ring.product(&orbit)));
        }
        norms
    }
}

impl CoefficientField {
    /// This field in machine words, if it is finite.
    #[inline]
    pub fn embedding(&self) -> Option<&Words> {
        let prime_field = self.prime.residues.as_ref()?;
        self.known_words
            .same
            .get_or_init(|| self.is_finite().then(|| self.embedded(prime_field, self.degree())))
            .as_ref()
    }

    /// This finite field within the least field in machine words that has at least so many elements.
    pub fn embedding_of_size(&self, size: u64) -> Option<Words> {
        let prime_field = self.prime.residues.as_ref().filter(|_| self.is_finite())?;
        let degree = (size.saturating_sub(1).max(1).ilog(prime_field.prime()) as usize + 1).div_ceil(self.degree());
        if degree == 1 {
            return self.embedding().cloned();
        }
        let known = || self.known_words.larger.lock().unwrap_or_else(PoisonError::into_inner);
        let found = known().get(&degree).cloned();
        Some(found.unwrap_or_else(|| {
            let words = self.embedded(prime_field, degree * self.degree());
            known().entry(degree).or_insert(words).clone()
        }))
    }

    /// The embedding into a field of this degree over ℤ/p.
    fn embedded(&self, prime_field: &Zp, degree: usize) -> Words {
        let source = Self { known_words: KnownWords::default(), patience: None, ..self.clone() };
        let prime_field = prime_field.clone();
        if degree == 1 {
            return Words::Prime(Arc::new(Embedding {
                field: prime_field.clone(),
                source,
                prime_field,
                change: None,
                numbers: Vec::new(),
            }));
        }
        let same = self.residue_ring(&prime_field).filter(|ring| ring.degree() == degree);
        let field = same.clone().unwrap_or_else(|| AlgebraicExtension::of_degree(&prime_field, degree));
        let change = same.is_none().then(|| self.change_to(&field));
        if let Some(size) = prime_field.prime().checked_pow(degree as u32).filter(|&size| size <= LARGEST_SMALL_FIELD) {
            let numbers = vec![OnceLock::new(); if change.is_none() { size as usize - 1 } else { 0 }];
            Words::Small(Arc::new(Embedding { field: SmallField::new(&field), source, prime_field, change, numbers }))
        } else {
            Words::Large(Arc::new(Embedding { field, source, prime_field, change, numbers: Vec::new() }))
        }
    }

    /// An embedding that sends each generator to some root of its minimal polynomial.
    fn change_to(&self, large: &AlgebraicExtension<Zp>) -> Change {
        let prime_field = large.base();
        let mut basis = vec![large.one()];
        for extension in self.extensions() {
            let image = |number: &Number| {
                let coordinates = extension.ring.field.residues_of(number, prime_field).expect("it is a residue");
                large.dot(Vec::from_iter(coordinates.iter().map(|&c| large.integer(c as i64))).iter().zip(&basis))
            };
            let relation = extension.ring.to_dense(extension.kind.relation().expect("the field is finite"));
            let root = finite::roots(large, &Vec::from_iter(relation.iter().map(image))).swap_remove(0);
            let powers = (0..relation.len() as u64 - 1).map(|exponent| large.pow(&root, exponent));
            basis = Vec::from_iter(powers.flat_map(|power| Vec::from_iter(basis.iter().map(|b| large.mul(b, &power)))));
        }
        let forward = Matrix::from_fn(basis.len(), large.degree(), |i, j| basis[i].get(j).copied().unwrap_or(0));
        let pivots = forward.row_space(prime_field).pivots().to_vec();
        let square = forward.select(&Vec::from_iter(0..basis.len()), &pivots);
        let inverse = square.inverse(prime_field).expect("an embedding is injective");
        let entry = |i: usize, j: usize| pivots.iter().position(|&pivot| pivot == i).map_or(0, |row| inverse[(row, j)]);
        Change { backward: Matrix::from_fn(large.degree(), basis.len(), entry), forward }
    }
}
