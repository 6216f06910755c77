//! ℚ and ℤ/p with elements of one type.

use dashu_base::BitTest;

use super::{Field, Integer, Rational, Ring, roots, zp};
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

/// ℚ or ℤ/p. Both hold `Rational`s, so the interpreter needs one polynomial type:
/// a residue is the integer of least absolute value, which is also how it prints.
#[derive(Clone, Debug)]
pub struct PrimeField {
    characteristic: u32,
    control: Control,
}

impl PrimeField {
    /// The characteristic must be zero or a prime.
    pub fn new(characteristic: u32, control: &Control) -> Self {
        Self { characteristic, control: control.clone() }
    }

    pub fn rationals(control: &Control) -> Self {
        Self::new(0, control)
    }

    /// This field in machine words, unless it is ℚ.
    pub fn in_words(&self) -> Option<zp::Zp> {
        (self.characteristic != 0).then(|| zp::Zp::new(self.characteristic.into(), &self.control))
    }

    fn residue(&self, value: &Integer) -> i64 {
        let p = i64::from(self.characteristic);
        (value % p).rem_euclid(p)
    }

    /// Brings a sum or product of elements back to its representative.
    #[inline]
    fn reduced(&self, value: Rational) -> Rational {
        if self.characteristic == 0 {
            return value;
        }
        let (p, residue) = (i64::from(self.characteristic), self.residue(value.numerator()));
        Rational::from(if residue > p / 2 { residue - p } else { residue })
    }
}

impl Ring for PrimeField {
    type Elem = Rational;

    fn control(&self) -> &Control {
        &self.control
    }

    fn integer(&self, value: i64) -> Rational {
        self.reduced(value.into())
    }

    fn is_zero(&self, a: &Rational) -> bool {
        a.is_zero()
    }

    fn words(&self, a: &Rational) -> usize {
        1 + (a.numerator().bit_len() + a.denominator().bit_len()) / 64
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        self.control.check();
        self.reduced(if a.is_int() && b.is_int() { (a.numerator() + b.numerator()).into() } else { a + b })
    }

    fn neg(&self, a: &Rational) -> Rational {
        self.reduced(-a)
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        self.control.check();
        let bits = |number: &Rational| number.numerator().bit_len().max(number.denominator().bit_len());
        check_bits(bits(a) + bits(b)).unwrap_or_else(|error| Control::abort(error));
        self.reduced(if a.is_int() && b.is_int() { (a.numerator() * b.numerator()).into() } else { a * b })
    }
}

impl Field for PrimeField {
    fn characteristic(&self) -> u64 {
        self.characteristic.into()
    }

    fn inv(&self, a: &Rational) -> Rational {
        match self.characteristic {
            0 => Rational::ONE / a,
            p => self.reduced(zp::inverse(self.residue(a.numerator()) as u64, p.into()).into()),
        }
    }

    fn rational(&self, number: &Rational) -> Option<Rational> {
        if self.characteristic == 0 {
            return Some(number.clone());
        }
        let denominator = self.reduced(number.denominator().clone().into());
        (!denominator.is_zero()).then(|| self.div(&self.reduced(number.numerator().clone().into()), &denominator))
    }

    fn rational_roots(&self, polynomial: &[Rational]) -> Vec<Rational> {
        match self.characteristic {
            0 => roots::over_rationals(self, polynomial),
            p => {
                let residues: Vec<u64> = polynomial.iter().map(|c| self.residue(c.numerator()) as u64).collect();
                let roots = roots::modulo_prime(&zp::Zp::new(p.into(), &self.control), &residues);
                roots.into_iter().map(|root| self.reduced(root.into())).collect()
            }
        }
    }
}
