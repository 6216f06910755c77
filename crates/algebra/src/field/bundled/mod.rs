//! Lifts a result with long entries to ℚ, from its images in [`Bundle`](crate::arith::Bundle)s of primes.
//!
//! One run modulo a prime of 50 bits is the *witness*. Its values take no part in the reconstruction, and must confirm
//! it. So the chance of error is bounded by the witness alone. If the runs disagree in any way, [`modular`] decides.
//!
//! No thread waits for another. One that has finished a run goes on with the reconstruction, unless a second thread is
//! at it. Then it starts further runs, as many as seem to be missing. If none are, it is free for the parallel loops
//! within the runs that are under way.

mod job;

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use self::job::{BUNDLE_BITS, Images, Job, Supply};
use super::modular::{self, Computation};
use super::{CoefficientField, Number};
use crate::arith::{Mode, Rational, Reconstruction, Residues, Ring};
use crate::control::{CAN_UNWIND, Control};
use crate::error::Result;
use crate::memory;
use crate::parallel;

/// A result with more values than this does not run on bundles, whose matrices would not fit the cache.
const MOST_VALUES: usize = 1 << 16;
/// So few bits are found faster with single primes than with a bundle.
const FEW_BITS: usize = BUNDLE_BITS / 4;
/// After this many bundles have had to leave their run to a single prime, no more are tried.
const MOST_FAILED_BUNDLES: usize = 3;
/// If the witness refutes this many guesses, some prime is bad.
const MOST_REFUTATIONS: usize = 3;
/// Between two guesses, the length of the modulus grows by 1/`GROWTH_PARTS` or more, since a guess takes quadratic
/// time.
const GROWTH_PARTS: usize = 32;

/// A computation that tends to need many primes. What it tells about its values affects only the time.
pub trait LongComputation: Computation<Shape: Sync> {
    /// The lengths of consecutive runs of the values, along each of which they tend to get longer.
    fn runs(shape: &Self::Shape) -> Vec<usize>;

    /// A first estimate of the bits in the longest numerator.
    fn expected_bits(shape: &Self::Shape) -> usize;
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

/// `None` if a run fails, or if the runs disagree.
fn lift<C: LongComputation>(computation: &C, rationals: &CoefficientField) -> Option<(C::Shape, Vec<Number>)> {
    let mut supply = Supply::new(computation, rationals);
    // The first bundle runs beside the witness, so it goes by the computation's own bound for the number of values.
    // The later ones go by the number that the witness has found, which is much smaller for a sparse result.
    let first = [supply.witness(), supply.bundle(MOST_VALUES)];
    let state = State {
        supply,
        uses_bundles: true,
        failed_bundles: 0,
        running: first.len(),
        ordered_bits: BUNDLE_BITS,
        needed_bits: 0,
        absorbed_bits: 0,
        bits_for_next_guess: 0,
        arrived: Vec::new(),
        residues: None,
        refutations: 0,
        values: None,
    };
    let lifting = Lifting { computation, witness: OnceLock::new(), state: Mutex::new(state) };
    lifting.pursue(first.into());
    let values = lifting.state().values.take()?;
    Some((lifting.witness.into_inner()?.shape, memory::collect(values.into_iter().map(Number::Prime))))
}

struct Lifting<'a, C: LongComputation> {
    computation: &'a C,
    witness: OnceLock<Images<C::Shape>>,
    state: Mutex<State<'a, C::Shape>>,
}

struct State<'a, S> {
    supply: Supply<'a>,
    uses_bundles: bool,
    failed_bundles: usize,
    /// The number of jobs under way.
    running: usize,
    /// The bits that the modulus has once these are done.
    ordered_bits: usize,
    /// The current estimate of the bits that it needs.
    needed_bits: usize,
    /// The bits of the modulus of the residues.
    absorbed_bits: usize,
    /// No guess is made until that modulus has so many bits.
    bits_for_next_guess: usize,
    /// Images that are not yet among the residues.
    arrived: Vec<Images<S>>,
    /// `None` until the witness is there, and while a thread works on them.
    residues: Option<Residues>,
    refutations: usize,
    values: Option<Vec<Rational>>,
}

