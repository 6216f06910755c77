//! The block structure of a sparsity pattern.

use super::Matrix;
use crate::arith::Ring;

/// The connected components of a graph whose edges arrive one by one.
pub struct Components {
    parents: Vec<usize>,
}

impl Components {
    pub fn new(vertices: usize) -> Self {
        Self { parents: (0..vertices).collect() }
    }

    /// The least vertex of the component.
    pub fn representative(&mut self, mut vertex: usize) -> usize {
        while self.parents[vertex] != vertex {
            self.parents[vertex] = self.parents[self.parents[vertex]];
            vertex = self.parents[vertex];
        }
        vertex
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.representative(a), self.representative(b));
        self.parents[a.max(b)] = a.min(b);
    }

    /// The components as ascending lists, in the order of their least vertices.
    pub fn into_lists(mut self) -> Vec<Vec<usize>> {
        let mut lists = vec![Vec::new(); self.parents.len()];
        for vertex in 0..lists.len() {
            lists[self.representative(vertex)].push(vertex);
        }
        lists.retain(|list| !list.is_empty());
        lists
    }
}

/// The diagonal blocks of the finest block upper triangular form that a permutation gives.
/// These are the strongly connected components of the pattern, found by Kosaraju's two searches.
pub fn triangular_blocks<R: Ring>(ring: &R, matrix: &Matrix<R::Elem>) -> Vec<Vec<usize>> {
    let size = matrix.rows();
    let mut seen = vec![false; size];
    let forward = |i: usize, j: usize| !ring.is_zero(&matrix[(i, j)]);
    let finished: Vec<usize> = (0..size).flat_map(|root| postorder(root, &mut seen, forward)).collect();
    seen.fill(false);
    let blocks = finished.into_iter().rev().map(|root| postorder(root, &mut seen, |i, j| forward(j, i)));
    blocks.filter(|block| !block.is_empty()).collect()
}

/// The unseen vertices that `root` reaches, in the order in which a depth-first search leaves them.
fn postorder(root: usize, seen: &mut [bool], edge: impl Fn(usize, usize) -> bool) -> Vec<usize> {
    let mut order = Vec::new();
    let mut path = if std::mem::replace(&mut seen[root], true) { Vec::new() } else { vec![(root, 0)] };
    while let Some((vertex, from)) = path.pop() {
        match (from..seen.len()).find(|&next| !seen[next] && edge(vertex, next)) {
            Some(next) => {
                seen[next] = true;
                path.extend([(vertex, next + 1), (next, 0)]);
            }
            None => order.push(vertex),
        }
    }
    order
}
