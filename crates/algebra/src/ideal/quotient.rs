//! The colength, the dimension, the monomial basis and the Hilbert series of the quotient by an ideal or module.
//!
//! Each depends only on the leading monomials of a standard basis, which are found without their coefficients.

use std::ops::RangeInclusive;

use super::leads::Leads;
use super::{HilbertSeries, Ideal, Staircase, staircase};
use crate::arith::{Natural, Ring};
use crate::error::Result;
use crate::memory;
use crate::poly::{Monomial, MonomialOrder};

impl Ideal<'_> {
    fn leads_by_component<'m>(&self, leads: &'m [Monomial]) -> Vec<Vec<&'m Monomial>> {
        let mut components = memory::filled(Vec::new(), self.rank.max(1));
        leads.iter().for_each(|lead| components[(lead.component as usize).saturating_sub(1)].push(lead));
        components
    }

    pub(super) fn staircases_under(&self, leads: &[Monomial]) -> Option<Vec<Staircase>> {
        self.leads_by_component(leads).iter().map(|leads| Staircase::under(self.ring.variables(), leads)).collect()
    }

    /// One staircase for each component, if all are finite.
    pub fn staircases(&self) -> Result<Option<Vec<Staircase>>> {
        Ok(self.staircases_under(&self.leads()?))
    }

    /// The numbers that its monomials carry as components.
    pub fn components(&self) -> RangeInclusive<u32> {
        self.rank.min(1) as u32..=self.rank as u32
    }

    /// The monomials outside the leading ideal, if they are finitely many.
    pub fn standard_monomials(&self) -> Result<Option<Vec<Monomial>>> {
        let Some(staircases) = self.staircases()? else { return Ok(None) };
        let mut basis = Vec::new();
        for (staircase, component) in staircases.iter().zip(self.components()) {
            memory::extend(&mut basis, staircase.monomials()?.into_iter().map(|m| m.in_component(component)));
        }
        Ok(Some(basis))
    }

    /// The monomials of one total degree outside the leading ideal. The components have the degrees `shifts`, or 0.
    pub fn standard_monomials_of_degree(&self, degree: i64, shifts: &[i64]) -> Result<Vec<Monomial>> {
        let leads = self.leads()?;
        let mut basis = Vec::new();
        for (index, component) in self.components().enumerate() {
            let rest = degree - shifts.get(index).copied().unwrap_or(0);
            let all = Monomial::all_of_degree(&vec![1; self.ring.variables()], rest, self.ring.field.control());
            let candidates = all.into_iter().map(|monomial| monomial.in_component(component));
            memory::extend(&mut basis, candidates.filter(|monomial| !leads.iter().any(|lead| lead.divides(monomial))));
        }
        Ok(basis)
    }

    /// The leads that `find` gives under a degree ordering of the same localisation, if there is one, since that costs
    /// least.
    fn easiest_leads(
        &self,
        keeps_weights: bool,
        find: impl FnOnce(&Ideal<'_>) -> Result<Option<Leads>>,
    ) -> Result<Option<Vec<Monomial>>> {
        let order = &self.ring.order;
        let easiest = self.ring.reordered(match order {
            _ if !self.ring.is_commutative() => order.clone(),
            _ if order.is_local() && keeps_weights => order.or_local_degree(),
            _ if order.is_local() => MonomialOrder::local_degree(order.variables()),
            _ if order.is_global() => MonomialOrder::global_weighted(order.weights().to_vec()),
            _ => order.clone(),
        });
        let leads = find(&Ideal { ring: &easiest, generators: &easiest.sorted(self.generators), ..*self })?;
        Ok(leads.map(|leads| leads.monomials))
    }

    /// The dimension of the quotient as a vector space, if it is finite.
    pub fn colength(&self) -> Result<Option<Natural>> {
        if self.rank == 0
            && self.ring.order.is_local()
            && super::plainly_infinite(self.ring.variables(), self.generators)
        {
            return Ok(None);
        }
        let leads = self.easiest_leads(true, |ideal| ideal.leads_for_colength())?;
        let staircases = leads.and_then(|leads| self.staircases_under(&leads));
        Ok(staircases.map(|staircases| staircases.iter().map(Staircase::size).sum()))
    }

    /// The Krull dimension of the quotient; −1 if it is zero.
    pub fn dimension(&self) -> Result<i64> {
        Ok(self.dimension_within(u64::MAX)?.expect("the budget has no bound"))
    }

    /// The same, unless it takes more work than the budget. A unit of work is about a product of residues.
    pub fn dimension_within(&self, budget: u64) -> Result<Option<i64>> {
        let of_component =
            |leads: &Vec<&Monomial>| staircase::dimension(self.ring.variables(), leads, self.ring.field.control());
        let leads = self.easiest_leads(false, |ideal| ideal.leads_within(budget))?;
        Ok(leads.and_then(|leads| self.leads_by_component(&leads).iter().map(of_component).max()))
    }

    /// The series of the quotient by the leading monomials, with the variables and components in the given degrees.
    pub fn hilbert_series(&self, weights: &[i64], shifts: &[i64]) -> Result<HilbertSeries> {
        Ok(HilbertSeries::new(&self.leads_by_component(&self.leads()?), weights, shifts, self.ring.field.control()))
    }
}
