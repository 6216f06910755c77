//! Theorems on Hodge ideals, multiplier ideals and the Tjurina spectrum.

use algebra::arith::{Fraction, Mode, Rational, Ring, from_fraction};
use algebra::field::{Polynomial, PolynomialRing};
use algebra::ideal::Ideal;
use algebra::poly::{Monomial, MonomialOrder, compact_facets};
use algebra::testing::seeded;
use proptest::prelude::*;

use super::{germ, germs, small_germs};
use crate::invariants::{Germ, IdealKind, Index};

fn ring_of(germ: &Germ) -> PolynomialRing {
    PolynomialRing::new(germ.field(), MonomialOrder::local_degree(germ.names.len()))
}

fn ideal(germ: &Germ, kind: IdealKind, alpha: Fraction, level: usize) -> Vec<Polynomial> {
    germ.ideal_by_conditions(&ring_of(germ), kind, &Index { alpha: from_fraction(alpha), level })
        .unwrap()
        .into_elements()
}

fn contains(ring: &PolynomialRing, large: &[Polynomial], small: &[Polynomial]) -> bool {
    Ideal::new(ring, large, Mode::Modular).basis().unwrap().reduces_to_zero(small).unwrap()
}

/// The part of the next Hodge ideal that differential operators of order one give.
fn derived(germ: &Germ, alpha: Fraction, level: usize) -> Vec<Polynomial> {
    let (ring, f) = (&ring_of(germ), &germ.f);
    let factor = (alpha + level as i64).into();
    let of = |g: &Polynomial| {
        let quotient_rule = |i: usize| {
            let second = ring.scale(&ring.mul(g, &ring.derivative(f, i)), &factor);
            ring.sub(ring.mul(f, &ring.derivative(g, i)), &second)
        };
        Vec::from_iter((0..ring.variables()).map(quotient_rule).chain([ring.mul(f, g)]))
    };
    ideal(germ, IdealKind::Hodge, alpha, level).iter().flat_map(of).collect()
}

fn alphas() -> impl Strategy<Value = Fraction> {
    (1..=12i64).prop_map(|numerator| Fraction::new(numerator, 12))
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn the_hodge_ideals_of_a_divisor_descend(germ in small_germs()) {
        let [lower, higher] = [0, 1].map(|level| ideal(&germ, IdealKind::Hodge, 1.into(), level));
        prop_assert!(contains(&ring_of(&germ), &lower, &higher));
    }

    #[test]
    fn an_ideal_is_trivial_up_to_the_minimal_exponent(germ in germs(3, 2..5), alpha in alphas(), level in 0..2usize) {
        let exponent = germ.spectrum().unwrap().minimal_exponent();
        let at_the_border = Some(exponent - level as i64).filter(|alpha| *alpha > 0.into() && *alpha <= 1.into());
        for alpha in at_the_border.into_iter().chain([alpha]) {
            let is_trivial = ideal(&germ, IdealKind::Hodge, alpha, level)[0].is_constant();
            prop_assert_eq!(is_trivial, exponent >= alpha + level as i64);
        }
    }

    #[test]
    fn the_generating_level_tells_whether_derivatives_give_the_next_ideal(germ in small_germs(), alpha in alphas()) {
        let level = germ.generating_level(&from_fraction(alpha)).unwrap();
        for below in level.saturating_sub(1)..=level.min(1) {
            let [next, part] = [ideal(&germ, IdealKind::Hodge, alpha, below + 1), derived(&germ, alpha, below)];
            prop_assert!(contains(&ring_of(&germ), &next, &part));
            prop_assert_eq!(contains(&ring_of(&germ), &part, &next), below == level, "{}", germ);
        }
    }

    #[test]
    fn multiplier_ideals_follow_howald(germ in small_germs(), twelfths in 0..12i64) {
        prop_assume!(crate::invariants::newton_spectrum(&germ).is_ok());
        let (ring, exponent) = (ring_of(&germ), Fraction::new(twelfths, 12));
        let facets = compact_facets(&Vec::from_iter(germ.f.monomials()), germ.field().control()).unwrap();
        let is_inside = |monomial: &Monomial| {
            let volume = |weights: &[i64]| monomial.weighted_degree(weights) + weights.iter().sum::<i64>();
            facets.iter().all(|facet| Fraction::new(volume(&facet.weights), facet.degree) > exponent)
        };
        let monomials = Monomial::all_up_to_degree(ring.order.weights(), 8, ring.field.control());
        let inside: Vec<Polynomial> = monomials.into_iter().filter(is_inside).map(|monomial| ring.monomial(monomial)).collect();
        let expected = Ideal::new(&ring, &inside, Mode::Modular).reduced_basis().unwrap();
        prop_assert_eq!(germ.multiplier_ideal(&ring, &from_fraction(exponent)).unwrap(), expected);
    }

    #[test]
    fn the_tjurina_spectrum_counts_the_steps_of_v_on_the_tjurina_algebra(germ in germs(2, 5..9)) {
        let ring = ring_of(&germ);
        let tjurina = crate::invariants::equations(&ring, &germ.f, true);
        let numbers = &germ.tjurina_spectrum().unwrap().numbers;
        for (number, _) in germ.spectrum().unwrap().numbers.into_iter().rev().take(3).chain([(1.into(), 0)]) {
            let level = number.ceil().to_integer();
            let step = ideal(&germ, IdealKind::HigherMultiplier, number + 1 - level, level as usize);
            let colength = Ideal::new(&ring, &[step, tjurina.clone()].concat(), Mode::Modular).colength().unwrap();
            let below: usize = numbers.iter().filter(|entry| entry.0 < number).map(|entry| entry.1).sum();
            prop_assert_eq!(colength, Some(below.into()));
        }
    }

    #[test]
    fn the_exact_mode_gives_the_same_ideals(by_primes in germs(2, 3..7), alpha in alphas()) {
        let exact = germ(&by_primes.f, 2, Mode::Exact);
        prop_assert_eq!(ideal(&exact, IdealKind::Hodge, alpha, 1), ideal(&by_primes, IdealKind::Hodge, alpha, 1));
    }
}

