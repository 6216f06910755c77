//! Exact division of one polynomial by another.
//!
//! It works on Kronecker's codes, and halves their range: once the quotient's terms for the first half are known, their
//! part in the second half is one long product. So nearly all of the work is done by the fast products.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::coding::{Coding, bounds};
use super::{Monomial, Poly, PolyRing};
use crate::arith::Field;
use crate::arith::convolution::Coded;
use crate::memory;

/// A range is divided term by term if at most this many terms of the divisor reach into it, or if it has so few codes.
const FEW_TERMS: usize = 6;
const FEW_CODES: i64 = 16;

impl<F: Field> PolyRing<F> {
    /// The quotient, if there is no remainder. The divisor is not zero.
    pub fn exact_quotient(&self, a: &Poly<F::Elem>, divisor: &Poly<F::Elem>) -> Option<Poly<F::Elem>> {
        self.quotient_in_codes(a, divisor).unwrap_or_else(|| {
            let (quotient, remainder) = self.long_division(a, divisor);
            remainder.is_zero().then_some(quotient)
        })
    }

    /// The result of [`Self::exact_quotient`], unless the monomials have no codes.
    pub(super) fn quotient_in_codes(&self, a: &Poly<F::Elem>, divisor: &Poly<F::Elem>) -> Option<Option<Poly<F::Elem>>> {
        let of_dividend = bounds(a, self.variables());
        let coding = Coding::new(&self.order, &of_dividend).filter(|_| of_dividend[self.variables()] == 0)?;
        Some(if a.is_zero() { Some(Poly::zero()) } else { self.divided(a, divisor, coding, &of_dividend) })
    }

    fn divided(&self, a: &Poly<F::Elem>, divisor: &Poly<F::Elem>, coding: Coding<'_>, of_dividend: &[u32]) -> Option<Poly<F::Elem>> {
        let of_divisor = bounds(divisor, self.variables());
        let room = of_dividend.iter().zip(&of_divisor).map(|(a, b)| a.checked_sub(*b)).take(self.variables());
        let room = room.collect::<Option<_>>()?;
        let [dividend, divisor] = [a, divisor].map(|poly| coding.terms(poly));
        let lowered = |term: &Coded<&F::Elem>| Coded { code: term.code - divisor[0].code, coefficient: self.field.neg(term.coefficient) };
        let mut division = Division {
            field: &self.field,
            lead: coding.monomial(divisor[0].code),
            inverse: self.field.inv(divisor[0].coefficient),
            tail: memory::collect(divisor[1..].iter().map(lowered)),
            last: dividend[dividend.len() - 1].code - (divisor[divisor.len() - 1].code - divisor[0].code),
            coding,
            room,
            quotient: Vec::new(),
            monomials: Vec::new(),
        };
        let end = dividend[dividend.len() - 1].code + 1;
        division.divide(memory::collect(dividend.iter().map(|term| term.map(|&c| c.clone()))), end)?;
        let coefficients = division.quotient.into_iter().map(|term| term.coefficient);
        Some(Poly::from_sorted(memory::collect(division.monomials.into_iter().zip(coefficients))))
    }

    /// The quotient by a polynomial that is known to divide.
    pub fn quotient(&self, a: &Poly<F::Elem>, divisor: &Poly<F::Elem>) -> Poly<F::Elem> {
        let [(monomial, coefficient)] = divisor.terms() else {
            return self.exact_quotient(a, divisor).expect("the division is exact");
        };
        let inverse = self.field.inv(coefficient);
        Poly::from_sorted(memory::collect(a.terms().iter().map(|(m, c)| (m.div(monomial), self.field.mul(c, &inverse)))))
    }
}

struct Division<'a, F: Field> {
    field: &'a F,
    coding: Coding<'a>,
    /// The leading monomial of the divisor, and the inverse of its coefficient.
    lead: Monomial,
    inverse: F::Elem,
    /// The other terms of the divisor, negated, with codes that count from the lead.
    tail: Vec<Coded<F::Elem>>,
    /// The exponents of a true quotient are at most these, so no digit of a product overflows.
    room: Monomial,
    /// The terms of the quotient so far. Each has the code of its product with the lead, which is at most `last`.
    quotient: Vec<Coded<F::Elem>>,
    last: i64,
    monomials: Vec<Monomial>,
}

impl<F: Field> Division<'_, F> {
    /// Extends the quotient until it cancels all of `rest`, the terms that are left below the code `end`.
    fn divide(&mut self, mut rest: Vec<Coded<F::Elem>>, end: i64) -> Option<()> {
        let Some(start) = rest.first().map(|term| term.code) else { return Some(()) };
        let reach = self.tail.partition_point(|term| start + term.code < end);
        if reach <= FEW_TERMS || end - start <= FEW_CODES || start > self.last {
            return self.divide_termwise(rest, end);
        }
        let middle = (start + (end - start) / 2).min(self.last + 1);
        let later = rest.split_off(rest.partition_point(|term| term.code < middle));
        let known = self.quotient.len();
        self.divide(rest, middle)?;
        let one = self.field.one();
        let found = self.quotient[known..].iter().filter(|term| term.code + self.tail[reach - 1].code >= middle);
        let unreached = self.tail.partition_point(|term| self.quotient[self.quotient.len() - 1].code + term.code < middle);
        let multiple = [found.map(Coded::borrowed).collect(), self.tail[unreached.min(reach)..reach].iter().map(Coded::borrowed).collect()];
        if multiple.iter().any(Vec::is_empty) {
            return self.divide(later, end);
        }
        let carried = [later.iter().map(Coded::borrowed).collect(), vec![Coded { code: 0, coefficient: &one }]];
        let products = [multiple, carried];
        let mut rest = self.field.convolve(&products[..if later.is_empty() { 1 } else { 2 }]);
        rest.retain(|term| (middle..end).contains(&term.code));
        self.divide(rest, end)
    }

    fn divide_termwise(&mut self, rest: Vec<Coded<F::Elem>>, end: i64) -> Option<()> {
        let field = self.field;
        // The codes that the division reaches on its way, beside those of `rest`.
        let mut sums: FxHashMap<i64, F::Elem> = FxHashMap::default();
        let mut reached: BinaryHeap<Reverse<i64>> = BinaryHeap::new();
        let mut rest = rest.into_iter().peekable();
        while let Some(code) = rest.peek().map(|term| term.code).into_iter().chain(reached.peek().map(|code| code.0)).min() {
            let given = rest.next_if(|term| term.code == code).map(|term| term.coefficient);
            let sum = (reached.peek() == Some(&Reverse(code))).then(|| reached.pop().and(sums.remove(&code))).flatten();
            let coefficient = given.into_iter().chain(sum).reduce(|a, b| field.add(&a, &b))?;
            if field.is_zero(&coefficient) {
                continue;
            }
            let monomial = Some(self.coding.monomial(code)).filter(|monomial| self.lead.divides(monomial))?;
            let shift = Some(monomial.div(&self.lead)).filter(|shift| shift.divides(&self.room) && code <= self.last)?;
            let factor = field.mul(&coefficient, &self.inverse);
            for term in self.tail.iter().take_while(|term| code + term.code < end) {
                let sum = sums.entry(code + term.code).or_insert_with(|| {
                    reached.push(Reverse(code + term.code));
                    field.zero()
                });
                field.add_product(sum, &factor, &term.coefficient);
            }
            field.control().check();
            memory::push(&mut self.monomials, shift);
            memory::push(&mut self.quotient, Coded { code, coefficient: factor });
        }
        Some(())
    }
}
