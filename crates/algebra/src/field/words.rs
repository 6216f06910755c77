//! The entries of `modular`, with fast ways for further fields.
//!
//! A finite field is taken to machine words, and parameters in characteristic p take random values. A number field is
//! reduced modulo primes as a whole, so that no prime need give its minimal polynomial a root.

use super::embedding::WordField;
use super::modular::{self, Computation};
use super::{CoefficientField, Number, Place, in_words, parameters};
use crate::arith::{Field, Mode, Ring, Zp, hash_of};
use crate::error::{Error, Result};
use crate::memory;
use crate::parallel;

/// Below this degree, enough primes split a minimal polynomial, and runs at its roots are faster.
const LEAST_UNSPLIT_DEGREE: usize = 4;

/// Like [`modular::decide`], and far faster over finite extensions and over parameters in characteristic p.
pub fn decide<C: Computation>(computation: &C, field: &CoefficientField, mode: Mode) -> Result<C::Shape> {
    if field.characteristic() == 0 {
        return modular::decide(computation, field, mode);
    }
    match field.finite_places(hash_of(computation)).filter(|_| mode == Mode::Modular) {
        Some(places) => parameters::agreed(places, |place| Ok(computation.run(place)?.0)),
        None => Ok(solve(computation, field, mode)?.0),
    }
}

/// Like [`modular::solve`], and far faster over finite extensions and over number fields of a higher degree. It
/// compiles the computation for two more fields, and so serves only the small ones of this crate.
pub fn solve<C: Computation>(computation: &C, field: &CoefficientField, mode: Mode) -> Result<(C::Shape, Vec<Number>)> {
    let is_number_field = field.extensions().len() == 1 && field.relation().is_some();
    match field.embedding() {
        Some(words) => parallel::or_on_one_thread(|| {
            in_words!(words, |embedding| {
                let kept = embedding.clone();
                let place = Place::new(&embedding.field, Box::new(move |number| Some(kept.lower_number(number))));
                let (shape, values) = computation.run(&place)?;
                Ok((shape, memory::collect(values.iter().map(|value| embedding.lift_number(value)))))
            })
        }),
        None if is_number_field && mode == Mode::Modular && field.degree() >= LEAST_UNSPLIT_DEGREE => {
            parallel::or_on_one_thread(|| in_residue_rings(computation, field))
        }
        None => modular::solve(computation, field, mode),
    }
}

/// The result over ℚ[a]/(m), from runs over ℤ/p[a]/(m). That is a product of fields, and a run in it is one in each of
/// them, unless it inverts a zero divisor. This happens only if the prime divides the norm of a number that is not
/// zero.
fn in_residue_rings<C: Computation>(computation: &C, field: &CoefficientField) -> Result<(C::Shape, Vec<Number>)> {
    let degree = field.degree();
    let image = |place: &Place<Zp>| {
        let ring =
            field.residue_ring(&place.field).ok_or_else(|| Error::inconsistent("the prime divides a coefficient"))?;
        let (source, target) = (field.clone(), ring.clone());
        let map = move |number: &Number| Some(target.element(&source.residues_of(number, target.base())?));
        let (shape, values) = computation.run(&Place::new(&ring, Box::new(map)))?;
        let coordinates =
            values.into_iter().flat_map(|value| value.into_iter().chain(std::iter::repeat(0)).take(degree));
        Ok((shape, memory::collect(coordinates)))
    };
    let rationals = CoefficientField::rationals(field.control());
    let (shape, coordinates) =
        modular::from_primes(rationals.places(&(computation, field.relation())), image, field.control())?;
    Ok((shape, memory::collect(coordinates.chunks(degree).map(|part| field.with_coordinates(part, &Number::clone)))))
}
