//! The field at the bottom of a tower: ℚ or ℤ/p.
//!
//! Both keep their elements as `Rational`s, so that the interpreter needs only one type of polynomial. A residue is
//! kept as the integer of least absolute value, which is also how it prints. [`Zp`] does its arithmetic.

use crate::arith::factor::finite;
use crate::arith::{Field, Rational, Rationals, Ring, Zp};
use crate::control::Control;

#[derive(Clone, Debug)]
pub struct PrimeField {
    pub rationals: Rationals,
    /// ℤ/p in machine words, unless this field is ℚ.
    pub residues: Option<Zp>,
}

impl PrimeField {
    /// The characteristic must be zero or a prime.
    pub fn new(characteristic: u32, control: &Control) -> Self {
        let residues = (characteristic != 0).then(|| Zp::new(characteristic.into(), control));
        Self { rationals: Rationals::new(control), residues }
    }
}

/// The integer that a residue is kept as.
#[inline]
pub(super) fn small(residue: &Rational) -> i64 {
    residue.numerator().try_into().expect("a residue is small")
}

#[inline]
fn to_word(field: &Zp, element: &Rational) -> u64 {
    let prime = field.prime() as i64;
    match i64::try_from(element.numerator()) {
        Ok(value) if (-prime..0).contains(&value) => (value + prime) as u64,
        Ok(value) => field.integer(value),
        Err(_) => field.integer(element.numerator() % prime),
    }
}

#[inline]
fn from_word(field: &Zp, residue: u64) -> Rational {
    let is_negative = residue > field.prime() / 2;
    Rational::from(residue as i64 - if is_negative { field.prime() as i64 } else { 0 })
}

impl Ring for PrimeField {
    type Elem = Rational;

    #[inline]
    fn control(&self) -> &Control {
        self.rationals.control()
    }

    #[inline]
    fn integer(&self, value: i64) -> Rational {
        self.residues.as_ref().map_or_else(|| value.into(), |field| from_word(field, field.integer(value)))
    }

    fn is_zero(&self, a: &Rational) -> bool {
        a.is_zero()
    }

    fn words(&self, a: &Rational) -> usize {
        self.rationals.words(a)
    }

    #[inline]
    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        let Some(field) = &self.residues else { return self.rationals.add(a, b) };
        field.control().check();
        from_word(field, field.add(&to_word(field, a), &to_word(field, b)))
    }

    fn neg(&self, a: &Rational) -> Rational {
        self.residues.as_ref().map_or_else(|| -a, |field| from_word(field, field.neg(&to_word(field, a))))
    }

    #[inline]
    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        let Some(field) = &self.residues else { return self.rationals.mul(a, b) };
        field.control().check();
        from_word(field, field.mul(&to_word(field, a), &to_word(field, b)))
    }

    #[inline]
    fn add_product(&self, sum: &mut Rational, a: &Rational, b: &Rational) {
        let Some(field) = &self.residues else { return self.rationals.add_product(sum, a, b) };
        field.control().check();
        *sum = from_word(field, field.add(&to_word(field, sum), &field.mul(&to_word(field, a), &to_word(field, b))));
    }
}

impl Field for PrimeField {
    #[inline]
    fn characteristic(&self) -> u64 {
        self.residues.as_ref().map_or(0, Zp::prime)
    }

    fn inv(&self, a: &Rational) -> Rational {
        let Some(field) = &self.residues else { return self.rationals.inv(a) };
        from_word(field, field.inv(&to_word(field, a)))
    }

    fn rational(&self, number: &Rational) -> Option<Rational> {
        let Some(field) = &self.residues else { return Some(number.clone()) };
        field.rational(number).map(|residue| from_word(field, residue))
    }

    fn rational_roots(&self, polynomial: &[Rational]) -> Vec<Rational> {
        let Some(field) = &self.residues else { return self.rationals.rational_roots(polynomial) };
        let in_words: Vec<u64> = polynomial.iter().map(|coefficient| to_word(field, coefficient)).collect();
        finite::roots(field, &in_words).into_iter().map(|root| from_word(field, root)).collect()
    }
}
