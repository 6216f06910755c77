//! The multiplier ideals of a monomial ideal, by Howald's theorem (Trans. Amer. Math. Soc. 353, 2001): xᵛ lies in
//! J(aᶜ) just if v + (1, …, 1) lies in the interior of c times the Newton polyhedron.

use algebra::arith::{Fraction, Integer, Rational, Ring, from_fraction};
use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::linalg::Cone;
use algebra::memory;
use algebra::poly::{Facet, Monomial, checked_exponent};

use crate::subscheme::Subscheme;

pub struct NewtonPolyhedron {
    /// Those that lie in no coordinate hyperplane.
    facets: Vec<Facet>,
    variables: usize,
    control: Control,
}

fn small(number: &Integer) -> Result<i64> {
    i32::try_from(number).map(i64::from).map_err(|_| Error::limit("the Newton polyhedron needs numbers above 2^31"))
}

impl NewtonPolyhedron {
    /// There is none unless all generators are monomials.
    pub fn new(subscheme: &Subscheme) -> Result<Option<Self>> {
        if subscheme.generators.iter().any(|generator| generator.len() > 1) {
            return Ok(None);
        }
        let (variables, control) = (subscheme.names.len(), subscheme.ring.field.control());
        // The facets are the extreme rays of the cone of all valid inequalities weights·v ≥ degree.
        let mut cone = Cone::orthant(variables + 1, control);
        for monomial in subscheme.generators.iter().flat_map(|generator| generator.monomials()) {
            cone.keep_half(&Vec::from_iter(monomial.exponents().iter().map(|&e| e.into()).chain([Integer::NEG_ONE])));
        }
        let facet = |ray: &[Integer]| {
            Ok(Facet {
                weights: ray[..variables].iter().map(small).collect::<Result<_>>()?,
                degree: small(&ray[variables])?,
            })
        };
        let facets = cone.rays().filter(|ray| !ray[variables].is_zero()).map(facet).collect::<Result<_>>()?;
        Ok(Some(Self { facets, variables, control: control.clone() }))
    }

    /// The least c for which J(aᶜ) lacks a monomial.
    pub fn exponent_of(&self, monomial: &Monomial) -> Fraction {
        let of_facet = |Facet { weights, degree }: &Facet| {
            Fraction::new(monomial.weighted_degree(weights) + weights.iter().sum::<i64>(), *degree)
        };
        self.facets.iter().map(of_facet).min().expect("a proper ideal has a facet")
    }

    /// The minimal generators of J(aᶜ).
    pub fn generators(&self, exponent: &Rational) -> Result<Vec<Monomial>> {
        let lack = |Facet { weights, degree }: &Facet| {
            small(&((exponent * Rational::from(*degree)).floor() + 1 - weights.iter().sum::<i64>()))
        };
        let mut found = Vec::new();
        self.extend(Monomial::one(self.variables), 0, self.facets.iter().map(lack).collect::<Result<_>>()?, &mut found);
        Ok(found)
    }

    /// Chooses the exponents from one variable on. `lacks` says by how much each facet's degree is still too low.
    fn extend(&self, monomial: Monomial, variable: usize, lacks: Vec<i64>, found: &mut Vec<Monomial>) {
        self.control.check();
        let rows = || self.facets.iter().map(|facet| &facet.weights).zip(&lacks);
        // A monomial is minimal only if each of its variables is needed for some facet.
        if !monomial.support().all(|earlier| rows().any(|(weights, lack)| lack + weights[earlier] > 0)) {
            return;
        }
        if variable == self.variables {
            return memory::push(found, monomial);
        }
        let needed = |(weights, &lack): (&Vec<i64>, &i64)| (lack.max(0) as u64).div_ceil(weights[variable] as u64);
        let helped = || rows().filter(|(weights, _)| weights[variable] > 0);
        let is_last_chance =
            |(weights, _): &(&Vec<i64>, &i64)| weights[variable + 1..].iter().all(|&weight| weight == 0);
        let [least, most] = [helped().filter(is_last_chance).map(needed).max(), helped().map(needed).max()];
        for power in least.unwrap_or(0)..=most.unwrap_or(0) {
            let lacks = rows().map(|(weights, lack)| lack - weights[variable] * power as i64).collect();
            self.extend(monomial.clone().with_exponent(variable, checked_exponent(power)), variable + 1, lacks, found);
        }
    }

    /// Each jumping number is the least exponent at which a generator of the last ideal drops out.
    pub fn jumping_numbers(&self, bound: &Rational) -> Result<Vec<Fraction>> {
        let mut numbers = Vec::new();
        let mut next = self.exponent_of(&Monomial::one(self.variables));
        while from_fraction(next) <= *bound {
            memory::push(&mut numbers, next);
            let generators = self.generators(&from_fraction(next))?;
            next = generators.iter().map(|generator| self.exponent_of(generator)).min().expect("the ideal is not zero");
        }
        Ok(numbers)
    }
}
