//! One run of a computation, in a bundle or at a single prime.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use crate::arith::{BUNDLE, Bundle, Field, LANE_BITS, Ring, Zp, bundle_primes_for};
use crate::control::Control;
use crate::field::modular::Computation;
use crate::field::{CoefficientField, Place};

/// About what a bundle and a single prime add to the modulus.
pub const BUNDLE_BITS: usize = BUNDLE * LANE_BITS as usize;
pub const SINGLE_BITS: usize = 50;

/// It runs in the bundle if there is one and it serves, and otherwise at the single prime.
pub struct Job {
    bundle: Option<Place<Bundle>>,
    single: Place<Zp>,
    pub is_witness: bool,
}

/// What a job has found.
pub struct Images<S> {
    pub shape: S,
    pub fields: Vec<Zp>,
    /// For each field, all values.
    pub values: Vec<Vec<u64>>,
}

impl<S> Images<S> {
    pub fn bits(&self) -> usize {
        if self.fields.len() > 1 { BUNDLE_BITS } else { SINGLE_BITS }
    }
}

impl Job {
    /// What it is meant to add to the modulus.
    pub fn bits(&self) -> usize {
        if self.bundle.is_some() { BUNDLE_BITS } else { SINGLE_BITS }
    }

    /// `None` if the run fails or has been withdrawn.
    pub fn run<C: Computation>(self, computation: &C) -> Option<Images<C::Shape>> {
        if let Some(place) = self.bundle {
            // Whatever stops a bundle is met again by the single prime, unless it is the fault of the bundle.
            match Control::guard(|| computation.run(&place)) {
                Ok((shape, values)) => {
                    let (fields, values) = (place.field.fields().to_vec(), place.field.images(values).into());
                    return Some(Images { shape, fields, values });
                }
                Err(_) if place.field.is_withdrawn() => return None,
                Err(_) => {}
            }
        }
        let (shape, values) = computation.run(&self.single).ok()?;
        Some(Images { shape, fields: vec![self.single.field], values: vec![values] })
    }
}

/// Makes jobs, each with new primes.
pub struct Supply<'a> {
    control: &'a Control,
    singles: Box<dyn Iterator<Item = Place<Zp>> + Send + 'a>,
    small_primes: Box<dyn Iterator<Item = u32> + Send + 'a>,
    is_closed: Arc<AtomicBool>,
}

impl<'a> Supply<'a> {
    pub fn new<C: Computation + 'a>(computation: &C, rationals: &'a CoefficientField) -> Self {
        Self {
            control: rationals.control(),
            singles: Box::new(rationals.places(computation)),
            small_primes: Box::new(bundle_primes_for(computation)),
            is_closed: Arc::default(),
        }
    }

    pub fn single(&mut self) -> Job {
        Job { bundle: None, single: self.singles.next().expect("primes go on"), is_witness: false }
    }

    pub fn witness(&mut self) -> Job {
        Job { is_witness: true, ..self.single() }
    }

    /// A job whose bundle admits `room` values.
    pub fn bundle(&mut self, room: usize) -> Job {
        let primes = std::array::from_fn(|_| self.small_primes.next().expect("primes go on"));
        let bundle = Bundle::new(primes, self.control, &self.is_closed);
        let mut place = Place::new(&bundle.clone(), Box::new(move |number| bundle.rational(number.as_rational()?)));
        place.room = room;
        Job { bundle: Some(place), ..self.single() }
    }

    /// Withdraws the bundles that are under way.
    pub fn close(&self) {
        self.is_closed.store(true, Relaxed);
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed.load(Relaxed)
    }
}
