//! The Brieskorn lattice H over a field, from the matrix of t to Saito's good basis.
//!
//! The input is a polynomial f in n variables with an isolated critical point. The output is the [`Structure`] from
//! which the b-function, the spectral pairs and the monodromy are read, or a good basis. The stages are those of
//! `docs/methods/lattice.md`: the matrix A of t (`t_matrix`), the saturation Λ with its depth κ (`polar_parts` and
//! `saturation`), which `blocks` finds together with A, its `levelt` basis, the `hodge` filtration, the Jordan `chains`
//! and the `good_basis`, which needs less of A at the `stable` monomials.
//! `domain`, `division`, `tame` and `infinity` treat a tame function.
//!
//! Vectors are columns: t·m = m·A(s) for the monomial basis m, so t acts as A + s²∂ₛ. A V-degree is an eigenvalue of
//! s⁻¹t, which on H/sH is a spectral number plus one.

mod blocks;
mod chains;
mod division;
mod domain;
mod expansions;
mod flags;
mod good_basis;
mod hodge;
mod infinity;
mod jet;
mod kashiwara;
mod levelt;
mod pivots;
mod polar_parts;
mod saturation;
mod stable;
mod t_matrix;
mod tame;
mod trace;

pub use domain::{Domain, Tame, Torus};
pub use flags::{Flag, adapted_basis, endomorphism_flag};
pub use good_basis::GoodBasis;
pub use kashiwara::KashiwaraMalgrange;
pub use pivots::pivots;
pub use t_matrix::Lattice;
pub use trace::Trace;

use std::cmp::Ordering;
use std::ops::Range;

use self::blocks::Block;
use self::hodge::Hodge;
use self::levelt::Levelt;
pub use self::levelt::{Residue, jordan_form};
use algebra::arith::{Field, Fraction};
use algebra::error::Error;
use algebra::linalg::Matrix;

/// A matrix over K[s], or its first few coefficients, by ascending power of s.
type Series<E> = Vec<Matrix<E>>;

/// The order of two fractions, by products of machine words. `Ord` uses continued fractions, which are much slower.
#[inline]
pub fn compare(a: &Fraction, b: &Fraction) -> Ordering {
    (i128::from(*a.numer()) * i128::from(*b.denom())).cmp(&(i128::from(*b.numer()) * i128::from(*a.denom())))
}

/// The place of a vector in the V-filtration and the weight filtration.
/// It sorts by ascending degree, and then by descending weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bidegree {
    pub degree: Fraction,
    pub weight: i64,
}

impl Ord for Bidegree {
    fn cmp(&self, other: &Self) -> Ordering {
        compare(&self.degree, &other.degree).then(other.weight.cmp(&self.weight))
    }
}

impl PartialOrd for Bidegree {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A Jordan chain v, Nv, N²v, …, by the V-degree of v.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct JordanChain {
    pub degree: Fraction,
    pub length: usize,
}

impl Ord for JordanChain {
    fn cmp(&self, other: &Self) -> Ordering {
        compare(&self.degree, &other.degree).then(self.length.cmp(&other.length))
    }
}

impl PartialOrd for JordanChain {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl JordanChain {
    /// N raises the V-degree by one and lowers the weight by two. The weights are centred at n − 1.
    pub fn bidegrees(self, variables: usize) -> impl Iterator<Item = Bidegree> {
        let top = (variables + self.length) as i64 - 2;
        (0..self.length as i64).map(move |i| Bidegree { degree: self.degree + i, weight: top - 2 * i })
    }
}

/// The discrete data from which the invariants are read.
#[derive(Default)]
pub struct Structure {
    /// A longest chain at each eigenvalue of the residue on the saturation. An eigenvalue may repeat.
    pub residue: Vec<JordanChain>,
    /// The chains of the monodromy that split the Hodge filtration.
    pub chains: Vec<JordanChain>,
    /// The V-degrees of the Milnor algebra modulo the kernel of the multiplication by f. There are μ − τ of them.
    pub coimage: Vec<Fraction>,
}

impl<F: Field> Lattice<F> {
    pub fn structure(&self) -> Result<Structure, Error> {
        let blocks = self.blocks(&|depth| depth.max(1))?;
        let blocks = blocks.map(&self.field, |block, connection| self.block_structure(block, &connection))?;
        let mut whole = Structure::default();
        for Structure { residue, chains, coimage } in blocks {
            whole.residue.extend(residue);
            whole.chains.extend(chains);
            whole.coimage.extend(coimage);
        }
        Ok(whole)
    }

    /// The structure of one block. Since s^κ·Λ lies in H, the Levelt basis modulo s^κ determines H and the graded part
    /// of the monodromy on H. That takes each column of A at most modulo s^(2κ+1). The coimage of f needs no more
    /// precision, because t maps s^κ·Λ into sH.
    fn block_structure(&self, block: &Block<F::Elem>, connection: &[Matrix<F::Elem>]) -> Result<Structure, Error> {
        let (field, saturation) = (&self.field, &block.saturation);
        let times_f = block.jet.constant_term(field).transpose().row_space(field);
        let residue = self.residue(&block.members, &connection[0])?;
        let eigenvalues = residue.largest_blocks(field);
        let levelt = Levelt::new(field, residue, &connection[..saturation.depth().max(1)])?;
        let hodge = Hodge::new(field, self.variables, saturation, saturation.depth(), &levelt, times_f.rows())?;
        let _phase = field.control().phase("Jordan chains");
        let mut chains = Vec::new();
        for class in levelt.classes() {
            let fraction = levelt.degrees[class.start].fract();
            let graded =
                chains::graded_part(field, &hodge.monodromy(field, &levelt, &class)?, &hodge.levels[class.clone()])?;
            let found = chains::split(field, &graded, &hodge.levels[class])?;
            chains.extend(found.iter().map(|chain| chain.shape(fraction)));
        }
        Ok(Structure { residue: eigenvalues, chains, coimage: hodge.degrees_of_values(field, &levelt) })
    }

    /// The residue of s⁻¹t on the saturation of each block.
    pub fn residues(&self) -> Result<Vec<Matrix<F::Elem>>, Error> {
        self.blocks(&|_| 1)?.map(&self.field, |_, mut connection| Ok(connection.swap_remove(0)))
    }

    fn residue(&self, members: &[usize], matrix: &Matrix<F::Elem>) -> Result<Residue<F::Elem>, Error> {
        let residue = Residue::new(&self.field, self.variables, matrix, &self.trace.eigenvalues(members))?;
        self.trace.note_eigenvalues(members, residue.eigenvalues.iter().copied());
        Ok(residue)
    }
}

/// The coefficients of the product a·b at the given powers of s.
fn series_product<F: Field>(
    field: &F,
    a: &[Matrix<F::Elem>],
    b: &[Matrix<F::Elem>],
    powers: Range<usize>,
) -> Series<F::Elem> {
    let coefficient = |power: usize| {
        let mut sum = Matrix::zero(field, a[0].rows(), b[0].columns());
        for (left, right) in (0..=power).filter_map(|i| a.get(i).zip(b.get(power - i))) {
            sum.add_product(field, left, right);
        }
        sum
    };
    powers.map(coefficient).collect()
}

#[cfg(test)]
mod tests;
