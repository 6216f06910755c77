//! A polynomial ring: a field, an ordering, and the linear operations that need them.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::coding::Coding;
use super::{Commutator, Monomial, MonomialOrder, Poly};
use crate::arith::{Field, Ring};
use crate::memory;
use crate::sorting::Sorting;

pub const MAX_VARIABLES: usize = 1000;
/// From this many terms on, it pays to sort them by their codes.
const LONG: usize = 24;

type Term<F> = (Monomial, <F as Ring>::Elem);

#[derive(Clone, Debug)]
pub struct PolyRing<F> {
    pub field: F,
    pub order: MonomialOrder,
    /// The pairs of variables that do not commute. Products respect them, and ideals are then left ideals.
    /// Division, gcds, factors, determinants and substitution need a ring without any.
    pub commutators: Vec<Commutator>,
}

impl<F: Field> PolyRing<F> {
    pub fn new(field: &F, order: MonomialOrder) -> Self {
        Self { field: field.clone(), order, commutators: Vec::new() }
    }

    /// The ring over the same field with another ordering. With another number of variables it is commutative.
    pub fn reordered(&self, order: MonomialOrder) -> Self {
        let commutators = if order.variables() == self.variables() { self.commutators.clone() } else { Vec::new() };
        Self::new(&self.field, order).with_commutators(commutators)
    }

    /// Polynomials that were made under another ordering.
    pub fn sorted(&self, polys: &[Poly<F::Elem>]) -> Vec<Poly<F::Elem>> {
        memory::collect(polys.iter().map(|poly| self.normalize(memory::copy(poly.terms()))))
    }

    pub fn variables(&self) -> usize {
        self.order.variables()
    }

    pub fn term(&self, monomial: Monomial, coefficient: F::Elem) -> Poly<F::Elem> {
        Poly::from_sorted(if self.field.is_zero(&coefficient) { Vec::new() } else { vec![(monomial, coefficient)] })
    }

    pub fn constant(&self, value: F::Elem) -> Poly<F::Elem> {
        self.term(Monomial::one(self.variables()), value)
    }

    pub fn one(&self) -> Poly<F::Elem> {
        self.constant(self.field.one())
    }

    pub fn monomial(&self, monomial: Monomial) -> Poly<F::Elem> {
        self.term(monomial, self.field.one())
    }

    pub fn variable(&self, index: usize) -> Poly<F::Elem> {
        self.monomial(Monomial::power(self.variables(), index, 1))
    }

    /// The sum of terms in any order.
    pub fn collect(&self, terms: impl IntoIterator<Item = (Monomial, F::Elem)>) -> Poly<F::Elem> {
        self.normalize(memory::collect(terms))
    }

    /// The same, for terms that are at hand.
    pub fn normalize(&self, mut terms: Vec<(Monomial, F::Elem)>) -> Poly<F::Elem> {
        self.field.control().check();
        if !terms.is_sorted_by(|a, b| self.order.compare(&a.0, &b.0).is_ge()) {
            let by_codes = || Coding::descending(&self.order, &memory::collect(terms.iter().map(|term| &term.0)));
            if let Some(indices) = (terms.len() >= LONG).then(by_codes).flatten() {
                let mut sorted = memory::vec(terms.len());
                let vacant = || (Monomial::one(0), self.field.zero());
                sorted.extend(indices.iter().map(|&index| std::mem::replace(&mut terms[index as usize], vacant())));
                terms = sorted;
            } else {
                terms.sort_stably_by(|a, b| {
                    self.field.control().check();
                    self.order.compare(&b.0, &a.0)
                });
            }
        }
        terms.dedup_by(|next, kept| {
            let alike = next.0 == kept.0;
            if alike {
                kept.1 = self.field.add(&kept.1, &next.1);
            }
            alike
        });
        terms.retain(|(_, coefficient)| !self.field.is_zero(coefficient));
        Poly::from_sorted(terms)
    }

    pub fn sum(&self, summands: impl IntoIterator<Item = Poly<F::Elem>>) -> Poly<F::Elem> {
        self.normalize(memory::concat(memory::collect(summands.into_iter().map(Poly::into_terms))))
    }

