//! A vector of rational functions in several variables over ℤ/p, from its values at random points.
//!
//! The interpolation is dense, and takes one variable after the other. In each variable, points are added until
//! rational interpolation finds a denominator with a point to spare.

use super::{Poly, PolyRing};
use crate::arith::{Field, Nodes, Random, Ring, Zp, univariate};
use crate::error::{Error, Result, verify};
use crate::memory;

/// The interpolation fails if a usable point is not found in this many times the expected number of tries.
const TRIES: usize = 64;

fn too_few_points() -> Error {
    Error::limit("too few points serve for the interpolation")
}

struct Interpolation<'a, S> {
    ring: &'a PolyRing<Zp>,
    sample: S,
    point: Vec<u64>,
    random: Random,
    rarity: usize,
}

impl PolyRing<Zp> {
    /// The vector of rational functions whose values `sample` gives, as its monic least common denominator followed by
    /// the numerators. `sample` may decline a point with `None`, even all points of a line, but must accept at least
    /// about one point in `rarity`. The prime must be so large that random points are generic.
    pub fn interpolate_fractions(
        &self,
        rarity: usize,
        sample: impl FnMut(&[u64]) -> Result<Option<Vec<u64>>>,
    ) -> Result<Vec<Poly<u64>>> {
        let random = Random::seeded(self.field.prime());
        let mut interpolation = Interpolation { ring: self, sample, point: vec![0; self.variables()], random, rarity };
        let attempt = |_| interpolation.in_first(self.variables()).transpose();
        (0..rarity * TRIES).find_map(attempt).unwrap_or_else(|| Err(too_few_points()))
    }
}

impl<S: FnMut(&[u64]) -> Result<Option<Vec<u64>>>> Interpolation<'_, S> {
    fn at_a_new_value_of(&mut self, variable: usize, tries: usize) -> Result<Option<Vec<Poly<u64>>>> {
        for _ in 0..tries {
            self.point[variable] = self.random.below(self.ring.field.prime());
            let constants = |values: Vec<u64>| {
                memory::collect([1].into_iter().chain(values).map(|value| self.ring.constant(value)))
            };
            let polys =
                if variable == 0 { (self.sample)(&self.point)?.map(constants) } else { self.in_first(variable)? };
            if polys.is_some() {
                return Ok(polys);
            }
        }
        Ok(None)
    }

    /// The denominator and the numerators as polynomials in the first `count` variables, with the other variables
    /// fixed. The coefficients of the results in one variable fewer are rational functions of the last of these
    /// variables, and a random combination of them has their common denominator. `None` if no first usable point is
    /// found in `rarity` tries.
    fn in_first(&mut self, count: usize) -> Result<Option<Vec<Poly<u64>>>> {
        let ring = self.ring;
        let field = &ring.field;
        let variable = count - 1;
        let mut supports = Vec::new();
        let mut points = Vec::new();
        let mut rows: Vec<Vec<u64>> = Vec::new();
        let mut combinations = Vec::new();
        let mixer = self.random.below(field.prime());
        let shape = loop {
            for _ in 0..=points.len() / 8 {
                let tries = if points.is_empty() { self.rarity } else { self.rarity * TRIES };
                let Some(polys) = self.at_a_new_value_of(variable, tries)? else {
                    return if points.is_empty() { Ok(None) } else { Err(too_few_points()) };
                };
                points.push(self.point[variable]);
                let at_point = memory::collect(polys.iter().map(|poly| poly.map(|_| ())));
                verify(supports.is_empty() || supports == at_point, "a point of the interpolation is special")?;
                supports = at_point;
                let row = memory::collect(polys.iter().flat_map(Poly::coefficients).copied());
                combinations.push(univariate::evaluate(field, &row, &mixer));
                rows.push(row);
            }
            if let Some(shape) = Nodes::new(field, &points).fraction(&combinations) {
                break shape;
            }
        };
        rows.truncate(shape.numerator_length);
        for (row, point) in rows.iter_mut().zip(&points) {
            field.scale(row, &univariate::evaluate(field, &shape.denominator, point));
        }
        let mut coefficients = Nodes::new(field, &points[..rows.len()]).interpolate(&rows).into_iter();
        let polys = memory::collect(supports.iter().map(|support| {
            let terms = support.monomials().zip(&mut coefficients);
            ring.sum(terms.map(|(monomial, dense)| ring.spread(&dense, variable, monomial)))
        }));
        let factor = field.inv(polys[0].coefficients().next().unwrap_or(&1));
        Ok(Some(memory::collect(polys.iter().map(|poly| ring.scale(poly, &factor)))))
    }
}
