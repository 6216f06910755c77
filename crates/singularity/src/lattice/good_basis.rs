//! Saito's good basis h, with t·h = h·(A₀ + s·A₁) and A₁ diagonal.
//!
//! The input is a [`Lattice`], and the output is h in the monomial basis, modulo a power of s. Jordan chains v of N
//! that split the Hodge filtration are found first. Then hᵢ is the only element of H of the form vᵢ + (terms s⁻ᵏ·vⱼ
//! with k ≥ 1). See M. Saito, *On the structure of Brieskorn lattice*, Ann. Inst. Fourier 39 (1989).

use std::ops::Range;

use algebra::arith::{Field, Fraction, ToCount};
use algebra::error::{Error, Result};
use algebra::linalg::Matrix;
use algebra::parallel;
use rustc_hash::FxHashSet;

use super::blocks::{Block, LastTerm};
use super::hodge::Hodge;
use super::levelt::{Levelt, Residue, images_of, resonance};
use super::saturation::Saturation;
use super::{Bidegree, JordanChain, Lattice, Series, chains};

/// The good basis of one block of the lattice.
pub struct GoodBasis<E> {
    /// The monomials of the block, as indices into the basis m.
    pub members: Vec<usize>,
    /// The V-degree, which is the entry of A₁, and the weight of each element.
    pub pairs: Vec<Bidegree>,
    pub a0: Matrix<E>,
    /// The elements as rows of coordinates in the block's monomials, by powers of s.
    pub coordinates: Series<E>,
}

impl<E: Clone + PartialEq + Send + Sync> GoodBasis<E> {
    /// The leading monomial of each element modulo s, as an index into the basis m.
    pub fn leads<F: Field<Elem = E>>(&self, field: &F) -> Vec<usize> {
        let lead = |element: usize| self.coordinates[0].row(element).iter().position(|entry| !field.is_zero(entry));
        let places = (0..self.members.len()).map(|element| lead(element).expect("it is part of a basis of H/sH"));
        places.map(|place| self.members[place]).collect()
    }
}

impl<F: Field> Lattice<F> {
    /// The good basis modulo s^order, block by block.
    pub fn good_basis(&self, order: usize) -> Result<Vec<GoodBasis<F::Elem>>> {
        let mut least_terms = 0;
        loop {
            let blocks = self.blocks_with(&|depth| least_terms.max(order + depth), LastTerm::ModuloStable)?;
            let left_out = Vec::from_iter(blocks.all.iter().map(|block| blocks.left_out(block)));
            let (depth, terms) = (blocks.depth, blocks.terms);
            let stages = parallel::try_map(blocks.all, |block| self.stage(block, terms))?;
            // A germ of depth 0 is quasihomogeneous, so there N = 0.
            least_terms = if depth == 0 { 0 } else { self.terms_for_monodromy(&stages, &left_out) };
            if least_terms <= terms {
                return parallel::try_map(stages, |stage| self.good_basis_of(stage, order, depth));
            }
        }
    }

    /// N needs the connection up to its last resonant term. That must not be the last term if its resonant entries
    /// involve the coordinates that are `left_out` there.
    fn terms_for_monodromy(&self, stages: &[Stage<F::Elem>], left_out: &[Vec<usize>]) -> usize {
        let eigenvalues = FxHashSet::from_iter(stages.iter().flat_map(|stage| &stage.residue.eigenvalues));
        let last = resonance(eigenvalues.iter().copied().copied());
        let is_resonant = |eigenvalue: Fraction| last > 0 && eigenvalues.contains(&(eigenvalue + last as i64));
        let is_affected = |(Stage { residue, .. }, left_out): (&Stage<F::Elem>, &Vec<usize>)| {
            let mut spaces = (0..residue.eigenvalues.len()).filter(|&space| is_resonant(residue.eigenvalues[space]));
            !left_out.is_empty() && spaces.any(|space| residue.has_vector_within(&self.field, space, left_out))
        };
        last + 1 + usize::from(stages.iter().zip(left_out).any(is_affected))
    }

    fn stage(&self, Block { members, jet, saturation }: Block<F::Elem>, terms: usize) -> Result<Stage<F::Elem>> {
        let mut higher_terms = saturation.connection(&self.field, &jet, terms);
        drop(jet);
        let residue = self.residue(&members, &higher_terms.remove(0))?;
        Ok(Stage { members, saturation, residue, higher_terms })
    }

