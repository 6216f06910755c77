//! Factors in one variable against planted ones and against theory.

use super::lattice::Lattice;
use super::{finite, rational};
use crate::arith::{AlgebraicExtension, Field, Random, Rational, Rationals, Ring, SmallField, Zp, univariate};
use crate::control::Control;

/// The minimal polynomial of the sum of the square roots of some primes. It is irreducible over ℚ, and has factors of
/// degree at most 2 modulo every prime.
fn swinnerton_dyer(rationals: &Rationals, primes: &[i64]) -> Vec<Rational> {
    primes.iter().fold(vec![Rational::ZERO, Rational::ONE], |f, &prime| {
        // With f(x + √p) = u + √p·v, the next polynomial is u² − p·v².
        let (mut u, mut v) = (Vec::new(), Vec::new());
        for coefficient in f.iter().rev() {
            let next_u =
                univariate::add_scaled(rationals, [std::slice::from_ref(coefficient), &u].concat(), &prime.into(), &v);
            v = univariate::add_scaled(rationals, [&[Rational::ZERO], &v[..]].concat(), &Rational::ONE, &u);
            u = next_u;
        }
        univariate::add_scaled(
            rationals,
            univariate::mul(rationals, &u, &u),
            &(-prime).into(),
            &univariate::mul(rationals, &v, &v),
        )
    })
}

#[test]
fn the_knapsack_joins_many_modular_factors() {
    let rationals = Rationals::new(&Control::default());
    let scaled =
        univariate::monic(&rationals, vec![Rational::from(-5), Rational::ZERO, Rational::ONE, Rational::from(7)]);
    let mut planted =
        vec![scaled, swinnerton_dyer(&rationals, &[2, 3, 7]), swinnerton_dyer(&rationals, &[2, 3, 5, 7, 11])];
    let mut found = rational::factors(&rationals, &univariate::product(&rationals, &planted));
    found.sort_by_key(Vec::len);
    assert_eq!(found, planted);
    let irreducible = planted.split_off(2);
    assert_eq!(rational::factors(&rationals, &irreducible[0]), irreducible);
}

#[test]
fn a_reduced_lattice_shows_its_short_vector() {
    // The only short relation among these numbers is 3a − 2b + c = 0.
    let numbers = [1_000_003.0, 7_654_321.0, 2.0 * 7_654_321.0 - 3_000_009.0];
    let row = |i: usize| Vec::from_iter((0..3).map(|j| f64::from(u8::from(i == j))).chain([numbers[i]]));
    let mut lattice = Lattice { basis: (0..3).map(row).collect() };
    lattice.reduce(&Control::default()).unwrap();
    lattice.drop_long_vectors(14.0);
    let [shortest] = &lattice.basis[..] else { panic!("{:?}", lattice.basis) };
    assert_eq!(Vec::from_iter(shortest.iter().map(|entry| entry * shortest[2])), [3.0, -2.0, 1.0, 0.0]);
}

/// x^(qᵏ) − x is the product of the irreducible polynomials whose degree divides k. For a prime k, there are q of
/// degree 1 and (qᵏ − q)/k of degree k.
#[test]
fn the_factors_over_finite_fields_are_those_that_theory_counts() {
    fn check<F: Field>(field: &F, size: usize, degree: usize) {
        let mut f = vec![field.zero(); size.pow(degree as u32) + 1];
        (f[1], f[size.pow(degree as u32)]) = (field.integer(-1), field.one());
        let factors = finite::factors(field, &f);
        let count = |length: usize| factors.iter().filter(|factor| factor.len() == length).count();
        assert_eq!([count(2), count(degree + 1)], [size, (f.len() - 1 - size) / degree]);
        assert_eq!(univariate::product(field, &factors), f);
    }
    let control = Control::default();
    check(&Zp::new(2, &control), 2, 7);
    check(&Zp::new(5, &control), 5, 3);
    check(&SmallField::new(&AlgebraicExtension::of_degree(&Zp::new(2, &control), 2)), 4, 3);
    check(&AlgebraicExtension::of_degree(&Zp::new(3, &control), 2), 9, 2);
}

/// xⁿ − g is irreducible for a generator g of the units, if the primes of n divide q − 1, and 4 does if it divides n.
#[test]
fn factors_of_high_degree_are_told_apart() {
    let field = Zp::new(61, &Control::default());
    let binomial = |degree: usize| [vec![field.integer(-2)], vec![0; degree - 1], vec![1]].concat();
    let random = &mut Random::default();
    let planted =
        Vec::from_iter([1, 5, 5, 24, 25, 45].map(|n| univariate::translated(&field, &binomial(n), &random.below(61))));
    let found = finite::factors(&field, &univariate::product(&field, &planted));
    assert!(found.len() == planted.len() && planted.iter().all(|factor| found.contains(factor)));
}
