//! Determinants, minors and adjugates of polynomial matrices, by the fraction-free elimination of Bareiss (Math. Comp.
//! 22, 1968).

use super::{Poly, PolyRing};
use crate::arith::{Field, subsets};
use crate::linalg::Matrix;

/// The rows of a matrix.
type Rows<E> = Vec<Vec<Poly<E>>>;
/// A matrix of fractions, as their common denominator and the matrix of numerators.
type Quotient<E> = (Poly<E>, Rows<E>);

impl<F: Field> PolyRing<F> {
    pub fn determinant(&self, mut rows: Rows<F::Elem>) -> Poly<F::Elem> {
        self.eliminate(&mut rows, false)
    }

    /// The minors of one size that are not zero, by rows and then by columns.
    pub fn minors<'a>(
        &'a self,
        matrix: &'a Matrix<Poly<F::Elem>>,
        size: usize,
    ) -> impl Iterator<Item = Poly<F::Elem>> + 'a {
        let with_rows = move |rows: Vec<usize>| {
            subsets(matrix.columns(), size).map(move |columns| {
                self.field.control().check();
                self.determinant(
                    rows.iter().map(|&i| columns.iter().map(|&j| matrix[(i, j)].clone()).collect()).collect(),
                )
            })
        };
        subsets(matrix.rows(), size).flat_map(with_rows).filter(|minor| !minor.is_zero())
    }

    /// The determinant d, and d times the inverse, unless d is zero.
    pub fn adjugate(&self, mut rows: Rows<F::Elem>) -> Option<Quotient<F::Elem>> {
        let size = rows.len();
        for (i, row) in rows.iter_mut().enumerate() {
            row.extend((0..size).map(|j| if i == j { self.one() } else { Poly::zero() }));
        }
        let determinant = self.eliminate(&mut rows, true);
        (!determinant.is_zero()).then(|| (determinant, rows.into_iter().map(|mut row| row.split_off(size)).collect()))
    }

    /// Bareiss' fraction-free elimination of the leading square, which returns its determinant.
    /// Every entry stays a minor, so each division is exact.
    fn eliminate(&self, rows: &mut Rows<F::Elem>, also_above: bool) -> Poly<F::Elem> {
        let mut previous = self.one();
        for k in 0..rows.len() {
            let candidates = (k..rows.len()).filter(|&i| !rows[i][k].is_zero());
            let Some(shortest) = candidates.min_by_key(|&i| rows[i][k].len()) else { return Poly::zero() };
            if shortest != k {
                rows.swap(k, shortest);
                rows[k] = rows[k].iter().map(|entry| self.neg(entry)).collect();
            }
            let pivot_row = rows[k].clone();
            for (_, row) in rows.iter_mut().enumerate().filter(|(i, _)| *i > k || also_above && *i < k) {
                let factor = self.neg(&row[k]);
                for (entry, above) in row.iter_mut().zip(&pivot_row).skip(k + 1) {
                    let minor = self.sum_of_products([(&pivot_row[k], &*entry), (&factor, above)]);
                    *entry = if minor.is_zero() { minor } else { self.quotient(&minor, &previous) };
                }
            }
            previous = pivot_row[k].clone();
        }
        previous
    }
}
