//! Whether the origin is an isolated zero of an ideal.
//!
//! The search of `finite` ends only if it is. F4 decides the question in every case,
//! but its cofactors are of no use to the lattice. So the two take turns.

use super::f4::{Race, Task};
use super::{Staircase, leads_of};
use crate::arith::Field;
use crate::poly::{MonomialOrder, Poly, PolyRing};

/// F4 does not start for less than the time of this many terms.
const LEAST_TURN: usize = 1 << 13;
/// While the search handles a term, each route of F4 does about this much work.
pub(super) const WORK_PER_TERM: usize = 3;

/// Whether there are too few equations, or a coordinate axis solves them.
pub fn plainly_infinite<E: Clone>(variables: usize, generators: &[Poly<E>]) -> bool {
    let proper = generators.iter().all(|generator| generator.constant_term().is_none());
    let vanishes_on_axis = |axis: usize| !generators.iter().flat_map(Poly::monomials).any(|m| m.is_power_of(axis));
    proper && (generators.iter().filter(|g| !g.is_zero()).count() < variables || (0..variables).any(vanishes_on_axis))
}

pub struct Isolation<'a, F: Field> {
    ring: &'a PolyRing<F>,
    generators: &'a [Poly<F::Elem>],
    race: Option<Race<'a, F>>,
    is_finite: Option<bool>,
}

impl<'a, F: Field> Isolation<'a, F> {
    pub fn new(ring: &'a PolyRing<F>, generators: &'a [Poly<F::Elem>]) -> Self {
        Self { ring, generators, race: None, is_finite: None }
    }

    /// Whether F4 finds the colength infinite in the time, counted from its start, of so many terms of the search.
    pub fn is_refuted_within(&mut self, terms: usize) -> bool {
        if self.is_finite.is_none() && terms >= LEAST_TURN {
            let variables = self.ring.variables();
            let race = self.race.get_or_insert_with(|| {
                // Weights that suit the search would raise the degrees of the homogenisation.
                let plain = self.ring.reordered(MonomialOrder::local_degree(variables));
                Race::new(&self.ring.field, &Task::new(&plain).for_leads(), &plain.sorted(self.generators))
                    .without_truncation()
            });
            let leads = race.within(terms.saturating_mul(WORK_PER_TERM)).map(|basis| leads_of(&basis.polys));
            self.is_finite = leads.map(|leads| Staircase::under(variables, &Vec::from_iter(&leads)).is_some());
        }
        self.is_finite == Some(false)
    }
}
