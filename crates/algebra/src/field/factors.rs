//! The irreducible factors of a polynomial over the user's field, with their multiplicities.
//!
//! Parameters become further variables. A gcd with a derivative gives a squarefree part. Over a finite field, that is
//! factored in machine words, over an extension if the field has too few points. Over any other field it is factored on
//! a line, which by Hilbert's irreducibility theorem mostly keeps the factors whole, and these are lifted modulo
//! primes. Factors in one variable over an algebraic extension come from norms, by Trager's method.

use super::divisors::MOST_ATTEMPTS;
use super::modular::{self, Computation};
use super::{CoefficientField, Number, Place, Polynomial, PolynomialRing, in_words};
use crate::arith::factor::{finite, rational};
use crate::arith::{Field, Random, Rational, Ring, univariate};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::poly::{Factor, Monomial, MonomialOrder, Poly, PolyRing};
use crate::sorting::Sorting;

impl PolynomialRing {
    /// The primitive irreducible factors of a nonzero polynomial, by multiplicity and then by degree.
    pub fn factors(&self, f: &Polynomial) -> Vec<Factor<Number>> {
        let global = self.reordered(MonomialOrder::global_degree(self.variables()));
        let mut factors = global.global_factors(&global.sum([f.clone()]));
        factors.iter_mut().for_each(|factor| factor.poly = global.primitive(&factor.poly));
        factors.sort_stably_by(|a, b| {
            let size = |factor: &Factor<_>| (factor.multiplicity, factor.poly.terms()[0].0.degree(), factor.poly.len());
            let pairs = a.poly.terms().iter().zip(b.poly.terms());
            let by_term = pairs.map(|(a, b)| global.order.compare(&b.0, &a.0).then(a.1.cmp(&b.1)));
            by_term.fold(size(a).cmp(&size(b)), std::cmp::Ordering::then)
        });
        factors.into_iter().map(|factor| factor.map(|poly| self.primitive(&self.sum([poly.clone()])))).collect()
    }

    fn global_factors(&self, f: &Polynomial) -> Vec<Factor<Number>> {
        // By Gauss' lemma, the factors over rational functions are those in which the parameters are variables.
        if let Some(wide) = self.widened().filter(|_| self.field.relation().is_none()) {
            let factors = wide.ring.global_factors(&wide.widen(f)).into_iter();
            let narrowed = factors.map(|factor| factor.map(|poly| wide.narrow(poly)));
            return narrowed.filter(|factor| !factor.poly.is_constant()).collect();
        }
        let content = f.monomial_content().expect("f is not zero");
        let of_variable = |variable: usize| Factor {
            poly: self.variable(variable),
            multiplicity: content.exponents()[variable] as usize,
        };
        let mut factors: Vec<_> = content.support().map(of_variable).collect();
        let mut rest = f.without_factor(&content);
        let mut power = 1;
        while !rest.is_constant() {
            let Some(x) = self.main_variable(&rest) else {
                rest = self.root_by_characteristic(&rest);
                power *= self.field.characteristic() as usize;
                continue;
            };
            // The quotient is the product of the distinct factors whose derivative by x is not zero, and whose
            // multiplicity is not divisible by the characteristic.
            let repeated = self.gcd(&rest, &self.derivative(&rest, x));
            let separable = self.quotient(&std::mem::replace(&mut rest, repeated), &rest);
            for poly in self.separable_factors(&separable, x) {
                let mut multiplicity = power;
                while let Some(quotient) = self.exact_quotient(&rest, &poly) {
                    rest = quotient;
                    multiplicity += power;
                }
                factors.push(Factor { poly, multiplicity });
            }
        }
        factors
    }

    /// The variable along which f is factored, unless all derivatives vanish. Degree one needs no lifting, and a low
    /// degree keeps the lines cheap.
    fn main_variable(&self, f: &Polynomial) -> Option<usize> {
        let counts = |exponent: u32| exponent > 0 && !u64::from(exponent).is_multiple_of(self.field.characteristic());
        let candidates =
            (0..self.variables()).filter(|&x| f.monomials().any(|monomial| counts(monomial.exponents()[x])));
        candidates.min_by_key(|&x| f.degree_in(x))
    }

