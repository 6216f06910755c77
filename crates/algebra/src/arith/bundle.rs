//! The product of the fields ℤ/p for eight primes, in which one run of an algorithm serves all eight.
//!
//! A run modulo one prime spends most of its time on indices, tests and short rows. Here that work is shared, and each
//! operation on numbers is one on vectors.
//!
//! The product is not a field. An element counts as zero only if it vanishes modulo all the primes, so a run takes the
//! branches of the exact run if any one of its primes is good. If it has to invert an element that vanishes modulo some
//! of the primes, it is aborted, and the caller falls back on single primes.

use std::sync::Arc;

use super::kernel::{BUNDLE, Factors, Kernel, Lanes, Moduli};
use super::{Field, Rational, Ring, Term, Zp, inversion, univariate};
use crate::control::Control;
use crate::error::Error;

#[derive(Clone)]
pub struct Bundle {
    moduli: Arc<Moduli>,
    fields: Arc<[Zp; BUNDLE]>,
    kernel: Kernel,
    control: Control,
}

impl Bundle {
    /// The primes have more than 32 bits.
    pub fn new(fields: [Zp; BUNDLE]) -> Self {
        let moduli = Arc::new(Moduli::new(fields.each_ref().map(Zp::prime)));
        Self { moduli, control: fields[0].control().clone(), fields: Arc::new(fields), kernel: Kernel::fastest() }
    }

    /// Subtracts the prime from each value that reaches it. The values are below twice the prime.
    #[inline]
    fn folded(&self, value: impl Fn(usize, u64) -> u64) -> Lanes {
        Lanes(std::array::from_fn(|lane| {
            let prime = self.moduli.primes.0[lane];
            let excess = value(lane, prime).wrapping_sub(prime);
            // The sign as a mask, which every vector unit can form.
            excess.wrapping_add(prime & (excess >> 63).wrapping_neg())
        }))
    }
}

impl Ring for Bundle {
    type Elem = Lanes;

    const STRIP_WIDTH: usize = 36;
    const COST: usize = BUNDLE;

    #[inline]
    fn control(&self) -> &Control {
        &self.control
    }

    #[inline]
    fn integer(&self, value: i64) -> Lanes {
        match value {
            0..0x1_0000_0000 => Lanes([value as u64; BUNDLE]),
            _ => Lanes(self.fields.each_ref().map(|field| field.integer(value))),
        }
    }

    #[inline]
    fn is_zero(&self, a: &Lanes) -> bool {
        a.0[0] == 0 && a.0.iter().fold(0, |any, residue| any | residue) == 0
    }

    #[inline]
    fn add(&self, a: &Lanes, b: &Lanes) -> Lanes {
        self.folded(|lane, _| a.0[lane] + b.0[lane])
    }

    #[inline]
    fn sub(&self, a: &Lanes, b: &Lanes) -> Lanes {
        self.folded(|lane, prime| a.0[lane] + prime - b.0[lane])
    }

    #[inline]
    fn neg(&self, a: &Lanes) -> Lanes {
        self.folded(|lane, prime| prime - a.0[lane])
    }

    #[inline]
    fn mul(&self, a: &Lanes, b: &Lanes) -> Lanes {
        let mut product = [*a];
        self.scale(&mut product, b);
        product[0]
    }

    #[inline]
    fn add_product(&self, sum: &mut Lanes, a: &Lanes, b: &Lanes) {
        self.kernel.add_scaled_lanes(&self.moduli, std::slice::from_mut(sum), a, std::slice::from_ref(b));
    }

    #[inline]
    fn scale(&self, row: &mut [Lanes], factor: &Lanes) {
        self.kernel.multiply_lanes(&self.moduli, row, Factors::Same(factor));
    }

    fn scale_each(&self, row: &mut [Lanes], factors: &[Lanes]) {
        self.kernel.multiply_lanes(&self.moduli, row, Factors::Each(factors));
    }

    fn add_scaled(&self, row: &mut [Lanes], factor: &Lanes, other: &[Lanes]) {
        self.control.check();
        self.kernel.add_scaled_lanes(&self.moduli, row, factor, other);
    }

    fn add_combination(&self, row: &mut [Lanes], terms: &[Term<Lanes>], rows: &[Lanes]) {
        self.control.check();
        self.kernel.add_combination_lanes(&self.moduli, row, terms, rows);
    }
}

impl Field for Bundle {
    /// That of the first prime.
    fn characteristic(&self) -> u64 {
        self.fields[0].prime()
    }

    fn inv(&self, a: &Lanes) -> Lanes {
        if a.0.contains(&0) {
            Control::abort(Error::inconsistent("a prime of a bundle divides a pivot"));
        }
        Lanes(std::array::from_fn(|lane| self.fields[lane].inv(&a.0[lane])))
    }

    fn rational(&self, number: &Rational) -> Option<Lanes> {
        let mut image = self.zero();
        for (residue, field) in image.0.iter_mut().zip(self.fields.iter()) {
            *residue = field.rational(number)?;
        }
        Some(image)
    }

    /// The roots modulo the first prime that are roots modulo all.
    fn rational_roots(&self, polynomial: &[Lanes]) -> Vec<Rational> {
        let first = univariate::trimmed(&self.fields[0], polynomial.iter().map(|c| c.0[0]).collect());
        let mut roots = if first.len() > 1 { self.fields[0].rational_roots(&first) } else { Vec::new() };
        roots.retain(|root| {
            self.rational(root).is_some_and(|image| self.is_zero(&univariate::evaluate(self, polynomial, &image)))
        });
        roots
    }

    fn invert_all(&self, row: &mut [Lanes]) {
        inversion::invert_all(self, row);
    }
}
