//! Homogeneity: the gradings of a free module under which given vectors have it, and a further variable that gives it.

use std::collections::BTreeMap;

use super::{Monomial, MonomialOrder, Poly, PolyRing, checked_exponent};
use crate::arith::Field;

/// A degree for each component that occurs, such that all vectors are homogeneous under the weights.
pub fn component_degrees<E: Clone>(vectors: &[Poly<E>], weights: &[i64]) -> Option<BTreeMap<u32, i64>> {
    let mut degrees = BTreeMap::new();
    let mut waiting: Vec<&Poly<E>> = vectors.iter().filter(|vector| !vector.is_zero()).collect();
    while !waiting.is_empty() {
        let degree_of = |vector: &Poly<E>| {
            vector.monomials().find_map(|m| Some(m.weighted_degree(weights) + degrees.get(&m.component)?))
        };
        // A vector that shares no component with the earlier ones may have any degree.
        let linked = waiting.iter().enumerate().rev().find_map(|(index, vector)| Some((index, degree_of(vector)?)));
        let (index, degree) = linked.unwrap_or((0, waiting[0].lead_monomial()?.weighted_degree(weights)));
        for monomial in waiting.swap_remove(index).monomials() {
            let needed = degree - monomial.weighted_degree(weights);
            if *degrees.entry(monomial.component).or_insert(needed) != needed {
                return None;
            }
        }
    }
    Some(degrees)
}

impl<F: Field> PolyRing<F> {
    /// The commutative ring with the same weights and one more variable of weight 1, the last, ordered by `wp`.
    pub fn homogenising(&self) -> Self {
        Self::new(&self.field, MonomialOrder::global_weighted([self.order.weights(), &[1]].concat()))
    }

    /// A polynomial in all but the last variable, made homogeneous by that one.
    pub fn homogenised(&self, poly: &Poly<F::Elem>) -> Poly<F::Elem> {
        let degree = poly.degree(self.order.weights()).unwrap_or(0);
        let lacking = |monomial: &Monomial| checked_exponent((degree - self.order.degree(monomial)) as u64);
        self.rename(poly, |monomial| monomial.joined(&Monomial::power(1, 0, lacking(monomial))))
    }
}
