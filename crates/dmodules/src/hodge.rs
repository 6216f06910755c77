//! The Hodge ideals and the higher multiplier ideals of any reduced polynomial.
//!
//! Both come from the elements v = Σ vⱼ·∂ₜʲδ of V^α with j ≤ p, by Mustață and Popa (Forum Math. Sigma 8, 2020).
//! Here ∂ₜʲδ is (−1)ʲ·s(s − 1)⋯(s − j + 1)·f^(s−j), so v lies in the module of f^(s−p). It lies in V^α just if, modulo
//! f^(s+1), it has no part in an eigenspace of s above −α. This is Blanco's algorithm (An algorithm for Hodge ideals,
//! Math. Comp. 91, 2022), taken one root at a time. An isolated singularity goes to the Brieskorn lattice.

use std::collections::BTreeSet;

use algebra::arith::{Fraction, Rational, Ring, from_fraction};
use algebra::error::{Error, Result};
use algebra::field::{Number, Polynomial};
use algebra::ideal::Ideal;
use algebra::poly::MonomialOrder;
use singularity::invariants::{BernsteinSato, Germ, HodgeInterval, IdealKind, Index};

use crate::bfunction::{ask, operators_of};
use crate::engine::quotient::as_vector;
use crate::multiplier::{base_of, embedded, lone_singularity};
use crate::questions::{Eigenspace, Question};
use crate::subscheme::Subscheme;

/// The Weyl algebra works with f^(p+1), so far lower levels are already out of reach.
const HIGHEST_LEVEL: usize = 1000;

pub struct HodgeIdeals<'a> {
    given: &'a Subscheme,
    /// The variables that occur.
    kept: Vec<usize>,
    base: Subscheme,
    pub(crate) germ: Option<Germ>,
    bernstein: BernsteinSato,
}

/// The elements of V^α up to a level, as vectors (v₀, …, v_p), for each α after which they change.
struct Filtration(Vec<(Fraction, Vec<Polynomial>)>);

impl<'a> HodgeIdeals<'a> {
    pub fn new(given: &'a Subscheme) -> Result<Self> {
        let (kept, base) = base_of(&given.proper("Hodge ideal")?);
        let [f] = &base.generators[..] else {
            return Err(Error::invalid("Hodge ideals are those of a divisor, and this ideal is not principal"));
        };
        if let Some(repeated) = base.ring.factors(f).iter().find(|factor| factor.multiplicity > 1) {
            let factor = base.spelled(&repeated.poly);
            return Err(Error::invalid(format!(
                "Hodge ideals need a reduced divisor, and f has the repeated factor {factor}"
            )));
        }
        Ok(Self { given, kept, germ: lone_singularity(&base)?, bernstein: base.bernstein()?, base })
    }

    /// The α in (0, 1] after which V^α may change up to a level, ascending. The last is 1.
    fn breaks(&self, level: usize) -> Vec<Fraction> {
        let numbers =
            self.bernstein.reduced_roots().map(|root| -root).filter(|number| number.to_integer() <= level as i64);
        BTreeSet::from_iter(
            numbers.filter(|number| !number.is_integer()).map(|number| number.fract()).chain([1.into()]),
        )
        .into_iter()
        .collect()
    }

