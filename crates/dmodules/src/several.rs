//! The annihilator of f₁^s₁⋯f_r^s_r in the algebra of Budur, Mustață and Saito.
//!
//! That algebra is D with operators sᵢⱼ = −∂ₜᵢ·tⱼ, which satisfy the relations of the Lie algebra gl_r. The annihilator
//! is found by eliminating the ∂ₜᵢ, after Andres, Levandovskyy and Martín-Morales (ISSAC 2009).

use algebra::error::Result;
use algebra::field::{Polynomial, PolynomialRing};
use algebra::ideal::{Ideal, StandardBasis};
use algebra::poly::{BlockKind, Commutator, Monomial, MonomialOrder};

use crate::subscheme::Subscheme;

/// The variables: `shifts` of the ∂ₜᵢ, then the sᵢⱼ row by row, then x and ∂.
struct Variables {
    shifts: usize,
    count: usize,
    dimension: usize,
}

impl Variables {
    fn s(&self, i: usize, j: usize) -> usize {
        self.shifts + i * self.count + j
    }

    fn x(&self, index: usize) -> usize {
        self.s(self.count, index)
    }

    /// The ordering compares the degree in the sᵢⱼ first.
    fn ring(&self, subscheme: &Subscheme) -> PolynomialRing {
        let total = self.x(2 * self.dimension);
        let relation =
            |left, right, factor, value| Commutator { left, right, factor, monomial: Monomial::power(total, value, 1) };
        let mut relations =
            Vec::from_iter((0..self.dimension).map(|i| Commutator::weyl(self.x(i), self.x(self.dimension + i), total)));
        let pairs = || (0..self.count).flat_map(|i| (0..self.count).map(move |j| (i, j)));
        for (i, j) in pairs() {
            relations.extend((self.shifts > 0).then(|| relation(j, self.s(i, j), 1, i)));
            // [sᵢⱼ, sₖₗ] = δⱼₖ·sᵢₗ − δᵢₗ·sₖⱼ.
            for (k, l) in pairs().filter(|&earlier| earlier < (i, j)) {
                relations.extend((j == k).then(|| relation(self.s(k, l), self.s(i, j), 1, self.s(i, l))));
                relations.extend((i == l).then(|| relation(self.s(k, l), self.s(i, j), -1, self.s(k, j))));
            }
        }
        let weights = (0..self.x(0)).map(|variable| i64::from(variable >= self.shifts)).collect();
        let order = MonomialOrder::global_degree(total).after(BlockKind::Weights, weights);
        PolynomialRing::new(&subscheme.ring.field, order).with_commutators(relations)
    }
}

/// A basis of the annihilator, whose ring has the variables sᵢⱼ row by row, x and ∂.
pub fn annihilator(subscheme: &Subscheme) -> Result<StandardBasis> {
    let (count, dimension) = (subscheme.generators.len(), subscheme.names.len());
    let variables = Variables { shifts: count, count, dimension };
    let wide = variables.ring(subscheme);
    let times_shift = |poly: &Polynomial, shift: usize| {
        let before = Monomial::power(variables.x(0), shift, 1);
        wide.rename(poly, |monomial| before.joined(monomial).joined(&Monomial::one(dimension)))
    };
    let mut generators = Vec::new();
    for (j, f) in subscheme.generators.iter().enumerate() {
        generators.extend((0..count).map(|i| wide.add(times_shift(f, i), &wide.variable(variables.s(i, j)))));
    }
    for index in 0..dimension {
        let terms =
            subscheme.generators.iter().zip(0..).map(|(f, k)| times_shift(&subscheme.ring.derivative(f, index), k));
        generators.push(wide.sum(terms.chain([wide.variable(variables.x(dimension + index))])));
    }
    let eliminated = Ideal::new(&wide, &generators, subscheme.mode).elimination(&Vec::from_iter(0..count))?;
    let ring = Variables { shifts: 0, ..variables }.ring(subscheme);
    let kept = Vec::from_iter(count..wide.variables());
    let operators = Vec::from_iter(eliminated.iter().map(|operator| operator.in_variables(&kept)));
    Ideal::new(&ring, &ring.sorted(&operators), subscheme.mode).basis()
}
