//! The normal forms of many polynomials at once, by one pass over the plan of their reduction.
//!
//! Each monomial holds a row with one coefficient for each polynomial. The monomials are visited in descending order,
//! one power of s after the other. So all rows that contribute to a monomial are known when it is reached, and its row
//! is a single linear combination of them. The rows at the basis monomials are the normal forms.

use std::ops::Range;

use algebra::arith::Ring;
use algebra::linalg::Components;
use algebra::memory;
use algebra::parallel;
use algebra::poly::Key;
use rustc_hash::FxHashMap;

use super::PartialBasis;
use super::graph::Node;
use super::plan::Plan;
use super::request::{Multiple, Parts, Position, Request, Target};
use super::rows::{Inflow, RowStore};

/// If the arithmetic is costly, the connected components of the graph are dealt into at most this many parts, which
/// threads can sweep separately.
const PARTS: usize = 8;

/// A term of a column that survives the cut.
pub struct Input<'a, E> {
    pub column: usize,
    pub power: usize,
    pub key: Key,
    pub coefficient: &'a E,
}

/// A monomial in s.
pub struct Level {
    pub degree: u32,
    /// For each shift, the index of the level that is this monomial divided by the shift, if the shift divides it.
    pub origins: Vec<Option<usize>>,
}

/// A share of the sweep that depends on no other: a range of lanes, in some connected components of the graph.
pub struct Strip {
    lanes: Range<usize>,
    /// The nodes of these components, descending as monomials.
    schedule: Vec<usize>,
}

/// An input, placed where the sweep meets it.
struct Seed<'a, E> {
    level: usize,
    node: usize,
    lane: usize,
    coefficient: &'a E,
}

pub struct Sweep<'a, R: Ring> {
    ring: &'a R,
    basis: &'a PartialBasis<R::Elem>,
    request: &'a Request<'a, R::Elem>,
    plan: &'a Plan,
    factors: Vec<R::Elem>,
    levels: Vec<Level>,
    seeds: Vec<Seed<'a, R::Elem>>,
    /// Columns in different components of the graph never meet, so they share a lane of the rows.
    /// A grading that splits H into many blocks thus makes the rows short.
    component_of: Vec<usize>,
    columns_of: FxHashMap<usize, Vec<usize>>,
    width: usize,
    basis_indices: FxHashMap<Key, usize>,
}

