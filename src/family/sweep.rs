//! The normal form of many polynomials at once.
//!
//! Each monomial holds a row with one coefficient for each polynomial. The monomials are visited in
//! descending order, one power of s after the other, so that a row is complete when it is reached:
//! it is a single linear combination of earlier rows.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::PartialBasis;
use super::plan::Plan;
use crate::arith::Ring;
use crate::error::{Error, Result};
use crate::linalg::Components;
use crate::poly::{Key, Monomial, Poly};

/// The highest K of a normal form modulo ⟨s⟩^K.
pub const MAX_ORDER: usize = 100_000;
/// Rows are cut into strips of this width, which are swept in parallel.
const STRIP_WIDTH: usize = 64;
const ABSENT: u32 = u32::MAX;

#[derive(Hash)]
pub struct Request<'a, E> {
    /// Polynomials in (s, x). The order of their terms does not matter.
    pub columns: &'a [Poly<E>],
    /// The K of ⟨s⟩^K.
    pub order: usize,
    /// Whether the a of p = G·a + r + q is wanted beside r.
    pub quotients: bool,
}

/// Where a coefficient of the result stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub column: usize,
    /// An index into [`PartialBasis::powers`]. With one parameter it is the exponent of s.
    pub power: usize,
    pub target: Target,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// In r, at this monomial of the basis.
    Basis(usize),
    /// In a, at a monomial of the entry for one element of G, which is taken to be monic.
    Quotient(Box<(usize, Monomial)>),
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
        if order > MAX_ORDER {
            return Err(Error::limit(format!("the order {order} in s is above {MAX_ORDER}")));
        }
        Ok(Monomial::all_up_to_degree(&vec![1; self.parameters], order as i64 - 1, ring.control()))
    }

    /// The nonzero coefficients of the normal forms.
    pub fn normal_forms<R: Ring<Elem = E>>(&self, ring: &R, request: &Request<'_, E>) -> Result<Vec<(Place, E)>> {
        let powers = self.powers(ring, request.order)?;
        self.packing.require(self.cut(request.order as i64))?;
        let power_indices: FxHashMap<&[u32], usize> = powers.iter().map(Monomial::exponents).zip(0..).collect();
        let mut inputs = Vec::new();
        for (column, poly) in request.columns.iter().enumerate() {
            for (monomial, coefficient) in poly.terms() {
                let (parameters, variables) = monomial.exponents().split_at(self.parameters);
                let (Some(&power), monomial) = (power_indices.get(parameters), variables.iter().copied().collect())
                else {
                    continue;
                };
                if self.order.degree(&monomial) <= self.cut(request.order as i64 - powers[power].degree()) {
                    inputs.push(Input { column, power, key: self.packing.pack(&monomial), coefficient });
                }
            }
        }
        if inputs.is_empty() {
            return Ok(Vec::new());
        }
        ring.control().note_order(request.order);
        let plan = {
            let mut phase = ring.control().phase("reduction graph");
            let starts = inputs.iter().map(|input| (input.key, powers[input.power].degree() as usize));
            let plan = Plan::new(ring, self, request.order, starts);
            phase.set_size(plan.edge_count(), "edges");
            plan
        };
        let mut phase = ring.control().phase("normal form");
        let origins = |power: &Monomial| -> Vec<Option<usize>> {
            self.shifts
                .iter()
                .map(|shift| shift.divides(power).then(|| power_indices[power.div(shift).exponents()]))
                .collect()
        };
        let levels =
            powers.iter().map(|power| Level { degree: power.degree() as u32, origins: origins(power) }).collect();
        let sweep = Sweep::new(ring, self, request, plan, levels, &inputs);
        phase.set_size(sweep.schedule.len(), "monomials");
        let strips = (0..sweep.width.div_ceil(STRIP_WIDTH)).into_par_iter();
        let results: Vec<_> =
            strips.map(|strip| sweep.run(strip * STRIP_WIDTH, |done| phase.advance(done, powers.len()))).collect();
        Ok(results.into_iter().flatten().collect())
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

/// An input, placed where the sweep meets it.
struct Seed<'a, E> {
    level: usize,
    key: Key,
    lane: usize,
    coefficient: &'a E,
}

