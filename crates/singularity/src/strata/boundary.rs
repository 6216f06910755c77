//! The strata on a hypersurface of parameters whose equation is linear in one of them.
//!
//! That parameter is eliminated. What is left is a family with fewer parameters, whose strata are found afresh.

use algebra::arith::{Field, Ring};
use algebra::error::{Error, Result};
use algebra::field::{Polynomial, Spelling, Writer};
use algebra::poly::Poly;

use super::cell::Cell;
use super::{Members, Piece};

/// The members on such a hypersurface.
pub struct Boundary {
    /// With the parameters in the user's order.
    equation: Polynomial,
    members: Members,
}

impl Boundary {
    /// `None` unless the equation is a constant times a parameter, plus terms without that parameter.
    pub fn new(family: &Members, equation: &Polynomial) -> Option<Self> {
        let (ring, all) = (&family.ring, 0..family.parameters.len());
        let slope = |parameter: usize| ring.derivative(equation, parameter);
        let solved =
            all.clone().rev().find(|&parameter| !slope(parameter).is_zero() && slope(parameter).is_constant())?;
        let mut images = Vec::from_iter(all.clone().map(|parameter| ring.variable(parameter)));
        let scale = ring.field.neg(&ring.field.inv(&slope(solved).value_at_origin()));
        images[solved] = ring.scale(&ring.coefficient_at(equation, solved, 0), &scale);
        let terms = family.f.map(|coefficient| ring.substitute(coefficient, &images)).into_terms();
        let f = Poly::from_sorted(terms.into_iter().filter(|(_, coefficient)| !coefficient.is_zero()).collect());
        let mut kept = Vec::from_iter(all.filter(|&parameter| f.coefficients().any(|c| c.degree_in(parameter) > 0)));
        // A ring needs a variable.
        kept.extend(kept.is_empty().then_some(solved));
        let names = kept.iter().map(|&parameter| family.parameters[parameter].clone()).collect();
        let f = f.map(|coefficient| coefficient.in_variables(&kept));
        let members = Members::over(family.rationals(), &family.variables, names, f, family.mode);
        Some(Self { equation: equation.clone(), members })
    }

    /// The pieces of this hypersurface outside the `earlier` ones, in the ring of the whole family.
    pub fn pieces(&self, family: &Members, earlier: &[Self]) -> Result<Vec<Piece>> {
        let (inner, pieces) = self.members.pieces().map_err(|error| self.located(family, error))?;
        let imported = |polys: &[Polynomial]| Vec::from_iter(polys.iter().map(|poly| family.imported(&inner, poly)));
        let mut found = Vec::new();
        for Piece { cell, member_type } in pieces {
            let mut primes = Vec::new();
            for component in cell.components() {
                let equations = [imported(component.elements()), vec![family.in_order(&self.equation)]].concat();
                primes.push(family.ideal(&equations).reduced_basis()?);
            }
            let elsewhere = earlier.iter().map(|boundary| vec![family.in_order(&boundary.equation)]);
            let excluded = cell.excluded().iter().map(|equations| imported(equations)).chain(elsewhere).collect();
            found.extend(Cell::new(primes, excluded)?.map(|cell| Piece { cell, member_type }));
        }
        Ok(found)
    }

    /// A refusal of the smaller family, with the place that it speaks of.
    fn located(&self, family: &Members, error: Error) -> Error {
        let equation = Writer::new(Spelling::Long, family.rationals(), &family.parameters).polynomial(&self.equation);
        match error {
            Error::Invalid(cause) => Error::invalid(format!("where {equation} = 0, {cause}")),
            other => other,
        }
    }
}
