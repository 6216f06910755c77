//! Whether the origin is an isolated zero of an ideal.
//!
//! The search of `finite` ends only if it is. F4 decides the question in every case,
//! but its cofactors are of no use to the lattice. So the two take turns.

use super::f4::{Race, Task};
use super::{Staircase, leads_of};
use crate::arith::Field;
use crate::poly::{Poly, PolyRing};

/// F4 first runs when the search has handled this many terms.
const FIRST_TURN: usize = 1 << 16;
/// A term of the search takes as long as about this many units of F4's work.
const WORK_PER_TERM: usize = 16;

/// Whether there are too few equations, or a coordinate axis solves them.
pub fn plainly_infinite<E: Clone>(variables: usize, generators: &[Poly<E>]) -> bool {
    let proper = generators.iter().all(|generator| generator.constant_term().is_none());
    let vanishes_on_axis = |axis: usize| !generators.iter().flat_map(Poly::monomials).any(|m| m.is_power_of(axis));
    proper && (generators.iter().filter(|g| !g.is_zero()).count() < variables || (0..variables).any(vanishes_on_axis))
}

/// Whether a local ideal has finite codimension, if F4 finds that out in the time of so many terms of the search.
pub fn is_finite_within<F: Field>(ring: &PolyRing<F>, generators: &[Poly<F::Elem>], terms: usize) -> Option<bool> {
    let task = Task::new(&ring.order).for_leads();
    let basis = Race::new(&ring.field, &task, generators).without_truncation(terms.saturating_mul(WORK_PER_TERM))?;
    Some(Staircase::under(ring.variables(), &Vec::from_iter(&leads_of(&basis.polys))).is_some())
}

pub struct Isolation<'a, F: Field> {
    ring: &'a PolyRing<F>,
    generators: &'a [Poly<F::Elem>],
    /// The largest weighted degree of a generator.
    span: i64,
    /// The work of the search at which F4 runs again.
    next_turn: usize,
    is_finite: Option<bool>,
}

impl<'a, F: Field> Isolation<'a, F> {
    pub fn new(ring: &'a PolyRing<F>, generators: &'a [Poly<F::Elem>]) -> Self {
        let span = generators.iter().filter_map(|generator| generator.degree(ring.order.weights())).max().unwrap_or(0);
        Self { ring, generators, span, next_turn: FIRST_TURN, is_finite: None }
    }

    /// Whether the origin is now known not to be isolated. The search has handled `work` terms, and has found
    /// nothing in its last `idle` degrees. As long as it keeps finding elements, it gets most of the time.
    pub fn is_refuted(&mut self, work: usize, idle: i64) -> bool {
        if self.is_finite.is_none() && work >= self.next_turn {
            self.next_turn = work.saturating_mul(3);
            let share = if idle > self.span { work } else { work / WORK_PER_TERM };
            self.is_finite = is_finite_within(self.ring, self.generators, share);
        }
        self.is_finite == Some(false)
    }
}
