//! The plan of a sweep down the graph of a reduction, from the given polynomials to the basis.
//!
//! The rules commute with s, so one graph serves all powers of s and all polynomials at once.

use algebra::arith::Ring;
use algebra::poly::Key;

use super::PartialBasis;
use super::exploration::{Exploration, Limits, Start};
use super::factors::Factors;
use super::graph::{Edges, Graph, Node};

pub struct Plan {
    /// The nodes that can affect the result, by descending monomial.
    pub nodes: Vec<Node>,
    /// For each node, the least node of its connected component.
    pub components: Vec<usize>,
    /// The sources of the edges into a node are the monomials whose rules give it.
    pub edges: Edges,
    pub factors: Factors,
}

impl Plan {
    /// The plan of a reduction modulo ⟨s⟩^order·H. With `frontier`, the graph is not pruned and keeps the edges that
    /// cross the cut, so that the sweep can report the rest q.
    pub fn new<R: Ring>(
        ring: &R,
        basis: &PartialBasis<R::Elem>,
        order: usize,
        frontier: bool,
        starts: &[Start],
    ) -> Self {
        let control = ring.control();
        let mut phase = control.phase("reduction graph");
        let limits = Limits { cuts: (1..=order as i64).rev().map(|left| basis.cut(left)).collect(), frontier };
        let Graph { mut nodes, edges, factors, .. } =
            Graph::new(control, basis, &limits, &Exploration::new(control, basis, &limits, starts), &|_| 0);
        phase.set_size(edges.count(), "edges");
        nodes.reverse();
        let edges = edges.reversed(control);
        Self { nodes, components: edges.components(control), edges, factors }
    }

    /// The index of the node of a monomial, or `None` if the monomial cannot affect the result.
    pub fn index_of(&self, key: Key) -> Option<usize> {
        self.nodes.binary_search_by_key(&key, |node| node.key).ok()
    }
}
