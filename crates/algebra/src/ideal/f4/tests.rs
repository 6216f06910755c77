//! Every route against the algorithms of Buchberger and Mora.

use proptest::prelude::*;

use super::lifting::{from_places, is_verified};
use super::*;
use crate::arith::{Mode, Ring, Zp, primes_for};
use crate::control::Control;
use crate::field::{CoefficientField, Number, Place, Polynomial, PolynomialRing, Words};
use crate::ideal::tests::{generators, ring};
use crate::ideal::{leads_of, mora};
use crate::poly::Monomial;
use crate::testing::{PRIME, seeded, terms};

fn plain_basis(ring: &PolynomialRing, generators: &[Polynomial]) -> Option<Vec<Polynomial>> {
    let goal = mora::Goal { cofactors: false, reduced: true, budget: 30_000 };
    Some(mora::standard_basis(ring, generators, &goal)?.into_iter().map(|element| element.poly).collect())
}

fn monic(ring: &PolynomialRing, polys: &[Polynomial]) -> Vec<Polynomial> {
    polys.iter().map(|poly| ring.monic(poly)).collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_route_finds_the_leads_of_the_plain_algorithm(
        kinds in prop::sample::select(vec![
            "dp", "lp", "Wp", "dp,dp", "ds", "Ds", "ws", "ls", "dp,ds", "ds,dp", "c,dp", "c,ds",
        ]),
        characteristic in prop::sample::select(vec![2, 7, 32003]),
        rank in 0..3usize,
        terms in prop::collection::vec(terms(3, 0..3, 1..4), 4),
    ) {
        let ring = ring(characteristic, 3, kinds);
        let polys = generators(&ring, &terms);
        let polys = match rank {
            2 => (0..3).map(|i| ring.vector(&polys[i..i + 2])).collect(),
            _ => polys[rank..3].to_vec(),
        };
        let Some(expected) = plain_basis(&ring, &polys) else { return Err(TestCaseError::reject("too long")) };
        let Some(Words::Prime(words)) = ring.field.embedding() else { unreachable!() };
        let task = Task::new(&ring);
        let images = words.lower_all(&polys);
        let mut finished = 0;
        for route in race::routes(&task, &images) {
            let mut race = Race::among(&[route], &words.field, &task, &images);
            let Some(basis) = race.within(1 << 19) else { continue };
            finished += 1;
            prop_assert_eq!(leads_of(&basis.polys), leads_of(&expected), "{:?}", route);
            if ring.order.is_global() {
                prop_assert_eq!(&basis.polys, &words.lower_all(&expected), "{:?}", route);
            }
        }
        prop_assume!(finished > 0);
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn the_lifted_basis_is_the_one_over_the_rationals(
        kinds in prop::sample::select(vec!["dp", "lp", "ds", "dp,ds"]),
        terms in prop::collection::vec(terms(2, 0..4, 2..5), 2),
        large in any::<i128>(),
    ) {
        let ring = ring(0, 2, kinds);
        let mut polys = generators(&ring, &terms);
        polys[0] = ring.add(ring.scale(&ring.variable(1), &Number::Prime(large.into())), &polys[0]);
        let task = Task::new(&ring);
        let basis = |mode| basis_over(&ring.field, &task, &polys, mode).unwrap().unwrap();
        let [modular, exact] = [Mode::Modular, Mode::Exact].map(basis);
        prop_assert_eq!(leads_of(&modular), leads_of(&exact));
        if ring.order.is_global() {
            prop_assert_eq!(monic(&ring, &modular), monic(&ring, &exact));
        }
    }
}

/// The relations of two Weyl algebras with a central variable, of both kinds of shift algebra, and of a Lie algebra.
fn commutators(kind: usize) -> Vec<Commutator> {
    let shift = |by: usize, factor| Commutator { left: 0, right: 2, factor, monomial: Monomial::power(4, by, 1) };
    match kind {
        0 => vec![Commutator::weyl(0, 2, 4), Commutator::weyl(1, 3, 4)],
        1 => vec![shift(3, -1)],
        2 => vec![shift(0, 1), Commutator::weyl(1, 3, 4)],
        3 => vec![shift(2, 2)],
        // The enveloping algebra of sl₂, in e, f and h.
        _ => Vec::from([(0, 1, -1, 2), (0, 2, 2, 0), (1, 2, -2, 1)].map(|(left, right, factor, value)| Commutator {
            left,
            right,
            factor,
            monomial: Monomial::power(4, value, 1),
        })),
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn left_ideals_have_the_basis_of_buchbergers_algorithm(
        kinds in prop::sample::select(vec!["dp", "lp", "dp,dp", "c,dp"]),
        characteristic in prop::sample::select(vec![0, 3, 32003]),
        relations in 0..5usize,
        is_module in any::<bool>(),
        terms in prop::collection::vec(terms(4, 0..2, 1..3), 3),
    ) {
        let ring = ring(characteristic, 4, kinds).with_commutators(commutators(relations));
        let factor = ring.add(ring.variable(0), &ring.variable(2));
        // With a common factor on the right, the ideal is not the whole ring.
        let mut polys = Vec::from_iter(generators(&ring, &terms).iter().map(|poly| ring.mul(poly, &factor)));
        if is_module {
            polys = polys.windows(2).map(|entries| ring.vector(entries)).collect();
        }
        let Some(expected) = plain_basis(&ring, &polys) else { return Err(TestCaseError::reject("too long")) };
        let basis = basis_over(&ring.field, &Task::new(&ring), &polys, Mode::Modular).unwrap().unwrap();
        prop_assert_eq!(monic(&ring, &basis), expected);
        let multiples = Vec::from_iter(polys.iter().map(|poly| ring.mul(&ring.pow(&factor, 3), poly)));
        prop_assert!(normal_forms(&ring, &basis, None, &multiples).iter().all(Polynomial::is_zero));
    }
}

/// x² + y² + z² and x² + (1+p)·y² + yz. Modulo p their difference loses its leading term.
fn with_bad_prime(ring: &PolynomialRing) -> Vec<Polynomial> {
    let near_one = PRIME as i64 + 1;
    let first = vec![(vec![2, 0, 0], 1), (vec![0, 2, 0], 1), (vec![0, 0, 2], 1)];
    generators(ring, &[first, vec![(vec![2, 0, 0], 1), (vec![0, 2, 0], near_one), (vec![0, 1, 1], 1)]])
}

#[test]
fn a_bad_prime_is_noticed_wherever_it_comes() {
    let ring = ring(0, 3, "dp");
    let (polys, task) = (with_bad_prime(&ring), Task::new(&ring));
    let expected = plain_basis(&ring, &polys).unwrap();
    for place in 0..4 {
        let mut primes: Vec<u64> = primes_for("good").take(40).collect();
        primes.insert(place, PRIME);
        let places = primes.into_iter().map(|prime| Place::of_prime_field(&Zp::new(prime, &Control::default())));
        let lifted = from_places(&ring.field, &task, &polys, places).unwrap().unwrap();
        assert_eq!(monic(&ring, &lifted), expected, "{place}");
    }
}

#[test]
fn verification_refuses_a_wrong_coefficient() {
    let ring = ring(0, 3, "dp");
    let (polys, task) = (with_bad_prime(&ring), Task::new(&ring));
    let mut basis = plain_basis(&ring, &polys).unwrap();
    assert!(is_verified(&ring.field, &task, &polys, &basis));
    let last_term = ring.term(basis[0].terms().last().unwrap().0.clone(), Number::Prime(PRIME.into()));
    basis[0] = ring.add(last_term, &basis[0]);
    assert!(!is_verified(&ring.field, &task, &polys, &basis));
}

#[test]
fn huge_exponents_and_many_variables_are_told_apart() {
    for variables in [2, 20] {
        let ring = ring(7, variables, "lp");
        let power = |variable: usize, exponent: u32| ring.pow(&ring.variable(variable), exponent);
        let polys = [
            ring.sub(power(0, 1), &power(variables - 1, 1 << 24)),
            ring.sub(power(0, 3), &ring.constant(ring.field.one())),
        ];
        let basis = basis_over(&ring.field, &Task::new(&ring), &polys, Mode::Modular).unwrap();
        assert_eq!(basis, plain_basis(&ring, &polys));
    }
}

/// Three quadrics with coefficients that involve the generator of the field, if it has one.
fn quadrics(ring: &PolynomialRing) -> Vec<Polynomial> {
    let field = &ring.field;
    let a = field.generators().pop().unwrap_or(field.integer(3));
    let quadric = |i: usize| {
        let [x, y, z] = [i, i + 1, i + 2].map(|variable| ring.variable(variable % 3));
        let mixed = ring.scale(&ring.mul(&y, &z), &field.add(&a, &field.integer(i as i64)));
        ring.sum([ring.mul(&x, &x), mixed, y, ring.constant(field.integer(i as i64 - 1))])
    };
    (0..3).map(quadric).collect()
}

fn extensions() -> Vec<CoefficientField> {
    let control = Control::default();
    let [rationals, large] = [0, 32003].map(|characteristic| CoefficientField::new(characteristic, &control));
    let with_root = |base: &CoefficientField, dense: &[i64]| {
        base.with_root("a", &base.generator_ring(1).polynomial(&Vec::from_iter(dense.iter().map(|&c| base.integer(c)))))
    };
    let fields = [
        CoefficientField::galois(49, "a", &control).unwrap(),
        with_root(&large, &[1, 0, 1]),
        with_root(&rationals, &[-1, -1, 0, 0, 1]),
        rationals.with_parameters(&["a".to_owned()]),
        large.with_parameters(&["a".to_owned()]),
    ];
    fields.into_iter().map(Result::unwrap).collect()
}

#[test]
fn a_basis_over_each_extension_is_that_of_a_run_in_the_field_itself() {
    for field in extensions() {
        let ring = PolynomialRing::new(&field, MonomialOrder::global_degree(3));
        let (task, generators) = (Task::new(&ring), quadrics(&ring));
        let found = basis_over(&field, &task, &generators, Mode::Modular).unwrap().unwrap();
        assert_eq!(monic(&ring, &found), Race::new(&field, &task, &generators).finish().polys, "{}", field.describe());
    }
}

#[test]
fn a_converted_basis_is_the_direct_one() {
    for characteristic in [0, 7] {
        let [graded, target] = ["dp", "lp"].map(|kinds| ring(characteristic, 3, kinds));
        let field = &graded.field;
        let direct = |ring: &PolynomialRing| Race::new(field, &Task::new(ring), &quadrics(ring)).finish().polys;
        let basis = direct(&graded);
        let standard = crate::ideal::Ideal::new(&graded, &basis, Mode::Exact).standard_monomials().unwrap().unwrap();
        let conversion = conversion::Conversion { basis: &basis, source: &graded.order, standard: &standard, target: &target.order };
        let (supports, values) = crate::field::words::solve(&conversion, field, Mode::Modular).unwrap();
        assert_eq!(crate::field::modular::Values::from(values).fill_all(&supports).unwrap(), direct(&target));
    }
}

/// The rows are 400 combinations of 90 rows, of which the first wave spans only a part.
#[test]
fn random_combinations_span_what_the_rows_span() {
    for prime in [2, 32003] {
        let (field, random) = (Zp::new(prime, &Control::default()), &mut crate::arith::Random::default());
        let spanning = crate::linalg::Matrix::from_fn(90, 120, |_, _| random.below(prime));
        let mixing = crate::linalg::Matrix::from_fn(400, 90, |i, j| if i < 99 && j > 9 { 0 } else { random.below(prime) });
        let pool = [mixing.mul(&field, &spanning).entries(), &[1, 1]].concat();
        let rows = (0..400).map(|row| matrix::Row { start: 120 * row, columns: (0..120).collect() });
        let reducer = matrix::Row { start: 48_000, columns: vec![3, 50] };
        let matrix = matrix::Matrix::new(120, vec![reducer], rows.collect());
        let [by_chance, by_rows] = [matrix.reduce_by_chance(&field, &pool), matrix.reduce(&field, &pool)];
        assert!(by_chance.work < by_rows.work || prime == 2, "the combinations were not used");
        let entries = |reduction: matrix::Reduction<u64>| Vec::from_iter(reduction.echelon.into_iter().map(|row| (row.columns, row.values)));
        assert_eq!(entries(by_chance), entries(by_rows));
    }
}
