//! The leads of a standard basis, which need no coefficients and so no lifting.

use super::f4::{Chance, Race, Task};
use super::finite::Progress;
use super::isolation::{Isolation, WORK_PER_TERM};
use super::{FiniteBasis, Ideal, leads_of};
use crate::arith::Field;
use crate::error::Result;
use crate::field::modular::Computation;
use crate::field::{Place, Polynomial, words};
use crate::poly::Monomial;

/// The search of `finite` handles this many terms before F4 joins it.
const HEAD_START: u64 = 1 << 16;

#[derive(PartialEq)]
pub(super) struct Leads {
    pub monomials: Vec<Monomial>,
    is_from_search: bool,
}

/// What the leads are wanted for.
#[derive(Clone, Copy, Hash, PartialEq)]
enum Purpose {
    Any,
    /// They may be missing if the colength is infinite.
    Colength,
    /// Only the winner of the race matters, and the search takes no shortcut.
    Comparison,
}

impl Ideal<'_> {
    /// The leading monomials of a standard basis.
    pub fn leads(&self) -> Result<Vec<Monomial>> {
        Ok(self.leads_within(u64::MAX)?.expect("the budget has no bound").monomials)
    }

    /// The same, unless they take more work than the budget.
    pub(super) fn leads_within(&self, budget: u64) -> Result<Option<Leads>> {
        self.raced_leads(budget, Purpose::Any)
    }

    /// The leads, or perhaps `None` if the colength is infinite.
    pub(super) fn leads_for_colength(&self) -> Result<Option<Leads>> {
        self.raced_leads(u64::MAX, Purpose::Colength)
    }

    /// Whether the whole search of `finite` is faster than F4, as it is on sparse ideals in many variables.
    pub(super) fn is_search_faster(&self) -> Result<bool> {
        Ok(self.raced_leads(u64::MAX, Purpose::Comparison)?.is_some_and(|leads| leads.is_from_search))
    }

    fn raced_leads(&self, budget: u64, purpose: Purpose) -> Result<Option<Leads>> {
        if self.ring.is_commutative() && self.generators.iter().all(|generator| generator.len() <= 1) {
            return Ok(Some(Leads { monomials: leads_of(self.generators), is_from_search: false }));
        }
        let may_search = self.rank == 0 && self.ring.order.is_local_degree();
        let mut task = Task::new(self.ring).for_leads();
        task.chance = Chance::of(self.mode);
        let computation = LeadsOf { task, generators: self.generators, may_search, purpose, budget };
        words::decide(&computation, &self.ring.field, self.mode)
    }
}

#[derive(Hash)]
struct LeadsOf<'a> {
    task: Task,
    generators: &'a [Polynomial],
    may_search: bool,
    purpose: Purpose,
    budget: u64,
}

impl Computation for LeadsOf<'_> {
    type Shape = Option<Leads>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let field = &place.field;
        let images = place.faithful(self.generators)?;
        let mut race = Race::new(field, &self.task, &images);
        let mut winner = None;
        let mut is_overtaken = |progress: &Progress| {
            let work = progress.work.saturating_sub(HEAD_START).saturating_mul(WORK_PER_TERM);
            winner = winner.take().or_else(|| race.within(work.min(self.budget)));
            winner.is_some() || work >= self.budget
        };
        let ring = place.ring(&self.task.order);
        let mut found = None;
        if self.may_search && self.purpose != Purpose::Comparison {
            found = FiniteBasis::of_initial_forms(&ring, &images, &mut is_overtaken);
        }
        if self.may_search && found.is_none() {
            // Under weights, F4 can take far longer to find the colength infinite than this test, which drops them.
            let is_weighted = ring.order.weights().iter().any(|&weight| weight != 1);
            let mut isolation =
                (self.purpose == Purpose::Colength && is_weighted).then(|| Isolation::new(&ring, &images));
            let mut is_infinite = false;
            found = FiniteBasis::until(&ring, &images, |progress| {
                let share = progress.share_of_isolation();
                is_infinite = isolation.as_mut().is_some_and(|isolation| isolation.is_refuted_within(share));
                is_infinite || is_overtaken(progress)
            });
            if is_infinite {
                return Ok((None, Vec::new()));
            }
        }
        let leads = match found {
            Some(basis) => Some(Leads { monomials: basis.leads, is_from_search: true }),
            None => winner
                .or_else(|| race.within(self.budget))
                .map(|basis| Leads { monomials: leads_of(&basis.polys), is_from_search: false }),
        };
        Ok((leads, Vec::new()))
    }
}
