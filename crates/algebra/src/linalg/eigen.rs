//! Generalised eigenspaces and Jordan blocks.

use std::ops::Range;

use dashu_base::RemEuclid;

use super::eigenvectors::Eigenvectors;
use super::triangular::Triangular;
use super::{Echelon, Matrix};
use crate::arith::{Field, Integer, Rational};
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
        let eigenvectors = Eigenvectors::new(field, &triangular, &Vec::from_iter(0..size));
        let mut vectors = triangular.in_given_basis(field, eigenvectors.columns);
        let (mut columns, mut spaces) = (Vec::with_capacity(size), Vec::new());
        let mut nilpotent = Matrix::zero(field, size, size);
        for Group { eigenvalue, members } in groups(&triangular) {
            let spanning = members.iter().map(|&j| std::mem::take(&mut vectors[j]));
            let space = Echelon::spanning(field, spanning).into_reduced(field);
            let start = columns.len();
            if members.iter().any(|&j| !eigenvectors.links[j].is_empty()) {
                // A vector of the space has its coordinates at the pivots.
                let pivot_rows = Matrix::from_fn(members.len(), size, |i, k| matrix[(space.pivots()[i], k)].clone());
                let mut block = pivot_rows.mul(field, &Matrix::from_rows(size, space.rows()).transpose());
                block.add_to_diagonal(field, &field.neg(&triangular.upper[(members[0], members[0])]));
                for i in 0..members.len() {
                    nilpotent.row_mut(start + i)[start..start + members.len()].clone_from_slice(block.row(i));
                }
            }
            columns.extend(space.into_rows());
            spaces.push((eigenvalue, start..columns.len()));
        }
        Some(Self { basis: Matrix::from_rows(size, &columns).transpose(), nilpotent, spaces })
    }

    /// The number of Jordan blocks of each size in one space.
    pub fn blocks<F: Field<Elem = E>>(&self, field: &F, columns: &Range<usize>) -> Vec<(usize, usize)> {
        let columns: Vec<usize> = columns.clone().collect();
        blocks_at_zero(field, &self.nilpotent.select(&columns, &columns))
    }
}

/// The Jordan form without its basis, by the fractional part of the eigenvalue, then by the eigenvalue, then by size.
/// `None` unless all eigenvalues are rational. The `likely` ones are tried first.
pub fn jordan_blocks<F: Field>(
    field: &F,
    matrix: &Matrix<F::Elem>,
    likely: &[Rational],
) -> Option<Vec<Blocks<Rational>>> {
    let triangular = Triangular::new(field, matrix, likely)?;
    let groups = groups(&triangular);
    let multiple = groups.iter().filter(|group| group.members.len() > 1);
    let mut wanted = Vec::from_iter(multiple.flat_map(|group| group.members.iter().copied()));
    wanted.sort_unstable();
    let links = Eigenvectors::new(field, &triangular, &wanted).links;
    let mut blocks = Vec::new();
    for Group { eigenvalue, members } in groups {
        let mut nilpotent = Matrix::zero(field, members.len(), members.len());
        for (j, member) in members.iter().enumerate() {
            for link in wanted.binary_search(member).map_or(&[][..], |column| &links[column]) {
                nilpotent[(members.partition_point(|&row| row < wanted[link.column]), j)] = link.factor.clone();
            }
        }
        let sizes = blocks_at_zero(field, &nilpotent).into_iter();
        blocks.extend(sizes.map(|(size, count)| Blocks { eigenvalue: eigenvalue.clone(), size, count }));
    }
    Some(blocks)
}

/// The places of one eigenvalue on the diagonal, ascending.
#[derive(Default)]
struct Group {
    eigenvalue: Rational,
    members: Vec<usize>,
}

/// By the fractional part of the eigenvalue, and then by the eigenvalue.
fn groups<E>(triangular: &Triangular<E>) -> Vec<Group> {
    let mut members = vec![Vec::new(); triangular.roots.len()];
    triangular.diagonal.iter().enumerate().for_each(|(place, &root)| members[root].push(place));
    let occurring = triangular.roots.iter().zip(members).filter(|(_, members)| !members.is_empty());
    let mut groups = Vec::from_iter(occurring.map(|(root, members)| Group { eigenvalue: root.clone(), members }));
    let remainder = |number: &Rational| number.numerator().rem_euclid(Integer::from(number.denominator().clone()));
    let remainders = Vec::from_iter(groups.iter().map(|group| remainder(&group.eigenvalue)));
    let mut order = Vec::from_iter(0..groups.len());
    order.sort_stably_by(|&i, &j| {
        let [a, b] = [i, j].map(|index| &groups[index].eigenvalue);
        let by_fraction = (&remainders[i] * b.denominator()).cmp(&(&remainders[j] * a.denominator()));
        by_fraction.then_with(|| a.numerator().cmp(b.numerator()))
    });
    order.into_iter().map(|index| std::mem::take(&mut groups[index])).collect()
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
