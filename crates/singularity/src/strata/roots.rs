//! For each root of the b-function of a family with levels, the condition under which a member has that root.
//!
//! Each root is decided on its own, from the ranks of two levels. So this description stays short even where the
//! strata, which combine the conditions of all roots, are too many to list.

use algebra::arith::{Fraction, Ring};
use algebra::error::{Result, verify};
use algebra::field::Polynomial;
use algebra::parallel;

use super::cell::{Cell, Condition, Conditions};
use super::ranks::{Levels, Question, Status};
use crate::invariants::MemberType;

pub struct MovingRoots {
    /// The members that the conditions speak of. They are those at which no unit of the family vanishes.
    pub domain: Conditions,
    /// The type of the generic member.
    pub generic: MemberType,
    /// The roots of the generic member that some other members lack, descending.
    pub lost: Vec<LostRoot>,
    /// The other roots that some members have and some lack, descending.
    pub other: Vec<OtherRoot>,
}

pub struct LostRoot {
    pub root: Fraction,
    /// A member has the root unless all of these polynomials vanish.
    pub unless: Vec<Condition>,
}

pub struct OtherRoot {
    pub root: Fraction,
    /// The members that have the root are those in these disjoint sets.
    pub sets: Vec<Conditions>,
}

enum Movement {
    Lost(LostRoot),
    Other(OtherRoot),
}

impl Levels<'_> {
    pub fn moving_roots(&self) -> Result<MovingRoots> {
        let task = self.family.rationals().control().task("roots");
        task.expect(self.levels.len());
        let generic = self.generic_type()?;
        verify(self.family.generic_type(&[])? == generic, "the generic ranks differ from those of a member")?;
        let domain = Cell::whole(self.family).conditions(self.family)?;
        let mut roots = MovingRoots { domain, generic, lost: Vec::new(), other: Vec::new() };
        let movement = |index: usize| self.movement(index, &roots.generic).inspect(|_| task.step());
        for movement in parallel::try_map(0..self.levels.len(), movement)?.into_iter().flatten() {
            match movement {
                Movement::Lost(root) => roots.lost.push(root),
                Movement::Other(root) => roots.other.push(root),
            }
        }
        Ok(roots)
    }

    fn movement(&self, index: usize, generic: &MemberType) -> Result<Option<Movement>> {
        let family = self.family;
        let bounds = self.bounds();
        let root = -self.levels[index].degree;
        let Status::Open(question) = self.status(index, &bounds) else { return Ok(None) };
        let is_fixed = |level: usize| bounds[level].start() == bounds[level].end();
        if question.level != index && !is_fixed(index) {
            let cells = self.settle(Cell::whole(family), bounds, index..=index)?;
            let with_root = cells.iter().filter(|(_, bounds)| matches!(self.status(index, bounds), Status::Root(true)));
            let sets: Vec<Conditions> = with_root.map(|(cell, _)| cell.conditions(family)).collect::<Result<_>>()?;
            return Ok((1..cells.len()).contains(&sets.len()).then_some(Movement::Other(OtherRoot { root, sets })));
        }
        let Some(equations) = self.proper_equations(question)? else { return Ok(None) };
        let is_lost = question.level == index;
        // As a check, the computation for a single germ must agree at a generic point, and also at a point that
        // satisfies the equations if these are linear.
        verify(has_root(generic, root) == is_lost, "a root differs from that of the generic member")?;
        if equations.iter().all(|equation| equation.lead_monomial().is_some_and(|lead| lead.degree() == 1)) {
            verify(
                has_root(&family.generic_type(equations)?, root) != is_lost,
                "a root differs from that of a member",
            )?;
        }
        // The reduction of one equation by another may bring out a unit as a factor.
        let without_units = |condition: &Condition| {
            let factors = condition.factors.iter().map(|factor| family.in_order(factor));
            family.ring.product(&Vec::from_iter(factors.filter(|factor| !family.units.contains(factor))))
        };
        let mut zero = family.simplified(&[], equations)?;
        if !family.units.is_empty() {
            zero = family.simplified(&[], &Vec::from_iter(zero.iter().map(without_units)))?;
        }
        Ok(Some(match is_lost {
            true => Movement::Lost(LostRoot { root, unless: zero }),
            false => Movement::Other(OtherRoot {
                root,
                sets: vec![Conditions { codimension: 0, zero, nonzero: Vec::new() }],
            }),
        }))
    }

    /// The equations of a question, or `None` if they hold everywhere or nowhere.
    fn proper_equations(&self, question: Question) -> Result<Option<&Vec<Polynomial>>> {
        let equations = self.equations(question)?;
        let holds_at_zero = equations.iter().all(|equation| equation.constant_term().is_none());
        let family = self.family;
        let is_proper = match family.units.is_empty() {
            _ if equations.is_empty() => false,
            true => holds_at_zero || family.ideal(equations).dimension()? >= 0,
            false => matches!(Cell::whole(family).split(family, equations)?, [_, Some(_)]),
        };
        Ok(is_proper.then_some(equations))
    }
}

fn has_root(member_type: &MemberType, root: Fraction) -> bool {
    let MemberType::Isolated { bernstein, .. } = member_type else { return false };
    bernstein.reduced_roots().any(|present| present == root)
}
