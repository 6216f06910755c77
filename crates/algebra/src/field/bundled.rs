//! Lifts a result with long entries to ℚ, from its images in [`Bundle`]s of primes.
//!
//! One run modulo a prime of 50 bits is the *witness*. Its values take no part in the reconstruction, and must confirm
//! it. So the chance of error is bounded by the witness alone. If the runs disagree in any way, [`modular`] decides.

use super::modular::{self, Computation};
use super::{CoefficientField, Number, Place};
use crate::arith::{BUNDLE, Bundle, Field, Mode, Reconstruction, Residues, Ring, Zp, bundle_primes_for};
use crate::control::{CAN_UNWIND, Control};
use crate::error::Result;
use crate::memory;
use crate::parallel;

/// A result with more values than this does not run on bundles, whose matrices would not fit the cache.
const MOST_VALUES: usize = 1 << 16;
/// If the witness refutes this many guesses, some prime is bad.
const MOST_REFUTATIONS: usize = 3;

/// A computation that tends to need many primes.
pub trait LongComputation: Computation {
    /// The lengths of consecutive runs of the values, along each of which they tend to get longer.
    fn runs(shape: &Self::Shape) -> Vec<usize>;
}

/// Gives the result of [`modular::solve`].
pub fn solve<C: LongComputation>(
    computation: &C,
    coefficients: &CoefficientField,
    mode: Mode,
) -> Result<(C::Shape, Vec<Number>)> {
    // A bundle leaves its run by unwinding when only some of its primes divide a pivot.
    let applies = CAN_UNWIND && coefficients.is_rationals() && mode == Mode::Modular;
    let in_bundles = || Result::<_>::Ok(parallel::or_on_one_thread(|| lift(computation, coefficients)));
    match applies.then(|| Control::guard(in_bundles)) {
        Some(Ok(Some(lifted))) => Ok(lifted),
        // Single primes need less memory, so they get their turn after a shortage too.
        _ => modular::solve(computation, coefficients, mode),
    }
}

/// One run of the computation: in the bundle if there is one and it serves, and otherwise at the single prime.
struct Job {
    bundle: Option<Place<Bundle>>,
    single: Place<Zp>,
}

/// What a job has found.
struct Images<S> {
    shape: S,
    fields: Vec<Zp>,
    /// For each field, all values.
    values: Vec<Vec<u64>>,
}

impl Job {
    fn run<C: Computation>(self, computation: &C) -> Option<Images<C::Shape>> {
        // Whatever stops a bundle is met again by the single prime, unless it is the fault of the bundle.
        let in_bundle = |place: Place<Bundle>| {
            let (shape, values) = Control::guard(|| computation.run(&place)).ok()?;
            Some(Images { shape, fields: place.field.fields().to_vec(), values: place.field.images(values).into() })
        };
        let images = self.bundle.and_then(in_bundle).or_else(|| {
            let (shape, values) = computation.run(&self.single).ok()?;
            Some(Images { shape, fields: vec![self.single.field], values: vec![values] })
        })?;
        images.fields.iter().for_each(|field| field.control().note_prime(field.prime()));
        Some(images)
    }
}

/// `None` if a run fails, or if the runs disagree.
fn lift<C: LongComputation>(computation: &C, rationals: &CoefficientField) -> Option<(C::Shape, Vec<Number>)> {
    let control = rationals.control();
    let (mut singles, mut primes) = (rationals.places(computation), bundle_primes_for(computation));
    let mut next_bundle =
        || place_of(Bundle::new(std::array::from_fn(|_| primes.next().expect("primes go on")), control));
    let mut job = |bundle: Option<Place<Bundle>>| Job { bundle, single: singles.next().expect("primes go on") };
    let run_all = |jobs: Vec<Job>| Option::<Vec<_>>::from_iter(parallel::map(jobs, |job| job.run(computation)));

    // The first bundle runs beside the witness, so it goes by the computation's own bound for the number of values.
    // The later ones go by the number that the witness has found, which is much smaller for a sparse result.
    let mut first_bundle = next_bundle();
    first_bundle.room = MOST_VALUES;
    let mut round = run_all(vec![job(None), job(Some(first_bundle))])?;
    let witness = round.remove(0);
    let (field, expected) = (&witness.fields[0], &witness.values[0]);
    let mut residues = Residues::in_runs(C::runs(&witness.shape));
    let (mut uses_bundles, mut jobs, mut refutations) = (expected.len() <= MOST_VALUES, 2, 0);
    while refutations < MOST_REFUTATIONS {
        for Images { shape, fields, values } in round {
            if shape != witness.shape {
                return None;
            }
            fields.iter().zip(values).for_each(|(field, values)| residues.absorb(field, values));
        }
        match residues.guess(control) {
            Some(guess) if residues.agrees(&guess, field, expected) => {
                return Some((witness.shape, memory::collect(guess.into_iter().map(Number::Prime))));
            }
            guess => refutations += usize::from(guess.is_some()),
        }
        // A run that has the threads to itself ends sooner, so none is started that is likely to be superfluous.
        let likely = residues.missing_primes().div_ceil(if uses_bundles { BUNDLE } else { 1 });
        let count = modular::next_batch(jobs).min(likely.max(1));
        round = run_all((0..count).map(|_| job(uses_bundles.then(&mut next_bundle))).collect())?;
        uses_bundles &= round.iter().any(|images| images.fields.len() > 1);
        jobs += count;
    }
    None
}

fn place_of(bundle: Bundle) -> Place<Bundle> {
    Place::new(&bundle.clone(), Box::new(move |number| bundle.rational(number.as_rational()?)))
}
