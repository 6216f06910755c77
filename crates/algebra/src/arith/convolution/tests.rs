//! Each way to a product against the sum of the products of all terms.

use std::collections::BTreeMap;

use super::*;
use crate::arith::kernel::transform;
use crate::arith::{AlgebraicExtension, Field, Integer, Random, Rational, Rationals, SmallField, Zp, univariate};
use crate::control::Control;
use crate::testing::PRIME;

fn naive<R: Ring>(ring: &R, products: &[Product<R::Elem>]) -> Vec<Coded<R::Elem>> {
    let mut sums = BTreeMap::new();
    for [a, b] in products {
        for (first, second) in a.iter().flat_map(|first| b.iter().map(move |second| (first, second))) {
            let sum = sums.entry(first.code + second.code).or_insert_with(|| ring.zero());
            *sum = ring.add(sum, &ring.mul(&first.coefficient, &second.coefficient));
        }
    }
    sums.into_iter().filter(|(_, sum)| !ring.is_zero(sum)).map(|(code, coefficient)| Coded { code, coefficient }).collect()
}

/// The shapes reach the merged rows, the hash table, the array, several intervals and the transform.
fn assert_products<F: Field>(field: &F, longest: usize, mut element: impl FnMut(&mut Random) -> F::Elem) {
    let random = &mut Random::default();
    for (length, gap) in [(3, 1 << 40), (40, 1 << 20), (40, 9), (110, 700), (260, 1)].into_iter().filter(|shape| shape.0 <= longest) {
        let mut factor = || {
            let mut code = -(gap as i64);
            let term = |_| {
                code += 1 + random.below(gap) as i64;
                Coded { code, coefficient: element(random) }
            };
            Vec::from_iter((0..length).map(term).filter(|term| !field.is_zero(&term.coefficient)))
        };
        let products = Vec::from_iter([[factor(), factor()], [factor(), factor()]].into_iter().filter(|[a, b]| a.len() * b.len() > 0));
        assert_eq!(field.convolve(&borrowed(&products)), naive(field, &products), "{length} terms");
    }
}

#[test]
fn products_over_finite_fields_are_the_sums_of_the_products_of_terms() {
    let control = Control::default();
    for prime in [3, 32003, 2147483647, PRIME] {
        let field = Zp::new(prime, &control);
        assert_products(&field, 260, |random| random.below(prime));
    }
    let large = AlgebraicExtension::of_degree(&Zp::new(7, &control), 3);
    assert_products(&large, 40, |random| large.random(random, 7));
    let small = SmallField::new(&large);
    assert_products(&small, 110, |random| small.random(random, 7));
}

#[test]
fn products_over_the_rationals_are_the_sums_of_the_products_of_terms() {
    let rationals = Rationals::new(&Control::default());
    for (words, denominators, longest) in [(0, 1, 260), (1, 1, 260), (3, 6, 110), (20, 1, 40), (0, 1 << 30, 40)] {
        assert_products(&rationals, longest, |random| {
            let start = Integer::from(random.below(200) as i64 - 100);
            let numerator = (0..words).fold(start, |number, _| (number << 60) + random.below(1 << 60));
            Rational::from_parts(numerator, (1 + random.below(denominators)).into())
        });
    }
}

#[test]
fn the_transform_is_exact_up_to_its_bound() {
    let largest = f64::from(1 << 17);
    let [a, b] = [vec![largest; 1 << 14], vec![-largest; 1 << 14]];
    let mut sums = vec![0.0; 32767];
    transform::add_product(&mut sums, &a, &b, &Control::default());
    let expected = (0..32767).map(|power: i32| -largest * largest * f64::from(16384 - (power - 16383).abs()));
    assert_eq!(sums, Vec::from_iter(expected));
    assert_eq!(-sums[16383], (1u64 << transform::EXACT_BITS) as f64);
}

#[test]
fn long_dense_products_and_divisions_agree_with_values_at_a_point() {
    fn check<F: Field>(field: &F, length: usize) {
        let random = &mut Random::default();
        let mut dense = |length: usize| Vec::from_iter((0..length).map(|_| field.random(random, 1 << 40)).chain([field.one()]));
        let [a, b, rest] = [dense(length), dense(length + 7), dense(length - 9)];
        let product = univariate::mul(field, &a, &b);
        for point in dense(4) {
            let [x, y, z] = [&a, &b, &product].map(|dense| univariate::evaluate(field, dense, &point));
            assert_eq!(field.mul(&x, &y), z);
        }
        assert_eq!(univariate::div_rem(field, univariate::add_scaled(field, product, &field.one(), &rest), &a), (b, rest));
    }
    let control = Control::default();
    check(&Zp::new(32003, &control), 500);
    check(&Zp::new(PRIME, &control), 2010);
    check(&SmallField::new(&AlgebraicExtension::of_degree(&Zp::new(251, &control), 2)), 300);
}
