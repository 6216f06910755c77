//! The right D[s]-module K[x, s]·exp(−q), for q = Σ aᵢ·xᵢ^(mᵢ+1)/(mᵢ+1).
//!
//! It is D[s] modulo the right ideal of the operators ∂ᵢ − aᵢxᵢ^mᵢ. So ∂ᵢ acts on a polynomial h from the right as
//! h·∂ᵢ = aᵢxᵢ^mᵢ·h − ∂h/∂xᵢ.

use algebra::arith::{Field, Random};
use algebra::poly::{Monomial, Poly, PolyRing, checked_exponent};
use rustc_hash::FxHashMap;

use super::grading::Grading;

/// A polynomial in one variable, by its exponents and coefficients.
type Sparse<E> = Vec<(u32, E)>;

#[derive(Clone)]
pub struct Twist<F: Field> {
    /// K[x, s], or K[x] if no operator has s.
    pub ring: PolyRing<F>,
    /// The aᵢ.
    factors: Vec<F::Elem>,
    /// The mᵢ.
    exponents: Vec<u32>,
    /// For each variable, the products xᵉ·∂ᵇ by e and b.
    products: Vec<FxHashMap<[u32; 2], Sparse<F::Elem>>>,
}

impl<F: Field> Twist<F> {
    /// A twist in which q is homogeneous of the least possible degree, with factors from 1 to `spread`.
    pub fn new(ring: PolyRing<F>, grading: &Grading, random: &mut Random, spread: u64) -> Self {
        let balance = grading.least_balance();
        let exponents = Vec::from_iter(grading.weights.iter().map(|weight| (balance / weight - 1) as u32));
        let factors = exponents.iter().map(|_| ring.field.integer(1 + random.below(spread) as i64)).collect();
        Self { ring, factors, products: vec![FxHashMap::default(); exponents.len()], exponents }
    }

    /// The exponents of x, of ∂ and of s in a monomial of the Weyl algebra.
    fn split<'m>(&self, monomial: &'m Monomial) -> [&'m [u32]; 3] {
        let (x, rest) = monomial.exponents().split_at(self.exponents.len());
        let (derivatives, s) = rest.split_at(x.len());
        [x, derivatives, &s[..self.ring.variables() - x.len()]]
    }

    /// The numbers mᵢ + 1.
    pub fn periods(&self) -> Vec<i64> {
        self.exponents.iter().map(|&exponent| i64::from(exponent) + 1).collect()
    }

    /// The highest monomial of the product of 1 with a monomial of the Weyl algebra. It has xᵢ^mᵢ for ∂ᵢ.
    pub fn image(&self, monomial: &Monomial) -> Monomial {
        let [x, derivatives, s] = self.split(monomial);
        let raised = |i: usize| u64::from(x[i]) + u64::from(derivatives[i]) * u64::from(self.exponents[i]);
        (0..x.len()).map(raised).map(checked_exponent).chain(s.iter().copied()).collect()
    }

    /// The part of highest degree of 1·operator: the symbol of the operator, with aᵢxᵢ^mᵢ for ∂ᵢ.
    pub fn symbol(&self, operator: &Poly<F::Elem>, degree: i64) -> Poly<F::Elem> {
        let field = &self.ring.field;
        let terms = operator.terms().iter().map(|(monomial, coefficient)| {
            let factor = Monomial::from_iter(self.split(monomial)[1].iter().copied()).value(field, &self.factors);
            (self.image(monomial), field.mul(coefficient, &factor))
        });
        self.ring.collect(terms.filter(|(monomial, _)| self.ring.order.degree(monomial) == degree))
    }

    /// Hands over the terms of monomial·operator, each with the code Σ exponent·stride of its monomial.
    /// A monomial may come several times.
    pub fn multiply(
        &mut self,
        monomial: &Monomial,
        operator: &Poly<F::Elem>,
        strides: &[u64],
        mut take: impl FnMut(u64, &F::Elem),
    ) {
        let (mut terms, mut longer) = (Vec::new(), Vec::new());
        for (symbols, coefficient) in operator.terms() {
            let [x, derivatives, s] = self.split(symbols);
            let mut code = 0;
            terms.clear();
            terms.push((0, coefficient.clone()));
            for (variable, (of_operator, given)) in x.iter().chain(s).zip(monomial.exponents()).enumerate() {
                let (exponent, stride) = (of_operator + given, strides[variable]);
                let Some(&order @ 1..) = derivatives.get(variable) else {
                    code += u64::from(exponent) * stride;
                    continue;
                };
                self.make_product(variable, exponent, order);
                for (exponent, factor) in &self.products[variable][&[exponent, order]] {
                    let offset = u64::from(*exponent) * stride;
                    longer.extend(terms.iter().map(|(code, c)| (code + offset, self.ring.field.mul(c, factor))));
                }
                std::mem::swap(&mut terms, &mut longer);
                longer.clear();
            }
            terms.iter().for_each(|(offset, coefficient)| take(code + offset, coefficient));
        }
    }

    fn make_product(&mut self, variable: usize, exponent: u32, order: u32) {
        let field = &self.ring.field;
        let (factor, rise) = (&self.factors[variable], self.exponents[variable]);
        // The exponents descend in steps of m + 1, so the derivative of one term meets the product of the next.
        let times_derivative = |terms: Sparse<F::Elem>| {
            let mut product: Sparse<F::Elem> = Vec::new();
            for (exponent, coefficient) in terms {
                match product.last_mut() {
                    Some((last, sum)) if *last == exponent + rise => field.add_product(sum, factor, &coefficient),
                    _ => product.push((exponent + rise, field.mul(factor, &coefficient))),
                }
                if exponent > 0 {
                    product.push((exponent - 1, field.mul(&field.integer(-i64::from(exponent)), &coefficient)));
                }
            }
            product
        };
        let make = || (0..order).fold(vec![(exponent, field.one())], |terms, _| times_derivative(terms));
        self.products[variable].entry([exponent, order]).or_insert_with(make);
    }
}
