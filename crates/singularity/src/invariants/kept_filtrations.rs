//! A cache of the Kashiwara-Malgrange filtrations of a germ, one for each prime, so that its next Hodge ideal does not
//! compute them again.

use std::any::Any;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use algebra::arith::Field;
use algebra::error::{Error, Result};
use algebra::memory;
use algebra::poly::{MonomialOrder, Poly, PolyRing};

use super::with_suitable_order;
use crate::lattice::{KashiwaraMalgrange, Lattice};

/// The cache holds at most this many bytes, and at most an eighth of the memory limit.
const MOST_KEPT: usize = 256 << 20;

/// The V-filtrations of a germ at the places where they have been needed.
#[derive(Default)]
pub(super) struct KeptFiltrations(Mutex<Vec<Kept>>);

struct Kept {
    bytes: usize,
    /// A [`Local`] over some field.
    local: Box<dyn Any + Send>,
}

struct Local<E> {
    characteristic: u64,
    order: MonomialOrder,
    f: Poly<E>,
    filtration: Arc<KashiwaraMalgrange<E>>,
}

impl KeptFiltrations {
    /// The filtration of f, up to this level or a higher one.
    pub fn at<F: Field>(
        &self,
        ring: &PolyRing<F>,
        f: &Poly<F::Elem>,
        level: usize,
    ) -> Result<Arc<KashiwaraMalgrange<F::Elem>>> {
        let characteristic = ring.field.characteristic();
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let matching = |kept: &Kept| {
            let local: &Local<F::Elem> = kept.local.downcast_ref()?;
            let is_same = local.characteristic == characteristic && local.order == ring.order && local.f == *f;
            is_same.then(|| local.filtration.clone())
        };
        if let Some(known) = lock().iter().find_map(matching).filter(|known| known.level >= level) {
            return Ok(known);
        }
        let (suitable, sorted) = with_suitable_order(&ring.field, f.clone(), ring.variables());
        let lattice = Lattice::new(&suitable, sorted)?.ok_or_else(Error::not_isolated)?;
        let filtration = Arc::new(KashiwaraMalgrange::new(&lattice, &ring.order, level)?);
        let bytes = 8 * filtration.words(&ring.field);
        let local = Local { characteristic, order: ring.order.clone(), f: f.clone(), filtration: filtration.clone() };
        let mut all = lock();
        all.retain(|kept| matching(kept).is_none());
        if bytes + all.iter().map(|kept| kept.bytes).sum::<usize>() <= MOST_KEPT.min(memory::limit() / 8) {
            all.push(Kept { bytes, local: Box::new(local) });
        }
        Ok(filtration)
    }
}

impl fmt::Debug for KeptFiltrations {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("KeptFiltrations")
    }
}
