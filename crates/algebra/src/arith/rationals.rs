//! The field ℚ, and the bound on the size of its numbers.

use dashu_base::BitTest;

use super::convolution::{self, Coded, Product, integers};
use super::{Field, Integer, Rational, Ring, roots};
use crate::control::Control;
use crate::error::{Error, Result};

/// Arithmetic on one number cannot be interrupted, so its size is bounded.
const MAX_NUMBER_BITS: usize = 1 << 22;

/// Fails if a number of this many bits is too large to work with.
#[inline]
pub fn check_bits(bits: usize) -> Result<()> {
    if bits > MAX_NUMBER_BITS {
        return Err(Error::limit(format!("a number has more than {MAX_NUMBER_BITS} bits")));
    }
    Ok(())
}

/// The integer that a run of decimal digits stands for.
pub fn parse_digits(digits: &str) -> Result<Integer> {
    check_bits(digits.len() * 10 / 3)?;
    digits.parse().map_err(|_| Error::invalid(format!("`{digits}` is not an integer")))
}

/// The field ℚ.
#[derive(Clone, Debug)]
pub struct Rationals {
    control: Control,
}

impl Rationals {
    pub fn new(control: &Control) -> Self {
        Self { control: control.clone() }
    }
}

impl Ring for Rationals {
    type Elem = Rational;

    fn control(&self) -> &Control {
        &self.control
    }

    #[inline]
    fn integer(&self, value: i64) -> Rational {
        value.into()
    }

    #[inline]
    fn is_zero(&self, a: &Rational) -> bool {
        a.is_zero()
    }

    fn words(&self, a: &Rational) -> usize {
        1 + (a.numerator().bit_len() + a.denominator().bit_len()) / 64
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        self.control.check();
        if a.is_int() && b.is_int() { (a.numerator() + b.numerator()).into() } else { a + b }
    }

    fn convolve(&self, products: &[Product<&Rational>]) -> Vec<Coded<Rational>> {
        integers::over_rationals(products, &self.control).unwrap_or_else(|| convolution::termwise(self, products))
    }

    fn neg(&self, a: &Rational) -> Rational {
        -a
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        self.control.check();
        let bits = |number: &Rational| number.numerator().bit_len().max(number.denominator().bit_len());
        check_bits(bits(a) + bits(b)).unwrap_or_else(|error| Control::abort(error));
        if a.is_int() && b.is_int() { (a.numerator() * b.numerator()).into() } else { a * b }
    }
}

impl Field for Rationals {
    fn characteristic(&self) -> u64 {
        0
    }

    fn inv(&self, a: &Rational) -> Rational {
        Rational::ONE / a
    }

    fn rational(&self, number: &Rational) -> Option<Rational> {
        Some(number.clone())
    }

    fn rational_roots(&self, polynomial: &[Rational]) -> Vec<Rational> {
        roots::over_rationals(self, polynomial)
    }
}
