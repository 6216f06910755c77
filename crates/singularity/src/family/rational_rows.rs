//! The rows of an exact sweep over ℚ, each as integers over one denominator, in lowest terms.
//!
//! A sum brings its summands to a common denominator through their scalar factors, once for all lanes. It then takes
//! one gcd for the row, where separate fractions would take one for each product.

use std::ops::Range;

use algebra::arith::digits::{self, Digit, Sums};
use algebra::arith::{Field, Integer, Natural, Rational};
use algebra::memory;
use dashu_base::{DivRem, Gcd};

use super::rows::{Inflow, RowStore};

pub struct RationalRows<F> {
    field: F,
    nodes: usize,
    width: usize,
    levels: Vec<Level>,
    /// The summands of the open row are only listed until it is finished, since its denominator depends on them all.
    summands: Vec<Summand>,
    /// Scratch space for `sum_up`.
    sums: Sums,
    digits: Vec<Digit>,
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
    denominator: Natural,
    /// The range in the `digits` of the level that holds the numerators of all lanes, as [`Sums`] lays them out.
    digits: Range<usize>,
}

/// A fraction times some integers.
struct Summand {
    numerator: Integer,
    denominator: Natural,
    integers: Integers,
}

enum Integers {
    Unit { lane: usize },
    Row { level: usize, digits: Range<usize> },
}

/// Integers over one denominator.
struct Fractions {
    numerators: Vec<Integer>,
    denominator: Natural,
}

impl<F: Field> RationalRows<F> {
    fn sum_up(&mut self) -> Fractions {
        let mut denominator = Natural::ONE;
        for summand in &self.summands {
            let rest = &denominator % &summand.denominator;
            if !rest.is_zero() {
                denominator *= &summand.denominator / rest.gcd(&summand.denominator);
            }
        }
        for summand in self.summands.drain(..) {
            self.field.control().check();
            let factor = digits::from_integer(&(summand.numerator * (&denominator / summand.denominator)));
            match summand.integers {
                Integers::Unit { lane } => self.sums.add(lane, &factor),
                Integers::Row { level, digits } => self.sums.add_product(&factor, &self.levels[level].digits[digits]),
            }
        }
        self.sums.take(&mut self.digits);
        let numerator = |lane: usize| digits::to_integer(self.digits.iter().skip(lane).step_by(self.width));
        Fractions { numerators: (0..self.width).map(numerator).collect(), denominator }
    }
}

impl Fractions {
    /// Cancels the common factor. The factor of the first numerators nearly always divides the later ones too, which
    /// the division by it then shows.
    fn cancel(&mut self) {
        let mut common = self.denominator.clone();
        for lane in 0..self.numerators.len() {
            if common.is_one() {
                return;
            }
            let (quotient, rest) = (&self.numerators[lane]).div_rem(&common);
            if rest.is_zero() {
                self.numerators[lane] = quotient;
                continue;
            }
            let smaller = (&common).gcd(&rest);
            let excess = std::mem::replace(&mut common, smaller) / &common;
            self.numerators[..lane].iter_mut().for_each(|numerator| *numerator *= &excess);
            self.numerators[lane] = quotient * excess + rest / &common;
        }
        self.denominator /= common;
    }
}

impl<F: Field> RowStore for RationalRows<F> {
    type Ring = F;

    const WIDTH: usize = 32;
    const LANE_GROUP: usize = 1;
    const IS_COSTLY: bool = true;

    fn new(field: &F, nodes: usize, width: usize) -> Self {
        let sums = Sums::new(width);
        Self { field: field.clone(), nodes, width, levels: Vec::new(), summands: Vec::new(), sums, digits: Vec::new() }
    }

    fn begin_level(&mut self, forgotten: Option<usize>) {
        let mut level = forgotten.map(|index| std::mem::take(&mut self.levels[index])).unwrap_or_default();
        level.slots.clear();
        level.slots.resize(self.nodes, ZERO_ROW);
        level.rows.clear();
        level.digits.clear();
        self.levels.push(level);
    }

    fn seed(&mut self, lane: usize, value: &F::Elem) {
        let (numerator, denominator) = self.field.exact_value(value).expect("the field is ℚ").clone().into_parts();
        self.summands.push(Summand { numerator, denominator, integers: Integers::Unit { lane } });
    }

    fn add<'a>(&mut self, inflows: impl Iterator<Item = Inflow<'a>>, factors: &[F::Elem]) {
        for Inflow { level, edges } in inflows {
            let Level { slots, rows, .. } = &self.levels[level];
            for edge in edges {
                let Some(row) = rows.get(slots[edge.source as usize] as usize) else { continue };
                let factor = self.field.exact_value(&factors[edge.factor as usize]).expect("the field is ℚ");
                self.summands.push(Summand {
                    numerator: factor.numerator().clone(),
                    denominator: factor.denominator() * &row.denominator,
                    integers: Integers::Row { level, digits: row.digits.clone() },
                });
            }
        }
    }

    fn finish(&mut self, node: Option<usize>, visitor: Option<impl FnMut(usize, F::Elem)>) {
        if self.summands.is_empty() {
            return;
        }
        let mut sum = self.sum_up();
        if self.digits.is_empty() {
            return;
        }
        sum.cancel();
        if let Some(mut visit) = visitor {
            for (lane, numerator) in sum.numerators.iter().enumerate().filter(|(_, numerator)| !numerator.is_zero()) {
                let value = Rational::from_parts(numerator.clone(), sum.denominator.clone());
                visit(lane, self.field.rational(&value).expect("the field is ℚ"));
            }
        }
        if let Some((node, level)) = node.zip(self.levels.last_mut()) {
            let start = level.digits.len();
            digits::append_lanes(&sum.numerators, &mut level.digits);
            level.slots[node] = level.rows.len() as u32;
            memory::push(&mut level.rows, Row { denominator: sum.denominator, digits: start..level.digits.len() });
        }
    }
}
