//! The plan of a sweep up the graph of a reduction, from the basis m to the products g·m for one polynomial g.
//!
//! The plan depends only on exponents, so it is kept for the next prime.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use algebra::control::Control;
use algebra::error::Result;
use algebra::memory;
use algebra::poly::{Key, Monomial};
use rustc_hash::FxHashMap;

use super::PartialBasis;
use super::exploration::{Exploration, Limits};
use super::factors::Factors;
use super::graph::{Edge, Edges, Graph, Node};
use super::numbering::NOWHERE;

/// With at most this many lanes, it does not pay to find out beforehand which of them a row has.
const FEW_LANES: usize = 24;

/// Which coefficients of the products are wanted: that of sᵏ·mᵢ in g·mⱼ is wanted if k + lags[i] < orders[j].
#[derive(Clone, PartialEq)]
pub struct Precision {
    pub orders: Vec<usize>,
    pub lags: Vec<usize>,
}

pub struct ProductPlan {
    /// The highest of the orders.
    pub order: usize,
    /// The monomials that matter, ascending, and then one node for each product.
    pub nodes: Vec<Node>,
    pub roles: Vec<Role>,
    pub edges: Edges,
    /// The coefficients of g are numbered after these.
    pub factors: Factors,
    /// Monomials of m in different components of the graph never meet, so they share a lane of the rows. A grading
    /// that splits H into many blocks thus makes the rows short. This has the lanes of each component in turn.
    pub lanes: Arc<[Lane]>,
    /// For each node, the range in `lanes` of its component.
    pub components: Vec<Range<u32>>,
    /// For each node, the lanes outside which its first nonzero row vanishes.
    pub first_rows: Vec<Range<u32>>,
}

/// The coordinate at one monomial of m, times s^lag.
pub struct Lane {
    pub row: u32,
    pub lag: u32,
}

#[derive(Clone, Copy)]
pub enum Role {
    Basis { lane: u32 },
    Rewritten,
    Product { column: u32 },
}

/// The plans that have been made, with the inputs from which they were made.
#[derive(Default)]
pub struct Plans(Mutex<Vec<(Premises, Arc<ProductPlan>)>>);

#[derive(PartialEq)]
struct Premises {
    /// The hash of the exponents in the rules. The rules of one family differ only from prime to prime.
    rules: u64,
    terms: Vec<Monomial>,
    precision: Precision,
}

impl Plans {
    /// The plan for a polynomial with these terms. A thread that needs a plan in the making waits for it.
    pub fn get<E: Clone>(
        &self,
        control: &Control,
        basis: &PartialBasis<E>,
        terms: Vec<Monomial>,
        precision: &Precision,
    ) -> Result<Arc<ProductPlan>> {
        let premises = Premises { rules: basis.shape_hash(), terms, precision: precision.clone() };
        let mut plans = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, plan)) = plans.iter().find(|(known, _)| *known == premises) {
            return Ok(plan.clone());
        }
        let plan = Arc::new(ProductPlan::new(control, basis, &premises.terms, precision)?);
        plans.push((premises, plan.clone()));
        Ok(plan)
    }
}

/// A term of one product that survives the cut.
struct Term {
    column: u32,
    index: u32,
}

