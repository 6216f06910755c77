//! Vectors of rational functions in several variables over a large field, from their values at random points.
//!
//! The interpolation is dense, and takes one variable after the other. In each variable, points are added until
//! rational interpolation finds a denominator with a point to spare. Each vector has a denominator of its own.

use super::{Monomial, Poly, PolyRing};
use crate::arith::{Field, Nodes, Random, univariate};
use crate::error::{Error, Result, verify};
use crate::memory;

/// The interpolation fails if a usable point is not found in this many times the expected number of tries.
const TRIES: usize = 64;

const CHOICES_IN_CHARACTERISTIC_0: u64 = 1 << 40;

fn too_few_points() -> Error {
    Error::limit("too few points serve for the interpolation")
}

/// The values of the vectors at a point, or `None` to decline the point.
pub type Sample<'a, E> = &'a mut dyn FnMut(&[E]) -> Result<Option<Vec<Vec<E>>>>;

/// A vector as its denominator and its numerators, which are polynomials in the variables done so far.
struct Fractions<E> {
    /// For each term, the number of its polynomial and its monomial. The denominator has the number 0. Before the first
    /// variable the list is empty, and each polynomial is one constant.
    terms: Vec<(usize, Monomial)>,
    /// The first is 1.
    coefficients: Vec<E>,
}

struct Interpolation<'a, F: Field> {
    field: &'a F,
    sample: Sample<'a, F::Elem>,
    point: Vec<F::Elem>,
    /// For each variable, the number of points that its last line needed.
    counts: Vec<usize>,
    random: Random,
    rarity: usize,
}

impl<F: Field> PolyRing<F> {
    /// One vector by [`Self::interpolate_vectors`].
    pub fn interpolate_fractions(
        &self,
        rarity: usize,
        mut sample: impl FnMut(&[F::Elem]) -> Result<Option<Vec<F::Elem>>>,
    ) -> Result<Vec<Poly<F::Elem>>> {
        let vectors = self.interpolate_vectors(rarity, &mut |point| Ok(sample(point)?.map(|values| vec![values])))?;
        Ok(memory::concat(vectors))
    }

    /// The vectors of rational functions whose values `sample` gives, each as its monic least common denominator
    /// followed by the numerators. `sample` may decline even all points of a line, but must accept at least about one
    /// point in `rarity`. The field must be so large that random points are generic.
    pub fn interpolate_vectors(&self, rarity: usize, sample: Sample<'_, F::Elem>) -> Result<Vec<Vec<Poly<F::Elem>>>> {
        let (field, variables) = (&self.field, self.variables());
        let mut lengths = Vec::new();
        let mut measured =
            |point: &[F::Elem]| Ok(sample(point)?.inspect(|vectors| lengths = vectors.iter().map(Vec::len).collect()));
        let (point, counts) = (vec![field.zero(); variables], vec![1; variables]);
        let random = Random::seeded(field.characteristic());
        let mut interpolation = Interpolation { field, sample: &mut measured, point, counts, random, rarity };
        let attempt = |_| interpolation.in_first(variables).transpose();
        let vectors = (0..rarity * TRIES).find_map(attempt).unwrap_or_else(|| Err(too_few_points()))?;
        let polys = |(vector, length): (Fractions<F::Elem>, usize)| {
            let mut polys = memory::filled(Vec::new(), length + 1);
            vector
                .terms
                .into_iter()
                .zip(vector.coefficients)
                .for_each(|((poly, monomial), c)| polys[poly].push((monomial, c)));
            let polys = memory::collect(polys.into_iter().map(|terms| self.normalize(terms)));
            let factor = field.inv(&polys[0].terms()[0].1);
            memory::collect(polys.iter().map(|poly| self.scale(poly, &factor)))
        };
        Ok(vectors.into_iter().zip(lengths).map(polys).collect())
    }
}

