//! A Levelt basis of the saturation: one whose vectors lie in the generalised eigenspaces of s⁻¹t.
//!
//! The input is the matrix B(s) of s⁻¹t on the saturation. Its constant term, the residue R, is split into generalised
//! eigenspaces. A gauge transformation then removes the higher terms order by order, except for the *resonant* entries:
//! those of sᵏ between two eigenvalues that differ by k. The output is the change of basis, the V-degrees, and the
//! nilpotent part N of the monodromy.

use std::ops::Range;

use algebra::arith::{Field, Fraction, Rational, from_fraction, to_fraction};
use algebra::error::{Error, Result};
use algebra::linalg::{Blocks, Eigenspaces, Matrix, jordan_blocks};

use super::{JordanChain, Series, series_product};

/// The residue of s⁻¹t on the saturation, split into generalised eigenspaces.
pub struct Residue<E> {
    eigenspaces: Eigenspaces<E>,
    pub eigenvalues: Vec<Fraction>,
}

impl<E: Clone + PartialEq> Residue<E> {
    /// Splits `matrix`, whose eigenvalues must be rationals strictly between 0 and `variables`. The `likely`
    /// eigenvalues are tried first.
    pub fn new<F: Field<Elem = E>>(
        field: &F,
        variables: usize,
        matrix: &Matrix<E>,
        likely: &[Rational],
    ) -> Result<Self> {
        let mut phase = field.control().phase("eigenspaces");
        phase.set_size(matrix.rows(), "rows");
        let eigenspaces = Eigenspaces::new(field, matrix, likely).ok_or_else(out_of_place)?;
        let eigenvalues = eigenspaces.spaces.iter().map(|(value, _)| in_range(value, variables));
        Ok(Self { eigenvalues: eigenvalues.collect::<Result<_>>()?, eigenspaces })
    }

    /// Each eigenvalue with its multiplicity in the minimal polynomial.
    pub fn largest_blocks<F: Field<Elem = E>>(&self, field: &F) -> Vec<JordanChain> {
        let largest = |(_, columns): &(_, Range<usize>)| {
            self.eigenspaces.blocks(field, columns).last().map_or(1, |block| block.0)
        };
        let lengths = self.eigenspaces.spaces.iter().map(largest);
        self.eigenvalues.iter().zip(lengths).map(|(&degree, length)| JordanChain { degree, length }).collect()
    }

    /// Each eigenvalue as often as it is a root of the characteristic polynomial.
    pub fn with_repetitions(&self) -> Vec<Fraction> {
        let spaces = self.eigenvalues.iter().zip(&self.eigenspaces.spaces);
        spaces.flat_map(|(&eigenvalue, (_, columns))| columns.clone().map(move |_| eigenvalue)).collect()
    }

    /// The basis vectors of all generalised eigenspaces of dimension above 1, one after the other in a flat list.
    pub fn multiple_spaces(&self) -> Vec<E> {
        let columns =
            self.eigenspaces.spaces.iter().map(|(_, columns)| columns.clone()).filter(|columns| columns.len() > 1);
        columns.flatten().flat_map(|column| self.eigenspaces.basis.column(column)).collect()
    }

    pub fn resonance(&self) -> usize {
        resonance(self.eigenvalues.iter().copied())
    }

