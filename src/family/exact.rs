//! Normal forms with rational coefficients: fraction-free if the denominators are smooth, multi-modular if not.

use std::hash::{Hash, Hasher};

use rayon::prelude::*;

use super::sweep::Place;
use super::{PartialBasis, Request};
use crate::arith::modular::{self, Computation};
use crate::arith::{Field, Ground, Localized, Mode, Rational, Ring, content};
use crate::error::Result;
use crate::poly::{Poly, Polynomial};

impl PartialBasis<Rational> {
    pub(super) fn exact_normal_forms(
        &self,
        ground: &Ground,
        mode: Mode,
        request: &Request<'_, Rational>,
    ) -> Result<Vec<(Place, Rational)>> {
        let smooth =
            (ground.characteristic() == 0).then(|| Localized::containing(self.coefficients(), ground.control()));
        let Some(ring) = smooth.flatten() else {
            let (places, values) = modular::solve(&NormalForms { basis: self, request }, ground, mode)?;
            return Ok(places.into_iter().zip(values).collect());
        };
        // The normal form is linear, so each column sheds its denominator first.
        let contents: Vec<Rational> = request.columns.iter().map(|column| content(column.coefficients())).collect();
        let integral = |(column, content): (&Polynomial, &Rational)| column.map(|c| ring.embed(&(c / content)));
        let columns: Vec<_> = request.columns.iter().zip(&contents).map(integral).collect();
        let request = Request { columns: &columns, order: request.order, parts: request.parts };
        let results = self.try_map(|c| Ok(ring.embed(c)))?.normal_forms(&ring, &request)?;
        let to_rational = |(place, value): (Place, _)| {
            ground.control().check();
            let (value, content) = (ring.to_rational(&value), &contents[place.column]);
            (place, if content.is_one() { value } else { value * content })
        };
        Ok(results.into_par_iter().with_min_len(64).map(to_rational).collect())
    }

    pub(super) fn image<F: Field>(&self, field: &F) -> Result<PartialBasis<F::Elem>> {
        self.try_map(|coefficient| modular::image(field, coefficient))
    }
}

impl Hash for PartialBasis<Rational> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.coefficients().for_each(|coefficient| coefficient.hash(hasher));
    }
}

/// Columns over another field. A coefficient may vanish there, which the sweep allows.
pub(super) fn column_images<F: Field>(field: &F, columns: &[Polynomial]) -> Result<Vec<Poly<F::Elem>>> {
    let image = |column: &Polynomial| {
        let terms = column.terms().iter().map(|(monomial, c)| Ok((monomial.clone(), modular::image(field, c)?)));
        Ok(Poly::from_sorted(terms.collect::<Result<_>>()?))
    };
    columns.iter().map(image).collect()
}

#[derive(Hash)]
struct NormalForms<'a> {
    basis: &'a PartialBasis<Rational>,
    request: &'a Request<'a, Rational>,
}

impl Computation for NormalForms<'_> {
    type Shape = Vec<Place>;

    fn run<F: Field>(&self, field: &F) -> Result<(Vec<Place>, Vec<F::Elem>)> {
        let Request { columns, order, parts } = *self.request;
        let request = Request { columns: &column_images(field, columns)?, order, parts };
        Ok(self.basis.image(field)?.normal_forms(field, &request)?.into_iter().unzip())
    }
}
