//! The normal form of many polynomials at once.
//!
//! Each monomial holds a row with one coefficient for each polynomial. The monomials are visited in
//! descending order, one power of s after the other, so that a row is complete when it is reached:
//! it is a single linear combination of earlier rows.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::PartialBasis;
use super::plan::{Plan, Plans};
use crate::arith::Ring;
use crate::error::{Error, Result};
use crate::linalg::Components;
use crate::memory;
use crate::poly::{Key, Monomial, Poly};

/// The highest K of a normal form modulo ⟨s⟩^K.
const MAX_ORDER: usize = 100_000;
const ABSENT: u32 = u32::MAX;

pub fn check_order(order: usize) -> Result<()> {
    if order > MAX_ORDER {
        return Err(Error::limit(format!("the order {order} in s is above {MAX_ORDER}")));
    }
    Ok(())
}

#[derive(Hash)]
pub struct Request<'a, E> {
    /// Polynomials in (s, x). The order of their terms does not matter.
    pub columns: &'a [Poly<E>],
    /// The K of ⟨s⟩^K.
    pub order: usize,
    pub parts: Parts,
}

/// The parts of p = G·a + r + q that are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Parts {
    /// r alone, which allows the most pruning.
    Remainder,
    /// r and q.
    Rest,
    All,
}

/// Where a coefficient of the result stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    pub column: usize,
    /// An index into [`PartialBasis::powers_of`]. With one parameter it is the exponent of s.
    pub power: usize,
    pub target: Target,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// In r, at this monomial of the basis.
    Basis(usize),
    /// In a.
    Quotient(Box<Multiple>),
    /// In q, at this monomial in x.
    Rest(Box<Monomial>),
}

/// A monomial times one element of G, which is taken to be monic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Multiple {
    pub element: usize,
    pub monomial: Monomial,
}

/// A term of a column that survives the cut.
struct Input<'a, E> {
    column: usize,
    power: usize,
    key: Key,
    coefficient: &'a E,
}

impl<E: Clone + Send + Sync> PartialBasis<E> {
    /// The monomials in s of degree below `order`, by ascending degree.
    pub fn powers(&self, ring: &impl Ring, order: usize) -> Result<Vec<Monomial>> {
        check_order(order)?;
        Ok(Monomial::all_up_to_degree(&vec![1; self.parameters], order as i64 - 1, ring.control()))
    }

    /// Whether a monomial in (s, x) lies in ⟨s⟩^order·H by its degrees alone. The sweep passes over such terms.
    pub fn is_cut(&self, monomial: &Monomial, order: usize) -> bool {
        let (parameters, variables) = monomial.exponents().split_at(self.parameters);
        let power: i64 = parameters.iter().map(|&exponent| i64::from(exponent)).sum();
        self.order.degree(&variables.iter().copied().collect()) > self.cut(order as i64 - power)
    }

    /// The monomials in s that the places of a request refer to. Those of q reach one step past the order.
    pub fn powers_of(&self, ring: &impl Ring, order: usize, parts: Parts) -> Result<Vec<Monomial>> {
        self.powers(ring, order.saturating_add(if parts == Parts::Remainder { 0 } else { self.longest_step_in_s() }))
    }

    /// The nonzero coefficients of the normal forms.
    pub fn normal_forms<R: Ring<Elem = E>>(&self, ring: &R, request: &Request<'_, E>) -> Result<Vec<(Position, E)>> {
        self.normal_forms_by(ring, request, &Plans::default())
    }

