//! The product in any algebra with a basis of ordered monomials, by moving one variable at a time to its place.
//!
//! This is far slower than Leibniz' rule, and serves the relations that are not those of Weyl or shift algebras.

use rustc_hash::FxHashMap;

use super::{Monomial, Poly, PolyRing};
use crate::arith::Field;
use crate::control::Control;
use crate::error::Error;
use crate::memory;

/// The recursion is as deep as the degree of a monomial.
const DEEPEST: i64 = 300;

pub struct Straightening<F: Field> {
    pub ring: PolyRing<F>,
    /// The products of a variable with a monomial that have been needed.
    known: FxHashMap<(usize, Monomial), Poly<F::Elem>>,
}

impl<F: Field> Straightening<F> {
    pub fn new(ring: &PolyRing<F>) -> Self {
        Self { ring: ring.clone(), known: FxHashMap::default() }
    }

    pub fn product(&mut self, a: &Poly<F::Elem>, b: &Poly<F::Elem>) -> Poly<F::Elem> {
        let mut summands = Vec::new();
        for (monomial, coefficient) in a.terms() {
            let product = self.monomial_times(monomial, b);
            let scaled = self.ring.scale(&product, coefficient);
            summands.push(if monomial.component == 0 {
                scaled
            } else {
                scaled.in_component(monomial.component as usize)
            });
        }
        self.ring.sum(summands)
    }

    /// The component of the monomial does not count.
    pub fn monomial_times(&mut self, monomial: &Monomial, poly: &Poly<F::Elem>) -> Poly<F::Elem> {
        let factors = monomial.exponents().iter().enumerate().rev();
        let variables = factors.flat_map(|(variable, &exponent)| std::iter::repeat_n(variable, exponent as usize));
        variables.fold(poly.clone(), |product, variable| self.variable_times(variable, &product))
    }

    fn variable_times(&mut self, variable: usize, poly: &Poly<F::Elem>) -> Poly<F::Elem> {
        let mut terms = Vec::new();
        for (monomial, coefficient) in poly.terms() {
            let product = self.straightened(variable, monomial);
            let scaled = product.into_terms().into_iter().map(|(term, c)| (term, self.ring.field.mul(&c, coefficient)));
            memory::extend(&mut terms, scaled);
        }
        self.ring.normalize(terms)
    }

    /// With u for the first variable of m = u·r, this uses v·m = u·(v·r) + [v, u]·r.
    fn straightened(&mut self, variable: usize, monomial: &Monomial) -> Poly<F::Elem> {
        let exponents = monomial.exponents();
        let is_in_the_way = self.ring.commutators.iter().any(|pair| pair.right == variable && exponents[pair.left] > 0);
        let Some(first) = monomial.support().next().filter(|_| is_in_the_way) else {
            return self.ring.monomial(monomial.mul(&Monomial::power(exponents.len(), variable, 1)));
        };
        let key = (variable, monomial.clone());
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        if monomial.degree() > DEEPEST {
            Control::abort(Error::limit(format!("in this algebra, a factor has at most the degree {DEEPEST}")));
        }
        let rest = monomial.clone().with_exponent(first, exponents[first] - 1);
        let moved = self.straightened(variable, &rest);
        let relations = self.ring.commutators.iter().filter(|pair| (pair.left, pair.right) == (first, variable));
        let bracket =
            self.ring.collect(relations.map(|pair| (pair.monomial.clone(), self.ring.field.integer(pair.factor))));
        let summands = [self.variable_times(first, &moved), self.product(&bracket, &self.ring.monomial(rest))];
        let product = self.ring.sum(summands);
        self.known.insert(key, product.clone());
        product
    }
}
