//! The resultant by the subresultant sequence of Collins (J. ACM 14, 1967), which suits sparse polynomials.

use super::determinant::Budget;
use super::{Poly, PolyRing};
use crate::arith::Field;

/// The coefficients of the powers of the variable. The last one is not zero.
type Coefficients<E> = Vec<Poly<E>>;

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
        let mut pair = [a, b].map(|poly| self.coefficients_in(poly, variable));
        let mut is_negative = false;
        let mut lead = self.one();
        let mut scale = self.one();
        while pair.iter().all(|coefficients| !coefficients.is_empty()) {
            let [m, n] = [pair[0].len() - 1, pair[1].len() - 1];
            if n == 0 {
                let size = ratio(&pair[1][0], &scale, m, &mut budget)?;
                return Some(if is_negative { self.neg(&size) } else { size });
            }
            is_negative ^= m & n & 1 == 1;
            if let Some(gap) = m.checked_sub(n) {
                let remainder = self.pseudo_remainder(std::mem::take(&mut pair[0]), &pair[1], &mut budget)?;
                let divisor = self.mul(&lead, &self.pow(&scale, gap as u32));
                pair[0] = remainder.iter().map(|coefficient| self.quotient(coefficient, &divisor)).collect();
                lead = pair[1][n].clone();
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
        b: &[Poly<F::Elem>],
        budget: &mut Budget,
    ) -> Option<Coefficients<F::Elem>> {
        let (lead, tail) = b.split_last()?;
        let zero = Poly::zero();
        while rest.len() > tail.len() {
            let factor = self.neg(&rest.pop()?);
            let shift = rest.len() - tail.len();
            let first = if *lead == self.one() { shift } else { 0 };
            for (power, coefficient) in rest.iter_mut().enumerate().skip(first) {
                let below = power.checked_sub(shift).map_or(&zero, |power| &tail[power]);
                *coefficient = budget.sum(self, &[(lead, coefficient), (&factor, below)])?;
            }
        }
        while rest.pop_if(|top| top.is_zero()).is_some() {}
        Some(rest)
    }
}
