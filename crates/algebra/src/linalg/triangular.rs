//! Triangular form by Krylov sequences, in O(n³) whatever the number of eigenvalues.

use std::ops::Range;

use super::graph::triangular_blocks;
use super::known_roots::KnownRoots;
use super::matrix::collect_terms;
use super::panels::{NARROW_WIDTH, PANEL_WIDTH, within};
use super::{Echelon, Matrix};
use crate::arith::{Field, Rational, univariate};
use crate::memory;

/// A matrix in a basis that makes it upper triangular. The basis comes from a permutation to block triangular form, and
/// then a change within each block.
pub struct Triangular<E> {
    pub upper: Matrix<E>,
    /// The distinct eigenvalues, with some that were only likely.
    pub roots: Vec<Rational>,
    /// For each entry of the diagonal, its index in `roots`.
    pub diagonal: Vec<usize>,
    pub basis: TriangularBasis<E>,
}

pub struct TriangularBasis<E> {
    permutation: Vec<usize>,
    changes: Vec<Change<E>>,
}

/// The new basis of a block of more than one row, as columns.
struct Change<E> {
    rows: Range<usize>,
    basis: Matrix<E>,
    inverse: Matrix<E>,
}

impl<E: Clone + PartialEq> Triangular<E> {
    /// `None` unless all eigenvalues are rational.
    pub fn new<F: Field<Elem = E>>(field: &F, matrix: &Matrix<E>, likely: &[Rational]) -> Option<Self> {
        let blocks = triangular_blocks(field, matrix);
        let permutation = blocks.concat();
        let mut upper = matrix.select(&permutation, &permutation);
        let mut roots = KnownRoots::new(likely);
        // The eigenvalues of single rows cost nothing, and are likely to recur in the larger blocks.
        let singles = blocks.iter().filter(|block| block.len() == 1).map(|block| &matrix[(block[0], block[0])]);
        let mut singles = singles.map(|entry| roots.index_of(field, entry)).collect::<Option<Vec<_>>>()?.into_iter();
        let (mut diagonal, mut changes) = (Vec::with_capacity(matrix.rows()), Vec::new());
        for block in blocks {
            if block.len() == 1 {
                diagonal.extend(singles.next());
                continue;
            }
            let rows = diagonal.len()..diagonal.len() + block.len();
            let basis = invariant_flag(field, &matrix.select(&block, &block), &mut roots, &mut diagonal)?;
            // The columns are multiplied as rows, which are long.
            let columns = Matrix::from_fn(rows.len(), rows.end, |j, i| upper[(i, rows.start + j)].clone());
            let columns = basis.transpose().mul(field, &columns);
            for i in 0..rows.end {
                rows.clone().for_each(|j| upper[(i, j)].clone_from(&columns[(j - rows.start, i)]));
            }
            let inverse = basis.inverse(field)?;
            multiply_rows(field, &inverse, &mut upper, &rows);
            changes.push(Change { rows, basis, inverse });
        }
        Some(Self { upper, roots: roots.into_values(), diagonal, basis: TriangularBasis { permutation, changes } })
    }
}

impl<E: Clone> TriangularBasis<E> {
    /// Takes columns of coordinates in this basis to rows of coordinates in the given one.
    pub fn in_given_basis<F: Field<Elem = E>>(&self, field: &F, columns: &Matrix<E>) -> Vec<Vec<E>> {
        let mut vectors = memory::filled(vec![field.zero(); columns.rows()], columns.columns());
        let mut write = |place: usize, row: &[E]| {
            let (index, support) = (self.permutation[place], field.support(row));
            let entries = vectors[support.clone()].iter_mut().zip(&row[support]);
            entries.for_each(|(vector, entry)| vector[index].clone_from(entry));
        };
        let mut next = 0;
        for Change { rows, basis, .. } in &self.changes {
            (next..rows.start).for_each(|place| write(place, columns.row(place)));
            let changed = basis.mul(field, &columns.select_rows(&Vec::from_iter(rows.clone())));
            rows.clone().for_each(|place| write(place, changed.row(place - rows.start)));
            next = rows.end;
        }
        (next..columns.rows()).for_each(|place| write(place, columns.row(place)));
        vectors
    }

