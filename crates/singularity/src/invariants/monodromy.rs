//! The Jordan form of the monodromy, from the Jordan chains of the lattice, and its characteristic polynomial as a
//! product of cyclotomic polynomials.

use std::collections::BTreeMap;

use algebra::arith::Fraction;
use algebra::error::{Error, Result, verify};
use algebra::linalg::Blocks;
use num_integer::Integer as _;

use super::tally;
use crate::lattice::JordanChain;

/// The Jordan form of a matrix M for which the complex monodromy is exp(−2πi·M).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Monodromy {
    /// Ascending.
    pub blocks: Vec<Blocks<Fraction>>,
}

/// The blocks of one size at each primitive root of unity of one order.
pub struct RationalBlocks {
    pub order: i64,
    pub size: usize,
    pub count: usize,
}

impl Monodromy {
    /// The Jordan form with a block for each of the `chains`. An eigenvalue of M matters only modulo ℤ. As in Singular,
    /// a class is represented by its largest eigenvalue in `residue`, minus the largest integer difference between any
    /// two eigenvalues there.
    pub fn from_chains(residue: &[JordanChain], chains: &[JordanChain]) -> Result<Self> {
        let mut ranges: BTreeMap<Fraction, (Fraction, Fraction)> = BTreeMap::new();
        for &JordanChain { degree: eigenvalue, .. } in residue {
            let (least, largest) = ranges.entry(eigenvalue.fract()).or_insert((eigenvalue, eigenvalue));
            (*least, *largest) = (eigenvalue.min(*least), eigenvalue.max(*largest));
        }
        let spread = ranges.values().map(|(least, largest)| largest - least).max().unwrap_or_default();
        let named = chains.iter().map(|chain| {
            let (_, largest) = ranges.get(&chain.degree.fract())?;
            Some(JordanChain { degree: largest - spread, ..*chain })
        });
        let named: Vec<_> =
            named.collect::<Option<_>>().ok_or_else(|| Error::inconsistent("a spectral number has no eigenvalue"))?;
        Ok(Self {
            blocks: tally(named)
                .into_iter()
                .map(|(chain, count)| Blocks { eigenvalue: chain.degree, size: chain.length, count })
                .collect(),
        })
    }

    /// The diagonal matrix with these positive eigenvalues, each named by its fractional part.
    pub(super) fn semisimple(eigenvalues: &[Fraction]) -> Self {
        let class = |value: &Fraction| JordanChain { degree: value.fract(), length: 1 };
        let blocks = tally(eigenvalues.iter().map(class)).into_iter();
        Self { blocks: blocks.map(|(chain, count)| Blocks { eigenvalue: chain.degree, size: 1, count }).collect() }
    }

    /// The pairs (order, size), each with the counts of such blocks at the primitive roots of unity of that order.
    fn by_order(&self) -> BTreeMap<(i64, usize), Vec<usize>> {
        let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for Blocks { eigenvalue, size, count } in &self.blocks {
            groups.entry((*eigenvalue.denom(), *size)).or_default().push(*count);
        }
        groups
    }

    pub fn rational_blocks(&self) -> Vec<RationalBlocks> {
        self.by_order()
            .into_iter()
            .map(|((order, size), counts)| RationalBlocks { order, size, count: counts[0] })
            .collect()
    }

    /// The characteristic polynomial, as pairs (d, e) for the factors Φ_d^e.
    pub fn cyclotomic_factors(&self) -> Vec<(i64, usize)> {
        let blocks = self.rational_blocks();
        blocks
            .chunk_by(|a, b| a.order == b.order)
            .map(|group| (group[0].order, group.iter().map(|blocks| blocks.size * blocks.count).sum()))
            .collect()
    }

    /// The monodromy is an integer matrix, so all primitive roots of unity of one order have the same blocks.
    pub fn check(&self) -> Result<()> {
        let is_rational = |(&(order, _), counts): (&(i64, usize), &Vec<usize>)| {
            let units = (1..=order).filter(|residue| residue.gcd(&order) == 1).take(counts.len() + 1).count();
            units == counts.len() && counts.iter().all(|count| *count == counts[0])
        };
        verify(
            self.by_order().iter().all(is_rational),
            "the characteristic polynomial is not a product of cyclotomic ones",
        )
    }
}
