//! Computations over rational functions by their values at points.
//!
//! Over ℚ the points are residues modulo large primes. Over a finite field they lie in an extension that is so large
//! that a random point is as surely generic.

use super::embedding::{Embedding, WordField};
use super::extension::Extension;
use super::modular::{self, Values};
use super::{CoefficientField, Number, Place, Polynomial, Words};
use crate::arith::{AlgebraicExtension, Field, Random, Ring, Zp};
use crate::error::{Error, Result};
use crate::memory;
use crate::poly::{Poly, PolyRing};

/// A field of points has at least this many elements, as ℤ/p has for the primes that stand in for ℚ.
const MANY_POINTS: u64 = 1 << 49;

/// The field of the points for parameters over a finite field.
pub type PointField = AlgebraicExtension<Zp>;

/// The values of some vectors at a place.
pub trait Vectors: Sync {
    fn at<F: Field>(&self, place: &Place<F>) -> Result<Vec<Vec<F::Elem>>>;
}

impl CoefficientField {
    /// The parameters, if they are the last extension, lie over ℚ or a finite field, and are few enough to interpolate.
    fn few_parameters(&self) -> Option<&Extension> {
        let top = self.top().filter(|top| top.kind.relation().is_none() && top.kind.can_interpolate(&top.ring))?;
        (top.ring.field.is_rationals() || top.ring.field.is_finite()).then_some(top)
    }

    pub fn has_few_parameters(&self) -> bool {
        self.few_parameters().is_some()
    }

    /// The work on fractions after which interpolation is likely to be faster. That needs the more points the more
    /// parameters there are, and over a finite field each point lies in a large extension.
    pub fn patience_with_fractions(&self) -> isize {
        let parameters = self.parameters().len() as u32;
        let Some(bits) = self.characteristic().checked_ilog2() else {
            return modular::PATIENCE << (2 * parameters.saturating_sub(2));
        };
        let degree = (MANY_POINTS.ilog2() / bits) as isize;
        (modular::PATIENCE * (degree * degree / 8).max(1)) << (2 * parameters.saturating_sub(1))
    }

    /// Places with random values for the parameters, if this is a field of rational functions over a finite field.
    pub fn finite_places(&self, seed: u64) -> Option<impl Iterator<Item = Place<PointField>> + use<'_>> {
        let top = self.top().filter(|top| top.kind.relation().is_none())?;
        let Words::Large(embedding) = top.ring.field.embedding_of_size(MANY_POINTS)? else { return None };
        let mut random = Random::seeded(seed);
        Some(std::iter::repeat_with(move || {
            let point = top.names.iter().map(|_| embedding.field.random(&mut random, self.characteristic())).collect();
            self.finite_place(&embedding, point)
        }))
    }

    fn finite_place<F: WordField + 'static>(
        &self,
        embedding: &std::sync::Arc<Embedding<F>>,
        point: Vec<F::Elem>,
    ) -> Place<F> {
        let (source, kept) = (self.clone(), embedding.clone());
        let map = move |number: &Number| {
            let quotient = source.top()?.split(number);
            let [above, below] =
                [&quotient.numerator, &quotient.denominator].map(|part| kept.lower(part).value(&kept.field, &point));
            (!kept.field.is_zero(&below)).then(|| kept.field.div(&above, &below))
        };
        Place::new(&embedding.field, Box::new(map))
    }

    /// Multiples of some vectors whose entries are polynomials in the parameters, which must be
    /// [few](Self::has_few_parameters). `seed` chooses the primes.
    pub fn interpolate_multiples(&self, vectors: &impl Vectors, seed: u64) -> Result<Vec<Number>> {
        let top = self.few_parameters().ok_or_else(|| Error::inconsistent("there are too many parameters"))?;
        let base = &top.ring.field;
        fn numerators<F: Field>(
            ring: &PolyRing<F>,
            vectors: &impl Vectors,
            place: impl Fn(Vec<F::Elem>) -> Place<F>,
        ) -> Result<Vec<Poly<F::Elem>>> {
            let found = ring.interpolate_vectors(1, &mut |point| Ok(vectors.at(&place(point.to_vec())).ok()))?;
            Ok(memory::collect(found.into_iter().flat_map(|polys| polys.into_iter().skip(1))))
        }
        let polys: Vec<Polynomial> = if let Some(Words::Large(embedding)) = base.embedding_of_size(MANY_POINTS) {
            let ring = embedding.ring(&top.ring);
            embedding.lift_all(&numerators(&ring, vectors, |point| self.finite_place(&embedding, point))?)
        } else {
            let image = |place: &Place<Zp>| {
                let at = |point| Place::at(&place.field, vec![point]);
                Ok(modular::taken_apart(&numerators(&place.ring(&top.ring.order), vectors, at)?))
            };
            let (supports, values) = modular::from_primes(base.places(&seed), image, self.control())?;
            Values::from(values).fill_all(&supports)?
        };
        Ok(memory::collect(polys.into_iter().map(|poly| top.reduced_value(poly))))
    }
}

/// The first result that two of the places agree on.
pub fn agreed<F: Field, T: PartialEq>(
    places: impl Iterator<Item = Place<F>>,
    run: impl Fn(&Place<F>) -> Result<T>,
) -> Result<T> {
    let mut outcomes = Vec::new();
    for outcome in places.take(modular::MAX_BAD_PRIMES).map(|place| run(&place)) {
        if outcomes.contains(&outcome) && !matches!(outcome, Err(Error::Inconsistent(_))) {
            return outcome;
        }
        outcomes.push(outcome);
    }
    Err(Error::inconsistent("no two points agree"))
}
