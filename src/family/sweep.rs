//! The normal form of many polynomials at once.
//!
//! Each monomial holds a row with one coefficient for each polynomial. The monomials are visited in
//! descending order, one power of s after the other, so that a row is complete when it is reached:
//! it is a single linear combination of earlier rows.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::PartialBasis;
use super::normal_forms::{Multiple, Parts, Position, Request, Target};
use super::plan::Plan;
use crate::arith::{Ring, Term};
use crate::linalg::Components;
use crate::memory;
use crate::poly::Key;

/// Lanes are handled in groups of this many, as the vector kernels like them.
const LANE_GROUP: usize = 4;
/// Costly rows that are too short for several strips are shared out by their components, in this many parts.
const PARTS: usize = 4;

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
    /// For each shift, the level that it leads here from.
    pub origins: Vec<Option<usize>>,
}

/// A part of the work that depends on no other: some lanes of the components of one class.
pub struct Strip {
    lanes: Range<usize>,
    /// The nodes of these components, descending as monomials.
    schedule: Vec<usize>,
}

/// Where the row of a node is, and the lanes outside which it is zero.
#[derive(Clone, Copy, Default)]
struct Slot {
    row: u32,
    start: u8,
    end: u8,
}

/// The nonzero rows of one level.
struct Rows<E> {
    slots: Vec<Slot>,
    entries: Vec<E>,
}

