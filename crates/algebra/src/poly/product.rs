//! Products of polynomials. Their monomials become integers by a [`Coding`], and the field sums the products.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::coding::{Coding, bounds};
use super::{Commutator, Monomial, Poly, PolyRing, Straightening, checked_exponent};
use crate::arith::Field;
use crate::memory;

pub(super) type Factors<'a, E> = (&'a Poly<E>, &'a Poly<E>);

/// Up to this many products of terms are simply listed and sorted.
const FEW_PRODUCTS: usize = 12;

impl<F: Field> PolyRing<F> {
    /// At most one factor may be a vector.
    pub fn mul(&self, a: &Poly<F::Elem>, b: &Poly<F::Elem>) -> Poly<F::Elem> {
        match (a.terms(), b.terms()) {
            ([(monomial, coefficient)], _) if monomial.component == 0 => {
                self.add_multiple(Poly::zero(), coefficient, monomial, b)
            }
            (_, [(monomial, coefficient)]) if self.is_commutative() => {
                self.add_multiple(Poly::zero(), coefficient, monomial, a)
            }
            _ => self.sum_of_products([(a, b)]),
        }
    }

    /// The terms of the product up to a total degree.
    pub fn mul_up_to(&self, a: &Poly<F::Elem>, b: &Poly<F::Elem>, degree: i64) -> Poly<F::Elem> {
        let degrees: BTreeSet<i64> = a.monomials().map(Monomial::degree).filter(|&part| part <= degree).collect();
        let factors = |part: i64| {
            [a.filter(|monomial| monomial.degree() == part), b.filter(|monomial| monomial.degree() <= degree - part)]
        };
        self.sum_of_products(memory::collect(degrees.into_iter().map(factors)).iter().map(|[a, b]| (a, b)))
    }

    /// `Σ aᵢ·bᵢ`.
    pub fn sum_of_products<'a>(&self, products: impl IntoIterator<Item = Factors<'a, F::Elem>>) -> Poly<F::Elem>
    where
        F::Elem: 'a,
    {
        let products: Vec<_> = products.into_iter().filter(|(a, b)| !a.is_zero() && !b.is_zero()).collect();
        if self.is_commutative() {
            return self.sum_of_commutative_products(&products);
        }
        if !Commutator::are_separate(&self.commutators) {
            let mut straightening = Straightening::new(self);
            return self.sum(products.iter().map(|(a, b)| straightening.product(a, b)));
        }
        let expanded = memory::collect(products.iter().flat_map(|(a, b)| self.leibniz(a, b)));
        self.sum_of_commutative_products(&Vec::from_iter(expanded.iter().map(|[a, b]| (a, b))))
    }

    /// The product of several polynomials, by a balanced tree.
    pub fn product(&self, factors: &[Poly<F::Elem>]) -> Poly<F::Elem> {
        match factors {
            [] => self.one(),
            [single] => single.clone(),
            _ => {
                let (first, second) = factors.split_at(factors.len() / 2);
                self.mul(&self.product(first), &self.product(second))
            }
        }
    }

    fn sum_of_commutative_products(&self, products: &[Factors<'_, F::Elem>]) -> Poly<F::Elem> {
        let field = &self.field;
        let products = Vec::from_iter(products.iter().filter(|(a, b)| !a.is_zero() && !b.is_zero()));
        let pairs = || products.iter().flat_map(|(a, b)| a.terms().iter().flat_map(|s| b.terms().iter().map(move |t| (s, t))));
        if products.iter().map(|(a, b)| a.len() * b.len()).sum::<usize>() <= FEW_PRODUCTS {
            return self.collect(pairs().map(|((m, c), (n, d))| (m.mul(n), field.mul(c, d))));
        }
        let mut highest = vec![0; self.variables() + 1];
        for (a, b) in &products {
            let sums = bounds(a, self.variables()).into_iter().zip(bounds(b, self.variables()));
            for (top, (first, second)) in highest.iter_mut().zip(sums) {
                *top = checked_exponent(u64::from(first) + u64::from(second)).max(*top);
            }
        }
        if let Some(coding) = Coding::new(&self.order, &highest) {
            return coding.poly(field.convolve(&Vec::from_iter(products.iter().map(|(a, b)| [coding.terms(a), coding.terms(b)]))));
        }
        let mut sums: FxHashMap<Monomial, F::Elem> = FxHashMap::default();
        for ((m, c), (n, d)) in pairs() {
            field.control().check();
            field.add_product(sums.entry(m.mul(n)).or_insert_with(|| field.zero()), c, d);
        }
        self.collect(sums)
    }
}
