//! Running one generic computation over ℚ, or modulo several primes at once.

use std::hash::Hash;

use rayon::prelude::*;

use super::primes::primes_for;
use super::reconstruct::Residues;
use super::{Field, Ground, Rational, Ring, Zp};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::memory;

/// This many primes without two that agree mean a fault in the code, not bad luck.
pub const MAX_BAD_PRIMES: usize = 12;

/// How rational results are reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// Modulo primes of 50 bits, confirmed by a further prime.
    #[default]
    Modular,
    /// Over ℚ, with no chance involved.
    Exact,
}

/// A computation that can run over any field. Its hash chooses the primes.
pub trait Computation: Hash + Sync {
    /// The discrete part of the result, which is the same modulo all good primes.
    type Shape: PartialEq + Send;

    /// The shape, and the field elements that fill it.
    fn run<F: Field>(&self, field: &F) -> Result<(Self::Shape, Vec<F::Elem>)>;
}

/// The result of a computation over the ground field.
pub fn solve<C: Computation>(computation: &C, ground: &Ground, mode: Mode) -> Result<(C::Shape, Vec<Rational>)> {
    memory::or_on_one_thread(|| {
        if let Some(field) = ground.in_words() {
            let (shape, values) = computation.run(&field)?;
            return Ok((shape, memory::collect(values.into_iter().map(|value| ground.integer(value as i64)))));
        }
        if mode == Mode::Exact {
            return computation.run(ground);
        }
        from_primes(computation, primes_for(computation), ground.control())
    })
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
pub fn from_primes<C: Computation>(
    computation: &C,
    mut primes: impl Iterator<Item = u64>,
    control: &Control,
) -> Result<(C::Shape, Vec<Rational>)> {
    let mut candidates: Vec<Candidate<C::Shape>> = Vec::new();
    let mut failures: Vec<Error> = Vec::new();
    while candidates.len() + failures.len() < MAX_BAD_PRIMES {
        let so_far = candidates.iter().map(|candidate| candidate.primes).max().unwrap_or(0);
        let batch = if so_far == 0 { 2 } else { (so_far / 8 + 1) * rayon::current_num_threads().min(so_far) };
        let fields: Vec<Zp> = primes.by_ref().take(batch).map(|prime| Zp::new(prime, control)).collect();
        let images: Vec<_> = fields.par_iter().map(|field| computation.run(field)).collect();
        for (index, (field, image)) in fields.iter().zip(images).enumerate() {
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
            if index + 2 >= fields.len() || values.is_empty() {
                candidate.guess = candidate.residues.reconstruct(|| control.check());
            }
        }
    }
    Err(failures.pop().unwrap_or_else(|| Error::inconsistent("no two primes agree")))
}

/// The image of a rational number. A prime that divides its denominator is bad.
pub fn image<F: Field>(field: &F, number: &Rational) -> Result<F::Elem> {
    field.rational(number).ok_or_else(|| Error::inconsistent("the prime divides a denominator"))
}
