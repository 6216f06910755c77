//! Maps between polynomial rings that act on the generators of the fields too.

use super::number::Quotient;
use super::{CoefficientField, Number, Polynomial, PolynomialRing, Spelling, Writer};
use crate::arith::Field;
use crate::error::{Error, Result};
use crate::memory;
use crate::poly::{Monomial, Poly};

pub struct Substitution<'a> {
    pub source: &'a CoefficientField,
    pub target: &'a PolynomialRing,
    /// The images of the variables.
    pub variables: Vec<Polynomial>,
    /// The images of the generators of the source field, in the order of their names. A generator without an image must
    /// not occur in the input.
    pub generators: Vec<Option<Polynomial>>,
}

impl Substitution<'_> {
    pub fn apply(&self, poly: &Polynomial) -> Result<Polynomial> {
        let target = self.target;
        if self.fixes_the_field() {
            return Ok(target.substitute(poly, &self.variables));
        }
        let image = |(monomial, coefficient): &(Monomial, Number)| {
            let power = target.substitute(&Poly::from_sorted(vec![(monomial.clone(), Number::ONE)]), &self.variables);
            self.number(coefficient).map(|image| target.mul(&image, &power))
        };
        Ok(target.sum(memory::try_collect(poly.terms().iter().map(image))?))
    }

    /// The image of the minimal polynomial of the source's last generator.
    pub fn relation(&self) -> Result<Polynomial> {
        let level = self.source.extensions().len().saturating_sub(1);
        self.source.relation().map_or_else(|| Ok(Poly::zero()), |relation| self.in_generators(level, relation))
    }

    fn fixes_the_field(&self) -> bool {
        let unchanged = self.source.generators().into_iter().map(|generator| Some(self.target.constant(generator)));
        *self.source == self.target.field && unchanged.eq(self.generators.iter().cloned())
    }

    fn number(&self, number: &Number) -> Result<Polynomial> {
        let target = self.target;
        let compound = match number {
            Number::Compound(compound) => compound,
            Number::Prime(number) => {
                let image = target.field.rational(number).map(|image| target.constant(image));
                return image.ok_or_else(|| Error::invalid("division by zero in this characteristic"));
            }
        };
        let extension = &self.source.extensions()[compound.level];
        let Quotient { numerator, denominator } = &compound.quotient;
        let spelled =
            |poly: &Polynomial| Writer::new(Spelling::Plain, &extension.ring.field, &extension.names).polynomial(poly);
        if let Some(relation) = extension.kind.relation() {
            // The image of an algebraic generator must be a root of its minimal polynomial, unless the image involves a
            // variable or a free parameter. In that case an element is mapped as the polynomial in the generator that
            // represents it.
            let value = self.in_generators(compound.level, relation)?;
            let is_free = |value: &Number| value.height() > 0 && target.field.relation().is_none();
            if value.is_constant() && value.constant_term().is_some_and(|value| !is_free(value)) {
                let name = &extension.names[0];
                return Err(Error::invalid(format!("the image of {name} is not a root of {}", spelled(relation))));
            }
        }
        let [numerator, divisor] = if denominator.is_constant() && target.field.characteristic() == 0 {
            [numerator.clone(), denominator.clone()]
        } else {
            extension.integral(number)
        };
        let image = self.in_generators(compound.level, &divisor)?;
        if image.is_zero() {
            return Err(Error::invalid(format!("this makes the denominator {} zero", spelled(&divisor))));
        }
        target.exact_quotient(&self.in_generators(compound.level, &numerator)?, &image).ok_or_else(|| {
            Error::invalid(format!("the denominator {} does not stay a number; see cleardenom", spelled(&divisor)))
        })
    }

    /// The image of a polynomial in the generators of one extension.
    fn in_generators(&self, level: usize, poly: &Polynomial) -> Result<Polynomial> {
        let extension = &self.source.extensions()[level];
        let images = &self.generators[extension.ring.field.names().len()..];
        let term = |(monomial, coefficient): &(Monomial, Number)| {
            monomial.support().try_fold(self.number(coefficient)?, |product, index| {
                let missing = || Error::invalid(format!("the parameter {} has no image here", extension.names[index]));
                let power = self.target.pow(images[index].as_ref().ok_or_else(missing)?, monomial.exponents()[index]);
                Ok::<_, Error>(self.target.mul(&product, &power))
            })
        };
        Ok(self.target.sum(memory::try_collect(poly.terms().iter().map(term))?))
    }
}
