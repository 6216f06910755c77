//! The gcd of two polynomials in any number of variables over a field with many elements.
//!
//! Gcds on lines through a random point bound its degree in each variable. Mostly they show that it is 1. Otherwise
//! `zippel` interpolates it from gcds on planes. A common divisor that reaches the bounds is the gcd, so trial division
//! proves each result.

use super::coding::bounds;
use super::plane::{self, generic_element};
use super::{Monomial, Poly, PolyRing};
use crate::arith::{Field, Random, univariate};
use crate::memory;
use crate::parallel;
use crate::sorting::Sorting;

/// With more terms than this, each of the two polynomials is worth a thread.
const LONG: usize = 2000;

impl<F: Field> PolyRing<F> {
    /// The monic gcd of nonzero polynomials. The field must have so many elements that random points are generic.
    pub fn monic_gcd(&self, a: &Poly<F::Elem>, b: &Poly<F::Elem>) -> Poly<F::Elem> {
        let mut random = Random::default();
        std::iter::repeat_with(|| self.try_gcd(a, b, &mut random)).flatten().next().expect("the attempts do not end")
    }

    /// One attempt at the monic gcd of nonzero polynomials. It is `None` if a random point was special, which cannot
    /// happen in one variable.
    pub fn try_gcd(&self, a: &Poly<F::Elem>, b: &Poly<F::Elem>, random: &mut Random) -> Option<Poly<F::Elem>> {
        self.field.control().check();
        let contents = [a, b].map(|poly| poly.monomial_content().expect("it is not zero"));
        let common = self.monomial(contents[0].gcd(&contents[1]));
        if a.len() == 1 || b.len() == 1 {
            return Some(common);
        }
        if !contents.iter().all(Monomial::is_constant) {
            let rest = self.try_gcd(&a.without_factor(&contents[0]), &b.without_factor(&contents[1]), random)?;
            return Some(self.mul(&common, &rest));
        }
        let steps = self.exponent_steps([a, b]);
        if steps.iter().any(|&step| step > 1) {
            let rescaled = |poly: &Poly<F::Elem>, rescale: fn(u32, u32) -> u32| {
                self.rename(poly, |m| {
                    m.exponents().iter().zip(&steps).map(|(&e, &step)| rescale(e, step.max(1))).collect()
                })
            };
            let [a, b] = [a, b].map(|poly| rescaled(poly, |exponent, step| exponent / step));
            return Some(self.monic(&rescaled(&self.try_gcd(&a, &b, random)?, |exponent, step| exponent * step)));
        }
        let occurring = steps.iter().filter(|&&step| step > 0).count();
        let mut coordinate = || if occurring > 1 { generic_element(&self.field, random) } else { self.field.one() };
        let point = Vec::from_iter((0..self.variables()).map(|_| coordinate()));
        let lines = self.gcds_on_lines([a, b], &point)?;
        let degrees = Vec::from_iter(lines.iter().map(|line| line.len() as u32 - 1));
        let x = (0..self.variables()).max_by_key(|&variable| degrees[variable])?;
        if degrees[x] == 0 || occurring == 1 {
            return Some(self.monic(&self.spread(&lines[x], x, &Monomial::one(self.variables()))));
        }
        let reaches_bounds = |poly: &Poly<F::Elem>| bounds(poly, self.variables()).starts_with(&degrees);
        if let Some([small, large]) = [[a, b], [b, a]].into_iter().find(|[small, _]| reaches_bounds(small)) {
            return self.divides_all(small, &[large]).then(|| self.monic(small));
        }
        let others = Vec::from_iter((0..self.variables()).filter(|&variable| variable != x && degrees[variable] > 0));
        let stretched = parallel::map_if(a.len() + b.len() > LONG, [a, b], |poly| self.stretched(poly, &point));
        let found = self.sparse_interpolation(
            &[&stretched[0], &stretched[1]],
            x,
            &others,
            &lines[x..=x],
            random,
            |mut section| {
                let (pair, degree) = ([section.inputs[0], section.inputs[1]], degrees[section.y] as usize);
                Some(vec![plane::gcd(&self.field, pair, &section.starts[0], degree, &mut section.random)?])
            },
        )?;
        let mut gcd = self.shrunk(&found[0], &point);
        if !reaches_bounds(&gcd) {
            gcd = self.mul(&gcd, &self.common_content([a, b], x, random)?);
        }
        (reaches_bounds(&gcd) && self.divides_all(&gcd, &[a, b])).then_some(gcd)
    }

    pub fn divides_all(&self, divisor: &Poly<F::Elem>, polys: &[&Poly<F::Elem>]) -> bool {
        let is_costly = polys.iter().map(|poly| poly.len()).sum::<usize>() > LONG;
        !parallel::map_if(is_costly, polys, |poly| self.exact_quotient(poly, divisor).is_some()).contains(&false)
    }

    /// For each variable, the gcd of its exponents.
    fn exponent_steps(&self, pair: [&Poly<F::Elem>; 2]) -> Vec<u32> {
        let mut steps = vec![0; self.variables()];
        for monomial in pair.into_iter().flat_map(Poly::monomials) {
            let open = steps.iter_mut().zip(monomial.exponents()).filter(|(step, _)| **step != 1);
            open.for_each(|(step, &exponent)| *step = num_integer::gcd(*step, exponent));
        }
        steps
    }

    /// For each variable, the gcd on the line along it through the point, in the coordinate that is 1 at the point. Its
    /// degree bounds that of the true gcd, since one of the polynomials must keep its degree on the line.
    fn gcds_on_lines(&self, pair: [&Poly<F::Elem>; 2], point: &[F::Elem]) -> Option<Vec<Vec<F::Elem>>> {
        let field = &self.field;
        let [first, second] = pair.map(|poly| {
            let bounds = bounds(poly, self.variables());
            let line = |&degree: &u32| memory::filled(field.zero(), degree as usize + 1);
            let mut lines = Vec::from_iter(bounds[..self.variables()].iter().map(line));
            for ((monomial, coefficient), value) in poly.terms().iter().zip(self.monomial_values(poly, point)) {
                let value = field.mul(coefficient, &value);
                for (line, &exponent) in lines.iter_mut().zip(monomial.exponents()) {
                    line[exponent as usize] = field.add(&line[exponent as usize], &value);
                }
            }
            lines
        });
        let gcd = |(a, b): (Vec<F::Elem>, Vec<F::Elem>)| {
            if a.len() == 1 || b.len() == 1 {
                return Some(vec![field.one()]);
            }
            let keeps_degree = [&a, &b].iter().any(|line| !field.is_zero(&line[line.len() - 1]));
            keeps_degree.then(|| univariate::gcd(field, &univariate::trimmed(field, a), &univariate::trimmed(field, b)))
        };
        first.into_iter().zip(second).map(gcd).collect()
    }

    /// The gcd of all coefficients of the powers of x.
    fn common_content(&self, pair: [&Poly<F::Elem>; 2], x: usize, random: &mut Random) -> Option<Poly<F::Elem>> {
        let mut coefficients = Vec::from_iter(pair.into_iter().flat_map(|poly| self.coefficients_in(poly, x)));
        coefficients.retain(|coefficient| !coefficient.is_zero());
        coefficients.sort_stably_by_key(Poly::len);
        let (first, others) = coefficients.split_first()?;
        others.iter().try_fold(self.monic(first), |common, coefficient| self.try_gcd(&common, coefficient, random))
    }
}
