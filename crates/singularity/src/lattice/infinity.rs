//! The Jordan chains at infinity and the good basis of a tame polynomial, from the matrix of t on a [`TameBlock`].
//!
//! At s = ∞ the saturated lattice has a Levelt basis as at a germ, in powers of τ = 1/s. An element of H is a series in
//! this basis whose V-degrees fall, so its leading term is the highest. The Jordan chains are then found as for a germ.
//!
//! The theory is Sabbah's. See M. Schulze, *Good bases for tame polynomials*, J. Symbolic Comput. 39 (2005).

use std::cmp::Reverse;

use algebra::arith::{Field, Fraction, ToCount, from_fraction, image};
use algebra::error::{Error, Result, verify};
use algebra::linalg::{Echelon, Matrix};
use algebra::sorting::Sorting;

use super::good_basis::Splitting;
use super::hodge::Hodge;
use super::levelt::{Levelt, Residue};
use super::tame::TameBlock;
use super::{Bidegree, JordanChain, Series, series_product};

/// A good basis of one block, on which t acts as A₀ + s·A₁.
pub struct BasisAtInfinity<E> {
    /// The V-degree, which is the entry of A₁, and the weight of each element.
    pub pairs: Vec<Bidegree>,
    pub a0: Matrix<E>,
    /// The elements as columns of coordinates in the basis [`TameBlock::heads`], by powers of s.
    pub coordinates: Series<E>,
}

/// An echelon basis of the elements of H whose V-degree is below n.
pub struct Filtered<'a, F: Field> {
    field: &'a F,
    block: &'a TameBlock<F::Elem>,
    variables: usize,
    /// In the layout of [`Hodge`]: the terms of V-degree from 0 to below n.
    elements: Vec<Vec<F::Elem>>,
    /// The same elements in the basis [`TameBlock::heads`], by powers of s.
    in_heads: Vec<Vec<F::Elem>>,
    splitting: Splitting<F::Elem>,
}

impl<E: Clone + PartialEq + Send + Sync> TameBlock<E> {
    /// The matrix of bound − s⁻¹t − τ∂_τ on the saturated lattice, by powers of τ.
    fn connection<F: Field<Elem = E>>(&self, field: &F, terms: usize) -> Series<E> {
        let size = self.lengths.len();
        let term = |power: usize| {
            let entry = |j: usize, i: usize| {
                let term = (self.lengths[j] + 1).checked_sub(self.lengths[i] + power).and_then(|k| self.matrix.get(k));
                let shift = if i == j && power == 0 { self.bound as i64 - self.lengths[i] as i64 } else { 0 };
                term.map_or_else(|| field.zero(), |term| field.sub(&field.integer(shift), &term[(j, i)]))
            };
            Matrix::from_fn(size, size, entry)
        };
        (0..terms).map(term).collect()
    }

    pub fn filtered<'a, F: Field<Elem = E>>(&'a self, field: &'a F, variables: usize) -> Result<Filtered<'a, F>> {
        let size = self.lengths.len();
        let residue = Residue::new(field, 2 * self.bound, &self.connection(field, 1)[0], &[])?;
        let floor = |eigenvalue: &Fraction| (-eigenvalue + self.bound as i64).floor().to_integer();
        let floors = || residue.eigenvalues.iter().map(floor);
        // All elements of H of V-degree below n lie in s^reach times the saturated lattice.
        let reach = (variables as i64 - 1 - floors().min().unwrap_or(0)).max(0);
        let levels = (floors().max().unwrap_or(0) + reach + 1).to_count();
        let terms = levels.max(residue.resonance() + 1);
        let levelt = Levelt::new(field, residue, &self.connection(field, terms))?;
        let floors: Vec<i64> = levelt.degrees.iter().map(floor).collect();
        let mut identity = vec![Matrix::zero(field, size, size); levels];
        identity[0] = Matrix::identity(field, size);
        let expansions = levelt.coordinates(field, &identity);
        let levelt = levelt.mirrored(field, 2 * self.bound as i64);

        let _phase = field.control().phase("Hodge filtration");
        let mut columns: Vec<usize> = (0..levels * size).collect();
        columns.sort_stably_by_key(|&position| Reverse((position / size, levelt.degrees[position % size].fract())));
        let powers = self.lengths[0] + reach.to_count() + 1;
        let row = |power: usize, head: usize| {
            let entry = |&position: &usize| {
                let (level, i) = (position / size, position % size);
                let order = floors[i] + power as i64 - (self.lengths[head] + level) as i64;
                usize::try_from(order).map_or_else(|_| field.zero(), |order| expansions[order][(i, head)].clone())
            };
            let record = (0..powers * size).map(|index| field.integer((index == power * size + head).into()));
            columns.iter().map(entry).chain(record).collect()
        };
        let multiples = (0..powers).flat_map(|power| (0..size).map(move |head| (power, head)));
        let multiples = multiples.filter(|&(power, head)| power <= self.lengths[head] + reach.to_count());
        let echelon = Echelon::spanning(field, multiples.map(|(power, head)| row(power, head)));
        verify(echelon.pivots().iter().all(|&pivot| pivot < columns.len()), "a V-degree at infinity is negative")?;

        let mut hodge = Hodge { elements: vec![Vec::new(); size], levels: vec![variables; size], values: Vec::new() };
        let (mut elements, mut in_heads) = (Vec::new(), Vec::new());
        for (row, &pivot) in
            echelon.rows().iter().zip(echelon.pivots()).filter(|(_, pivot)| columns[**pivot] < variables * size)
        {
            let mut element = vec![field.zero(); variables * size];
            columns[pivot..].iter().zip(&row[pivot..]).for_each(|(&position, value)| element[position] = value.clone());
            let (level, j) = (columns[pivot] / size, columns[pivot] % size);
            if level < hodge.levels[j] {
                hodge.levels[j] = level;
                hodge.elements[j].clone_from(&element);
            }
            elements.push(element);
            in_heads.push(row[columns.len()..].to_vec());
        }
        verify(hodge.levels.iter().all(|&level| level < variables), "a spectral number at infinity is too large")?;
        let splitting = Splitting::new(field, variables, &levelt, &hodge)?;
        Ok(Filtered { field, block: self, variables, elements, in_heads, splitting })
    }
}

