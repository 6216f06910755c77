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
    /// By ascending rise, so that the steps whose result stays below the cut come first.
    pub steps: Vec<Step>,
    /// For each term c·s^σ·x^β·∂^γ, the index of γ in `derivatives`, and −c divided by the leading coefficient.
    pub terms: Vec<(usize, E)>,
}

/// The terms of a rule that have the same σ and β − γ, and so yield the same monomial.
#[derive(Clone, Debug)]
pub struct Step {
    /// What the step adds to the key, modulo 2¹²⁸, and to the degree of the monomial that it rewrites.
    pub key: Key,
    pub degree: i64,
    /// The degree, plus the most that a rule can lose for the powers of s that this step gains.
    pub rise: i64,
    /// The index of s^σ among the shifts, and its degree.
    pub shift: u32,
    pub gain: u32,
    /// A range of the terms of the rule.
    pub terms: Range<u32>,
    /// Whether there is no derivative, so that the factor is the same for all monomials.
    pub is_plain: bool,
}

impl<E> Rule<E> {
    #[inline]
    pub fn terms_of(&self, step: &Step) -> &[(usize, E)] {
        &self.terms[step.terms.start as usize..step.terms.end as usize]
    }
}

impl<E: Clone> Rule<E> {
    /// Sorts the steps, and joins those that yield the same monomial.
    pub fn sort_steps(&mut self, loss: i64) {
        let steps = sorted(std::mem::take(&mut self.steps), loss);
        let mut terms = Vec::with_capacity(self.terms.len());
        for same in steps.chunk_by(|a, b| (a.rise, a.shift, a.key) == (b.rise, b.shift, b.key)) {
            let start = terms.len() as u32;
            same.iter().for_each(|step| terms.extend_from_slice(self.terms_of(step)));
            let is_plain = same.iter().all(|step| step.is_plain);
            self.steps.push(Step { terms: start..terms.len() as u32, is_plain, ..same[0] });
        }
        self.terms = terms;
    }
}

fn sorted(mut steps: Vec<Step>, loss: i64) -> Vec<Step> {
    steps.iter_mut().for_each(|step| step.rise = step.degree + loss * i64::from(step.gain));
    steps.sort_by_key(|step| (step.rise, step.shift, step.key as i128));
    steps
}
