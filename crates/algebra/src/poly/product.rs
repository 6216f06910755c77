//! Products, powers and substitution.

use std::collections::BTreeSet;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Commutator, Monomial, Poly, PolyRing, Straightening};
use crate::arith::Field;
use crate::arith::univariate;
use crate::memory;

type Factors<'a, E> = (&'a Poly<E>, &'a Poly<E>);

/// A monomial as a number in a mixed radix.
pub(super) fn code_of(monomial: &Monomial, strides: &[u64]) -> u64 {
    let digits = monomial.exponents().iter().chain([&monomial.component]);
    digits.zip(strides).map(|(&digit, stride)| u64::from(digit) * stride).sum()
}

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

    /// `Σ aᵢ·bᵢ`, collected in one hash table.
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

    fn sum_of_commutative_products(&self, products: &[Factors<'_, F::Elem>]) -> Poly<F::Elem> {
        let Some(strides) = self.strides(products) else {
            return self.accumulate(products, Monomial::clone, Monomial::mul);
        };
        self.accumulate(products, |monomial| code_of(monomial, &strides), |a, b| a + b)
    }

    /// The place values of a mixed radix in which every monomial of the products fits a word.
    pub(super) fn strides(&self, products: &[Factors<'_, F::Elem>]) -> Option<Vec<u64>> {
        let mut strides = vec![1u64];
        for variable in 0..self.variables() {
            let top =
                products.iter().map(|(a, b)| u64::from(a.degree_in(variable)) + u64::from(b.degree_in(variable))).max();
            strides.push(strides[variable].checked_mul(top? + 1)?);
        }
        let rank = products.iter().map(|(a, b)| (a.rank() + b.rank()) as u64).max()?;
        strides.last()?.checked_mul(rank + 1).and(Some(strides))
    }

    fn accumulate<K: Hash + Eq>(
        &self,
        products: &[Factors<'_, F::Elem>],
        code: impl Fn(&Monomial) -> K,
        code_of_product: impl Fn(&K, &K) -> K,
    ) -> Poly<F::Elem> {
        let mut places: FxHashMap<K, usize> = FxHashMap::default();
        let mut terms: Vec<(Monomial, F::Elem)> = Vec::new();
        for (a, b) in products {
            let codes: Vec<K> = b.monomials().map(&code).collect();
            for (left, factor) in a.terms() {
                self.field.control().check();
                let left_code = code(left);
                for ((right, coefficient), right_code) in b.terms().iter().zip(&codes) {
                    let place = *places.entry(code_of_product(&left_code, right_code)).or_insert_with(|| {
                        memory::push(&mut terms, (left.mul(right), self.field.zero()));
                        terms.len() - 1
                    });
                    self.field.add_product(&mut terms[place].1, factor, coefficient);
                }
            }
        }
        self.normalize(terms)
    }

    pub fn pow(&self, base: &Poly<F::Elem>, exponent: u32) -> Poly<F::Elem> {
        match base.terms() {
            _ if exponent == 0 => self.one(),
            [] => Poly::zero(),
            [(monomial, coefficient)] if self.commute(&[base]) => {
                self.term(monomial.pow(exponent), self.field.pow(coefficient, exponent.into()))
            }
            _ => {
                memory::claim::<u8>(self.least_bytes_of_power(base, exponent) as usize);
                // For sparse polynomials, repeated multiplication by the short base beats squaring.
                (1..exponent).fold(base.clone(), |power, _| self.mul(base, &power))
            }
        }
    }

    /// A size that the power reaches in characteristic 0, so that a hopeless one is refused at once.
    ///
    /// The k-th power of a sum has more than k terms, by Hajós' lemma. Terms that are alone in a variable give
    /// every multiset of them a term of its own. Multinomial coefficients have over k/2 bits in the mean.
    fn least_bytes_of_power(&self, base: &Poly<F::Elem>, exponent: u32) -> f64 {
        let has_characteristic_zero = self.field.characteristic() == 0;
        let is_alone_in_a_variable = |term: &&Monomial| {
            term.support().any(|v| base.monomials().filter(|other| other.exponents()[v] > 0).count() == 1)
        };
        if !has_characteristic_zero || exponent < 8 {
            return 0.0;
        }
        // The other terms count as one: their sum is a coefficient that is not zero.
        let independent = (base.monomials().filter(is_alone_in_a_variable).count() + 1).clamp(2, base.len());
        let exponent = f64::from(exponent);
        let terms: f64 = (1..independent).map(|i| (exponent + i as f64) / i as f64).product();
        terms * (size_of::<(Monomial, F::Elem)>() as f64 + exponent / 16.0)
    }

    /// The polynomial whose value at x is that of the given one at x + point.
    pub fn translate(&self, poly: &Poly<F::Elem>, point: &[F::Elem]) -> Poly<F::Elem> {
        let field = &self.field;
        let shifted = |poly: Poly<F::Elem>, (variable, offset): (usize, &F::Elem)| {
            self.sum(self.gather(&poly, variable).into_iter().map(|(monomial, dense)| {
                let horner = dense.iter().rev().fold(Vec::new(), |sum, coefficient| {
                    let raised = [std::slice::from_ref(coefficient), &sum].concat();
                    univariate::add_scaled(field, raised, offset, &sum)
                });
                self.spread(&horner, variable, &monomial)
            }))
        };
        point.iter().enumerate().filter(|(_, offset)| !field.is_zero(offset)).fold(poly.clone(), shifted)
    }

    /// Puts `images[i]`, a polynomial of this ring, for the i-th variable of `poly`. Components stay.
    pub fn substitute(&self, poly: &Poly<F::Elem>, images: &[Poly<F::Elem>]) -> Poly<F::Elem> {
        let mut powers: FxHashMap<(usize, u32), Poly<F::Elem>> = FxHashMap::default();
        let mut partial_sums: Vec<Poly<F::Elem>> = Vec::new();
        for (monomial, coefficient) in poly.terms() {
            let mut image = self.constant(coefficient.clone());
            for variable in monomial.support() {
                let exponent = monomial.exponents()[variable];
                let power = powers.entry((variable, exponent)).or_insert_with(|| self.pow(&images[variable], exponent));
                image = self.mul(&image, power);
            }
            // Adding summands of like length keeps the total cost near linear.
            image = image.in_component(monomial.component as usize);
            while let Some(sum) = partial_sums.pop_if(|sum| sum.len() <= 2 * image.len()) {
                image = self.add(sum, &image);
            }
            partial_sums.push(image);
        }
        self.sum(partial_sums)
    }
}
