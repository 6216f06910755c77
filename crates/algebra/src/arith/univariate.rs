//! Dense polynomials in one variable: coefficient vectors, constant term first, without trailing zeros.

use dashu_base::BitTest;

use super::{Field, Natural};

pub fn trimmed<F: Field>(field: &F, mut a: Vec<F::Elem>) -> Vec<F::Elem> {
    while a.pop_if(|top| field.is_zero(top)).is_some() {}
    a
}

pub fn mul<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    let mut product = vec![field.zero(); (a.len() + b.len()).saturating_sub(1)];
    for (shift, coefficient) in a.iter().enumerate().filter(|(_, c)| !field.is_zero(c)) {
        field.add_scaled(&mut product[shift..shift + b.len()], coefficient, b);
    }
    trimmed(field, product)
}

/// The quotient and remainder on division by a monic polynomial.
pub fn div_rem<F: Field>(field: &F, mut a: Vec<F::Elem>, monic: &[F::Elem]) -> (Vec<F::Elem>, Vec<F::Elem>) {
    let degree = monic.len() - 1;
    let tail = &monic[..monic[..degree].iter().rposition(|c| !field.is_zero(c)).map_or(0, |last| last + 1)];
    for top in (degree..a.len()).rev() {
        if !field.is_zero(&a[top]) {
            let factor = field.neg(&a[top]);
            field.add_scaled(&mut a[top - degree..][..tail.len()], &factor, tail);
        }
    }
    let quotient = a.split_off(degree.min(a.len()));
    (quotient, trimmed(field, a))
}

pub fn monic<F: Field>(field: &F, mut a: Vec<F::Elem>) -> Vec<F::Elem> {
    if let Some(inverse) = a.last().map(|top| field.inv(top)) {
        field.scale(&mut a, &inverse);
    }
    a
}

/// The monic greatest common divisor.
pub fn gcd<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    let (mut a, mut b) = (monic(field, a.to_vec()), monic(field, b.to_vec()));
    while !b.is_empty() {
        let remainder = monic(field, div_rem(field, a, &b).1);
        (a, b) = (b, remainder);
    }
    a
}

pub fn derivative<F: Field>(field: &F, a: &[F::Elem]) -> Vec<F::Elem> {
    let terms = a.iter().enumerate().skip(1);
    trimmed(field, terms.map(|(power, c)| field.mul(c, &field.integer(power as i64))).collect())
}

/// The product of the distinct irreducible factors, in a characteristic that is zero or above the degree.
pub fn squarefree_part<F: Field>(field: &F, a: &[F::Elem]) -> Vec<F::Elem> {
    div_rem(field, a.to_vec(), &gcd(field, a, &derivative(field, a))).0
}

/// Divides by `x − root` as often as possible, and returns how often.
pub fn remove_root<F: Field>(field: &F, a: &mut Vec<F::Elem>, root: &F::Elem) -> usize {
    let mut multiplicity = 0;
    while a.len() > 1 {
        let mut horner = a.clone();
        for power in (1..horner.len()).rev() {
            let (low, high) = horner.split_at_mut(power);
            field.add_product(&mut low[power - 1], &high[0], root);
        }
        if !field.is_zero(&horner.remove(0)) {
            break;
        }
        (*a, multiplicity) = (horner, multiplicity + 1);
    }
    multiplicity
}

/// `a + factor·b`.
pub fn add_scaled<F: Field>(field: &F, mut a: Vec<F::Elem>, factor: &F::Elem, b: &[F::Elem]) -> Vec<F::Elem> {
    a.resize(a.len().max(b.len()), field.zero());
    field.add_scaled(&mut a[..b.len()], factor, b);
    trimmed(field, a)
}

pub fn evaluate<F: Field>(field: &F, a: &[F::Elem], point: &F::Elem) -> F::Elem {
    a.iter().rev().fold(field.zero(), |value, coefficient| field.add(&field.mul(&value, point), coefficient))
}

pub fn is_squarefree<F: Field>(field: &F, a: &[F::Elem]) -> bool {
    gcd(field, a, &derivative(field, a)).len() == 1
}

/// The product modulo a monic polynomial.
pub fn mul_modulo<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem], monic: &[F::Elem]) -> Vec<F::Elem> {
    div_rem(field, mul(field, a, b), monic).1
}

pub fn pow_modulo<F: Field>(field: &F, base: &[F::Elem], exponent: &Natural, monic: &[F::Elem]) -> Vec<F::Elem> {
    (0..exponent.bit_len()).rev().fold(vec![field.one()], |power, bit| {
        let square = mul(field, &power, &power);
        let next = match exponent.bit(bit) {
            false => square,
            // A linear base adds only one degree, so the square need not be reduced first.
            true if base.len() <= 2 => mul(field, base, &square),
            true => mul(field, base, &div_rem(field, square, monic).1),
        };
        div_rem(field, next, monic).1
    })
}

/// The extended Euclidean algorithm on a modulus and a residue. It keeps the last two remainders, and `remainders[i]`
/// is congruent to `factors[i]` times the residue.
pub struct Euclid<'a, F: Field> {
    field: &'a F,
    /// The first of the two is monic.
    pub remainders: [Vec<F::Elem>; 2],
    pub factors: [Vec<F::Elem>; 2],
}

impl<'a, F: Field> Euclid<'a, F> {
    pub fn new(field: &'a F, residue: &[F::Elem], monic: &[F::Elem]) -> Self {
        let remainders = [monic.to_vec(), div_rem(field, residue.to_vec(), monic).1];
        Self { field, remainders, factors: [Vec::new(), vec![field.one()]] }
    }

    /// One division step, or `None` if the last remainder is already zero.
    pub fn step(&mut self) -> Option<()> {
        let Self { field, remainders, factors } = self;
        let inverse = field.inv(remainders[1].last()?);
        field.scale(&mut remainders[1], &inverse);
        field.scale(&mut factors[1], &inverse);
        let (quotient, rest) = div_rem(*field, std::mem::take(&mut remainders[0]), &remainders[1]);
        let product = mul(*field, &quotient, &factors[1]);
        factors[0] = add_scaled(*field, std::mem::take(&mut factors[0]), &field.integer(-1), &product);
        remainders[0] = rest;
        factors.swap(0, 1);
        remainders.swap(0, 1);
        Some(())
    }
}

/// The inverse of `a` modulo a monic polynomial that is coprime to it.
pub fn inverse_modulo<F: Field>(field: &F, a: &[F::Elem], monic: &[F::Elem]) -> Vec<F::Elem> {
    let mut euclid = Euclid::new(field, a, monic);
    while euclid.step().is_some() {}
    let [inverse, _] = euclid.factors;
    inverse
}

/// For coprime monic factors uᵢ of a product f, the sᵢ with Σ sᵢ·f/uᵢ = 1.
pub fn partial_fractions<F: Field>(field: &F, product: &[F::Elem], factors: &[Vec<F::Elem>]) -> Vec<Vec<F::Elem>> {
    factors.iter().map(|factor| inverse_modulo(field, &div_rem(field, product.to_vec(), factor).0, factor)).collect()
}
