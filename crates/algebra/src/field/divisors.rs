//! Greatest common divisors and irreducible factors of polynomials over the user's field.
//!
//! This module picks the method for the field. Over a finite field, the algorithms of `poly` run directly. Parameters
//! become further variables. Over ℚ and number fields, a gcd is lifted from primes and proved by division. Factors in
//! one variable over an algebraic extension come from norms, by Trager's method.

use super::modular::{self, Computation};
use super::{CoefficientField, Number, Place, Polynomial, PolynomialRing};
use crate::arith::factor::{finite, rational};
use crate::arith::{Field, Mode, Random, Rational, Ring, Zp, univariate};
use crate::control::Control;
use crate::error::{Result, verify};
use crate::poly::{Factor, Factorable, Monomial, MonomialOrder, PolyRing};
use crate::sorting::Sorting;

/// One prime that keeps the leading term can prove two polynomials coprime. This fixed prime is tried first, which
/// saves the search for one.
const FIRST_PRIME: u64 = (1 << 50) - 35;

impl PolynomialRing {
    /// The primitive greatest common divisor.
    pub fn gcd(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        let (Some(first), Some(second)) = (a.monomial_content(), b.monomial_content()) else {
            return self.primitive(if a.is_zero() { b } else { a });
        };
        if a.len() == 1 || b.len() == 1 {
            return self.monomial(first.gcd(&second));
        }
        let divisor = if self.order.is_global() {
            self.global_gcd(a, b)
        } else {
            let global = self.reordered(MonomialOrder::global_degree(self.variables()));
            global.global_gcd(&global.sum([a.clone()]), &global.sum([b.clone()]))
        };
        self.primitive(&self.sum([divisor]))
    }

    /// Both polynomials divided by their gcd. The second is not zero.
    pub fn without_gcd(&self, a: &Polynomial, b: &Polynomial) -> [Polynomial; 2] {
        let divisor = (!b.is_constant()).then(|| self.gcd(a, b)).filter(|divisor| !divisor.is_constant());
        [a, b].map(|poly| divisor.as_ref().map_or_else(|| poly.clone(), |divisor| self.quotient(poly, divisor)))
    }

    fn global_gcd(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        if let Some(words) = self.in_words() {
            return words.lift(&words.ring.gcd_in_any_size(&words.lower(a), &words.lower(b)));
        }
        if self.field.is_finite() {
            return self.gcd_in_any_size(a, b);
        }
        let computation = CommonDivisor { order: &self.order, pair: [a, b] };
        let first_place = (self.field.characteristic() == 0).then(|| Zp::new(FIRST_PRIME, self.field.control()));
        let first_image = first_place.and_then(|field| computation.run(&self.field.place_over(&field)?).ok());
        if let Some((support, _)) = first_image {
            if support[0].is_constant() {
                return self.one();
            }
            let divides = |[small, large]: &[&Polynomial; 2]| {
                small.lead_monomial() == support.first() && self.exact_quotient(large, small).is_some()
            };
            if let Some([small, _]) = [[a, b], [b, a]].into_iter().find(divides) {
                return small.clone();
            }
        }
        if let Some(wide) = self.widened().filter(|_| self.field.relation().is_none()) {
            return wide.narrow(&wide.ring.gcd(&wide.widen(a), &wide.widen(b)));
        }
        self.lifted_gcd(&computation).unwrap_or_else(|error| Control::abort(error))
    }

    fn lifted_gcd(&self, computation: &CommonDivisor<'_>) -> Result<Polynomial> {
        let (support, values) = modular::solve(computation, &self.field, Mode::Modular)?;
        let divisor = Polynomial::from_sorted(support.into_iter().zip(values).collect());
        let divides = computation.pair.iter().all(|poly| self.exact_quotient(poly, &divisor).is_some());
        verify(divides, "a lifted gcd does not divide").and(Ok(divisor))
    }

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
        if let Some(words) = self.in_words() {
            let factors = words.ring.factors_in_any_size(&words.lower(f));
            return factors.into_iter().map(|factor| factor.map(|poly| words.lift(poly))).collect();
        }
        // By Gauss' lemma, the factors over rational functions are those in which the parameters are variables.
        if let Some(wide) = self.widened().filter(|_| self.field.relation().is_none()) {
            let factors = wide.ring.global_factors(&wide.widen(f)).into_iter();
            let narrowed = factors.map(|factor| factor.map(|poly| wide.narrow(poly)));
            return narrowed.filter(|factor| !factor.poly.is_constant()).collect();
        }
        if self.field.is_finite() { self.factors_in_any_size(f) } else { self.irreducible_factors(f) }
    }
}

#[derive(Hash)]
struct CommonDivisor<'a> {
    order: &'a MonomialOrder,
    pair: [&'a Polynomial; 2],
}

impl Computation for CommonDivisor<'_> {
    type Shape = Vec<Monomial>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Vec<Monomial>, Vec<F::Elem>)> {
        let ring = place.ring(self.order);
        let [first, second] = [place.poly(&ring, self.pair[0])?, place.poly(&ring, self.pair[1])?];
        // If the leading term survives, the gcd of the images is at least as large as the image of the true gcd.
        let keeps_lead = first.lead_monomial() == self.pair[0].lead_monomial() && !second.is_zero();
        verify(keeps_lead, "the prime divides a leading coefficient")?;
        Ok(ring.monic_gcd(&first, &second).into_terms().into_iter().unzip())
    }
}

/// Only for fields whose last extension, if they have one, is algebraic.
impl Factorable for CoefficientField {
    fn factors(&self, squarefree: &[Number]) -> Vec<Vec<Number>> {
        if self.is_finite() {
            return finite::factors(self, squarefree);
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

    fn gcd(ring: &PolynomialRing, a: &Polynomial, b: &Polynomial) -> Polynomial {
        ring.gcd(a, b)
    }
}

impl CoefficientField {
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
