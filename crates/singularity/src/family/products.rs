//! The matrix of the multiplication by a polynomial g: the normal forms of all g·mⱼ, for a family with one parameter.
//!
//! This sweep runs up the graph of the rules. Each monomial holds, for each power of s, a row of its own coordinates in
//! the basis m, which is one linear combination of the rows of the monomials that its rule gives. That suits a square
//! matrix better than the sweep down the graph does. Most monomials have a high degree, and these have coordinates only
//! at the few basis monomials of high degree. And over ℚ the coordinates are short, since they do not depend on the
//! rules.

use std::ops::Range;
use std::sync::Arc;

use algebra::arith::{Field, Ring};
use algebra::error::Result;
use algebra::memory;
use algebra::parallel;
use algebra::poly::Poly;

use super::PartialBasis;
use super::product_plan::{Lane, Plans, Precision, ProductPlan, Role};
use super::rational_rows::RationalRows;
use super::rows::{DenseRows, Inflow, RowStore};

/// Some coefficients of one product.
pub struct Segment<E> {
    /// The j of g·mⱼ.
    pub column: usize,
    level: usize,
    lanes: Arc<[Lane]>,
    /// The index in `lanes` of the first value.
    start: usize,
    values: Vec<E>,
}

/// The coefficient of s^power times the monomial of m with the index `row`.
pub struct Coefficient<'a, E> {
    pub power: usize,
    pub row: usize,
    pub value: &'a E,
}

impl<E> Segment<E> {
    /// Sets the coefficients to zero that `precision` does not want.
    pub fn restrict(&mut self, ring: &impl Ring<Elem = E>, precision: &Precision) {
        for (lane, value) in self.lanes[self.start..].iter().zip(&mut self.values) {
            if self.level + precision.lags[lane.row as usize] >= precision.orders[self.column] + lane.lag as usize {
                *value = ring.zero();
            }
        }
    }

    /// The nonzero coefficients.
    #[inline]
    pub fn coefficients<'a>(&'a self, ring: &'a impl Ring<Elem = E>) -> impl Iterator<Item = Coefficient<'a, E>> {
        let nonzero = self.lanes[self.start..].iter().zip(&self.values).filter(|(_, value)| !ring.is_zero(value));
        nonzero.map(|(lane, value)| Coefficient {
            power: self.level - lane.lag as usize,
            row: lane.row as usize,
            value,
        })
    }
}

impl<E: Clone + Send + Sync> PartialBasis<E> {
    /// The wanted coefficients of the products of g with the basis. Those that are missing are zero.
    pub fn products<F: Field<Elem = E>>(
        &self,
        field: &F,
        g: &Poly<E>,
        precision: &Precision,
        plans: &Plans,
    ) -> Result<Vec<Segment<E>>> {
        let order = precision.orders.iter().copied().fold(0, usize::max);
        super::check_order(order)?;
        field.control().note_order(order);
        let plan = plans.get(field.control(), self, g.monomials().cloned().collect(), precision)?;
        let mut phase = field.control().phase("normal form");
        phase.set_size(plan.nodes.len(), "monomials");
        let mut factors = plan.factors.values(field, self);
        memory::extend(&mut factors, g.coefficients().cloned());
        let sweep = Sweep { ring: field, plan: &plan, factors, gains: self.gains() };
        let report = |done: usize| phase.advance(done, order);
        Ok(match field.exact_value(&field.one()) {
            Some(_) => sweep.in_strips::<RationalRows<F>>(&report),
            None => sweep.in_strips::<DenseRows<F>>(&report),
        })
    }
}

/// A node with the levels at which it has a row.
struct Turn {
    node: usize,
    levels: Range<usize>,
}

struct Sweep<'a, R: Ring> {
    ring: &'a R,
    plan: &'a ProductPlan,
    factors: Vec<R::Elem>,
    /// The degree of each shift.
    gains: Vec<usize>,
}

