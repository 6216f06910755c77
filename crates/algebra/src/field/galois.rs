//! Finite fields given by their size. The generator is a root of the Conway polynomial, as in Singular.

use super::algebraic::Algebraic;
use super::logarithms::Logarithms;
use super::{CoefficientField, Number};
use crate::arith::univariate::{add_scaled, mul_modulo};
use crate::arith::{Field, QuotientRing, Ring, Zp, is_prime};
use crate::control::Control;
use crate::error::{Error, Result};

/// Each element is printed as a power of the generator, from a table.
const MAX_SIZE: u64 = 1 << 16;

impl CoefficientField {
    /// The field with `size` elements, or `None` unless the size is pᵏ for a prime p and k ≥ 2.
    pub fn galois(size: u64, name: &str, control: &Control) -> Option<Result<Self>> {
        let prime = (2..=size.isqrt()).find(|&divisor| size.is_multiple_of(divisor))?;
        let degree = Some(size.ilog(prime)).filter(|&degree| prime.pow(degree) == size)?;
        if size > MAX_SIZE {
            let advice = "give a larger one by a minimal polynomial";
            return Some(Err(Error::limit(format!(
                "a field given by its size has at most {MAX_SIZE} elements; {advice}"
            ))));
        }
        let words = Zp::new(prime, control);
        let modulus = conway(&words, degree);
        let base = Self::new(prime as u32, control);
        let dense: Vec<Number> = modulus.iter().map(|&coefficient| base.integer(coefficient as i64)).collect();
        let relation = base.generator_ring(1).polynomial(&dense);
        Some(
            base.extended(
                &[name.to_owned()],
                Algebraic::new(&base, &relation, Some(Logarithms::new(&words, &modulus))),
            ),
        )
    }

    /// The number of elements, if this field was made by [`Self::galois`].
    pub fn galois_size(&self) -> Option<u64> {
        let top = self.top()?;
        top.kind.as_power(&top.ring, &top.split(&Number::ONE))?;
        Some(self.characteristic().pow(self.degree() as u32))
    }
}

/// The Conway polynomial: the first polynomial of this degree, in Parker's order, whose root generates the
/// multiplicative group and has as its norm in each subfield a root of the Conway polynomial of that subfield.
fn conway(field: &Zp, degree: u32) -> Vec<u64> {
    let prime = field.prime();
    let units = prime.pow(degree) - 1;
    let divisors = |number: u64| (1..=number).filter(move |&divisor| number.is_multiple_of(divisor));
    let orders: Vec<u64> = divisors(units).filter(|&divisor| is_prime(divisor)).map(|factor| units / factor).collect();
    let subfields = divisors(degree.into()).filter(|&divisor| divisor < degree.into());
    let subfields: Vec<Vec<u64>> = subfields.map(|divisor| conway(field, divisor as u32)).collect();
    let candidate = |rank: u64| {
        let digit = |power: u32| rank / prime.pow(power) % prime;
        let signed = |power: u32| if (degree - power) % 2 == 1 { field.neg(&digit(power)) } else { digit(power) };
        (0..degree).map(signed).chain([1]).collect::<Vec<u64>>()
    };
    let fits = |modulus: &Vec<u64>| {
        let ring = QuotientRing::new(field, modulus.clone());
        let power = |exponent: u64| ring.pow(&[0, 1], &exponent.into());
        let has_norm = |smaller: &Vec<u64>| {
            let norm = power(units / (prime.pow(smaller.len() as u32 - 1) - 1));
            let horner = |sum: Vec<u64>, c: &u64| add_scaled(field, mul_modulo(field, &sum, &norm, modulus), c, &[1]);
            smaller.iter().rev().fold(Vec::new(), horner).is_empty()
        };
        power(units) == [1] && subfields.iter().all(has_norm) && orders.iter().all(|&order| power(order) != [1])
    };
    (0..=units).map(candidate).find(fits).expect("Conway polynomials exist")
}
