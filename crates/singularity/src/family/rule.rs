//! One rewriting rule of a partial standard basis, as steps from a monomial to other monomials.

use std::ops::Range;

use algebra::poly::{Key, Monomial};

#[derive(Clone, Debug)]
pub struct Rule<E> {
    /// The index j of Gⱼ.
    pub element: usize,
    pub lead: Monomial,
    /// The exponents of ∂ that occur.
    pub derivatives: Vec<Monomial>,
    /// By their shift and then by ascending degree, so that those whose result stays below the cut come first.
    pub steps: Vec<Step>,
    /// For each shift, the range of its steps.
    pub groups: Vec<Range<usize>>,
    /// For each term c·s^σ·x^β·∂^γ, the index of γ in `derivatives`, and −c divided by the leading coefficient.
    pub terms: Vec<(usize, E)>,
    /// The vectors β − γ less the lead, modulo 2³², one after the other.
    pub changes: Vec<u32>,
}

/// The terms of a rule that have the same σ and β − γ, and so yield the same monomial.
#[derive(Clone, Debug)]
pub struct Step {
    /// What the step adds to the key, modulo 2¹²⁸, and to the degree of the monomial that it rewrites.
    pub key: Key,
    pub degree: i64,
    /// The index of s^σ among the shifts.
    pub shift: u32,
    /// The index of its vector among the changes of the rule.
    pub change: u32,
    /// A range of the terms of the rule.
    pub terms: Range<u32>,
    /// Whether there is no derivative, so that the factor is the same for all monomials.
    pub is_plain: bool,
}

impl<E> Rule<E> {
    /// What a step adds to the exponents, modulo 2³².
    #[inline]
    pub fn change_of(&self, step: &Step) -> &[u32] {
        let variables = self.lead.exponents().len();
        &self.changes[step.change as usize * variables..][..variables]
    }

    #[inline]
    pub fn terms_of(&self, step: &Step) -> &[(usize, E)] {
        &self.terms[step.terms.start as usize..step.terms.end as usize]
    }
}

impl<E: Clone> Rule<E> {
    /// Sorts the steps, and joins those that yield the same monomial.
    pub fn sort_steps(&mut self, shifts: usize) {
        let steps = sorted(std::mem::take(&mut self.steps));
        let mut terms = Vec::with_capacity(self.terms.len());
        for same in steps.chunk_by(|a, b| (a.shift, a.degree, a.key) == (b.shift, b.degree, b.key)) {
            let start = terms.len() as u32;
            same.iter().for_each(|step| terms.extend_from_slice(self.terms_of(step)));
            let is_plain = same.iter().all(|step| step.is_plain);
            self.steps.push(Step { terms: start..terms.len() as u32, is_plain, ..same[0] });
        }
        self.terms = terms;
        let start = |shift: u32| self.steps.partition_point(|step| step.shift < shift);
        self.groups = (0..shifts as u32).map(|shift| start(shift)..start(shift + 1)).collect();
    }
}

fn sorted(mut steps: Vec<Step>) -> Vec<Step> {
    steps.sort_by_key(|step| (step.shift, step.degree, step.key as i128));
    steps
}
