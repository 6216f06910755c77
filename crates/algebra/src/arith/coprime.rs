//! A fraction from parts that are known to be coprime. `dashu` would take their gcd, at a quadratic cost.
#![allow(unsafe_code)]

use dashu_ratio::Relaxed;

use super::{Integer, Natural, Rational};

/// The parts must be coprime, or later arithmetic and comparisons go wrong.
pub fn fraction(numerator: Integer, denominator: Natural) -> Rational {
    let relaxed = Relaxed::from_parts(numerator, denominator);
    debug_assert_eq!(relaxed.clone().canonicalize().denominator(), relaxed.denominator());
    // SAFETY: both types are declared `repr(transparent)` over one struct, on which `RBig::as_relaxed` rests too.
    unsafe { std::mem::transmute::<Relaxed, Rational>(relaxed) }
}
