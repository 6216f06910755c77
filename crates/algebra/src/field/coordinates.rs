//! The coordinates of the elements of an algebraic field over its prime field.

use smallvec::{SmallVec, smallvec};

use super::{CoefficientField, Number, Place};
use crate::arith::{AlgebraicExtension, Field, Rational, Zp};

impl CoefficientField {
    /// ℤ/p[a]/(m), if this field is given by one minimal polynomial m that keeps its degree modulo the prime.
    pub(super) fn residue_ring(&self, prime_field: &Zp) -> Option<AlgebraicExtension<Zp>> {
        let [top] = self.extensions() else { return None };
        let image = Place::of_prime_field(prime_field).numbers(&top.ring.to_dense(top.kind.relation()?)).ok()?;
        (image.last() != Some(&0)).then(|| AlgebraicExtension::new(prime_field, image))
    }

    /// The coordinates modulo a prime of an element of a tower of algebraic extensions, unless the prime divides a
    /// denominator. The basis has the products of powers of the generators, with the first generator changing fastest.
    pub(super) fn residues_of(&self, number: &Number, prime_field: &Zp) -> Option<SmallVec<[u64; 16]>> {
        let Some(top) = self.top() else { return Some(smallvec![prime_field.rational(number.as_rational()?)?]) };
        let base = &top.ring.field;
        let length = base.degree();
        let mut residues = smallvec![0; length * top.kind.relation()?.terms()[0].0.degree() as usize];
        for (power, coefficient) in top.split(number).numerator.terms() {
            let start = power.exponents()[0] as usize * length;
            match coefficient.as_rational() {
                Some(value) => residues[start] = residue(value, prime_field)?,
                None => residues[start..][..length].copy_from_slice(&base.residues_of(coefficient, prime_field)?),
            }
        }
        Some(residues)
    }

    /// The element with these coordinates in that basis. Trailing zeros may be left out.
    pub(super) fn with_coordinates<T>(&self, coordinates: &[T], scalar: &dyn Fn(&T) -> Number) -> Number {
        let Some(top) = self.top() else { return coordinates.first().map_or(Number::ZERO, scalar) };
        let base = &top.ring.field;
        let dense = Vec::from_iter(coordinates.chunks(base.degree()).map(|part| base.with_coordinates(part, scalar)));
        top.reduced_value(top.ring.polynomial(&dense))
    }
}

fn residue(number: &Rational, field: &Zp) -> Option<u64> {
    match i64::try_from(number.numerator()).ok().filter(|value| number.is_int() && value.unsigned_abs() < field.prime())
    {
        Some(value) => Some(if value < 0 { field.prime() - value.unsigned_abs() } else { value as u64 }),
        None => field.rational(number),
    }
}
