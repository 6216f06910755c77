//! Standard bases over a user's field.
//!
//! In characteristic 0, F4 runs modulo two primes and records a trace. Further primes only replay the trace, and the
//! coefficients are lifted from these replays. This is Traverso's method (Gröbner trace algorithms, ISSAC 1988).

use std::hash::{Hash, Hasher};

use super::grading::Grading;
use super::trace::Trace;
use super::{Basis, Chance, Race, Task};
use crate::arith::lift::IntegerRows;
use crate::arith::{Field, Mode, Ring, Zp, hash_of};
use crate::error::{Error, Result};
use crate::field::modular::{self, Computation, Values};
use crate::field::parameters::{self, PointField, Vectors};
use crate::field::{CoefficientField, Place, Polynomial, in_words, words};
use crate::memory;
use crate::parallel;
use crate::poly::Poly;

/// [`basis_over`](super::basis_over) by runs under the ordering of the task itself.
pub(super) fn directly(
    field: &CoefficientField,
    task: &Task,
    generators: &[Polynomial],
    mode: Mode,
) -> Result<Option<Vec<Polynomial>>> {
    parallel::or_on_one_thread(|| {
        if let Some(words) = field.embedding() {
            let task = &Task { chance: Chance::of(mode), ..task.clone() };
            return Ok(in_words!(words, |embedding| {
                let basis = Race::new(&embedding.field, task, &embedding.lower_all(generators)).within(task.budget);
                basis.map(|basis| embedding.lift_all(&basis.polys))
            }));
        }
        let lifted = || match task.commutators[..] {
            [] => from_places(field, task, generators, field.places(&(task, generators))),
            _ => from_whole_runs(field, task, generators),
        };
        if mode == Mode::Modular && field.characteristic() == 0 {
            return lifted();
        }
        let places = field.finite_places(hash_of(&(task, generators)));
        if let Some(places) =
            places.filter(|_| mode == Mode::Modular && field.has_few_parameters() && task.commutators.is_empty())
        {
            let run =
                |place: &Place<PointField>| WholeRun::at(place, Task { is_traced: true, ..task.clone() }, generators);
            return parameters::agreed(places, run)?
                .0
                .map(|model| over_parameters(field, &model, generators))
                .transpose();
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

/// The basis from a whole run at each prime. A trace cannot serve where the variables do not commute, since the
/// coefficients of its rows are then not those of the elements.
fn from_whole_runs(
    field: &CoefficientField,
    task: &Task,
    generators: &[Polynomial],
) -> Result<Option<Vec<Polynomial>>> {
    let (supports, values) = modular::solve(&Untraced { task, generators }, field, Mode::Modular)?;
    supports.map(|supports| Values::from(values).fill_all(&supports)).transpose()
}

#[derive(Hash)]
struct Untraced<'a> {
    task: &'a Task,
    generators: &'a [Polynomial],
}

impl Computation for Untraced<'_> {
    /// None if the run went over the budget.
    type Shape = Option<Vec<Poly<()>>>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let basis = Race::new(&place.field, self.task, &place.faithful(self.generators)?).within(self.task.budget);
        let Some(basis) = basis else { return Ok((None, Vec::new())) };
        let (supports, values) = modular::taken_apart(&basis.polys);
        Ok((Some(supports), values))
    }
}

/// The monomials and the trace of a whole run at one place, unless it went over the budget.
struct WholeRun(Option<Basis<()>>);

impl WholeRun {
    fn at<F: Field>(place: &Place<F>, task: Task, generators: &[Polynomial]) -> Result<Self> {
        let basis = Race::new(&place.field, &task, &place.faithful(generators)?).within(task.budget);
        let supports = |polys: &[Poly<F::Elem>]| memory::collect(polys.iter().map(|poly| poly.map(|_| ())));
        Ok(Self(basis.map(|Basis { polys, trace }| Basis { polys: supports(&polys), trace })))
    }
}

/// Two runs agree if each step found the same monomials. The trace of either then serves every good prime.
impl PartialEq for WholeRun {
    fn eq(&self, other: &Self) -> bool {
        let course = |run: &Self| run.0.as_ref().map(|basis| basis.trace.fingerprint);
        course(self) == course(other)
    }
}

/// The basis, from whole runs and then replays at these places.
pub(super) fn from_places(
    field: &CoefficientField,
    task: &Task,
    generators: &[Polynomial],
    places: impl Iterator<Item = Place<Zp>>,
) -> Result<Option<Vec<Polynomial>>> {
    let mut places = places.peekable();
    // The result is that of the prime which confirms, so the first prime is spared the memory for a trace. It
    // still reduces every row, so that its routes count the same work and the same one wins.
    let first = places.peek().map(|place| place.field.prime());
    let run = |place: &Place<Zp>| {
        let task = Task { is_traced: first != Some(place.field.prime()), chance: Chance::Never, ..task.clone() };
        Ok((WholeRun::at(place, task, generators)?, Vec::new()))
    };
    let (WholeRun(Some(model)), _) = modular::from_primes(&mut places, run, field.control())? else { return Ok(None) };
    if field.has_few_parameters() {
        return over_parameters(field, &model, generators).map(Some);
    }
    let replayed = Replayed { trace: &model.trace, generators };
    let ((), values) = if field.is_rationals() {
        let rows = |_| Box::new(IntegerRows::new(model.polys.iter().map(Poly::len))) as _;
        modular::from_primes_by(&mut places, &|place| replayed.run(place), &rows, field.control())?
    } else {
        let _phase = field.control().phase("lifting to the field");
        words::solve(&replayed, field, Mode::Modular)?
    };
    Values::from(values).fill_all(&model.polys).map(Some)
}

/// The basis over rational functions. While these stay polynomials, their own arithmetic is faster, since it is sparse.
/// Otherwise each element is interpolated with a denominator of its own, which is far shorter than one for all.
fn over_parameters(field: &CoefficientField, model: &Basis<()>, generators: &[Polynomial]) -> Result<Vec<Polynomial>> {
    let _phase = field.control().phase("lifting to the field");
    let replayed = Replayed { trace: &model.trace, generators };
    let quick = field.unless_swelling(field.patience_with_fractions(), |field| Ok(replayed.run(&field.identity())?.1));
    let values = quick.unwrap_or_else(|| field.interpolate_multiples(&replayed, hash_of(&replayed)))?;
    Values::from(values).fill_all(&model.polys)
}

/// The coefficients of the basis, by a trace.
struct Replayed<'a> {
    trace: &'a Trace,
    generators: &'a [Polynomial],
}

impl Hash for Replayed<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.generators.hash(hasher);
    }
}

impl Vectors for Replayed<'_> {
    fn at<F: Field>(&self, place: &Place<F>) -> Result<Vec<Vec<F::Elem>>> {
        let pool = memory::try_collect(self.generators.iter().flat_map(Poly::coefficients).map(|c| place.number(c)))?;
        self.trace.replay(&place.field, pool).ok_or_else(|| Error::inconsistent("a trace fails"))
    }
}

impl Computation for Replayed<'_> {
    type Shape = ();

    fn run<F: Field>(&self, place: &Place<F>) -> Result<((), Vec<F::Elem>)> {
        Ok(((), memory::concat(self.at(place)?)))
    }
}
