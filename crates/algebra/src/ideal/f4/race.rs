//! The routes to a standard basis. None is best on all ideals, and the cost of one can be a million times
//! that of another. So those that apply run side by side, and the first to arrive wins. They advance
//! by counted work, not by time, so the same input always has the same winner.

use std::sync::Arc;

use super::grading::Grading;
use super::run::{Milestone, Run, Strategy};
use super::{Basis, Task};
use crate::arith::Field;
use crate::ideal::plainly_infinite;
use crate::parallel;
use crate::poly::{MonomialOrder, Poly};

/// The work that each route may do in the first round. Rounds that are this short stay on one thread.
const FIRST_ROUND: u64 = 1 << 17;
/// Mora's route wins early or not at all, so past the first rounds it gets only a part of the work.
const HEAD_START: u64 = 1 << 23;
const HANDICAP: u64 = 4;
/// The route in reserve seldom wins, but then by far, and it shows early by leads that the first route lacks. Its work
/// is divided by the first number while it has such a lead, and otherwise by the second.
const HANDICAP_IF_AHEAD: u64 = 2;
const HANDICAP_IN_RESERVE: u64 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    Direct(Strategy),
    /// First under a global degree ordering. That basis homogenises without spurious zeros at infinity.
    ViaDegree,
    /// Modulo all terms above a degree, which rises until the highest corner lies below it.
    Truncated(i64),
    /// The sugar strategy behind the normal one. The two agree until a degree falls, so this one waits until then.
    SugarInReserve,
}

const LAZARD: Route = Route::Direct(Strategy::Lazard);

pub(super) fn routes<E: Clone>(task: &Task, generators: &[Poly<E>]) -> Vec<Route> {
    let grading = Grading::new(task, generators);
    let order = &task.order;
    let is_commutative = task.commutators.is_empty();
    let homogenised = if order.split().is_some() || !is_commutative { LAZARD } else { Route::ViaDegree };
    if grading.is_homogeneous {
        vec![Route::Direct(Strategy::Sugar)]
    } else if order.is_global() && grading.is_compatible {
        [Route::Direct(Strategy::Normal)].into_iter().chain(is_commutative.then_some(Route::SugarInReserve)).collect()
    } else if order.is_global() {
        vec![Route::Direct(Strategy::Sugar), homogenised]
    } else if !is_commutative {
        vec![LAZARD]
    } else {
        let highest_lead = generators.iter().filter_map(Poly::lead_monomial).map(|lead| order.degree(lead)).max();
        let could_be_finite = grading.may_have_corner && !plainly_infinite(order.variables(), generators);
        let truncated = highest_lead.filter(|_| could_be_finite).map(|degree| Route::Truncated(2 * degree + 1));
        // Without truncation, the direct way may be the only one that is spared a long global basis.
        let first = truncated.or((homogenised != LAZARD).then_some(LAZARD));
        first.into_iter().chain([Route::Direct(Strategy::Mora), homogenised]).collect()
    }
}

struct Runner<'a, F: Field> {
    route: Route,
    run: Run<'a, F>,
    has_arrived: bool,
}

impl<F: Field> Runner<'_, F> {
    /// Goes on until it arrives, or has done this much work in all.
    fn advance(&mut self, task: &Task, mut target: u64) {
        if self.run.strategy == Strategy::Mora {
            target = target.min(HEAD_START).max(target / HANDICAP);
        }
        while !self.has_arrived && self.run.work < target {
            match (self.run.next_degree(), self.route) {
                (Some(degree), _) => self.run.step(degree, target.saturating_mul(2)),
                (None, Route::ViaDegree) => {
                    self.run.start_homogenised(task.order.clone());
                    self.route = LAZARD;
                }
                (None, Route::Truncated(cut)) if !self.run.has_corner => {
                    let higher = cut.saturating_add(cut / 2 + 1).min(i64::MAX / 2);
                    self.run.start_afresh(higher);
                    self.route = Route::Truncated(higher);
                }
                (None, _) => self.has_arrived = true,
            }
        }
    }
}

pub struct Race<'a, F: Field> {
    field: &'a F,
    task: Arc<Task>,
    runners: Vec<Runner<'a, F>>,
    /// The work that each runner has been given.
    reached: u64,
}

