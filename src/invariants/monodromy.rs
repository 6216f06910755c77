//! The Jordan form of the monodromy.

use std::collections::BTreeMap;

use num_integer::Integer as _;
use num_rational::BigRational;

use super::{big, tally};
use crate::arith::Fraction;
use crate::error::{Error, Result, verify};

/// The Jordan form of a matrix M for which the complex monodromy is exp(−2πi·M).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Monodromy {
    /// Eigenvalue, size and count, ascending.
    pub(crate) blocks: Vec<(Fraction, usize, usize)>,
}

/// Equal Jordan blocks of a [`Monodromy`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JordanBlocks {
    /// The eigenvalue of M. Only its class modulo ℤ has a meaning; the representative is the one that Singular prints.
    pub eigenvalue: BigRational,
    /// The size of each block.
    pub size: usize,
    /// The number of blocks.
    pub count: usize,
}

impl Monodromy {
    /// A class modulo ℤ is named by its largest eigenvalue of the residue, less the largest integer
    /// difference between any two eigenvalues.
    pub(super) fn from_chains(residue: &[(Fraction, usize)], chains: &[(Fraction, usize)]) -> Result<Self> {
        let mut ranges: BTreeMap<Fraction, (Fraction, Fraction)> = BTreeMap::new();
        for &(eigenvalue, _) in residue {
            let (least, largest) = ranges.entry(eigenvalue.fract()).or_insert((eigenvalue, eigenvalue));
            (*least, *largest) = (eigenvalue.min(*least), eigenvalue.max(*largest));
        }
        let spread = ranges.values().map(|(least, largest)| largest - least).max().unwrap_or_default();
        let named = chains.iter().map(|(head, length)| Some((ranges.get(&head.fract())?.1 - spread, *length)));
        let named: Vec<_> =
            named.collect::<Option<_>>().ok_or_else(|| Error::inconsistent("a spectral number has no eigenvalue"))?;
        Ok(Self {
            blocks: tally(named).into_iter().map(|((eigenvalue, size), count)| (eigenvalue, size, count)).collect(),
        })
    }

    /// The blocks, by ascending eigenvalue and then by ascending size.
    pub fn blocks(&self) -> Vec<JordanBlocks> {
        self.blocks
            .iter()
            .map(|&(eigenvalue, size, count)| JordanBlocks { eigenvalue: big(eigenvalue), size, count })
            .collect()
    }

    /// The pairs (order, size), each with the counts of such blocks at the primitive roots of unity of that order.
    fn by_order(&self) -> BTreeMap<(i64, usize), Vec<usize>> {
        let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (eigenvalue, size, count) in &self.blocks {
            groups.entry((*eigenvalue.denom(), *size)).or_default().push(*count);
        }
        groups
    }

    /// The order of an eigenvalue, a size, and the number of such blocks at each eigenvalue of that order.
    pub(crate) fn rational_blocks(&self) -> Vec<(i64, usize, usize)> {
        self.by_order().into_iter().map(|((order, size), counts)| (order, size, counts[0])).collect()
    }

    /// The characteristic polynomial, as pairs (d, e) for the factors Φ_d^e.
    pub(crate) fn cyclotomic_factors(&self) -> Vec<(i64, usize)> {
        let blocks = self.rational_blocks();
        blocks
            .chunk_by(|a, b| a.0 == b.0)
            .map(|group| (group[0].0, group.iter().map(|(_, size, count)| size * count).sum()))
            .collect()
    }

    /// The monodromy is an integer matrix, so all primitive roots of unity of one order have the same blocks.
    pub(super) fn check(&self) -> Result<()> {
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
