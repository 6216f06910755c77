//! Products of polynomial matrices and of lists of generators, and inverses of constant matrices.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{CoefficientField, Number, Polynomial, PolynomialRing, in_words};
use crate::arith::{Field, Ring};
use crate::linalg::Matrix;
use crate::memory;
use crate::parallel;

/// A product of matrices with fewer products of terms than this stays on one thread.
const PARALLEL_WORK: usize = 1 << 14;

impl PolynomialRing {
    pub fn matrix_product(&self, a: &Matrix<Polynomial>, b: &Matrix<Polynomial>) -> Matrix<Polynomial> {
        if [a, b].iter().all(|matrix| matrix.entries().iter().all(|entry| entry.is_constant() && entry.rank() == 0)) {
            let [a, b] = [a, b].map(|matrix| matrix.map(Polynomial::value_at_origin));
            return self.field.matrix_product(&a, &b).map(|entry| self.constant(entry.clone()));
        }
        memory::claim::<Polynomial>(a.rows().saturating_mul(b.columns()));
        let row = |i: usize| {
            let entry = |j: usize| self.sum_of_products((0..a.columns()).map(|k| (&a[(i, k)], &b[(k, j)])));
            memory::collect((0..b.columns()).map(entry))
        };
        let terms = |matrix: &Matrix<Polynomial>| matrix.entries().iter().map(Polynomial::len).sum::<usize>();
        let is_costly = terms(a).saturating_mul(terms(b)) > PARALLEL_WORK * a.columns();
        let rows = parallel::map_if(is_costly, 0..a.rows(), row);
        Matrix::from_entries(a.rows(), b.columns(), memory::concat(rows))
    }

    /// The products of so many of some commuting generators, by their lists of indices in lexicographic order. Zeros
    /// and scalar multiples of earlier products are left out.
    pub fn products_of(&self, generators: &[Polynomial], count: u32) -> Vec<Polynomial> {
        // Each product has the index of its last factor.
        let mut products = vec![(0, self.one())];
        for _ in 0..count {
            let pairs =
                products.iter().flat_map(|(last, product)| (*last..generators.len()).map(move |next| (next, product)));
            products = parallel::map(pairs, |(next, product)| (next, self.mul(product, &generators[next])));
            self.drop_multiples(&mut products, |(_, product)| product);
        }
        memory::collect(products.into_iter().map(|(_, product)| product))
    }

    /// Drops the items whose polynomial is zero or a scalar multiple of an earlier one.
    pub fn drop_multiples<T>(&self, items: &mut Vec<T>, poly: impl Fn(&T) -> &Polynomial) {
        let field = &self.field;
        let are_multiples = |a: &Polynomial, b: &Polynomial| {
            let leads = [a, b].map(Polynomial::leading_coefficient);
            let agree = |(c, d)| field.mul(c, &leads[1]) == field.mul(d, &leads[0]);
            a.monomials().eq(b.monomials()) && a.coefficients().zip(b.coefficients()).skip(1).all(agree)
        };
        // Only polynomials with the same monomials and the same ratio of their end terms are compared.
        let mut alike: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
        let is_new = |(index, item): (usize, &T)| {
            let terms = poly(item).terms();
            let (Some(first), Some(last)) = (terms.first(), terms.last()) else { return false };
            let ratio = field.div(&last.1, &first.1);
            let monomials = terms.iter().fold(0, |hash: u64, (monomial, _)| FxBuildHasher.hash_one((hash, monomial)));
            let earlier = alike.entry(FxBuildHasher.hash_one((monomials, ratio))).or_default();
            let is_new = earlier.iter().all(|&other| !are_multiples(poly(&items[other]), poly(item)));
            earlier.extend(is_new.then_some(index));
            is_new
        };
        let mut verdicts = memory::collect(items.iter().enumerate().map(is_new)).into_iter();
        items.retain(|_| verdicts.next() == Some(true));
    }
}

impl CoefficientField {
    fn matrix_product(&self, a: &Matrix<Number>, b: &Matrix<Number>) -> Matrix<Number> {
        let Some(words) = self.embedding() else { return a.mul(self, b) };
        in_words!(words, |embedding| {
            let [a, b] = [a, b].map(|matrix| matrix.map(|number| embedding.lower_number(number)));
            a.mul(&embedding.field, &b).map(|element| embedding.lift_number(element))
        })
    }

    pub fn inverse(&self, matrix: &Matrix<Number>) -> Option<Matrix<Number>> {
        let Some(words) = self.embedding() else { return matrix.inverse(self) };
        in_words!(words, |embedding| {
            let inverse = matrix.map(|number| embedding.lower_number(number)).inverse(&embedding.field)?;
            Some(inverse.map(|element| embedding.lift_number(element)))
        })
    }
}
