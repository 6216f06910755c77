//! Rational functions in some parameters, as one extension of a tower. An element is a quotient of coprime polynomials
//! with a monic denominator.

use super::extension::{ExtensionKind, Sampler};
use super::number::Quotient;
use super::{CoefficientField, Number, Place, Polynomial, PolynomialRing};
use crate::arith::{Field, Random, Zp};
use crate::error::Result;
use crate::poly::{Poly, PolyRing};

/// The most parameters in which results are interpolated. The interpolation is dense, so more would need too many
/// points.
const MOST_INTERPOLATED: usize = 3;

#[derive(Debug)]
struct Functions;

impl CoefficientField {
    /// The rational functions over this field. Without names it is the field itself.
    pub fn with_parameters(&self, names: &[String]) -> Result<Self> {
        if names.is_empty() { Ok(self.clone()) } else { self.extended(names, Functions) }
    }
}

impl CoefficientField {
    /// The derivative of an element by the generator with this index among [`names`](Self::names). The generator must
    /// be one of the rational functions that were adjoined last.
    pub fn derivative(&self, number: &Number, generator: usize) -> Number {
        let top = self.top().expect("the field has parameters");
        let ring = &top.ring;
        let variable = generator - ring.field.names().len();
        let Quotient { numerator, denominator } = &*top.split(number);
        let first = ring.mul(&ring.derivative(numerator, variable), denominator);
        let second = ring.mul(numerator, &ring.derivative(denominator, variable));
        top.ratio(ring.sub(first, &second), &ring.mul(denominator, denominator)).expect("a denominator is not zero")
    }
}

/// The quotient of coprime polynomials.
fn with_monic_denominator(ring: &PolynomialRing, numerator: Polynomial, denominator: Polynomial) -> Quotient {
    match denominator.lead() {
        _ if numerator.is_zero() => Quotient { numerator, denominator: ring.one() },
        Some((_, lead)) if !lead.is_one() => {
            let factor = ring.field.inv(lead);
            Quotient { numerator: ring.scale(&numerator, &factor), denominator: ring.scale(&denominator, &factor) }
        }
        _ => Quotient { numerator, denominator },
    }
}

/// Sums and products are cancelled by Henrici's method, which takes gcds of the operands' numerators and denominators
/// in place of one gcd of the larger result.
impl ExtensionKind for Functions {
    fn add(&self, ring: &PolynomialRing, a: &Quotient, b: &Quotient) -> Quotient {
        if a.denominator == b.denominator {
            let [numerator, denominator] =
                ring.without_gcd(&ring.add(a.numerator.clone(), &b.numerator), &a.denominator);
            return with_monic_denominator(ring, numerator, denominator);
        }
        let [first, second] = ring.without_gcd(&a.denominator, &b.denominator);
        let common = ring.quotient(&a.denominator, &first);
        let sum = ring.sum_of_products([(&a.numerator, &second), (&b.numerator, &first)]);
        let [numerator, common] = ring.without_gcd(&sum, &common);
        with_monic_denominator(ring, numerator, ring.mul(&ring.mul(&first, &second), &common))
    }

    fn mul(&self, ring: &PolynomialRing, a: &Quotient, b: &Quotient) -> Quotient {
        let [a_above, b_below] = ring.without_gcd(&a.numerator, &b.denominator);
        let [b_above, a_below] = ring.without_gcd(&b.numerator, &a.denominator);
        with_monic_denominator(ring, ring.mul(&a_above, &b_above), ring.mul(&a_below, &b_below))
    }

    fn quotient(&self, ring: &PolynomialRing, numerator: Polynomial, denominator: &Polynomial) -> Option<Quotient> {
        let [numerator, denominator] = (!denominator.is_zero()).then(|| ring.without_gcd(&numerator, denominator))?;
        Some(with_monic_denominator(ring, numerator, denominator))
    }

    fn relation(&self) -> Option<&Polynomial> {
        None
    }

    fn describe(&self, _: &PolynomialRing, base: &str, names: &[String]) -> String {
        format!("{base}({})", names.join(", "))
    }

    fn point(&self, ring: &PolynomialRing, place: &Place<Zp>, random: &mut Random) -> Option<Vec<u64>> {
        Some((0..ring.variables()).map(|_| random.below(place.field.prime())).collect())
    }

    fn can_interpolate(&self, ring: &PolynomialRing) -> bool {
        ring.variables() <= MOST_INTERPOLATED
    }

    fn suits(&self, _: &PolynomialRing, _: &Zp) -> bool {
        true
    }

    fn interpolate(&self, ring: &PolynomialRing, field: &Zp, sample: Sampler<'_>) -> Result<Vec<Poly<u64>>> {
        PolyRing::new(field, ring.order.clone()).interpolate_fractions(1, |point| sample(point).map(Some))
    }
}
