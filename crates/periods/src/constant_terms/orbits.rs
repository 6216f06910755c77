//! The monomials in the multiples of the Newton polytope of F, up to the symmetries of F.
//!
//! The *level* of a monomial is the least number of terms of F whose product it is, where each lattice point of the
//! polytope counts as a term. A symmetry acts on such a product by permuting the terms, so it never needs to be written
//! as a matrix.

use algebra::control::Control;
use algebra::memory;
use rustc_hash::FxHashMap;

use super::symmetry::Permutation;

#[derive(Clone)]
pub struct Orbits<'a> {
    /// The exponents of the terms of F.
    pub terms: &'a [Vec<i64>],
    symmetries: &'a [Permutation],
    /// The orbits by ascending level. The first is that of the monomial 1.
    pub orbits: Vec<Orbit>,
    /// For each level, the number of orbits up to it.
    pub counts: Vec<usize>,
    indices: FxHashMap<Vec<i64>, u32>,
}

#[derive(Clone)]
pub struct Orbit {
    /// One of its monomials, and the terms whose product that is.
    pub exponents: Vec<i64>,
    factors: Vec<usize>,
    /// The orbit of its product with each term of F. Those of the last level are not known.
    pub products: Vec<u32>,
}

impl<'a> Orbits<'a> {
    pub fn new(terms: &'a [Vec<i64>], symmetries: &'a [Permutation], level: usize, control: &Control) -> Self {
        let one = Orbit { exponents: vec![0; terms[0].len()], factors: Vec::new(), products: Vec::new() };
        let indices = FxHashMap::from_iter([(one.exponents.clone(), 0)]);
        let mut orbits = Self { terms, symmetries, orbits: vec![one], counts: vec![1], indices };
        orbits.reach(level, control);
        orbits
    }

    pub fn level(&self) -> usize {
        self.counts.len() - 1
    }

    /// The number of orbits below the last level.
    pub fn inner(&self) -> usize {
        self.level().checked_sub(1).map_or(0, |level| self.counts[level])
    }

    pub fn reach(&mut self, level: usize, control: &Control) {
        while self.level() < level {
            for index in self.inner()..self.orbits.len() {
                control.check();
                self.orbits[index].products =
                    memory::collect((0..self.terms.len()).map(|term| self.product(index, term)));
            }
            self.counts.push(self.orbits.len());
        }
    }

    /// The orbit of the product of a monomial and a term. If it is new, all its monomials are listed.
    fn product(&mut self, orbit: usize, term: usize) -> u32 {
        let exponents = Vec::from_iter(self.orbits[orbit].exponents.iter().zip(&self.terms[term]).map(|(a, b)| a + b));
        if let Some(&known) = self.indices.get(&exponents) {
            return known;
        }
        let (index, factors) = (self.orbits.len() as u32, [&self.orbits[orbit].factors[..], &[term]].concat());
        self.indices.insert(exponents.clone(), index);
        let mut waiting = vec![factors.clone()];
        while let Some(factors) = waiting.pop() {
            for symmetry in self.symmetries {
                let image = Vec::from_iter(factors.iter().map(|&factor| symmetry[factor]));
                let sum = |variable: usize| image.iter().map(|&factor| self.terms[factor][variable]).sum();
                if self.indices.insert((0..exponents.len()).map(sum).collect(), index).is_none() {
                    memory::push(&mut waiting, image);
                }
            }
        }
        memory::push(&mut self.orbits, Orbit { exponents, factors, products: Vec::new() });
        index
    }
}
