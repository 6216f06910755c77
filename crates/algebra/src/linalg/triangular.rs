//! Triangular form by Krylov sequences, in O(n³) whatever the number of eigenvalues.

use super::graph::triangular_blocks;
use super::{Echelon, Matrix};
use crate::arith::{Field, Rational, univariate};
use crate::sorting::Sorting;

/// `matrix·basis = basis·upper`, where `upper` has the eigenvalues on its diagonal.
pub struct Triangular<E> {
    pub basis: Matrix<E>,
    pub upper: Matrix<E>,
    pub eigenvalues: Vec<Rational>,
}

impl<E: Clone + PartialEq> Triangular<E> {
    /// `None` unless all eigenvalues are rational.
    pub fn new<F: Field<Elem = E>>(field: &F, matrix: &Matrix<E>, likely: &[Rational]) -> Option<Self> {
        let size = matrix.rows();
        let (mut basis, mut inverse) = (Matrix::zero(field, size, size), Matrix::zero(field, size, size));
        let mut roots =
            KnownRoots(likely.iter().filter_map(|root| Some((root.clone(), field.rational(root)?))).collect());
        let mut eigenvalues = Vec::with_capacity(size);
        for block in triangular_blocks(field, matrix) {
            let start = eigenvalues.len();
            let transposed = matrix.select(&block, &block).transpose();
            let mut flag = Vec::with_capacity(block.len());
            for cycle in cycles(field, &transposed) {
                // With the roots e₁, e₂, … of the cycle, the vectors v, (M−e₁)v, (M−e₂)(M−e₁)v, …
                // extend the invariant flag when they are taken backwards.
                let (first, mut vector) = (flag.len(), cycle.start);
                for (root, image) in roots.split(field, cycle.polynomial)? {
                    let mut next = transposed.combine_rows(field, &vector);
                    field.add_scaled(&mut next, &field.neg(&image), &vector);
                    flag.push(std::mem::replace(&mut vector, next));
                    eigenvalues.push(root);
                }
                flag[first..].reverse();
                eigenvalues[start + first..].reverse();
            }
            let flag = Matrix::from_rows(block.len(), &flag);
            let dual = flag.inverse(field)?;
            for (i, &row) in block.iter().enumerate() {
                for j in 0..block.len() {
                    basis[(row, start + j)] = flag[(j, i)].clone();
                    inverse[(start + j, row)] = dual[(i, j)].clone();
                }
            }
        }
        let upper = inverse.mul(field, &matrix.mul(field, &basis));
        Some(Self { basis, upper, eigenvalues })
    }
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

/// The roots met so far, with their images. Trying them first spares most of the root finding.
struct KnownRoots<E>(Vec<(Rational, E)>);

impl<E: Clone> KnownRoots<E> {
    /// The roots of a monic polynomial with repetitions, ascending, if all are rational.
    fn split<F: Field<Elem = E>>(&mut self, field: &F, mut polynomial: Vec<E>) -> Option<Vec<(Rational, E)>> {
        let mut roots = Vec::new();
        let mut remove = |polynomial: &mut Vec<E>, candidates: &[(Rational, E)]| {
            for root in candidates {
                roots.extend(std::iter::repeat_n(root, univariate::remove_root(field, polynomial, &root.1)).cloned());
            }
        };
        if polynomial.len() > 2 {
            remove(&mut polynomial, &self.0);
        }
        if polynomial.len() > 1 {
            let fresh =
                field.rational_roots(&polynomial).into_iter().map(|root| Some((root.clone(), field.rational(&root)?)));
            let fresh: Vec<(Rational, E)> = fresh.collect::<Option<_>>()?;
            remove(&mut polynomial, &fresh);
            self.0.extend(fresh);
        }
        roots.sort_stably_by(|a, b| a.0.cmp(&b.0));
        (polynomial.len() == 1).then_some(roots)
    }
}
