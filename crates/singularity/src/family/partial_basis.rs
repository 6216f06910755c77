//! The partial standard basis G = F·U of Schulze's paper, as rules that rewrite monomials.
//!
//! U comes from a standard basis g = f·U of the special fibre, so no S-pair of operators is ever formed. Each Gⱼ
//! becomes a rule that replaces a multiple of lead(gⱼ) by smaller monomials and by terms with a factor s.

use std::hash::{Hash, Hasher};

use algebra::arith::{Field, StableHasher};
use algebra::error::Result;
use algebra::ideal::Staircase;
use algebra::poly::{Key, Monomial, MonomialOrder, Packing, Poly};
use algebra::sorting::Sorting;
use rustc_hash::FxHashMap;

use super::Weyl;

/// The rewriting rules of a family. Since Gⱼ(xᵇ) = 0 in H, the monomial xᵇ·lead(gⱼ) equals the other terms of Gⱼ(xᵇ),
/// negated.
#[derive(Clone, Debug)]
pub struct PartialBasis<E> {
    pub(super) parameters: usize,
    pub(super) order: MonomialOrder,
    pub(super) packing: Packing,
    /// Shortest first. A monomial is rewritten by the first rule that fits.
    pub(super) rules: Vec<Rule<E>>,
    /// The shifts: the monomials in s that occur in the rules. The first is 1.
    pub(super) shifts: Vec<Monomial>,
    /// The basis m of the special fibre, in the order of `kbase`.
    pub basis: Vec<Monomial>,
    /// The degree of the highest corner.
    pub(super) top_degree: i64,
    /// The most that a rule lowers the degree in x, for each power of s that it gains.
    loss: i64,
}

#[derive(Clone, Debug)]
pub(super) struct Rule<E> {
    /// The index j of Gⱼ.
    pub element: usize,
    pub lead: Monomial,
    /// The exponents of ∂ that occur.
    pub derivatives: Vec<Monomial>,
    pub steps: Vec<Step<E>>,
}

/// The terms c·s^σ·x^β·∂^γ of a rule that have the same σ and β − γ, and so yield the same monomial.
#[derive(Clone, Debug)]
pub(super) struct Step<E> {
    pub shift: u32,
    /// What the step adds to the key, modulo 2¹²⁸, and to the degree of the monomial that it rewrites.
    pub key: Key,
    pub degree: i64,
    /// For each term, the index of γ in the `derivatives` of the rule, and −c divided by the leading coefficient.
    pub terms: Vec<(usize, E)>,
    /// Whether there is no derivative, so that the factor is the same for all monomials.
    pub is_plain: bool,
}

fn index_in(list: &mut Vec<Monomial>, exponents: &[u32]) -> usize {
    list.iter().position(|known| known.exponents() == exponents).unwrap_or_else(|| {
        list.push(exponents.iter().copied().collect());
        list.len() - 1
    })
}

impl<E: Clone> PartialBasis<E> {
    /// The rules of `elements`, whose values at s = 0 are a standard basis under `order` with the given staircase.
    pub fn new<F: Field<Elem = E>>(
        weyl: &Weyl<F>,
        order: &MonomialOrder,
        elements: &[Poly<E>],
        staircase: &Staircase,
    ) -> Result<Self> {
        let mut partial = Self {
            parameters: weyl.parameters,
            order: order.clone(),
            packing: Packing::new(order),
            rules: Vec::new(),
            shifts: vec![Monomial::one(weyl.parameters)],
            basis: staircase.monomials()?,
            top_degree: staircase.top_degree(order.weights()),
            loss: 0,
        };
        for (element, operator) in elements.iter().enumerate() {
            partial.add_rule(weyl, element, operator);
        }
        partial.rules.sort_stably_by_key(|rule| rule.steps.len());
        // Sorted in this way, the steps whose result stays below the cut are an initial part of each rule.
        let rise = |step: &Step<E>| step.degree + partial.loss * partial.shifts[step.shift as usize].degree();
        partial.rules.iter_mut().for_each(|rule| rule.steps.sort_stably_by_key(rise));
        Ok(partial)
    }