    /// The same, by a plan that may be known.
    pub fn normal_forms_by<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        request: &Request<'_, E>,
        plans: &Plans,
    ) -> Result<Vec<(Position, E)>> {
        let (powers, frontier) =
            (self.powers_of(ring, request.order, request.parts)?, request.parts != Parts::Remainder);
        self.packing.require(self.cut(request.order as i64).saturating_add(if frontier {
            self.longest_step_in_x()
        } else {
            0
        }))?;
        let power_indices: FxHashMap<&[u32], usize> = powers.iter().map(Monomial::exponents).zip(0..).collect();
        let mut inputs = Vec::new();
        for (column, poly) in request.columns.iter().enumerate() {
            for (monomial, coefficient) in
                poly.terms().iter().filter(|(monomial, _)| !self.is_cut(monomial, request.order))
            {
                let (parameters, variables) = monomial.exponents().split_at(self.parameters);
                let key = self.packing.pack(&variables.iter().copied().collect());
                memory::push(&mut inputs, Input { column, power: power_indices[parameters], key, coefficient });
            }
        }
        if inputs.is_empty() {
            return Ok(Vec::new());
        }
        ring.control().note_order(request.order);
        let starts = memory::collect(inputs.iter().map(|input| (input.key, powers[input.power].degree() as usize)));
        let plan = plans.get(ring, self, request.order, frontier, &starts);
        let mut phase = ring.control().phase("normal form");
        let origins = |power: &Monomial| -> Vec<Option<usize>> {
            self.shifts
                .iter()
                .map(|shift| shift.divides(power).then(|| power_indices[power.div(shift).exponents()]))
                .collect()
        };
        let levels =
            powers.iter().map(|power| Level { degree: power.degree() as u32, origins: origins(power) }).collect();
        let sweep = Sweep::new(ring, self, request, &plan, levels, &inputs);
        phase.set_size(sweep.schedule.len(), "monomials");
        // Rows are cut into strips of equal width, which are swept in parallel.
        let strips = sweep.width.div_ceil(R::STRIP_WIDTH);
        let lanes = |strip: usize| strip * sweep.width / strips..(strip + 1) * sweep.width / strips;
        let run = |strip: usize| sweep.run(lanes(strip), |done| phase.advance(done, powers.len()));
        let results: Vec<_> = (0..strips).into_par_iter().map(run).collect();
        Ok(memory::concat(results))
    }
}

/// A monomial in s.
struct Level {
    degree: u32,
    /// For each shift, the level that it leads here from.
    origins: Vec<Option<usize>>,
}

/// The nonzero rows of one level.
struct Rows<E> {
    slots: Vec<u32>,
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

struct Sweep<'a, R: Ring> {
    ring: &'a R,
    basis: &'a PartialBasis<R::Elem>,
    request: &'a Request<'a, R::Elem>,
    plan: &'a Plan,
    factors: Vec<R::Elem>,
    levels: Vec<Level>,
    /// The nodes that matter, descending as monomials.
    schedule: Vec<usize>,
    seeds: Vec<Seed<'a, R::Elem>>,
    /// Columns in different components of the graph never meet, so they share a lane of the rows.
    /// A grading that splits H into many blocks thus makes the rows short.
    component_of: Vec<usize>,
    columns_of: FxHashMap<usize, Vec<usize>>,
    width: usize,
    basis_indices: FxHashMap<Key, usize>,
}

impl<'a, R: Ring> Sweep<'a, R> {
    fn new(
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

    /// Sweeps one strip.
    fn run(&self, lanes: Range<usize>, report: impl Fn(usize)) -> Vec<(Position, R::Elem)> {
        let (ring, first_lane, width) = (self.ring, lanes.start, lanes.len());
        let memory = self.basis.longest_step_in_s() as u32;
        let mut seeds = self.seeds.iter().filter(|seed| lanes.contains(&seed.lane)).peekable();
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
            rows.slots.resize(self.plan.nodes.len(), ABSENT);
            rows.entries.clear();
            all_rows.push(rows);
            for &index in &self.schedule {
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
                    terms.clear();
                    for edge in self.plan.edges_into(index, shift) {
                        let slot = rows.slots[self.plan.edges[edge].source as usize];
                        if slot != ABSENT {
                            terms.push((self.factors[edge].clone(), slot as usize * width));
                        }
                    }
                    if !terms.is_empty() {
                        ring.add_combination(&mut row, &terms, &rows.entries);
                        touched = true;
                    }
                }
                if touched && !ring.is_zero_row(&row) {
                    self.record(&mut results, index, power, is_cut, first_lane, &row);
                    if !is_cut {
                        let rows = &mut all_rows[power];
                        rows.slots[index] = (rows.entries.len() / width) as u32;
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
