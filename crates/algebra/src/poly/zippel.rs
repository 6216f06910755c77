//! Sparse interpolation of a gcd or of factors, from their images on planes.
//!
//! The variables are first scaled so that (1, …, 1) is a generic point. The unknown polynomials are known on the line
//! through that point along a main variable x, and the other variables are brought in one at a time. By Zippel's
//! argument (EUROSAM 1979), a further variable y almost surely leaves the monomials in the earlier ones as they are. So
//! as many planes in x and y as there are such monomials determine the next stage. The planes lie at a geometric
//! sequence of points, which makes the linear systems Vandermonde's. The previous stage fixes the scalar on each
//! plane, so leading coefficients need no care (Chen and Monagan, ISSAC 2023).

use super::coding::bounds;
use super::plane::{Plane, generic_element, powers};
use super::{Monomial, Poly, PolyRing};
use crate::arith::{Field, Nodes, Random, univariate};
use crate::memory;
use crate::parallel;

/// With fewer products of terms and planes than this, a stage stays on one thread.
const PARALLEL_WORK: usize = 1 << 12;

/// What is known on one plane, where all variables but x and y have values.
pub struct Section<'a, E> {
    pub y: usize,
    pub inputs: Vec<&'a Plane<E>>,
    /// The unknown polynomials on the line y = 1.
    pub starts: Vec<Vec<E>>,
    pub random: Random,
}

/// The terms of an unknown polynomial that have one power of x, and the values of their monomials.
struct Slice<'a, E> {
    terms: Vec<&'a (Monomial, E)>,
    nodes: Vec<E>,
}

impl<F: Field> PolyRing<F> {
    /// The value of each monomial at a point.
    pub(super) fn monomial_values(&self, poly: &Poly<F::Elem>, point: &[F::Elem]) -> Vec<F::Elem> {
        let field = &self.field;
        let bounds = bounds(poly, self.variables());
        let active = (0..self.variables()).filter(|&variable| point[variable] != field.one());
        let tables = Vec::from_iter(active.map(|v| (v, powers(field, &point[v], bounds[v] as usize + 1))));
        let value = |monomial: &Monomial| {
            let mut factors = tables.iter().map(|(variable, table)| &table[monomial.exponents()[*variable] as usize]);
            let first = factors.next().map_or_else(|| field.one(), Clone::clone);
            factors.fold(first, |product, factor| field.mul(&product, factor))
        };
        memory::collect(poly.monomials().map(value))
    }

    /// The polynomial with each variable multiplied by its coordinate of a point. No coordinate is zero.
    pub(super) fn stretched(&self, poly: &Poly<F::Elem>, point: &[F::Elem]) -> Poly<F::Elem> {
        let mut values = self.monomial_values(poly, point).into_iter();
        poly.map(|coefficient| self.field.mul(coefficient, &values.next().expect("each term has a value")))
    }

    /// The way back from [`Self::stretched`], made monic.
    pub(super) fn shrunk(&self, poly: &Poly<F::Elem>, point: &[F::Elem]) -> Poly<F::Elem> {
        let mut inverses = point.to_vec();
        self.field.invert_all(&mut inverses);
        self.monic(&self.stretched(poly, &inverses))
    }

    /// The polynomial in x that is left when the other variables take their values at a point. The coordinate of x
    /// multiplies x.
    pub fn on_line(&self, poly: &Poly<F::Elem>, x: usize, point: &[F::Elem]) -> Vec<F::Elem> {
        let mut dense = memory::filled(self.field.zero(), poly.degree_in(x) as usize + 1);
        for ((monomial, coefficient), value) in poly.terms().iter().zip(self.monomial_values(poly, point)) {
            self.field.add_product(&mut dense[monomial.exponents()[x] as usize], coefficient, &value);
        }
        univariate::trimmed(&self.field, dense)
    }

