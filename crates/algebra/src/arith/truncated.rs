//! The rings ℤ/pᵏ and K[y]/yᵏ, in which Hensel's lemma lifts factors.

use dashu_base::RemEuclid;

use super::convolution::{self, Coded, Product};
use super::{Field, Integer, Ring, Zp, univariate};
use crate::control::Control;
use crate::memory;

/// A discrete valuation ring modulo a power of its maximal ideal. That power is the *precision*. An element stands for
/// itself at every higher precision.
pub trait Truncated: Ring {
    type Residues: Field;

    fn residues(&self) -> &Self::Residues;
    fn precision(&self) -> usize;
    fn with_precision(&self, precision: usize) -> Self;
    /// The image of an element of any precision.
    fn truncate(&self, element: &Self::Elem) -> Self::Elem;
    /// An element with the given residue.
    fn with_residue(&self, residue: &<Self::Residues as Ring>::Elem) -> Self::Elem;
}

pub(super) type Dense<R> = Vec<<R as Ring>::Elem>;

/// The ring ℤ/pᵏ. Its elements are not negative.
#[derive(Clone)]
pub struct PrimePower {
    field: Zp,
    precision: usize,
    pub modulus: Integer,
}

impl PrimePower {
    pub fn new(field: &Zp, precision: usize) -> Self {
        Self { field: field.clone(), precision, modulus: Integer::from(field.prime()).pow(precision) }
    }

    /// The integer of least absolute value that an element stands for.
    pub fn centred(&self, element: Integer) -> Integer {
        if &element * 2 > self.modulus { element - &self.modulus } else { element }
    }

    /// The inverse of a unit.
    pub fn inverse(&self, unit: &Integer) -> Integer {
        let start = self.field.inv(&self.field.integer(unit % self.field.prime() as i64));
        let improved = |inverse: Integer, _| self.mul(&inverse, &self.truncate(&(2 - unit * &inverse)));
        (0..self.precision.next_power_of_two().ilog2()).fold(start.into(), improved)
    }
}

impl Ring for PrimePower {
    type Elem = Integer;

    fn control(&self) -> &Control {
        self.field.control()
    }

    fn integer(&self, value: i64) -> Integer {
        if value == 0 { Integer::ZERO } else { self.truncate(&value.into()) }
    }

    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        let sum = a + b;
        if sum < self.modulus { sum } else { sum - &self.modulus }
    }

    fn neg(&self, a: &Integer) -> Integer {
        if a.is_zero() { Integer::ZERO } else { &self.modulus - a }
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        a * b % &self.modulus
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Integer, &'a Integer)>) -> Integer {
        pairs.map(|(a, b)| a * b).sum::<Integer>() % &self.modulus
    }

    fn convolve(&self, products: &[Product<&Integer>]) -> Vec<Coded<Integer>> {
        let mut sums = convolution::integers::over_integers(products, self.control());
        sums.iter_mut().for_each(|sum| sum.coefficient %= &self.modulus);
        sums.retain(|sum| !sum.coefficient.is_zero());
        sums
    }
}

impl Truncated for PrimePower {
    type Residues = Zp;

    fn residues(&self) -> &Zp {
        &self.field
    }

    fn precision(&self) -> usize {
        self.precision
    }

    fn with_precision(&self, precision: usize) -> Self {
        Self::new(&self.field, precision)
    }

    fn truncate(&self, element: &Integer) -> Integer {
        element.rem_euclid(&self.modulus).into()
    }

    fn with_residue(&self, residue: &u64) -> Integer {
        (*residue).into()
    }
}

/// The ring K[y]/yᵏ. Its elements are dense polynomials.
#[derive(Clone)]
pub struct PowerSeries<'a, F> {
    pub field: &'a F,
    pub precision: usize,
}

impl<F: Field> PowerSeries<'_, F> {
    /// The inverse of a unit.
    pub fn inverse(&self, unit: &[F::Elem]) -> Dense<F> {
        let scale = self.field.inv(&unit[0]);
        let mut normalised = unit.to_vec();
        self.field.scale(&mut normalised, &scale);
        let mut inverse = memory::filled(self.field.zero(), self.precision);
        inverse[0] = scale;
        univariate::divide_series(self.field, &mut inverse, &normalised);
        univariate::trimmed(self.field, inverse)
    }
}

impl<F: Field> Ring for PowerSeries<'_, F> {
    type Elem = Dense<F>;

    fn control(&self) -> &Control {
        self.field.control()
    }

    fn integer(&self, value: i64) -> Dense<F> {
        if value == 0 { Vec::new() } else { self.with_residue(&self.field.integer(value)) }
    }

    fn is_zero(&self, a: &Dense<F>) -> bool {
        a.is_empty()
    }

    fn add(&self, a: &Dense<F>, b: &Dense<F>) -> Dense<F> {
        univariate::add_scaled(self.field, a.clone(), &self.field.one(), b)
    }

    fn neg(&self, a: &Dense<F>) -> Dense<F> {
        a.iter().map(|coefficient| self.field.neg(coefficient)).collect()
    }

    fn mul(&self, a: &Dense<F>, b: &Dense<F>) -> Dense<F> {
        let mut product = univariate::mul(self.field, a, b);
        product.truncate(self.precision);
        univariate::trimmed(self.field, product)
    }

    /// One product over the field, by Kronecker's substitution.
    fn dense_product(&self, a: &[Dense<F>], b: &[Dense<F>]) -> Vec<Dense<F>> {
        let longest = |dense: &[Dense<F>]| dense.iter().map(Vec::len).fold(1, usize::max);
        let stride = longest(a) + longest(b) - 1;
        let [a, b] = [a, b].map(|dense| {
            let mut flat = memory::filled(self.field.zero(), dense.len() * stride);
            flat.chunks_mut(stride).zip(dense).for_each(|(slot, series)| slot[..series.len()].clone_from_slice(series));
            univariate::trimmed(self.field, flat)
        });
        let series =
            |part: &[F::Elem]| univariate::trimmed(self.field, part[..part.len().min(self.precision)].to_vec());
        univariate::mul(self.field, &a, &b).chunks(stride).map(series).collect()
    }
}

impl<F: Field> Truncated for PowerSeries<'_, F> {
    type Residues = F;

    fn residues(&self) -> &F {
        self.field
    }

    fn precision(&self) -> usize {
        self.precision
    }

    fn with_precision(&self, precision: usize) -> Self {
        Self { precision, ..*self }
    }

    fn truncate(&self, element: &Dense<F>) -> Dense<F> {
        univariate::trimmed(self.field, element[..element.len().min(self.precision)].to_vec())
    }

    fn with_residue(&self, residue: &F::Elem) -> Dense<F> {
        univariate::trimmed(self.field, vec![residue.clone()])
    }
}
