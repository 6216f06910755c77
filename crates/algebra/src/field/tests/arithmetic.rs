//! The fast arithmetic of polynomials over every kind of field, against naive versions and planted answers.

use super::*;
use crate::arith::subsets;
use crate::linalg::Matrix;
use crate::poly::{BlockKind, Budget, Monomial};

/// The fields of the other tests, and those that take each further kind of machine words.
fn more_fields() -> Vec<CoefficientField> {
    let control = Control::default();
    let [rationals, large] = [0, 32003].map(|characteristic| CoefficientField::new(characteristic, &control));
    let tower = with_root(&CoefficientField::galois(4, "g", &control).unwrap().unwrap(), "h", &[1, 1, 0, 1]);
    let extensions = [with_root(&large, "i", &[1, 0, 1]), with_root(&rationals, "w", &[-1, -1, 0, 0, 0, 1]), tower];
    fields().into_iter().chain([large]).chain(extensions.map(Result::unwrap)).collect()
}

/// Small coefficients, of which some are generators or inverses.
fn random_poly(ring: &PolynomialRing, terms: usize, exponents: u64, random: &mut Random) -> Polynomial {
    let field = &ring.field;
    let mut numbers =
        Vec::from_iter([1, -1, 5].map(|value| field.integer(value)).into_iter().chain(field.generators()));
    numbers.extend([field.inv(&numbers[numbers.len() - 1])]);
    let term = |_| {
        let monomial = Monomial::from_iter((0..ring.variables()).map(|_| random.below(exponents) as u32));
        (monomial, numbers[random.below(numbers.len() as u64) as usize].clone())
    };
    ring.collect((0..terms).map(term))
}

fn naive_product(ring: &PolynomialRing, a: &Polynomial, b: &Polynomial) -> Polynomial {
    a.terms().iter().fold(Polynomial::zero(), |sum, (monomial, c)| ring.add_multiple(sum, c, monomial, b))
}

#[test]
fn products_quotients_and_maps_are_the_naive_ones() {
    let random = &mut Random::default();
    let kinds = ["dp", "lp", "Wp", "ls", "ws", "Ds"].into_iter().cycle();
    for (field, kind) in more_fields().iter().zip(kinds) {
        let order = MonomialOrder::local_degree(1).after(BlockKind::from_name(kind).unwrap(), vec![2, 1]);
        let ring = PolynomialRing::new(field, order.after(BlockKind::Weights, vec![1, -2]));
        let [a, b] = [(); 2].map(|()| random_poly(&ring, 14, 4, random));
        let product = ring.mul(&a, &b);
        assert_eq!(product, naive_product(&ring, &a, &b), "{}", field.describe());
        assert_eq!(ring.exact_quotient(&product, &b), Some(a.clone()));
        assert_eq!(ring.exact_quotient(&ring.add(product, &ring.variable(1)), &b), None);
        assert_eq!(ring.mul(&a.in_component(2), &b), ring.mul(&a, &b).in_component(2));

        let images = [1, 2, 3].map(|terms| random_poly(&ring, terms, 2, random));
        let image = |(monomial, c): &(Monomial, Number)| {
            let factors = (0..3).flat_map(|v| std::iter::repeat_n(&images[v], monomial.exponents()[v] as usize));
            factors.fold(ring.constant(c.clone()), |product, factor| naive_product(&ring, &product, factor))
        };
        let f = random_poly(&ring, 4, 6, random);
        assert_eq!(ring.substitute(&f, &images), ring.sum(f.terms().iter().map(image)), "{}", field.describe());
    }
}

#[test]
fn powers_are_repeated_products() {
    let random = &mut Random::default();
    for characteristic in [0, 3, 23, 32003] {
        let field = CoefficientField::new(characteristic, &Control::default());
        for (variables, terms, exponents, exponent) in [(3, 4, 3, 11), (2, 6, 2, 9), (1, 150, 100, 3)] {
            let ring = PolynomialRing::new(&field, MonomialOrder::global_degree(variables));
            let base = random_poly(&ring, terms, exponents, random);
            assert_eq!(ring.pow(&base, exponent), (1..exponent).fold(base.clone(), |power, _| ring.mul(&power, &base)));
        }
    }
}

