//! Generalised eigenvectors of an upper triangular matrix U, by back substitution.
//!
//! They are the columns of a unitriangular X with U·X = X·J, where J links only equal entries of the diagonal. The
//! columns are solved in panels that stay in the cache, each from its last row up.

use std::ops::Range;

use super::Matrix;
use super::matrix::collect_terms;
use super::panels::PANEL_WIDTH;
use super::triangular::Triangular;
use crate::arith::{Field, Term};
use crate::memory;

pub struct Eigenvectors<E> {
    /// The wanted columns of X.
    pub columns: Matrix<E>,
    /// For each of these columns, the nonzero entries of J above the diagonal.
    pub links: Vec<Vec<Link<E>>>,
}

/// An entry of J. Its row is the index of an earlier one of the wanted columns.
#[derive(Clone)]
pub struct Link<E> {
    pub column: usize,
    pub factor: E,
}

impl<E: Clone> Eigenvectors<E> {
    /// The `wanted` columns ascend. With a column they hold all columns of the same eigenvalue.
    pub fn new<F: Field<Elem = E>>(field: &F, triangular: &Triangular<E>, wanted: &[usize]) -> Self {
        let upper = &triangular.upper;
        let off_diagonal = |i: usize| {
            let mut terms = Vec::new();
            collect_terms(field, &upper.row(i)[i + 1..], PANEL_WIDTH, &mut terms);
            terms
        };
        let rows = memory::collect((0..wanted.last().map_or(0, |&last| last)).map(off_diagonal));
        let mut vectors =
            Self { columns: Matrix::zero(field, upper.rows(), wanted.len()), links: vec![Vec::new(); wanted.len()] };
        for start in (0..wanted.len()).step_by(PANEL_WIDTH) {
            vectors.solve_panel(field, upper, &rows, wanted, start..wanted.len().min(start + PANEL_WIDTH));
        }
        vectors
    }

    /// `rows` has the entries of U to the right of the diagonal, as terms for the rows of a panel from the next one on.
    fn solve_panel<F: Field<Elem = E>>(
        &mut self,
        field: &F,
        upper: &Matrix<E>,
        rows: &[Vec<Term<E>>],
        wanted: &[usize],
        columns: Range<usize>,
    ) {
        let (places, last) = (&wanted[columns.clone()], wanted[columns.end - 1]);
        let eigenvalues = Vec::from_iter(places.iter().map(|&place| upper[(place, place)].clone()));
        let mut inverse_gaps = Matrix::from_fn(last, places.len(), |i, j| field.sub(&eigenvalues[j], &upper[(i, i)]));
        field.invert_all(inverse_gaps.entries_mut());
        let mut panel = Matrix::zero(field, last + 1, PANEL_WIDTH);
        for (j, &place) in places.iter().enumerate() {
            panel[(place, j)] = field.one();
            self.columns[(place, columns.start + j)] = field.one();
        }
        for i in (0..last).rev() {
            let first = places.partition_point(|&place| place <= i);
            let (row, below) = panel.entries_mut()[i * PANEL_WIDTH..].split_at_mut(PANEL_WIDTH);
            let count = rows[i].partition_point(|&(_, offset)| offset < (last - i) * PANEL_WIDTH);
            field.add_combination(&mut row[first..places.len()], &rows[i][..count], &below[first..]);
            let solution = self.columns.row_mut(i);
            let is_linked = |j: usize| {
                let is_new_link = field.is_zero(&inverse_gaps[(i, j)]) && !field.is_zero(&row[j]);
                is_new_link || !self.links[columns.start + j].is_empty()
            };
            if !(first..places.len()).any(is_linked) {
                field.scale_each(&mut row[first..places.len()], &inverse_gaps.row(i)[first..]);
                solution[columns.start + first..columns.end].clone_from_slice(&row[first..places.len()]);
                continue;
            }
            for (j, inverse_gap) in inverse_gaps.row(i).iter().enumerate().skip(first) {
                let (entry, links) = (&mut row[j], &mut self.links[columns.start + j]);
                if !field.is_zero(inverse_gap) {
                    for link in links.iter() {
                        *entry = field.sub(entry, &field.mul(&solution[link.column], &link.factor));
                    }
                    *entry = field.mul(entry, inverse_gap);
                    solution[columns.start + j] = entry.clone();
                } else if !field.is_zero(entry) {
                    let column = wanted.partition_point(|&place| place < i);
                    links.push(Link { column, factor: std::mem::replace(entry, field.zero()) });
                }
            }
        }
    }
}
