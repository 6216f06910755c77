//! The routes to a standard basis. None is best on all ideals, and the cost of one can be
//! a million times that of another. So those that apply take turns, and the first to arrive wins.
//! Turns go by counted work, not by time, so the same input always has the same winner.

use super::grading::Grading;
use super::run::{Run, Strategy};
use super::{Basis, Task};
use crate::arith::Field;
use crate::poly::{MonomialOrder, Poly};

/// The work that each route may do in its first turn.
const FIRST_TURN: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    Direct(Strategy),
    /// First under a global degree ordering. That basis homogenises without spurious zeros at infinity.
    ViaDegree,
    /// Modulo all terms above a degree, which rises until the highest corner lies below it.
    Truncated(i64),
}

struct Runner<'a, F: Field> {
    route: Route,
    run: Run<'a, F>,
    /// The work of its earlier runs.
    spent: usize,
}

impl<F: Field> Runner<'_, F> {
    fn work(&self) -> usize {
        self.spent + self.run.work
    }
}

pub struct Race<'a, F: Field> {
    field: &'a F,
    task: &'a Task,
    generators: &'a [Poly<F::Elem>],
    grading: Grading,
}

impl<'a, F: Field> Race<'a, F> {
    pub fn new(field: &'a F, task: &'a Task, generators: &'a [Poly<F::Elem>]) -> Self {
        Self { field, task, generators, grading: Grading::new(task, generators) }
    }

    pub(super) fn routes(&self) -> Vec<Route> {
        let order = &self.task.order;
        let lazard = Route::Direct(Strategy::Lazard);
        if self.grading.is_homogeneous {
            vec![Route::Direct(Strategy::Sugar)]
        } else if order.is_global() && self.grading.is_compatible {
            vec![Route::Direct(Strategy::Normal)]
        } else if order.is_global() {
            vec![Route::Direct(Strategy::Sugar), if order.split().is_some() { lazard } else { Route::ViaDegree }]
        } else {
            let highest_lead =
                self.generators.iter().filter_map(Poly::lead_monomial).map(|lead| order.degree(lead)).max();
            let could_be_finite =
                self.grading.may_have_corner && !crate::ideal::plainly_infinite(order.variables(), self.generators);
            let truncated = highest_lead.filter(|_| could_be_finite).map(|degree| Route::Truncated(2 * degree + 1));
            truncated.into_iter().chain([Route::Direct(Strategy::Mora), lazard]).collect()
        }
    }

    fn start(&self, route: Route, spent: usize) -> Runner<'_, F> {
        let order = self.task.order.clone();
        let mut run = Run::new(self.field, self.task, &self.grading, self.generators);
        match route {
            Route::Direct(strategy) => run.start(order, strategy, None),
            Route::ViaDegree => {
                run.start(MonomialOrder::global_weighted(order.weights().to_vec()), Strategy::Normal, None)
            }
            Route::Truncated(cut) => run.start(order, Strategy::Normal, Some(cut)),
        }
        Runner { route, run, spent }
    }

    pub fn finish(&self) -> Basis<F::Elem> {
        self.within(usize::MAX).expect("the budget has no bound")
    }

    /// The basis, unless every route takes more work than the budget.
    pub fn within(&self, budget: usize) -> Option<Basis<F::Elem>> {
        self.among(&self.routes(), budget)
    }

    /// The same, by the routes that end when the codimension is infinite.
    pub fn without_truncation(&self, budget: usize) -> Option<Basis<F::Elem>> {
        let mut routes = self.routes();
        routes.retain(|route| !matches!(route, Route::Truncated(_)));
        self.among(&routes, budget)
    }

    pub(super) fn among(&self, routes: &[Route], budget: usize) -> Option<Basis<F::Elem>> {
        let phase = self.field.control().phase("standard basis");
        let mut runners: Vec<Runner<'_, F>> = routes.iter().map(|&route| self.start(route, 0)).collect();
        for step in 1.. {
            let index = (0..runners.len()).min_by_key(|&index| runners[index].work())?;
            let allowance = if runners.len() == 1 { budget } else { FIRST_TURN.max(2 * runners[index].work()) };
            let runner = &mut runners[index];
            if runner.work() > budget {
                break;
            }
            phase.advance(step, 0);
            match (runner.run.next_degree(), runner.route) {
                (Some(degree), _) => runner.run.step(degree, allowance),
                (None, Route::ViaDegree) => {
                    runner.run.adopt_basis();
                    runner.run.start(self.task.order.clone(), Strategy::Lazard, None);
                    runner.route = Route::Direct(Strategy::Lazard);
                }
                (None, Route::Truncated(cut)) if !runner.run.has_corner => {
                    *runner =
                        self.start(Route::Truncated(cut.saturating_add(cut / 2 + 1)), runner.work() + FIRST_TURN / 64);
                }
                (None, _) => {
                    let winner = runners.swap_remove(index);
                    drop(runners);
                    return Some(winner.run.finish());
                }
            }
        }
        None
    }
}