    /// Solves Q·R − (R + k)·Q + J = right, and returns Q and J. J is zero except at the resonant entries, where the map
    /// Q ↦ Q·R − (R + k)·Q is singular.
    fn solve<F: Field<Elem = E>>(&self, field: &F, k: usize, right: Matrix<E>) -> Result<[Matrix<E>; 2]> {
        let (size, nilpotent) = (right.rows(), &self.eigenspaces.nilpotent);
        let images = self
            .eigenvalues
            .iter()
            .map(|&value| algebra::arith::image(field, &from_fraction(value)))
            .collect::<Result<Vec<E>>>()?;
        let shift = field.integer(k as i64);
        let mut inverse_gaps =
            Matrix::from_fn(images.len(), images.len(), |a, b| field.sub(&field.sub(&images[b], &images[a]), &shift));
        field.invert_all(inverse_gaps.entries_mut());
        let spaces = self.eigenspaces.spaces.iter().enumerate();
        let space_of: Vec<usize> =
            spaces.flat_map(|(space, (_, columns))| columns.clone().map(move |_| space)).collect();
        let inverse_gap = |i: usize, j: usize| &inverse_gaps[(space_of[i], space_of[j])];
        let resonant = |i, j| if field.is_zero(inverse_gap(i, j)) { right[(i, j)].clone() } else { field.zero() };
        let links = Matrix::from_fn(size, size, resonant);
        let divided =
            |defect: &Matrix<E>| Matrix::from_fn(size, size, |i, j| field.mul(&defect[(i, j)], inverse_gap(i, j)));
        let mut gauge = divided(&right);
        if nilpotent.is_zero(field) {
            return Ok([gauge, links]);
        }
        // The commutator with the nilpotent part of R is nilpotent, so its geometric series ends.
        let negated = nilpotent.map(|entry| field.neg(entry));
        let mut term = gauge.clone();
        for _ in 0..2 * size {
            let mut defect = nilpotent.mul(field, &term);
            defect.add_product(field, &term, &negated);
            if defect.is_zero(field) {
                return Ok([gauge, links]);
            }
            term = divided(&defect);
            gauge.add_scaled(field, 1, &term);
        }
        Err(Error::inconsistent("the residue is not nilpotent on an eigenspace"))
    }
}

/// The Jordan blocks of a residue, for which no basis is needed. Those of one eigenvalue are adjacent, by ascending size.
pub fn jordan_form<F: Field>(field: &F, variables: usize, matrix: &Matrix<F::Elem>) -> Result<Vec<Blocks<Fraction>>> {
    let mut phase = field.control().phase("eigenspaces");
    phase.set_size(matrix.rows(), "rows");
    let checked =
        |Blocks { eigenvalue, size, count }| Ok(Blocks { eigenvalue: in_range(&eigenvalue, variables)?, size, count });
    jordan_blocks(field, matrix, &[]).ok_or_else(out_of_place)?.into_iter().map(checked).collect()
}

fn in_range(eigenvalue: &Rational, variables: usize) -> Result<Fraction> {
    let is_in_range = |value: &Fraction| *value.numer() > 0 && value.to_integer() < variables as i64;
    to_fraction(eigenvalue).filter(is_in_range).ok_or_else(out_of_place)
}

fn out_of_place() -> Error {
    Error::inconsistent("an eigenvalue of the residue is not a rational number between 0 and n")
}

/// The largest integer difference of two positive eigenvalues: the last order that contributes to the monodromy.
pub fn resonance(eigenvalues: impl Iterator<Item = Fraction>) -> usize {
    let mut parts =
        Vec::from_iter(eigenvalues.map(|value| (*value.denom(), value.numer() % value.denom(), value.to_integer())));
    parts.sort_unstable();
    let classes = parts.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
    classes.map(|class| (class[class.len() - 1].2 - class[0].2) as usize).fold(0, usize::max)
}

/// The Levelt basis is b·P·Q, where b is the basis of the saturation, P is constant and Q ≡ 1 modulo s.
pub struct Levelt<E> {
    /// The V-degree of each basis vector, by fractional part and then by size.
    pub degrees: Vec<Fraction>,
    /// The nilpotent part N of the monodromy, with the powers of s left out. It keeps each class modulo ℤ.
    pub nilpotent: Matrix<E>,
    constant: Matrix<E>,
    /// The inverse of P, if it was needed for Q.
    inverse: Option<Matrix<E>>,
    gauge: Series<E>,
}

