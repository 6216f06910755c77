//! The expansion of every monomial in the Levelt basis, up to a given V-degree.
//!
//! The V-degree of an element of H is the least V-degree in its expansion. The expansions of the basis m come from the
//! saturation, and the transposed sweep of `family` extends them to all monomials.

use algebra::arith::{Field, Fraction};
use algebra::error::Result;
use algebra::linalg::Matrix;

use super::levelt::Levelt;
use super::{Lattice, Series};
use crate::family::Image;

pub struct Expansions<E> {
    /// The V-degrees of the Levelt vectors, ascending.
    pub degrees: Vec<Fraction>,
    /// For each monomial, entry i of row k is its coefficient of sᵏ times the Levelt vector i.
    pub images: Vec<Image<E>>,
}

/// The monomials of one block in its Levelt basis, as columns.
struct Block<E> {
    members: Vec<usize>,
    degrees: Vec<Fraction>,
    coordinates: Series<E>,
}

/// A vector of the Levelt basis.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Vector {
    degree: Fraction,
    block: usize,
    index: usize,
}

impl<F: Field> Lattice<F> {
    /// The terms whose V-degree is below `bound`, which is positive.
    pub fn expansions(&self, bound: usize) -> Result<Expansions<F::Elem>> {
        let field = &self.field;
        let monomials = self.rules.monomials_below(field, bound)?;
        let blocks = self.blocks(&|_| bound)?.map(field, |block, connection| {
            let levelt = Levelt::new(field, self.residue(&block.members, &connection[0])?, &connection[..bound])?;
            let coordinates = levelt.coordinates(field, &block.saturation.lattice(field, bound));
            Ok(Block { members: block.members.clone(), degrees: levelt.degrees, coordinates })
        })?;
        let mut vectors = Vec::new();
        for (block, of_block) in blocks.iter().enumerate() {
            vectors.extend(of_block.degrees.iter().enumerate().map(|(index, &degree)| Vector { degree, block, index }));
        }
        vectors.sort();
        let at_power = |power: usize| {
            let width = vectors.partition_point(|vector| vector.degree < ((bound - power) as i64).into());
            let mut matrix = Matrix::zero(field, vectors.len(), width);
            for (column, vector) in vectors[..width].iter().enumerate() {
                let Block { members, coordinates, .. } = &blocks[vector.block];
                for (&member, value) in members.iter().zip(coordinates[power].row(vector.index)) {
                    matrix[(member, column)] = value.clone();
                }
            }
            matrix
        };
        let images = self.rules.images(field, &monomials, &Vec::from_iter((0..bound).map(at_power)));
        Ok(Expansions { degrees: vectors.iter().map(|vector| vector.degree).collect(), images })
    }
}