    /// The linear forms that are dual to some vectors, as rows of coordinates in the given basis. The vectors are the
    /// columns of a unitriangular matrix X in this basis.
    ///
    /// If the changes of the blocks form the matrix C, back substitution solves X·Z = C⁻¹. Like C⁻¹, the solution is
    /// block triangular, and that saves two thirds of the products.
    pub fn dual<F: Field<Elem = E>>(&self, field: &F, unitriangular: &Matrix<E>) -> Matrix<E> {
        let size = unitriangular.rows();
        let mut forms = Matrix::identity(field, size);
        let mut blocks = Vec::from_iter((0..size).map(|place| place..place + 1));
        for Change { rows, inverse, .. } in &self.changes {
            for place in rows.clone() {
                forms.row_mut(place)[rows.clone()].clone_from_slice(inverse.row(place - rows.start));
                blocks[place] = rows.clone();
            }
        }
        let (width, minus_one) = (PANEL_WIDTH.div_ceil(F::COST).max(NARROW_WIDTH), field.integer(-1));
        let (mut terms, mut sum) = (Vec::new(), Vec::new());
        for i in (0..size).rev() {
            terms.clear();
            collect_terms(field, &unitriangular.row(i)[i + 1..], size, &mut terms);
            let (row, below) = forms.entries_mut()[i * size..].split_at_mut(size);
            let Some(first) = terms.first().map(|(_, offset)| blocks[i + 1 + offset / size].start) else { continue };
            sum.clear();
            sum.resize(size - first, field.zero());
            for (part, start) in sum.chunks_mut(width).zip((first..).step_by(width)) {
                let reaching = blocks[start + part.len() - 1].end - (i + 1);
                field.add_combination(part, within(&terms, &(0..reaching * size)), &below[start..]);
            }
            field.add_scaled(&mut row[first..], &minus_one, &sum);
        }
        for i in 0..size {
            sum.clear();
            sum.extend_from_slice(forms.row(i));
            let row = forms.row_mut(i);
            self.permutation.iter().zip(sum.drain(..)).for_each(|(&index, entry)| row[index] = entry);
        }
        forms
    }
}

/// Multiplies some rows of a matrix from the left.
fn multiply_rows<F: Field>(field: &F, factor: &Matrix<F::Elem>, matrix: &mut Matrix<F::Elem>, rows: &Range<usize>) {
    let width = matrix.columns();
    let entries = &mut matrix.entries_mut()[rows.start * width..rows.end * width];
    let mut product = factor.mul(field, &Matrix::from_entries(rows.len(), width, memory::copy(entries)));
    entries.swap_with_slice(product.entries_mut());
}

/// A basis, as columns, in which the matrix is upper triangular. Its eigenvalues are appended to `diagonal`.
fn invariant_flag<F: Field>(
    field: &F,
    matrix: &Matrix<F::Elem>,
    roots: &mut KnownRoots<'_, F::Elem>,
    diagonal: &mut Vec<usize>,
) -> Option<Matrix<F::Elem>> {
    let transposed = matrix.transpose();
    let mut flag = Vec::with_capacity(matrix.rows());
    for cycle in cycles(field, &transposed) {
        // With the roots e₁, e₂, … of the cycle, the vectors v, (M−e₁)v, (M−e₂)(M−e₁)v, …
        // extend the invariant flag when they are taken backwards.
        let (first, mut vector) = (flag.len(), cycle.start);
        let indices = roots.split(field, cycle.polynomial)?;
        for &index in &indices {
            let mut next = transposed.combine_rows(field, &vector);
            field.add_scaled(&mut next, &field.neg(roots.image(index)), &vector);
            flag.push(std::mem::replace(&mut vector, next));
        }
        flag[first..].reverse();
        diagonal.extend(indices.into_iter().rev());
    }
    Some(Matrix::from_rows(matrix.rows(), &flag).transpose())
}

pub fn characteristic_polynomial<F: Field>(field: &F, matrix: &Matrix<F::Elem>) -> Vec<F::Elem> {
    let all =
        triangular_blocks(field, matrix).into_iter().flat_map(|block| cycles(field, &matrix.select(&block, &block)));
    all.fold(vec![field.one()], |product, cycle| univariate::mul(field, &cycle.polynomial, &product))
}

/// A vector, and its minimal polynomial modulo the invariant subspace that the earlier cycles generate.
struct Cycle<E> {
    start: Vec<E>,
    polynomial: Vec<E>,
}

/// Cycles that fill the space of row vectors, on which the matrix acts from the right.
fn cycles<F: Field>(field: &F, matrix: &Matrix<F::Elem>) -> Vec<Cycle<F::Elem>> {
    let size = matrix.rows();
    let (mut invariant, mut cycles) = (Echelon::default(), Vec::new());
    while let Some(free) = (0..size).find(|column| !invariant.pivots().contains(column)) {
        let mut start = vec![field.zero(); size];
        start[free] = field.one();
        // Each power is followed by the polynomial that gives it, so elimination finds the relation.
        let (mut powers, mut power) = (Echelon::default(), start.clone());
        let room = size - invariant.rank() + 1;
        let polynomial = loop {
            let degree = powers.rank();
            let mut tagged = power.clone();
            tagged.resize(size + room, field.zero());
            tagged[size + degree] = field.one();
            powers.reduce(field, &mut tagged);
            if field.is_zero_row(&tagged[..size]) {
                break tagged[size..=size + degree].to_vec();
            }
            powers.insert(field, tagged);
            power = matrix.combine_rows(field, &power);
            invariant.reduce(field, &mut power);
        };
        for row in powers.rows() {
            invariant.insert(field, row[..size].to_vec());
        }
        cycles.push(Cycle { start, polynomial });
    }
    cycles
}
