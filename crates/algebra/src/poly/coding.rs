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
    /// ⌊2⁶⁴/radix⌋, which replaces a division.
    reciprocal: u64,
    /// The value of the criterion for which the digit is zero.
    least: i64,
}

/// The largest exponent of each variable, and then the largest component.
pub fn bounds<E: Clone>(poly: &Poly<E>, variables: usize) -> Vec<u32> {
    bounds_of(poly.monomials(), variables)
}

fn bounds_of<'m>(monomials: impl Iterator<Item = &'m Monomial>, variables: usize) -> Vec<u32> {
    let mut bounds = vec![0; variables + 1];
    for monomial in monomials {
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
                coding.digits.push(Digit { criterion, radix: radix as u64, reciprocal: u64::MAX / radix as u64, least });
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
        let mut component = 0;
        let exponents = monomial.exponents_mut();
        let mut rest = (self.greatest - code) as u64;
        for &Digit { criterion, radix, reciprocal, least } in &self.digits {
            let estimate = ((u128::from(rest) * u128::from(reciprocal)) >> 64) as u64;
            let quotient = estimate + u64::from(rest - estimate * radix >= radix);
            let value = criterion.sign * ((rest - quotient * radix) as i64 + least);
            rest = quotient;
            match criterion.measure {
                Measure::Exponent { variable } => exponents[variable] = value as u32,
                Measure::Component => component = value as u32,
                Measure::Degree { block, open: Some(variable) } => {
                    let block = &self.order.blocks()[block];
                    let of_block = exponents[block.variables.clone()].iter().zip(&block.weights);
                    let degree = value - of_block.map(|(&e, weight)| i64::from(e) * weight).sum::<i64>();
                    let weight = block.weights[variable - block.variables.start];
                    exponents[variable] = (if weight == 1 { degree } else { degree / weight }) as u32;
                }
                Measure::Degree { open: None, .. } => {}
            }
        }
        monomial.component = component;
        monomial
    }

    /// The indices of some monomials, from the largest to the least, unless their codes would be too long.
    pub fn descending(order: &MonomialOrder, monomials: &[&Monomial]) -> Option<Vec<u32>> {
        let coding = Coding::new(order, &bounds_of(monomials.iter().copied(), order.variables()))?;
        memory::claim::<[(i64, u32); 2]>(monomials.len());
        let mut codes = Vec::from_iter(monomials.iter().map(|monomial| coding.code(monomial)).zip(0..u32::MAX));
        // This sort merges the runs that are in order already.
        codes.sort_by_key(|(code, _)| *code);
        (codes.len() == monomials.len()).then(|| codes.iter().map(|(_, index)| *index).collect())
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
        let mut decoded = memory::vec(terms.len());
        decoded.extend(terms.into_iter().map(|term| (self.monomial(term.code), term.coefficient)));
        Poly::from_sorted(decoded)
    }
}
