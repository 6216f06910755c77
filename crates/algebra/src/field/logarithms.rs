//! The table by which the elements of a small finite field print as powers of its generator.

use super::{Number, Polynomial};
use crate::arith::Zp;
use crate::arith::univariate::mul_modulo;

/// The discrete logarithm of each nonzero element. An element is indexed by its coordinates, read as digits in base p.
#[derive(Debug)]
pub(super) struct Logarithms {
    prime: u64,
    exponents: Vec<u32>,
}

impl Logarithms {
    pub fn new(field: &Zp, modulus: &[u64]) -> Self {
        let prime = field.prime();
        let mut exponents = vec![0; prime.pow(modulus.len() as u32 - 1) as usize];
        let mut power = vec![1];
        for exponent in 0..exponents.len() as u32 - 1 {
            exponents[power.iter().rev().fold(0, |index, digit| index * prime + digit) as usize] = exponent;
            power = mul_modulo(field, &[0, 1], &power, modulus);
        }
        Self { prime, exponents }
    }

    pub fn size(&self) -> usize {
        self.exponents.len()
    }

    pub fn of(&self, element: &Polynomial) -> u32 {
        let prime = self.prime as i64;
        let digit =
            |coefficient: &Number| coefficient.as_integer().map_or(0, |value| (value % prime).rem_euclid(prime));
        let index: i64 = element.terms().iter().map(|(power, c)| digit(c) * prime.pow(power.exponents()[0])).sum();
        self.exponents[index as usize]
    }
}
