//! Determinants and adjugates of polynomial matrices by arithmetic on the polynomials: Laplace's expansion with shared
//! minors, which suits sparse entries, and the fraction-free elimination of Bareiss (Math. Comp. 22, 1968).

use std::collections::BTreeMap;

use super::product::Factors;
use super::{Poly, PolyRing};
use crate::arith::Field;

/// The rows of a matrix.
pub type Rows<E> = Vec<Vec<Poly<E>>>;

/// A matrix of fractions, as their common denominator and the matrix of numerators.
type Quotient<E> = (Poly<E>, Rows<E>);

/// The nonzero maximal minors of some rows, by their sets of columns.
pub type Minors<E> = BTreeMap<Vec<usize>, Poly<E>>;

/// An expansion gives up when a step has more minors than this.
const MOST_MINORS: usize = 1 << 15;

/// The work that is left for products of polynomials. Its unit is about a nanosecond.
#[derive(Clone, Copy)]
pub struct Budget(pub f64);

impl Budget {
    pub const UNBOUNDED: Self = Self(f64::INFINITY);

    /// The sum of some products, if the budget still covers it.
    pub(super) fn sum<F: Field>(&mut self, ring: &PolyRing<F>, products: &[Factors<'_, F::Elem>]) -> Option<Poly<F::Elem>> {
        let words = |poly: &Poly<F::Elem>| poly.lead().map_or(0, |(_, c)| ring.field.words(c) * poly.len()) as f64;
        self.0 -= products.iter().map(|(a, b)| 3.0 * words(a) * words(b) + 100.0 * (words(a) + words(b))).sum::<f64>();
        (self.0 >= 0.0).then(|| ring.sum_of_products(products.iter().copied()))
    }
}

impl<F: Field> PolyRing<F> {
    /// The determinant by expansion along one row after the other, unless that takes more than the budget.
    pub fn determinant_by_minors(&self, rows: &Rows<F::Elem>, mut budget: Budget) -> Option<Poly<F::Elem>> {
        let start = Minors::from([(Vec::new(), self.one())]);
        let minors = rows.iter().try_fold(start, |minors, row| self.minors_with_row(&minors, row, &mut budget))?;
        Some(minors.into_values().next().unwrap_or_default())
    }

    /// The maximal minors once a row is added below, unless they are too many or take more than the budget.
    pub fn minors_with_row(&self, minors: &Minors<F::Elem>, row: &[Poly<F::Elem>], budget: &mut Budget) -> Option<Minors<F::Elem>> {
        let negated = Vec::from_iter(row.iter().map(|entry| self.neg(entry)));
        let mut expansions: BTreeMap<Vec<usize>, Vec<Factors<'_, F::Elem>>> = BTreeMap::new();
        for (columns, minor) in minors {
            for column in (0..row.len()).filter(|&column| !row[column].is_zero()) {
                let Err(place) = columns.binary_search(&column) else { continue };
                let entry = if (columns.len() - place) % 2 == 0 { &row[column] } else { &negated[column] };
                expansions.entry([&columns[..place], &[column], &columns[place..]].concat()).or_default().push((entry, minor));
                budget.0 -= 200.0;
            }
            if expansions.len() > MOST_MINORS || budget.0 < 0.0 {
                return None;
            }
        }
        let sums = expansions.into_iter().map(|(columns, products)| Some((columns, budget.sum(self, &products)?)));
        sums.filter(|minor| minor.as_ref().is_none_or(|(_, minor)| !minor.is_zero())).collect()
    }

    pub fn determinant_by_elimination(&self, mut rows: Rows<F::Elem>) -> Poly<F::Elem> {
        self.eliminate(&mut rows, false)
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