impl<'a, F: Field> Race<'a, F> {
    pub fn new(field: &'a F, task: &Task, generators: &[Poly<F::Elem>]) -> Self {
        Self::among(&routes(task, generators), field, task, generators)
    }

    /// Only by the sugar strategy, for a caller that races orderings in place of strategies. The ordering is global.
    pub fn by_sugar(field: &'a F, task: &Task, generators: &[Poly<F::Elem>]) -> Self {
        Self::among(&[Route::Direct(Strategy::Sugar)], field, task, generators)
    }

    /// Only by the routes that end when the colength is infinite.
    pub fn without_truncation(mut self) -> Self {
        self.runners.retain(|runner| !matches!(runner.route, Route::Truncated(_)));
        self
    }

    pub(super) fn among(routes: &[Route], field: &'a F, task: &Task, generators: &[Poly<F::Elem>]) -> Self {
        let task = Arc::new(task.clone());
        let start = |&route: &Route| {
            let order = task.order.clone();
            let mut run = Run::new(field, task.clone(), generators);
            match route {
                Route::Direct(strategy) => run.start(order, strategy, None),
                Route::ViaDegree => {
                    run.start(MonomialOrder::global_weighted(order.weights().to_vec()), Strategy::Normal, None)
                }
                Route::Truncated(cut) => run.start(order, Strategy::Normal, Some(cut)),
                Route::SugarInReserve => run.start(order, Strategy::Sugar, None),
            }
            Runner { route, run, has_arrived: false }
        };
        Self { field, runners: routes.iter().map(start).collect(), task, reached: 0 }
    }

    /// The last step that the first route had ended with this much work.
    pub fn milestone_at(&self, work: u64) -> Option<Milestone> {
        self.runners.first()?.run.milestones.iter().rfind(|milestone| milestone.work <= work).copied()
    }

    pub fn finish(mut self) -> Basis<F::Elem> {
        self.within(u64::MAX).expect("the budget has no bound")
    }

    /// The basis, unless every route takes more work than the budget. A later call with a larger one goes on.
    pub fn within(&mut self, budget: u64) -> Option<Basis<F::Elem>> {
        let _phase = self.field.control().phase("standard basis");
        self.advance_to_fall(budget);
        while self.reached < budget && !self.runners.is_empty() {
            let next_round = self.reached.saturating_add(FIRST_ROUND.max(self.reached / 4));
            self.reached = if self.runners.len() == 1 { budget } else { next_round };
            let handicap = self.handicap_of_reserve();
            let advance = |runner: &mut Runner<'a, F>| match runner.route {
                Route::SugarInReserve => runner.advance(&self.task, self.reached / handicap),
                _ => runner.advance(&self.task, self.reached),
            };
            if self.runners.len() == 1 || self.reached <= 4 * FIRST_ROUND {
                // Whoever arrives first in this order saves the others their turn.
                for runner in &mut self.runners {
                    advance(runner);
                    if runner.has_arrived {
                        break;
                    }
                }
            } else {
                parallel::map(&mut self.runners, advance);
            }
            if self.runners.iter().any(|runner| runner.has_arrived) {
                let arrived = self.runners.drain(..).filter(|runner| runner.has_arrived);
                return arrived.min_by_key(|runner| runner.run.work).map(|winner| winner.run.finish());
            }
        }
        None
    }

    /// If a route is in reserve, the first route runs alone until a degree falls. If none does, the reserve is dropped.
    fn advance_to_fall(&mut self, budget: u64) {
        let [Runner { run, .. }, Runner { route: Route::SugarInReserve, .. }] = &mut self.runners[..] else { return };
        while !run.has_fallen && run.work < budget {
            let Some(degree) = run.next_degree() else { return self.runners.truncate(1) };
            run.step(degree, budget.saturating_mul(2));
            self.reached = run.work;
        }
    }

    fn handicap_of_reserve(&self) -> u64 {
        match &self.runners[..] {
            [first, reserve] if reserve.route == Route::SugarInReserve && reserve.run.has_lead_beyond(&first.run) => {
                HANDICAP_IF_AHEAD
            }
            _ => HANDICAP_IN_RESERVE,
        }
    }
}
