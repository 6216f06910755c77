//! Monomials as single integers, for the inner loops under a local degree ordering.

use super::{Monomial, MonomialOrder, Poly};
use crate::error::{Error, Result};

/// A packed monomial. Keys add as monomials multiply, and ascend as monomials descend.
pub type Key = u128;

/// The layout of keys for one ordering. A key is cut into bit fields: the top field has the weighted degree, and the
/// fields below it break ties as the ordering does.
#[derive(Clone, Debug)]
pub struct Packing {
    weights: Vec<i64>,
    lexicographic: bool,
    field_bits: u32,
    /// The key of each variable.
    units: Vec<Key>,
    max_degree: i64,
}

impl Packing {
    pub fn new(order: &MonomialOrder) -> Self {
        debug_assert!(order.is_local_degree());
        let (weights, lexicographic) = (order.weights().to_vec(), order.breaks_ties_lexicographically());
        let n = weights.len();
        let lightest = if lexicographic { 1 } else { weights.iter().copied().min().unwrap_or(1) };
        // One bit is spare, so that the sum of two keys cannot wrap.
        let field_bits = ((Key::BITS - 2 - lightest.ilog2()) / n as u32).min(30);
        let field = |index: usize| -> Key { 1 << (field_bits * index as u32) };
        let tie_breakers = |variable: usize| -> Key {
            if lexicographic {
                // With the degree fixed, a larger exponent leaves less degree to the variables after it.
                (1..=variable).map(|first| field(n - 1 - first) * weights[variable] as Key).sum()
            } else {
                variable.checked_sub(1).map_or(0, field)
            }
        };
        let units = (0..n).map(|variable| field(n - 1) * weights[variable] as Key + tie_breakers(variable)).collect();
        Self { max_degree: ((1 << field_bits) - 1) * lightest, weights, lexicographic, field_bits, units }
    }

    /// Fails unless all monomials up to this degree have keys.
    pub fn require(&self, degree: i64) -> Result<()> {
        if degree <= self.max_degree {
            return Ok(());
        }
        let (n, most) = (self.weights.len(), self.max_degree);
        Err(Error::limit(format!("this needs monomials of degree {degree}, and {n} variables allow at most {most}")))
    }

    pub fn max_degree(&self) -> i64 {
        self.max_degree
    }

    fn degree_shift(&self) -> u32 {
        self.field_bits * (self.weights.len() as u32 - 1)
    }

    /// The least key of a degree above the given one.
    pub fn bound_above(&self, degree: i64) -> Key {
        ((degree.clamp(-1, self.max_degree) + 1) as Key) << self.degree_shift()
    }

    pub fn degree(&self, key: Key) -> i64 {
        (key >> self.degree_shift()) as i64
    }

    /// The key of a monomial. Above `max_degree` a key cannot be unpacked, but packing is still additive modulo 2¹²⁸.
    pub fn pack(&self, monomial: &Monomial) -> Key {
        let parts = monomial.exponents().iter().zip(&self.units).map(|(&e, unit)| unit.wrapping_mul(e.into()));
        parts.fold(0, Key::wrapping_add)
    }

    pub fn unpack(&self, key: Key) -> Monomial {
        let mut monomial = Monomial::one(self.weights.len());
        self.unpack_into(key, monomial.exponents_mut());
        monomial
    }

    /// Writes the exponents of the monomial with this key.
    #[inline]
    pub fn unpack_into(&self, mut key: Key, exponents: &mut [u32]) {
        let mut next_field = || {
            let field = key as u32 & ((1 << self.field_bits) - 1);
            key >>= self.field_bits % u32::BITS;
            field
        };
        let others = exponents.iter_mut().zip(&self.weights).skip(1);
        // The degree in the variables that have been read.
        let mut degree = 0;
        if self.lexicographic {
            for (exponent, weight) in others.rev() {
                let later = std::mem::replace(&mut degree, next_field().into());
                *exponent = ((degree - later) / weight) as u32;
            }
        } else {
            for (exponent, weight) in others {
                *exponent = next_field();
                degree += i64::from(*exponent) * weight;
            }
        }
        exponents[0] = ((key as i64 - degree) / self.weights[0]) as u32;
    }

    /// The terms that have keys, ascending by key.
    pub fn pack_terms<E: Clone>(&self, poly: &Poly<E>) -> Vec<(Key, E)> {
        let fitting =
            poly.terms().iter().take_while(|(monomial, _)| monomial.weighted_degree(&self.weights) <= self.max_degree);
        fitting.map(|(monomial, coefficient)| (self.pack(monomial), coefficient.clone())).collect()
    }

    pub fn unpack_terms<E: Clone>(&self, terms: &[(Key, E)]) -> Poly<E> {
        Poly::from_sorted(terms.iter().map(|(key, coefficient)| (self.unpack(*key), coefficient.clone())).collect())
    }
}
