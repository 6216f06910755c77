//! Carrying polynomials from one ring to another.

use algebra::arith::Field;
use algebra::field::{Polynomial, Substitution};
use algebra::memory;
use algebra::poly::Monomial;

use super::{Data, Ring};
use crate::lang::{Fault, Outcome};

impl Ring {
    /// The variable or parameter of this name, as a polynomial.
    pub fn namesake(&self, name: &str) -> Option<Polynomial> {
        match self.symbol(name)? {
            Data::Number(parameter) => Some(self.polys.constant(parameter)),
            _ => self.variable_index(name).map(|index| self.polys.variable(index)),
        }
    }

    /// The map from another ring that has these images of the variables, and sends the parameters to their namesakes.
    /// Variables without an image go to zero.
    pub fn map_from<'a>(&'a self, source: &'a Self, mut variables: Vec<Polynomial>) -> Outcome<Substitution<'a>> {
        self.check_field_of(source)?;
        memory::pad(&mut variables, source.names.len(), Polynomial::zero());
        let generators = source.parameters.iter().map(|name| self.namesake(name)).collect();
        Ok(Substitution { source: &source.polys.field, target: &self.polys, variables, generators })
    }

    /// The same polynomial in this ring, which must have the same field and all its variables.
    pub fn adopt(&self, poly: &Polynomial, from: &Self) -> Outcome<Polynomial> {
        if self.polys.field != from.polys.field {
            let is_alike = self.polys.field.characteristic() == from.polys.field.characteristic();
            let difference = if is_alike { "field" } else { "characteristic" };
            return Err(Fault::new(format!("the value belongs to a ring of another {difference}"))
                .with_help("change to its ring with setring"));
        }
        let targets: Vec<Option<usize>> = from.names.iter().map(|name| self.variable_index(name)).collect();
        if let Some(lost) =
            (0..targets.len()).find(|&variable| targets[variable].is_none() && poly.degree_in(variable) > 0)
        {
            return Err(Fault::new(format!(
                "the value involves {}, which is not among the variables {}",
                from.names[lost],
                self.names.join(",")
            )));
        }
        Ok(self.polys.rename(poly, |monomial| {
            let placed = targets.iter().zip(monomial.exponents()).filter_map(|(target, &e)| Some(((*target)?, e)));
            let one = Monomial::one(self.names.len()).in_component(monomial.component);
            placed.fold(one, |image, (target, exponent)| image.with_exponent(target, exponent))
        }))
    }

    /// Coefficients can be mapped from characteristic 0, and from p to p and to 0.
    pub fn check_field_of(&self, source: &Self) -> Outcome<()> {
        match (source.polys.field.characteristic(), self.polys.field.characteristic()) {
            (from, to) if from == to || from == 0 || to == 0 => Ok(()),
            (from, to) => Err(Fault::new(format!("there is no map from characteristic {from} to characteristic {to}"))),
        }
    }
}