impl<'a, C: LongComputation> Lifting<'a, C> {
    fn state(&self) -> MutexGuard<'_, State<'a, C::Shape>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Does the jobs, and all that they give rise to.
    fn pursue(&self, jobs: Vec<Job>) {
        parallel::map(jobs, |job| {
            let mut jobs = vec![job];
            while let [_] = jobs[..] {
                self.run(jobs.remove(0));
                self.reconstruct();
                jobs = self.state().next_jobs();
            }
            self.pursue(jobs);
        });
    }

    fn run(&self, job: Job) {
        let (is_witness, ordered_bits) = (job.is_witness, job.bits());
        let images = job.run(self.computation);
        let mut state = self.state();
        state.running -= 1;
        let Some(images) = images else { return state.supply.close() };
        images.fields.iter().for_each(|field| field.control().note_prime(field.prime()));
        if is_witness {
            state.uses_bundles = images.values[0].len() <= MOST_VALUES;
            state.needed_bits = C::expected_bits(&images.shape);
            state.residues = Some(Residues::in_runs(C::runs(&images.shape)));
            self.witness.get_or_init(|| images);
            return;
        }
        if images.bits() < ordered_bits {
            state.ordered_bits -= ordered_bits - images.bits();
            state.failed_bundles += 1;
        }
        state.arrived.push(images);
    }

    /// Takes in the images that have arrived, unless another thread is doing so.
    fn reconstruct(&self) {
        let mut state = self.state();
        while !state.arrived.is_empty() && !state.supply.is_closed() {
            let (Some(witness), Some(mut residues)) = (self.witness.get(), state.residues.take()) else { return };
            let arrived = std::mem::take(&mut state.arrived);
            if arrived.iter().any(|images| images.shape != witness.shape) {
                return state.supply.close();
            }
            state.absorbed_bits += arrived.iter().map(Images::bits).sum::<usize>();
            let bits = state.absorbed_bits;
            let is_due = bits >= state.bits_for_next_guess;
            drop(state);
            for Images { fields, values, .. } in arrived {
                fields.iter().zip(values).for_each(|(field, values)| residues.absorb(field, values));
            }
            let (field, expected) = (&witness.fields[0], &witness.values[0]);
            let guess = is_due.then(|| residues.guess(field.control())).flatten();
            let is_confirmed = guess.as_ref().is_some_and(|guess| residues.agrees(guess, field, expected));
            state = self.state();
            state.refutations += usize::from(guess.is_some() && !is_confirmed);
            state.values = guess.filter(|_| is_confirmed);
            if is_confirmed || state.refutations == MOST_REFUTATIONS {
                return state.supply.close();
            }
            if is_due {
                state.bits_for_next_guess = bits + bits / GROWTH_PARTS;
                // An estimate from few entries can be far too high.
                let limit = C::expected_bits(&witness.shape).max(2 * bits);
                state.needed_bits = residues.needed_bits().clamp(state.bits_for_next_guess, limit);
            }
            state.residues = Some(residues);
        }
    }
}

impl<S> State<'_, S> {
    /// The jobs that seem to be missing, as far as there are threads for them. If no job and no reconstruction is under
    /// way, it gives at least one job.
    fn next_jobs(&mut self) -> Vec<Job> {
        let mut jobs = Vec::new();
        while !self.supply.is_closed() && self.running < parallel::threads() {
            let missing = self.needed_bits.saturating_sub(self.ordered_bits);
            if missing == 0 && (self.running > 0 || self.residues.is_none()) {
                break;
            }
            let in_bundle = self.uses_bundles && self.failed_bundles < MOST_FAILED_BUNDLES && missing > FEW_BITS;
            let job = if in_bundle { self.supply.bundle(usize::MAX) } else { self.supply.single() };
            self.running += 1;
            self.ordered_bits += job.bits();
            jobs.push(job);
        }
        jobs
    }
}
