//! Products, powers and compositions of polynomials in one variable modulo a fixed monic polynomial.

use dashu_base::BitTest;

use super::univariate::{self, div_rem, divide_series, trimmed};
use super::{Field, Natural};
use crate::memory;

/// From this degree on, a remainder is found by two products with a precomputed inverse, after Barrett.
const LONG: usize = 48;
/// A modulus with at most this many terms, most of them in its lower degrees, is better used as it is.
const FEW_TERMS: usize = 32;
/// A composition goes through its table in strips of this many columns, which stay in the cache.
const STRIP: usize = 96;

/// The ring K[x]/(m). Its elements are dense polynomials of lower degree than m.
pub struct QuotientRing<'a, F: Field> {
    pub field: &'a F,
    modulus: Vec<F::Elem>,
    reduction: Reduction<F::Elem>,
}

enum Reduction<E> {
    Schoolbook,
    /// The exponents of the lower terms of the modulus.
    Sparse(Vec<usize>),
    /// The quotient of x²ⁿ⁻¹ by the modulus of degree n.
    Barrett(Vec<E>),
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
        let exponents = Vec::from_iter((0..degree).filter(|&exponent| !field.is_zero(&modulus[exponent])));
        let reduction = if degree < LONG {
            Reduction::Schoolbook
        } else if exponents.len() <= FEW_TERMS && exponents.iter().all(|exponent| 4 * exponent <= 3 * degree) {
            Reduction::Sparse(exponents)
        } else {
            let mut series = memory::filled(field.zero(), degree);
            series[0] = field.one();
            divide_series(field, &mut series, &Vec::from_iter(modulus.iter().rev().cloned()));
            series.reverse();
            Reduction::Barrett(series)
        };
        Self { field, modulus, reduction }
    }

    /// Whether products cost less modulo a divisor of the modulus that has this many coefficients.
    pub fn gains_from(&self, length: usize) -> bool {
        let is_sparse = matches!(self.reduction, Reduction::Sparse(_));
        4 * length < if is_sparse { 1 } else { 3 } * self.modulus.len()
    }

    pub fn reduce(&self, mut a: Vec<F::Elem>) -> Vec<F::Elem> {
        let (field, degree) = (self.field, self.modulus.len() - 1);
        match &self.reduction {
            Reduction::Sparse(exponents) => {
                while a.len() > degree {
                    let excess = a.split_off(degree);
                    a.resize(degree.max(exponents.last().unwrap_or(&0) + excess.len()), field.zero());
                    for &exponent in exponents {
                        field.add_scaled(
                            &mut a[exponent..][..excess.len()],
                            &field.neg(&self.modulus[exponent]),
                            &excess,
                        );
                    }
                }
                trimmed(field, a)
            }
            Reduction::Barrett(reciprocal) if (degree + 8..=2 * degree).contains(&a.len()) => {
                let quotient = univariate::mul(field, &a.split_off(degree), reciprocal).split_off(degree - 1);
                let multiple = univariate::mul(field, &quotient, &self.modulus[..degree]);
                univariate::sub(field, a, &multiple[..degree.min(multiple.len())])
            }
            _ => div_rem(field, a, &self.modulus).1,
        }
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
        let terms = |block: &[E]| Vec::from_iter(block.iter().cloned().zip((0..).step_by(self.length)));
        let blocks = Vec::from_iter(element.chunks(self.powers.len() / self.length).map(terms));
        let mut values = vec![vec![field.zero(); self.length]; blocks.len()];
        for start in (0..self.length).step_by(STRIP) {
            for (value, terms) in values.iter_mut().zip(&blocks) {
                field.add_combination(&mut value[start..self.length.min(start + STRIP)], terms, &self.powers[start..]);
            }
        }
        values.into_iter().rev().fold(Vec::new(), |sum, value| {
            ring.reduce(univariate::add_scaled(field, value, &field.one(), &ring.mul(&sum, &self.next_power)))
        })
    }

    /// Makes it the same substitution modulo a divisor of its modulus.
    pub fn reduce<F: Field<Elem = E>>(&mut self, ring: &QuotientRing<'_, F>) {
        self.next_power = ring.reduce(std::mem::take(&mut self.next_power));
    }
}
