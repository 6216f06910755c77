//! The irreducible factors of a polynomial in any number of variables, with their multiplicities.
//!
//! A gcd with a derivative gives a squarefree part. That part is restricted to a line and factored in one variable, and
//! `hensel` lifts these factors to all variables and recombines them. A finite field with too few points is extended
//! first.

use super::gcd::POINTS;
use super::hensel::Hensel;
use super::{Factorable, Monomial, Poly, PolyRing};
use crate::arith::{Random, Ring};
use crate::memory;

/// A polynomial is restricted to this many lines, and lifted from the one with the fewest factors.
const LINES: usize = 3;
/// While the best line has at least this many factors, more lines are tried, since recombination is exponential in
/// their number.
const MANY_FACTORS: usize = 12;
const MOST_LINES: usize = 24;

pub struct Factor<E> {
    pub poly: Poly<E>,
    pub multiplicity: usize,
}

impl<E> Factor<E> {
    pub fn map<T>(self, function: impl FnOnce(&Poly<E>) -> Poly<T>) -> Factor<T> {
        Factor { poly: function(&self.poly), multiplicity: self.multiplicity }
    }
}

impl<F: Factorable> PolyRing<F> {
    /// The factors over a finite field of any size. If the field has too few points, f is factored over an extension,
    /// and the conjugates of each factor are multiplied together.
    pub fn factors_in_any_size(&self, f: &Poly<F::Elem>) -> Vec<Factor<F::Elem>> {
        let Some(large) = self.with_enough_points(&[f]) else { return self.irreducible_factors(f) };
        let mut conjugates = large.irreducible_factors(&f.map(|c| vec![c.clone()]));
        conjugates.iter_mut().for_each(|factor| factor.poly = large.monic(&factor.poly));
        let size = self.field.characteristic().pow(self.field.degree() as u32);
        let frobenius = |poly: &Poly<Vec<F::Elem>>| poly.map(|c| large.field.pow(c, size));
        let mut factors = Vec::new();
        while let Some(Factor { poly, multiplicity }) = conjugates.pop() {
            let mut product = poly.clone();
            for conjugate in std::iter::successors(Some(frobenius(&poly)), |conjugate| Some(frobenius(conjugate)))
                .take_while(|conjugate| *conjugate != poly)
            {
                conjugates.retain(|other| other.poly != conjugate);
                product = large.mul(&product, &conjugate);
            }
            factors.push(Factor { poly: product.map(|c| c[0].clone()), multiplicity });
        }
        factors
    }

    /// The irreducible factors of a nonzero f. The ordering must be global, and the field must have enough points for a
    /// good line to exist.
    pub fn irreducible_factors(&self, f: &Poly<F::Elem>) -> Vec<Factor<F::Elem>> {
        let content = f.monomial_content().expect("f is not zero");
        let of_variable = |variable: usize| Factor {
            poly: self.variable(variable),
            multiplicity: content.exponents()[variable] as usize,
        };
        let mut factors: Vec<_> = content.support().map(of_variable).collect();
        let mut rest = f.without_factor(&content);
        let mut power = 1;
        while !rest.is_constant() {
            let candidates = (0..self.variables()).filter(|&variable| !self.derivative(&rest, variable).is_zero());
            let Some(x) = candidates.min_by_key(|&variable| self.cost_of_main_variable(&rest, variable)) else {
                rest = self.root_by_characteristic(&rest);
                power *= self.field.characteristic() as usize;
                continue;
            };
            // This is the product of the distinct factors whose derivative by x is not zero, and whose multiplicity is
            // not divisible by the characteristic.
            let separable = self.quotient(&rest, &F::gcd(self, &rest, &self.derivative(&rest, x)));
            for poly in self.separable_factors(&separable, x) {
                let mut multiplicity = 0;
                while let Some(quotient) = self.exact_quotient(&rest, &poly) {
                    rest = quotient;
                    multiplicity += power;
                }
                factors.push(Factor { poly, multiplicity });
            }
        }
        factors
    }

    /// Ranks the choices of the variable x along which f is factored; less is better. Degree one needs no lifting. With
    /// a constant leading coefficient, true factors lift to polynomials and not to series.
    fn cost_of_main_variable(&self, f: &Poly<F::Elem>, variable: usize) -> impl Ord + use<F> {
        let degree = f.degree_in(variable);
        (degree > 1, !self.coefficient_at(f, variable, degree).is_constant(), degree)
    }