    /// A polynomial of any ring, with each monomial replaced by one of this ring.
    pub fn rename(&self, poly: &Poly<F::Elem>, image: impl Fn(&Monomial) -> Monomial) -> Poly<F::Elem> {
        self.collect(poly.terms().iter().map(|(monomial, coefficient)| (image(monomial), coefficient.clone())))
    }

    /// The vector with the given entries.
    pub fn vector(&self, entries: &[Poly<F::Elem>]) -> Poly<F::Elem> {
        self.sum(entries.iter().enumerate().map(|(i, entry)| entry.in_component(i + 1)))
    }

    /// Merges two lists of descending terms.
    pub(crate) fn merge(
        &self,
        a: impl ExactSizeIterator<Item = Term<F>>,
        b: impl ExactSizeIterator<Item = Term<F>>,
    ) -> Poly<F::Elem> {
        self.field.control().check();
        let mut merged = memory::vec(a.len() + b.len());
        let mut a = a.peekable();
        for (monomial, mut coefficient) in b {
            while let Some(ordering) = a.peek().map(|term| self.order.compare(&term.0, &monomial)) {
                match ordering {
                    Ordering::Greater => merged.push(a.next().expect("it has been peeked at")),
                    Ordering::Equal => {
                        coefficient = a.next().iter().fold(coefficient, |sum, term| self.field.add(&sum, &term.1));
                        break;
                    }
                    Ordering::Less => break,
                }
            }
            if !self.field.is_zero(&coefficient) {
                memory::poll();
                merged.push((monomial, coefficient));
            }
        }
        merged.extend(a);
        Poly::from_sorted(merged)
    }

    pub fn add(&self, a: Poly<F::Elem>, b: &Poly<F::Elem>) -> Poly<F::Elem> {
        self.merge(a.into_terms().into_iter(), b.terms().iter().cloned())
    }

    pub fn sub(&self, a: Poly<F::Elem>, b: &Poly<F::Elem>) -> Poly<F::Elem> {
        self.merge(
            a.into_terms().into_iter(),
            b.terms().iter().map(|(monomial, c)| (monomial.clone(), self.field.neg(c))),
        )
    }

    /// `a + factor·shift·b`.
    pub fn add_multiple(
        &self,
        a: Poly<F::Elem>,
        factor: &F::Elem,
        shift: &Monomial,
        b: &Poly<F::Elem>,
    ) -> Poly<F::Elem> {
        if self.commutators.iter().any(|relation| shift.exponents()[relation.right] > 0) {
            return self.add(a, &self.sum_of_products([(&self.term(shift.clone(), factor.clone()), b)]));
        }
        let is_one = *factor == self.field.one();
        let scaled = |c: &F::Elem| if is_one { c.clone() } else { self.field.mul(c, factor) };
        self.merge(a.into_terms().into_iter(), b.terms().iter().map(|(monomial, c)| (monomial.mul(shift), scaled(c))))
    }

    pub fn neg(&self, a: &Poly<F::Elem>) -> Poly<F::Elem> {
        a.map(|coefficient| self.field.neg(coefficient))
    }

    pub fn scale(&self, a: &Poly<F::Elem>, factor: &F::Elem) -> Poly<F::Elem> {
        match factor {
            _ if self.field.is_zero(factor) => Poly::zero(),
            _ if *factor == self.field.one() => a.clone(),
            _ => a.map(|coefficient| self.field.mul(coefficient, factor)),
        }
    }

    pub fn monic(&self, a: &Poly<F::Elem>) -> Poly<F::Elem> {
        a.lead().map_or_else(Poly::zero, |(_, coefficient)| self.scale(a, &self.field.inv(coefficient)))
    }

    pub fn derivative(&self, a: &Poly<F::Elem>, variable: usize) -> Poly<F::Elem> {
        let terms = a.terms().iter().filter_map(|(monomial, coefficient)| {
            let exponent = monomial.exponents()[variable];
            let coefficient = match exponent {
                0 => return None,
                1 => coefficient.clone(),
                _ => self.field.mul(coefficient, &self.field.integer(exponent.into())),
            };
            (!self.field.is_zero(&coefficient))
                .then(|| (monomial.clone().with_exponent(variable, exponent - 1), coefficient))
        });
        Poly::from_sorted(terms.collect())
    }

