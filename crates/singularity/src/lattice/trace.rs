//! What a run modulo one prime records for the runs modulo later primes: the orders of the columns of A, the
//! eigenvalues of the residue, and the plan of the reduction. A later run checks what it takes over, so a trace saves
//! time and changes no result.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{Hash, Hasher};
use std::sync::{Mutex, OnceLock, PoisonError};

use algebra::arith::{Fraction, Rational, from_fraction};

use crate::family::Plans;

/// Eigenvalues are not recorded for blocks up to this size, where finding them is faster than looking them up.
const SMALL_BLOCK: usize = 4;

#[derive(Default)]
pub struct Trace {
    /// The orders to which the columns of A were needed.
    pub(super) orders: OnceLock<Vec<usize>>,
    /// The eigenvalues of the residues that have been found, by the size of the block.
    eigenvalues: Mutex<BTreeMap<usize, BTreeSet<Fraction>>>,
    pub(super) plans: Plans,
}

impl Trace {
    pub(super) fn eigenvalues(&self, size: usize) -> Vec<Rational> {
        let all = self.eigenvalues.lock().unwrap_or_else(PoisonError::into_inner);
        all.get(&size).into_iter().flatten().copied().map(from_fraction).collect()
    }

    pub(super) fn note_eigenvalues(&self, size: usize, found: &[Fraction]) {
        let mut all = self.eigenvalues.lock().unwrap_or_else(PoisonError::into_inner);
        if size > SMALL_BLOCK && all.get(&size).is_none_or(|known| known.len() < 8 * size) {
            all.entry(size).or_default().extend(found);
        }
    }
}

/// The hash of a computation chooses its primes, and the trace must not affect that choice.
impl Hash for Trace {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
