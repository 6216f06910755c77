//! Standard bases over a user's field.
//!
//! In characteristic 0, F4 runs modulo two primes and records a trace. Further primes only replay the trace, and the
//! coefficients are lifted from these replays. This is Traverso's method (Gröbner trace algorithms, ISSAC 1988).

use std::hash::{Hash, Hasher};

use super::conversion::Conversion;
use super::grading::Grading;
use super::trace::Trace;
use super::{Basis, Race, Task};
use crate::arith::lift::IntegerRows;
use crate::arith::{Field, Mode, Ring, Zp};
use crate::error::{Error, Result};
use crate::field::modular::{self, Computation, Values};
use crate::field::{CoefficientField, Place, Polynomial, PolynomialRing, in_words, words};
use crate::ideal::{Ideal, Staircase};
use crate::memory;
use crate::parallel;
use crate::poly::{MonomialOrder, Poly};

/// The work that a run under the given ordering may do before a change of ordering is thought of.
const FIRST_BUDGET: usize = 1 << 18;
/// A change of ordering does about this many of its products in the time of one unit of work.
const PRODUCTS_PER_UNIT: u8 = 32;

/// A minimal standard basis, ascending by lead, unless the task runs out of budget. Each element is fixed only up to
/// a factor.
pub fn basis_over(
    field: &CoefficientField,
    task: &Task,
    generators: &[Polynomial],
    mode: Mode,
) -> Result<Option<Vec<Polynomial>>> {
    let grading = Grading::new(task, generators);
    let is_ideal = grading.components.iter().all(|&component| component == 0) && task.commutators.is_empty();
    let could_be_finite = is_ideal && generators.len() >= task.order.variables() && !grading.is_homogeneous;
    if could_be_finite && task.order.is_global() && !grading.is_compatible && task.budget == usize::MAX {
        return directly_or_converted(field, task, generators, mode).map(Some);
    }
    directly(field, task, generators, mode)
}

/// The basis of an ideal under a global ordering that does not begin with the degree. If the ideal has finitely many
/// zeros, it is mostly far cheaper to convert a basis under a degree ordering. But some generators are nearly a basis
/// as they are, so both ways get budgets, which grow until one is enough.
fn directly_or_converted(field: &CoefficientField, task: &Task, generators: &[Polynomial], mode: Mode) -> Result<Vec<Polynomial>> {
    let graded = PolynomialRing::new(field, MonomialOrder::global_weighted(task.order.weights().to_vec()));
    let sorted = graded.sorted(generators);
    let ideal = Ideal::new(&graded, &sorted, mode);
    let mut staircase = None;
    let mut budget = FIRST_BUDGET;
    loop {
        if let Some(basis) = directly(field, &Task { budget, ..task.clone() }, generators, mode)? {
            return Ok(basis);
        }
        budget = budget.saturating_mul(8);
        if staircase.is_none() && let Some(leads) = ideal.leads_within(budget.saturating_mul(2))? {
            staircase = Staircase::under(graded.variables(), &Vec::from_iter(&leads.monomials));
            budget = if staircase.is_some() { budget } else { usize::MAX };
        }
        if staircase.as_ref().is_some_and(|staircase| staircase.size().pow(3) / PRODUCTS_PER_UNIT <= budget.into()) {
            break;
        }
    }
    let basis = directly(field, &Task::new(&graded), &sorted, mode)?.expect("the budget has no bound");
    let leads = Vec::from_iter(basis.iter().filter_map(Poly::lead_monomial));
    let staircase = Staircase::under(graded.variables(), &leads).ok_or_else(|| Error::inconsistent("two runs disagree"))?;
    let standard = staircase.monomials()?;
    if standard.is_empty() {
        return Ok(basis);
    }
    let _phase = field.control().phase("change of ordering");
    let conversion = Conversion { basis: &basis, source: &graded.order, standard: &standard, target: &task.order };
    let (supports, values) = words::solve(&conversion, field, mode)?;
    Values::from(values).fill_all(&supports)
}

fn directly(field: &CoefficientField, task: &Task, generators: &[Polynomial], mode: Mode) -> Result<Option<Vec<Polynomial>>> {
    parallel::or_on_one_thread(|| {
        if let Some(words) = field.embedding() {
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

/// A whole run modulo one prime, unless it went over the budget.
struct WholeRun(Option<Basis<u64>>);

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
    // The result is that of the prime which confirms, so the first prime is spared the memory for a trace.
    let first = places.peek().map(|place| place.field.prime());
    let run = |place: &Place<Zp>| {
        let task = Task { is_traced: first != Some(place.field.prime()), ..task.clone() };
        let basis = Race::new(&place.field, &task, &place.faithful(generators)?).within(task.budget);
        Ok((WholeRun(basis), Vec::new()))
    };
    let (WholeRun(Some(model)), _) = modular::from_primes(&mut places, run, field.control())? else { return Ok(None) };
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

impl Computation for Replayed<'_> {
    type Shape = ();

    fn run<F: Field>(&self, place: &Place<F>) -> Result<((), Vec<F::Elem>)> {
        let pool = memory::try_collect(self.generators.iter().flat_map(Poly::coefficients).map(|c| place.number(c)))?;
        let coefficients = self.trace.replay(&place.field, pool).ok_or_else(|| Error::inconsistent("a trace fails"))?;
        Ok(((), memory::concat(coefficients)))
    }
}
