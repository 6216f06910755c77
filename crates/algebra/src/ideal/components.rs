//! The minimal primes of an ideal, in characteristic 0 and under a global ordering.
//!
//! An equation whose leading monomial is a variable is solved for that variable, and an equation that factors splits
//! the ideal. That settles most ideals. The remaining ideals are tested by the triangular set of a lexicographic basis,
//! as in Wang's *Elimination methods* (2001), and by a primitive element.

use super::{Ideal, StandardBasis};
use crate::arith::{Field, Random};
use crate::error::Result;
use crate::field::{Polynomial, PolynomialRing};
use crate::poly::{Monomial, MonomialOrder};
use crate::sorting::Sorting;

/// What an ideal is found to be.
enum Finding {
    Prime,
    /// The zero set of the ideal is the union of the zero sets of some larger ideals. Each list has the generators that
    /// one of these adds.
    Union(Vec<Vec<Polynomial>>),
}

/// The triangular set of a lexicographic basis. Each variable that is the first variable of some leading monomial has a
/// step, from the least such element. The other variables are *free*.
pub struct Triangle {
    pub ring: PolynomialRing,
    pub basis: Vec<Polynomial>,
    /// From the last variable to the first.
    pub steps: Vec<Step>,
}

pub struct Step {
    pub variable: usize,
    pub degree: u32,
    /// The coefficient of the highest power of the variable in that element.
    pub initial: Polynomial,
}

/// Whether the leading monomial is a variable, so that the polynomial expresses that variable by the others.
fn is_solved(poly: &Polynomial) -> bool {
    poly.lead_monomial().is_some_and(|lead| lead.degree() == 1)
}

pub(super) fn first_variable(poly: &Polynomial) -> Option<usize> {
    poly.lead_monomial()?.support().next()
}

/// The ideals among these that contain no other one.
pub fn minimal_among(ideals: Vec<StandardBasis>) -> Result<Vec<StandardBasis>> {
    let mut minimal: Vec<StandardBasis> = Vec::new();
    'candidates: for candidate in ideals {
        let mut place = 0;
        while let Some(known) = minimal.get(place) {
            if candidate.reduces_to_zero(known.elements())? {
                continue 'candidates;
            }
            if known.reduces_to_zero(candidate.elements())? { drop(minimal.remove(place)) } else { place += 1 }
        }
        minimal.push(candidate);
    }
    Ok(minimal)
}

