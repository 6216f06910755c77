//! Determinants, minors and resultants over the user's field: the choice among the methods.
//!
//! Generators of the field become variables, and denominators are cleared, which leaves a matrix over ℤ[x]. The cost of
//! its `evaluation` is known beforehand. Arithmetic on the polynomials, which is better if they are sparse, may first
//! spend a part of that.

use super::evaluation::{Eliminant, Row};
use super::{Number, Polynomial, PolynomialRing};
use crate::arith::{Field, Rational, Ring, Zp, content, subsets, univariate};
use crate::linalg::Matrix;
use crate::poly::{Budget, Minors, Rows};

/// Minors up to this size are found by expansion, which shares the smaller ones among them.
const LARGEST_SHARED_MINOR: usize = 7;

impl PolynomialRing {
    pub fn determinant(&self, rows: Rows<Number>) -> Polynomial {
        let size = rows.len();
        if size <= 2 {
            return self.determinant_by_minors(&rows, Budget::UNBOUNDED).expect("the budget has no bound");
        }
        let multiplicities = vec![1; size];
        self.over_the_integers(rows, &multiplicities, &|ring, rows| {
            let eliminant = Eliminant {
                entries: rows.concat(),
                degree: &|degrees| determinant_degree(&Matrix::from_entries(size, size, degrees.to_vec())),
                rows: (0..size).map(|row| Row { entries: row * size..(row + 1) * size, count: 1 }).collect(),
                value: &|field, values| determinant_modulo(field, Matrix::from_entries(size, size, values)),
                cost: size as f64 * (200.0 + size as f64 * (15.0 + size as f64 / 8.0)),
            };
            let expanded = ring.cheapest(&eliminant, |budget| ring.determinant_by_minors(&rows, budget));
            expanded.unwrap_or_else(|| ring.determinant_by_elimination(rows))
        })
    }

    /// The minors of one size that are not zero, by rows and then by columns.
    pub fn minors<'a>(&'a self, matrix: &'a Matrix<Polynomial>, size: usize) -> impl Iterator<Item = Polynomial> + 'a {
        // The maximal minors of the first few rows of the last choice, each with its last row.
        let mut shared: Vec<(usize, Minors<Number>)> = Vec::new();
        let start = Minors::from([(Vec::new(), self.one())]);
        let mut expanded = move |rows: &[usize]| {
            shared.truncate(shared.iter().zip(rows).take_while(|((known, _), row)| known == *row).count());
            for &row in &rows[shared.len()..] {
                let above = shared.last().map_or(&start, |(_, minors)| minors);
                shared.push((row, self.minors_with_row(above, matrix.row(row), &mut { Budget::UNBOUNDED })?));
            }
            Some(shared.pop()?.1.into_values())
        };
        subsets(matrix.rows(), size).flat_map(move |rows| {
            let together = (size <= LARGEST_SHARED_MINOR).then(|| expanded(&rows)).flatten();
            let single = move |columns: Vec<usize>| {
                self.field.control().check();
                self.determinant(
                    rows.iter().map(|&i| columns.iter().map(|&j| matrix[(i, j)].clone()).collect()).collect(),
                )
            };
            let singly = together.is_none().then(|| subsets(matrix.columns(), size).map(single));
            together.into_iter().flatten().chain(singly.into_iter().flatten().filter(|minor| !minor.is_zero()))
        })
    }

    /// The determinant of Sylvester's matrix in one variable.
    pub fn resultant(&self, a: &Polynomial, b: &Polynomial, variable: usize) -> Polynomial {
        if a.is_zero() || b.is_zero() {
            return Polynomial::zero();
        }
        let [m, n] = [a, b].map(|poly| poly.degree_in(variable) as usize);
        self.over_the_integers(vec![vec![a.clone()], vec![b.clone()]], &[n, m], &|ring, rows| {
            let [a, b] = [&rows[0][0], &rows[1][0]];
            let eliminant = Eliminant {
                entries: [a, b].map(|poly| ring.coefficients_in(poly, variable)).concat(),
                degree: &|degrees| resultant_degree(&degrees[..=m], &degrees[m + 1..]),
                rows: vec![Row { entries: 0..m + 1, count: n }, Row { entries: m + 1..m + n + 2, count: m }],
                value: &|field, mut values| {
                    let second = values.split_off(m + 1);
                    univariate::resultant(field, values, second)
                },
                cost: 200.0 + (m + n) as f64 * (60.0 + m.max(n) as f64 / 2.0),
            };
            let by_remainders = |budget| ring.resultant_by_remainders(a, b, variable, budget);
            ring.cheapest(&eliminant, by_remainders).expect("the budget has no bound")
        })
    }

    /// A function that is homogeneous of the given degree in each row, from its values on rows over a prime field
    /// that have no denominators.
    fn over_the_integers(
        &self,
        mut rows: Rows<Number>,
        degrees: &[usize],
        function: &dyn Fn(&Self, Rows<Number>) -> Polynomial,
    ) -> Polynomial {
        let field = &self.field;
        let mut scale = Number::ONE;
        for (row, &degree) in rows.iter_mut().zip(degrees) {
            let numbers = Vec::from_iter(row.iter().flat_map(Polynomial::coefficients));
            let factor = match field.top() {
                Some(top) => top.value(top.common_denominator(numbers)),
                None if field.characteristic() == 0 => {
                    (Rational::ONE / content(numbers.into_iter().filter_map(Number::as_rational))).into()
                }
                None => Number::ONE,
            };
            if !factor.is_one() {
                row.iter_mut().for_each(|entry| *entry = self.scale(entry, &factor));
                scale = field.mul(&scale, &field.pow(&factor, degree as u64));
            }
        }
        let value = match self.widened() {
            Some(wide) => {
                let rows = rows.iter().map(|row| row.iter().map(|entry| wide.widen(entry)).collect()).collect();
                wide.narrow(&wide.ring.over_the_integers(rows, degrees, function))
            }
            None => function(self, rows),
        };
        if scale.is_one() { value } else { self.scale(&value, &field.inv(&scale)) }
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
fn determinant_modulo(field: &Zp, mut matrix: Matrix<u64>) -> u64 {
    let size = matrix.rows();
    let mut determinant = 1;
    for k in 0..size {
        let Some(found) = (k..size).find(|&i| matrix[(i, k)] != 0) else { return 0 };
        let (pivot_row, below) = matrix.entries_mut()[k * size..].split_at_mut(size);
        if found > k {
            pivot_row.swap_with_slice(&mut below[(found - k - 1) * size..][..size]);
            determinant = field.neg(&determinant);
        }
        determinant = field.mul(&determinant, &pivot_row[k]);
        let inverse = field.neg(&field.inv(&pivot_row[k]));
        for row in below.chunks_exact_mut(size).filter(|row| row[k] != 0) {
            let factor = field.mul(&row[k], &inverse);
            field.add_scaled(&mut row[k + 1..], &factor, &pivot_row[k + 1..]);
        }
    }
    determinant
}
