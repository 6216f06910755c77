//! Division with remainder by one polynomial, and division by a power series.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::{Monomial, MonomialOrder, Poly, PolyRing};
use crate::arith::Field;
use crate::memory;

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

    /// The power series of `a/unit` up to a total degree, if the unit has a constant term.
    pub fn series_quotient(&self, a: &Poly<F::Elem>, unit: &Poly<F::Elem>, degree: i64) -> Option<Poly<F::Elem>> {
        let inverse = self.field.inv(unit.constant_term()?);
        let ratio = self.sub(self.one(), &self.scale(unit, &inverse));
        let first = self.scale(a, &inverse).filter(|monomial| monomial.degree() <= degree);
        let terms = std::iter::successors(Some(first), |term| Some(self.mul_up_to(term, &ratio, degree)));
        Some(terms.take_while(|term| !term.is_zero()).fold(Poly::zero(), |sum, term| self.add(sum, &term)))
    }
}