impl Ideal<'_> {
    pub fn minimal_primes(&self) -> Result<Vec<StandardBasis>> {
        let mut primes = Vec::new();
        self.decompose(Vec::new(), self.generators.to_vec(), &mut primes)?;
        minimal_among(primes)
    }

    /// Adds primes whose zeros together are those of `solved` and `rest`. The leads of `solved` are distinct variables.
    fn decompose(
        &self,
        mut solved: Vec<Polynomial>,
        mut rest: Vec<Polynomial>,
        primes: &mut Vec<StandardBasis>,
    ) -> Result<()> {
        let ring = self.ring;
        let mut is_basis = false;
        let branches = loop {
            rest = self.with(&solved).remainders(&rest)?;
            rest.sort_stably_by(|a, b| ring.order.compare(&a.terms()[0].0, &b.terms()[0].0));
            if rest.iter().any(Polynomial::is_constant) {
                return Ok(());
            }
            if let Some(place) = rest.iter().position(is_solved) {
                solved.push(ring.primitive(&rest.remove(place)));
                is_basis = false;
                continue;
            }
            let tried = if is_basis { rest.len() } else { 1 };
            if let Some((place, factors)) = rest
                .iter()
                .take(tried)
                .enumerate()
                .find_map(|(i, candidate)| Some((i, proper_factors(ring, candidate)?)))
            {
                rest.remove(place);
                break factors;
            }
            if rest.len() > 1 && !is_basis {
                rest = self.with(&rest).reduced_basis()?.into_elements();
                is_basis = true;
                continue;
            }
            match if rest.len() > 1 { self.with(&rest).examine()? } else { Finding::Prime } {
                Finding::Union(branches) => break branches,
                Finding::Prime => {
                    // The leads of `solved` are coprime to each other and to those of `rest`, which is a basis.
                    let elements = solved.into_iter().chain(rest.iter().map(|poly| ring.primitive(poly)));
                    primes.push(self.certified(elements.collect()));
                    return Ok(());
                }
            }
        };
        branches.into_iter().try_for_each(|added| self.decompose(solved.clone(), [&added[..], &rest].concat(), primes))
    }

    /// The triangular set of the ideal, which must not be the unit ideal.
    pub fn triangle(&self) -> Result<Triangle> {
        let ring = self.ring.field.generator_ring(self.ring.variables());
        let sorted = ring.sorted(self.generators);
        let is_basis =
            sorted.len() < 2 || sorted.iter().zip(self.generators).all(|(a, b)| is_solved(a) && a.lead() == b.lead());
        let basis =
            if is_basis { sorted } else { Ideal::new(&ring, &sorted, self.mode).reduced_basis()?.into_elements() };
        let step = |variable: usize| {
            let least = basis.iter().find(|element| first_variable(element) == Some(variable))?;
            let degree = least.degree_in(variable);
            Some(Step { variable, degree, initial: ring.coefficient_at(least, variable, degree) })
        };
        Ok(Triangle { steps: (0..ring.variables()).rev().filter_map(step).collect(), basis, ring })
    }

    /// Decides whether the ideal is prime, and splits it if not. An initial that is a zero divisor splits the ideal. If
    /// there is none, the quotient is finite over the rational functions in the free variables. It is then a field just
    /// if some element has an irreducible minimal polynomial of the full degree.
    fn examine(&self) -> Result<Finding> {
        let ring = self.ring;
        let triangle = self.triangle()?;
        for initial in triangle.steps.iter().map(|step| &step.initial).filter(|initial| !initial.is_constant()) {
            let initial = ring.sorted(std::slice::from_ref(initial));
            let added = self.remainders(&self.quotient(&initial)?)?;
            if !added.is_empty() {
                return Ok(Finding::Union(vec![self.saturation(&initial)?.basis.into_elements(), initial]));
            }
        }
        let bound: Vec<usize> = triangle.steps.iter().rev().map(|step| step.variable).collect();
        let mut random = Random::default();
        let mut spread = 1;
        let combinations = std::iter::repeat_with(|| {
            spread += 2;
            ring.sum(
                bound
                    .iter()
                    .map(|&variable| ring.scale(&ring.variable(variable), &ring.field.random(&mut random, spread))),
            )
        });
        let mut elements = bound.iter().map(|&variable| ring.variable(variable)).chain(combinations);
        while triangle.degree() > 1 {
            let element = elements.next().expect("they do not end");
            let (wide, relation) = self.minimal_polynomial(&element, &bound)?;
            if let Some(factors) = proper_factors(&wide, &relation) {
                let images: Vec<Polynomial> =
                    (0..ring.variables()).map(|variable| ring.variable(variable)).chain([element]).collect();
                return Ok(Finding::Union(
                    factors.iter().map(|factor| vec![ring.substitute(&factor[0], &images)]).collect(),
                ));
            }
            if u64::from(relation.degree_in(ring.variables())) == triangle.degree() {
                break;
            }
        }
        Ok(Finding::Prime)
    }

    /// The minimal polynomial of `element` over the variables that are not `bound`, with its ring. That ring has one
    /// more variable, the last, which stands for the element.
    pub fn minimal_polynomial(&self, element: &Polynomial, bound: &[usize]) -> Result<(PolynomialRing, Polynomial)> {
        let count = self.ring.variables();
        let wide = self.ring.reordered(MonomialOrder::global_degree(count + 1));
        let widen = |poly: &Polynomial| wide.rename(poly, |monomial| monomial.joined(&Monomial::one(1)));
        let mut generators: Vec<Polynomial> = self.generators.iter().map(widen).collect();
        generators.push(wide.sub(wide.variable(count), &widen(element)));
        let relations = Ideal::new(&wide, &generators, self.mode).elimination(bound)?;
        let relation = relations.iter().fold(Polynomial::zero(), |common, relation| wide.gcd(&common, relation));
        Ok((wide, relation))
    }
}

impl Triangle {
    /// The number of points over generic values of the free variables.
    pub fn degree(&self) -> u64 {
        self.steps.iter().fold(1, |degree, step| degree.saturating_mul(step.degree.into()))
    }

    pub fn free_variables(&self) -> Vec<usize> {
        (0..self.ring.variables()).filter(|&variable| self.steps.iter().all(|step| step.variable != variable)).collect()
    }
}

/// The distinct irreducible factors, each in a list of its own, unless the polynomial is irreducible.
fn proper_factors(ring: &PolynomialRing, poly: &Polynomial) -> Option<Vec<Vec<Polynomial>>> {
    let factors = ring.factors(poly);
    let is_irreducible = factors.len() == 1 && factors[0].multiplicity == 1;
    (!is_irreducible).then(|| factors.into_iter().map(|factor| vec![factor.poly]).collect())
}
