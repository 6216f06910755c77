//! The degrees by which a run proceeds.

use std::collections::{BTreeMap, BTreeSet};

use super::Task;
use crate::poly::{Commutator, Poly, component_degrees};

pub struct Grading {
    weights: Vec<i64>,
    /// The degrees of the components.
    shifts: BTreeMap<u32, i64>,
    /// The components that occur.
    pub components: BTreeSet<u32>,
    pub is_homogeneous: bool,
    /// Whether the ordering looks at the degree first.
    pub is_compatible: bool,
    /// Whether a finite staircase would allow to drop all terms of higher degree.
    pub may_have_corner: bool,
}

impl Grading {
    pub fn new<E: Clone>(task: &Task, generators: &[Poly<E>]) -> Self {
        let order = &task.order;
        let weights = order.weights().to_vec();
        let components: BTreeSet<u32> = generators.iter().flat_map(Poly::monomials).map(|m| m.component).collect();
        let homogeneous = component_degrees(generators, &weights);
        let keeps_degree =
            |relation: &Commutator| order.degree(&relation.monomial) == order.degree(&relation.product());
        let is_homogeneous = homogeneous.is_some() && task.commutators.iter().all(keeps_degree);
        let is_compatible = order.begins_with_degree(components.len());
        let may_have_corner = is_compatible && order.is_local() && !is_homogeneous && !task.has_cofactors;
        let shifts = homogeneous.unwrap_or_else(|| {
            // A component that records a generator gets the degree of that generator.
            let mut shifts = BTreeMap::new();
            for generator in generators {
                let is_record = |component: u32| order.split().is_some_and(|last| component > last);
                let degree = generator.filter(|m| !is_record(m.component)).degree(&weights).unwrap_or(0);
                for record in generator.monomials().filter(|m| is_record(m.component)) {
                    shifts.entry(record.component).or_insert((degree - record.weighted_degree(&weights)).max(0));
                }
            }
            shifts
        });
        Self { weights, shifts, components, is_homogeneous, is_compatible, may_have_corner }
    }

    pub fn shift(&self, component: u32) -> i64 {
        self.shifts.get(&component).copied().unwrap_or(0)
    }

    /// The degree of a monomial that is given by its exponents and then its component.
    pub fn degree(&self, monomial: &[u32]) -> i64 {
        let degree: i64 =
            monomial.iter().zip(&self.weights).map(|(&exponent, weight)| i64::from(exponent) * weight).sum();
        degree + self.shift(monomial[self.weights.len()])
    }
}
