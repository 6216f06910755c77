//! Saito's good basis h, with t·h = h·(A₀ + s·A₁) and A₁ diagonal.
//!
//! The input is a [`Lattice`], and the output is h in the monomial basis, modulo a power of s. Jordan chains v of N
//! that split the Hodge filtration are found first. Then hᵢ is the only element of H of the form vᵢ + (terms s⁻ᵏ·vⱼ
//! with k ≥ 1). See M. Saito, *On the structure of Brieskorn lattice*, Ann. Inst. Fourier 39 (1989).

use algebra::arith::{Field, from_fraction};
use algebra::error::{Error, Result};
use algebra::linalg::Matrix;
use algebra::parallel;

use super::blocks::Block;
use super::hodge::Hodge;
use super::levelt::{Levelt, Residue, resonance};
use super::{Bidegree, JordanChain, Lattice, Series, chains};

/// The good basis of one block of the lattice.
pub struct GoodBasis<E> {
    /// The monomials of the block, as indices into the basis m.
    pub members: Vec<usize>,
    /// The V-degree, which is the entry of A₁, and the weight of each element.
    pub pairs: Vec<Bidegree>,
    pub a0: Matrix<E>,
    /// The elements as columns of coordinates in the block's monomials, by powers of s.
    pub coordinates: Series<E>,
}

impl<F: Field> Lattice<F> {
    /// The good basis modulo s^order, block by block.
    pub fn good_basis(&self, order: usize) -> Result<Vec<GoodBasis<F::Elem>>> {
        let field = &self.field;
        let mut least_terms = 0;
        loop {
            let blocks = self.blocks(&|depth| least_terms.max(order + depth))?;
            let stages =
                blocks.map(field, |block, connection| Ok((self.residue(block, &connection[0])?, connection)))?;
            // N needs the connection up to its last resonant term. But a germ of depth 0 is quasihomogeneous, so there
            // N = 0.
            let eigenvalues = stages.iter().flat_map(|(residue, _)| residue.eigenvalues.iter().copied());
            least_terms = if blocks.depth == 0 { 0 } else { resonance(eigenvalues) + 1 };
            if least_terms <= blocks.terms {
                let finish = |(block, (residue, connection))| self.good_basis_of(block, residue, connection, order);
                return parallel::try_map(blocks.all.iter().zip(stages), finish);
            }
        }
    }

    fn good_basis_of(
        &self,
        Block { members, saturation, .. }: &Block<F::Elem>,
        residue: Residue<F::Elem>,
        connection: Series<F::Elem>,
        order: usize,
    ) -> Result<GoodBasis<F::Elem>> {
        let (field, depth) = (&self.field, saturation.depth());
        let terms = (order + depth).max(if depth == 0 { 0 } else { residue.resonance() + 1 });
        let levelt = Levelt::new(field, residue, &connection[..terms])?;
        let hodge = Hodge::new(field, self.variables, saturation, &levelt, &[])?;
        let _phase = field.control().phase("good basis");
        let splitting = Splitting::new(field, self.variables, &levelt, &hodge)?;
        let elements = splitting.reduced_elements(field, &hodge)?;
        let in_levelt = splitting.levelt_coordinates(field, &levelt, &elements);
        let coordinates = saturation.to_lattice(field, &levelt.to_saturation(field, &in_levelt, order + depth));
        Ok(GoodBasis {
            members: members.clone(),
            a0: splitting.a0(field, &elements)?,
            pairs: splitting.pairs,
            coordinates,
        })
    }
}

/// A homogeneous basis v of Jordan chains that splits the Hodge filtration.
pub(super) struct Splitting<E> {
    pub chains: Vec<JordanChain>,
    pub pairs: Vec<Bidegree>,
    pub levels: Vec<usize>,
    /// For each vector, whether N maps it to the next vector; if not, it ends its chain.
    continues: Vec<bool>,
    /// Row i holds the coordinates of vᵢ in the leading parts of the standard basis, see [`Hodge::leading_parts`].
    in_leading_parts: Matrix<E>,
    /// Row i holds vᵢ in the Levelt basis.
    pub in_levelt: Matrix<E>,
}

