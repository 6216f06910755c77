//! The strata on a hypersurface of parameters whose equation is linear in one of them.
//!
//! Where its coefficient is not zero, that parameter is eliminated. What is left is a family with fewer parameters,
//! whose strata are found afresh. Where the coefficient is zero, the same is done with its factors.

use algebra::error::{Error, Result};
use algebra::field::{Polynomial, Spelling, Writer};
use algebra::poly::Poly;

use super::cell::Cell;
use super::{Members, Piece};

/// A part of such a hypersurface. Its polynomials have the parameters in the user's order.
pub struct Boundary {
    /// The first of these was solved for a parameter.
    zero: Vec<Polynomial>,
    nonzero: Vec<Polynomial>,
    members: Members,
}

impl Boundary {
    /// Disjoint parts that make up the zeros of some irreducible polynomials. `None` if one of the equations on the way
    /// is linear in no parameter.
    pub fn cover(family: &Members, equations: &[Polynomial]) -> Option<Vec<Self>> {
        let ring = &family.ring;
        let mut parts = Vec::new();
        for (index, equation) in equations.iter().enumerate() {
            let linear = (0..family.parameters.len()).rev().filter(|&parameter| equation.degree_in(parameter) == 1);
            let slopes = linear.map(|parameter| (parameter, ring.derivative(equation, parameter)));
            let (parameter, slope) = slopes.min_by_key(|(_, slope)| (slope.len(), slope.terms()[0].0.degree()))?;
            let factors = Vec::from_iter(ring.factors(&slope).into_iter().map(|factor| factor.poly));
            let mut own = Self::cover(family, &factors)?;
            own.iter_mut().for_each(|part| part.zero.push(equation.clone()));
            own.insert(
                0,
                Self { zero: vec![equation.clone()], nonzero: factors, members: family.solved(equation, parameter) },
            );
            own.iter_mut().for_each(|part| part.nonzero.extend_from_slice(&equations[..index]));
            parts.extend(own);
        }
        Some(parts)
    }

    /// The pieces of this part, in the ring of the whole family.
    pub fn pieces(&self, family: &Members) -> Result<Vec<Piece>> {
        let zero = Vec::from_iter(self.zero.iter().map(|poly| family.in_order(poly)));
        let nonzero = Vec::from_iter(self.nonzero.iter().map(|poly| vec![family.in_order(poly)]));
        if Cell::new(family.ideal(&zero).minimal_primes()?, nonzero.clone())?.is_none() {
            return Ok(Vec::new());
        }
        let (inner, pieces) = self.members.pieces().map_err(|error| self.located(family, error))?;
        let imported = |polys: &[Polynomial]| Vec::from_iter(polys.iter().map(|poly| family.imported(&inner, poly)));
        let mut found = Vec::new();
        for Piece { cell, member_type } in pieces {
            let mut primes = Vec::new();
            for component in cell.components() {
                primes.extend(family.ideal(&[&imported(component.elements())[..], &zero].concat()).minimal_primes()?);
            }
            let excluded = cell.excluded().iter().map(|equations| imported(equations)).chain(nonzero.clone()).collect();
            found.extend(Cell::new(primes, excluded)?.map(|cell| Piece { cell, member_type }));
        }
        Ok(found)
    }

    /// A refusal of the smaller family, with the place that it speaks of.
    fn located(&self, family: &Members, error: Error) -> Error {
        let equation = Writer::new(Spelling::Long, family.rationals(), &family.parameters).polynomial(&self.zero[0]);
        match error {
            Error::Invalid(cause) => Error::invalid(format!("where {equation} = 0, {cause}")),
            other => other,
        }
    }
}

impl Members {
    /// The family in which a parameter has the value that a linear equation gives it. f is multiplied by the power of
    /// the coefficient of that parameter that clears the denominators.
    fn solved(&self, equation: &Polynomial, parameter: usize) -> Self {
        let ring = &self.ring;
        let [rest, slope] = [0, 1].map(|exponent| ring.coefficient_at(equation, parameter, exponent));
        let degree = self.f.coefficients().map(|coefficient| coefficient.degree_in(parameter)).fold(0, u32::max);
        let powers =
            (0..=degree).map(|power| ring.mul(&ring.pow(&ring.neg(&rest), power), &ring.pow(&slope, degree - power)));
        let powers = Vec::from_iter(powers);
        let image = |coefficient: &Polynomial| {
            ring.sum_of_products(ring.coefficients_in(coefficient, parameter).iter().zip(&powers))
        };
        let terms = self.f.map(image).into_terms();
        let f = Poly::from_sorted(terms.into_iter().filter(|(_, coefficient)| !coefficient.is_zero()).collect());
        let occurs = |other: &usize| f.coefficients().any(|coefficient| coefficient.degree_in(*other) > 0);
        let mut kept = Vec::from_iter((0..self.parameters.len()).filter(occurs));
        // A ring needs a variable.
        kept.extend(kept.is_empty().then_some(parameter));
        let names = kept.iter().map(|&other| self.parameters[other].clone()).collect();
        Self::over(
            self.rationals(),
            &self.variables,
            names,
            f.map(|coefficient| coefficient.in_variables(&kept)),
            self.mode,
        )
    }
}