    /// The p-th root of a polynomial whose derivatives all vanish, over a finite field.
    fn root_by_characteristic(&self, f: &Poly<F::Elem>) -> Poly<F::Elem> {
        let prime = self.field.characteristic();
        let roots = f.map(|c| (1..self.field.degree()).fold(c.clone(), |power, _| self.field.pow(&power, prime)));
        self.rename(&roots, |monomial| monomial.exponents().iter().map(|&exponent| exponent / prime as u32).collect())
    }

    /// The factors of a polynomial that is coprime to its derivative by x.
    fn separable_factors(&self, f: &Poly<F::Elem>, x: usize) -> Vec<Poly<F::Elem>> {
        if f.degree_in(x) == 1 {
            return vec![f.clone()];
        }
        let others: Vec<usize> =
            (0..self.variables()).filter(|&variable| variable != x && f.degree_in(variable) > 0).collect();
        let mut random = Random::default();
        let Line { point, mut factors } = self.best_line(f, x, &others, &mut random);
        let hensel = Hensel { ring: self, x };
        let substituted = |poly: &Poly<F::Elem>, moved: Vec<Poly<F::Elem>>| {
            let mut images: Vec<_> = (0..self.variables()).map(|variable| self.variable(variable)).collect();
            others.iter().zip(moved).for_each(|(&variable, image)| images[variable] = image);
            self.substitute(poly, &images)
        };
        let starts = || others.iter().zip(&point).map(|(&variable, start)| (variable, self.constant(start.clone())));
        // The factors are first recombined on a random plane through the line. That nearly always gives the same groups
        // as in all variables, at far less cost.
        if factors.len() > 1 && others.len() > 1 {
            let direction = Monomial::power(self.variables(), others[0], 1);
            let choices = if self.field.characteristic() == 0 { 31 } else { POINTS };
            let mut slope = || self.term(direction.clone(), self.field.random(&mut random, choices));
            let on_plane = substituted(f, starts().map(|(_, start)| self.add(start, &slope())).collect());
            factors = hensel
                .factors(&hensel.primitive_part(&on_plane), &factors)
                .into_iter()
                .map(|found| found.on_axis)
                .collect();
        }
        if factors.len() == 1 {
            return vec![f.clone()];
        }
        let centred =
            substituted(f, starts().map(|(variable, start)| self.add(self.variable(variable), &start)).collect());
        let back = |factor: &Poly<F::Elem>| {
            substituted(factor, starts().map(|(variable, start)| self.sub(self.variable(variable), &start)).collect())
        };
        hensel.factors(&centred, &factors).iter().map(|found| back(&found.factor)).collect()
    }

    /// A line in the direction of x on which f keeps its degree and stays squarefree. Points with many
    /// zeros come first, since moving them to the origin keeps f sparse.
    fn best_line(&self, f: &Poly<F::Elem>, x: usize, others: &[usize], random: &mut Random) -> Line<F::Elem> {
        let field = &self.field;
        let lines = (1u64..).filter_map(|attempt| {
            let mut coordinate = || {
                if random.below(attempt.min(1 << 20)) < 2 && attempt < 24 {
                    field.zero()
                } else {
                    field.random(random, 2 * attempt + 1)
                }
            };
            let point: Vec<F::Elem> = others.iter().map(|_| coordinate()).collect();
            let mut dense = memory::filled(field.zero(), f.degree_in(x) as usize + 1);
            for (monomial, coefficient) in f.terms() {
                let powers =
                    others.iter().zip(&point).map(|(&variable, c)| field.pow(c, monomial.exponents()[variable].into()));
                let value = powers.fold(field.one(), |product, power| field.mul(&product, &power));
                field.add_product(&mut dense[monomial.exponents()[x] as usize], coefficient, &value);
            }
            let is_good = !field.is_zero(dense.last()?) && field.is_squarefree(&dense, random);
            is_good.then(|| Line { point, factors: field.factors(&dense) })
        });
        let mut best: Option<Line<F::Elem>> = None;
        for (line, count) in lines.zip(1..=MOST_LINES) {
            let fewest = best.take_if(|best| best.factors.len() <= line.factors.len()).unwrap_or(line);
            let is_enough = others.is_empty() || count >= LINES && fewest.factors.len() < MANY_FACTORS;
            best = Some(fewest);
            if is_enough {
                break;
            }
        }
        best.expect("the attempts do not end")
    }
}

struct Line<E> {
    /// The values of the other variables.
    point: Vec<E>,
    factors: Vec<Vec<E>>,
}
