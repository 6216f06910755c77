//! The product of the fields ℤ/p for sixteen primes, in which one run of an algorithm serves them all.
//!
//! A run modulo one prime spends most of its time on indices, tests and short rows. Here that work is shared, and each
//! operation on numbers is one on vectors.
//!
//! The product is not a field. An element counts as zero if it vanishes modulo the first two primes, so a run takes the
//! branches of the exact run if either of these is good. If it has to invert an element that vanishes modulo some
//! prime, it is aborted, and the caller falls back on a single prime.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::kernel::{BUNDLE, Factors, Kernel, LANE_BITS, LaneTerms, Lanes, Moduli};
use super::{Field, Integer, Rational, Ring, Term, Zp, inversion, univariate};
use crate::control::Control;
use crate::error::Error;

/// Integers below this need no reduction.
const SMALL: i64 = 1 << (LANE_BITS - 1);

#[derive(Clone)]
pub struct Bundle {
    constants: Arc<Constants>,
    kernel: Kernel,
    control: Control,
    is_withdrawn: Arc<AtomicBool>,
}

struct Constants {
    moduli: Moduli,
    fields: [Zp; BUNDLE],
    /// 2³², which is Montgomery's form of 1.
    one: Lanes,
    /// 2⁶⁴. The product of a residue with this is Montgomery's form of the residue.
    conversion: Lanes,
}

impl Bundle {
    /// The primes lie between 2²⁹ and 2³⁰. A run in the bundle is aborted once `is_withdrawn` is set.
    pub fn new(primes: [u32; BUNDLE], control: &Control, is_withdrawn: &Arc<AtomicBool>) -> Self {
        let constants = Constants {
            moduli: Moduli::new(primes),
            fields: primes.map(|prime| Zp::new(prime.into(), control)),
            one: Lanes(primes.map(|prime| ((1 << 32) % u64::from(prime)) as u32)),
            conversion: Lanes(primes.map(|prime| ((1 << 64) % u128::from(prime)) as u32)),
        };
        Self {
            constants: Arc::new(constants),
            kernel: Kernel::fastest(),
            control: control.clone(),
            is_withdrawn: is_withdrawn.clone(),
        }
    }

    #[inline]
    pub fn is_withdrawn(&self) -> bool {
        self.is_withdrawn.load(Relaxed)
    }

    #[inline]
    fn check(&self) {
        self.control.check();
        if self.is_withdrawn() {
            Control::abort(Error::Interrupted);
        }
    }

    pub fn fields(&self) -> &[Zp; BUNDLE] {
        &self.constants.fields
    }

    /// For each of the [`Self::fields`], the images of all the elements in it.
    pub fn images(&self, mut elements: Vec<Lanes>) -> [Vec<u64>; BUNDLE] {
        self.scale(&mut elements, &Lanes([1; BUNDLE]));
        let mut images = std::array::from_fn(|_| crate::memory::vec(elements.len()));
        // A few elements stay in the cache while all their lanes are read.
        for elements in elements.chunks(256) {
            for (lane, image) in images.iter_mut().enumerate() {
                image.extend(elements.iter().map(|element| u64::from(element.0[lane])));
            }
        }
        images
    }

    fn with_residues(&self, residues: [u32; BUNDLE]) -> Lanes {
        self.mul(&Lanes(residues), &self.constants.conversion)
    }

    fn long_integer(&self, value: &Integer) -> Lanes {
        let residue = |field: &Zp| field.integer(value % field.prime() as i64) as u32;
        match i64::try_from(value) {
            Ok(value) => self.integer(value),
            Err(_) => self.with_residues(self.fields().each_ref().map(residue)),
        }
    }

    /// Adds the prime to each difference that is negative. The differences are smaller than the prime in size.
    #[inline]
    fn lifted(&self, difference: impl Fn(usize, u32) -> u32) -> Lanes {
        Lanes(std::array::from_fn(|lane| {
            let prime = self.constants.moduli.primes.0[lane];
            let difference = difference(lane, prime);
            // The sign as a mask, which every vector unit can form.
            difference.wrapping_add(prime & (difference.cast_signed() >> 31).cast_unsigned())
        }))
    }
}

impl Ring for Bundle {
    type Elem = Lanes;

    const STRIP_WIDTH: usize = 12;
    const COST: usize = 4;

    #[inline]
    fn control(&self) -> &Control {
        &self.control
    }

    #[inline]
    fn zero(&self) -> Lanes {
        Lanes([0; BUNDLE])
    }

    #[inline]
    fn one(&self) -> Lanes {
        self.constants.one
    }

