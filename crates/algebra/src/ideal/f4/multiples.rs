//! The coefficients of a run, and the multiples of its elements where the variables do not commute.
//!
//! A monomial is xᵃ·∂ᵇ, and xᵃ only shifts the monomials of what stands to its right. So the row of xᵃ∂ᵇ·g has the
//! coefficients of ∂ᵇ·g. Each ∂ᵇ·g is kept, and is made from a smaller one by a single ∂.

use rustc_hash::FxHashMap;

use super::table::{Shift, Support, Table};
use crate::arith::Field;
use crate::memory;
use crate::poly::{Commutator, Monomial, MonomialOrder, Poly, PolyRing, Straightening, binomial_in};

/// A polynomial whose coefficients stand in the pool from `start` on. Its leading term comes first.
#[derive(Clone)]
pub struct Pooled {
    pub support: Support,
    pub start: usize,
}

/// What symbolic preprocessing asks of a multiplication.
pub trait Multiplication {
    /// A polynomial whose monomials, shifted, give the product of `multiplier` with `poly`.
    /// The shift is left in `multiplier`.
    fn multiple<'a>(&'a mut self, multiplier: &mut [u32], poly: &'a Pooled) -> &'a Pooled;
}

/// The coefficients of all polynomials of a run, one polynomial after the other.
pub struct Pool<'a, F: Field> {
    field: &'a F,
    pub coefficients: Vec<F::Elem>,
    commutators: Vec<Commutator>,
    /// The products ∂ᵇ·g, by the start of g and the exponents b.
    products: FxHashMap<(usize, Monomial), Pooled>,
    /// The number of their terms.
    pub product_terms: usize,
    /// For each commutator and exponent e, the k-th entry is binomial(e, k + 1)·factorᵏ⁺¹.
    factors: Vec<FxHashMap<u32, Vec<F::Elem>>>,
    /// Only if the relations are not separate. The b of a product are then the exponents of all variables.
    straightening: Option<Straightening<F>>,
}

impl<'a, F: Field> Pool<'a, F> {
    pub fn new(field: &'a F, order: &MonomialOrder, commutators: &[Commutator]) -> Self {
        let ring = || PolyRing::new(field, order.clone()).with_commutators(commutators.to_vec());
        Self {
            straightening: (!Commutator::are_separate(commutators)).then(|| Straightening::new(&ring())),
            field,
            coefficients: Vec::new(),
            commutators: commutators.to_vec(),
            products: FxHashMap::default(),
            product_terms: 0,
            factors: vec![FxHashMap::default(); commutators.len()],
        }
    }

    pub fn add(&mut self, support: Support, coefficients: impl IntoIterator<Item = F::Elem>) -> Pooled {
        let start = self.coefficients.len();
        memory::extend(&mut self.coefficients, coefficients);
        Pooled { support, start }
    }

    pub fn add_poly(&mut self, variables: usize, poly: &Poly<F::Elem>) -> Pooled {
        self.add(Support::of(variables, poly.monomials()), poly.coefficients().cloned())
    }