#[test]
fn a_quasihomogeneous_germ_has_its_spectrum_as_its_tjurina_spectrum() {
    for text in ["x^3+x*y^5", "(x+y^2)^4+y^9", "x^2*y+y^3*z+z^4"] {
        let germ = Germ::parse(text).unwrap();
        assert_eq!(germ.tjurina_spectrum().unwrap().numbers, germ.spectrum().unwrap().numbers);
    }
}

#[test]
fn a_cusp_of_a_surface_is_generated_before_the_cone_over_a_cubic() {
    let level = |text: &str| Germ::parse(text).unwrap().generating_level(&Rational::ONE).unwrap();
    assert_eq!([level("x^3+y^3+z^3"), level("x^4+y^4+z^4+x*y*z")], [1, 0]);
}

#[test]
fn a_trivial_ideal_in_many_variables_needs_no_conditions() {
    let squares: String = (2..=20).map(|index| format!("+x_{index}^2")).collect();
    let germ = Germ::parse(&format!("x_1^3{squares}")).unwrap();
    let basis = germ.filtration_ideal(&ring_of(&germ), IdealKind::Hodge, &Index { alpha: Rational::ONE, level: 8 });
    assert_eq!(basis.unwrap().elements(), [ring_of(&germ).one()]);
}

#[test]
fn a_series_has_the_ideals_and_the_good_basis_of_its_long_jets() {
    let series = Germ::parse("(x+y^2)^2/(1-x)+y^5").unwrap();
    let powers: String = (1..24).map(|exponent| format!("+x^{exponent}")).collect();
    let jet = Germ::parse(&format!("(x+y^2)^2*(1{powers})+y^5")).unwrap();
    let index = Index { alpha: Rational::ONE, level: 3 };
    for kind in [IdealKind::Hodge, IdealKind::HigherMultiplier] {
        let [of_series, of_jet] =
            [&series, &jet].map(|germ| germ.filtration_ideal(&germ.ring(), kind, &index).unwrap());
        assert_eq!(of_series, of_jet);
    }
    let good_basis = |germ: &Germ| germ.good_basis(&germ.ring().order, 3).unwrap().by_powers(&germ.ring());
    assert_eq!(good_basis(&series), good_basis(&jet));
    assert!(series.multiplier_ideal(&series.ring(), &Rational::ONE).is_err());
}
