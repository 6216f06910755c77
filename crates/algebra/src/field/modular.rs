//! Runs a computation that is written for any field, and gives its result over the user's field.
//!
//! In characteristic 0 the computation runs modulo primes of 50 bits, which a hash of its input chooses. The images are
//! lifted to ℚ, and a result counts once a prime that had no part in it confirms it. Parameters and algebraic numbers
//! take values modulo each prime, and are interpolated. In the exact mode it runs over the user's field itself.

use std::hash::Hash;

use super::extension::Extension;
use super::{CoefficientField, Number, Place, Polynomial};
use crate::arith::{Field, Mode, Rational, Reconstruction, Residues, Ring, Zp};
use crate::control::Control;
use crate::error::{Error, Result, verify};
use crate::memory;
use crate::parallel;
use crate::poly::Poly;

/// This many primes without two that agree mean a fault in the code, not bad luck.
pub const MAX_BAD_PRIMES: usize = 12;
/// A run over rational functions gives way to interpolation after this much work on fractions: some milliseconds.
pub(crate) const PATIENCE: isize = 1 << 16;

/// A computation that can run over any field. Its hash chooses the primes.
pub trait Computation: Hash + Sync {
    /// The discrete part of the result, which is the same at all good places.
    type Shape: PartialEq + Send;

    /// The shape, and the field elements that fill it.
    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)>;
}

/// The field elements of a result, to be put into its shape one after the other.
pub struct Values(std::vec::IntoIter<Number>);

impl From<Vec<Number>> for Values {
    fn from(values: Vec<Number>) -> Self {
        Self(values.into_iter())
    }
}

impl Values {
    pub fn take(&mut self) -> Result<Number> {
        self.0.next().ok_or_else(|| Error::inconsistent("a result has fewer values than its shape"))
    }

    /// The polynomial with these monomials and the next values as its coefficients.
    pub fn fill<T: Clone>(&mut self, support: &Poly<T>) -> Result<Polynomial> {
        memory::try_collect(support.monomials().map(|monomial| Ok((monomial.clone(), self.take()?))))
            .map(Poly::from_sorted)
    }

    pub fn fill_all<T: Clone>(&mut self, supports: &[Poly<T>]) -> Result<Vec<Polynomial>> {
        memory::try_collect(supports.iter().map(|support| self.fill(support)))
    }
}

/// The monomials of some polynomials as a shape, and their coefficients. [`Values::fill_all`] is the way back.
pub fn taken_apart<E: Clone>(polys: &[Poly<E>]) -> (Vec<Poly<()>>, Vec<E>) {
    let supports = memory::collect(polys.iter().map(|poly| poly.map(|_| ())));
    (supports, memory::collect(polys.iter().flat_map(Poly::coefficients).cloned()))
}

/// The shape alone. It needs no lifting, so it costs the same over every field of characteristic 0.
pub fn decide<C: Computation>(computation: &C, coefficients: &CoefficientField, mode: Mode) -> Result<C::Shape> {
    if coefficients.characteristic() != 0 || mode == Mode::Exact {
        return Ok(solve(computation, coefficients, mode)?.0);
    }
    let shape = |place: &Place<Zp>| Ok((computation.run(place)?.0, Vec::new()));
    parallel::or_on_one_thread(|| Ok(from_primes(coefficients.places(computation), shape, coefficients.control())?.0))
}

/// The result of a computation over the coefficient field.
pub fn solve<C: Computation>(
    computation: &C,
    coefficients: &CoefficientField,
    mode: Mode,
) -> Result<(C::Shape, Vec<Number>)> {
    let directly = |field: &CoefficientField| computation.run(&field.identity());
    parallel::or_on_one_thread(|| {
        if let Some(field) = coefficients.in_words() {
            let (shape, values) = computation.run(&Place::of_prime_field(&field))?;
            return Ok((shape, memory::collect(values.into_iter().map(|value| coefficients.integer(value as i64)))));
        }
        match coefficients.extensions() {
            _ if mode == Mode::Exact || coefficients.characteristic() != 0 => directly(coefficients),
            [] => {
                let image = |place: &Place<Zp>| computation.run(place);
                from_primes(coefficients.places(computation), image, coefficients.control())
            }
            [top] if top.kind.can_interpolate(&top.ring) => {
                // As long as the functions are polynomials, their own arithmetic is faster, since it is sparse.
                let quick = top.kind.relation().is_none().then(|| coefficients.unless_swelling(PATIENCE, directly));
                quick.flatten().unwrap_or_else(|| interpolated(computation, top))
            }
            _ => directly(coefficients),
        }
    })
}

