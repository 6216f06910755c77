//! The eigenvalues and the minimal polynomial of an exact residue matrix, found modulo primes and then proved.
//!
//! By Malgrange's theorem and the monodromy theorem, the eigenvalues are rational, lie between 0 and n, and have
//! denominators d with φ(d) ≤ μ. No two such numbers agree modulo a large prime. So any prime at which the matrix has
//! an image gives the eigenvalues with their multiplicities. A simple eigenvalue needs nothing more. For a multiple
//! eigenvalue, a basis of its generalised eigenspace is lifted from primes and verified exactly.

use algebra::arith::{Field, Fraction, Mode, Ring, from_fraction};
use algebra::error::{Error, Result, verify};
use algebra::field::modular::{self, Computation, MAX_BAD_PRIMES};
use algebra::field::{CoefficientField, Number, Place};
use algebra::linalg::{Matrix, blocks_at_zero};
use algebra::parallel;

use super::roots::Roots;
use crate::lattice::{JordanChain, Residue};

fn image<F: Field>(place: &Place<F>, matrix: &Matrix<Number>) -> Result<Matrix<F::Elem>> {
    let entries = place.numbers(matrix.entries())?;
    Ok(Matrix::from_entries(matrix.rows(), matrix.columns(), entries))
}

pub fn proved_roots(field: &CoefficientField, variables: usize, matrix: &Matrix<Number>) -> Result<Roots> {
    let mut images =
        field.places(matrix).take(MAX_BAD_PRIMES).filter_map(|place| Some((image(&place, matrix).ok()?, place.field)));
    let (reduced, prime_field) = images.next().ok_or_else(|| Error::inconsistent("the residue has no image"))?;
    let eigenvalues = Residue::new(&prime_field, variables, &reduced, &[])?.with_repetitions();
    let groups: Vec<&[Fraction]> = eigenvalues.chunk_by(PartialEq::eq).collect();
    let computation =
        MultipleSpaces { matrix, variables, eigenvalues: Vec::from_iter(groups.iter().map(|group| group[0])) };
    let has_multiple = groups.len() < eigenvalues.len();
    let values = if has_multiple { modular::solve(&computation, field, Mode::Modular)?.1 } else { Vec::new() };
    let _phase = field.control().phase("proof of the eigenspaces");
    let mut rest = &values[..];
    let mut spaces = Vec::new();
    for group in &groups {
        let length = if group.len() > 1 { group.len() * matrix.rows() } else { 0 };
        spaces.push(rest.split_off(..length).ok_or_else(|| Error::inconsistent("an eigenspace is missing"))?);
    }
    let transposed = matrix.transpose();
    let chain = |(group, space): (&&[Fraction], &[Number])| {
        let basis = || Matrix::from_entries(group.len(), matrix.rows(), space.to_vec());
        let length = if space.is_empty() { 1 } else { longest_chain(field, &transposed, group[0], &basis())? };
        Ok::<_, Error>(JordanChain { degree: group[0], length })
    };
    let longest = parallel::try_map(groups.iter().zip(spaces), chain)?;
    Ok(Roots { eigenvalues, longest })
}

/// The size of the largest Jordan block of `matrix` on the span of the rows of `basis`. Fails unless these rows are in
/// reduced echelon form, their span is invariant, and the matrix minus the eigenvalue is nilpotent on that span.
fn longest_chain(
    field: &CoefficientField,
    matrix: &Matrix<Number>,
    eigenvalue: Fraction,
    basis: &Matrix<Number>,
) -> Result<usize> {
    let all = Vec::from_iter(0..basis.rows());
    let pivots = Vec::from_iter(all.iter().filter_map(|&i| basis.row(i).iter().position(|entry| !entry.is_zero())));
    let is_echelon = pivots.len() == all.len() && basis.select(&all, &pivots) == Matrix::identity(field, all.len());
    let images = basis.mul(field, matrix);
    let mut action = images.select(&all, &pivots);
    verify(is_echelon && action.mul(field, basis) == images, "a lifted eigenspace is not one")?;
    action.add_to_diagonal(field, &field.neg(&eigenvalue.into()));
    let blocks = blocks_at_zero(field, &action);
    verify(
        blocks.iter().map(|(size, count)| size * count).sum::<usize>() == all.len(),
        "a lifted eigenspace is not one",
    )?;
    Ok(blocks.last().map_or(1, |block| block.0))
}

/// Computes the bases of the generalised eigenspaces of dimension above 1.
#[derive(Hash)]
struct MultipleSpaces<'a> {
    matrix: &'a Matrix<Number>,
    variables: usize,
    eigenvalues: Vec<Fraction>,
}

impl Computation for MultipleSpaces<'_> {
    type Shape = Vec<bool>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Vec<bool>, Vec<F::Elem>)> {
        let likely = Vec::from_iter(self.eigenvalues.iter().copied().map(from_fraction));
        let values =
            Residue::new(&place.field, self.variables, &image(place, self.matrix)?, &likely)?.multiple_spaces();
        Ok((values.iter().map(|value| place.field.is_zero(value)).collect(), values))
    }
}
