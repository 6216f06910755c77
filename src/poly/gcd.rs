//! Division by one polynomial or power series, and greatest common divisors.

use super::{GroundRing, Monomial, MonomialOrder, Poly, PolyRing, Polynomial};
use crate::arith::Field;

impl<F: Field> PolyRing<F> {
    /// The quotient and remainder by a nonzero polynomial. Under an ordering that is not global,
    /// where division need not end, the remainder is the one of `dp`.
    pub fn div_rem(&self, a: &Poly<F::Elem>, divisor: &Poly<F::Elem>) -> (Poly<F::Elem>, Poly<F::Elem>) {
        if !self.order.is_global() && divisor.len() > 1 {
            let global = Self::new(&self.field, MonomialOrder::global_degree(self.variables()));
            let [a, divisor] = [a, divisor].map(|poly| global.collect(poly.terms().to_vec()));
            let (quotient, remainder) = global.div_rem(&a, &divisor);
            return (self.sum([quotient]), self.sum([remainder]));
        }
        let (lead, coefficient) = divisor.lead().expect("the divisor is not zero");
        let inverse = self.field.inv(coefficient);
        let (mut quotient, mut rest) = (Poly::zero(), a.clone());
        loop {
            let divisible = rest.terms().iter().filter(|(monomial, _)| lead.divides(monomial));
            let divided = divisible.map(|(monomial, c)| (monomial.div(lead), self.field.mul(c, &inverse)));
            // A monomial divides all terms in one step; otherwise only the first term is settled.
            let step = Poly::from_sorted(divided.take(if divisor.len() == 1 { usize::MAX } else { 1 }).collect());
            if step.is_zero() {
                return (quotient, rest);
            }
            rest = self.sub(rest, &self.mul(&step, divisor));
            quotient = self.add(quotient, &step);
        }
    }
}

impl GroundRing {
    /// The power series of `a/unit` up to a total degree, if the unit has a constant term.
    pub fn series_quotient(&self, a: &Polynomial, unit: &Polynomial, degree: i64) -> Option<Polynomial> {
        let (inverse, jet) = (self.field.inv(unit.constant_term()?), |poly: Polynomial| {
            poly.filter(|monomial| monomial.degree() <= degree)
        });
        let ratio = self.sub(self.one(), &self.scale(unit, &inverse));
        let terms = std::iter::successors(Some(jet(self.scale(a, &inverse))), |term| Some(jet(self.mul(term, &ratio))));
        Some(terms.take_while(|term| !term.is_zero()).fold(Poly::zero(), |sum, term| self.add(sum, &term)))
    }

    /// The primitive greatest common divisor, by primitive remainder sequences, one variable at a time.
    pub fn gcd(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        if a.is_zero() || b.is_zero() {
            return self.primitive(if a.is_zero() { b } else { a });
        }
        let occurring =
            (0..self.variables()).map(|v| (a.degree_in(v).max(b.degree_in(v)), v)).filter(|(degree, _)| *degree > 0);
        let Some((_, variable)) = occurring.min().filter(|_| !a.is_constant() && !b.is_constant()) else {
            return self.one();
        };
        let ((a_content, mut a), (b_content, mut b)) =
            (self.split_content(a, variable), self.split_content(b, variable));
        while !b.is_zero() {
            let remainder = self.pseudo_remainder(a, &b, variable);
            (a, b) = (b, self.split_content(&remainder, variable).1);
        }
        self.primitive(&self.mul(&a, &self.gcd(&a_content, &b_content)))
    }

    /// The content and the primitive part of a polynomial in one variable over the others.
    fn split_content(&self, a: &Polynomial, variable: usize) -> (Polynomial, Polynomial) {
        let content = self.coefficients_in(a, variable).iter().fold(Poly::zero(), |content, c| self.gcd(&content, c));
        let part = if a.is_zero() { Poly::zero() } else { self.primitive(&self.div_rem(a, &content).0) };
        (content, part)
    }

    fn pseudo_remainder(&self, mut a: Polynomial, b: &Polynomial, variable: usize) -> Polynomial {
        let top = |poly: &Polynomial| self.coefficients_in(poly, variable).pop().unwrap_or_default();
        let (degree, b_top) = (b.degree_in(variable), top(b));
        while !a.is_zero() && a.degree_in(variable) >= degree {
            let shift = self.monomial(Monomial::power(self.variables(), variable, a.degree_in(variable) - degree));
            let factor = self.neg(&self.mul(&top(&a), &shift));
            a = self.sum_of_products([(&b_top, &a), (&factor, b)]);
        }
        a
    }
}
