//! Division by one polynomial or power series, and resultants.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

use super::product::code_of;
use super::{Monomial, MonomialOrder, Poly, PolyRing};
use crate::arith::Field;
use crate::memory;
use crate::sorting::Sorting;

/// A monomial that sorts by the ordering of its ring.
struct Ordered<'a> {
    monomial: Monomial,
    order: &'a MonomialOrder,
}

impl Ord for Ordered<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.order.compare(&self.monomial, &other.monomial)
    }
}

impl PartialOrd for Ordered<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ordered<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.monomial == other.monomial
    }
}

impl Eq for Ordered<'_> {}

impl<F: Field> PolyRing<F> {
    /// The quotient and remainder by a nonzero polynomial. Under an ordering that is not global,
    /// where division need not end, the remainder is the one of `dp`.
    pub fn div_rem(&self, a: &Poly<F::Elem>, divisor: &Poly<F::Elem>) -> (Poly<F::Elem>, Poly<F::Elem>) {
        let field = &self.field;
        let global = MonomialOrder::global_degree(self.variables());
        let order = if self.order.is_global() { &self.order } else { &global };
        let (lead, coefficient) =
            divisor.terms().iter().max_by(|a, b| order.compare(&a.0, &b.0)).expect("the divisor is not zero");
        let inverse = field.inv(coefficient);
        let mut rest: BTreeMap<_, _> =
            a.terms().iter().map(|(monomial, c)| (Ordered { monomial: monomial.clone(), order }, c.clone())).collect();
        let mut quotient = Vec::new();
        let mut remainder = Vec::new();
        while let Some((Ordered { monomial, .. }, coefficient)) = rest.pop_last() {
            field.control().check();
            if field.is_zero(&coefficient) {
                continue;
            }
            if !lead.divides(&monomial) {
                memory::push(&mut remainder, (monomial, coefficient));
                continue;
            }
            let shift = monomial.div(lead);
            let factor = field.mul(&coefficient, &inverse);
            let negative = field.neg(&factor);
            for (term, c) in divisor.terms().iter().filter(|(term, _)| term != lead) {
                let entry = rest.entry(Ordered { monomial: term.mul(&shift), order }).or_insert_with(|| field.zero());
                field.add_product(entry, &negative, c);
            }
            memory::push(&mut quotient, (shift, factor));
        }
        (self.normalize(quotient), self.normalize(remainder))
    }

    /// The quotient, if there is no remainder. That does not depend on the ordering, so monomials are coded as machine
    /// words where they fit, and compared as such.
    pub fn exact_quotient(&self, a: &Poly<F::Elem>, divisor: &Poly<F::Elem>) -> Option<Poly<F::Elem>> {
        let field = &self.field;
        let Some(strides) = self.strides(&[(a, &self.one())]).filter(|_| !a.is_zero() && a.rank() == 0) else {
            let (quotient, remainder) = self.div_rem(a, divisor);
            return remainder.is_zero().then_some(quotient);
        };
        // The exponents of the quotient are at most these, so no digit of a product overflows.
        let room = (0..self.variables()).map(|variable| a.degree_in(variable).checked_sub(divisor.degree_in(variable)));
        let room: Monomial = room.collect::<Option<_>>()?;
        let coded = |(monomial, c): &(Monomial, F::Elem)| (code_of(monomial, &strides), c.clone());
        let decode = |code: u64| Monomial::from_iter(strides.windows(2).map(|pair| (code % pair[1] / pair[0]) as u32));
        let mut tail: Vec<(u64, F::Elem)> = divisor.terms().iter().map(coded).collect();
        tail.sort_stably_by_key(|(code, _)| *code);
        let (lead_code, coefficient) = tail.pop().expect("the divisor is not zero");
        let lead = decode(lead_code);
        let inverse = field.inv(&coefficient);
        let mut rest: FxHashMap<u64, F::Elem> = a.terms().iter().map(coded).collect();
        let mut codes: BinaryHeap<u64> = rest.keys().copied().collect();
        let mut quotient = Vec::new();
        while let Some(code) = codes.pop() {
            field.control().check();
            let Some(coefficient) = rest.remove(&code).filter(|c| !field.is_zero(c)) else { continue };
            let shift = Some(decode(code)).filter(|monomial| lead.divides(monomial))?.div(&lead);
            let factor = shift.divides(&room).then(|| field.mul(&coefficient, &inverse))?;
            let negative = field.neg(&factor);
            for (term_code, c) in &tail {
                let product = code - lead_code + term_code;
                let entry = rest.entry(product).or_insert_with(|| {
                    codes.push(product);
                    field.zero()
                });
                field.add_product(entry, &negative, c);
            }
            memory::push(&mut quotient, (shift, factor));
        }
        Some(self.normalize(quotient))
    }