impl<F: Field> Interpolation<'_, F> {
    fn random_element(&mut self) -> F::Elem {
        let choices = Some(self.field.characteristic()).filter(|&prime| prime > 0);
        self.field.random(&mut self.random, choices.unwrap_or(CHOICES_IN_CHARACTERISTIC_0))
    }

    fn at_a_new_value_of(&mut self, variable: usize, tries: usize) -> Result<Option<Vec<Fractions<F::Elem>>>> {
        let field = self.field;
        for _ in 0..tries {
            self.point[variable] = self.random_element();
            let constants = |mut coefficients: Vec<F::Elem>| {
                coefficients.insert(0, field.one());
                Fractions { terms: Vec::new(), coefficients }
            };
            let vectors = match variable {
                0 => (self.sample)(&self.point)?.map(|vectors| vectors.into_iter().map(constants).collect()),
                _ => self.in_first(variable)?,
            };
            if vectors.is_some() {
                return Ok(vectors);
            }
        }
        Ok(None)
    }

    /// The vectors in the first `count` variables, with the other variables fixed. The coefficients of the results in
    /// one variable fewer are rational functions of the last of these variables, and a random combination of them has
    /// their common denominator. `None` if no first usable point is found in `rarity` tries.
    fn in_first(&mut self, count: usize) -> Result<Option<Vec<Fractions<F::Elem>>>> {
        let (field, variable) = (self.field, count - 1);
        let mixer = self.random_element();
        let mut points = Vec::new();
        let mut lines: Vec<Line<F::Elem>> = Vec::new();
        loop {
            while points.len() < self.counts[variable] {
                let tries = if points.is_empty() { self.rarity } else { self.rarity * TRIES };
                let Some(vectors) = self.at_a_new_value_of(variable, tries)? else {
                    return if points.is_empty() { Ok(None) } else { Err(too_few_points()) };
                };
                points.push(self.point[variable].clone());
                for (index, Fractions { terms, coefficients }) in vectors.into_iter().enumerate() {
                    if index == lines.len() {
                        lines.push(Line { terms, rows: Vec::new(), combinations: Vec::new(), result: None });
                    } else {
                        verify(lines[index].terms == terms, "a point of the interpolation is special")?;
                    }
                    if lines[index].result.is_none() {
                        lines[index].combinations.push(univariate::evaluate(field, &coefficients, &mixer));
                        lines[index].rows.push(coefficients);
                    }
                }
            }
            let nodes = Nodes::new(field, &points);
            for line in lines.iter_mut().filter(|line| line.result.is_none()) {
                line.result = line.interpolated(field, &nodes, &points, variable, self.point.len());
            }
            if lines.iter().all(|line| line.result.is_some()) {
                return Ok(lines.into_iter().map(|line| line.result).collect());
            }
            self.counts[variable] += 1 + points.len() / 8;
        }
    }
}

/// One vector at the points of a line.
struct Line<E> {
    terms: Vec<(usize, Monomial)>,
    /// The coefficients at each point, and their random combination.
    rows: Vec<Vec<E>>,
    combinations: Vec<E>,
    result: Option<Fractions<E>>,
}

impl<E: Clone> Line<E> {
    /// The vector with one more variable, if the points are enough.
    fn interpolated<F: Field<Elem = E>>(
        &mut self,
        field: &F,
        nodes: &Nodes<'_, F>,
        points: &[E],
        variable: usize,
        variables: usize,
    ) -> Option<Fractions<E>> {
        let denominator = nodes.denominator(&self.combinations)?;
        let mut rows = std::mem::take(&mut self.rows);
        rows.iter_mut()
            .zip(points)
            .for_each(|(row, point)| field.scale(row, &univariate::evaluate(field, &denominator, point)));
        let mut result = Fractions { terms: Vec::new(), coefficients: Vec::new() };
        for (index, dense) in nodes.interpolate(&rows).into_iter().enumerate() {
            let (poly, monomial) = self.terms.get(index).cloned().unwrap_or_else(|| (index, Monomial::one(variables)));
            for (exponent, coefficient) in dense.into_iter().enumerate().rev().filter(|(_, c)| !field.is_zero(c)) {
                memory::push(&mut result.terms, (poly, monomial.clone().with_exponent(variable, exponent as u32)));
                memory::push(&mut result.coefficients, coefficient);
            }
        }
        Some(result)
    }
}