    /// The steps of the filtration below α.
    fn filtration(&self, level: usize, alpha: &Rational) -> Result<Filtration> {
        if level > HIGHEST_LEVEL {
            return Err(Error::limit(format!("the level {level} is above {HIGHEST_LEVEL}")));
        }
        let (ring, hypersurface) = (&self.base.ring, self.base.hypersurface());
        let (f, algebra) = (&hypersurface.f, operators_of(&hypersurface));
        let raised = |root: Fraction| (0..=level as i64).map(move |step| root + step);
        let roots = BTreeSet::from_iter(
            self.bernstein.reduced_roots().flat_map(raised).filter(|root| from_fraction(-root) < *alpha),
        );
        let eigenspace = |&root: &Fraction| {
            let count: usize = (0..=level as i64).map(|step| self.bernstein.multiplicity(root - step)).sum();
            Eigenspace { root, multiplicity: count.min(self.kept.len()), modulo: vec![ring.pow(f, level as u32 + 1)] }
        };
        let eigenspaces = Vec::from_iter(roots.iter().rev().map(eigenspace));
        let mut steps = vec![(Fraction::from(0), Vec::from_iter((1..=level + 1).map(|j| ring.one().in_component(j))))];
        if eigenspaces.is_empty() {
            return Ok(Filtration(steps));
        }
        let question = Question::Eigenspaces { f, lowered: level, kept: self.kept.len(), eigenspaces: &eigenspaces };
        for (&Eigenspace { root, multiplicity, .. }, functions) in
            eigenspaces.iter().zip(ask(&hypersurface, question)?.lists)
        {
            // The elements ∂ₜʲδ, with u + root for s.
            let mut factorial = algebra.ring.one();
            let mut derivatives = Vec::new();
            for j in 0..=level {
                let element = algebra.ring.mul(&factorial, &algebra.admit(&ring.pow(f, (level - j) as u32)));
                derivatives.push(as_vector(&algebra, ring, &element, 0, multiplicity));
                factorial = algebra.ring.neg(&algebra.ring.mul(&factorial, &algebra.linear_factor(-root + j as i64)?));
            }
            let multiples = functions.iter().flat_map(|function| (0..multiplicity).map(move |power| (function, power)));
            let vectors = Vec::from_iter(
                multiples.map(|(function, power)| as_vector(&algebra, ring, function, power, multiplicity)),
            );
            let allowed = Ideal { rank: multiplicity, ..self.base.ideal(&vectors) }.relations_among(&derivatives)?;
            let earlier = &steps.last().expect("there is a first step").1;
            let common = Ideal { rank: level + 1, ..self.base.ideal(earlier) }.intersection(&allowed)?;
            steps.push((-root, common));
        }
        Ok(Filtration(steps))
    }

    fn of_elements(&self, filtration: &Filtration, kind: IdealKind, Index { alpha, level }: &Index) -> Vec<Polynomial> {
        let (ring, f) = (&self.base.ring, &self.base.generators[0]);
        let (_, elements) =
            filtration.0.iter().rfind(|(after, _)| from_fraction(*after) < *alpha).expect("α is positive");
        // Σ α(α + 1)⋯(α + j − 1)·f^(p−j)·vⱼ, by Horner's rule in f.
        let hodge = |element: &Polynomial| {
            let (mut sum, mut rising) = (Polynomial::zero(), Rational::ONE);
            for (j, entry) in element.entries(level + 1).iter().enumerate() {
                sum = ring.add(ring.mul(&sum, f), &ring.scale(entry, &Number::from(rising.clone())));
                rising *= alpha + Rational::from(j);
            }
            sum
        };
        let generator =
            |element: &Polynomial| if kind == IdealKind::Hodge { hodge(element) } else { element.entry(level + 1) };
        embedded(self.given, &self.kept, &Vec::from_iter(elements.iter().map(generator)))
    }

    /// Generators of one ideal.
    pub fn ideal(&self, kind: IdealKind, index: &Index) -> Result<Vec<Polynomial>> {
        let Some(germ) = &self.germ else {
            return Ok(self.of_elements(&self.filtration(index.level, &index.alpha)?, kind, index));
        };
        let ring = &self.base.ring;
        let basis =
            germ.filtration_ideal(&ring.reordered(MonomialOrder::local_degree(ring.variables())), kind, index)?;
        Ok(embedded(self.given, &self.kept, basis.at_origin(ring)?.elements()))
    }

    /// The ideals of all levels up to the last, on each interval of α on which the higher multiplier ideal is constant.
    pub fn table(&self, last: usize) -> Result<Vec<HodgeInterval>> {
        let task = self.base.ring.field.control().task("intervals");
        let mut table = Vec::new();
        for level in (0..=last).rev() {
            let filtration = self.germ.is_none().then(|| self.filtration(level, &Rational::ONE)).transpose()?;
            let breaks = self.breaks(level);
            task.expect(breaks.len());
            for (place, &until) in breaks.iter().enumerate().rev() {
                let index = Index { alpha: from_fraction(until), level };
                let basis = |kind: IdealKind| {
                    let known = filtration.as_ref().map(|filtration| self.of_elements(filtration, kind, &index));
                    Ok::<_, Error>(
                        self.given.basis_of(&known.map_or_else(|| self.ideal(kind, &index), Ok)?)?.into_elements(),
                    )
                };
                let after = place.checked_sub(1).map_or(0.into(), |earlier| breaks[earlier]);
                let (higher_multiplier, hodge) = (basis(IdealKind::HigherMultiplier)?, Some(basis(IdealKind::Hodge)?));
                table.push(HodgeInterval { level, after, until, higher_multiplier, hodge });
                task.step();
            }
        }
        table.reverse();
        Ok(table)
    }
}