impl<F: Field> Filtered<'_, F> {
    pub fn chains(&self) -> &[JordanChain] {
        &self.splitting.chains
    }

    /// The unique basis of H of the form vᵢ + (terms s⁻ᵏ·vⱼ with k ≥ 1), where v is the basis of Jordan chains.
    pub fn good_basis(&self) -> Result<BasisAtInfinity<F::Elem>> {
        let Self { field, splitting, .. } = self;
        let field = *field;
        let _phase = field.control().phase("good basis");
        let size = splitting.levels.len();
        let dependent = || Error::inconsistent("the good basis at infinity is dependent");
        let mut in_chains = self.elements.clone();
        splitting.to_chains(field, &mut in_chains)?;
        // The positions of the terms sᵏ·vⱼ with k ≥ 0.
        let polynomial: Vec<usize> =
            (0..self.variables * size).filter(|index| index / size >= splitting.levels[index % size]).collect();
        verify(polynomial.len() == self.elements.len(), "the filtration at infinity has the wrong dimension")?;
        let row = |(in_chains, in_heads): (&Vec<F::Elem>, &Vec<F::Elem>)| {
            polynomial.iter().map(|&position| &in_chains[position]).chain(in_heads).cloned().collect()
        };
        let solved = Echelon::spanning(field, in_chains.iter().zip(&self.in_heads).map(row)).into_reduced(field);
        let own_row =
            |i: usize| &solved.rows()[polynomial.partition_point(|&index| index < splitting.levels[i] * size + i)];
        let term =
            |power: usize| Matrix::from_fn(size, size, |j, i| own_row(i)[polynomial.len() + power * size + j].clone());
        let coordinates: Series<F::Elem> = (0..self.in_heads[0].len() / size).map(term).collect();
        let a0 =
            coordinates[0].solve(field, &self.block.matrix[0].mul(field, &coordinates[0])).ok_or_else(dependent)?;
        let basis = BasisAtInfinity { pairs: splitting.pairs.clone(), a0, coordinates };
        basis.check(field, &self.block.matrix).and(Ok(basis))
    }
}

impl<E: Clone> BasisAtInfinity<E> {
    /// The coordinates T must satisfy A·T + s²·T′ = T·(A₀ + s·A₁).
    fn check<F: Field<Elem = E>>(&self, field: &F, matrix: &[Matrix<E>]) -> Result<()> {
        let mut a1 = Matrix::zero(field, self.pairs.len(), self.pairs.len());
        for (i, pair) in self.pairs.iter().enumerate() {
            a1[(i, i)] = image(field, &from_fraction(pair.degree))?;
        }
        let length = matrix.len() + self.coordinates.len();
        let mut difference = series_product(field, matrix, &self.coordinates, 0..length);
        for (power, term) in self.coordinates.iter().enumerate() {
            difference[power].add_scaled(field, -1, &term.mul(field, &self.a0));
            difference[power + 1].add_scaled(field, -1, &term.mul(field, &a1));
            difference[power + 1].add_scaled(field, power as i64, term);
        }
        verify(difference.iter().all(|term| term.is_zero(field)), "the basis at infinity is not good")
    }
}
