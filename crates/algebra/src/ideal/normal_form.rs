//! Normal forms and division over a user's field.

use super::basis::MORA_BUDGET;
use super::division::{Divider, Tracked};
use super::{Ideal, StandardBasis, f4, leads_of};
use crate::error::Result;
use crate::field::{Number, Polynomial};
use crate::memory;
use crate::poly::{BlockKind, Monomial, Poly};

/// `unit·dividend = Σ generators[i]·quotients[i] + remainder`.
pub struct Division {
    pub unit: Polynomial,
    pub quotients: Vec<Polynomial>,
    pub remainder: Polynomial,
}

impl Ideal<'_> {
    /// The normal forms; in a local ideal of infinite colength, those of multiples by units.
    /// The generators must be a standard basis.
    pub fn normal_forms(&self, dividends: &[Polynomial]) -> Result<Vec<Polynomial>> {
        let order = &self.ring.order;
        let cut = self.cut()?;
        if order.is_global()
            || cut.is_some() && order.is_local_degree() && dividends.iter().all(|poly| poly.rank() == 0)
        {
            return self.normal_forms_by_matrix(cut, dividends);
        }
        let untracked = |poly: &Polynomial| Tracked::input(self.ring, poly, 0, 0);
        let basis: Vec<_> = self.generators.iter().filter(|generator| !generator.is_zero()).map(untracked).collect();
        let cut = cut.map(|cut| self.in_total_degree(cut));
        memory::try_collect(dividends.iter().map(|dividend| {
            if let Some(reduced) = self.reduce(untracked(dividend), &basis, cut, MORA_BUDGET) {
                return Ok(reduced.poly);
            }
            // Mora's algorithm is slow when it must wait for a unit, and it must only for a member.
            if cut.is_none()
                && dividend.rank().min(1) == self.rank.min(1)
                && self.contains(std::slice::from_ref(dividend))?
            {
                return Ok(Poly::zero());
            }
            Ok(self.reduce(untracked(dividend), &basis, cut, usize::MAX).expect("the budget has no bound").poly)
        }))
    }

    fn normal_forms_by_matrix(&self, cut: Option<i64>, dividends: &[Polynomial]) -> Result<Vec<Polynomial>> {
        let Some(words) = self.ring.in_words() else {
            return Ok(f4::normal_forms(self.ring, self.generators, cut, dividends));
        };
        let remainders =
            f4::normal_forms(&words.ring, &words.lower_all(self.generators), cut, &words.lower_all(dividends));
        Ok(memory::collect(remainders.iter().map(|poly| words.lift(poly))))
    }

    /// Whether all of these are members. The generators must be a standard basis.
    pub fn contains(&self, polys: &[Polynomial]) -> Result<bool> {
        let own = leads_of(self.generators);
        let is_known = |lead: &Monomial| own.iter().any(|known| known.divides(lead));
        let both = memory::collect(self.generators.iter().chain(polys).cloned());
        Ok(leads_of(polys).iter().all(is_known) && self.with(&both).leads()?.iter().all(is_known))
    }

    /// A degree above which every monomial lies in a local ideal, by the weights of `or_local_degree`. Under an
    /// ordering that ignores degrees, the leads do not give it: a monomial of high degree may reduce to one of low
    /// degree.
    fn cut(&self) -> Result<Option<i64>> {
        let Some(own) = self.local_staircase(&leads_of(self.generators)) else { return Ok(None) };
        let graded = self.ring.reordered(self.ring.order.or_local_degree());
        let staircase = match self.ring.order.is_local_degree() {
            true => Some(own),
            false => self.local_staircase(&Ideal::new(&graded, &graded.sorted(self.generators), self.mode).leads()?),
        };
        Ok(staircase.map(|staircase| staircase.top_degree(graded.order.weights())))
    }

    fn in_total_degree(&self, cut: i64) -> i64 {
        cut.div_euclid(self.ring.order.or_local_degree().weights().iter().copied().min().unwrap_or(1))
    }

    /// A total degree above which every monomial lies in a local ideal. The generators must be a standard basis.
    pub fn last_degree(&self) -> Result<Option<i64>> {
        Ok(self.cut()?.map(|cut| self.in_total_degree(cut)))
    }

    /// Mora's normal form, unless its lead takes more work than the budget.
    fn reduce(
        &self,
        mut target: Tracked<Number>,
        basis: &[Tracked<Number>],
        cut: Option<i64>,
        budget: usize,
    ) -> Option<Tracked<Number>> {
        let mut divider = Divider { ring: self.ring, cut, budget };
        divider.reduce_lead(&mut target, basis);
        if divider.budget == 0 && !target.poly.is_zero() {
            return None;
        }
        divider.budget = usize::MAX;
        divider.reduce_tail(&mut target, basis);
        Some(target)
    }

    pub fn divide(&self, dividends: &[Polynomial]) -> Result<Vec<Division>> {
        let ring = self.ring;
        let count = self.generators.len();
        let StandardBasis { elements, cofactors } = self.basis_with_cofactors()?;
        let track = |(element, mut cofactors): (&Polynomial, Vec<Polynomial>)| {
            cofactors.push(Poly::zero());
            Tracked { cofactors, ..Tracked::input(ring, element, 0, 0) }
        };
        let basis: Vec<_> = elements.iter().zip(cofactors).map(track).collect();
        let by_mora = |dividend: &Polynomial, budget: usize| {
            let Tracked { poly, mut cofactors, .. } =
                self.reduce(Tracked::input(ring, dividend, count, count + 1), &basis, None, budget)?;
            let unit = cofactors.pop()?;
            Some(Division {
                unit,
                quotients: cofactors.iter().map(|cofactor| ring.neg(cofactor)).collect(),
                remainder: poly,
            })
        };
        memory::try_collect(dividends.iter().map(|dividend| {
            let found = match by_mora(dividend, MORA_BUDGET) {
                None if !ring.order.is_global() => self.divide_member(dividend)?,
                quick => quick,
            };
            Ok(found.or_else(|| by_mora(dividend, usize::MAX)).expect("the budget has no bound"))
        }))
    }

    /// A member has a relation with the generators in which its own factor is a unit.
    pub(super) fn divide_member(&self, dividend: &Polynomial) -> Result<Option<Division>> {
        let last = self.rank.max(1);
        let ordered = self.ring.reordered(self.ring.order.after(BlockKind::Split { last: last as u32 }, Vec::new()));
        let marked = self.ring.add(self.as_vector(dividend), &self.ring.one().in_component(last + 1));
        let generators =
            memory::collect(self.generators.iter().map(|generator| self.as_vector(generator)).chain([marked]));
        let unit_lead = Monomial::one(self.ring.variables()).in_component(last as u32 + 1);
        let basis = Ideal { generators: &generators, rank: last + 1, ..*self }.recorded_basis(&ordered)?;
        let is_relation = |element: &Polynomial| {
            element.lead_monomial() == Some(&unit_lead)
                && element.monomials().all(|m| m.component == unit_lead.component)
        };
        Ok(basis.into_iter().find(|(element, _)| is_relation(element)).map(|(_, mut cofactors)| Division {
            unit: cofactors.pop().unwrap_or_default(),
            quotients: cofactors.iter().map(|cofactor| self.ring.neg(cofactor)).collect(),
            remainder: Poly::zero(),
        }))
    }
}
