//! Cells: locally closed sets of parameter values that are known not to be empty.
//!
//! A cell is kept as the prime ideals of its components, and the ideals whose zeros are removed. It can be split along
//! further equations, by minimal primes, and turned into short equations and inequations for printing.

use algebra::error::Result;
use algebra::field::Polynomial;
use algebra::ideal::{StandardBasis, minimal_among};
use algebra::sorting::Sorting;

use super::Members;

/// The generators of an ideal.
pub type Equations = Vec<Polynomial>;

/// The union of the zero sets of some prime ideals, minus the zero sets of the `excluded` ideals.
#[derive(Clone)]
pub struct Cell {
    /// The prime ideals. None of their zero sets lies within an excluded set.
    components: Vec<StandardBasis>,
    excluded: Vec<Equations>,
}

/// A polynomial in the parameters, with its irreducible factors, which are all simple.
#[derive(Clone, PartialEq)]
pub struct Condition {
    pub expanded: Polynomial,
    pub factors: Vec<Polynomial>,
}

/// A cell as equations and inequations, for printing.
pub struct Conditions {
    /// Polynomials that all vanish on the cell.
    pub zero: Vec<Condition>,
    /// At each point of the cell, each of these lists has a polynomial that does not vanish.
    pub nonzero: Vec<Vec<Condition>>,
    pub codimension: usize,
}

impl Cell {
    /// All values of the parameters at which no unit of the family vanishes.
    pub fn whole(family: &Members) -> Self {
        Self { components: vec![family.zero_ideal()], excluded: family.units.chunks(1).map(<[_]>::to_vec).collect() }
    }

    /// The zeros of `primes` outside the zeros of `excluded`, or `None` if that set is empty.
    pub fn new(primes: Vec<StandardBasis>, excluded: Vec<Equations>) -> Result<Option<Self>> {
        let mut components = Vec::new();
        'primes: for prime in primes {
            for equations in &excluded {
                if prime.reduces_to_zero(equations)? {
                    continue 'primes;
                }
            }
            components.push(prime);
        }
        let components = minimal_among(components)?;
        Ok((!components.is_empty()).then_some(Self { components, excluded }))
    }

    pub fn components(&self) -> &[StandardBasis] {
        &self.components
    }

    pub fn excluded(&self) -> &[Equations] {
        &self.excluded
    }

    /// The part on which the equations do not all hold, and the part on which they do.
    pub fn split(&self, family: &Members, equations: &[Polynomial]) -> Result<[Option<Self>; 2]> {
        let mut open = Vec::new();
        let mut closed = Vec::new();
        for component in &self.components {
            let remainders = component.ideal().remainders(equations)?;
            if remainders.is_empty() {
                closed.push(component.clone());
            } else {
                open.push(component.clone());
                closed.extend(family.ideal(&[component.elements(), &remainders].concat()).minimal_primes()?);
            }
        }
        let closed = Self::new(closed, self.excluded.clone())?;
        let excluded = self.excluded.iter().cloned().chain(closed.is_some().then(|| equations.to_vec())).collect();
        Ok([(!open.is_empty()).then_some(Self { components: open, excluded }), closed])
    }

    /// The description of the cell: `zero` has the equations of its closure, and the lists of `nonzero` cut out its
    /// boundary.
    pub fn conditions(&self, family: &Members) -> Result<Conditions> {
        let mut boundary = Vec::new();
        let mut closure = self.components[0].clone();
        let mut codimension = usize::MAX;
        for (index, component) in self.components.iter().enumerate() {
            for equations in &self.excluded {
                boundary.extend(family.ideal(&[component.elements(), equations].concat()).minimal_primes()?);
            }
            if index > 0 {
                closure = family.ideal(&closure.ideal().intersection(component.elements())?).reduced_basis()?;
            }
            codimension = codimension.min(component.ideal().triangle()?.steps.len());
        }
        let boundary = minimal_among(boundary)?;
        let nonzero = family.inequations(closure.elements(), boundary)?;
        Ok(Conditions { zero: family.simplified(&[], closure.elements())?, nonzero, codimension })
    }
}