impl ProductPlan {
    fn new<E: Clone>(
        control: &Control,
        basis: &PartialBasis<E>,
        monomials: &[Monomial],
        Precision { orders, lags }: &Precision,
    ) -> Result<Self> {
        let mut phase = control.phase("reduction graph");
        let order = orders.iter().copied().fold(1, usize::max);
        let limits = Limits { cuts: basis.cuts(order, lags), frontier: false };
        basis.packing.require(limits.cuts[0])?;
        let packed = |monomial: &Monomial| (basis.packing.pack(monomial), basis.order.degree(monomial));
        let (of_basis, of_g) =
            (memory::collect(basis.basis.iter().map(packed)), Vec::from_iter(monomials.iter().map(packed)));
        // A product of a lower order counts as multiplied by a power of s.
        let (mut starts, mut terms) = (Vec::new(), Vec::new());
        for (column, &(key, degree)) in of_basis.iter().enumerate().filter(|(column, _)| orders[*column] > 0) {
            let power = order - orders[column];
            for (index, term) in of_g.iter().enumerate().filter(|(_, term)| degree + term.1 <= limits.cuts[power]) {
                memory::push(&mut starts, (key + term.0, power));
                memory::push(&mut terms, Term { column: column as u32, index: index as u32 });
            }
        }
        let indices: FxHashMap<Key, u32> = of_basis.iter().map(|&(key, _)| key).zip(0..).collect();
        let lag = |key: Key| indices.get(&key).map_or(order, |&index| lags[index as usize]);
        let Graph { mut nodes, mut edges, factors, starts } =
            Graph::new(control, basis, &limits, &Exploration::new(control, basis, &limits, &starts), &lag);

        let mut roles = memory::filled(Role::Rewritten, nodes.len());
        let mut starts = starts.into_iter();
        for terms in terms.chunk_by(|a, b| a.column == b.column) {
            let (column, first) = (terms[0].column, (order - orders[terms[0].column as usize]) as u32);
            let edge = |(term, source): (&Term, u32)| Edge { source, factor: factors.count() + term.index };
            edges.push_node(terms.iter().zip(&mut starts).map(edge).filter(|edge| edge.source != NOWHERE));
            let delays = edges.all_of(nodes.len()).iter().map(|edge| nodes[edge.source as usize].delay);
            let delay = delays.fold(order as u32, u32::min);
            memory::push(&mut nodes, Node { key: 0, rule: None, first, delay });
            memory::push(&mut roles, Role::Product { column });
        }
        phase.set_size(edges.count(), "edges");
        let [components, first_rows] = [Vec::new(), Vec::new()];
        let mut plan = Self { order, nodes, roles, edges, factors, lanes: Arc::default(), components, first_rows };
        plan.assign_lanes(control, &indices);
        plan.find_first_rows(control, &Vec::from_iter(basis.shifts.iter().map(|shift| shift.degree() as u32)));
        Ok(plan)
    }

    /// `indices` has the index of each monomial of m.
    fn assign_lanes(&mut self, control: &Control, indices: &FxHashMap<Key, u32>) {
        let least = self.edges.components(control);
        let is_basis = |&node: &usize| self.nodes[node].rule.is_none() && matches!(self.roles[node], Role::Rewritten);
        let mut basis = memory::collect((0..self.nodes.len()).filter(is_basis).map(|node| (least[node], node)));
        basis.sort_unstable_by_key(|&(component, node)| (component, std::cmp::Reverse(node)));
        let (mut ranges, mut end) = (memory::filled(0..0, self.nodes.len()), 0);
        for members in basis.chunk_by(|a, b| a.0 == b.0) {
            members.iter().zip(0..).for_each(|(&(_, node), lane)| self.roles[node] = Role::Basis { lane });
            ranges[members[0].0] = end..end + members.len() as u32;
            end += members.len() as u32;
        }
        let lane = |node: &Node| Lane { row: indices[&node.key], lag: node.delay };
        self.lanes = basis.iter().map(|&(_, node)| lane(&self.nodes[node])).collect();
        self.components = memory::collect(least.iter().map(|&node| ranges[node].clone()));
    }

    /// The first nonzero row of a node comes from the first nonzero rows along its shortest paths to the basis.
    fn find_first_rows(&mut self, control: &Control, gains: &[u32]) {
        if self.components.iter().all(|lanes| lanes.len() <= FEW_LANES) {
            self.first_rows = memory::filled(0..FEW_LANES as u32, self.nodes.len());
            return;
        }
        let mut by_delay = memory::collect(0..self.nodes.len());
        by_delay.sort_by_key(|&node| self.nodes[node].delay);
        let delays = memory::collect(self.nodes.iter().map(|node| node.delay));
        let mut rows = memory::filled(0..0, self.nodes.len());
        for node in by_delay {
            control.check();
            let (mut start, mut end) = match self.roles[node] {
                Role::Basis { lane } => (lane, lane + 1),
                _ => (u32::MAX, 0),
            };
            for (shift, &gain) in gains.iter().enumerate().filter(|(_, gain)| **gain <= delays[node]) {
                let sources = self.edges.of(node, shift).iter().map(|edge| edge.source as usize);
                let wanted = delays[node] - gain;
                for source in sources.filter(|&source| delays[source] == wanted) {
                    (start, end) = (start.min(rows[source].start), end.max(rows[source].end));
                }
            }
            rows[node] = start..end;
        }
        self.first_rows = rows;
    }
}
