//! The rows of an exact sweep over ℤ[1/N].
//!
//! A row has one denominator. The powers that bring a term to it go into the factor, which is short, once for all
//! lanes. The numerators of a level lie in one array of digits, so a sum allocates nothing.

use std::ops::Range;

use super::plan::Edge;
use super::rows::RowStore;
use crate::arith::digits::{self, Digit, Sum};
use crate::arith::{Exponents, Integer, Localized, Ring, Scaled};
use crate::memory;

pub struct ScaledRows {
    ring: Localized,
    nodes: usize,
    levels: Vec<Level>,
    /// The open row is only noted until it is finished, since its denominator depends on all its terms.
    seeds: Vec<Seed>,
    terms: Vec<Summand>,
    /// Room to work in: a sum for each lane, and the digits of a factor.
    sums: Vec<Sum>,
    factor: Vec<Digit>,
}

/// The nonzero rows of one level.
#[derive(Default)]
struct Level {
    /// For each node, an index into `rows`, or [`ZERO_ROW`].
    slots: Vec<u32>,
    rows: Vec<Row>,
    numerators: Vec<Numerator>,
    digits: Vec<Digit>,
}

const ZERO_ROW: u32 = u32::MAX;

struct Row {
    exponents: Exponents,
    numerators: Range<usize>,
}

struct Numerator {
    lane: usize,
    digits: Range<usize>,
}

struct Seed {
    lane: usize,
    value: Scaled,
}

/// A multiple of an earlier row.
struct Summand {
    level: usize,
    numerators: Range<usize>,
    mantissa: Integer,
    /// Those of the factor and the row together.
    exponents: Exponents,
}

impl ScaledRows {
    /// Moves the open row into the sums, and gives the exponents that they are to be multiplied by.
    #[inline]
    fn sum_up(&mut self) -> Option<Exponents> {
        let of_seeds = self.seeds.iter().map(|seed| seed.value.exponents);
        let least = self.terms.iter().map(|term| term.exponents).chain(of_seeds).reduce(Exponents::least)?;
        least.check();
        for Seed { lane, value } in &self.seeds {
            self.ring.align(&value.mantissa, value.exponents.minus(least), &mut self.factor);
            self.sums[*lane].add_product(&[1], &self.factor);
        }
        for term in &self.terms {
            self.ring.control().check();
            self.ring.align(&term.mantissa, term.exponents.minus(least), &mut self.factor);
            let level = &self.levels[term.level];
            for Numerator { lane, digits } in &level.numerators[term.numerators.clone()] {
                self.sums[*lane].add_product(&self.factor, &level.digits[digits.clone()]);
            }
        }
        self.seeds.clear();
        self.terms.clear();
        Some(least)
    }
}

impl RowStore for ScaledRows {
    type Ring = Localized;

    const WIDTH: usize = 32;
    const LANE_GROUP: usize = 1;
    const IS_COSTLY: bool = true;

    fn new(ring: &Localized, nodes: usize, width: usize) -> Self {
        Self {
            ring: ring.clone(),
            nodes,
            levels: Vec::new(),
            seeds: Vec::new(),
            terms: Vec::new(),
            sums: vec![Sum::default(); width],
            factor: Vec::new(),
        }
    }

    fn begin_level(&mut self, forgotten: Option<usize>) {
        let mut level = forgotten.map(|index| std::mem::take(&mut self.levels[index])).unwrap_or_default();
        level.slots.clear();
        level.slots.resize(self.nodes, ZERO_ROW);
        level.rows.clear();
        level.numerators.clear();
        level.digits.clear();
        self.levels.push(level);
    }

    fn seed(&mut self, lane: usize, value: &Scaled) {
        self.seeds.push(Seed { lane, value: value.clone() });
    }

    #[inline]
    fn add(&mut self, level: usize, edges: &[Edge], factors: &[Scaled]) {
        let Level { slots, rows, .. } = &self.levels[level];
        for (edge, factor) in edges.iter().zip(factors) {
            let slot = slots[edge.source as usize];
            if slot != ZERO_ROW && !factor.mantissa.is_zero() {
                let row = &rows[slot as usize];
                self.terms.push(Summand {
                    level,
                    numerators: row.numerators.clone(),
                    mantissa: factor.mantissa.clone(),
                    exponents: factor.exponents.plus(row.exponents),
                });
            }
        }
    }

    #[inline]
    fn finish(&mut self, node: Option<usize>, visitor: Option<impl FnMut(usize, Scaled)>) {
        let Some((exponents, level)) = self.sum_up().zip(self.levels.last_mut()) else { return };
        let first = level.numerators.len();
        for (lane, sum) in self.sums.iter_mut().enumerate().filter(|(_, sum)| sum.room() > 0) {
            let start = level.digits.len();
            memory::grow(&mut level.digits, sum.room());
            sum.take(&mut level.digits);
            if level.digits.len() > start {
                memory::push(&mut level.numerators, Numerator { lane, digits: start..level.digits.len() });
            }
        }
        let numerators = first..level.numerators.len();
        if let Some(mut visit) = visitor {
            for Numerator { lane, digits } in &level.numerators[numerators.clone()] {
                visit(*lane, Scaled { mantissa: digits::to_integer(&level.digits[digits.clone()]), exponents });
            }
        }
        if let Some(node) = node.filter(|_| !numerators.is_empty()) {
            level.slots[node] = level.rows.len() as u32;
            memory::push(&mut level.rows, Row { exponents, numerators });
        }
    }
}