    /// The quotient by a polynomial that is known to divide.
    pub fn quotient(&self, a: &Poly<F::Elem>, divisor: &Poly<F::Elem>) -> Poly<F::Elem> {
        match divisor.terms() {
            [(monomial, coefficient)] => self.scale(&a.without_factor(monomial), &self.field.inv(coefficient)),
            _ => self.exact_quotient(a, divisor).expect("the division is exact"),
        }
    }

    /// The power series of `a/unit` up to a total degree, if the unit has a constant term.
    pub fn series_quotient(&self, a: &Poly<F::Elem>, unit: &Poly<F::Elem>, degree: i64) -> Option<Poly<F::Elem>> {
        let inverse = self.field.inv(unit.constant_term()?);
        let ratio = self.sub(self.one(), &self.scale(unit, &inverse));
        let first = self.scale(a, &inverse).filter(|monomial| monomial.degree() <= degree);
        let terms = std::iter::successors(Some(first), |term| Some(self.mul_up_to(term, &ratio, degree)));
        Some(terms.take_while(|term| !term.is_zero()).fold(Poly::zero(), |sum, term| self.add(sum, &term)))
    }

    /// The determinant of Sylvester's matrix in one variable, by Collins' subresultants.
    pub fn resultant(&self, a: &Poly<F::Elem>, b: &Poly<F::Elem>, variable: usize) -> Poly<F::Elem> {
        let degree = |poly: &Poly<F::Elem>| poly.degree_in(variable);
        // The power xⁿ divided by yⁿ⁻¹, which is exact.
        let ratio = |x: &Poly<F::Elem>, y: &Poly<F::Elem>, n: u32| match n.checked_sub(1) {
            Some(less) => self.quotient(&self.pow(x, n), &self.pow(y, less)),
            None => y.clone(),
        };
        let mut pair = [a.clone(), b.clone()];
        let mut is_negative = false;
        let mut lead = self.one();
        let mut scale = self.one();
        while pair.iter().all(|poly| !poly.is_zero()) {
            let [m, n] = [degree(&pair[0]), degree(&pair[1])];
            if n == 0 {
                let size = ratio(&pair[1], &scale, m);
                return if is_negative { self.neg(&size) } else { size };
            }
            is_negative ^= m & n & 1 == 1;
            if let Some(gap) = m.checked_sub(n) {
                let remainder = self.pseudo_remainder(&pair[0], &pair[1], variable);
                pair[0] = self.quotient(&remainder, &self.mul(&lead, &self.pow(&scale, gap)));
                lead = self.coefficient_at(&pair[1], variable, n);
                scale = ratio(&lead, &scale, gap);
            }
            pair.swap(0, 1);
        }
        Poly::zero()
    }

    /// The pseudo-remainder: the remainder of c^(deg a − deg b + 1)·a on division by b, where c is the leading
    /// coefficient of b in the variable.
    fn pseudo_remainder(&self, a: &Poly<F::Elem>, b: &Poly<F::Elem>, variable: usize) -> Poly<F::Elem> {
        let degree = b.degree_in(variable);
        let lead = self.coefficient_at(b, variable, degree);
        (degree..=a.degree_in(variable)).rev().fold(a.clone(), |rest, top| {
            let shift = self.monomial(Monomial::power(self.variables(), variable, top - degree));
            let factor = self.neg(&self.mul(&self.coefficient_at(&rest, variable, top), &shift));
            self.sum_of_products([(&lead, &rest), (&factor, b)])
        })
    }
}
