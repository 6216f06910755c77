//! Jordan chains of the monodromy that split the Hodge filtration.
//!
//! The input is the nilpotent matrix N on one generalised eigenspace of the monodromy, and a *level* for each basis
//! vector. The step F_ℓ of the filtration is spanned by the basis vectors of level at most ℓ, and N maps F_ℓ into
//! F_(ℓ+1). The output is a Jordan basis of N that is adapted to F.
//!
//! N is a morphism of mixed Hodge structures, hence strict for F. That is why such a basis exists, and why the graded
//! part of N has chains of the same lengths and levels.

use algebra::arith::{Field, Fraction};
use algebra::error::{Result, verify};
use algebra::linalg::{Echelon, Matrix};

use super::JordanChain;

/// The vectors v, Nv, N²v, … down to the kernel. They lie at `level`, `level + 1`, ….
pub struct Chain<E> {
    pub level: usize,
    pub vectors: Vec<Vec<E>>,
}

impl<E> Chain<E> {
    /// The V-degree of the head and the length of the chain. `class` is the fractional part of its V-degrees.
    pub fn shape(&self, class: Fraction) -> JordanChain {
        JordanChain { degree: class + self.level as i64, length: self.vectors.len() }
    }
}

/// The part of N that raises the level by exactly one.
pub fn graded_part<F: Field>(field: &F, nilpotent: &Matrix<F::Elem>, levels: &[usize]) -> Result<Matrix<F::Elem>> {
    let part = |keep: fn(&usize, &usize) -> bool| {
        let entry = |i: usize, j: usize| {
            if keep(&levels[i], &(levels[j] + 1)) { nilpotent[(i, j)].clone() } else { field.zero() }
        };
        Matrix::from_fn(levels.len(), levels.len(), entry)
    };
    verify(part(usize::gt).is_zero(field), "the monodromy breaks Griffiths transversality")?;
    Ok(part(usize::eq))
}

/// A Jordan basis of N that splits the filtration, found level by level from the lowest. The new heads of length l at
/// the level ℓ are a basis of F_ℓ ∩ ker Nˡ modulo the chain vectors found so far.
pub fn split<F: Field>(field: &F, nilpotent: &Matrix<F::Elem>, levels: &[usize]) -> Result<Vec<Chain<F::Elem>>> {
    let (size, transposed) = (levels.len(), nilpotent.transpose());
    let everything: Vec<usize> = (0..size).collect();
    let (mut chains, mut span) = (Vec::<Chain<F::Elem>>::new(), Echelon::default());
    let mut powers = vec![nilpotent.clone()];
    for level in 0..=levels.iter().copied().max().unwrap_or(0) {
        for vector in chains.iter().filter_map(|chain| chain.vectors.get(level - chain.level)) {
            verify(span.insert(field, vector.clone()), "the monodromy is not strict")?;
        }
        let members: Vec<usize> = (0..size).filter(|&j| levels[j] <= level).collect();
        let mut length = 0;
        while span.rank() < members.len() && length < size {
            if length == powers.len() {
                powers.push(powers[length - 1].mul(field, nilpotent));
            }
            let kernel = powers[length].select(&everything, &members).row_space(field).kernel(field, members.len());
            length += 1;
            for coordinates in kernel {
                let mut head = vec![field.zero(); size];
                members.iter().zip(coordinates).for_each(|(&j, coordinate)| head[j] = coordinate);
                if span.insert(field, head.clone()) {
                    let vectors =
                        std::iter::successors(Some(head), |vector| Some(transposed.combine_rows(field, vector)));
                    chains.push(Chain { level, vectors: vectors.take(length).collect() });
                }
            }
        }
    }
    verify(chains.iter().map(|chain| chain.vectors.len()).sum::<usize>() == size, "the Jordan chains are not a basis")?;
    Ok(chains)
}
