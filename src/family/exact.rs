//! Normal forms over a user's field: fraction-free over ℚ if the denominators are smooth, multi-modular if not.

use std::hash::{Hash, Hasher};

use rayon::prelude::*;

use super::normal_forms::Position;
use super::{PartialBasis, Request};
use crate::arith::{Field, Localized, Mode, Rational, Ring, content};
use crate::error::Result;
use crate::ground::modular::{self, Computation};
use crate::ground::{Ground, Number, Place, Polynomial};
use crate::poly::Poly;

impl PartialBasis<Number> {
    pub(super) fn exact_normal_forms(
        &self,
        ground: &Ground,
        mode: Mode,
        request: &Request<'_, Number>,
    ) -> Result<Vec<(Position, Number)>> {
        let rationals = self.coefficients().filter_map(Number::as_rational);
        let smooth = ground.is_rationals().then(|| Localized::containing(rationals, ground.control()));
        let Some(ring) = smooth.flatten() else {
            let (places, values) = modular::solve(&NormalForms { basis: self, request }, ground, mode)?;
            return Ok(places.into_iter().zip(values).collect());
        };
        // The normal form is linear, so each column sheds its denominator first.
        let rational = |number: &Number| number.as_rational().cloned().unwrap_or_default();
        let content_of = |column: &Polynomial| content(column.coefficients().filter_map(Number::as_rational));
        let contents: Vec<Rational> = request.columns.iter().map(content_of).collect();
        let integral =
            |(column, content): (&Polynomial, &Rational)| column.map(|c| ring.embed(&(rational(c) / content)));
        let columns: Vec<_> = request.columns.iter().zip(&contents).map(integral).collect();
        let request = Request { columns: &columns, order: request.order, parts: request.parts };
        let results = self.try_map(|c| Ok(ring.embed(&rational(c))))?.normal_forms(&ring, &request)?;
        let to_rational = |(place, value): (Position, _)| {
            ground.control().check();
            let (value, content) = (ring.to_rational(&value), &contents[place.column]);
            (place, Number::Prime(if content.is_one() { value } else { value * content }))
        };
        Ok(results.into_par_iter().with_min_len(64).map(to_rational).collect())
    }

    pub(super) fn image<F: Field>(&self, place: &Place<F>) -> Result<PartialBasis<F::Elem>> {
        self.try_map(|coefficient| place.number(coefficient))
    }
}

impl Hash for PartialBasis<Number> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.coefficients().for_each(|coefficient| coefficient.hash(hasher));
    }
}

/// Columns over another field. A coefficient may vanish there, which the sweep allows.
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
