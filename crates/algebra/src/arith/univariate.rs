//! Dense polynomials in one variable: coefficient vectors, constant term first, without trailing zeros.

use super::{Field, Ring};
use crate::memory;

/// A schoolbook product adds this many shifted copies of one factor at a time.
const ROWS: usize = 32;

/// The length up to which a division goes term by term. Over machine words, the row operations keep that fast for long.
fn short<R: Ring>() -> usize {
    2 * R::STRIP_WIDTH.max(2)
}

pub fn trimmed<R: Ring>(ring: &R, mut a: Vec<R::Elem>) -> Vec<R::Elem> {
    while a.pop_if(|top| ring.is_zero(top)).is_some() {}
    a
}

pub fn mul<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    if a.is_empty() || b.is_empty() { Vec::new() } else { trimmed(ring, ring.dense_product(a, b)) }
}

/// The product of several polynomials, by a balanced tree.
pub fn product<R: Ring>(ring: &R, factors: &[Vec<R::Elem>]) -> Vec<R::Elem> {
    match factors {
        [] => vec![ring.one()],
        [single] => single.clone(),
        _ => {
            let (first, second) = factors.split_at(factors.len() / 2);
            mul(ring, &product(ring, first), &product(ring, second))
        }
    }
}

/// The product of nonzero polynomials as a combination of shifts of the longer one.
pub fn schoolbook<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let mut product = memory::filled(ring.zero(), a.len() + b.len() - 1);
    if short.len() <= 2 {
        short.iter().enumerate().for_each(|(shift, c)| ring.add_scaled(&mut product[shift..][..long.len()], c, long));
        return product;
    }
    let margin = short.len().min(ROWS) - 1;
    let mut padded = memory::filled(ring.zero(), long.len() + 2 * margin);
    padded[margin..][..long.len()].clone_from_slice(long);
    let mut terms = Vec::with_capacity(margin + 1);
    for (index, factors) in short.chunks(ROWS).enumerate() {
        let nonzero = factors.iter().enumerate().filter(|(_, factor)| !ring.is_zero(factor));
        terms.clear();
        terms.extend(nonzero.map(|(shift, factor)| (factor.clone(), margin - shift)));
        ring.add_combination(&mut product[index * ROWS..][..long.len() + factors.len() - 1], &terms, &padded);
    }
    product
}

/// The quotient and remainder on division by a monic polynomial.
pub fn div_rem<R: Ring>(ring: &R, mut a: Vec<R::Elem>, monic: &[R::Elem]) -> (Vec<R::Elem>, Vec<R::Elem>) {
    let degree = monic.len() - 1;
    let tail = &monic[..monic[..degree].iter().rposition(|c| !ring.is_zero(c)).map_or(0, |last| last + 1)];
    if tail.len().min(a.len().saturating_sub(degree)) > short::<R>() {
        // Read backwards, the quotient is one of power series.
        let mut quotient = a.split_off(degree);
        quotient.reverse();
        divide_series(ring, &mut quotient, &Vec::from_iter(monic.iter().rev().cloned()));
        quotient.reverse();
        let multiple = mul(ring, &quotient[..degree.min(quotient.len())], tail);
        return (quotient, sub(ring, a, &multiple[..degree.min(multiple.len())]));
    }
    for top in (degree..a.len()).rev() {
        if !ring.is_zero(&a[top]) {
            let factor = ring.neg(&a[top]);
            ring.add_scaled(&mut a[top - degree..][..tail.len()], &factor, tail);
        }
    }
    let quotient = a.split_off(degree.min(a.len()));
    (quotient, trimmed(ring, a))
}

/// Divides the first terms of a power series by one whose constant term is 1. The first half of the quotient is found
/// first, and its part in the second half is one long product.
pub fn divide_series<R: Ring>(ring: &R, series: &mut [R::Elem], unit: &[R::Elem]) {
    let unit = &unit[..unit.len().min(series.len())];
    if unit.len() <= short::<R>() {
        for power in 1..series.len() {
            let earlier = ring.dot(unit[1..].iter().zip(series[..power].iter().rev()));
            series[power] = ring.sub(&series[power], &earlier);
        }
        return;
    }
    let (low, high) = series.split_at_mut(series.len() / 2);
    divide_series(ring, low, unit);
    for (entry, part) in high.iter_mut().zip(mul(ring, low, unit).iter().skip(low.len())) {
        *entry = ring.sub(entry, part);
    }
    divide_series(ring, high, unit);
}