/// Each planted factor is linear in a variable of its own, with a coefficient that is coprime to the rest.
#[test]
fn sparse_gcds_and_factors_are_found() {
    let random = &mut Random::default();
    for field in more_fields() {
        let ring = PolynomialRing::new(&field, MonomialOrder::global_degree(4));
        let [first, second, third] = [0, 1, 2].map(|variable| {
            let others = random_poly(&ring, 2, 3, random).filter(|monomial| !monomial.is_constant());
            let others = ring.rename(&others, |m| m.mul(&Monomial::power(4, 3, 1)).with_exponent(variable, 0));
            let linear = ring.mul(&ring.variable(variable), &ring.pow(&ring.variable(3), 2));
            ring.primitive(&ring.sum([linear, others, ring.one()]))
        });
        let content = ring.add(ring.variable(3), &ring.one());
        let common = ring.mul(&second, &content);
        assert_eq!(ring.gcd(&ring.mul(&first, &common), &ring.mul(&third, &common)), ring.primitive(&common));
        let factors = ring.factors(&ring.product(&[first.clone(), common, third.clone()]));
        let is_found =
            |poly: &Polynomial| factors.iter().any(|factor| factor.poly == *poly && factor.multiplicity == 1);
        assert!(factors.len() == 4 && [first, second, third, content].iter().all(is_found), "{}", field.describe());
    }
}

/// The minimal polynomial of √y + √z splits on every line along x over a finite field.
#[test]
fn factors_on_a_line_are_joined() {
    for characteristic in [0, 3, 32003] {
        let ring = PolynomialRing::new(
            &CoefficientField::new(characteristic, &Control::default()),
            MonomialOrder::global_degree(3),
        );
        let [x, y, z] = [0, 1, 2].map(|variable| ring.pow(&ring.variable(variable), if variable == 0 { 2 } else { 5 }));
        let square = ring.pow(&ring.sub(ring.sub(x, &y), &z), 2);
        let f = ring.sub(square, &ring.scale(&ring.mul(&y, &z), &ring.field.integer(4)));
        let moved = ring.translate(&f, &[Number::ONE, Number::ZERO, Number::ONE]);
        let factors = Vec::from_iter(ring.factors(&ring.mul(&f, &moved)).into_iter().map(|factor| factor.poly));
        assert!(factors.len() == 2 && [f, moved].iter().all(|poly| factors.contains(&ring.primitive(poly))));
    }
}

/// At these sizes, interpolation costs less than the expansion and the remainders.
#[test]
fn determinants_and_resultants_are_those_of_polynomial_arithmetic() {
    let random = &mut Random::default();
    for field in more_fields().iter().filter(|field| field.names().len() < 2) {
        let ring = PolynomialRing::new(field, MonomialOrder::global_degree(2));
        let mut rows = Vec::from_iter((0..5).map(|_| Vec::from_iter((0..5).map(|_| random_poly(&ring, 2, 2, random)))));
        for _ in 0..2 {
            let expanded = ring.determinant_by_minors(&rows, Budget::UNBOUNDED);
            assert_eq!(Some(ring.determinant(rows.clone())), expanded, "{}", field.describe());
            let homogeneous = |m: &Monomial| m.clone().with_exponent(1, 1 - m.exponents()[0]);
            rows.iter_mut().flatten().for_each(|entry| *entry = ring.rename(entry, homogeneous));
        }
        let [a, b] = [(); 2].map(|()| random_poly(&ring, 7, 4, random));
        assert_eq!(Some(ring.resultant(&a, &b, 1)), ring.resultant_by_remainders(&a, &b, 1, Budget::UNBOUNDED));
    }
}

#[test]
fn shared_minors_are_the_single_determinants() {
    let ring = PolynomialRing::new(&CoefficientField::rationals(&Control::default()), MonomialOrder::local_degree(3));
    let random = &mut Random::default();
    let matrix = Matrix::from_fn(5, 4, |i, j| random_poly(&ring, (i + j) % 3, 2, random));
    let minor = |rows: &[usize], columns: Vec<usize>| {
        ring.determinant_by_elimination(
            rows.iter().map(|&i| columns.iter().map(|&j| matrix[(i, j)].clone()).collect()).collect(),
        )
    };
    let all = subsets(5, 3).flat_map(|rows| Vec::from_iter(subsets(4, 3).map(|columns| minor(&rows, columns))));
    assert_eq!(Vec::from_iter(ring.minors(&matrix, 3)), Vec::from_iter(all.filter(|minor| !minor.is_zero())));
}

#[test]
fn a_power_of_an_ideal_has_the_products_in_the_order_of_repeated_multiplication() {
    let ring = PolynomialRing::new(&CoefficientField::new(7, &Control::default()), MonomialOrder::global_degree(2));
    let [x, y] = [0, 1].map(|variable| ring.variable(variable));
    let sum = ring.add(x.clone(), &y);
    let generators = [ring.mul(&x, &x), ring.mul(&x, &sum), Polynomial::zero(), ring.neg(&ring.mul(&sum, &sum)), y];
    let times = |power: Vec<Polynomial>, _| {
        let mut products = Vec::from_iter(power.iter().flat_map(|a| generators.iter().map(|b| ring.mul(a, b))));
        let mut seen = std::collections::HashSet::new();
        products.retain(|product| !product.is_zero() && seen.insert(ring.monic(product)));
        products
    };
    assert_eq!(ring.products_of(&generators, 3), (0..3).fold(vec![ring.one()], times));
}
