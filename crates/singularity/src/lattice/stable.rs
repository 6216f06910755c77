//! The monomials that a good basis needs to one order less.
//!
//! Let some monomials span, together with sH, a lattice U that is stable under s⁻¹t. Then s⁻¹U is stable too, so
//! sΛ ⊂ U ⊂ H, and the depth is at most 1. A change of s⁻¹t by a map from Λ to sᵏ·U changes the Levelt basis only by
//! elements of sᵏ·U, and so keeps the good basis modulo sᵏ. The exception is a change of a resonant term. At the order
//! k, that needs an eigenvalue α of the residue on U/sΛ such that α + k is an eigenvalue on Λ/sΛ.

use algebra::arith::Field;
use algebra::memory;

use super::t_matrix::TMatrix;
use crate::family::Coefficient;

/// For each monomial, whether it is among those that span U. `None` if no such U is found. A must be known modulo s².
///
/// U is stable if A₀ kills these monomials and maps H into their span, and A₁ keeps that span. They are chosen as many
/// as possible, except for those that seem to be resonant at the order 1. `divisibility` has the highest power of s
/// that divides each monomial in Λ.
pub fn stable_monomials<F: Field>(field: &F, matrix: &TMatrix<'_, F>, divisibility: &[usize]) -> Option<Vec<bool>> {
    let count = divisibility.len();
    let (mut is_stable, mut is_in_image) = (vec![true; count], vec![false; count]);
    let mut diagonal = matrix.diagonal.clone();
    // For each row of A₁, the other columns that have an entry in it.
    let mut columns_of = vec![Vec::new(); count];
    matrix.coefficients().for_each(|(column, Coefficient { power, row, value })| match power {
        0 => (is_stable[column], is_in_image[row]) = (false, true),
        1 if row == column => diagonal[row] = field.add(&matrix.diagonal[row], value),
        1 => memory::push(&mut columns_of[row], column as u32),
        _ => {}
    });
    // These are the eigenvalues of the residue where A₁ is triangular. The guess affects only the time, since the
    // caller checks for resonance.
    let lowered = |(entry, &power): (&F::Elem, &usize)| field.sub(entry, &field.integer(power as i64));
    let eigenvalues = Vec::from_iter(diagonal.iter().zip(divisibility).map(lowered));
    for monomial in (0..count).filter(|&monomial| divisibility[monomial] == 0) {
        field.control().check();
        is_stable[monomial] =
            is_stable[monomial] && !eigenvalues.contains(&field.add(&diagonal[monomial], &field.one()));
    }
    let mut excluded = Vec::from_iter((0..count).filter(|&row| !is_stable[row]));
    while let Some(row) = excluded.pop() {
        let columns = columns_of[row].iter().map(|&column| column as usize);
        excluded.extend(columns.filter(|&column| std::mem::take(&mut is_stable[column])));
    }
    (0..count).all(|row| is_stable[row] || !is_in_image[row]).then_some(is_stable)
}
