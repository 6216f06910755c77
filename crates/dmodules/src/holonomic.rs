//! Left ideals and modules of a Weyl algebra: initial ideals, the characteristic variety, the rank, and b-functions
//! for a weight. The notions are those of Saito, Sturmfels and Takayama, Gröbner deformations of hypergeometric
//! differential equations (2000).

use algebra::arith::{Field, Natural, Ring};
use algebra::error::{Error, Result};
use algebra::field::{Number, Polynomial};
use algebra::ideal::{Ideal, leads_of};
use algebra::poly::{BlockKind, Commutator, Monomial, MonomialOrder};

use crate::annihilators::Algebra;
use crate::questions::Question;

/// A left ideal or module of an algebra with the variables of a [`WeylAlgebra`](crate::engine::weyl::WeylAlgebra),
/// under any global ordering.
pub struct LeftIdeal<'a> {
    pub ideal: Ideal<'a>,
    pub algebra: Algebra,
}

/// The terms of highest weight.
pub fn initial_form(operator: &Polynomial, weights: &[i64]) -> Polynomial {
    let highest = operator.degree(weights);
    operator.filter(|monomial| Some(monomial.weighted_degree(weights)) == highest)
}

impl<'a> LeftIdeal<'a> {
    /// The ring must have the variables x₁, …, xₙ, ∂₁, …, ∂ₙ, and then so many that commute with all.
    pub fn new(ideal: Ideal<'a>, further: usize) -> Result<Self> {
        let dimension = ideal.ring.commutators.len();
        let algebra = Algebra::new(&ideal.ring.field, dimension, further);
        let is_there = |relation: &Commutator| ideal.ring.commutators.contains(relation);
        if dimension == 0 || !algebra.ring.commutators.iter().all(is_there) {
            let more = if further == 0 { "" } else { ", and then s" };
            return Err(Error::invalid(format!(
                "this needs a Weyl algebra, with all variables before all derivatives{more}"
            )));
        }
        if ideal.ring.field.characteristic() != 0 {
            return Err(Error::invalid("this needs characteristic 0"));
        }
        Ok(Self { ideal, algebra })
    }

    /// A basis under the ordering that compares these weighted degrees in turn, and then is `dp`.
    fn basis_under(&self, rows: Vec<Vec<i64>>) -> Result<Vec<Polynomial>> {
        let plain = MonomialOrder::global_degree(self.ideal.ring.variables());
        let order = rows.into_iter().rev().fold(plain, |order, row| order.after(BlockKind::Weights, row));
        let ring = self.ideal.ring.reordered(order);
        Ok(Ideal { ring: &ring, generators: &ring.sorted(self.ideal.generators), ..self.ideal }
            .basis()?
            .into_elements())
    }

    /// Generators of the initial ideal for some weights, under which no xᵢ∂ᵢ has a negative weight.
    pub fn initial_ideal(&self, weights: &[i64]) -> Result<Vec<Polynomial>> {
        let (of_variables, of_derivatives) = weights.split_at(self.algebra.dimension);
        if of_variables.iter().zip(of_derivatives).any(|(u, v)| u + v < 0) {
            return Err(Error::invalid("the weights of a variable and of its derivative must not have a negative sum"));
        }
        let basis = self.basis_under(vec![weights.to_vec()])?;
        Ok(self.ideal.ring.sorted(&Vec::from_iter(basis.iter().map(|element| initial_form(element, weights)))))
    }

    /// The principal symbols, whose zeros are the characteristic variety.
    pub fn characteristic_ideal(&self) -> Result<Vec<Polynomial>> {
        self.initial_ideal(&self.algebra.order_weights())
    }

    /// The dimension of Gelfand and Kirillov; −1 for the zero module.
    pub fn dimension(&self) -> Result<i64> {
        let ring = &self.algebra.ring;
        Ideal { ring, generators: &ring.sorted(self.ideal.generators), ..self.ideal }.dimension()
    }

    /// The dimension of the quotient over the rational functions in x, if it is finite.
    pub fn rank(&self) -> Result<Option<Natural>> {
        let (dimension, variables) = (self.algebra.dimension, self.algebra.ring.variables());
        let last_first =
            |index: usize| (0..variables).map(|variable| -i64::from(variable == dimension + index)).collect();
        let rows = [self.algebra.order_weights()].into_iter().chain((1..dimension).rev().map(last_first)).collect();
        let ring = self.algebra.functions();
        let in_derivatives = |lead: &Monomial| {
            ring.monomial(
                Monomial::from_iter(lead.exponents()[dimension..2 * dimension].iter().copied())
                    .in_component(lead.component),
            )
        };
        let leads = Vec::from_iter(leads_of(&self.basis_under(rows)?).iter().map(in_derivatives));
        Ideal { ring: &ring, generators: &leads, ..self.ideal }.colength()
    }

    /// The minimal polynomial of Σ wᵢxᵢ∂ᵢ modulo the initial ideal for the weights (−w, w), by its coefficients.
    pub fn bfunction_for_weight(&self, weights: &[i64]) -> Result<Vec<Number>> {
        if self.dimension()? > self.algebra.dimension as i64 {
            return Err(Error::invalid("the ideal is not holonomic"));
        }
        let both = Vec::from_iter(weights.iter().map(|weight| -weight).chain(weights.iter().copied()));
        let (algebra, functions) = (self.with_s(), self.algebra.functions());
        let initial = Vec::from_iter(self.initial_ideal(&both)?.iter().map(|operator| algebra.admit(operator)));
        let weighted = |(index, &weight)| functions.scale(&functions.variable(index), &functions.field.integer(weight));
        self.minimal_polynomial(
            &initial,
            &algebra.vector_field(&Vec::from_iter(weights.iter().enumerate().map(weighted))),
        )
    }

    /// For a left ideal of D[s], its monic generator in K[s], by its coefficients.
    pub fn polynomial_in_s(&self) -> Result<Vec<Number>> {
        if self.dimension()? > self.algebra.dimension as i64 {
            return Err(Error::invalid("the ideal with f is not holonomic, so it may have no polynomial in s"));
        }
        self.minimal_polynomial(&self.algebra.ring.sorted(self.ideal.generators), &self.algebra.s(0))
    }

    fn with_s(&self) -> Algebra {
        Algebra::new(self.algebra.field(), self.algebra.dimension, 1)
    }

    fn minimal_polynomial(&self, generators: &[Polynomial], operator: &Polynomial) -> Result<Vec<Number>> {
        let (dimension, field) = (self.algebra.dimension, self.algebra.field());
        let found = Question::MinimalPolynomial { generators, operator }.answer(dimension, field, self.ideal.mode)?;
        Ok(field.generator_ring(1).to_dense(&found.lists[0][0].in_variables(&[2 * dimension])))
    }
}
