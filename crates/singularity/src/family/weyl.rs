//! Differential operators with parameters s: the operators of a family, their products, and their action on
//! polynomials.

use algebra::arith::Field;
use algebra::poly::{BlockKind, Commutator, Monomial, MonomialOrder, Poly, PolyRing};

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
        let commutator = |x: usize| Commutator::weyl(x, x + variables, parameters + 2 * variables);
        let commutators = (parameters..parameters + variables).map(commutator).collect();
        let symbols = PolyRing::new(field, MonomialOrder::new(blocks)).with_commutators(commutators);
        Self { symbols, parameters, variables }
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

    /// The operators ∂f/∂xᵢ − s·∂ᵢ of the Brieskorn lattice, where s is the first parameter. f may involve the others.
    pub fn brieskorn_operators(&self, f: &Poly<F::Elem>) -> Vec<Poly<F::Elem>> {
        let (symbols, f) = (&self.symbols, self.embed(f));
        let operator = |x: usize| {
            let s_times_derivative = symbols.mul(&symbols.variable(0), &symbols.variable(x + self.variables));
            symbols.sub(symbols.derivative(&f, x), &s_times_derivative)
        };
        (self.parameters..self.parameters + self.variables).map(operator).collect()
    }

    /// `Σ operators[i]∘column[i]` for a column of polynomials: the derivatives act on the column as well.
    pub fn combine(&self, operators: &[Poly<F::Elem>], column: &[Poly<F::Elem>]) -> Poly<F::Elem> {
        self.symbols.sum_of_products(operators.iter().zip(&Vec::from_iter(column.iter().map(|u| self.embed(u)))))
    }

    /// The terms, in (s, x) and in no particular order, of an operator applied to a polynomial.
    pub fn apply(&self, operator: &Poly<F::Elem>, poly: &Poly<F::Elem>) -> Vec<(Monomial, F::Elem)> {
        let functions = self.parameters + self.variables;
        let terms = self.symbols.mul(operator, &self.embed(poly)).into_terms().into_iter();
        let of_order_zero = terms.filter(|(monomial, _)| monomial.support().all(|index| index < functions));
        of_order_zero.map(|(monomial, c)| (monomial.exponents()[..functions].iter().copied().collect(), c)).collect()
    }
}