impl Members {
    /// Lists of polynomials whose zeros in a closed set are the components of its boundary.
    /// Where one polynomial cuts out several components and nothing else, it stands for them all.
    fn inequations(&self, closure: &[Polynomial], boundary: Vec<StandardBasis>) -> Result<Vec<Vec<Condition>>> {
        let is_small = |equations: &[Polynomial]| equations.iter().map(Polynomial::len).sum::<usize>() < MOST_TERMS;
        let mut lists = Vec::new();
        let mut is_done = vec![false; boundary.len()];
        for (index, prime) in boundary.iter().enumerate() {
            if is_done[index] {
                continue;
            }
            let mut equations = self.shortened(closure, prime.elements().to_vec())?;
            let may_shrink = equations.len() > 1 && boundary.len() > 1 && is_small(closure) && is_small(&equations);
            for single in equations.clone().into_iter().filter(|_| may_shrink).map(|equation| vec![equation]) {
                if let Some(covered) = self.components_among(&[closure, &single].concat(), &boundary)? {
                    covered.into_iter().for_each(|other| is_done[other] = true);
                    equations = single;
                    break;
                }
            }
            lists.push(self.simplified(closure, &equations)?);
        }
        Ok(lists)
    }

    /// The indices of the `primes` on whose zero sets the equations hold. `None` if there are fewer than two, or if the
    /// equations have further zeros.
    fn components_among(&self, equations: &[Polynomial], primes: &[StandardBasis]) -> Result<Option<Vec<usize>>> {
        let mut covered = Vec::new();
        for (index, prime) in primes.iter().enumerate() {
            covered.extend(prime.reduces_to_zero(equations)?.then_some(index));
        }
        if covered.len() < 2 {
            return Ok(None);
        }
        let all = self.ideal(equations).minimal_primes()?;
        let both = covered.iter().map(|&index| primes[index].clone()).chain(all).collect();
        let is_known = |prime: &StandardBasis| covered.iter().any(|&index| primes[index] == *prime);
        Ok(minimal_among(both)?.iter().all(is_known).then_some(covered))
    }

    /// The product of the distinct factors.
    fn squarefree(&self, poly: &Polynomial) -> Polynomial {
        let ring = &self.ring;
        if poly.lead_monomial().is_some_and(|lead| lead.degree() < 2) {
            return ring.primitive(poly);
        }
        ring.factors(poly).iter().fold(ring.one(), |product, factor| ring.mul(&product, &factor.poly))
    }

    /// Few and short equations that have the same zeros as the `given` ones wherever the `known` equations hold. Each
    /// equation is reduced by the earlier ones, so those with the least leading monomials should come first.
    pub(super) fn shortened(
        &self,
        known: &[Polynomial],
        given: impl IntoIterator<Item = Polynomial>,
    ) -> Result<Equations> {
        let mut kept = known.to_vec();
        for mut equation in given {
            while let Some(remainder) = self.ideal(&kept).remainders(&[equation])?.pop() {
                if remainder.is_constant() {
                    return Ok(vec![self.ring.one()]);
                }
                equation = self.squarefree(&remainder);
                if equation.lead_monomial() == remainder.lead_monomial() {
                    kept.push(equation);
                    break;
                }
            }
        }
        Ok(kept.split_off(known.len()))
    }

    /// Repeats [`Self::shortened`] until nothing changes, drops equations that follow from the others, and factors the
    /// rest.
    pub(super) fn simplified(&self, known: &[Polynomial], given: &[Polynomial]) -> Result<Vec<Condition>> {
        let ring = &self.ring;
        let mut equations = given.to_vec();
        loop {
            equations.sort_stably_by(|a, b| ring.order.compare(&a.terms()[0].0, &b.terms()[0].0));
            let shorter = self.shortened(known, equations.clone())?;
            if shorter == equations {
                break;
            }
            equations = shorter;
        }
        let is_nonlinear = |poly: &Polynomial| poly.lead_monomial().is_some_and(|lead| lead.degree() > 1);
        for index in (0..equations.len()).rev() {
            let others = known.iter().chain(&equations[..index]).chain(&equations[index + 1..]);
            let others: Equations = others.filter(|other| is_nonlinear(other)).cloned().collect();
            let is_small = others.iter().map(Polynomial::len).sum::<usize>() < MOST_TERMS;
            if is_nonlinear(&equations[index])
                && others.len() > 1
                && is_small
                && self.ideal(&others).basis()?.reduces_to_zero(&equations[index..=index])?
            {
                equations.remove(index);
            }
        }
        let condition = |poly: &Polynomial| {
            let factors = if is_nonlinear(poly) {
                Vec::from_iter(ring.factors(poly).into_iter().map(|factor| factor.poly))
            } else {
                vec![poly.clone()]
            };
            Condition {
                expanded: self.for_display(poly),
                factors: factors.iter().map(|factor| self.for_display(factor)).collect(),
            }
        };
        Ok(equations.iter().map(condition).collect())
    }
}

/// Redundant equations are looked for only in systems with fewer terms than this, since the test takes a standard
/// basis.
const MOST_TERMS: usize = 100;
