//! Conversions between the numbers of the engine and those of `num-rational`, which the API speaks.

use algebra::arith::{Fraction, Integer, Rational};
use num_bigint::BigInt;
use num_rational::BigRational;

pub fn from_fraction(fraction: Fraction) -> BigRational {
    BigRational::new_raw((*fraction.numer()).into(), (*fraction.denom()).into())
}

pub fn from_engine(number: &Rational) -> BigRational {
    let convert = |integer: &Integer| BigInt::from_signed_bytes_le(&integer.to_le_bytes());
    BigRational::new_raw(convert(number.numerator()), convert(&number.denominator().clone().into()))
}

pub fn to_engine(number: &BigRational) -> Rational {
    let convert = |integer: &BigInt| Integer::from_le_bytes(&integer.to_signed_bytes_le());
    Rational::from_parts_signed(convert(number.numer()), convert(number.denom()))
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_keep_their_value_both_ways() {
        for text in ["0", "-1", "128/255", "-340282366920938463463374607431768211457/256"] {
            let converted = super::to_engine(&text.parse().unwrap());
            assert_eq!(converted.to_string(), text);
            assert_eq!(super::from_engine(&converted).to_string(), text);
        }
    }
}
