//! The record of a run, by which another prime repeats it without a search and without the rows that gave zero.

use std::ops::Range;

use super::matrix::Matrix;
use crate::arith::Field;
use crate::memory;

/// The pool begins with the coefficients of the generators, and each step appends those of its new polynomials.
#[derive(Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// Where the polynomials of the result stand in the pool.
    pub results: Vec<Range<usize>>,
    /// A hash of the monomials that the steps have found. A run that records no steps has it too.
    pub fingerprint: u64,
}

pub struct Step {
    pub matrix: Matrix,
    /// The columns of each new polynomial.
    pub supports: Vec<Vec<u32>>,
}

impl Trace {
    /// The coefficients of the result, from those of the generators. There are none if some step
    /// ends otherwise than it did: then this prime is bad, or the first was.
    pub fn replay<F: Field>(&self, field: &F, mut pool: Vec<F::Elem>) -> Option<Vec<Vec<F::Elem>>> {
        for Step { matrix, supports } in &self.steps {
            let echelon = matrix.reduce(field, &pool).echelon;
            if !echelon.iter().map(|row| &row.columns).eq(supports) {
                return None;
            }
            echelon.into_iter().for_each(|row| memory::extend(&mut pool, row.values));
        }
        Some(self.results.iter().map(|range| memory::copy(&pool[range.clone()])).collect())
    }
}
