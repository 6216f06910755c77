//! The two kinds of matrix whose determinants are interpolated: what bounds their degrees, and their values at a point.

use std::ops::Range;

use crate::arith::{Field, univariate};
use crate::linalg::Matrix;

/// How a list of entries fills a matrix.
#[derive(Clone, Copy)]
pub enum Shape {
    /// Row after row.
    Square { size: usize },
    /// Sylvester's matrix, from the coefficients of a polynomial of degree m and then of one of degree n.
    Sylvester { m: usize, n: usize },
}

/// The entries of a row of the matrix, and how many rows have just these, in any columns.
pub struct Row {
    pub entries: Range<usize>,
    pub count: usize,
}

impl Shape {
    pub fn rows(self) -> Vec<Row> {
        match self {
            Self::Square { size } => {
                (0..size).map(|row| Row { entries: row * size..(row + 1) * size, count: 1 }).collect()
            }
            Self::Sylvester { m, n } => {
                vec![Row { entries: 0..m + 1, count: n }, Row { entries: m + 1..m + n + 2, count: m }]
            }
        }
    }

    /// A bound for the degree of the determinant, from the degree of each entry. The entry zero has none.
    pub fn degree(self, degrees: &[Option<i64>]) -> i64 {
        match self {
            Self::Square { size } => determinant_degree(&Matrix::from_entries(size, size, degrees.to_vec())),
            Self::Sylvester { m, .. } => resultant_degree(&degrees[..=m], &degrees[m + 1..]),
        }
    }

    pub fn value<F: Field>(self, field: &F, mut entries: Vec<F::Elem>) -> F::Elem {
        match self {
            Self::Square { size } => determinant(field, Matrix::from_entries(size, size, entries)),
            Self::Sylvester { m, .. } => {
                let second = entries.split_off(m + 1);
                univariate::resultant(field, entries, second)
            }
        }
    }

    /// About the nanoseconds that [`Self::value`] takes modulo a prime.
    pub fn cost(self) -> f64 {
        match self {
            Self::Square { size } => size as f64 * (200.0 + size as f64 * (15.0 + size as f64 / 8.0)),
            Self::Sylvester { m, n } => 200.0 + (m + n) as f64 * (60.0 + m.max(n) as f64 / 2.0),
        }
    }
}

/// A bound for the degree of a determinant: the highest degree in each row, less what each column must fall short of
/// that. The same holds with rows and columns exchanged.
fn determinant_degree(degrees: &Matrix<Option<i64>>) -> i64 {
    let by_rows = |degrees: &Matrix<Option<i64>>| {
        let highest =
            Vec::from_iter((0..degrees.rows()).map(|i| degrees.row(i).iter().flatten().copied().max().unwrap_or(0)));
        let shortfall =
            |j: usize| (0..degrees.rows()).filter_map(|i| Some(highest[i] - degrees[(i, j)]?)).min().unwrap_or(0);
        highest.iter().sum::<i64>() - (0..degrees.columns()).map(shortfall).sum::<i64>()
    };
    by_rows(degrees).min(by_rows(&degrees.transpose()))
}

/// A bound for the degree of a resultant. If the eliminated variable gets the weight w, and the polynomials of degrees
/// m and n in it have the weighted degrees d and e, then the degree is at most n·d + m·e − w·m·n. That is convex in w.
fn resultant_degree(a: &[Option<i64>], b: &[Option<i64>]) -> i64 {
    /// The weights are multiples of 1/STEPS.
    const STEPS: i128 = 720_720;
    let [m, n] = [a, b].map(|degrees| degrees.len() as i128 - 1);
    let bound = |weight: i128| {
        let weighted = |degrees: &[Option<i64>]| {
            degrees
                .iter()
                .zip(0..)
                .filter_map(|(degree, power)| Some(i128::from((*degree)?) * STEPS + weight * power))
                .max()
        };
        n * weighted(a).unwrap_or(0) + m * weighted(b).unwrap_or(0) - weight * m * n
    };
    let widest = a.iter().chain(b).flatten().map(|degree| degree.abs()).max().unwrap_or(0);
    let (mut low, mut high) = (-STEPS * i128::from(widest), STEPS * i128::from(widest));
    while low < high {
        let middle = (low + high) >> 1;
        if bound(middle + 1) < bound(middle) { low = middle + 1 } else { high = middle }
    }
    bound(low).div_euclid(STEPS).clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

/// Gauss' elimination.
fn determinant<F: Field>(field: &F, mut matrix: Matrix<F::Elem>) -> F::Elem {
    let size = matrix.rows();
    let mut determinant = field.one();
    for k in 0..size {
        let Some(found) = (k..size).find(|&i| !field.is_zero(&matrix[(i, k)])) else { return field.zero() };
        let (pivot_row, below) = matrix.entries_mut()[k * size..].split_at_mut(size);
        if found > k {
            pivot_row.swap_with_slice(&mut below[(found - k - 1) * size..][..size]);
            determinant = field.neg(&determinant);
        }
        determinant = field.mul(&determinant, &pivot_row[k]);
        let inverse = field.neg(&field.inv(&pivot_row[k]));
        for row in below.chunks_exact_mut(size).filter(|row| !field.is_zero(&row[k])) {
            let factor = field.mul(&row[k], &inverse);
            field.add_scaled(&mut row[k + 1..], &factor, &pivot_row[k + 1..]);
        }
    }
    determinant
}
