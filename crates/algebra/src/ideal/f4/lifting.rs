//! Standard bases over a user's field. In characteristic 0: learn on one prime, replay on others, and lift.

use std::hash::{Hash, Hasher};

use rayon::prelude::*;

use super::grading::Grading;
use super::trace::Trace;
use super::{Basis, Race, Task};
use crate::arith::lift::{Image, integer_multiple};
use crate::arith::{Field, Mode, Ring, Zp};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::field::modular::{self, Computation, MAX_BAD_PRIMES};
use crate::field::{CoefficientField, Number, Place, Polynomial, PolynomialRing};
use crate::memory;
use crate::poly::Poly;

/// A minimal standard basis, ascending by lead, unless the task runs out of budget. Each element is fixed only up to
/// a factor.
pub fn basis_over(
    field: &CoefficientField,
    task: &Task,
    generators: &[Polynomial],
    mode: Mode,
) -> Result<Option<Vec<Polynomial>>> {
    memory::or_on_one_thread(|| {
        if let Some(words) = PolynomialRing::new(field, task.order.clone()).in_words() {
            let basis = Race::new(&words.ring.field, task, &words.lower_all(generators)).within(task.budget);
            return Ok(basis.map(|basis| basis.polys.iter().map(|poly| words.lift(poly)).collect()));
        }
        let lifted = || from_places(field, task, generators, field.places(&(task, generators)));
        if mode == Mode::Modular && field.characteristic() == 0 {
            return lifted();
        }
        if field.is_rationals() && !task.has_cofactors && Grading::new(task, generators).is_homogeneous {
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
pub(super) fn is_verified(
    field: &CoefficientField,
    task: &Task,
    generators: &[Polynomial],
    candidate: &[Polynomial],
) -> bool {
    let both = [candidate, generators].concat();
    let basis = Race::new(field, &task.clone().for_leads(), &both).finish().polys;
    basis.iter().map(Poly::lead_monomial).eq(candidate.iter().map(Poly::lead_monomial))
}

/// A whole run modulo one prime.
struct Sample {
    place: Place<Zp>,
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
            image.coefficients().zip(monic.coefficients()).all(|(a, b)| *a == self.place.field.mul(b, &lead))
        };
        self.place.faithful(lifted).is_ok_and(|images| images.iter().zip(&self.basis.polys).all(is_multiple))
    }
}

/// One whole run gives the trace. A second, which the lifting does not see, must confirm its result.
pub(super) fn from_places(
    coefficients: &CoefficientField,
    task: &Task,
    generators: &[Polynomial],
    places: impl Iterator<Item = Place<Zp>>,
) -> Result<Option<Vec<Polynomial>>> {
    let control = coefficients.control();
    let mut inputs = places.filter_map(|place| Some(Input { generators: place.faithful(generators).ok()?, place }));
    for _ in 0..MAX_BAD_PRIMES {
        let [Some(first), Some(second)] = [inputs.next(), inputs.next()] else { break };
        let run = |Input { place, generators }: Input, is_traced: bool| {
            control.note_prime(place.field.prime());
            let basis =
                Race::new(&place.field, &Task { is_traced, ..task.clone() }, &generators).within(task.budget)?;
            Some(Sample { place, basis })
        };
        let (Some(teacher), Some(witness)) = rayon::join(|| run(first, true), || run(second, false)) else {
            return Ok(None);
        };
        let lifted = match teacher.has_shape_of(&witness) {
            true if coefficients.is_rationals() => over_rationals(teacher, &mut inputs, control),
            true => over_extension(coefficients, &teacher.basis, generators)?,
            false => None,
        };
        if let Some(lifted) = lifted.filter(|lifted| witness.confirms(lifted)) {
            return Ok(Some(lifted));
        }
    }
    Err(Error::inconsistent("no two primes agree"))
}

struct Input {
    place: Place<Zp>,
    generators: Vec<Poly<u64>>,
}

/// The coefficients of each element of the basis modulo one prime.
struct Replay {
    field: Zp,
    coefficients: Vec<Vec<u64>>,
}

/// The basis with integer coefficients, unless the trace fails on most primes.
fn over_rationals(
    Sample { place, basis }: Sample,
    inputs: &mut impl Iterator<Item = Input>,
    control: &Control,
) -> Option<Vec<Polynomial>> {
    let phase = control.phase("lifting to the rationals");
    let coefficients = basis.polys.iter().map(|poly| poly.coefficients().copied().collect()).collect();
    let mut replays = vec![Replay { field: place.field, coefficients }];
    let mut lifted: Vec<Polynomial> = Vec::new();
    let mut failures = 0;
    while lifted.len() < basis.polys.len() {
        phase.advance(lifted.len(), basis.polys.len());
        let batch: Vec<Input> = inputs.take(2 + replays.len() / 8 * 2).collect();
        let expected = replays.len() + batch.len();
        replays.par_extend(batch.into_par_iter().filter_map(|Input { place: Place { field, .. }, generators }| {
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
            Some(basis.polys[index].map(|_| Number::Prime(integers.next().unwrap_or_default().into())))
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

/// The basis with the trace of `model`, unless that fails at most places.
fn over_extension(
    coefficients: &CoefficientField,
    model: &Basis<u64>,
    generators: &[Polynomial],
) -> Result<Option<Vec<Polynomial>>> {
    let _phase = coefficients.control().phase("lifting to the field");
    let mut values = match modular::solve(&Replayed { trace: &model.trace, generators }, coefficients, Mode::Modular) {
        Err(Error::Inconsistent(_)) => return Ok(None),
        outcome => outcome?.1.into_iter(),
    };
    Ok(Some(model.polys.iter().map(|poly| poly.map(|_| values.next().unwrap_or_default())).collect()))
}

struct Replayed<'a> {
    trace: &'a Trace,
    generators: &'a [Polynomial],
}

impl Hash for Replayed<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.generators.hash(hasher);
    }
}

impl Computation for Replayed<'_> {
    type Shape = ();

    fn run<F: Field>(&self, place: &Place<F>) -> Result<((), Vec<F::Elem>)> {
        let pool = memory::try_collect(self.generators.iter().flat_map(Poly::coefficients).map(|c| place.number(c)))?;
        let coefficients = self.trace.replay(&place.field, pool).ok_or_else(|| Error::inconsistent("a trace fails"))?;
        Ok(((), memory::concat(coefficients)))
    }
}
