//! Generalised eigenspaces and Jordan blocks.

use std::ops::Range;

use super::matrix::collect_terms;
use super::triangular::Triangular;
use super::{Echelon, Matrix};
use crate::arith::{Field, Rational};
use crate::sorting::Sorting;

/// Equal Jordan blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Blocks<N> {
    pub eigenvalue: N,
    pub size: usize,
    pub count: usize,
}

/// `matrix·basis = basis·(D + nilpotent)`, where D is diagonal and commutes with `nilpotent`.
pub struct Eigenspaces<E> {
    /// Its columns are the reduced echelon bases of the spaces, so it depends on no choice.
    pub basis: Matrix<E>,
    pub nilpotent: Matrix<E>,
    /// Each eigenvalue with its columns, by fractional part and then by size.
    pub spaces: Vec<(Rational, Range<usize>)>,
}

impl<E: Clone + PartialEq> Eigenspaces<E> {
    /// `None` unless all eigenvalues are rational. The `likely` ones are tried first.
    pub fn new<F: Field<Elem = E>>(field: &F, matrix: &Matrix<E>, likely: &[Rational]) -> Option<Self> {
        let size = matrix.rows();
        let triangular = Triangular::new(field, matrix, likely)?;
        let vectors = triangular.basis.mul(field, &separate(field, &triangular.upper)).transpose();
        let mut order: Vec<usize> = (0..size).collect();
        order.sort_stably_by_key(|&j| {
            let eigenvalue = &triangular.eigenvalues[j];
            (eigenvalue - eigenvalue.floor(), eigenvalue.clone())
        });
        let (mut columns, mut spaces) = (Vec::with_capacity(size), Vec::new());
        let mut nilpotent = Matrix::zero(field, size, size);
        for members in order.chunk_by(|&i, &j| triangular.eigenvalues[i] == triangular.eigenvalues[j]) {
            let space = Echelon::spanning(field, members.iter().map(|&j| vectors.row(j).to_vec())).into_reduced(field);
            let start = columns.len();
            if members.len() > 1 {
                // A vector of the space has its coordinates at the pivots.
                let pivot_rows = Matrix::from_fn(members.len(), size, |i, k| matrix[(space.pivots()[i], k)].clone());
                let mut block = pivot_rows.mul(field, &Matrix::from_rows(size, space.rows()).transpose());
                block.add_to_diagonal(field, &field.neg(&triangular.upper[(members[0], members[0])]));
                for i in 0..members.len() {
                    nilpotent.row_mut(start + i)[start..start + members.len()].clone_from_slice(block.row(i));
                }
            }
            columns.extend_from_slice(space.rows());
            spaces.push((triangular.eigenvalues[members[0]].clone(), start..columns.len()));
        }
        Some(Self { basis: Matrix::from_rows(size, &columns).transpose(), nilpotent, spaces })
    }

    /// The number of Jordan blocks of each size in one space.
    pub fn blocks<F: Field<Elem = E>>(&self, field: &F, columns: &Range<usize>) -> Vec<(usize, usize)> {
        let columns: Vec<usize> = columns.clone().collect();
        blocks_at_zero(field, &self.nilpotent.select(&columns, &columns))
    }
}

/// The unitriangular X with `upper·X = X·J`, where J links only equal diagonal entries.
/// Its columns are generalised eigenvectors. Rows are solved from the last one up.
fn separate<F: Field>(field: &F, upper: &Matrix<F::Elem>) -> Matrix<F::Elem> {
    let size = upper.rows();
    let mut solution = Matrix::identity(field, size);
    let mut links: Vec<Vec<(usize, F::Elem)>> = vec![Vec::new(); size];
    let mut terms = Vec::new();
    for i in (0..size.saturating_sub(1)).rev() {
        terms.clear();
        collect_terms(field, &upper.row(i)[i + 1..], size, &mut terms);
        if terms.is_empty() {
            continue;
        }
        let mut row = vec![field.zero(); size];
        field.add_combination(&mut row[i + 1..], &terms, &solution.entries()[(i + 1) * (size + 1)..]);
        let mut gaps: Vec<F::Elem> = (i + 1..size).map(|j| field.sub(&upper[(j, j)], &upper[(i, i)])).collect();
        field.invert_all(&mut gaps);
        for (j, inverse_gap) in (i + 1..size).zip(&gaps) {
            let mut entry = std::mem::replace(&mut row[j], field.zero());
            if !field.is_zero(inverse_gap) {
                for (k, link) in &links[j] {
                    field.add_product(&mut entry, &row[*k], link);
                }
                row[j] = field.mul(&entry, inverse_gap);
            } else if !field.is_zero(&entry) {
                links[j].push((i, field.neg(&entry)));
            }
        }
        solution.row_mut(i)[i + 1..].clone_from_slice(&row[i + 1..]);
    }
    solution
}

/// The pairs (size, count) of the Jordan blocks for the eigenvalue 0, by ascending size.
pub fn blocks_at_zero<F: Field>(field: &F, matrix: &Matrix<F::Elem>) -> Vec<(usize, usize)> {
    let mut ranks = vec![matrix.rows()];
    let mut image = matrix.row_space(field);
    while ranks.last() != Some(&image.rank()) {
        ranks.push(image.rank());
        image = Echelon::spanning(field, image.rows().iter().map(|row| matrix.combine_rows(field, row)));
    }
    ranks.push(image.rank());
    let counts = ranks.windows(3).map(|rank| rank[0] + rank[2] - 2 * rank[1]);
    (1..).zip(counts).filter(|(_, count)| *count > 0).collect()
}
