//! Generalised eigenspaces and Jordan blocks.

use std::ops::Range;

use dashu_base::RemEuclid;

use super::eigenvectors::Eigenvectors;
use super::triangular::{Triangular, TriangularBasis};
use super::{Echelon, Matrix};
use crate::arith::{Field, Integer, Rational, Term};
use crate::memory;
use crate::sorting::Sorting;

/// Equal Jordan blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Blocks<N> {
    pub eigenvalue: N,
    pub size: usize,
    pub count: usize,
}

/// The generalised eigenspaces of a matrix. In the basis of their `vectors` it is D + `nilpotent`, where D is diagonal
/// and commutes with `nilpotent`.
pub struct Eigenspaces<E> {
    /// Its rows are the reduced echelon bases of the spaces, so it depends on no choice.
    pub vectors: Matrix<E>,
    /// `None` if it is zero.
    pub nilpotent: Option<Matrix<E>>,
    /// Each eigenvalue with the indices of its vectors, by fractional part and then by size.
    pub spaces: Vec<(Rational, Range<usize>)>,
    origin: Origin<E>,
}

/// How the vectors were found. Their matrix is inverted by undoing these steps.
struct Origin<E> {
    basis: TriangularBasis<E>,
    /// Its columns span the spaces. They are written in the triangular basis.
    unitriangular: Matrix<E>,
    /// For each vector v, the columns that involve v. A term has the coefficient of v in column j, and the offset of
    /// row j in the inverse matrix.
    shares: Vec<Vec<Term<E>>>,
}

impl<E: Clone + PartialEq> Eigenspaces<E> {
    /// `None` unless all eigenvalues are rational. The `likely` ones are tried first.
    pub fn new<F: Field<Elem = E>>(field: &F, matrix: &Matrix<E>, likely: &[Rational]) -> Option<Self> {
        let size = matrix.rows();
        let triangular = Triangular::new(field, matrix, likely)?;
        let eigenvectors = Eigenvectors::new(field, &triangular, &Vec::from_iter(0..size));
        let spanning = triangular.basis.in_given_basis(field, &eigenvectors.columns);
        let (mut entries, mut shares) = (memory::vec(size * size), Vec::new());
        let (mut spaces, mut nilpotent) = (Vec::new(), None);
        for Group { eigenvalue, members } in groups(&triangular) {
            let space = Echelon::spanning(field, members.iter().map(|&j| spanning[j].clone())).into_reduced(field);
            let start = shares.len();
            // A vector of the space has its coordinates at the pivots.
            for &pivot in space.pivots() {
                let nonzero = members.iter().filter(|&&j| !field.is_zero(&spanning[j][pivot]));
                shares.push(nonzero.map(|&j| (spanning[j][pivot].clone(), j * size)).collect());
            }
            if members.iter().any(|&j| !eigenvectors.links[j].is_empty()) {
                let columns = Matrix::from_rows(size, space.rows()).transpose();
                let mut block = matrix.select_rows(space.pivots()).mul(field, &columns);
                block.add_to_diagonal(field, &field.neg(&triangular.upper[(members[0], members[0])]));
                let nilpotent = nilpotent.get_or_insert_with(|| Matrix::zero(field, size, size));
                for i in 0..members.len() {
                    nilpotent.row_mut(start + i)[start..shares.len()].clone_from_slice(block.row(i));
                }
            }
            space.into_rows().iter_mut().for_each(|row| entries.append(row));
            spaces.push((eigenvalue, start..shares.len()));
        }
        let origin = Origin { basis: triangular.basis, unitriangular: eigenvectors.columns, shares };
        Some(Self { vectors: Matrix::from_entries(size, size, entries), nilpotent, spaces, origin })
    }

    /// The linear forms that are dual to the vectors, as rows. This is the inverse of their transposed matrix.
    pub fn dual<F: Field<Elem = E>>(&self, field: &F) -> Matrix<E> {
        let Origin { basis, unitriangular, shares } = &self.origin;
        let forms = basis.dual(field, unitriangular);
        let mut dual = Matrix::zero(field, shares.len(), shares.len());
        for (i, terms) in shares.iter().enumerate() {
            field.add_combination(dual.row_mut(i), terms, forms.entries());
        }
        dual
    }

    /// The number of Jordan blocks of each size in one space.
    pub fn blocks<F: Field<Elem = E>>(&self, field: &F, members: &Range<usize>) -> Vec<(usize, usize)> {
        let Some(nilpotent) = &self.nilpotent else { return vec![(1, members.len())] };
        let members = Vec::from_iter(members.clone());
        blocks_at_zero(field, &nilpotent.select(&members, &members))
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
