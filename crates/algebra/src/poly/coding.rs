//! Kronecker's substitution: monomials as integer codes, which add as the monomials multiply.
//!
//! The digits of a code are the values that the ordering compares. So codes ascend as monomials descend, and a product
//! that is formed in codes needs no sorting.

use super::ordering::{Criterion, Measure};
use super::{Monomial, MonomialOrder, Poly};
use crate::arith::convolution::{CODE_BOUND, Coded};
use crate::memory;

/// The codes of the monomials within some bounds.
pub struct Coding<'a> {
    order: &'a MonomialOrder,
    /// The code of each variable, and then that of a step in the component.
    units: Vec<i64>,
    /// From the lowest place up.
    digits: Vec<Digit>,
    /// The greatest code that the digits can form.
    greatest: i64,
}

struct Digit {
    criterion: Criterion,
    radix: u64,
    /// The value of the criterion for which the digit is zero.
    least: i64,
}

/// The largest exponent of each variable, and then the largest component.
pub fn bounds<E: Clone>(poly: &Poly<E>, variables: usize) -> Vec<u32> {
    let mut bounds = vec![0; variables + 1];
    for monomial in poly.monomials() {
        bounds.iter_mut().zip(monomial.exponents()).for_each(|(bound, &exponent)| *bound = exponent.max(*bound));
        bounds[variables] = monomial.component.max(bounds[variables]);
    }
    bounds
}

impl<'a> Coding<'a> {
    /// The coding for monomials within these [`bounds`], unless its codes would be too long.
    pub fn new(order: &'a MonomialOrder, bounds: &[u32]) -> Option<Self> {
        let mut coding = Self { order, units: vec![0; bounds.len()], digits: Vec::new(), greatest: 0 };
        let mut place_value = 1i64;
        for criterion in order.criteria(bounds[order.variables()] > 0)?.into_iter().rev() {
            let (mut least, mut greatest) = (0i64, 0i64);
            for (index, weight) in order.weights_of(criterion).filter(|(index, _)| bounds[*index] > 0) {
                let extreme = weight * i64::from(bounds[index]);
                (least, greatest) = (least + extreme.min(0), greatest + extreme.max(0));
                coding.units[index] = coding.units[index].checked_sub(place_value.checked_mul(weight)?)?;
            }
            if least < greatest {
                let radix = greatest - least + 1;
                let next_place_value = place_value.checked_mul(radix).filter(|&value| value < CODE_BOUND)?;
                coding.greatest -= place_value * least;
                coding.digits.push(Digit { criterion, radix: radix as u64, least });
                place_value = next_place_value;
            }
        }
        Some(coding)
    }

    #[inline]
    pub fn code(&self, monomial: &Monomial) -> i64 {
        let exponents = monomial.exponents().iter().zip(&self.units).map(|(&e, unit)| i64::from(e) * unit);
        exponents.sum::<i64>() + i64::from(monomial.component) * self.units[self.units.len() - 1]
    }

    pub fn monomial(&self, code: i64) -> Monomial {
        let mut monomial = Monomial::one(self.order.variables());
        let mut rest = (self.greatest - code) as u64;
        for &Digit { criterion, radix, least } in &self.digits {
            let value = criterion.sign * ((rest % radix) as i64 + least);
            rest /= radix;
            match criterion.measure {
                Measure::Exponent { variable } => monomial = monomial.with_exponent(variable, value as u32),
                Measure::Component => monomial.component = value as u32,
                Measure::Degree { block, open: Some(variable) } => {
                    let block = &self.order.blocks()[block];
                    let exponents = monomial.exponents()[block.variables.clone()].iter();
                    let known: i64 = exponents.zip(&block.weights).map(|(&e, weight)| i64::from(e) * weight).sum();
                    let weight = block.weights[variable - block.variables.start];
                    let exponent = if weight == 1 { value - known } else { (value - known) / weight };
                    monomial = monomial.with_exponent(variable, exponent as u32);
                }
                Measure::Degree { open: None, .. } => {}
            }
        }
        monomial
    }

    /// The terms by ascending code, whatever ordering the polynomial was made under.
    pub fn terms<'p, E: Clone>(&self, poly: &'p Poly<E>) -> Vec<Coded<&'p E>> {
        let mut terms = memory::vec(poly.len());
        terms.extend(poly.terms().iter().map(|(monomial, coefficient)| Coded { code: self.code(monomial), coefficient }));
        if !terms.is_sorted_by_key(|term| term.code) {
            terms.sort_unstable_by_key(|term| term.code);
        }
        terms
    }

    pub fn poly<E: Clone>(&self, terms: Vec<Coded<E>>) -> Poly<E> {
        Poly::from_sorted(memory::collect(terms.into_iter().map(|term| (self.monomial(term.code), term.coefficient))))
    }
}
