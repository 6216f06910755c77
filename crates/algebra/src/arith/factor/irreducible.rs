//! Proofs that a polynomial in one variable is irreducible over ℚ, which cost far less than its factorisation.

use std::collections::BTreeSet;

use num_integer::Integer as _;

use super::finite;
use super::rational::{image, integer_coefficients};
use crate::arith::{Integer, Rational, Zp, is_prime, univariate};
use crate::control::Control;

/// The criterion of Dumas is tried at the primes below this.
const PRIME_BOUND: u64 = 1000;
/// Irreducibility shows in the degrees of the factors modulo about five primes, unless the Galois group is small.
const MOST_PATTERNS: usize = 12;

/// Whether a look at the coefficients proves the polynomial irreducible, by the criterion of Eisenstein and Dumas
/// or because it is cyclotomic. The time is about linear in the degree.
pub fn by_coefficients(polynomial: &[Rational]) -> bool {
    let integral = integer_coefficients(polynomial);
    let mut primes = (2..PRIME_BOUND).filter(|&number| is_prime(number));
    primes.any(|prime| has_primitive_edge(&integral, prime)) || is_cyclotomic(&integral)
}

/// Whether the p-adic Newton polygon is one edge with no lattice point inside it (Dumas, 1906).
fn has_primitive_edge(polynomial: &[Integer], prime: u64) -> bool {
    let valuation = |coefficient: &Integer| Some(coefficient.clone().into_parts().1.remove(&prime.into())? as i64);
    let degree = polynomial.len() as i64 - 1;
    let (Some(first), Some(last)) = (valuation(&polynomial[0]), polynomial.last().and_then(valuation)) else {
        return false;
    };
    let is_above_the_edge = |(coefficient, power): (&Integer, i64)| {
        valuation(coefficient).is_none_or(|height| height * degree >= first * (degree - power) + last * power)
    };
    (first - last).gcd(&degree) == 1 && polynomial.iter().zip(0..).all(is_above_the_edge)
}

fn is_cyclotomic(polynomial: &[Integer]) -> bool {
    let degree = polynomial.len() - 1;
    if !polynomial.iter().eq(polynomial.iter().rev()) {
        return false;
    }
    let is_multiple = |other: Vec<Integer>| polynomial.iter().zip(other).all(|(a, b)| *a == b * &polynomial[0]);
    // For m below 2·10⁸, the quotient m/φ(m) is less than 6.
    let mut orders = (degree + 1..6 * degree).filter(|&order| totient(order) == degree);
    orders.any(|order| is_multiple(cyclotomic(order)))
}

fn prime_divisors(mut number: usize) -> Vec<usize> {
    let mut primes = Vec::new();
    while number > 1 {
        let prime = (2..=number.isqrt()).find(|&divisor| number.is_multiple_of(divisor)).unwrap_or(number);
        primes.extend((primes.last() != Some(&prime)).then_some(prime));
        number /= prime;
    }
    primes
}

fn totient(number: usize) -> usize {
    prime_divisors(number).iter().fold(number, |count, prime| count / prime * (prime - 1))
}

/// The cyclotomic polynomial Φₘ. For m > 1 it is the product of the power series (1 − x^(m/d))^μ(d) over all d | m.
pub(super) fn cyclotomic(order: usize) -> Vec<Integer> {
    if order == 1 {
        return vec![Integer::NEG_ONE, Integer::ONE];
    }
    let primes = prime_divisors(order);
    let mut series = vec![Integer::ZERO; totient(order) + 1];
    series[0] = Integer::ONE;
    for subset in 0..1usize << primes.len() {
        let chosen = (0..primes.len()).filter(|index| subset >> index & 1 == 1);
        let step = chosen.fold(order, |step, index| step / primes[index]);
        let powers = step..series.len();
        if subset.count_ones() % 2 == 0 {
            powers.rev().for_each(|power| series[power] = &series[power] - &series[power - step]);
        } else {
            powers.for_each(|power| series[power] = &series[power] + &series[power - step]);
        }
    }
    series
}

/// Whether the factors modulo a few small primes prove the polynomial irreducible. The degree of a true factor is a
/// sum of degrees of factors modulo each prime (Musser, J. ACM 25, 1978). The time is cubic in the degree.
pub fn by_degree_patterns(polynomial: &[Rational], control: &Control) -> bool {
    let integral = integer_coefficients(polynomial);
    let pattern = |prime: u64| {
        let field = Zp::new(prime, control);
        let reduced = image(&field, &integral);
        let is_good = reduced.len() == integral.len() && univariate::is_squarefree(&field, &reduced);
        is_good.then(|| finite::factor_degrees(&field, &reduced))
    };
    let mut possible = BTreeSet::from_iter(1..integral.len() - 1);
    let primes = (2..).filter(|&number| is_prime(number)).take(2 * MOST_PATTERNS);
    primes.filter_map(pattern).take(MOST_PATTERNS).any(|degrees| {
        let mut sums = BTreeSet::from([0]);
        for degree in degrees {
            sums.extend(Vec::from_iter(sums.iter().map(|sum| sum + degree)));
        }
        possible.retain(|degree| sums.contains(degree));
        possible.is_empty()
    })
}