    /// The p-th root of a polynomial whose derivatives all vanish, over a finite field.
    fn root_by_characteristic(&self, f: &Polynomial) -> Polynomial {
        let prime = self.field.characteristic();
        let roots = f.map(|c| (1..self.field.degree()).fold(c.clone(), |power, _| self.field.pow(&power, prime)));
        self.rename(&roots, |monomial| monomial.exponents().iter().map(|&exponent| exponent / prime as u32).collect())
    }

    /// The factors of a polynomial that is coprime to its derivative by x, and that no variable divides.
    fn separable_factors(&self, f: &Polynomial, x: usize) -> Vec<Polynomial> {
        if f.degree_in(x) == 1 {
            return vec![f.clone()];
        }
        let others =
            Vec::from_iter((0..self.variables()).filter(|&variable| variable != x && f.degree_in(variable) > 0));
        let Some(&last) = others.last() else {
            let factors = self.field.factors(&self.gather(f, x).swap_remove(0).1);
            return factors.iter().map(|dense| self.spread(dense, x, &Monomial::one(self.variables()))).collect();
        };
        let degree = |poly: &Polynomial| poly.terms()[0].0.degree();
        if f.monomials().all(|monomial| monomial.degree() == degree(f)) {
            let affine = self.rename(f, |monomial| monomial.clone().with_exponent(last, 0));
            let homogenised = |factor: &Polynomial| {
                self.rename(factor, |monomial| {
                    monomial.clone().with_exponent(last, (degree(factor) - monomial.degree()) as u32)
                })
            };
            return self.separable_factors(&affine, x).iter().map(homogenised).collect();
        }
        let attempt = |attempt: u32| match self.words_for(&[f], attempt) {
            Some(words) => in_words!(words, |embedding| {
                let ring = embedding.ring(self);
                Some(embedding.norms(&ring, ring.try_factors(&embedding.lower(f), x, attempt)?))
            }),
            None => self.factors_from_a_line(f, x, others.len(), attempt),
        };
        let failure = || Control::abort(Error::inconsistent("no line serves to factorise"));
        (0..MOST_ATTEMPTS).find_map(attempt).unwrap_or_else(failure)
    }

    /// One attempt over an infinite field. With several other variables, the point must also keep every term of the
    /// factors alive, and so is drawn from a wider range.
    fn factors_from_a_line(&self, f: &Polynomial, x: usize, others: usize, attempt: u32) -> Option<Vec<Polynomial>> {
        let (field, random) = (&self.field, &mut Random::seeded(attempt.into()));
        let choices = 1 << (attempt + if others > 1 { 11 } else { 4 });
        let mut nonzero = std::iter::repeat_with(|| field.random(random, choices)).filter(|number| !number.is_zero());
        let point: Vec<Number> = (0..self.variables())
            .map(|v| if v == x { Some(Number::ONE) } else { nonzero.next() })
            .collect::<Option<_>>()?;
        let line = self.on_line(f, x, &point);
        if line.len() <= f.degree_in(x) as usize || !field.is_squarefree(&line, random) {
            return None;
        }
        let starts = field.factors(&line);
        if starts.len() == 1 {
            return Some(vec![f.clone()]);
        }
        let lifting = Lifting { order: &self.order, f, x, point, starts };
        self.proved(&lifting, attempt, |factors| self.product(factors) == self.monic(f))
    }
}

/// The monic factors of f that are `starts` on the line along x through the point.
#[derive(Hash)]
struct Lifting<'a> {
    order: &'a MonomialOrder,
    f: &'a Polynomial,
    x: usize,
    point: Vec<Number>,
    starts: Vec<Vec<Number>>,
}

