//! The operator P of the functional equation P·f^(s+1) = b(s)·fˢ.

use algebra::arith::Field;
use algebra::error::{Error, Result};
use algebra::ideal::Reducer;
use algebra::poly::{Monomial, MonomialOrder, Poly, PolyRing};

use super::bernstein::PowerModule;
use super::contest::{Contest, Degrees};
use super::weyl::WeylAlgebra;

impl<F: Field> PowerModule<F> {
    /// P is the cofactor of f when b(s) is written in Ann fˢ + D[s]·f. It is fixed only modulo Ann f^(s+1), and is
    /// given as a normal form.
    pub fn operator(&self, bernstein: &Poly<F::Elem>) -> Result<Poly<F::Elem>> {
        let (algebra, ring) = (&self.algebra, &self.algebra.ring);
        let _phase = ring.field.control().phase("operator");
        // The vectors (Q, R) with Q·fˢ = R·f^(s+1).
        let next = algebra.polynomial_in_s(&[ring.field.one(), ring.field.one()]);
        let both =
            |operator: &Poly<F::Elem>| [operator.in_component(1), algebra.with_s_as(operator, &next).in_component(2)];
        let mut vectors = Vec::from_iter(self.annihilator.iter().flat_map(both));
        vectors.push(ring.vector(&[algebra.admit(&self.f), ring.one()]));
        let basis = Contest::new(
            algebra,
            Degrees { split: Some(1), ..Degrees::new(self.grading.bernstein_weights()) },
            vectors,
        )
        .finish();

        let layout = &basis.layout;
        let remainder =
            Reducer::new(&layout.ring, &basis.elements).normal_form(&layout.admit(&bernstein.in_component(1)));
        match layout.release(algebra, &remainder).entries(2).as_slice() {
            [rest, cofactor] if rest.is_zero() => Ok(ring.neg(cofactor)),
            _ => Err(Error::invalid("there is no operator for this polynomial in s")),
        }
    }
}

/// Applies an operator of D[s] to g·fˢ, for a polynomial g in x.
///
/// The result is a polynomial in x and T, where Tᵏ stands for (−1)ᵏ·s(s − 1)⋯(s − k + 1)·f^(s−k). These are independent
/// over K[x], so no denominators are needed. ∂ᵢ acts as ∂/∂xᵢ − T·∂f/∂xᵢ, and s as T·∂/∂T − T·f.
pub fn apply<F: Field>(
    algebra: &WeylAlgebra<F>,
    operator: &Poly<F::Elem>,
    g: &Poly<F::Elem>,
    f: &Poly<F::Elem>,
) -> Poly<F::Elem> {
    let dimension = algebra.dimension;
    let ring = PolyRing::new(algebra.field(), MonomialOrder::global_degree(dimension + 1));
    let with_t =
        |poly: &Poly<F::Elem>, power: u32| ring.rename(poly, |monomial| monomial.joined(&Monomial::power(1, 0, power)));
    let f_times_t = with_t(f, 1);
    let factors = [&ring.gradient(&f_times_t)[..dimension], &[f_times_t]].concat();
    Action { ring: &ring, factors }.on(operator.terms(), 0, with_t(g, 0))
}

struct Action<'a, F: Field> {
    ring: &'a PolyRing<F>,
    /// T·∂f/∂xᵢ for each variable, and then T·f.
    factors: Vec<Poly<F::Elem>>,
}

impl<F: Field> Action<'_, F> {
    /// The terms agree in their powers of the first `index` of ∂₁, …, ∂ₙ, s, and `element` has had these applied.
    fn on(&self, terms: &[(Monomial, F::Elem)], index: usize, mut element: Poly<F::Elem>) -> Poly<F::Elem> {
        let (ring, dimension) = (self.ring, self.factors.len() - 1);
        if index > dimension {
            let function = |monomial: &Monomial| monomial.exponents()[..dimension].iter().copied().chain([0]).collect();
            return ring
                .mul(&ring.collect(terms.iter().map(|(monomial, c)| (function(monomial), c.clone()))), &element);
        }
        let exponent = |term: &(Monomial, F::Elem)| term.0.exponents()[dimension + index];
        let mut sum = Poly::zero();
        for power in 0..=terms.iter().map(exponent).max().unwrap_or(0) {
            if power > 0 {
                element = self.once(index, &element);
            }
            let with_power = Vec::from_iter(terms.iter().filter(|term| exponent(term) == power).cloned());
            if !with_power.is_empty() {
                sum = ring.add(sum, &self.on(&with_power, index + 1, element.clone()));
            }
        }
        sum
    }

    fn once(&self, index: usize, element: &Poly<F::Elem>) -> Poly<F::Elem> {
        let ring = self.ring;
        let mut derivative = ring.derivative(element, index);
        if index + 1 == self.factors.len() {
            derivative = ring.mul(&ring.variable(index), &derivative);
        }
        ring.sub(derivative, &ring.mul(&self.factors[index], element))
    }
}
