//! The field K[a]/(m) for an irreducible polynomial m over any field K.

use std::sync::Arc;

use super::factor::finite;
use super::{Field, Random, Rational, Ring, univariate};
use crate::control::Control;

/// An element is a dense polynomial of lower degree than the modulus.
#[derive(Clone, Debug)]
pub struct AlgebraicExtension<F: Field> {
    base: F,
    modulus: Arc<[F::Elem]>,
}

impl<F: Field> AlgebraicExtension<F> {
    /// The modulus must be irreducible.
    pub fn new(base: &F, modulus: Vec<F::Elem>) -> Self {
        Self { base: base.clone(), modulus: univariate::monic(base, modulus).into() }
    }

    /// The monic minimal polynomial of the generator.
    pub fn modulus(&self) -> &[F::Elem] {
        &self.modulus
    }

    /// The value of any polynomial at the generator.
    pub fn reduce(&self, polynomial: Vec<F::Elem>) -> Vec<F::Elem> {
        univariate::div_rem(&self.base, polynomial, &self.modulus).1
    }

    /// An extension of the finite field `base` with at least `size` elements, or `None` if `base` has that many itself.
    pub fn of_size(base: &F, size: u64) -> Option<Self> {
        let base_size = base.characteristic().checked_pow(base.degree() as u32)?;
        let degree = size.saturating_sub(1).max(1).ilog(base_size) as usize + 1;
        let mut random = Random::default();
        let mut coefficient = || base.random(&mut random, base.characteristic());
        let candidates = std::iter::repeat_with(|| (0..degree).map(|_| coefficient()).chain([base.one()]).collect());
        let is_irreducible = |modulus: &Vec<F::Elem>| {
            univariate::is_squarefree(base, modulus) && finite::factor_degrees(base, modulus).len() == 1
        };
        let modulus = candidates.take_while(|_| degree > 1).find(is_irreducible)?;
        Some(Self::new(base, modulus))
    }

    pub fn embed(&self, element: F::Elem) -> Vec<F::Elem> {
        univariate::trimmed(&self.base, vec![element])
    }
}

impl<F: Field> Ring for AlgebraicExtension<F> {
    type Elem = Vec<F::Elem>;

    fn control(&self) -> &Control {
        self.base.control()
    }

    fn integer(&self, value: i64) -> Self::Elem {
        self.embed(self.base.integer(value))
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.is_empty()
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        univariate::add_scaled(&self.base, a.clone(), &self.base.one(), b)
    }

    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        a.iter().map(|coordinate| self.base.neg(coordinate)).collect()
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        univariate::mul_modulo(&self.base, a, b, &self.modulus)
    }
}

impl<F: Field> Field for AlgebraicExtension<F> {
    fn characteristic(&self) -> u64 {
        self.base.characteristic()
    }

    fn degree(&self) -> usize {
        self.base.degree() * (self.modulus.len() - 1)
    }

    fn inv(&self, a: &Self::Elem) -> Self::Elem {
        univariate::inverse_modulo(&self.base, a, &self.modulus)
    }

    fn rational(&self, number: &Rational) -> Option<Self::Elem> {
        self.base.rational(number).map(|element| self.embed(element))
    }

    /// The rational roots are the common roots of the polynomial's coordinates over the base.
    fn rational_roots(&self, polynomial: &[Self::Elem]) -> Vec<Rational> {
        let coordinate = |index: usize| {
            let coefficients =
                polynomial.iter().map(|coefficient| coefficient.get(index).cloned().unwrap_or(self.base.zero()));
            univariate::trimmed(&self.base, coefficients.collect())
        };
        let common = (0..self.modulus.len() - 1)
            .fold(Vec::new(), |common, index| univariate::gcd(&self.base, &common, &coordinate(index)));
        self.base.rational_roots(&common)
    }

    fn random(&self, random: &mut Random, choices: u64) -> Self::Elem {
        univariate::trimmed(&self.base, (1..self.modulus.len()).map(|_| self.base.random(random, choices)).collect())
    }
}
