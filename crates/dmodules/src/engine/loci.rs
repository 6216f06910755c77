//! Where a root of the global b-function is a root of the local one.
//!
//! Let I = Ann fˢ + D[s]·(f, ∂f), and let u = s − root. At a point p, the multiplicity of the root in b(s)/(s + 1) is at
//! most j just if I + (uᵐ) has an element h(x)·uʲ + (higher powers of u) with h(p) ≠ 0, where m is the global
//! multiplicity. This follows Nishiyama and Noro, Stratification associated with local b-functions, J. Symbolic
//! Comput. 45 (2010).

use algebra::arith::{Field, Fraction, from_fraction, image};
use algebra::error::Result;
use algebra::ideal::{Race, Task};
use algebra::poly::{BlockKind, Poly};

use super::bernstein::PowerModule;
use super::contest::eliminate;

impl<F: Field> PowerModule<F> {
    /// For j = 0, …, m − 1, an ideal of K[x] at whose zeros the root has a multiplicity above j in b(s)/(s + 1).
    pub fn loci(&self, root: Fraction, multiplicity: usize) -> Result<Vec<Vec<Poly<F::Elem>>>> {
        let (algebra, field) = (&self.algebra, self.algebra.field());
        let _phase = field.control().phase("locus of a root");
        // From here on the variable s stands for u.
        let s = 2 * algebra.dimension;
        let shifted = algebra.polynomial_in_s(&[image(field, &from_fraction(root))?, field.one()]);
        let truncated = |operator: &Poly<F::Elem>| {
            algebra.with_s_as(operator, &shifted).filter(|monomial| (monomial.exponents()[s] as usize) < multiplicity)
        };
        let mut generators = Vec::from_iter(self.with_derivatives().iter().map(truncated));
        generators.push(algebra.ring.pow(&algebra.s(0), multiplicity as u32));
        let functions = eliminate(algebra, generators, algebra.order_weights(), self.weights());

        // K[x, u]/(uᵐ) is a free module over K[x], in which the lower powers of u are made to lead.
        let plain = algebra.functions();
        let ring = plain.reordered(plain.order.after(BlockKind::Component { descending: true }, Vec::new()));
        let coordinates = Vec::from_iter(0..algebra.dimension);
        let multiples = |function: &Poly<F::Elem>| {
            let coefficients = algebra.ring.coefficients_in(function, s);
            let entries = Vec::from_iter(coefficients.iter().map(|entry| entry.in_variables(&coordinates)));
            let times_power = |power: usize| {
                let entries = std::iter::repeat_n(Poly::zero(), power).chain(entries.iter().cloned());
                ring.vector(&Vec::from_iter(entries.take(multiplicity)))
            };
            Vec::from_iter((0..multiplicity).map(times_power))
        };
        let vectors = Vec::from_iter(functions.iter().flat_map(multiples));
        let basis = Race::new(field, &Task::new(&ring), &vectors).finish().polys;
        let leading_entries = |component: usize| {
            let leads_there = |vector: &&Poly<F::Elem>| vector.terms()[0].0.component as usize == component;
            basis.iter().filter(leads_there).map(|vector| vector.entry(component)).collect()
        };
        Ok((1..=multiplicity).map(leading_entries).collect())
    }
}