pub fn sub<R: Ring>(ring: &R, mut a: Vec<R::Elem>, b: &[R::Elem]) -> Vec<R::Elem> {
    a.resize(a.len().max(b.len()), ring.zero());
    a.iter_mut().zip(b).for_each(|(entry, other)| *entry = ring.sub(entry, other));
    trimmed(ring, a)
}

pub fn monic<F: Field>(field: &F, mut a: Vec<F::Elem>) -> Vec<F::Elem> {
    if let Some(inverse) = a.last().map(|top| field.inv(top)) {
        field.scale(&mut a, &inverse);
    }
    a
}

/// The monic greatest common divisor.
pub fn gcd<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Vec<F::Elem> {
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    while b.len() > 1 {
        // In characteristic 0, monic remainders stay far shorter.
        if field.characteristic() == 0 {
            b = monic(field, b);
        }
        reduce(field, &mut a, &b);
        std::mem::swap(&mut a, &mut b);
    }
    if b.is_empty() { monic(field, a) } else { vec![field.one()] }
}

/// Replaces `a` by its remainder on division by a nonzero polynomial.
fn reduce<F: Field>(field: &F, a: &mut Vec<F::Elem>, divisor: &[F::Elem]) {
    let (lead, tail) = divisor.split_last().expect("the divisor is not zero");
    let inverse = field.neg(&field.inv(lead));
    while a.len() > tail.len() || a.last().is_some_and(|top| field.is_zero(top)) {
        if let Some(top) = a.pop().filter(|top| !field.is_zero(top)) {
            let start = a.len() - tail.len();
            field.add_scaled(&mut a[start..], &field.mul(&top, &inverse), tail);
        }
    }
}

/// The determinant of Sylvester's matrix, by Euclid's algorithm. The lengths give the size of the matrix, so the last
/// coefficients may be zero. Pseudo-remainders leave just one inversion.
pub fn resultant<F: Field>(field: &F, mut a: Vec<F::Elem>, mut b: Vec<F::Elem>) -> F::Elem {
    let (mut numerator, mut denominator) = (field.one(), field.one());
    loop {
        let [m, n] = [a.len() - 1, b.len() - 1];
        if n == 0 {
            return field.div(&field.mul(&numerator, &field.pow(&b[0], m as u64)), &denominator);
        }
        if m < n {
            numerator = if m * n % 2 == 1 { field.neg(&numerator) } else { numerator };
            std::mem::swap(&mut a, &mut b);
        } else if field.is_zero(&b[n]) {
            numerator = field.mul(&numerator, &a[m]);
            b.pop();
        } else {
            // With c for the lead of b, c·a − top·xᵐ⁻ⁿ·b has a degree less, and cⁿ⁻¹ times the resultant, up to sign.
            let top = field.neg(&a.pop().expect("a is as long as b"));
            field.scale(&mut a, &b[n]);
            field.add_scaled(&mut a[m - n..], &top, &b[..n]);
            denominator = field.mul(&denominator, &field.pow(&b[n], n as u64 - 1));
            numerator = if n % 2 == 1 { field.neg(&numerator) } else { numerator };
        }
    }
}

pub fn derivative<R: Ring>(ring: &R, a: &[R::Elem]) -> Vec<R::Elem> {
    let terms = a.iter().enumerate().skip(1);
    trimmed(ring, terms.map(|(power, c)| ring.mul(c, &ring.integer(power as i64))).collect())
}

/// The polynomial whose value at x is that of `a` at x + offset, by Horner's rule.
pub fn translated<F: Field>(field: &F, a: &[F::Elem], offset: &F::Elem) -> Vec<F::Elem> {
    let mut sum = a.to_vec();
    let mut higher = Vec::with_capacity(a.len());
    for start in (1..a.len()).rev() {
        higher.clear();
        higher.extend_from_slice(&sum[start..]);
        field.add_scaled(&mut sum[start - 1..a.len() - 1], offset, &higher);
    }
    sum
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
pub fn mul_modulo<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem], monic: &[R::Elem]) -> Vec<R::Elem> {
    div_rem(ring, mul(ring, a, b), monic).1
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

/// The inverse of `a` modulo a monic polynomial, if the two are coprime.
pub fn inverse_modulo<F: Field>(field: &F, a: &[F::Elem], monic: &[F::Elem]) -> Option<Vec<F::Elem>> {
    let mut euclid = Euclid::new(field, a, monic);
    while euclid.step().is_some() {}
    let [inverse, _] = euclid.factors;
    (euclid.remainders[0].len() == 1).then_some(inverse)
}