    /// `depth` is that of the whole lattice. That of the block would do, but it changes as blocks merge, and with it
    /// the choice among elements of equal degree.
    ///
    /// Each matrix is dropped after its last use, since those of a bundle of primes soon outgrow the cache.
    fn good_basis_of(&self, stage: Stage<F::Elem>, order: usize, depth: usize) -> Result<GoodBasis<F::Elem>> {
        let Stage { members, saturation, residue, higher_terms } = stage;
        let field = &self.field;
        let last_power = (order + depth - 1).max(if depth == 0 { 0 } else { residue.resonance() });
        let wanted = saturation.coordinates_below(order);
        let last_wanted = wanted.get(last_power).map_or(&[][..], Vec::as_slice);
        let mut levelt = Levelt::ending_with(field, residue, &higher_terms[..last_power], last_wanted)?;
        drop(higher_terms);
        let hodge = Hodge::new(field, self.variables, &saturation, depth, &levelt, &[])?;
        levelt.forget_inverse();
        let _phase = field.control().phase("good basis");
        let splitting = Splitting::new(field, self.variables, &levelt, &hodge)?;
        let elements = splitting.reduced_elements(field, hodge)?;
        let a0 = splitting.a0(field, &elements)?;
        let in_levelt = splitting.levelt_coordinates(field, &levelt, elements, wanted.len());
        let in_saturation = levelt.to_saturation(field, &in_levelt, &wanted);
        drop((levelt, in_levelt));
        let coordinates = saturation.to_lattice(field, &in_saturation);
        Ok(GoodBasis { members, a0, pairs: splitting.pairs, coordinates })
    }
}

/// A block whose residue has been split.
struct Stage<E> {
    members: Vec<usize>,
    saturation: Saturation<E>,
    residue: Residue<E>,
    /// The terms of the connection from the first power of s on.
    higher_terms: Series<E>,
}

/// A homogeneous basis v of Jordan chains that splits the Hodge filtration.
pub(super) struct Splitting<E> {
    pub chains: Vec<JordanChain>,
    pub pairs: Vec<Bidegree>,
    pub levels: Vec<usize>,
    /// For each vector, whether N maps it to the next vector; if not, it ends its chain.
    continues: Vec<bool>,
    /// The classes of V-degrees modulo ℤ that have several vectors. In any other class, v is the Levelt vector.
    classes: Vec<Class<E>>,
}

struct Class<E> {
    members: Range<usize>,
    /// Row i holds the coordinates of vᵢ in the leading parts of the standard basis, see [`Hodge::leading_parts`].
    in_leading_parts: Matrix<E>,
    /// Row i holds vᵢ in the Levelt basis.
    in_levelt: Matrix<E>,
}

impl<E: Clone + PartialEq + Send + Sync> Splitting<E> {
    pub fn new<F: Field<Elem = E>>(field: &F, variables: usize, levelt: &Levelt<E>, hodge: &Hodge<E>) -> Result<Self> {
        let mut splitting = Self {
            chains: Vec::new(),
            pairs: Vec::new(),
            levels: Vec::new(),
            continues: Vec::new(),
            classes: Vec::new(),
        };
        for members in levelt.classes() {
            let fraction = levelt.degrees[members.start].fract();
            if members.len() == 1 {
                let level = hodge.levels[members.start];
                splitting.push(variables, level, JordanChain { degree: fraction + level as i64, length: 1 });
                continue;
            }
            let mut vectors = Vec::new();
            for chain in
                chains::split(field, &hodge.monodromy(field, levelt, &members)?, &hodge.levels[members.clone()])?
            {
                splitting.push(variables, chain.level, chain.shape(fraction));
                vectors.extend(chain.vectors);
            }
            let in_leading_parts = Matrix::from_rows(members.len(), &vectors);
            let in_levelt = in_leading_parts.mul(field, &hodge.leading_parts(&members).transpose());
            splitting.classes.push(Class { members, in_leading_parts, in_levelt });
        }
        Ok(splitting)
    }

    /// Appends the vectors of a chain that begins at the given level.
    fn push(&mut self, variables: usize, level: usize, chain: JordanChain) {
        self.chains.push(chain);
        self.pairs.extend(chain.bidegrees(variables));
        self.levels.extend(level..level + chain.length);
        self.continues.extend((1..=chain.length).map(|next| next < chain.length));
    }

    /// Takes elements in the layout of [`Hodge`] from the Levelt basis to the basis v.
    pub fn to_chains<F: Field<Elem = E>>(&self, field: &F, elements: &mut [Vec<E>]) -> Result<()> {
        for Class { members, in_levelt, .. } in &self.classes {
            let inverse =
                in_levelt.inverse(field).ok_or_else(|| Error::inconsistent("the Jordan chains are dependent"))?;
            change_basis(field, elements, self.levels.len(), members, &inverse);
        }
        Ok(())
    }