    fn add_rule<F: Field<Elem = E>>(&mut self, weyl: &Weyl<F>, element: usize, operator: &Poly<E>) {
        let (field, ((lead, coefficient), tail)) =
            (&weyl.symbols.field, operator.terms().split_first().expect("g is not zero"));
        let monomial = |exponents: &[u32]| Monomial::from_iter(exponents.iter().copied());
        let normalizer = field.neg(&field.inv(coefficient));
        let mut rule =
            Rule { element, lead: monomial(weyl.split(lead)[1]), derivatives: Vec::new(), steps: Vec::new() };
        let mut places = FxHashMap::default();
        for (symbols, coefficient) in tail {
            let [parameters, variables, derivatives] = weyl.split(symbols);
            let (gained, lost) = (monomial(variables), monomial(derivatives).mul(&rule.lead));
            let shift = index_in(&mut self.shifts, parameters) as u32;
            let key = self.packing.pack(&gained).wrapping_sub(self.packing.pack(&lost));
            let degree = self.order.degree(&gained) - self.order.degree(&lost);
            if let power @ 1.. = self.shifts[shift as usize].degree() {
                self.loss = self.loss.max(-degree.div_euclid(power));
            }
            let place = *places.entry((shift, key, degree)).or_insert_with(|| {
                rule.steps.push(Step { shift, key, degree, terms: Vec::new(), is_plain: true });
                rule.steps.len() - 1
            });
            rule.steps[place].is_plain &= derivatives.iter().all(|&order| order == 0);
            rule.steps[place]
                .terms
                .push((index_in(&mut rule.derivatives, derivatives), field.mul(coefficient, &normalizer)));
        }
        self.rules.push(rule);
    }

    /// The cut: monomials in x above this degree lie in ⟨s⟩^order·H.
    ///
    /// Past the highest corner every monomial is rewritten, and only with a power of s can its degree fall.
    /// This bound is never above the paper's N_K, and about n times lower for a semi-homogeneous germ.
    pub(super) fn cut(&self, order: i64) -> i64 {
        if order > 0 { self.top_degree.saturating_add(self.loss.saturating_mul(order - 1)) } else { -1 }
    }

    /// The highest order whose cut is below `degree`. So a monomial of this degree lies in ⟨s⟩^order·H.
    pub(super) fn delay(&self, degree: i64) -> i64 {
        match degree - self.top_degree {
            ..=0 => 0,
            excess => (excess - 1).checked_div(self.loss).map_or(i64::MAX, |steps| steps + 1),
        }
    }

    /// The most that one rule adds to the degree in s.
    pub(super) fn longest_step_in_s(&self) -> usize {
        self.shifts.iter().map(Monomial::degree).fold(0, i64::max) as usize
    }

    /// The most that one rule adds to the degree in x.
    pub(super) fn longest_step_in_x(&self) -> i64 {
        self.steps().map(|step| step.degree).fold(0, i64::max)
    }

    /// A hash of all but the coefficients.
    pub(super) fn shape_hash(&self) -> u64 {
        let mut hasher = StableHasher::default();
        (&self.order, &self.shifts, self.top_degree).hash(&mut hasher);
        for rule in &self.rules {
            (&rule.lead, &rule.derivatives, rule.steps.len()).hash(&mut hasher);
            for step in &rule.steps {
                (step.shift, step.key).hash(&mut hasher);
                step.terms.iter().for_each(|(derivative, _)| derivative.hash(&mut hasher));
            }
        }
        hasher.finish()
    }

    /// The steps of all rules, rule by rule.
    pub(super) fn steps(&self) -> impl Iterator<Item = &Step<E>> {
        self.rules.iter().flat_map(|rule| &rule.steps)
    }

    pub(super) fn coefficients(&self) -> impl Iterator<Item = &E> {
        self.steps().flat_map(|step| &step.terms).map(|(_, coefficient)| coefficient)
    }

    /// The same rules over another ring.
    pub(super) fn try_map<T>(&self, image: impl Fn(&E) -> Result<T>) -> Result<PartialBasis<T>> {
        let map_step = |step: &Step<E>| {
            let terms = step.terms.iter().map(|(derivative, c)| Ok((*derivative, image(c)?))).collect::<Result<_>>()?;
            Ok(Step { shift: step.shift, key: step.key, degree: step.degree, terms, is_plain: step.is_plain })
        };
        let map_rule = |rule: &Rule<E>| {
            let steps = rule.steps.iter().map(map_step).collect::<Result<_>>()?;
            Ok(Rule { element: rule.element, lead: rule.lead.clone(), derivatives: rule.derivatives.clone(), steps })
        };
        Ok(PartialBasis {
            parameters: self.parameters,
            order: self.order.clone(),
            packing: self.packing.clone(),
            rules: self.rules.iter().map(map_rule).collect::<Result<_>>()?,
            shifts: self.shifts.clone(),
            basis: self.basis.clone(),
            top_degree: self.top_degree,
            loss: self.loss,
        })
    }
}
