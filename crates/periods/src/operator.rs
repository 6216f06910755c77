//! Linear differential operators Σ c[j][i]·tⁱ·θʲ with polynomial coefficients, where θ = t·d/dt.
//!
//! Such an operator is also Σ tⁱ·Pᵢ(θ). It kills the series Σ aₙ·tⁿ just if Σ Pᵢ(n − i)·aₙ₋ᵢ = 0 for all n.

use algebra::arith::{Field, Ring, univariate};
use algebra::error::Result;
use algebra::field::{CoefficientField, Number, Place};
use algebra::linalg::Matrix;

/// An operator with a regular singular point at 0, whose coefficients have no common factor.
#[derive(Clone, Debug, PartialEq)]
pub struct Operator {
    pub field: CoefficientField,
    /// The entry (j, i) is the coefficient of tⁱ·θʲ. Over ℚ they are integers.
    pub coefficients: Matrix<Number>,
}

impl Operator {
    /// The simplest multiple of the operator with these coefficients.
    pub fn new(field: &CoefficientField, coefficients: &Matrix<Number>) -> Self {
        let line = field.generator_ring(1);
        let polys = Vec::from_iter((0..coefficients.rows()).map(|j| line.polynomial(coefficients.row(j))));
        let scale = line.normalizer(&coefficients[(coefficients.rows() - 1, 0)], &polys);
        Self { field: field.clone(), coefficients: coefficients.map(|entry| field.mul(entry, &scale)) }
    }

    pub fn order(&self) -> usize {
        self.coefficients.rows() - 1
    }

    /// The degree in t.
    pub fn degree(&self) -> usize {
        self.coefficients.columns() - 1
    }

    /// The polynomials Pᵢ, by their coefficients.
    pub fn by_powers_of_t(&self) -> Vec<Vec<Number>> {
        (0..=self.degree()).map(|i| univariate::trimmed(&self.field, self.coefficients.column(i))).collect()
    }

    /// The coefficient of each aₙ₋ᵢ in the recurrence, as a polynomial in n.
    pub fn recurrence(&self) -> Vec<Vec<Number>> {
        let shifted =
            |(i, poly): (i64, Vec<Number>)| univariate::translated(&self.field, &poly, &self.field.integer(-i));
        (0..).zip(self.by_powers_of_t()).map(shifted).collect()
    }

    /// The operator in 1/t.
    pub fn at_infinity(&self) -> Self {
        let entry = |j: usize, i: usize| {
            let entry = &self.coefficients[(j, self.degree() - i)];
            if (self.order() - j).is_multiple_of(2) { entry.clone() } else { self.field.neg(entry) }
        };
        Self { field: self.field.clone(), coefficients: Matrix::from_fn(self.order() + 1, self.degree() + 1, entry) }
    }

    /// The coefficient of each power of d/dt, after division by their common power of t. θʲ is a sum of the tᵏ·(d/dt)ᵏ,
    /// with Stirling's numbers of the second kind.
    pub fn by_derivatives(&self) -> Vec<Vec<Number>> {
        let field = &self.field;
        let mut polys = vec![Vec::new(); self.order() + 1];
        let mut stirling = vec![Number::ONE];
        for j in 0..=self.order() {
            for (poly, number) in polys.iter_mut().zip(&stirling) {
                *poly = univariate::add_scaled(field, std::mem::take(poly), number, self.coefficients.row(j));
            }
            let stays = stirling.iter().zip(0..).map(|(number, k)| field.mul(number, &field.integer(k)));
            let rises = [Number::ZERO].into_iter().chain(stirling.iter().cloned());
            stirling = stays.chain([Number::ZERO]).zip(rises).map(|(a, b)| field.add(&a, &b)).collect();
        }
        let polys =
            Vec::from_iter(polys.into_iter().enumerate().map(|(k, poly)| [vec![Number::ZERO; k], poly].concat()));
        let common = polys.iter().filter_map(|poly| poly.iter().position(|entry| !entry.is_zero())).min().unwrap_or(0);
        polys.iter().map(|poly| univariate::trimmed(field, poly.get(common..).unwrap_or_default().to_vec())).collect()
    }

    pub fn at<F: Field>(&self, place: &Place<F>) -> Result<Matrix<F::Elem>> {
        Ok(Matrix::from_entries(self.order() + 1, self.degree() + 1, place.numbers(self.coefficients.entries())?))
    }

    /// Extends the first terms of a series that this operator kills. They must go beyond each integer root of P₀.
    pub fn extend(&self, series: &mut Vec<Number>, length: usize) {
        let (field, polys) = (&self.field, self.by_powers_of_t());
        for n in series.len()..length {
            field.control().check();
            series.push(Number::ZERO);
            let lead = univariate::evaluate(field, &polys[0], &field.integer(n as i64));
            series[n] = field.neg(&field.div(&term_of_image(field, &polys, series, n), &lead));
        }
    }
}

/// The coefficient of tⁿ in the image of a series under Σ tⁱ·Pᵢ(θ).
pub fn term_of_image<F: Field>(field: &F, polys: &[Vec<F::Elem>], series: &[F::Elem], n: usize) -> F::Elem {
    let mut sum = field.zero();
    for (poly, earlier) in polys.iter().zip((0..=n).rev()).filter(|(_, earlier)| !field.is_zero(&series[*earlier])) {
        field.add_product(
            &mut sum,
            &univariate::evaluate(field, poly, &field.integer(earlier as i64)),
            &series[earlier],
        );
    }
    sum
}
