//! The Weyl algebra with further variables, in the one layout in which operators are passed around.

use algebra::arith::{Field, Fraction, from_fraction, image};
use algebra::error::Result;
use algebra::poly::{Commutator, Monomial, MonomialOrder, Poly, PolyRing};
use singularity::invariants::BernsteinSato;

/// K[x]⟨∂⟩[s]. Its variables are x₁, …, xₙ, ∂₁, …, ∂ₙ and then the further ones, and its ordering is `dp`.
#[derive(Clone, Debug)]
pub struct WeylAlgebra<F> {
    pub ring: PolyRing<F>,
    /// The number n of the variables x.
    pub dimension: usize,
}

impl<F: Field> WeylAlgebra<F> {
    /// With so many further variables, which commute with all.
    pub fn new(field: &F, dimension: usize, further: usize) -> Self {
        let variables = 2 * dimension + further;
        let commutators = (0..dimension).map(|x| Commutator::weyl(x, dimension + x, variables)).collect();
        let ring = PolyRing::new(field, MonomialOrder::global_degree(variables)).with_commutators(commutators);
        Self { ring, dimension }
    }

    pub fn field(&self) -> &F {
        &self.ring.field
    }

    /// The number of variables after the ∂'s.
    pub fn further(&self) -> usize {
        self.ring.variables() - 2 * self.dimension
    }

    /// The ring of the symbols of operators, in which all variables commute.
    pub fn symbols(&self) -> Self {
        Self { ring: self.ring.commutative(), dimension: self.dimension }
    }

    /// The ring K[x].
    pub fn functions(&self) -> PolyRing<F> {
        PolyRing::new(self.field(), MonomialOrder::global_degree(self.dimension))
    }

    pub fn derivative(&self, index: usize) -> Poly<F::Elem> {
        self.ring.variable(self.dimension + index)
    }

    /// One of the further variables.
    pub fn s(&self, index: usize) -> Poly<F::Elem> {
        self.ring.variable(2 * self.dimension + index)
    }

    /// A polynomial in the first further variable, from its coefficients.
    pub fn polynomial_in_s(&self, dense: &[F::Elem]) -> Poly<F::Elem> {
        self.ring.spread(dense, 2 * self.dimension, &Monomial::one(self.ring.variables()))
    }

    /// The operator s − root.
    pub fn linear_factor(&self, root: Fraction) -> Result<Poly<F::Elem>> {
        Ok(self.polynomial_in_s(&[image(self.field(), &from_fraction(-root))?, self.field().one()]))
    }

    /// The polynomial in s with these roots.
    pub fn expanded(&self, bernstein: &BernsteinSato) -> Result<Poly<F::Elem>> {
        bernstein.roots.iter().try_fold(self.ring.one(), |product, &(root, multiplicity)| {
            Ok(self.ring.mul(&product, &self.ring.pow(&self.linear_factor(root)?, multiplicity as u32)))
        })
    }

    /// An operator with a polynomial in s put for s.
    pub fn with_s_as(&self, operator: &Poly<F::Elem>, value: &Poly<F::Elem>) -> Poly<F::Elem> {
        let coefficients = self.ring.coefficients_in(operator, 2 * self.dimension);
        coefficients.iter().rev().fold(Poly::zero(), |sum, next| self.ring.add(self.ring.mul(value, &sum), next))
    }

    /// The weights of the filtration by order, in which only the ∂'s count.
    pub fn order_weights(&self) -> Vec<i64> {
        (0..self.ring.variables()).map(|variable| (variable / self.dimension == 1).into()).collect()
    }

    /// A polynomial in x, or an operator of an algebra with more or fewer further variables. It must have no variable
    /// that this algebra lacks.
    pub fn admit(&self, poly: &Poly<F::Elem>) -> Poly<F::Elem> {
        self.ring.rename(poly, |monomial| {
            let padded = monomial.exponents().iter().copied().chain(std::iter::repeat(0));
            Monomial::from_iter(padded.take(self.ring.variables())).in_component(monomial.component)
        })
    }

    /// The vector field Σ aᵢ·∂ᵢ, for polynomials aᵢ in x.
    pub fn vector_field(&self, coefficients: &[Poly<F::Elem>]) -> Poly<F::Elem> {
        let term = |(index, coefficient)| self.ring.mul(&self.admit(coefficient), &self.derivative(index));
        self.ring.sum(coefficients.iter().enumerate().map(term))
    }
}
