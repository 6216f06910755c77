//! Roots of polynomials in one variable, modulo a prime and over ℚ.

use dashu_base::{BitTest, RemEuclid};

use super::primes::primes_for;
use super::{Integer, Natural, PrimeField, Rational, Ring, Zp, content, reconstruct, univariate};

/// The distinct roots in ℤ/p, by the method of Cantor and Zassenhaus.
pub fn modulo_prime(field: &Zp, polynomial: &[u64]) -> Vec<u64> {
    let polynomial = univariate::monic(field, polynomial.to_vec());
    let mut roots = Vec::new();
    if field.prime() == 2 {
        roots.extend((0..2).filter(|root| univariate::remove_root(field, &mut polynomial.clone(), root) > 0));
    } else if polynomial.len() == 2 {
        roots.push(field.neg(&polynomial[0]));
    } else if polynomial.len() > 2 {
        // x^p − x = x·(h − 1)·(h + 1) for h = x^((p−1)/2), and its factors are the linear ones.
        let half_power = half_power(field, 0, &polynomial);
        roots.extend((polynomial[0] == 0).then_some(0));
        for sign in [1, -1] {
            split(field, gcd_at_value(field, &polynomial, &half_power, sign), 1, &mut roots);
        }
    }
    roots
}

/// Finds the roots of a product of distinct linear factors: x + shift is a square at about half of them.
fn split(field: &Zp, product: Vec<u64>, shift: i64, roots: &mut Vec<u64>) {
    if product.len() <= 2 {
        roots.extend((product.len() == 2).then(|| field.neg(&product[0])));
        return;
    }
    let factor = gcd_at_value(field, &product, &half_power(field, shift, &product), 1);
    split(field, univariate::div_rem(field, product, &factor).0, shift + 1, roots);
    split(field, factor, shift + 1, roots);
}

/// `(x + shift)^((p−1)/2)` modulo a monic polynomial.
fn half_power(field: &Zp, shift: i64, modulus: &[u64]) -> Vec<u64> {
    let exponent = (field.prime() - 1) / 2;
    (0..=exponent.ilog2()).rev().fold(vec![1], |power, bit| {
        let mut next = univariate::mul(field, &power, &power);
        if exponent >> bit & 1 == 1 {
            next = univariate::mul(field, &[field.integer(shift), 1], &next);
        }
        univariate::div_rem(field, next, modulus).1
    })
}

/// `gcd(polynomial, other − value)`.
fn gcd_at_value(field: &Zp, polynomial: &[u64], other: &[u64], value: i64) -> Vec<u64> {
    let mut difference = if other.is_empty() { vec![0] } else { other.to_vec() };
    difference[0] = field.sub(&difference[0], &field.integer(value));
    univariate::gcd(field, polynomial, &univariate::trimmed(field, difference))
}

/// All rational roots: the simple roots modulo a prime are lifted by Newton's method and tested exactly.
pub fn over_rationals(rationals: &PrimeField, polynomial: &[Rational]) -> Vec<Rational> {
    let squarefree = univariate::squarefree_part(rationals, polynomial);
    let content = content(&squarefree);
    let integral: Vec<Integer> = squarefree.iter().map(|c| (c / &content).into_parts().0).collect();
    let good_reduction = |prime: u64| {
        let field = Zp::new(prime, rationals.control());
        let image: Vec<u64> = integral.iter().map(|c| field.integer(c % prime as i64)).collect();
        let good = image.last() != Some(&0) && univariate::squarefree_part(&field, &image).len() == image.len();
        good.then_some((field, image))
    };
    let (field, image) = primes_for(&integral).find_map(good_reduction).expect("only finitely many primes are bad");
    let is_root = |root: &Rational| univariate::remove_root(rationals, &mut squarefree.clone(), root) > 0;
    modulo_prime(&field, &image).into_iter().filter_map(|root| lift(&integral, root, field.prime(), is_root)).collect()
}

fn lift(polynomial: &[Integer], root: u64, prime: u64, is_root: impl Fn(&Rational) -> bool) -> Option<Rational> {
    // The numerator and denominator of a root divide coefficients.
    let height = polynomial.iter().map(BitTest::bit_len).max()?;
    let (mut root, mut modulus) = (Natural::from(root), Natural::from(prime));
    loop {
        let found = reconstruct::rational(&root, &modulus, 0).filter(&is_root);
        if found.is_some() || modulus.bit_len() > 2 * height + 4 {
            return found;
        }
        modulus = modulus.sqr();
        let signed_modulus = Integer::from(modulus.clone());
        let (mut value, mut slope) = (Integer::ZERO, Integer::ZERO);
        for coefficient in polynomial.iter().rev() {
            slope = (slope * &root + &value) % &signed_modulus;
            value = (value * &root + coefficient) % &signed_modulus;
        }
        let ring = dashu_int::fast_div::ConstDivisor::new(modulus.clone());
        let step = value * ring.reduce(slope).inv()?.residue();
        root = (Integer::from(root) - step).rem_euclid(signed_modulus);
    }
}
