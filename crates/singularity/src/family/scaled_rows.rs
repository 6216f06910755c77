//! The rows of an exact sweep over ℤ[1/N], without fractions.
//!
//! All entries of a row share one denominator. To bring a summand to the denominator of the sum, the missing prime
//! powers are multiplied into its short scalar factor, once for all lanes, and not into its long entries. The
//! numerators of a level lie in one array of digits, so a sum allocates nothing.

use std::ops::Range;

use algebra::arith::digits::{self, Digit, Multiple, Sums};
use algebra::arith::{Exponents, Integer, Localized, Ring, Scaled};
use algebra::memory;

use super::rows::{Inflow, RowStore};

pub struct ScaledRows {
    ring: Localized,
    nodes: usize,
    width: usize,
    levels: Vec<Level>,
    /// The summands of the open row are only listed until it is finished, since its denominator depends on them all.
    seeds: Vec<Seed>,
    short_terms: Vec<Summand<Digit>>,
    long_terms: Vec<Summand<Integer>>,
    /// Scratch space for `sum_up`.
    sums: Sums,
    numerators: Vec<Digit>,
}

/// The nonzero rows of one level.
#[derive(Default)]
struct Level {
    /// For each node, an index into `rows`, or [`ZERO_ROW`].
    slots: Vec<u32>,
    rows: Vec<Row>,
    digits: Vec<Digit>,
}

const ZERO_ROW: u32 = u32::MAX;

struct Row {
    exponents: Exponents,
    /// The range in the `digits` of the level that holds the numerators of all lanes, as [`Sums`] lays them out.
    digits: Range<usize>,
}

struct Seed {
    lane: usize,
    value: Scaled,
}

/// A multiple of an earlier row.
struct Summand<M> {
    mantissa: M,
    /// The exponents of the primes of N in the factor and in the row, added up.
    exponents: Exponents,
    level: usize,
    digits: Range<usize>,
}

impl<M> Summand<M> {
    #[inline]
    fn row<'a>(&self, levels: &'a [Level]) -> &'a [Digit] {
        &levels[self.level].digits[self.digits.clone()]
    }
}

impl ScaledRows {
    /// Sums the open row into `numerators`. The row is these numerators times the primes of N to the returned
    /// exponents.
    #[inline]
    fn sum_up(&mut self) -> Exponents {
        let Self { ring, levels, sums, .. } = self;
        let mut least = Exponents::GREATEST;
        self.short_terms.iter().for_each(|term| least = least.least(term.exponents));
        self.long_terms.iter().for_each(|term| least = least.least(term.exponents));
        self.seeds.iter().for_each(|seed| least = least.least(seed.value.exponents));
        least.check();
        ring.control().check();
        while let Some(Seed { lane, value }) = self.seeds.pop() {
            sums.add(lane, &ring.aligned(&value.mantissa, value.exponents.minus(least)));
        }
        while let Some(term) = self.long_terms.pop() {
            ring.control().check();
            sums.add_product(&ring.aligned(&term.mantissa, term.exponents.minus(least)), term.row(levels));
        }
        for term in &mut self.short_terms {
            let excess = term.exponents.minus(least);
            term.mantissa = ring.aligned_digit(term.mantissa, excess).unwrap_or_else(|| {
                sums.add_product(&ring.aligned(&term.mantissa.into(), excess), term.row(levels));
                0
            });
        }
        let multiples = self.short_terms.iter().map(|term| Multiple { factor: term.mantissa, long: term.row(levels) });
        sums.take_with(multiples, &mut self.numerators);
        self.short_terms.clear();
        least
    }
}

impl RowStore for ScaledRows {
    type Ring = Localized;

    const WIDTH: usize = 16;
    const LANE_GROUP: usize = 1;
    const IS_COSTLY: bool = true;

    fn new(ring: &Localized, nodes: usize, width: usize) -> Self {
        Self {
            ring: ring.clone(),
            nodes,
            width,
            levels: Vec::new(),
            seeds: Vec::new(),
            short_terms: Vec::new(),
            long_terms: Vec::new(),
            sums: Sums::new(width),
            numerators: Vec::new(),
        }
    }

    fn begin_level(&mut self, forgotten: Option<usize>) {
        let mut level = forgotten.map(|index| std::mem::take(&mut self.levels[index])).unwrap_or_default();
        level.slots.clear();
        level.slots.resize(self.nodes, ZERO_ROW);
        level.rows.clear();
        level.digits.clear();
        self.levels.push(level);
    }

    fn seed(&mut self, lane: usize, value: &Scaled) {
        self.seeds.push(Seed { lane, value: value.clone() });
    }

    #[inline]
    fn add<'a>(&mut self, inflows: impl Iterator<Item = Inflow<'a>>, factors: &[Scaled]) {
        for Inflow { level, edges } in inflows {
            let Level { slots, rows, .. } = &self.levels[level];
            for edge in edges {
                let Some(row) = rows.get(slots[edge.source as usize] as usize) else { continue };
                let factor = &factors[edge.factor as usize];
                let (exponents, digits) = (factor.exponents.plus(row.exponents), row.digits.clone());
                match digits::single(&factor.mantissa) {
                    Some(0) => {}
                    Some(mantissa) => self.short_terms.push(Summand { mantissa, exponents, level, digits }),
                    None => {
                        self.long_terms.push(Summand { mantissa: factor.mantissa.clone(), exponents, level, digits })
                    }
                }
            }
        }
    }

    #[inline]
    fn finish(&mut self, node: Option<usize>, visitor: Option<impl FnMut(usize, Scaled)>) {
        if self.short_terms.is_empty() && self.long_terms.is_empty() && self.seeds.is_empty() {
            return;
        }
        let exponents = self.sum_up();
        if let Some(mut visit) = visitor {
            for lane in 0..self.width {
                let mantissa = digits::to_integer(self.numerators.iter().skip(lane).step_by(self.width));
                if !mantissa.is_zero() {
                    visit(lane, Scaled { mantissa, exponents });
                }
            }
        }
        if let Some((node, level)) = node.zip(self.levels.last_mut()).filter(|_| !self.numerators.is_empty()) {
            let start = level.digits.len();
            memory::grow(&mut level.digits, self.numerators.len());
            level.digits.extend_from_slice(&self.numerators);
            level.slots[node] = level.rows.len() as u32;
            memory::push(&mut level.rows, Row { exponents, digits: start..level.digits.len() });
        }
    }
}