impl<E> Default for Rows<E> {
    fn default() -> Self {
        Self { slots: Vec::new(), entries: Vec::new() }
    }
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
    /// The nodes that matter, descending as monomials.
    pub schedule: Vec<usize>,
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
        let schedule: Vec<usize> = (0..nodes.len()).filter(|&node| matters(node, nodes[node].first)).collect();
        let mut components = Components::new(nodes.len() + request.columns.len());
        for &node in &schedule {
            ring.control().check();
            for edge in (0..basis.shifts.len()).flat_map(|shift| plan.edges_into(node, shift)) {
                components.join(node, plan.edges[edge].source as usize);
            }
        }
        let inputs = inputs.iter().map(|input| (plan.index_of(input.key), input));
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
            factors: plan.factors(ring, basis, &schedule),
            component_of: (0..nodes.len()).map(|node| components.representative(node)).collect(),
            width: lanes.iter().max().map_or(0, |lane| lane + 1),
            basis_indices: basis.basis.iter().map(|monomial| basis.packing.pack(monomial)).zip(0..).collect(),
            ring,
            basis,
            request,
            plan,
            levels,
            schedule,
            seeds,
            columns_of,
        }
    }

    pub fn strips(&self) -> Vec<Strip> {
        let count = self.width.div_ceil(R::STRIP_WIDTH).max(1);
        let step = self.width.div_ceil(count).next_multiple_of(LANE_GROUP.min(R::STRIP_WIDTH)).max(1);
        let is_costly = R::STRIP_WIDTH < LANE_GROUP;
        let parts = if is_costly && count < PARTS { PARTS } else { 1 };
        let mut components = Vec::from_iter(self.columns_of.keys());
        components.sort_unstable();
        let part_of = |node: &usize| components.partition_point(|&&own| own < self.component_of[*node]) % parts;
        let strip = |start: usize, part: usize| Strip {
            lanes: start..self.width.min(start + step),
            schedule: memory::collect(self.schedule.iter().copied().filter(|node| parts == 1 || part_of(node) == part)),
        };
        (0..self.width).step_by(step).flat_map(|start| (0..parts).map(move |part| strip(start, part))).collect()
    }

    pub fn run(&self, Strip { lanes, schedule }: &Strip, report: impl Fn(usize)) -> Vec<(Position, R::Elem)> {
        let (ring, first_lane, width) = (self.ring, lanes.start, lanes.len());
        let memory = self.basis.longest_step_in_s() as u32;
        let is_own = |seed: &&Seed<R::Elem>| lanes.contains(&seed.lane) && schedule.binary_search(&seed.node).is_ok();
        let mut seeds = self.seeds.iter().filter(is_own).peekable();
        let (mut all_rows, mut forgotten) = (Vec::<Rows<R::Elem>>::new(), 0);
        let (mut results, mut terms, mut row) = (Vec::new(), Vec::new(), vec![ring.zero(); width]);
        for (power, level) in self.levels.iter().enumerate() {
            report(power);
            // A level that no rule reaches from any more hands on its memory.
            let mut rows = Rows::default();
            while self.levels[forgotten].degree.saturating_add(memory) < level.degree {
                rows = std::mem::take(&mut all_rows[forgotten]);
                forgotten += 1;
            }
            rows.slots.clear();
            rows.slots.resize(self.plan.nodes.len(), Slot::default());
            rows.entries.clear();
            all_rows.push(rows);
            for &index in schedule {
                let node = &self.plan.nodes[index];
                let is_cut = level.degree + node.delay >= self.request.order as u32;
                if level.degree < node.first || is_cut && self.request.parts == Parts::Remainder {
                    continue;
                }
                let mut touched = false;
                while let Some(seed) = seeds.next_if(|seed| (seed.level, seed.node) == (power, index)) {
                    (row[seed.lane - first_lane], touched) = (seed.coefficient.clone(), true);
                }
                for (shift, origin) in level.origins.iter().enumerate() {
                    let Some(rows) = origin.map(|origin| &all_rows[origin]) else { continue };
                    touched |= self.add_sources(&mut row, rows, self.plan.edges_into(index, shift), &mut terms);
                }
                let is_nonzero = |entry: &R::Elem| !ring.is_zero(entry);
                if let Some(start) = touched.then(|| row.iter().position(is_nonzero)).flatten() {
                    self.record(&mut results, index, power, is_cut, first_lane, &row);
                    if !is_cut {
                        let rows = &mut all_rows[power];
                        let end = row.iter().rposition(is_nonzero).map_or(0, |last| last + 1);
                        rows.slots[index] =
                            Slot { row: (rows.entries.len() / width) as u32, start: start as u8, end: end as u8 };
                        memory::grow(&mut rows.entries, width);
                        rows.entries.append(&mut row);
                    }
                    row.clear();
                    row.resize(width, ring.zero());
                }
            }
        }
        results
    }

    /// Adds what comes along some edges, and tells whether anything does. `terms` is only room to work in.
    #[inline]
    fn add_sources(
        &self,
        row: &mut [R::Elem],
        rows: &Rows<R::Elem>,
        edges: Range<usize>,
        terms: &mut Vec<Term<R::Elem>>,
    ) -> bool {
        let (mut start, mut end) = (u8::MAX, 0);
        terms.clear();
        for (edge, factor) in self.plan.edges[edges.clone()].iter().zip(&self.factors[edges]) {
            let slot = rows.slots[edge.source as usize];
            if slot.end > 0 {
                (start, end) = (start.min(slot.start), end.max(slot.end));
                terms.push((factor.clone(), slot.row as usize * row.len()));
            }
        }
        if end > 0 {
            let start = usize::from(start) / LANE_GROUP * LANE_GROUP;
            let end = usize::from(end).next_multiple_of(LANE_GROUP).min(row.len());
            self.ring.add_combination(&mut row[start..end], terms, &rows.entries[start..]);
        }
        end > 0
    }

    fn record(
        &self,
        results: &mut Vec<(Position, R::Elem)>,
        index: usize,
        power: usize,
        is_cut: bool,
        first_lane: usize,
        row: &[R::Elem],
    ) {
        let node = &self.plan.nodes[index];
        let target = match node.rule.map(|rule| &self.basis.rules[rule as usize]) {
            _ if is_cut => Target::Rest(Box::new(self.basis.packing.unpack(node.key))),
            None => Target::Basis(self.basis_indices[&node.key]),
            Some(_) if self.request.parts != Parts::All => return,
            Some(rule) => {
                let monomial = self.basis.packing.unpack(node.key).div(&rule.lead);
                Target::Quotient(Box::new(Multiple { element: rule.element, monomial }))
            }
        };
        let columns = &self.columns_of[&self.component_of[index]][first_lane..];
        let nonzero = columns.iter().zip(row).filter(|(_, value)| !self.ring.is_zero(value));
        memory::grow(results, row.len());
        results.extend(
            nonzero.map(|(&column, value)| (Position { column, power, target: target.clone() }, value.clone())),
        );
    }
}
