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

    /// Joins a vertex to many others, which are mostly in its component already.
    pub fn join_all(&mut self, vertex: usize, others: impl Iterator<Item = usize>) {
        let mut root = self.representative(vertex);
        for other in others {
            if self.parents[other] != root {
                self.join(root, other);
                root = self.representative(root);
                self.parents[other] = root;
            }
        }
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
    let (mut forward, mut backward) = (Pattern::empty(size), Pattern::empty(size));
    for i in 0..size {
        for j in ring.support(matrix.row(i)) {
            let is_edge = !ring.is_zero(&matrix[(i, j)]);
            forward.set(i, j, is_edge);
            backward.set(j, i, is_edge);
        }
    }
    let (mut seen, mut finished) = (vec![0; forward.words], Vec::with_capacity(size));
    (0..size).for_each(|root| forward.postorder(root, &mut seen, &mut finished));
    seen.fill(0);
    let block = |root: usize| {
        let mut block = Vec::new();
        backward.postorder(root, &mut seen, &mut block);
        block.sort_unstable();
        block
    };
    finished.into_iter().rev().map(block).filter(|block| !block.is_empty()).collect()
}

/// The edges of a directed graph, as a row of bits for each vertex.
struct Pattern {
    words: usize,
    bits: Vec<u64>,
}

impl Pattern {
    fn empty(vertices: usize) -> Self {
        let words = vertices.div_ceil(64);
        Self { words, bits: vec![0; vertices * words] }
    }

    #[inline]
    fn set(&mut self, from: usize, to: usize, is_edge: bool) {
        self.bits[from * self.words + to / 64] |= u64::from(is_edge) << (to % 64);
    }

    /// Appends the unseen vertices that `root` reaches, in the order in which a depth-first search leaves them.
    fn postorder(&self, root: usize, seen: &mut [u64], order: &mut Vec<usize>) {
        let mut path = Vec::new();
        let mut next = Some(root).filter(|root| seen[root / 64] >> (root % 64) & 1 == 0);
        loop {
            match next {
                Some(vertex) => {
                    seen[vertex / 64] |= 1 << (vertex % 64);
                    path.push(vertex);
                }
                None => order.extend(path.pop()),
            }
            let Some(&vertex) = path.last() else { return };
            let unseen = self.bits[vertex * self.words..].iter().zip(&*seen).map(|(edges, seen)| edges & !seen);
            next = unseen
                .enumerate()
                .find(|&(_, bits)| bits != 0)
                .map(|(word, bits)| 64 * word + bits.trailing_zeros() as usize);
        }
    }
}