impl<'a, R: Ring> Sweep<'a, R> {
    pub fn new(
        ring: &'a R,
        basis: &'a PartialBasis<R::Elem>,
        request: &'a Request<'a, R::Elem>,
        plan: &'a Plan,
        levels: Vec<Level>,
        inputs: &[Input<'a, R::Elem>],
    ) -> Self {
        let (nodes, order) = (&plan.nodes, request.order as u32);
        let matters =
            |node: usize, degree: u32| request.parts != Parts::Remainder || degree + nodes[node].delay < order;
        let mut components = Components::new(nodes.len() + request.columns.len());
        plan.components.iter().enumerate().for_each(|(node, &least)| components.join(node, least));
        let inputs = inputs.iter().filter_map(|input| Some((plan.index_of(input.key)?, input)));
        let inputs: Vec<_> = inputs.filter(|(node, input)| matters(*node, levels[input.power].degree)).collect();
        inputs.iter().for_each(|(node, input)| components.join(*node, nodes.len() + input.column));
        let mut columns_of: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        let assign_lane = |column: usize| {
            let columns = columns_of.entry(components.representative(nodes.len() + column)).or_default();
            columns.push(column);
            columns.len() - 1
        };
        let lanes: Vec<usize> = (0..request.columns.len()).map(assign_lane).collect();
        let seed = |&(node, input): &(usize, &Input<'a, R::Elem>)| Seed {
            level: input.power,
            node,
            lane: lanes[input.column],
            coefficient: input.coefficient,
        };
        let mut seeds = memory::collect(inputs.iter().map(seed));
        seeds.sort_unstable_by_key(|seed| (seed.level, seed.node));
        Self {
            factors: plan.factors.values(ring, basis),
            component_of: (0..nodes.len()).map(|node| components.representative(node)).collect(),
            width: lanes.iter().max().map_or(0, |lane| lane + 1),
            basis_indices: basis.basis.iter().map(|monomial| basis.packing.pack(monomial)).zip(0..).collect(),
            ring,
            basis,
            request,
            plan,
            levels,
            seeds,
            columns_of,
        }
    }

    pub fn strips<S: RowStore>(&self) -> Vec<Strip> {
        let parts = if S::IS_COSTLY { PARTS.min(self.columns_of.len()) } else { 1 };
        let threads = parallel::threads();
        let least_count = if S::IS_COSTLY && parts < 2 * threads { threads } else { 1 };
        let count = self.width.div_ceil(S::WIDTH).max(least_count);
        let step = self.width.div_ceil(count).next_multiple_of(S::LANE_GROUP).max(1);
        let mut components = Vec::from_iter(self.columns_of.keys());
        components.sort_unstable();
        let part_of =
            |node: &usize| components.partition_point(|&&component| component < self.component_of[*node]) % parts;
        let strips_of = |part: usize| {
            let of_part = components.iter().skip(part).step_by(parts);
            let width = of_part.map(|component| self.columns_of[component].len()).fold(0, usize::max);
            let nodes = (0..self.plan.nodes.len()).filter(move |node| parts == 1 || part_of(node) == part);
            let strip = move |start: usize| Strip {
                lanes: start..width.min(start + step),
                schedule: memory::collect(nodes.clone()),
            };
            (0..width).step_by(step).map(strip)
        };
        (0..parts).flat_map(strips_of).collect()
    }

    pub fn run<S: RowStore<Ring = R>>(&self, strip: &Strip, report: impl Fn(usize)) -> Vec<(Position, R::Elem)> {
        let Strip { lanes, schedule } = strip;
        let memory = self.basis.longest_step_in_s() as u32;
        let is_own = |seed: &&Seed<R::Elem>| lanes.contains(&seed.lane) && schedule.binary_search(&seed.node).is_ok();
        let mut seeds = self.seeds.iter().filter(is_own).peekable();
        let mut rows = S::new(self.ring, self.plan.nodes.len(), lanes.len());
        let (mut results, mut forgotten) = (Vec::new(), 0);
        for (power, level) in self.levels.iter().enumerate() {
            report(power);
            // A level that is too far back for any rule to reach the current level gives its memory to the current
            // level.
            let is_past = self.levels[forgotten].degree.saturating_add(memory) < level.degree;
            rows.begin_level(is_past.then_some(forgotten));
            forgotten += usize::from(is_past);
            for &index in schedule {
                let node = &self.plan.nodes[index];
                let is_cut = level.degree + node.delay >= self.request.order as u32;
                if level.degree < node.first || is_cut && self.request.parts == Parts::Remainder {
                    continue;
                }
                while let Some(seed) = seeds.next_if(|seed| (seed.level, seed.node) == (power, index)) {
                    rows.seed(seed.lane - lanes.start, seed.coefficient);
                }
                let inflow = |(shift, origin): (usize, &Option<usize>)| {
                    Some(Inflow { level: (*origin)?, edges: self.plan.edges.of(index, shift) })
                };
                rows.add(level.origins.iter().enumerate().filter_map(inflow), &self.factors);
                let record = |lane: usize, value: R::Elem| {
                    let column = self.columns_of[&self.component_of[index]][lanes.start + lane];
                    memory::push(&mut results, (Position { column, power, target: self.target(node, is_cut) }, value));
                };
                let is_wanted = is_cut || node.rule.is_none() || self.request.parts == Parts::All;
                rows.finish((!is_cut).then_some(index), is_wanted.then_some(record));
            }
        }
        results
    }

    fn target(&self, node: &Node, is_cut: bool) -> Target {
        match node.rule.map(|rule| &self.basis.rules[rule as usize]) {
            _ if is_cut => Target::Rest(Box::new(self.basis.packing.unpack(node.key))),
            None => Target::Basis(self.basis_indices[&node.key]),
            Some(rule) => {
                let monomial = self.basis.packing.unpack(node.key).div(&rule.lead);
                Target::Quotient(Box::new(Multiple { element: rule.element, monomial }))
            }
        }
    }
}