impl<R: Ring> Sweep<'_, R> {
    /// Each range of lanes is swept by itself.
    fn in_strips<S: RowStore<Ring = R>>(&self, report: &(dyn Fn(usize) + Sync)) -> Vec<Segment<R::Elem>> {
        let width = self.plan.components.iter().map(|lanes| lanes.len()).fold(1, usize::max);
        // The rows that a monomial reads stay in the nearest cache if they are narrower than the widest.
        let count = if R::COST > 1 || width <= S::WIDTH {
            width.div_ceil(S::WIDTH)
        } else {
            (3 * width).div_ceil(2 * S::WIDTH)
        };
        let step = width.div_ceil(count).next_multiple_of(S::LANE_GROUP);
        // The last lanes cost most, so they come first.
        let strips = (0..width).step_by(step).map(|start| start..width.min(start + step)).rev();
        let operations = self.plan.edges.count().saturating_mul(width * R::COST);
        memory::concat(parallel::map_if_long(operations, strips, |lanes| self.run::<S>(lanes, report)))
    }

    /// The nodes that have a row with some of these lanes, ascending.
    fn schedule(&self, lanes: &Range<usize>) -> Vec<Turn> {
        let plan = self.plan;
        let turn = |index: usize| {
            let (node, first_row) = (&plan.nodes[index], &plan.first_rows[index]);
            let misses = (first_row.end as usize <= lanes.start) | (lanes.end <= first_row.start as usize);
            Turn { node: index, levels: node.delay as usize + usize::from(misses)..plan.order - node.first as usize }
        };
        let turns = (0..plan.nodes.len()).filter(|&node| plan.components[node].len() > lanes.start).map(turn);
        memory::collect(turns.filter(|turn| !turn.levels.is_empty()))
    }

    fn run<S: RowStore<Ring = R>>(&self, lanes: Range<usize>, report: &dyn Fn(usize)) -> Vec<Segment<R::Elem>> {
        let Self { ring, plan, .. } = *self;
        let schedule = self.schedule(&lanes);
        let memory = self.gains.iter().copied().fold(0, usize::max);
        let mut rows = S::new(ring, plan.nodes.len(), lanes.len());
        rows.expect(schedule.iter().map(|turn| turn.levels.len().min(memory + 1)).sum());
        let mut segments = Vec::new();
        // The coordinate at a basis monomial counts as multiplied by s^lag, so that all rows end at the same level.
        for level in 0..plan.order {
            report(level);
            rows.begin_level(level.checked_sub(memory + 1));
            for turn in schedule.iter().filter(|turn| turn.levels.contains(&level)) {
                let index = turn.node;
                let inflow = |(shift, &gain): (usize, &usize)| {
                    Some(Inflow { level: level.checked_sub(gain)?, edges: plan.edges.of(index, shift) })
                };
                rows.add(self.gains.iter().enumerate().filter_map(inflow), &self.factors);
                match plan.roles[index] {
                    Role::Product { column } => {
                        let mut values = Vec::new();
                        let mut first = None;
                        let record = |lane: usize, value: R::Elem| {
                            let first = *first.get_or_insert_with(|| {
                                memory::grow(&mut values, lanes.len() - lane);
                                lane
                            });
                            values.resize(lane - first, ring.zero());
                            values.push(value);
                        };
                        rows.finish(None, Some(record));
                        if let Some(first) = first {
                            let start = plan.components[index].start as usize + lanes.start + first;
                            let segment =
                                Segment { column: column as usize, level, lanes: plan.lanes.clone(), start, values };
                            memory::push(&mut segments, segment);
                        }
                        continue;
                    }
                    Role::Basis { lane }
                        if level == plan.nodes[index].delay as usize && lanes.contains(&(lane as usize)) =>
                    {
                        rows.seed(lane as usize - lanes.start, &ring.one());
                    }
                    _ => {}
                }
                rows.finish(Some(index), None::<fn(usize, R::Elem)>);
            }
        }
        segments
    }
}