    fn integer(&self, value: i64) -> Lanes {
        match value {
            0..SMALL => self.with_residues([value as u32; BUNDLE]),
            ..0 if value > -SMALL => self.neg(&self.integer(-value)),
            _ => self.with_residues(self.fields().each_ref().map(|field| field.integer(value) as u32)),
        }
    }

    #[inline]
    fn is_zero(&self, a: &Lanes) -> bool {
        a.0[0] | a.0[1] == 0
    }

    #[inline]
    fn add(&self, a: &Lanes, b: &Lanes) -> Lanes {
        self.lifted(|lane, prime| (a.0[lane] + b.0[lane]).wrapping_sub(prime))
    }

    #[inline]
    fn sub(&self, a: &Lanes, b: &Lanes) -> Lanes {
        self.lifted(|lane, _| a.0[lane].wrapping_sub(b.0[lane]))
    }

    #[inline]
    fn neg(&self, a: &Lanes) -> Lanes {
        self.sub(&self.zero(), a)
    }

    #[inline]
    fn mul(&self, a: &Lanes, b: &Lanes) -> Lanes {
        let mut product = [*a];
        self.scale(&mut product, b);
        product[0]
    }

    #[inline]
    fn add_product(&self, sum: &mut Lanes, a: &Lanes, b: &Lanes) {
        self.kernel.add_scaled_lanes(&self.constants.moduli, std::slice::from_mut(sum), a, std::slice::from_ref(b));
    }

    #[inline]
    fn scale(&self, row: &mut [Lanes], factor: &Lanes) {
        self.kernel.multiply_lanes(&self.constants.moduli, row, Factors::Same(factor));
    }

    fn scale_each(&self, row: &mut [Lanes], factors: &[Lanes]) {
        self.kernel.multiply_lanes(&self.constants.moduli, row, Factors::Each(factors));
    }

    fn add_scaled(&self, row: &mut [Lanes], factor: &Lanes, other: &[Lanes]) {
        self.check();
        self.kernel.add_scaled_lanes(&self.constants.moduli, row, factor, other);
    }

    fn add_combination(&self, row: &mut [Lanes], terms: &[Term<Lanes>], rows: &[Lanes]) {
        self.add_found_terms(row, terms, |(factor, offset)| (factor, *offset), rows);
    }

    #[inline]
    fn add_found_terms<'a, T>(
        &self,
        row: &mut [Lanes],
        items: &'a [T],
        find: impl Fn(&'a T) -> Term<&'a Lanes>,
        rows: &[Lanes],
    ) {
        self.check();
        self.kernel.add_combination_lanes(&self.constants.moduli, row, &LaneTerms { items, find }, rows);
    }
}

impl Field for Bundle {
    /// That of the first prime.
    fn characteristic(&self) -> u64 {
        self.fields()[0].prime()
    }

    /// The power a^(p−2) of Fermat's theorem, which all lanes find in step.
    fn inv(&self, a: &Lanes) -> Lanes {
        let Constants { moduli, one, .. } = &*self.constants;
        if a.0.contains(&0) {
            Control::abort(Error::inconsistent("a prime of a bundle divides a pivot"));
        }
        if a == one {
            return *one;
        }
        let [inverse, _] = (0..LANE_BITS).fold([*one, *a], |mut powers @ [_, square], bit| {
            let factor = |lane: usize| {
                let is_set = ((moduli.primes.0[lane] - 2) >> bit & 1).wrapping_neg();
                square.0[lane] & is_set | one.0[lane] & !is_set
            };
            self.scale_each(&mut powers, &[Lanes(std::array::from_fn(factor)), square]);
            powers
        });
        inverse
    }

    fn rational(&self, number: &Rational) -> Option<Lanes> {
        let denominator = self.long_integer(number.denominator().as_ibig());
        (!denominator.0.contains(&0)).then(|| self.div(&self.long_integer(number.numerator()), &denominator))
    }

    /// The roots modulo the first prime that are roots modulo the second too.
    fn rational_roots(&self, polynomial: &[Lanes]) -> Vec<Rational> {
        // Montgomery's form is a constant multiple of the polynomial.
        let [first, second] = [0, 1].map(|lane| {
            univariate::trimmed(&self.fields()[lane], polynomial.iter().map(|c| c.0[lane].into()).collect())
        });
        let mut roots = if first.len() > 1 { self.fields()[0].rational_roots(&first) } else { Vec::new() };
        let field = &self.fields()[1];
        roots.retain(|root| field.rational(root).is_some_and(|root| univariate::evaluate(field, &second, &root) == 0));
        roots
    }

    fn invert_all(&self, row: &mut [Lanes]) {
        inversion::invert_all(self, row);
    }
}
