//! Standard bases over a user's field. Over ℚ: learn on one prime, replay on others, and lift.

use rayon::prelude::*;

use super::grading::Grading;
use super::{Basis, Race, Task};
use crate::arith::lift::{Image, integer_multiple};
use crate::arith::modular::MAX_BAD_PRIMES;
use crate::arith::{Field, Ground, Mode, Rational, Ring, Zp, primes_for};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::memory;
use crate::poly::{Poly, Polynomial};

/// A minimal standard basis, ascending by lead, unless the task runs out of budget. Each element is fixed only up to
/// a factor.
pub fn basis_over(
    field: &Ground,
    task: &Task,
    generators: &[Polynomial],
    mode: Mode,
) -> Result<Option<Vec<Polynomial>>> {
    memory::or_on_one_thread(|| {
        if let Some(words) = field.in_words() {
            let images =
                images(&words, generators).ok_or_else(|| Error::inconsistent("a coefficient is not in its field"))?;
            let lift = |poly: &Poly<u64>| poly.map(|&value| field.integer(value as i64));
            return Ok(Race::new(&words, task, &images)
                .within(task.budget)
                .map(|basis| basis.polys.iter().map(lift).collect()));
        }
        let lifted = || from_primes(task, generators, primes_for(&(task, generators)), field.control());
        if mode == Mode::Modular {
            return lifted();
        }
        if !task.has_cofactors && Grading::new(task, generators).is_homogeneous {
            let candidate = lifted()?;
            if candidate.as_ref().is_none_or(|candidate| is_verified(field, task, generators, candidate)) {
                return Ok(candidate);
            }
        }
        Ok(Race::new(field, task, generators).within(task.budget).map(|basis| basis.polys))
    })
}

/// Arnold's theorem: let the generators be homogeneous, and the candidate have the leads of their basis
/// modulo a prime. If it is a basis of an ideal that contains them, it is their basis.
pub(super) fn is_verified(field: &Ground, task: &Task, generators: &[Polynomial], candidate: &[Polynomial]) -> bool {
    let both = [candidate, generators].concat();
    let basis = Race::new(field, &task.clone().for_leads(), &both).finish().polys;
    basis.iter().map(Poly::lead_monomial).eq(candidate.iter().map(Poly::lead_monomial))
}

/// The generators modulo a prime that divides none of their numerators and denominators.
pub fn images<F: Field>(field: &F, generators: &[Polynomial]) -> Option<Vec<Poly<F::Elem>>> {
    let images: Vec<_> =
        generators.iter().map(|poly| poly.map(|c| field.rational(c).unwrap_or(field.zero()))).collect();
    let keeps_terms = images.iter().flat_map(Poly::coefficients).all(|c| !field.is_zero(c));
    keeps_terms.then_some(images)
}

/// A whole run modulo one prime.
struct Sample {
    field: Zp,
    basis: Basis<u64>,
}

impl Sample {
    fn has_shape_of(&self, other: &Self) -> bool {
        let (own, other) = (&self.basis.polys, &other.basis.polys);
        own.len() == other.len() && own.iter().zip(other).all(|(a, b)| a.monomials().eq(b.monomials()))
    }

    /// Whether these are the images of the given polynomials, up to factors.
    fn confirms(&self, lifted: &[Polynomial]) -> bool {
        let is_multiple = |(image, monic): (&Poly<u64>, &Poly<u64>)| {
            let lead = image.terms()[0].1;
            image.coefficients().zip(monic.coefficients()).all(|(a, b)| *a == self.field.mul(b, &lead))
        };
        images(&self.field, lifted).is_some_and(|images| images.iter().zip(&self.basis.polys).all(is_multiple))
    }
}

/// One whole run gives the trace. A second, which the lifting does not see, must confirm its result.
pub(super) fn from_primes(
    task: &Task,
    generators: &[Polynomial],
    primes: impl Iterator<Item = u64>,
    control: &Control,
) -> Result<Option<Vec<Polynomial>>> {
    let mut inputs = primes.filter_map(|prime| {
        let field = Zp::new(prime, control);
        Some(Input { generators: images(&field, generators)?, field })
    });
    for _ in 0..MAX_BAD_PRIMES {
        let [Some(first), Some(second)] = [inputs.next(), inputs.next()] else { break };
        let run = |Input { field, generators }: Input, is_traced: bool| {
            control.note_prime(field.prime());
            let basis = Race::new(&field, &Task { is_traced, ..task.clone() }, &generators).within(task.budget)?;
            Some(Sample { field, basis })
        };
        let (Some(teacher), Some(witness)) = rayon::join(|| run(first, true), || run(second, false)) else {
            return Ok(None);
        };
        if teacher.has_shape_of(&witness)
            && let Some(lifted) = lift(teacher, &mut inputs, control)
            && witness.confirms(&lifted)
        {
            return Ok(Some(lifted));
        }
    }
    Err(Error::inconsistent("no two primes agree"))
}

struct Input {
    field: Zp,
    generators: Vec<Poly<u64>>,
}

/// The coefficients of each element of the basis modulo one prime.
struct Replay {
    field: Zp,
    coefficients: Vec<Vec<u64>>,
}

/// The basis with integer coefficients, unless the trace fails on most primes.
fn lift(
    Sample { field, basis }: Sample,
    inputs: &mut impl Iterator<Item = Input>,
    control: &Control,
) -> Option<Vec<Polynomial>> {
    let phase = control.phase("lifting to the rationals");
    let coefficients = basis.polys.iter().map(|poly| poly.coefficients().copied().collect()).collect();
    let mut replays = vec![Replay { field, coefficients }];
    let mut lifted: Vec<Polynomial> = Vec::new();
    let mut failures = 0;
    while lifted.len() < basis.polys.len() {
        phase.advance(lifted.len(), basis.polys.len());
        let batch: Vec<Input> = inputs.take(2 + replays.len() / 8 * 2).collect();
        let expected = replays.len() + batch.len();
        replays.par_extend(batch.into_par_iter().filter_map(|Input { field, generators }| {
            let pool = generators.iter().flat_map(Poly::coefficients).copied().collect();
            Some(Replay { coefficients: basis.trace.replay(&field, pool)?, field })
        }));
        failures += expected - replays.len();
        if failures > 2 + replays.len() {
            return None;
        }
        replays.sort_by_key(|replay| replay.field.prime());
        let lift_element = |index: usize| {
            let images: Vec<Image<'_>> = replays
                .iter()
                .map(|replay| Image { field: &replay.field, values: &replay.coefficients[index] })
                .collect();
            let mut integers = integer_multiple(&images)?.into_iter();
            Some(basis.polys[index].map(|_| Rational::from(integers.next().unwrap_or_default())))
        };
        // Coefficients tend to grow along the basis, so the first element that fails ends the attempt.
        loop {
            let next = lifted.len()..basis.polys.len().min(lifted.len() + rayon::current_num_threads());
            let attempts: Vec<Option<Polynomial>> = next.clone().into_par_iter().map(lift_element).collect();
            lifted.extend(attempts.into_iter().map_while(|attempt| attempt));
            if next.is_empty() || lifted.len() < next.end {
                break;
            }
        }
    }
    Some(lifted)
}
