//! Polynomials and rational functions in one variable from their values at distinct points, by Lagrange interpolation
//! and the extended Euclidean algorithm.

use super::Field;
use super::univariate::{self, Euclid};
use crate::memory;

/// Some points with Lagrange's basis for them.
pub struct Nodes<'a, F: Field> {
    field: &'a F,
    /// The monic polynomial whose roots are the points.
    modulus: Vec<F::Elem>,
    /// For each point, the polynomial that is 1 there and 0 at the others.
    basis: Vec<Vec<F::Elem>>,
}

impl<'a, F: Field> Nodes<'a, F> {
    pub fn new(field: &'a F, points: &[F::Elem]) -> Self {
        let linear = |point: &F::Elem| [field.neg(point), field.one()];
        let modulus =
            points.iter().fold(vec![field.one()], |product, point| univariate::mul(field, &linear(point), &product));
        let cofactor = |point: &F::Elem| {
            field.control().check();
            let mut quotient = modulus[1..].to_vec();
            for power in (1..quotient.len()).rev() {
                let (low, high) = quotient.split_at_mut(power);
                field.add_product(&mut low[power - 1], &high[0], point);
            }
            quotient
        };
        memory::claim::<F::Elem>(points.len().saturating_mul(points.len()));
        let mut basis = memory::collect(points.iter().map(cofactor));
        let values = basis.iter().zip(points).map(|(others, point)| univariate::evaluate(field, others, point));
        let mut scales = Vec::from_iter(values);
        field.invert_all(&mut scales);
        basis.iter_mut().zip(&scales).for_each(|(others, scale)| field.scale(others, scale));
        Self { field, basis, modulus }
    }

    /// For each column, the polynomial that has it as its values. There is a row for each point.
    pub fn interpolate(&self, rows: &[Vec<F::Elem>]) -> Vec<Vec<F::Elem>> {
        let field = self.field;
        let width = rows.first().map_or(0, Vec::len);
        let flat = memory::collect(rows.iter().flatten().cloned());
        let mut polynomials = memory::collect((0..width).map(|_| Vec::with_capacity(self.basis.len())));
        let (mut terms, mut coefficients) = (Vec::new(), Vec::new());
        for power in 0..self.basis.len() {
            terms.clear();
            terms.extend(self.basis.iter().enumerate().map(|(i, lagrange)| (lagrange[power].clone(), i * width)));
            coefficients.resize(width, field.zero());
            field.add_combination(&mut coefficients, &terms, &flat);
            polynomials.iter_mut().zip(coefficients.drain(..)).for_each(|(polynomial, c)| polynomial.push(c));
        }
        polynomials.into_iter().map(|polynomial| univariate::trimmed(field, polynomial)).collect()
    }

    /// The weights cᵢ with Σ cᵢ·pointᵢᵏ = `sums[k]` for each k below the number of points. `sums` has its rows one
    /// after the other, each of this width. This solves the transposed Vandermonde system.
    pub fn weights(&self, sums: &[F::Elem], width: usize) -> impl Iterator<Item = Vec<F::Elem>> {
        self.basis.iter().map(move |lagrange| {
            let terms = Vec::from_iter(lagrange.iter().cloned().zip((0..).step_by(width)));
            let mut weight = memory::filled(self.field.zero(), width);
            self.field.add_combination(&mut weight, &terms, sums);
            weight
        })
    }

    /// The monic denominator of the rational function with these values, if fewer points would have determined it. At
    /// random points of a large field, the remainders in Euclid's algorithm skip a degree in that case, and almost
    /// surely not otherwise.
    pub fn denominator(&self, values: &[F::Elem]) -> Option<Vec<F::Elem>> {
        let mut polynomial = memory::filled(self.field.zero(), values.len());
        values
            .iter()
            .zip(&self.basis)
            .for_each(|(value, lagrange)| self.field.add_scaled(&mut polynomial, value, lagrange));
        let mut euclid = Euclid::new(self.field, &polynomial, &self.modulus);
        while euclid.remainders[1].len() + euclid.factors[1].len() > values.len() {
            euclid.step()?;
        }
        let [_, denominator] = euclid.factors;
        Some(univariate::monic(self.field, denominator))
    }
}