    /// The polynomials that are `starts` on the line along x through (1, …, 1), and are what `on_plane` says on each
    /// plane. They involve no other variables than `others`. The result is only probable, and `None` if a choice
    /// turns out to be special.
    pub(super) fn sparse_interpolation(
        &self,
        inputs: &[&Poly<F::Elem>],
        x: usize,
        others: &[usize],
        starts: &[Vec<F::Elem>],
        random: &mut Random,
        on_plane: impl Fn(Section<'_, F::Elem>) -> Option<Vec<Plane<F::Elem>>> + Sync,
    ) -> Option<Vec<Poly<F::Elem>>> {
        let field = &self.field;
        let mut known =
            Vec::from_iter(starts.iter().map(|start| self.spread(start, x, &Monomial::one(self.variables()))));
        // The ratio of the geometric sequence of points, and the values of the inputs' monomials there.
        let mut ratio = vec![field.one(); self.variables()];
        let mut steps = Vec::from_iter(inputs.iter().map(|input| memory::filled(field.one(), input.len())));
        for &y in others {
            let slices = Vec::from_iter(known.iter().map(|poly| self.slices(poly, x, &ratio)));
            let count = slices.iter().flatten().map(|slice| slice.nodes.len()).max()?;
            let is_distinct = |nodes: &[F::Elem]| (1..nodes.len()).all(|i| !nodes[..i].contains(&nodes[i]));
            if !slices.iter().flatten().all(|slice| is_distinct(&slice.nodes)) {
                return None;
            }
            let is_costly = inputs.iter().map(|input| input.len() * count).sum::<usize>() > PARALLEL_WORK;
            let planes = parallel::map_if(is_costly, inputs.iter().zip(&steps), |(input, steps)| {
                self.planes(input, [x, y], steps, count)
            });
            let section = |index: usize| {
                let value = |slice: &Slice<F::Elem>| {
                    let powers = Vec::from_iter(slice.nodes.iter().map(|node| field.pow(node, index as u64)));
                    field.dot(slice.terms.iter().map(|term| &term.1).zip(&powers))
                };
                Section {
                    y,
                    inputs: planes.iter().map(|planes| &planes[index]).collect(),
                    starts: slices.iter().map(|slices| slices.iter().map(value).collect()).collect(),
                    random: Random::seeded(random.below(u64::MAX)),
                }
            };
            let keeps_degrees =
                |section: &Section<F::Elem>| section.starts.iter().all(|s| s.last() != Some(&field.zero()));
            let solve = |section| keeps_degrees(&section).then(|| on_plane(section))?;
            let images: Vec<_> =
                parallel::map_if(is_costly, (0..count).map(section), solve).into_iter().collect::<Option<_>>()?;
            known = Vec::from_iter(slices.iter().enumerate().map(|(index, slices)| {
                let planes = Vec::from_iter(images.iter().map(|image| &image[index]));
                self.sum(slices.iter().enumerate().map(|(power, slice)| self.extended(slice, y, &planes, power)))
            }));
            ratio[y] = generic_element(field, random);
            for (input, steps) in inputs.iter().zip(&mut steps) {
                let powers = powers(field, &ratio[y], input.degree_in(y) as usize + 1);
                for (step, monomial) in steps.iter_mut().zip(input.monomials()) {
                    *step = field.mul(step, &powers[monomial.exponents()[y] as usize]);
                }
            }
        }
        Some(known)
    }

    fn slices<'a>(&self, poly: &'a Poly<F::Elem>, x: usize, ratio: &[F::Elem]) -> Vec<Slice<'a, F::Elem>> {
        let mut slices =
            Vec::from_iter((0..=poly.degree_in(x)).map(|_| Slice { terms: Vec::new(), nodes: Vec::new() }));
        for (term, node) in poly.terms().iter().zip(self.monomial_values(poly, ratio)) {
            let slice = &mut slices[term.0.exponents()[x] as usize];
            slice.terms.push(term);
            slice.nodes.push(node);
        }
        slices
    }

    /// The restrictions to the first planes of the sequence. From each to the next, a term is multiplied by its step.
    fn planes(&self, poly: &Poly<F::Elem>, [x, y]: [usize; 2], steps: &[F::Elem], count: usize) -> Vec<Plane<F::Elem>> {
        let field = &self.field;
        let [height, width] = [x, y].map(|variable| poly.degree_in(variable) as usize + 1);
        memory::claim::<F::Elem>(height.saturating_mul(width).saturating_mul(count));
        let cell = |monomial: &Monomial| monomial.exponents()[x] as usize * width + monomial.exponents()[y] as usize;
        let cells = memory::collect(poly.monomials().map(cell));
        let mut values = memory::collect(poly.coefficients().cloned());
        let plane = |_| {
            field.control().check();
            let mut sums = memory::filled(field.zero(), height * width);
            for ((value, step), &cell) in values.iter_mut().zip(steps).zip(&cells) {
                sums[cell] = field.add(&sums[cell], value);
                *value = field.mul(value, step);
            }
            let mut plane = Vec::from_iter(sums.chunks(width).map(|row| univariate::trimmed(field, row.to_vec())));
            while plane.pop_if(|top| top.is_empty()).is_some() {}
            plane
        };
        (0..count).map(plane).collect()
    }

    /// The monomials of a slice, each with its coefficient in y, from the coefficients of `xᵖᵒʷᵉʳ` on the planes.
    fn extended(
        &self,
        slice: &Slice<'_, F::Elem>,
        y: usize,
        planes: &[&Plane<F::Elem>],
        power: usize,
    ) -> Poly<F::Elem> {
        let planes = &planes[..slice.nodes.len()];
        let width = planes.iter().map(|plane| plane[power].len()).fold(1, usize::max);
        let mut sums = memory::filled(self.field.zero(), planes.len() * width);
        for (row, plane) in sums.chunks_mut(width).zip(planes) {
            row[..plane[power].len()].clone_from_slice(&plane[power]);
        }
        let nodes = Nodes::new(&self.field, &slice.nodes);
        let coefficients = slice.terms.iter().zip(nodes.weights(&sums, width));
        self.sum(coefficients.map(|((monomial, _), dense)| self.spread(&dense, y, monomial)))
    }
}
