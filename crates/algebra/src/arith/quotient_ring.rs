//! Products, powers and compositions of polynomials in one variable modulo a fixed monic polynomial.

use dashu_base::BitTest;

use super::univariate::{self, div_rem, divide_series, trimmed};
use super::{Field, Natural};
use crate::memory;

/// From this degree on, a remainder is found by two products with a precomputed inverse, after Barrett.
const LONG: usize = 48;

/// The ring K[x]/(m). Its elements are dense polynomials of lower degree than m.
pub struct QuotientRing<'a, F: Field> {
    pub field: &'a F,
    modulus: Vec<F::Elem>,
    /// The quotient of x²ⁿ⁻¹ by the modulus of degree n, if that is long.
    reciprocal: Option<Vec<F::Elem>>,
}

/// The map g ↦ g(h) for a fixed h, by the method of Brent and Kung (J. ACM 25, 1978): g is cut into blocks, each block
/// is a combination of the first powers of h, and Horner's rule joins the blocks.
pub struct Composition<E> {
    /// The first powers of h one after the other, each with `length` coefficients.
    powers: Vec<E>,
    length: usize,
    next_power: Vec<E>,
}

impl<'a, F: Field> QuotientRing<'a, F> {
    pub fn new(field: &'a F, modulus: Vec<F::Elem>) -> Self {
        let degree = modulus.len() - 1;
        let reciprocal = (degree >= LONG).then(|| {
            let mut series = memory::filled(field.zero(), degree);
            series[0] = field.one();
            divide_series(field, &mut series, &Vec::from_iter(modulus.iter().rev().cloned()));
            series.reverse();
            series
        });
        Self { field, modulus, reciprocal }
    }

    pub fn modulus(&self) -> &[F::Elem] {
        &self.modulus
    }

    pub fn reduce(&self, mut a: Vec<F::Elem>) -> Vec<F::Elem> {
        let (field, degree) = (self.field, self.modulus.len() - 1);
        let Some(reciprocal) = self.reciprocal.as_ref().filter(|_| (degree + 8..=2 * degree).contains(&a.len())) else {
            return div_rem(field, a, &self.modulus).1;
        };
        let quotient = univariate::mul(field, &a.split_off(degree), reciprocal).split_off(degree - 1);
        let multiple = univariate::mul(field, &quotient, &self.modulus[..degree]);
        univariate::sub(field, a, &multiple[..degree.min(multiple.len())])
    }

    pub fn mul(&self, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
        self.reduce(univariate::mul(self.field, a, b))
    }

    pub fn pow(&self, base: &[F::Elem], exponent: &Natural) -> Vec<F::Elem> {
        (0..exponent.bit_len()).rev().fold(vec![self.field.one()], |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(base, &square) } else { square }
        })
    }

    /// The substitution of an element for x, prepared for about this many uses.
    pub fn composition(&self, element: &[F::Elem], uses: usize) -> Composition<F::Elem> {
        let length = self.modulus.len() - 1;
        let count = (length * uses).isqrt().clamp(1, length);
        let mut powers = memory::vec(count * length);
        let mut power = vec![self.field.one()];
        for done in 1..=count {
            powers.extend_from_slice(&power);
            powers.resize(done * length, self.field.zero());
            power = self.mul(&power, element);
        }
        Composition { powers, length, next_power: power }
    }
}

impl<E: Clone> Composition<E> {
    pub fn apply<F: Field<Elem = E>>(&self, ring: &QuotientRing<'_, F>, element: &[E]) -> Vec<E> {
        let field = ring.field;
        element.chunks(self.powers.len() / self.length).rev().fold(Vec::new(), |sum, block| {
            let mut sum = ring.mul(&sum, &self.next_power);
            sum.resize(self.length, field.zero());
            let terms = Vec::from_iter(block.iter().cloned().zip((0..).step_by(self.length)));
            field.add_combination(&mut sum, &terms, &self.powers);
            ring.reduce(trimmed(field, sum))
        })
    }

    /// Makes it the same substitution modulo a divisor of its modulus.
    pub fn reduce<F: Field<Elem = E>>(&mut self, ring: &QuotientRing<'_, F>) {
        self.next_power = ring.reduce(std::mem::take(&mut self.next_power));
    }
}
