//! The Bernstein-Sato polynomial.

use std::collections::BTreeMap;
use std::fmt;

use algebra::arith::Fraction;

use crate::lattice::JordanChain;

/// A Bernstein-Sato polynomial b(s), with its factor s + 1. It displays factored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BernsteinSato {
    /// Ascending, with multiplicities.
    pub roots: Vec<(Fraction, usize)>,
}

impl BernsteinSato {
    /// By Malgrange's theorem, b(s) is s + 1 times the minimal polynomial of minus the residue on the saturation.
    pub fn from_residue(longest_chains: &[JordanChain]) -> Self {
        let mut roots = BTreeMap::new();
        for chain in longest_chains {
            let multiplicity = roots.entry(-chain.degree).or_insert(0);
            *multiplicity = chain.length.max(*multiplicity);
        }
        *roots.entry(Fraction::from(-1)).or_insert(0) += 1;
        Self { roots: roots.into_iter().collect() }
    }

    /// The way back: the roots of the residue's minimal polynomial, each as a longest chain.
    pub fn residue_polynomial(&self) -> Vec<JordanChain> {
        let chain = |&(root, count): &(Fraction, usize)| JordanChain {
            degree: -root,
            length: count - usize::from(root == (-1).into()),
        };
        self.roots.iter().map(chain).filter(|chain| chain.length > 0).collect()
    }

    /// The b-function that displays as this text, if there is one.
    pub fn from_text(text: &str) -> Option<Self> {
        let factor = |factor: &str| {
            let (number, power) = factor.split_once(')')?;
            let multiplicity = if power.is_empty() { 1 } else { power.strip_prefix('^')?.parse().ok()? };
            let is_short = number.len() < 19 && !number.contains('-');
            Some((-number.parse::<Fraction>().ok().filter(|_| is_short)?, multiplicity))
        };
        let mut roots: Vec<_> = text.strip_prefix("(s+")?.split("(s+").map(factor).collect::<Option<_>>()?;
        roots.reverse();
        Some(Self { roots }).filter(|bernstein| bernstein.to_string() == text)
    }

    pub fn smooth() -> Self {
        Self::from_residue(&[])
    }

    /// The product of the factors s − root, each to its power. A root may come several times.
    pub fn from_factors(factors: impl IntoIterator<Item = (Fraction, usize)>) -> Self {
        let mut roots = BTreeMap::new();
        for (root, power) in factors.into_iter().filter(|(_, power)| *power > 0) {
            *roots.entry(root).or_insert(0) += power;
        }
        Self { roots: roots.into_iter().collect() }
    }

    pub fn multiplicity(&self, root: Fraction) -> usize {
        self.roots.iter().find(|(known, _)| *known == root).map_or(0, |(_, multiplicity)| *multiplicity)
    }

    /// The distinct roots of b(s)/(s + 1), ascending.
    pub fn reduced_roots(&self) -> impl DoubleEndedIterator<Item = Fraction> + '_ {
        self.roots.iter().filter(|&&root| root != (Fraction::from(-1), 1)).map(|(root, _)| *root)
    }
}

impl fmt::Display for BernsteinSato {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.roots.iter().rev().try_for_each(|(root, multiplicity)| match multiplicity {
            1 => write!(formatter, "(s+{})", -root),
            _ => write!(formatter, "(s+{})^{multiplicity}", -root),
        })
    }
}
