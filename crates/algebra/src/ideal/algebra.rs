//! The quotient algebra of an ideal with finitely many zeros, and these zeros as the roots of one polynomial.
//!
//! The linear forms g ↦ trace(h·g), for all h, are exactly the forms that vanish on the radical. So linear algebra on
//! these forms gives a univariate representation of the zeros, whatever their multiplicities. See F. Rouillier,
//! *Solving zero-dimensional systems through the rational univariate representation*, AAECC 9 (1999).

use rustc_hash::FxHashMap;

use super::f4::{self, Race, Task};
use super::{Staircase, leads_of};
use crate::arith::Field;
use crate::error::Result;
use crate::linalg::{Echelon, SparseRow};
use crate::memory;
use crate::poly::{Monomial, Poly, PolyRing};

pub struct FiniteAlgebra<'a, F: Field> {
    ring: &'a PolyRing<F>,
    basis: Vec<Poly<F::Elem>>,
    /// The standard monomials. Each comes before its divisors.
    pub monomials: Vec<Monomial>,
}

/// Points as the roots of a polynomial. All polynomials are dense.
pub struct Parametrisation<E> {
    /// Monic and squarefree.
    pub minimal: Vec<E>,
    /// The coordinates of a point, as polynomials in its root.
    pub coordinates: Vec<Vec<E>>,
}

impl<'a, F: Field> FiniteAlgebra<'a, F> {
    /// The quotient by the ideal of `generators`, or `None` if it has infinitely many zeros. The ordering must be
    /// global.
    pub fn new(ring: &'a PolyRing<F>, generators: &[Poly<F::Elem>]) -> Result<Option<Self>> {
        let basis = Race::new(&ring.field, &Task::new(ring), generators).finish().polys;
        let staircase = Staircase::under(ring.variables(), &Vec::from_iter(&leads_of(&basis)));
        staircase.map(|staircase| Ok(Self { ring, basis, monomials: staircase.monomials()? })).transpose()
    }

    /// The zeros, each once. The characteristic must be zero or above the dimension of the algebra.
    pub fn zeros(&self) -> Parametrisation<F::Elem> {
        let field = &self.ring.field;
        let _phase = field.control().phase("points");
        let indices: FxHashMap<&Monomial, usize> = self.monomials.iter().zip(0..).collect();
        let tables: Vec<_> = (0..self.ring.variables()).map(|variable| self.products(variable, &indices)).collect();
        // From a linear form λ to the form g ↦ λ(x·g), where x is the variable.
        let times = |variable: usize, form: &[F::Elem]| {
            let value = |row: &SparseRow<F::Elem>| {
                let mut sum = field.zero();
                row.columns
                    .iter()
                    .zip(&row.values)
                    .for_each(|(&j, c)| field.add_product(&mut sum, c, &form[j as usize]));
                sum
            };
            field.control().check();
            memory::collect(tables[variable].iter().map(value))
        };
        // The trace of g is the sum over the monomials m of the coefficient of m in m·g. Horner's rule shares the work.
        let mut sums: FxHashMap<usize, Vec<F::Elem>> = FxHashMap::default();
        let mut trace = Vec::new();
        for (index, monomial) in self.monomials.iter().enumerate() {
            let zero = || memory::filled(field.zero(), self.monomials.len());
            trace = sums.remove(&index).unwrap_or_else(zero);
            trace[index] = field.add(&trace[index], &field.one());
            if let Some(variable) = monomial.support().next() {
                let divisor = monomial.div(&Monomial::power(tables.len(), variable, 1));
                field.add_scaled(
                    sums.entry(indices[&divisor]).or_insert_with(zero),
                    &field.one(),
                    &times(variable, &trace),
                );
            }
        }
        Parametrisation::new(field, &trace, tables.len(), times)
    }

    /// The normal form of the variable times each standard monomial.
    fn products(&self, variable: usize, indices: &FxHashMap<&Monomial, usize>) -> Vec<SparseRow<F::Elem>> {
        let factor = Monomial::power(self.ring.variables(), variable, 1);
        let products = memory::collect(self.monomials.iter().map(|monomial| self.ring.monomial(monomial.mul(&factor))));
        let row = |remainder: Poly<F::Elem>| {
            let (columns, values) =
                remainder.into_terms().into_iter().map(|(term, c)| (indices[&term] as u32, c)).unzip();
            SparseRow { columns, values }
        };
        memory::collect(f4::normal_forms(self.ring, &self.basis, None, &products).into_iter().map(row))
    }
}

impl<E: Clone> Parametrisation<E> {
    /// Parametrises some points from a module that is isomorphic to the algebra of functions on them. `start` generates
    /// the module, and `times` multiplies a vector by a variable. The root is the first variable that separates the
    /// points, or else x₁ + k·x₂ + k²·x₃ + … with the least k that does.
    pub fn new<F: Field<Elem = E>>(
        field: &F,
        start: &[E],
        variables: usize,
        times: impl Fn(usize, &[E]) -> Vec<E>,
    ) -> Self {
        let single = (0..variables).map(|chosen| (0..variables).map(|i| field.integer((i == chosen).into())).collect());
        let mixed = (1..).map(|base| (0..variables as u64).map(|i| field.pow(&field.integer(base), i)).collect());
        let attempt = |form: Vec<E>| Self::by_form(field, start, &form, &times);
        single.chain(mixed).find_map(attempt).expect("only finitely many forms fail")
    }

    fn by_form<F: Field<Elem = E>>(
        field: &F,
        start: &[E],
        form: &[E],
        times: impl Fn(usize, &[E]) -> Vec<E>,
    ) -> Option<Self> {
        let size = start.len();
        // A row is a vector, and then the polynomial in the form that makes it from `start`.
        let padded = |mut vector: Vec<E>| {
            memory::pad(&mut vector, 2 * size + 1, field.zero());
            vector
        };
        let mut span = Echelon::default();
        let mut power = start.to_vec();
        let minimal = loop {
            let mut row = padded(power.clone());
            row[size + span.rank()] = field.one();
            span.reduce(field, &mut row);
            if field.is_zero_row(&row[..size]) {
                break row[size..=size + span.rank()].to_vec();
            }
            span.insert(field, row);
            let mut next = vec![field.zero(); size];
            for (variable, factor) in form.iter().enumerate().filter(|(_, factor)| !field.is_zero(factor)) {
                field.add_scaled(&mut next, factor, &times(variable, &power));
            }
            power = next;
        };
        let coordinate = |variable: usize| {
            let mut row = padded(times(variable, start));
            span.reduce(field, &mut row);
            field
                .is_zero_row(&row[..size])
                .then(|| row[size..size + span.rank()].iter().map(|c| field.neg(c)).collect())
        };
        Some(Self { coordinates: (0..form.len()).map(coordinate).collect::<Option<_>>()?, minimal })
    }
}
