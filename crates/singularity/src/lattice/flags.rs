//! Filtrations of the Milnor algebra, as flags of subspaces.
//!
//! A flag is given by a basis of each graded piece. This module brings such bases to a canonical form, and derives from
//! a filtration of an algebra the filtration by how far multiplication shifts it.

use std::collections::BTreeMap;

use algebra::arith::{Field, Rational};
use algebra::error::{Error, Result};
use algebra::linalg::{Echelon, Matrix};
use algebra::memory;

/// Vectors that are a basis of one graded piece of a filtration.
pub type GradedPiece<E> = Vec<Vec<E>>;

/// A decreasing filtration: each step is spanned by its own piece and all later ones.
pub type Flag<K, E> = BTreeMap<K, GradedPiece<E>>;

/// The canonical basis of a flag: each piece is reduced by all later pieces, and is then in reduced echelon form. This
/// basis depends on no choice, and has small entries.
pub fn adapted_basis<K: Ord, F: Field>(field: &F, mut flag: Flag<K, F::Elem>) -> Flag<K, F::Elem> {
    let mut later = Echelon::default();
    for piece in flag.values_mut().rev() {
        piece.iter_mut().for_each(|vector| later.reduce(field, vector));
        *piece = Echelon::spanning(field, std::mem::take(piece)).into_reduced(field).rows().to_vec();
        for vector in piece.iter() {
            later.insert(field, vector.clone());
        }
    }
    flag
}

/// The filtration of an algebra by how far multiplication shifts a given filtration of it.
///
/// The columns of `basis` have the given degrees, and `multiplication(k)` is the matrix of the k-th basis element.
pub fn endomorphism_flag<F: Field>(
    field: &F,
    basis: &Matrix<F::Elem>,
    degrees: &[Rational],
    multiplication: impl Fn(usize) -> Result<Matrix<F::Elem>>,
) -> Result<Flag<Rational, F::Elem>> {
    let size = degrees.len();
    memory::claim::<F::Elem>(size.saturating_pow(3));
    let inverse =
        basis.inverse(field).ok_or_else(|| Error::invalid("the subspaces of the filtration are not a basis"))?;
    let graded =
        (0..size).map(|k| Ok(inverse.mul(field, &multiplication(k)?.mul(field, basis)))).collect::<Result<Vec<_>>>()?;
    // An element has degree at least a just if its matrix vanishes at all (i, j) with degrees[i] − degrees[j] < a.
    let mut entries: BTreeMap<Rational, Vec<(usize, usize)>> = BTreeMap::new();
    for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
        if graded.iter().any(|matrix| !field.is_zero(&matrix[(i, j)])) {
            entries.entry(&degrees[i] - &degrees[j]).or_default().push((i, j));
        }
    }
    let (mut conditions, mut flag) = (Echelon::default(), Flag::new());
    for (shift, entries) in entries {
        let before = conditions.clone();
        for entry in entries {
            conditions.insert(field, graded.iter().map(|matrix| matrix[entry].clone()).collect());
        }
        if conditions.rank() > before.rank() {
            flag.insert(shift, before.kernel(field, size));
        }
    }
    Ok(adapted_basis(field, flag))
}
