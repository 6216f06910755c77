//! Variables that do not commute: those of Weyl algebras, of shift algebras and of enveloping algebras.
//!
//! An element is still a sum of monomials, each read with its variables in a fixed order. Only the product changes.

use super::{Monomial, MonomialOrder, Poly, PolyRing};
use crate::arith::{Field, Integer, Rational, binomial};
use crate::memory;

/// The relation `right·left = left·right + factor·monomial` between two variables.
///
/// A monomial is read with `left` before `right`. Several relations for one pair add up. Unless the relations
/// [are separate](Self::are_separate), `left` must have the smaller index.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Commutator {
    pub left: usize,
    pub right: usize,
    pub factor: i64,
    pub monomial: Monomial,
}

impl Commutator {
    /// ∂·x = x·∂ + 1, in a ring with this many variables.
    pub fn weyl(x: usize, derivative: usize, variables: usize) -> Self {
        Self { left: x, right: derivative, factor: 1, monomial: Monomial::one(variables) }
    }

    /// Whether these are the relations of Weyl and shift algebras, for which there is a fast product. No variable is in
    /// two pairs, and each `monomial` is one of its pair or has only variables that commute with all.
    pub fn are_separate(relations: &[Self]) -> bool {
        let uses =
            |variable: usize| relations.iter().filter(|pair| [pair.left, pair.right].contains(&variable)).count();
        relations.iter().all(|Self { left, right, monomial, .. }| {
            let is_of_the_pair = monomial.degree() == 1 && monomial.support().all(|v| v == *left || v == *right);
            uses(*left) == 1 && uses(*right) == 1 && (is_of_the_pair || monomial.support().all(|v| uses(v) == 0))
        })
    }

    /// Whether `right` shifts `left`, as in `right·p(left) = p(left + factor)·right`. Otherwise it acts as a
    /// derivation.
    pub fn is_shift(&self) -> bool {
        self.monomial.exponents()[self.right] > 0
    }

    /// The monomial `left·right`.
    pub fn product(&self) -> Monomial {
        Monomial::power(self.monomial.exponents().len(), self.left, 1).with_exponent(self.right, 1)
    }

    /// Whether the leading monomial of a product is still the product of the leading monomials.
    pub fn admits(&self, order: &MonomialOrder) -> bool {
        order.compare(&self.monomial, &self.product()).is_lt()
    }
}

/// Two polynomials that are to be multiplied as if all variables commuted.
type Factors<E> = [Poly<E>; 2];

impl<F: Field> PolyRing<F> {
    pub fn with_commutators(self, commutators: Vec<Commutator>) -> Self {
        Self { commutators, ..self }
    }

    pub fn is_commutative(&self) -> bool {
        self.commutators.is_empty()
    }

    /// The ring of the same polynomials in which all variables commute.
    pub fn commutative(&self) -> Self {
        Self::new(&self.field, self.order.clone())
    }

    /// Whether all variables that occur in these polynomials commute with each other.
    pub fn commute(&self, polys: &[&Poly<F::Elem>]) -> bool {
        let occurs = |variable: usize| polys.iter().any(|poly| poly.degree_in(variable) > 0);
        !self.commutators.iter().any(|relation| occurs(relation.left) && occurs(relation.right))
    }

    /// Leibniz' rule, which writes a·b as a sum of commutative products.
    ///
    /// If `right` acts on `left` as the derivation δ, then a·b = Σₖ (1/k!)·(∂ᵏa/∂rightᵏ)·δᵏb. If it acts as a shift,
    /// the same holds with the two factors and the two variables exchanged.
    pub(super) fn leibniz(&self, a: &Poly<F::Elem>, b: &Poly<F::Elem>) -> Vec<Factors<F::Elem>> {
        let mut products = vec![[a.clone(), b.clone()]];
        for relation in &self.commutators {
            let variables = [relation.right, relation.left];
            let (acting, acted_on) = if relation.is_shift() { (1, 0) } else { (0, 1) };
            for index in 0..products.len() {
                let mut factors = products[index].clone();
                for order in 1..=products[index][acting].degree_in(variables[acting]) {
                    factors[acted_on] = self.derivation(&factors[acted_on], variables[acted_on], relation);
                    if factors[acted_on].is_zero() {
                        break;
                    }
                    factors[acting] = self.divided_derivative(&products[index][acting], variables[acting], order);
                    memory::push(&mut products, factors.clone());
                }
            }
        }
        products
    }

    /// The derivative by a variable, times the value of the commutator.
    fn derivation(&self, poly: &Poly<F::Elem>, variable: usize, relation: &Commutator) -> Poly<F::Elem> {
        let factor = self.field.integer(relation.factor);
        let terms = self.scale(&self.derivative(poly, variable), &factor).into_terms().into_iter();
        Poly::from_sorted(memory::collect(terms.map(|(monomial, c)| (monomial.mul(&relation.monomial), c))))
    }

    /// The derivative of the given order divided by its factorial, which makes sense in every characteristic.
    fn divided_derivative(&self, poly: &Poly<F::Elem>, variable: usize, order: u32) -> Poly<F::Elem> {
        self.collect(poly.terms().iter().filter_map(|(monomial, coefficient)| {
            let exponent = monomial.exponents()[variable];
            let lowered = monomial.clone().with_exponent(variable, exponent.checked_sub(order)?);
            Some((lowered, self.field.mul(coefficient, &binomial_in(&self.field, exponent, order))))
        }))
    }

    /// The commutator a·b − b·a.
    pub fn bracket(&self, a: &Poly<F::Elem>, b: &Poly<F::Elem>) -> Poly<F::Elem> {
        self.sub(self.mul(a, b), &self.mul(b, a))
    }
}

pub fn binomial_in<F: Field>(field: &F, n: u32, k: u32) -> F::Elem {
    let number = Rational::from(Integer::from(binomial(n.into(), k.into())));
    field.rational(&number).expect("an integer has an image in every field")
}