impl Computation for Lifting<'_> {
    type Shape = Vec<Poly<()>>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let ring = place.ring(self.order);
        let starts: Vec<_> = self.starts.iter().map(|start| place.numbers(start)).collect::<Result<_>>()?;
        let (f, point) = (place.poly(&ring, self.f)?, place.numbers(&self.point)?);
        let random = &mut Random::seeded(crate::arith::hash_of(&self.point));
        let factors =
            (!point.contains(&place.field.zero())).then(|| ring.lifted_factors(&f, self.x, &point, &starts, random));
        Ok(modular::taken_apart(&factors.flatten().ok_or_else(|| Error::inconsistent("the factors do not lift"))?))
    }
}

/// Only for fields whose last extension, if they have one, is algebraic.
impl CoefficientField {
    /// The monic irreducible factors of a squarefree polynomial in one variable.
    fn factors(&self, squarefree: &[Number]) -> Vec<Vec<Number>> {
        if let Some(words) = self.embedding() {
            return in_words!(words, |embedding| {
                let lowered = Vec::from_iter(squarefree.iter().map(|number| embedding.lower_number(number)));
                let factors = finite::factors(&embedding.field, &lowered);
                factors.iter().map(|factor| factor.iter().map(|c| embedding.lift_number(c)).collect()).collect()
            });
        }
        if let Some(relation) = self.relation() {
            return self.by_norms(squarefree, relation);
        }
        let coefficients: Vec<Rational> = squarefree.iter().filter_map(Number::as_rational).cloned().collect();
        let factors = rational::factors(self.rational_arithmetic(), &coefficients).into_iter();
        factors.map(|factor| factor.into_iter().map(Number::Prime).collect()).collect()
    }

    /// In characteristic 0, Euclid's algorithm is slow, so the image at one random place is tested. A squarefree image
    /// of the same degree proves the polynomial squarefree; the answer no may be wrong.
    fn is_squarefree(&self, dense: &[Number], random: &mut Random) -> bool {
        if self.characteristic() != 0 {
            return univariate::is_squarefree(self, dense);
        }
        self.places(&random.below(u64::MAX)).next().is_some_and(|place| {
            let image: Result<Vec<u64>> = dense.iter().map(|coefficient| place.number(coefficient)).collect();
            image.is_ok_and(|image| image.last() != Some(&0) && univariate::is_squarefree(&place.field, &image))
        })
    }

    /// Trager's method. The variable is shifted by a multiple of the generator until the norm of the polynomial is
    /// squarefree. Then the gcd of the polynomial with each irreducible factor of the norm, over the field beneath, is
    /// an irreducible factor.
    fn by_norms(&self, squarefree: &[Number], relation: &Polynomial) -> Vec<Vec<Number>> {
        let line = PolyRing::new(self, MonomialOrder::global_degree(1));
        let f = line.polynomial(squarefree);
        let wide = line.widened().expect("the field is an extension");
        let base = &wide.ring.field;
        let relation = wide.ring.rename(relation, |power| Monomial::one(1).joined(power));
        let generator = self.last_generator();
        let shifted = |poly: &Polynomial, steps: i64| {
            let shift = line.constant(self.mul(&generator, &self.integer(steps)));
            line.substitute(poly, &[line.add(shift, &line.variable(0))])
        };
        let mut random = Random::default();
        let with_norm = |steps: i64| {
            let norm = wide.ring.to_dense(&wide.ring.resultant(&wide.widen(&shifted(&f, steps)), &relation, 1));
            base.is_squarefree(&norm, &mut random).then_some((steps, norm))
        };
        let (steps, norm) = (0..).find_map(with_norm).expect("only finitely many shifts are bad");
        let beneath = base.generator_ring(1);
        let parts = beneath.factors(&beneath.polynomial(&norm));
        let common = |part: &Factor<Number>| line.monic(&line.gcd(&f, &shifted(&part.poly, -steps)));
        parts.iter().map(|part| line.to_dense(&common(part))).collect()
    }
}
