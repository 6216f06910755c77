//! Seeded random input for the property tests of all crates.

use std::ops::Range;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::arith::Field;
use crate::poly::{Poly, PolyRing};

/// The largest prime below 2⁵⁰.
pub const PRIME: u64 = (1 << 50) - 27;

/// Property tests draw the same cases in every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2004), failure_persistence: None, ..Config::default() }
}

/// Exponent vectors with integer coefficients.
pub type Terms = Vec<(Vec<u32>, i64)>;

pub fn terms(variables: usize, exponents: Range<u32>, count: Range<usize>) -> impl Strategy<Value = Terms> {
    let coefficient = prop::sample::select(vec![-3, -2, -1, 1, 2, 5]);
    prop::collection::vec((prop::collection::vec(exponents, variables), coefficient), count)
}

pub fn from_terms<F: Field>(ring: &PolyRing<F>, terms: &Terms) -> Poly<F::Elem> {
    ring.collect(terms.iter().map(|(exponents, c)| (exponents.iter().copied().collect(), ring.field.integer(*c))))
}
