//! Differential operators with parameters.

use algebra::arith::{Field, Integer, Rational};
use algebra::poly::{BlockKind, Monomial, MonomialOrder, Poly, PolyRing};

/// The algebra K[s, x]⟨∂⟩. An operator is a polynomial in (s, x, ∂), read with every ∂ on the right.
#[derive(Clone, Debug)]
pub struct Weyl<F> {
    pub symbols: PolyRing<F>,
    pub parameters: usize,
    pub variables: usize,
}

impl<F: Field> Weyl<F> {
    /// Operators are ordered first by their parameters, so that the special fibre leads, and then by `order`.
    pub fn new(field: &F, parameters: usize, order: &MonomialOrder) -> Self {
        let block = |local, size| (BlockKind::Degree { local, weighted: false, lexicographic: false }, vec![1; size]);
        let variables = order.variables();
        let blocks =
            [block(true, parameters)].into_iter().chain(order.variable_parts()).chain([block(false, variables)]);
        Self { symbols: PolyRing::new(field, MonomialOrder::new(blocks)), parameters, variables }
    }

    /// The exponents of s, x and ∂.
    pub fn split<'m>(&self, monomial: &'m Monomial) -> [&'m [u32]; 3] {
        let (parameters, rest) = monomial.exponents().split_at(self.parameters);
        let (variables, derivatives) = rest.split_at(self.variables);
        [parameters, variables, derivatives]
    }

    /// Multiplication by a polynomial in x, or in (s, x).
    pub fn embed(&self, poly: &Poly<F::Elem>) -> Poly<F::Elem> {
        self.symbols.collect(poly.terms().iter().map(|(monomial, coefficient)| {
            let missing = self.parameters + self.variables - monomial.exponents().len();
            let zeros = |count| std::iter::repeat_n(0, count);
            (
                zeros(missing).chain(monomial.exponents().iter().copied()).chain(zeros(self.variables)).collect(),
                coefficient.clone(),
            )
        }))
    }

    /// The operators ∂f/∂xᵢ − s·∂ᵢ of the Brieskorn lattice, for the gradient of f.
    pub fn brieskorn_operators(&self, gradient: &[Poly<F::Elem>]) -> Vec<Poly<F::Elem>> {
        let symbols = &self.symbols;
        let s_times_derivative =
            |i: usize| symbols.mul(&symbols.variable(0), &symbols.variable(self.parameters + self.variables + i));
        gradient
            .iter()
            .enumerate()
            .map(|(i, partial)| symbols.sub(self.embed(partial), &s_times_derivative(i)))
            .collect()
    }

    /// `Σ operators[i]∘column[i]` for a column of polynomials: the derivatives act on the column as well.
    pub fn combine(&self, operators: &[Poly<F::Elem>], column: &[Poly<F::Elem>]) -> Poly<F::Elem> {
        let factors = operators.iter().zip(column).flat_map(|(operator, u)| self.leibniz(operator, &self.embed(u)));
        self.symbols.sum_of_products(factors.collect::<Vec<_>>().iter().map(|[a, b]| (a, b)))
    }

    /// Whether no variable occurs in these operators together with the derivative by it.
    /// Their products are then the commutative ones.
    pub fn commute(&self, operators: &[&Poly<F::Elem>]) -> bool {
        let occurs = |symbol: usize| operators.iter().any(|operator| operator.degree_in(symbol) > 0);
        let mut variables = self.parameters..self.parameters + self.variables;
        !variables.any(|variable| occurs(variable) && occurs(variable + self.variables))
    }

    pub fn compose(&self, a: &Poly<F::Elem>, b: &Poly<F::Elem>) -> Poly<F::Elem> {
        self.symbols.sum_of_products(self.leibniz(a, b).iter().map(|[a, b]| (a, b)))
    }

    /// The terms, in (s, x) and in no particular order, of an operator applied to a polynomial.
    pub fn apply(&self, operator: &Poly<F::Elem>, poly: &Poly<F::Elem>) -> Vec<(Monomial, F::Elem)> {
        let functions = self.parameters + self.variables;
        let terms = self.compose(operator, &self.embed(poly)).into_terms().into_iter();
        let of_order_zero = terms.filter(|(monomial, _)| monomial.support().all(|index| index < functions));
        of_order_zero.map(|(monomial, c)| (monomial.exponents()[..functions].iter().copied().collect(), c)).collect()
    }

    /// The factors of Leibniz' rule a∘b = Σ (1/γ!)·(∂^γ a/∂∂^γ)·(∂^γ b/∂x^γ), in which the products commute.
    fn leibniz(&self, a: &Poly<F::Elem>, b: &Poly<F::Elem>) -> Vec<[Poly<F::Elem>; 2]> {
        let mut factors = vec![[a.clone(), b.clone()]];
        for variable in self.parameters..self.parameters + self.variables {
            for index in 0..factors.len() {
                let symbol = variable + self.variables;
                let mut right = factors[index][1].clone();
                for order in 1..=factors[index][0].degree_in(symbol) {
                    right = self.symbols.derivative(&right, variable);
                    if right.is_zero() {
                        break;
                    }
                    factors.push([self.divided_derivative(&factors[index][0], symbol, order), right.clone()]);
                }
            }
        }
        factors
    }

    /// The derivative of the given order divided by its factorial, which makes sense in every characteristic.
    fn divided_derivative(&self, poly: &Poly<F::Elem>, symbol: usize, order: u32) -> Poly<F::Elem> {
        let field = &self.symbols.field;
        self.symbols.collect(poly.terms().iter().filter_map(|(monomial, coefficient)| {
            let rest = monomial.exponents()[symbol].checked_sub(order)?;
            let binomial = (1..=order.min(rest)).fold(Integer::ONE, |product, i| product * (order.max(rest) + i) / i);
            let coefficient = field.mul(coefficient, &field.rational(&Rational::from(binomial))?);
            Some((monomial.clone().with_exponent(symbol, rest), coefficient))
        }))
    }
}
