//! Running one generic computation over a user's field, or at several places modulo primes.

use std::hash::Hash;

use rayon::prelude::*;

use super::extension::Extension;
use super::{CoefficientField, Number, Place, Polynomial};
use crate::arith::{Field, Mode, Rational, Residues, Ring, Zp};
use crate::control::Control;
use crate::error::{Error, Result, verify};
use crate::memory;
use crate::poly::Poly;

/// This many primes without two that agree mean a fault in the code, not bad luck.
pub const MAX_BAD_PRIMES: usize = 12;
/// A run over rational functions gives way to interpolation after this much work on fractions: some milliseconds.
const PATIENCE: isize = 1 << 16;

/// A computation that can run over any field. Its hash chooses the primes.
pub trait Computation: Hash + Sync {
    /// The discrete part of the result, which is the same at all good places.
    type Shape: PartialEq + Send;

    /// The shape, and the field elements that fill it.
    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)>;
}

/// The shape alone. It needs no lifting, so it costs the same over every field of characteristic 0.
pub fn decide<C: Computation>(computation: &C, coefficients: &CoefficientField, mode: Mode) -> Result<C::Shape> {
    if coefficients.characteristic() != 0 || mode == Mode::Exact {
        return Ok(solve(computation, coefficients, mode)?.0);
    }
    let shape = |place: &Place<Zp>| Ok((computation.run(place)?.0, Vec::new()));
    memory::or_on_one_thread(|| Ok(from_primes(coefficients.places(computation), shape, coefficients.control())?.0))
}

/// The result of a computation over the coefficient field.
pub fn solve<C: Computation>(
    computation: &C,
    coefficients: &CoefficientField,
    mode: Mode,
) -> Result<(C::Shape, Vec<Number>)> {
    let directly = |field: &CoefficientField| computation.run(&field.identity());
    memory::or_on_one_thread(|| {
        if let Some(field) = coefficients.in_words() {
            let (shape, values) = computation.run(&Place::of_prime_field(&field))?;
            return Ok((shape, memory::collect(values.into_iter().map(|value| coefficients.integer(value as i64)))));
        }
        match coefficients.extensions() {
            _ if mode == Mode::Exact || coefficients.characteristic() != 0 => directly(coefficients),
            [] => {
                let image = |place: &Place<Zp>| computation.run(place);
                let (shape, values) = from_primes(coefficients.places(computation), image, coefficients.control())?;
                Ok((shape, memory::collect(values.into_iter().map(Number::Prime))))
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
        let supports: Vec<Poly<()>> = memory::collect(polys.iter().map(|poly| poly.map(|_| ())));
        Ok(((first, supports), memory::collect(polys.iter().flat_map(Poly::coefficients).copied())))
    };
    let places = base.places(computation).filter(|place| top.kind.suits(&top.ring, &place.field));
    let ((shape, supports), values) = from_primes(places, image, base.control())?;
    let mut values = values.into_iter().map(Number::Prime);
    let mut polys: Vec<Polynomial> =
        memory::collect(supports.iter().map(|support| support.map(|()| values.next().unwrap_or_default())));
    let denominator = polys.remove(0);
    let numbers = polys.into_par_iter().map(|numerator| top.ratio(numerator, &denominator).expect("it is monic"));
    Ok((shape.expect("there was a sample"), numbers.collect()))
}

/// The primes that gave one shape.
struct Candidate<S> {
    shape: S,
    residues: Residues,
    primes: usize,
    guess: Option<Vec<Rational>>,
}

/// Collects images by shape until a guess made from some primes is confirmed by a fresh one.
/// A result without field elements thus needs two primes that agree.
pub fn from_primes<S: PartialEq + Send>(
    mut places: impl Iterator<Item = Place<Zp>>,
    image: impl Fn(&Place<Zp>) -> Result<(S, Vec<u64>)> + Sync,
    control: &Control,
) -> Result<(S, Vec<Rational>)> {
    let mut candidates: Vec<Candidate<S>> = Vec::new();
    let mut failures: Vec<Error> = Vec::new();
    while candidates.len() + failures.len() < MAX_BAD_PRIMES {
        let so_far = candidates.iter().map(|candidate| candidate.primes).max().unwrap_or(0);
        let batch = if so_far == 0 { 2 } else { (so_far / 32 + 1) * rayon::current_num_threads().min(so_far) };
        let places: Vec<Place<Zp>> = places.by_ref().take(batch).collect();
        let images: Vec<_> = places.par_iter().map(&image).collect();
        for (index, (Place { field, .. }, image)) in places.iter().zip(images).enumerate() {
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
            let position = candidates.iter().position(|candidate| candidate.shape == shape).unwrap_or_else(|| {
                candidates.push(Candidate { shape, residues: Residues::new(values.len()), primes: 0, guess: None });
                candidates.len() - 1
            });
            let candidate = &mut candidates[position];
            let confirms =
                |guess: &Vec<Rational>| guess.iter().zip(&values).all(|(g, v)| field.rational(g) == Some(*v));
            if let Some(guess) = candidate.guess.take().filter(confirms) {
                return Ok((candidates.swap_remove(position).shape, guess));
            }
            candidate.residues.absorb(field, &values);
            candidate.primes += 1;
            if index + 2 >= places.len() || values.is_empty() {
                candidate.guess = candidate.residues.reconstruct(|| control.check());
            }
        }
    }
    Err(failures.pop().unwrap_or_else(|| Error::inconsistent("no two primes agree")))
}
