use std::collections::BTreeMap;

use proptest::prelude::*;

use super::*;
use crate::arith::{Field, Rational, Rationals, Ring, Zp};
use crate::control::Control;
use crate::testing::{PRIME, seeded};

/// Hides Jordan blocks (thrice the eigenvalue, size) by elementary similarities, and finds them again.
fn recovers_jordan_form<F: Field>(field: &F, blocks: &[(i64, usize)], shears: &[(usize, usize, i64)]) {
    let size: usize = blocks.iter().map(|block| block.1).sum();
    let eigenvalue = |thrice: i64| Rational::from(thrice) / Rational::from(3);
    let (mut matrix, mut start, mut expected) = (Matrix::zero(field, size, size), 0, BTreeMap::new());
    for &(thrice, length) in blocks {
        for i in start..start + length {
            matrix[(i, i)] = field.rational(&eigenvalue(thrice)).unwrap();
            if i > start {
                matrix[(i - 1, i)] = field.one();
            }
        }
        start += length;
        *expected.entry((eigenvalue(thrice), length)).or_insert(0) += 1;
    }
    for (i, j, factor) in shears.iter().map(|&(i, j, c)| (i % size, j % size, c)).filter(|(i, j, _)| i != j) {
        let mut shear = Matrix::identity(field, size);
        shear[(i, j)] = field.integer(factor);
        matrix = shear.solve(field, &matrix.mul(field, &shear)).unwrap();
    }
    let eigenspaces = Eigenspaces::new(field, &matrix, &[]).unwrap();
    let mut found = BTreeMap::new();
    let mut normal_form = eigenspaces.nilpotent.clone().unwrap_or_else(|| Matrix::zero(field, size, size));
    for (eigenvalue, columns) in &eigenspaces.spaces {
        found.extend(eigenspaces.blocks(field, columns).into_iter().map(|(l, count)| ((eigenvalue.clone(), l), count)));
        for i in columns.clone() {
            normal_form[(i, i)] = field.add(&normal_form[(i, i)], &field.rational(eigenvalue).unwrap());
        }
    }
    assert_eq!(found, expected);
    let without_basis = jordan_blocks(field, &matrix, &[eigenvalue(1), eigenvalue(7)]).unwrap().into_iter();
    assert_eq!(BTreeMap::from_iter(without_basis.map(|b| ((b.eigenvalue, b.size), b.count))), expected);
    let basis = eigenspaces.vectors.transpose();
    assert_eq!(basis.solve(field, &matrix.mul(field, &basis)), Some(normal_form));
    assert_eq!(basis.inverse(field), Some(eigenspaces.dual(field)));
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn eigenspaces_recover_a_hidden_jordan_form(
        blocks in prop::collection::vec((-4..5i64, 1..4usize), 1..7),
        shears in prop::collection::vec((0..99usize, 0..99usize, -3..4i64), 0..40),
    ) {
        recovers_jordan_form(&Zp::new(PRIME, &Control::default()), &blocks, &shears);
        recovers_jordan_form(&Rationals::new(&Control::default()), &blocks, &shears);
    }

    #[test]
    fn jordan_chains_may_span_several_panels(
        blocks in prop::collection::vec((-9..9i64, 1..4usize), 18..24),
        shears in prop::collection::vec((0..99usize, 0..99usize, -3..4i64), 0..6),
    ) {
        recovers_jordan_form(&Zp::new(PRIME, &Control::default()), &blocks, &shears);
    }

    #[test]
    fn the_product_is_the_naive_one(
        shape in [0..24usize, 0..320usize, 0..320usize],
        sparsity in [1..40usize, 1..40usize],
        band in 1..300usize,
    ) {
        let field = Zp::new(PRIME, &Control::default());
        let entry = |i: usize, j: usize, every: usize| {
            if (i * 7 + j * 3).is_multiple_of(every) { field.pow(&3, (i * 91 + j) as u64) } else { 0 }
        };
        let a = Matrix::from_fn(shape[0], shape[1], |i, j| entry(i, j, sparsity[0] / 8 + 1));
        let banded = |i: usize, j: usize| entry(j, i, sparsity[1]) * u64::from(i.abs_diff(j + 9) < band);
        let b = Matrix::from_fn(shape[1], shape[2], banded);
        let dot = |i, j| (0..shape[1]).fold(0, |sum, k| field.add(&sum, &field.mul(&a[(i, k)], &b[(k, j)])));
        let mut product = a.mul(&field, &b);
        prop_assert_eq!(&product, &Matrix::from_fn(shape[0], shape[2], dot));
        let twice = product.map(|entry| field.add(entry, entry));
        product.add_product(&field, &a, &b);
        prop_assert_eq!(product, twice);
    }
}

#[test]
fn irrational_eigenvalues_and_singular_matrices_are_refused() {
    let field = Rationals::new(&Control::default());
    let matrix = |entries: [i64; 4]| Matrix::from_entries(2, 2, entries.map(Rational::from).to_vec());
    assert!(Eigenspaces::new(&field, &matrix([0, 2, 1, 0]), &[]).is_none());
    assert!(matrix([1, 2, 2, 4]).inverse(&field).is_none());
}
