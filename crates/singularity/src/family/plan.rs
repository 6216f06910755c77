//! The plan of a reduction: its graph, made ready for sweeps over any ring, and kept for the next prime.
//!
//! The rules commute with s, so one graph serves all powers of s and all polynomials at once.

use std::sync::{Arc, Mutex, PoisonError};

use algebra::arith::Ring;
use algebra::memory;
use algebra::poly::Key;

use super::PartialBasis;
use super::exploration::{Exploration, Node, Start};
use super::graph::{Edge, Edges, Graph};

/// How many factors are computed between two checks for cancellation.
const POLL_INTERVAL: usize = 256;

/// A step with derivatives at one node. Its factor depends on the exponents there.
struct Derivation {
    source: u32,
    /// The index of the step among the steps of all rules.
    step: u32,
}

/// The graph of a reduction without its coefficients. It depends only on the exponents in the rules, and so serves all
/// large primes.
pub struct Plan {
    /// The nodes that can affect the result, by descending monomial, so that neighbours in the graph are near each
    /// other in memory.
    pub nodes: Vec<Node>,
    /// For each node, the least node of its connected component.
    pub components: Vec<usize>,
    edges: Edges,
    derivations: Vec<Derivation>,
    /// For each node in turn, the exponents of its quotient by the lead of its rule.
    multipliers: Vec<u32>,
}

/// A cache of the last plan, with the inputs from which that plan was made.
#[derive(Default)]
pub struct Plans(Mutex<Option<(Premises, Arc<Plan>)>>);

#[derive(PartialEq)]
struct Premises {
    /// The hash of the exponents in the rules. The rules of one family differ only from prime to prime.
    rules: u64,
    order: usize,
    frontier: bool,
    starts: Vec<Start>,
}

impl Plans {
    /// The plan of a reduction modulo ⟨s⟩^order·H, from the cache if possible. With `frontier`, the graph is not pruned
    /// and keeps the edges that cross the cut, so that the sweep can report the rest q.
    pub fn get<R: Ring>(
        &self,
        ring: &R,
        basis: &PartialBasis<R::Elem>,
        order: usize,
        frontier: bool,
        starts: Vec<Start>,
    ) -> Arc<Plan> {
        let premises = Premises { rules: basis.shape_hash(), order, frontier, starts };
        let last = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, plan)) = last().as_ref().filter(|(known, _)| *known == premises) {
            return plan.clone();
        }
        *last() = None;
        let plan = Arc::new(Plan::new(ring, basis, order, frontier, &premises.starts));
        *last() = Some((premises, plan.clone()));
        plan
    }
}

impl Plan {
    fn new<R: Ring>(ring: &R, basis: &PartialBasis<R::Elem>, order: usize, frontier: bool, starts: &[Start]) -> Self {
        let mut phase = ring.control().phase("reduction graph");
        let mut graph = Graph::new(Exploration::new(ring, basis, order, frontier, starts), basis);
        if frontier {
            for node in &mut graph.nodes {
                node.delay = basis.delay(basis.packing.degree(node.key)).min(order as i64) as u32;
            }
        } else {
            graph.find_delays(ring.control(), order);
            graph.prune(ring.control(), order);
        }
        let components = graph.components(ring.control());
        let Graph { nodes, mut edges, .. } = graph;
        phase.set_size(edges.all_mut().len(), "edges");
        // A step without derivatives has one factor for all its edges. Each other edge gets a factor of its own, which
        // is numbered after the steps.
        let is_plain: Vec<bool> = basis.steps().map(|step| step.is_plain).collect();
        let mut derivations = Vec::new();
        for edge in edges.all_mut().iter_mut().filter(|edge| !is_plain[edge.factor as usize]) {
            let step = std::mem::replace(&mut edge.factor, (is_plain.len() + derivations.len()) as u32);
            memory::push(&mut derivations, Derivation { source: edge.source, step });
        }
        let mut multipliers = memory::vec(nodes.len() * basis.order.variables());
        for node in &nodes {
            let monomial = basis.packing.unpack(node.key);
            let quotient = node.rule.map(|rule| monomial.div(&basis.rules[rule as usize].lead));
            multipliers.extend_from_slice(quotient.unwrap_or(monomial).exponents());
        }
        Self { nodes, components, edges, derivations, multipliers }
    }

    /// The index of the node of a monomial, or `None` if the monomial cannot affect the result.
    pub fn index_of(&self, key: Key) -> Option<usize> {
        self.nodes.binary_search_by_key(&key, |node| node.key).ok()
    }

    pub fn edges_into(&self, node: usize, shift: usize) -> &[Edge] {
        self.edges.of(node, shift)
    }

    /// The factors that the edges multiply by, indexed by [`Edge::factor`].
    pub fn factors<R: Ring>(&self, ring: &R, basis: &PartialBasis<R::Elem>) -> Vec<R::Elem> {
        let stride = basis.rules.iter().map(|rule| rule.derivatives.len()).fold(0, usize::max);
        let variables = basis.order.variables();
        let mut factorials = memory::filled(ring.zero(), self.nodes.len() * stride);
        for (index, node) in self.nodes.iter().enumerate() {
            let Some(rule) = node.rule else { continue };
            let multiplier = &self.multipliers[index * variables..][..variables];
            for (factorial, by) in factorials[index * stride..].iter_mut().zip(&basis.rules[rule as usize].derivatives)
            {
                *factorial = falling_factorial(ring, multiplier, by.exponents());
            }
        }
        let steps: Vec<_> = basis.steps().map(|step| &step.terms[..]).collect();
        let mut factors = memory::vec(steps.len() + self.derivations.len());
        factors.extend(steps.iter().map(|terms| terms[0].1.clone()));
        for derivations in self.derivations.chunks(POLL_INTERVAL) {
            ring.control().check();
            factors.extend(derivations.iter().map(|&Derivation { source, step }| {
                let of_source = &factorials[source as usize * stride..];
                ring.dot(
                    steps[step as usize].iter().map(|(derivative, coefficient)| (&of_source[*derivative], coefficient)),
                )
            }));
        }
        factors
    }
}

/// The c in ∂^γ(x^α) = c·x^(α−γ), from the exponents α of `monomial` and γ of `derivative`.
fn falling_factorial<R: Ring>(ring: &R, monomial: &[u32], derivative: &[u32]) -> R::Elem {
    let mut product = None;
    for (&exponent, &order) in monomial.iter().zip(derivative) {
        for lost in 0..order.min(exponent.saturating_add(1)) {
            let factor = ring.integer((exponent - lost).into());
            product = Some(product.map_or_else(|| factor.clone(), |product| ring.mul(&product, &factor)));
        }
    }
    product.unwrap_or_else(|| ring.one())
}