struct Sweep<'a, R: Ring> {
    ring: &'a R,
    basis: &'a PartialBasis<R::Elem>,
    request: &'a Request<'a, R::Elem>,
    plan: Plan<R::Elem>,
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
        plan: Plan<R::Elem>,
        levels: Vec<Level>,
        inputs: &[Input<'a, R::Elem>],
    ) -> Self {
        let (nodes, order) = (&plan.nodes, request.order as u32);
        let matters = |node: usize, degree: u32| degree + nodes[node].delay < order;
        let mut schedule: Vec<usize> = (0..nodes.len()).filter(|&node| matters(node, nodes[node].first)).collect();
        schedule.sort_unstable_by_key(|&node| nodes[node].key);
        let mut components = Components::new(nodes.len() + request.columns.len());
        for &node in &schedule {
            ring.control().check();
            for edge in (0..basis.shifts.len()).flat_map(|shift| plan.edges_into(node, shift)) {
                components.join(node, edge.source as usize);
            }
        }
        let node_of = |input: &Input<'_, R::Elem>| plan.indices[&input.key] as usize;
        let inputs: Vec<_> =
            inputs.iter().filter(|input| matters(node_of(input), levels[input.power].degree)).collect();
        inputs.iter().for_each(|input| components.join(node_of(input), nodes.len() + input.column));
        let mut columns_of: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        let assign_lane = |column: usize| {
            let columns = columns_of.entry(components.representative(nodes.len() + column)).or_default();
            columns.push(column);
            columns.len() - 1
        };
        let lanes: Vec<usize> = (0..request.columns.len()).map(assign_lane).collect();
        let seed = |input: &&Input<'a, R::Elem>| Seed {
            level: input.power,
            key: input.key,
            lane: lanes[input.column],
            coefficient: input.coefficient,
        };
        let mut seeds: Vec<_> = inputs.iter().map(seed).collect();
        seeds.sort_unstable_by_key(|seed| (seed.level, seed.key));
        Self {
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

    /// Sweeps the strip that begins at `first_lane`.
    fn run(&self, first_lane: usize, report: impl Fn(usize)) -> Vec<(Place, R::Elem)> {
        let (ring, width) = (self.ring, STRIP_WIDTH.min(self.width - first_lane));
        let memory = self.basis.shifts.iter().map(Monomial::degree).max().unwrap_or(0) as u32;
        let mut seeds =
            self.seeds.iter().filter(|seed| (first_lane..first_lane + width).contains(&seed.lane)).peekable();
        let (mut all_rows, mut forgotten) = (Vec::<Rows<R::Elem>>::new(), 0);
        let (mut results, mut terms, mut row) = (Vec::new(), Vec::new(), vec![ring.zero(); width]);
        for (power, level) in self.levels.iter().enumerate() {
            report(power);
            while self.levels[forgotten].degree.saturating_add(memory) < level.degree {
                all_rows[forgotten] = Rows { slots: Vec::new(), entries: Vec::new() };
                forgotten += 1;
            }
            all_rows.push(Rows { slots: vec![ABSENT; self.plan.nodes.len()], entries: Vec::new() });
            for &index in &self.schedule {
                let node = &self.plan.nodes[index];
                if level.degree < node.first || level.degree + node.delay >= self.request.order as u32 {
                    continue;
                }
                let mut touched = false;
                while let Some(seed) = seeds.next_if(|seed| (seed.level, seed.key) == (power, node.key)) {
                    (row[seed.lane - first_lane], touched) = (seed.coefficient.clone(), true);
                }
                for (shift, origin) in level.origins.iter().enumerate() {
                    let Some(rows) = origin.map(|origin| &all_rows[origin]) else { continue };
                    terms.clear();
                    for edge in self.plan.edges_into(index, shift) {
                        let slot = rows.slots[edge.source as usize];
                        if slot != ABSENT {
                            terms.push((edge.factor.clone(), slot as usize * width));
                        }
                    }
                    if !terms.is_empty() {
                        ring.add_combination(&mut row, &terms, &rows.entries);
                        touched = true;
                    }
                }
                if touched && !ring.is_zero_row(&row) {
                    self.record(&mut results, index, power, first_lane, &row);
                    let rows = &mut all_rows[power];
                    rows.slots[index] = (rows.entries.len() / width) as u32;
                    ring.control().reserve::<[R::Elem; 4]>(rows.entries.len());
                    rows.entries.extend(row.iter_mut().map(|entry| std::mem::replace(entry, ring.zero())));
                }
            }
        }
        results
    }

    fn record(
        &self,
        results: &mut Vec<(Place, R::Elem)>,
        index: usize,
        power: usize,
        first_lane: usize,
        row: &[R::Elem],
    ) {
        let node = &self.plan.nodes[index];
        let target = match node.rule.map(|rule| &self.basis.rules[rule as usize]) {
            None => Target::Basis(self.basis_indices[&node.key]),
            Some(_) if !self.request.quotients => return,
            Some(rule) => {
                Target::Quotient(Box::new((rule.element, self.basis.packing.unpack(node.key).div(&rule.lead))))
            }
        };
        let columns = &self.columns_of[&self.component_of[index]][first_lane..];
        let nonzero = columns.iter().zip(row).filter(|(_, value)| !self.ring.is_zero(value));
        results
            .extend(nonzero.map(|(&column, value)| (Place { column, power, target: target.clone() }, value.clone())));
    }
}