impl<E: Clone + PartialEq> Levelt<E> {
    /// Solves B·Q + s·Q′ = Q·J for as many terms as B has. J = diag(degrees) + N has only resonant terms.
    pub fn new<F: Field<Elem = E>>(field: &F, residue: Residue<E>, connection: &[Matrix<E>]) -> Result<Self> {
        let phase = field.control().phase("Levelt basis");
        let (constant, size) = (&residue.eigenspaces.basis, connection[0].rows());
        let inverse =
            (connection.len() > 1).then(|| inverse_of_columns(field, constant).ok_or_else(dependent)).transpose()?;
        let conjugate = |term: &Matrix<E>| Some(inverse.as_ref()?.mul(field, &term.mul(field, constant)));
        let higher = Vec::from_iter(connection[1..].iter().filter_map(conjugate));
        let mut nilpotent = residue.eigenspaces.nilpotent.clone();
        let (mut gauge, mut links) = (vec![Matrix::identity(field, size)], Series::new());
        for k in 1..connection.len() {
            phase.advance(k, connection.len());
            // The term with Q₀ = 1 needs no product.
            let mut right = higher[k - 1].clone();
            for i in 1..k {
                right.add_product(field, &higher[i - 1], &gauge[k - i]);
                if !links[i - 1].is_zero(field) {
                    right.add_scaled(field, -1, &gauge[k - i].mul(field, &links[i - 1]));
                }
            }
            let [term, link] = residue.solve(field, k, right)?;
            nilpotent.add_scaled(field, 1, &link);
            gauge.push(term);
            links.push(link);
        }
        let degrees = residue.with_repetitions();
        Ok(Self { degrees, nilpotent, constant: residue.eigenspaces.basis, inverse, gauge })
    }

    /// The same vectors as a Levelt basis of `sum` minus the operator: each degree d becomes `sum` − d, and N becomes
    /// −N.
    pub fn mirrored<F: Field<Elem = E>>(self, field: &F, sum: i64) -> Self {
        let degrees = self.degrees.iter().map(|degree| -degree + sum).collect();
        Self { degrees, nilpotent: self.nilpotent.map(|entry| field.neg(entry)), ..self }
    }

    /// The ranges of basis vectors whose degrees agree modulo ℤ.
    pub fn classes(&self) -> Vec<Range<usize>> {
        let lengths =
            self.degrees.chunk_by(|a, b| a.numer() % a.denom() == b.numer() % b.denom() && a.denom() == b.denom());
        lengths.scan(0, |end, class| Some(std::mem::replace(end, *end + class.len())..*end)).collect()
    }

    /// Takes coordinates in the basis of the saturation to coordinates in the Levelt basis.
    pub fn coordinates<F: Field<Elem = E>>(&self, field: &F, vectors: &[Matrix<E>]) -> Result<Series<E>> {
        let mut solved = Series::new();
        if !vectors.is_empty() {
            let inverse =
                self.inverse.clone().or_else(|| inverse_of_columns(field, &self.constant)).ok_or_else(dependent)?;
            for term in vectors {
                let mut next = inverse.mul(field, term);
                for (gauge, earlier) in self.gauge[1..].iter().zip(solved.iter().rev()) {
                    next.add_scaled(field, -1, &gauge.mul(field, earlier));
                }
                solved.push(next);
            }
        }
        Ok(solved)
    }

    /// Takes coordinates in the Levelt basis to coordinates in the basis of the saturation, modulo s^length.
    pub fn to_saturation<F: Field<Elem = E>>(&self, field: &F, vectors: &[Matrix<E>], length: usize) -> Series<E> {
        series_product(field, &self.gauge, vectors, 0..length)
            .iter()
            .map(|term| self.constant.mul(field, term))
            .collect()
    }
}

/// The inverse of a matrix whose columns are nearly in echelon form.
fn inverse_of_columns<F: Field>(field: &F, matrix: &Matrix<F::Elem>) -> Option<Matrix<F::Elem>> {
    Some(matrix.transpose().inverse(field)?.transpose())
}

fn dependent() -> Error {
    Error::inconsistent("the eigenspaces of the residue are not independent")
}
