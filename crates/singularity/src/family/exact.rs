//! Exact normal forms over the user's field, for a [`Request`] to a [`PartialBasis`].
//!
//! Over ℚ, if the denominators of the rules have only a few small prime factors, the sweep runs without fractions.
//! Otherwise `modular::solve` runs it, modulo primes or in the field itself.

use std::hash::{Hash, Hasher};

use algebra::arith::{Field, Mode};
use algebra::error::Result;
use algebra::field::modular::{self, Computation};
use algebra::field::{CoefficientField, Number, Place, Polynomial};
use algebra::poly::Poly;

use super::request::Position;
use super::{PartialBasis, Request};

impl PartialBasis<Number> {
    pub(super) fn exact_normal_forms(
        &self,
        base: &CoefficientField,
        mode: Mode,
        request: &Request<'_, Number>,
    ) -> Result<Vec<(Position, Number)>> {
        if let Some(ring) = self.smooth_ring(base) {
            return self.normal_forms_over(base, &ring, request);
        }
        let (places, values) = modular::solve(&NormalForms { basis: self, request }, base, mode)?;
        Ok(places.into_iter().zip(values).collect())
    }

    pub(super) fn image<F: Field>(&self, place: &Place<F>) -> Result<PartialBasis<F::Elem>> {
        self.try_map(|coefficient| place.number(coefficient))
    }
}

/// The hash chooses the primes. It covers the exponents as well as the coefficients, since a prime can be bad for
/// either.
impl Hash for PartialBasis<Number> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.shape_hash().hash(hasher);
        self.coefficients().for_each(|coefficient| coefficient.hash(hasher));
    }
}

/// The images of the columns in the field of a place. A coefficient may vanish there, which the sweep allows.
pub(super) fn column_images<F: Field>(place: &Place<F>, columns: &[Polynomial]) -> Result<Vec<Poly<F::Elem>>> {
    columns.iter().map(|column| place.termwise(column)).collect()
}

#[derive(Hash)]
struct NormalForms<'a> {
    basis: &'a PartialBasis<Number>,
    request: &'a Request<'a, Number>,
}

impl Computation for NormalForms<'_> {
    type Shape = Vec<Position>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Vec<Position>, Vec<F::Elem>)> {
        let Request { columns, order, parts } = *self.request;
        let request = Request { columns: &column_images(place, columns)?, order, parts };
        Ok(self.basis.image(place)?.normal_forms(&place.field, &request)?.into_iter().unzip())
    }
}