    /// The unique basis of H of the form vᵢ + (terms s⁻ᵏ·vⱼ with k ≥ 1), in the layout of [`Hodge`] over the basis v.
    fn reduced_elements<F: Field<Elem = E>>(&self, field: &F, hodge: Hodge<E>) -> Result<Vec<Vec<E>>> {
        let (size, mut elements) = (self.levels.len(), hodge.elements);
        for Class { members, in_leading_parts, .. } in &self.classes {
            let supports = Vec::from_iter(elements[members.clone()].iter().map(|element| field.support(element)));
            let with_lead = |i: usize| {
                let mut element = vec![field.zero(); elements[i].len()];
                let factors = members.clone().zip(in_leading_parts.row(i - members.start));
                for (j, factor) in factors.filter(|(_, factor)| !field.is_zero(factor)) {
                    let shift = self.levels[i].saturating_sub(hodge.levels[j]);
                    let support = supports[j - members.start].clone();
                    let part = element.get_mut(shift * size + support.start..).unwrap_or_default();
                    let length = part.len().min(support.len());
                    field.add_scaled(&mut part[..length], factor, &elements[j][support]);
                }
                element
            };
            let mut combined = Vec::from_iter(members.clone().map(with_lead));
            elements[members.clone()].swap_with_slice(&mut combined);
        }
        self.to_chains(field, &mut elements)?;
        // The last elements are reduced first, which makes them short before they serve the others.
        let mut order = Vec::from_iter((0..size).map(|i| (self.levels[i], i)));
        order.sort_unstable();
        let length = elements[0].len();
        let mut standard = Hodge { elements, levels: self.levels.clone(), values: Vec::new() };
        for &(own_level, i) in order.iter().rev() {
            let mut element = standard.elements[i].clone();
            for level in own_level..length / size {
                for j in (if level == own_level { i + 1 } else { 0 }..size).filter(|&j| level >= self.levels[j]) {
                    if !field.is_zero(&element[level * size + j]) {
                        standard.eliminate(field, &mut element, level * size + j);
                    }
                }
            }
            element.truncate(field.support(&element).end);
            standard.elements[i] = element;
        }
        standard.elements.iter_mut().for_each(|element| element.resize(length, field.zero()));
        Ok(standard.elements)
    }

    /// The matrix A₀. Its column i holds the terms without s in t·hᵢ − αᵢ·s·hᵢ, where αᵢ is the V-degree of vᵢ. These
    /// are N·vᵢ, and (αⱼ − 1 − αᵢ)·c·vⱼ for each term c·s⁻¹·vⱼ of hᵢ.
    fn a0<F: Field<Elem = E>>(&self, field: &F, elements: &[Vec<E>]) -> Result<Matrix<E>> {
        let size = self.levels.len();
        let degrees = images_of(field, &Vec::from_iter(self.pairs.iter().map(|pair| pair.degree)))?;
        let mut a0 = Matrix::zero(field, size, size);
        for (i, element) in elements.iter().enumerate() {
            let raised = field.add(&degrees[i], &field.one());
            for j in (0..size).filter(|&j| self.levels[j] > 0) {
                let coefficient = &element[(self.levels[j] - 1) * size + j];
                if !field.is_zero(coefficient) {
                    a0[(j, i)] = field.mul(coefficient, &field.sub(&degrees[j], &raised));
                }
            }
            if self.continues[i] {
                a0[(i + 1, i)] = field.one();
            }
        }
        Ok(a0)
    }

    /// The elements as polynomial rows in the Levelt basis, modulo s^length.
    fn levelt_coordinates<F: Field<Elem = E>>(
        &self,
        field: &F,
        levelt: &Levelt<E>,
        mut elements: Vec<Vec<E>>,
        length: usize,
    ) -> Series<E> {
        let size = self.levels.len();
        for Class { members, in_levelt, .. } in &self.classes {
            change_basis(field, &mut elements, size, members, in_levelt);
        }
        let levels = elements[0].len() / size;
        let floors = Vec::from_iter(levelt.degrees.iter().map(|degree| degree.to_integer().to_count()));
        let term = |power: usize| {
            let entry = |i: usize, j: usize| elements[i].get((floors[j] + power) * size + j).cloned();
            Matrix::from_fn(size, size, |i, j| entry(i, j).unwrap_or_else(|| field.zero()))
        };
        (0..levels.min(length)).map(term).collect()
    }
}

/// Writes the part of one class in another basis, for elements in the layout of [`Hodge`]. The rows of `change` give
/// the old basis in the new.
fn change_basis<F: Field>(
    field: &F,
    elements: &mut [Vec<F::Elem>],
    size: usize,
    members: &Range<usize>,
    change: &Matrix<F::Elem>,
) {
    let mut terms = Vec::new();
    for level in elements.iter_mut().flat_map(|element| element.chunks_mut(size)) {
        let part = &mut level[members.clone()];
        terms.clear();
        let nonzero = part.iter_mut().enumerate().filter(|(_, entry)| !field.is_zero(entry));
        terms.extend(nonzero.map(|(i, entry)| (std::mem::replace(entry, field.zero()), i * members.len())));
        if !terms.is_empty() {
            field.add_combination(part, &terms, change.entries());
        }
    }
}
