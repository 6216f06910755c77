//! The resultant by the subresultant sequence of Collins (J. ACM 14, 1967), which suits sparse polynomials.

use std::collections::BTreeMap;

use super::determinant::Budget;
use super::{Poly, PolyRing};
use crate::arith::Field;

/// The nonzero coefficients of the powers of the variable, by their exponents.
type Coefficients<E> = BTreeMap<usize, Poly<E>>;

impl<F: Field> PolyRing<F> {
    /// The determinant of Sylvester's matrix of two nonzero polynomials, unless it takes more than the budget.
    pub fn resultant_by_remainders(
        &self,
        a: &Poly<F::Elem>,
        b: &Poly<F::Elem>,
        variable: usize,
        mut budget: Budget,
    ) -> Option<Poly<F::Elem>> {
        // The power xⁿ divided by yⁿ⁻¹. By Lazard's argument, each division on the way is exact.
        let ratio = |x: &Poly<F::Elem>, y: &Poly<F::Elem>, n: usize, budget: &mut Budget| match n {
            0 => Some(y.clone()),
            _ => (1..n).try_fold(x.clone(), |ratio, _| Some(self.quotient(&budget.sum(self, &[(&ratio, x)])?, y))),
        };
        let mut pair = [a, b].map(|poly| {
            let all = self.coefficients_in(poly, variable).into_iter().enumerate();
            Coefficients::from_iter(all.filter(|(_, coefficient)| !coefficient.is_zero()))
        });
        let mut is_negative = false;
        let mut lead = self.one();
        let mut scale = self.one();
        while let [Some(m), Some(n)] = pair.each_ref().map(|coefficients| coefficients.keys().next_back().copied()) {
            if n == 0 {
                let size = ratio(&pair[1][&0], &scale, m, &mut budget)?;
                return Some(if is_negative { self.neg(&size) } else { size });
            }
            is_negative ^= m & n & 1 == 1;
            if let Some(gap) = m.checked_sub(n) {
                let remainder = self.pseudo_remainder(std::mem::take(&mut pair[0]), &pair[1], &mut budget)?;
                let divisor = self.mul(&lead, &self.pow(&scale, gap as u32));
                pair[0] = remainder
                    .iter()
                    .map(|(&power, coefficient)| (power, self.quotient(coefficient, &divisor)))
                    .collect();
                lead = pair[1][&n].clone();
                scale = ratio(&lead, &scale, gap, &mut budget)?;
            }
            pair.swap(0, 1);
        }
        Some(Poly::zero())
    }

    /// The remainder of c^(deg a − deg b + 1)·a on division by b, where c is the leading coefficient of b.
    fn pseudo_remainder(
        &self,
        mut rest: Coefficients<F::Elem>,
        b: &Coefficients<F::Elem>,
        budget: &mut Budget,
    ) -> Option<Coefficients<F::Elem>> {
        let (&degree, lead) = b.last_key_value()?;
        for top in (degree..=*rest.keys().next_back()?).rev() {
            let factor = self.neg(&rest.remove(&top).unwrap_or_default());
            let shift = top - degree;
            for (power, _) in b.range(..degree).filter(|_| !factor.is_zero()) {
                rest.entry(power + shift).or_default();
            }
            let zero = Poly::zero();
            for (power, coefficient) in rest.range_mut(if *lead == self.one() { shift } else { 0 }..) {
                let below = power.checked_sub(shift).and_then(|power| b.get(&power)).unwrap_or(&zero);
                *coefficient = budget.sum(self, &[(lead, coefficient), (&factor, below)])?;
            }
        }
        rest.retain(|_, coefficient| !coefficient.is_zero());
        Some(rest)
    }
}