/// The result over an extension of ℚ. Modulo each prime, its elements are interpolated from their values at points.
fn interpolated<C: Computation>(computation: &C, top: &Extension) -> Result<(C::Shape, Vec<Number>)> {
    let base = &top.ring.field;
    let image = |place: &Place<Zp>| {
        let mut first = None;
        let mut sample = |point: &[u64]| {
            let (shape, values) = computation.run(&Place::at(&place.field, vec![point.to_vec()]))?;
            verify(first.as_ref().is_none_or(|first| *first == shape), "two points of one prime disagree")?;
            first = Some(shape);
            Ok(values)
        };
        let polys = top.kind.interpolate(&top.ring, &place.field, &mut sample)?;
        let (supports, values) = taken_apart(&polys);
        Ok(((first, supports), values))
    };
    let places = base.places(computation).filter(|place| top.kind.suits(&top.ring, &place.field));
    let ((shape, supports), values) = from_primes(places, image, base.control())?;
    let mut polys = Values::from(values).fill_all(&supports)?;
    let denominator = polys.remove(0);
    let numbers =
        parallel::map(polys, |numerator| top.ratio(numerator, &denominator).expect("the denominator is monic"));
    Ok((shape.expect("there was a sample"), numbers))
}

/// The primes that gave one shape.
struct Candidate<S> {
    shape: S,
    reconstruction: Box<dyn Reconstruction>,
    primes: usize,
    guess: Option<Vec<Rational>>,
}

/// The shape and the values of a computation modulo a prime.
type Image<S> = Result<(S, Vec<u64>)>;

/// The result over ℚ whose images at the places `image` gives. Each value is reconstructed by itself.
pub fn from_primes<S: PartialEq + Send>(
    mut places: impl Iterator<Item = Place<Zp>>,
    image: impl Fn(&Place<Zp>) -> Image<S> + Sync,
    control: &Control,
) -> Result<(S, Vec<Number>)> {
    from_primes_by(&mut places, &image, &|length| Box::new(Residues::new(length)), control)
}

/// The number of runs to start side by side after so many. It grows slowly, so that few runs are wasted and few guesses
/// are made.
fn next_batch(so_far: usize) -> usize {
    const RUNS_PER_STEP: usize = 32;
    (so_far / RUNS_PER_STEP + 1) * parallel::threads().min(so_far)
}

/// Like [`from_primes`], with any way to reconstruct the values.
///
/// The loop collects images by their shape, until a guess that was made from some primes is confirmed by a further one,
/// whose shape is returned. So a result without values needs two primes that agree.
pub fn from_primes_by<S: PartialEq + Send>(
    places: &mut dyn Iterator<Item = Place<Zp>>,
    image: &(dyn Fn(&Place<Zp>) -> Image<S> + Sync),
    reconstruction: &dyn Fn(usize) -> Box<dyn Reconstruction>,
    control: &Control,
) -> Result<(S, Vec<Number>)> {
    let mut candidates: Vec<Candidate<S>> = Vec::new();
    let mut failures: Vec<Error> = Vec::new();
    while candidates.len() + failures.len() < MAX_BAD_PRIMES {
        let so_far = candidates.iter().map(|candidate| candidate.primes).fold(0, usize::max);
        let count = if so_far == 0 { 2 } else { next_batch(so_far) };
        let batch: Vec<Place<Zp>> = places.take(count).collect();
        if batch.is_empty() {
            break;
        }
        let images = parallel::map(&batch, image);
        for (index, (Place { field, .. }, image)) in batch.iter().zip(images).enumerate() {
            control.note_prime(field.prime());
            let (shape, values) = match image {
                Ok(image) => image,
                // A refusal, like an answer, counts when two primes give it.
                Err(error) if failures.contains(&error) && !matches!(error, Error::Inconsistent(_)) => {
                    return Err(error);
                }
                Err(error) => {
                    failures.push(error);
                    continue;
                }
            };
            let candidate = match candidates.iter().position(|candidate| candidate.shape == shape) {
                Some(position) => {
                    let Candidate { guess, reconstruction, .. } = &mut candidates[position];
                    if let Some(guess) = guess.take().filter(|guess| reconstruction.agrees(guess, field, &values)) {
                        return Ok((shape, memory::collect(guess.into_iter().map(Number::Prime))));
                    }
                    &mut candidates[position]
                }
                None => {
                    let reconstruction = reconstruction(values.len());
                    candidates.push(Candidate { shape, reconstruction, primes: 0, guess: None });
                    candidates.last_mut().expect("it has just been added")
                }
            };
            // A guess costs time, so within a batch only the last two primes make one.
            let wants_guess = index + 2 >= batch.len() || values.is_empty();
            candidate.reconstruction.absorb(field, values);
            candidate.primes += 1;
            if wants_guess {
                candidate.guess = candidate.reconstruction.guess(control);
            }
        }
    }
    Err(failures.pop().unwrap_or_else(|| Error::inconsistent("no two primes agree")))
}