    /// Forgets all but these polynomials, which move to the front.
    pub fn keep_only<'p>(&mut self, kept: impl Iterator<Item = &'p mut Pooled>) {
        let old = std::mem::take(&mut self.coefficients);
        self.products.clear();
        self.product_terms = 0;
        for poly in kept {
            let start = std::mem::replace(&mut poly.start, self.coefficients.len());
            memory::extend(&mut self.coefficients, old[start..][..poly.support.len()].iter().cloned());
        }
    }

    /// Makes the product of a polynomial with the `right` variables to the given powers, unless it is known.
    fn make_product(&mut self, poly: &Pooled, powers: &Monomial) {
        let mut missing = Vec::new();
        let mut key = (poly.start, powers.clone());
        while !key.1.is_constant() && !self.products.contains_key(&key) {
            let without = |index: usize| key.1.clone().with_exponent(index, key.1.exponents()[index] - 1);
            let is_known = |&index: &usize| self.products.contains_key(&(poly.start, without(index)));
            let index = key.1.support().find(is_known).or(key.1.support().last()).expect("a power is positive");
            key.1 = without(index);
            memory::push(&mut missing, index);
        }
        for index in missing.into_iter().rev() {
            let smaller = self.products.remove(&key);
            let product = self.times_variable(index, smaller.as_ref().unwrap_or(poly));
            self.product_terms += product.support.len();
            let raised = (poly.start, key.1.clone().with_exponent(index, key.1.exponents()[index] + 1));
            self.products.extend(smaller.map(|smaller| (key, smaller)));
            self.products.insert(raised.clone(), product);
            key = raised;
        }
    }

    /// The product with the variables of `multiplier` that are `right` in some relation. They leave the multiplier.
    fn straightened(&mut self, multiplier: &mut [u32], poly: &Pooled) -> &Pooled {
        let variables = multiplier.len() - 1;
        let is_right = |variable: usize| self.commutators.iter().any(|relation| relation.right == variable);
        let taken = |variable: usize| if is_right(variable) { std::mem::take(&mut multiplier[variable]) } else { 0 };
        let key = (poly.start, (0..variables).map(taken).collect());
        if let Some(straightening) = self.straightening.as_mut().filter(|_| !self.products.contains_key(&key)) {
            let term = |term: usize| (poly.support.monomial(term), self.coefficients[poly.start + term].clone());
            let product =
                straightening.monomial_times(&key.1, &straightening.ring.collect((0..poly.support.len()).map(term)));
            self.product_terms += product.len();
            let pooled = self.add_poly(variables, &product);
            self.products.insert(key.clone(), pooled);
        }
        &self.products[&key]
    }

    /// The product with the `right` variable of one commutator. With z for the monomial of the commutator,
    /// `right·m = Σₖ binomial(e, k)·factorᵏ·m·right·(z/(left·right))ᵏ`, where e is the exponent of `left` in m.
    /// The sum ends at k = 1, except for a shift.
    fn times_variable(&mut self, index: usize, poly: &Pooled) -> Pooled {
        let (field, relation, support) = (self.field, &self.commutators[index], &poly.support);
        field.control().check();
        let variables = relation.monomial.exponents().len();
        let right = Monomial::power(variables, relation.right, 1);
        let mut shifts = vec![Shift::of(&right, &Monomial::one(variables))];
        let mut table = Table::with_capacity(variables, 2 * support.len());
        table.products(&shifts[0], support, 0..support.len());
        let mut sums = memory::copy(&self.coefficients[poly.start..][..support.len()]);
        for term in 0..support.len() {
            let exponent = support.exponents(term)[relation.left];
            if exponent == 0 {
                continue;
            }
            let factors = self.factors[index].entry(exponent).or_insert_with(|| {
                let power = |k: u32| field.pow(&field.integer(relation.factor), k.into());
                let last = if relation.is_shift() { exponent } else { 1 };
                memory::collect((1..=last).map(|k| field.mul(&binomial_in(field, exponent, k), &power(k))))
            });
            for k in shifts.len() as u32..=factors.len() as u32 {
                shifts.push(Shift::of(&right.mul(&relation.monomial.pow(k)), &relation.product().pow(k)));
            }
            for (factor, shift) in factors.iter().zip(&shifts[1..]) {
                let number = table.product(shift, support, term) as usize;
                if number == sums.len() {
                    memory::push(&mut sums, field.zero());
                }
                field.add_product(&mut sums[number], factor, &self.coefficients[poly.start + term]);
            }
        }
        let mut support = table.monomials;
        support.retain(|term| !field.is_zero(&sums[term]));
        self.add(support, sums.into_iter().filter(|sum| !field.is_zero(sum)))
    }
}

impl<F: Field> Multiplication for Pool<'_, F> {
    fn multiple<'a>(&'a mut self, multiplier: &mut [u32], poly: &'a Pooled) -> &'a Pooled {
        if self.straightening.is_some() && self.commutators.iter().any(|relation| multiplier[relation.right] > 0) {
            return self.straightened(multiplier, poly);
        }
        // A variable that commutes with all of the polynomial stays in the shift.
        let acts = |relation: &Commutator| poly.support.occurs(relation.left);
        let taken =
            |relation: &Commutator| if acts(relation) { std::mem::take(&mut multiplier[relation.right]) } else { 0 };
        let powers = Monomial::from_iter(self.commutators.iter().map(taken));
        if powers.is_constant() {
            return poly;
        }
        self.make_product(poly, &powers);
        &self.products[&(poly.start, powers)]
    }
}