    /// The numerator of xᵢ·∂ᵢ of a quotient by a monomial, over the same denominator.
    pub fn euler_derivative(
        &self,
        numerator: &Poly<F::Elem>,
        denominator: &Monomial,
        variable: usize,
    ) -> Poly<F::Elem> {
        let exponent = |monomial: &Monomial| i64::from(monomial.exponents()[variable]);
        let factor = |monomial: &Monomial| self.field.integer(exponent(monomial) - exponent(denominator));
        let terms = numerator.terms().iter();
        self.collect(terms.map(|(monomial, c)| (monomial.clone(), self.field.mul(c, &factor(monomial)))))
    }

    pub fn gradient(&self, a: &Poly<F::Elem>) -> Vec<Poly<F::Elem>> {
        (0..self.variables()).map(|variable| self.derivative(a, variable)).collect()
    }

    /// The coefficient of one power of a variable.
    pub fn coefficient_at(&self, a: &Poly<F::Elem>, variable: usize, exponent: u32) -> Poly<F::Elem> {
        let terms = a.filter(|monomial| monomial.exponents()[variable] == exponent);
        self.rename(&terms, |monomial| monomial.clone().with_exponent(variable, 0))
    }

    /// A polynomial in one variable, from its coefficients, times a monomial in the others.
    pub fn spread(&self, dense: &[F::Elem], variable: usize, factor: &Monomial) -> Poly<F::Elem> {
        let nonzero = dense.iter().zip(0..).filter(|(coefficient, _)| !self.field.is_zero(coefficient));
        let mut terms = memory::collect(nonzero.map(|(c, e)| (factor.clone().with_exponent(variable, e), c.clone())));
        if terms.len() > 1 && self.order.compare(&terms[0].0, &terms[1].0).is_lt() {
            terms.reverse();
        }
        Poly::from_sorted(terms)
    }

    /// A polynomial in the first variable, from its coefficients.
    pub fn polynomial(&self, dense: &[F::Elem]) -> Poly<F::Elem> {
        self.spread(dense, 0, &Monomial::one(self.variables()))
    }

    /// The coefficients of a polynomial in the first variable alone.
    pub fn to_dense(&self, a: &Poly<F::Elem>) -> Vec<F::Elem> {
        let mut dense = memory::filled(self.field.zero(), a.degree_in(0) as usize + usize::from(!a.is_zero()));
        a.terms().iter().for_each(|(monomial, c)| dense[monomial.exponents()[0] as usize] = c.clone());
        dense
    }

    /// The way back: for each monomial in the other variables, descending, its dense coefficient.
    pub fn gather(&self, a: &Poly<F::Elem>, variable: usize) -> Vec<(Monomial, Vec<F::Elem>)> {
        let mut slices: FxHashMap<Monomial, Vec<F::Elem>> = FxHashMap::default();
        for (monomial, coefficient) in a.terms() {
            let exponent = monomial.exponents()[variable] as usize;
            let dense = slices.entry(monomial.clone().with_exponent(variable, 0)).or_default();
            memory::pad(dense, exponent + 1, self.field.zero());
            dense[exponent] = coefficient.clone();
        }
        let mut slices = memory::collect(slices);
        slices.sort_stably_by(|a, b| self.order.compare(&b.0, &a.0));
        slices
    }

    /// The coefficients of the powers of one variable, the constant one first.
    pub fn coefficients_in(&self, a: &Poly<F::Elem>, variable: usize) -> Vec<Poly<F::Elem>> {
        let count = a.degree_in(variable) as usize + 1;
        let mut parts = memory::filled(Vec::new(), count);
        for (monomial, coefficient) in a.terms() {
            let exponent = monomial.exponents()[variable] as usize;
            parts[exponent].push((monomial.clone().with_exponent(variable, 0), coefficient.clone()));
        }
        parts.into_iter().map(Poly::from_sorted).collect()
    }
}
