//! Greatest common divisors of polynomials over the user's field.
//!
//! This module picks the method for the field. A finite field is taken to machine words, and extended if it has too few
//! points. Parameters become further variables. Over ℚ and number fields, a gcd is lifted from primes and proved by
//! division.

use super::modular::{self, Computation, Values};
use super::{Number, Place, Polynomial, PolynomialRing, Words, in_words, words};
use crate::arith::{Field, Mode, Random, Ring, Zp, small_fraction};
use crate::control::Control;
use crate::error::{Error, Result, verify};
use crate::poly::{Monomial, MonomialOrder, Poly};

/// Each attempt has new random choices from a larger set, so this many failures mean a fault in the code.
pub(super) const MOST_ATTEMPTS: u32 = 24;
/// One prime mostly is enough for a result that is proved anyway. This one is tried first, which saves the search.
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
        if let Some(wide) = self.widened().filter(|_| self.field.relation().is_none()) {
            return wide.narrow(&wide.ring.gcd(&wide.widen(a), &wide.widen(b)));
        }
        let attempt = |attempt: u32| match self.words_for(&[a, b], attempt) {
            Some(words) => in_words!(words, |embedding| {
                let random = &mut Random::seeded(attempt.into());
                Some(embedding.lift(&embedding.ring(self).try_gcd(&embedding.lower(a), &embedding.lower(b), random)?))
            }),
            None => {
                let divides = |gcd: &Polynomial| {
                    let gcd = self.primitive(gcd);
                    gcd.is_constant() || self.divides_all(&gcd, &[a, b])
                };
                self.proved(&CommonDivisor { order: &self.order, pair: [a, b], attempt }, attempt, |found| {
                    divides(&found[0])
                })?
                .pop()
            }
        };
        (0..MOST_ATTEMPTS)
            .find_map(attempt)
            .unwrap_or_else(|| Control::abort(Error::inconsistent("no point serves for a gcd")))
    }

    /// A finite field in machine words, extended so that an attempt on these polynomials has a fair chance of generic
    /// points. One variable needs no points.
    pub(super) fn words_for(&self, polys: &[&Polynomial], attempt: u32) -> Option<Words> {
        self.field.is_finite().then_some(())?;
        let monomials = || polys.iter().flat_map(|poly| poly.monomials());
        let first = monomials().flat_map(Monomial::support).next()?;
        if monomials().all(|monomial| monomial.is_power_of(first)) {
            return self.field.embedding().cloned();
        }
        let degree = monomials().map(Monomial::degree).max()?.min(1 << 20) as u64;
        self.field.embedding_of_size((16 * degree + 256) << (3 * attempt / 2))
    }

    /// The polynomials that a computation gives, if they pass a test. Mostly one prime is enough to guess them. The
    /// monomials are always those of a run at some place.
    pub(super) fn proved<C: Computation<Shape = Vec<Poly<()>>>>(
        &self,
        computation: &C,
        attempt: u32,
        test: impl Fn(&[Polynomial]) -> bool,
    ) -> Option<Vec<Polynomial>> {
        let field = &self.field;
        let tested = |supports: &[Poly<()>], values: Vec<Number>| {
            Values::from(values).fill_all(supports).ok().filter(|polys| test(polys))
        };
        if field.characteristic() == 0 {
            let fixed = (attempt == 0).then(|| field.place_over(&Zp::new(FIRST_PRIME, field.control()))).flatten();
            let place = fixed.or_else(|| field.places(computation).next())?;
            let (supports, values) = computation.run(&place).ok()?;
            let guess = values.iter().map(|&value| small_fraction(value, place.field.prime()).map(Number::from));
            if let Some(polys) = guess.collect::<Option<_>>().and_then(|guess| tested(&supports, guess)) {
                return Some(polys);
            }
        }
        let (supports, values) = words::solve(computation, field, Mode::Modular).ok()?;
        tested(&supports, values)
    }
}

#[derive(Hash)]
struct CommonDivisor<'a> {
    order: &'a MonomialOrder,
    pair: [&'a Polynomial; 2],
    /// It changes the hash, and so the primes.
    attempt: u32,
}

impl Computation for CommonDivisor<'_> {
    type Shape = Vec<Poly<()>>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let ring = place.ring(self.order);
        let [first, second] = [place.poly(&ring, self.pair[0])?, place.poly(&ring, self.pair[1])?];
        // If the leading term survives, the gcd of the images is at least as large as the image of the true gcd.
        let keeps_lead = first.lead_monomial() == self.pair[0].lead_monomial() && !second.is_zero();
        verify(keeps_lead, "the prime divides a leading coefficient")?;
        Ok(modular::taken_apart(&[ring.monic_gcd(&first, &second)]))
    }
}
