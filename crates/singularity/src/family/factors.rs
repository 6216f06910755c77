//! The factors that the edges of a reduction multiply by.
//!
//! A step without derivatives has one factor for all its edges, and the factor has the number of the step. The factor
//! of any other step depends on the monomial that it rewrites, so each of its edges gets a number after all the steps.

use algebra::arith::Ring;
use algebra::memory;

use super::PartialBasis;

/// The recipe for the factors. It depends only on exponents.
pub struct Factors {
    /// For each rule, the number of its first step among the steps of all rules. Then their count.
    first_steps: Vec<u32>,
    /// The monomials that are rewritten by steps with derivatives.
    sources: Vec<Source>,
    /// For each source in turn, the exponents of its quotient by the lead of its rule.
    multipliers: Vec<u32>,
    /// For each source in turn, the indices in its rule of these steps.
    steps: Vec<u32>,
}

struct Source {
    rule: u32,
    /// Where its entries in `steps` end.
    end: u32,
}

/// A monomial with the rule that rewrites it.
pub struct Rewritten<'a> {
    pub rule: u32,
    pub exponents: &'a [u32],
}

impl Factors {
    pub fn new<E>(basis: &PartialBasis<E>) -> Self {
        let ends = basis.rules.iter().scan(0, |end, rule| {
            *end += rule.steps.len() as u32;
            Some(*end)
        });
        let first_steps = [0].into_iter().chain(ends).collect();
        Self { first_steps, sources: Vec::new(), multipliers: Vec::new(), steps: Vec::new() }
    }

    pub fn count(&self) -> u32 {
        self.first_steps[self.first_steps.len() - 1] + self.steps.len() as u32
    }

    /// Replaces the indices of some steps in the rule of a monomial, which have the given shift, by the numbers of
    /// their factors.
    #[inline]
    pub fn number<'a, E>(
        &mut self,
        basis: &PartialBasis<E>,
        monomial: &Rewritten<'_>,
        steps: impl ExactSizeIterator<Item = &'a mut u32>,
        shift: usize,
    ) {
        let (rule, first_step) = (&basis.rules[monomial.rule as usize], self.first_steps[monomial.rule as usize]);
        if shift == 0 {
            // No step without s has a derivative.
            return steps.for_each(|step| *step += first_step);
        }
        memory::grow(&mut self.steps, steps.len());
        let (known, first_own) = (self.steps.len(), self.first_steps[basis.rules.len()]);
        for step in steps {
            if rule.steps[*step as usize].is_plain {
                *step += first_step;
            } else {
                let number = first_own + self.steps.len() as u32;
                self.steps.push(std::mem::replace(step, number));
            }
        }
        if self.steps.len() > known {
            memory::push(&mut self.sources, Source { rule: monomial.rule, end: self.steps.len() as u32 });
            let multiplier = monomial.exponents.iter().zip(rule.lead.exponents()).map(|(a, b)| a - b);
            memory::extend(&mut self.multipliers, multiplier);
        }
    }

    /// The factors, by their numbers.
    pub fn values<R: Ring>(&self, ring: &R, basis: &PartialBasis<R::Elem>) -> Vec<R::Elem> {
        let mut values = memory::vec(self.count() as usize);
        for rule in &basis.rules {
            values.extend(rule.steps.iter().map(|step| rule.terms_of(step)[0].1.clone()));
        }
        let (mut start, mut factorials) = (0, Vec::new());
        for (source, multiplier) in self.sources.iter().zip(self.multipliers.chunks(basis.order.variables())) {
            ring.control().check();
            let rule = &basis.rules[source.rule as usize];
            factorials.clear();
            factorials.extend(rule.derivatives.iter().map(|by| falling_factorial(ring, multiplier, by.exponents())));
            let steps = &self.steps[std::mem::replace(&mut start, source.end as usize)..source.end as usize];
            values.extend(steps.iter().map(|&step| {
                let terms = rule.terms_of(&rule.steps[step as usize]).iter();
                ring.dot(terms.map(|(derivative, coefficient)| (&factorials[*derivative], coefficient)))
            }));
        }
        values
    }
}

/// The c in ∂^γ(x^α) = c·x^(α−γ), from the exponents α of `monomial` and γ of `derivative`.
fn falling_factorial<R: Ring>(ring: &R, monomial: &[u32], derivative: &[u32]) -> R::Elem {
    let mut product = None;
    for (&exponent, &order) in monomial.iter().zip(derivative) {
        for lost in 0..order.min(exponent.saturating_add(1)) {
            let factor = ring.integer((exponent - lost).into());
            product = Some(product.map_or_else(|| factor.clone(), |product| ring.mul(&product, &factor)));
        }
    }
    product.unwrap_or_else(|| ring.one())
}
