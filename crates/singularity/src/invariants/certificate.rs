//! The eigenvalues and the minimal polynomial of an exact residue matrix, found modulo primes and then proved.
//!
//! By Malgrange's theorem and the monodromy theorem, the eigenvalues are rational, lie between 0 and n, and have
//! denominators d with φ(d) ≤ μ. No two such numbers agree modulo a large prime. So any prime at which the matrix has
//! an image gives the eigenvalues with their multiplicities. A simple eigenvalue needs nothing more. For a multiple
//! eigenvalue, a basis of its generalised eigenspace is lifted from primes and verified exactly.

use algebra::arith::{Field, Fraction, Integer, Mode, Rational, Ring, content, from_fraction};
use algebra::error::{Error, Result, verify};
use algebra::field::modular::{self, Computation, MAX_BAD_PRIMES};
use algebra::field::{CoefficientField, Number, Place};
use algebra::linalg::{Matrix, blocks_at_zero};
use algebra::memory;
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
    let eigenvalues = Roots::of_residue(&prime_field, variables, &reduced)?.eigenvalues;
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
    let integral = has_multiple.then(|| Integral::new(matrix));
    let chain = |(group, space): (&&[Fraction], &[Number])| {
        let basis = || Matrix::from_entries(group.len(), matrix.rows(), space.to_vec());
        let of_space = integral.as_ref().filter(|_| !space.is_empty());
        let length = of_space.map_or(Ok(1), |matrix| longest_chain(field, matrix, group[0], &basis()))?;
        Ok::<_, Error>(JordanChain { degree: group[0], length })
    };
    let longest = parallel::try_map(groups.iter().zip(spaces), chain)?;
    Ok(Roots { eigenvalues, longest })
}

/// A matrix as a scalar times a matrix whose entries are integers, if the field is ℚ. Sums of products of integers need
/// no gcds.
struct Integral {
    scale: Number,
    matrix: Matrix<Number>,
}

impl Integral {
    fn new(matrix: &Matrix<Number>) -> Self {
        let rationals: Option<Vec<&Rational>> = matrix.entries().iter().map(Number::as_rational).collect();
        let Some(rationals) = rationals else { return Self { scale: Number::ONE, matrix: matrix.clone() } };
        let scale = content(rationals.iter().copied());
        let integer =
            |entry: &Rational| entry.numerator() / scale.numerator() * (scale.denominator() / entry.denominator());
        let entries = memory::collect(rationals.into_iter().map(|entry| Rational::from(integer(entry)).into()));
        Self { matrix: Matrix::from_entries(matrix.rows(), matrix.columns(), entries), scale: scale.into() }
    }
}

/// The products of the rows of one matrix with the rows of another.
fn dot_products(field: &CoefficientField, left: &Matrix<Number>, right: &Matrix<Number>) -> Matrix<Number> {
    Matrix::from_fn(left.rows(), right.rows(), |i, j| {
        field.control().check();
        let (mut of_integers, mut of_others) = (Integer::ZERO, Number::ZERO);
        for (a, b) in left.row(i).iter().zip(right.row(j)).filter(|(a, b)| !a.is_zero() && !b.is_zero()) {
            match a.as_integer().zip(b.as_integer()) {
                Some((a, b)) => of_integers += a * b,
                None => field.add_product(&mut of_others, a, b),
            }
        }
        field.add(&of_others, &Rational::from(of_integers).into())
    })
}

/// The size of the largest Jordan block of `matrix` on the span of the rows of `basis`. Fails unless these rows are in
/// reduced echelon form, their span is invariant, and the matrix minus the eigenvalue is nilpotent on that span.
fn longest_chain(
    field: &CoefficientField,
    matrix: &Integral,
    eigenvalue: Fraction,
    basis: &Matrix<Number>,
) -> Result<usize> {
    let all = Vec::from_iter(0..basis.rows());
    let pivots = Vec::from_iter(all.iter().filter_map(|&i| basis.row(i).iter().position(|entry| !entry.is_zero())));
    let is_echelon = pivots.len() == all.len() && basis.select(&all, &pivots) == Matrix::identity(field, all.len());
    verify(is_echelon, "a lifted eigenspace is not one")?;
    let basis = Integral::new(basis);
    let images = dot_products(field, &basis.matrix, &matrix.matrix);
    // A vector of the span has its coordinates at the pivots, where the integral basis has one and the same entry.
    let (coordinates, pivot_entry) = (images.select(&all, &pivots), &basis.matrix[(0, pivots[0])]);
    let combinations = dot_products(field, &coordinates, &basis.matrix.transpose());
    verify(combinations == images.map(|entry| field.mul(entry, pivot_entry)), "a lifted eigenspace is not one")?;
    let scale = field.mul(&basis.scale, &matrix.scale);
    let mut action = coordinates.map(|entry| field.mul(entry, &scale));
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
