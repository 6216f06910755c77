//! What a run modulo one prime records for the runs modulo other primes: the coefficients of A that it needed, the
//! eigenvalues of the residue, and the plans of the reduction. A later run checks what it takes over, so a trace saves
//! time and changes no result.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, PoisonError};

use algebra::arith::{Fraction, Rational, from_fraction};

use crate::family::{Plans, Precision};

/// Eigenvalues are not recorded for blocks up to this size, where finding them is faster than looking them up.
const SMALL_BLOCK: usize = 4;

#[derive(Default)]
pub struct Trace {
    needs: Mutex<Option<Needs>>,
    /// The eigenvalues of the residues that have been found, by the first monomial of the block.
    eigenvalues: Mutex<BTreeMap<usize, Arc<[Rational]>>>,
    pub(super) plans: Plans,
}

/// The numbers lⱼ, pᵢ and T of `blocks`, which tell what coefficients of A are needed.
#[derive(Clone)]
pub(super) struct Needs {
    pub pole_orders: Vec<usize>,
    /// The pᵢ, or 1 for each stable monomial if the last term of the connection is wanted only modulo these.
    pub lags: Vec<usize>,
    pub terms: usize,
}

impl Needs {
    pub fn depth(&self) -> usize {
        self.pole_orders.iter().copied().fold(0, usize::max)
    }

    pub fn precision(&self) -> Precision {
        let orders = self.pole_orders.iter().map(|order| order + self.terms + 1).collect();
        Precision { orders, lags: self.lags.clone() }
    }
}

impl Trace {
    pub(super) fn needs(&self) -> Option<Needs> {
        self.needs.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn note_needs(&self, needs: Needs) {
        *self.needs.lock().unwrap_or_else(PoisonError::into_inner) = Some(needs);
    }

    pub(super) fn eigenvalues(&self, members: &[usize]) -> Arc<[Rational]> {
        let all =
            (members.len() > SMALL_BLOCK).then(|| self.eigenvalues.lock().unwrap_or_else(PoisonError::into_inner));
        all.and_then(|all| all.get(&members[0]).cloned()).unwrap_or_default()
    }

    pub(super) fn note_eigenvalues(&self, members: &[usize], found: impl Iterator<Item = Fraction>) {
        if members.len() > SMALL_BLOCK {
            let mut all = self.eigenvalues.lock().unwrap_or_else(PoisonError::into_inner);
            all.entry(members[0]).or_insert_with(|| found.map(from_fraction).collect());
        }
    }
}

/// The hash of a computation chooses its primes, and the trace must not affect that choice.
impl Hash for Trace {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
