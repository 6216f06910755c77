//! The operator of least order that kills a section of a connection along one parameter.
//!
//! Let D be the common denominator. The section and its images under θ are vectors of polynomials over powers of D.
//! Their first linear relation is interpolated from its values at points, and then checked as an identity.

use algebra::arith::{Field, Mode, Random, Ring, univariate};
use algebra::error::{Result, verify};
use algebra::field::modular::{self, Computation};
use algebra::field::{CoefficientField, Number, Place};
use algebra::linalg::{Echelon, Matrix};
use algebra::poly::{MonomialOrder, PolyRing};

use crate::operator::Operator;

/// `field` is that of the rational functions in t. The columns of the matrix are the derivatives of a basis.
pub fn annihilator(
    field: &CoefficientField,
    matrix: &Matrix<Number>,
    section: &[Number],
    mode: Mode,
) -> Result<Operator> {
    let base = field.base().expect("it has a parameter");
    let line = base.generator_ring(1);
    let as_polynomial = |number: &Number| field.as_polynomial(number).expect("the denominator is cleared");
    let denominator = matrix.entries().iter().chain(section).fold(Number::ONE, |common, entry| {
        field.mul(&common, &field.numerator_and_denominator(&field.mul(entry, &common))[1])
    });
    let dense = |number: &Number| line.to_dense(&as_polynomial(&field.mul(number, &denominator)));
    let cyclic = Cyclic {
        denominator: dense(&Number::ONE),
        matrix: matrix.entries().iter().map(dense).collect(),
        section: section.iter().map(dense).collect(),
    };
    let (order, values) = modular::solve(&cyclic, base, mode)?;
    Ok(Operator::new(base, &Matrix::from_entries(order + 1, values.len() / (order + 1), values)))
}

type Dense<F> = Vec<<F as Ring>::Elem>;

/// Polynomials in t by their coefficients: D, and the numerators over it.
#[derive(Hash)]
struct Cyclic {
    denominator: Vec<Number>,
    /// Row by row.
    matrix: Vec<Vec<Number>>,
    section: Vec<Vec<Number>>,
}

impl Computation for Cyclic {
    /// The order. The values are the coefficients of the operator.
    type Shape = usize;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(usize, Vec<F::Elem>)> {
        let field = &place.field;
        let _phase = field.control().phase("cyclic vector");
        let denominator = place.numbers(&self.denominator)?;
        let derivatives = self.derivatives(place, &denominator)?;
        let relation = relation(field, &denominator, &derivatives)?;
        // Horner's rule for Σ qₖ·vₖ·D^(r−k).
        for entry in 0..self.section.len() {
            let step = |sum: Dense<F>, (poly, vector): (&Dense<F>, &Vec<Dense<F>>)| {
                let product = univariate::mul(field, poly, &vector[entry]);
                univariate::add_scaled(field, univariate::mul(field, &sum, &denominator), &field.one(), &product)
            };
            let sum = relation.iter().zip(&derivatives).fold(Vec::new(), step);
            verify(field.is_zero_row(&sum), "the operator does not kill the form")?;
        }
        let length = relation.iter().map(Vec::len).fold(0, usize::max);
        let coefficient = |poly: &Dense<F>, i: usize| poly.get(i).cloned().unwrap_or_else(|| field.zero());
        let values = relation.iter().flat_map(|poly| (0..length).map(move |i| coefficient(poly, i)));
        Ok((relation.len() - 1, values.collect()))
    }
}

impl Cyclic {
    /// The numerators vₖ of θᵏ of the section, over Dᵏ⁺¹, up to the first that depends on the earlier ones at a random
    /// point.
    fn derivatives<F: Field>(&self, place: &Place<F>, denominator: &[F::Elem]) -> Result<Vec<Vec<Dense<F>>>> {
        let field = &place.field;
        let images = |polys: &[Vec<Number>]| polys.iter().map(|poly| place.numbers(poly)).collect::<Result<Vec<_>>>();
        let (matrix, slope) = (images(&self.matrix)?, univariate::derivative(field, denominator));
        let point = field.random(&mut Random::seeded(field.characteristic()), 1 << 49);
        let (mut derivatives, mut span) = (vec![images(&self.section)?], Echelon::default());
        loop {
            let last = &derivatives[derivatives.len() - 1];
            if !span.insert(field, last.iter().map(|poly| univariate::evaluate(field, poly, &point)).collect()) {
                return Ok(derivatives);
            }
            let pole = field.integer(-(derivatives.len() as i64));
            let next = |(own, row): (&Dense<F>, &[Dense<F>])| {
                let first = univariate::mul(field, &univariate::derivative(field, own), denominator);
                let start = univariate::add_scaled(field, first, &pole, &univariate::mul(field, own, &slope));
                let products = row.iter().zip(last).map(|(a, b)| univariate::mul(field, a, b));
                let sum =
                    products.fold(start, |sum, product| univariate::add_scaled(field, sum, &field.one(), &product));
                univariate::mul(field, &sum, &[field.zero(), field.one()])
            };
            derivatives.push(last.iter().zip(matrix.chunks(last.len())).map(next).collect());
        }
    }
}

/// Coprime polynomials qₖ with Σ qₖ·vₖ/Dᵏ = 0.
fn relation<F: Field>(field: &F, denominator: &[F::Elem], derivatives: &[Vec<Dense<F>>]) -> Result<Vec<Dense<F>>> {
    let (line, order) = (PolyRing::new(field, MonomialOrder::global_degree(1)), derivatives.len() - 1);
    let sample = |point: &[F::Elem]| {
        let scale = univariate::evaluate(field, denominator, &point[0]);
        let value = |entry: usize, k: usize| {
            field.mul(
                &univariate::evaluate(field, &derivatives[k][entry], &point[0]),
                &field.pow(&scale, (order - k) as u64),
            )
        };
        let values = Matrix::from_fn(derivatives[0].len(), order + 1, value).row_space(field).into_reduced(field);
        let is_generic = values.pivots().iter().copied().eq(0..order);
        Ok(is_generic.then(|| values.rows().iter().map(|row| field.neg(&row[order])).collect()))
    };
    let mut polys = line.interpolate_fractions(1, sample)?;
    polys.rotate_left(1);
    Ok(polys.iter().map(|poly| line.to_dense(poly)).collect())
}