impl<E: Clone + PartialEq + Send + Sync> Splitting<E> {
    pub fn new<F: Field<Elem = E>>(field: &F, variables: usize, levelt: &Levelt<E>, hodge: &Hodge<E>) -> Result<Self> {
        let zero = Matrix::zero(field, hodge.levels.len(), hodge.levels.len());
        let mut splitting = Self {
            chains: Vec::new(),
            pairs: Vec::new(),
            levels: Vec::new(),
            continues: Vec::new(),
            in_leading_parts: zero.clone(),
            in_levelt: zero,
        };
        for class in levelt.classes() {
            let (fraction, parts) = (levelt.degrees[class.start].fract(), hodge.leading_parts(&class).transpose());
            for chain in chains::split(field, &hodge.monodromy(field, levelt, &class)?, &hodge.levels[class.clone()])? {
                let length = chain.vectors.len();
                splitting.chains.push(chain.shape(fraction));
                splitting.pairs.extend(chain.shape(fraction).bidegrees(variables));
                for (i, vector) in chain.vectors.iter().enumerate() {
                    let row = splitting.levels.len();
                    splitting.in_leading_parts.row_mut(row)[class.clone()].clone_from_slice(vector);
                    splitting.in_levelt.row_mut(row)[class.clone()]
                        .clone_from_slice(&parts.combine_rows(field, vector));
                    splitting.levels.push(chain.level + i);
                    splitting.continues.push(i + 1 < length);
                }
            }
        }
        Ok(splitting)
    }

    /// The unique basis of H of the form vᵢ + (terms s⁻ᵏ·vⱼ with k ≥ 1), in the layout of [`Hodge`] over the basis v.
    fn reduced_elements<F: Field<Elem = E>>(&self, field: &F, hodge: &Hodge<E>) -> Result<Vec<Vec<E>>> {
        let (size, length) = (self.levels.len(), hodge.elements[0].len());
        let to_chains =
            self.in_levelt.inverse(field).ok_or_else(|| Error::inconsistent("the Jordan chains are dependent"))?;
        let with_lead = |i: usize| {
            let mut element = vec![field.zero(); length];
            for (j, factor) in
                self.in_leading_parts.row(i).iter().enumerate().filter(|(_, factor)| !field.is_zero(factor))
            {
                let shift = self.levels[i].saturating_sub(hodge.levels[j]);
                field.add_scaled(&mut element[shift * size..], factor, &hodge.elements[j]);
            }
            element
        };
        let elements = in_basis(field, &Vec::from_iter((0..size).map(with_lead)), &to_chains);
        let standard = Hodge { elements, levels: self.levels.clone(), values: Vec::new() };
        let reduce = |i: usize| {
            let mut element = standard.elements[i].clone();
            for position in self.levels[i] * size + i + 1..length {
                if position / size >= self.levels[position % size] && !field.is_zero(&element[position]) {
                    standard.eliminate(field, &mut element, position);
                }
            }
            element
        };
        Ok((0..size).map(reduce).collect())
    }

    /// The matrix A₀. Its column i holds the terms without s in t·hᵢ − αᵢ·s·hᵢ, where αᵢ is the V-degree of vᵢ. These
    /// are N·vᵢ, and (αⱼ − 1 − αᵢ)·c·vⱼ for each term c·s⁻¹·vⱼ of hᵢ.
    fn a0<F: Field<Elem = E>>(&self, field: &F, elements: &[Vec<E>]) -> Result<Matrix<E>> {
        let size = self.levels.len();
        let mut a0 = Matrix::zero(field, size, size);
        for (i, element) in elements.iter().enumerate() {
            for j in (0..size).filter(|&j| self.levels[j] > 0) {
                let coefficient = &element[(self.levels[j] - 1) * size + j];
                if !field.is_zero(coefficient) {
                    let gap =
                        algebra::arith::image(field, &from_fraction(self.pairs[j].degree - 1 - self.pairs[i].degree))?;
                    a0[(j, i)] = field.mul(coefficient, &gap);
                }
            }
            if self.continues[i] {
                a0[(i + 1, i)] = field.one();
            }
        }
        Ok(a0)
    }

    /// The elements as polynomial columns in the Levelt basis.
    fn levelt_coordinates<F: Field<Elem = E>>(&self, field: &F, levelt: &Levelt<E>, elements: &[Vec<E>]) -> Series<E> {
        let size = self.levels.len();
        let mut series = vec![Matrix::zero(field, size, size); elements[0].len() / size];
        let floors = Vec::from_iter(levelt.degrees.iter().map(|degree| degree.to_integer() as usize));
        for (i, element) in in_basis(field, elements, &self.in_levelt).iter().enumerate() {
            for (level, part) in element.chunks(size).enumerate() {
                for (j, value) in part.iter().enumerate() {
                    if let Some(power) = level.checked_sub(floors[j]) {
                        series[power][(j, i)] = value.clone();
                    }
                }
            }
        }
        series
    }
}

/// Elements in the layout of [`Hodge`], over another basis. The rows of `change` give the old basis in the new.
fn in_basis<F: Field>(field: &F, elements: &[Vec<F::Elem>], change: &Matrix<F::Elem>) -> Vec<Vec<F::Elem>> {
    let (size, length) = (change.rows(), elements[0].len());
    let by_levels = Matrix::from_entries(elements.len() * length / size, size, elements.concat());
    by_levels.mul(field, change).entries().chunks(length).map(<[_]>::to_vec).collect()
}
