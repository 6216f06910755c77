//! Multiplier ideals and Hodge ideals: each shortcut against the Weyl algebra, and theorems.

use algebra::arith::{Fraction, Mode, Rational, from_fraction};
use algebra::control::Control;
use algebra::field::Polynomial;
use algebra::testing::{seeded, terms};
use proptest::prelude::*;
use singularity::invariants::{IdealKind, Index};
use singularity::notation::Declarations;

use super::from;
use crate::bfunction::Scope;
use crate::hodge::HodgeIdeals;
use crate::multiplier::{self, Jump, MultiplierIdeals, Route};
use crate::reading::Input;
use crate::subscheme::Subscheme;

fn read(text: &str, variables: &str, scope: Scope) -> Subscheme {
    let declarations =
        Declarations { variables: Some(variables.split(',').map(str::to_owned).collect()), ..Declarations::default() };
    Subscheme { scope, ..Input::read(text, None, &declarations, Mode::Modular, &Control::default()).unwrap().subscheme }
}

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

fn are_equal(subscheme: &Subscheme, first: &[Polynomial], second: &[Polynomial]) -> bool {
    let [first, second] = [first, second].map(|generators| subscheme.basis_of(generators).unwrap());
    first.contains(second.elements()).unwrap() && second.contains(first.elements()).unwrap()
}

fn numbers(jumps: &[Jump]) -> Vec<Fraction> {
    jumps.iter().map(|jump| jump.number).collect()
}

/// Compares a shortcut, which must be the route that is taken, with the Weyl algebra.
fn check_shortcut(subscheme: &Subscheme, bound: &Rational, is_expected: fn(&Route) -> bool) {
    let mut quick = MultiplierIdeals::new(subscheme, "test").unwrap();
    assert!(is_expected(&quick.route));
    let mut general = MultiplierIdeals::by_weyl_algebra(subscheme).unwrap();
    assert_eq!(quick.threshold().unwrap(), general.threshold().unwrap());
    let [quick, general] = [quick.jumps(bound).unwrap(), general.jumps(bound).unwrap()];
    assert_eq!(numbers(&quick), numbers(&general));
    assert!(quick.iter().zip(&general).all(|(a, b)| are_equal(subscheme, a.ideal.elements(), b.ideal.elements())));
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn howalds_polyhedron_agrees_with_the_weyl_algebra(exponents in prop::collection::vec((0..3u32, 1..4u32), 2)) {
        let [(a, b), (c, d)] = exponents[..] else { unreachable!() };
        let subscheme = read(&format!("x^{a}*y^{b},y^{c}*x^{d}"), "x,y", Scope::Global);
        check_shortcut(&subscheme, &number("5/2"), |route| matches!(route, Route::Monomial(_)));
    }

    #[test]
    fn the_flats_agree_with_the_weyl_algebra(
        slopes in prop::collection::vec((-1..2i64, 0..2i64), 2),
        power in 1..3u32,
    ) {
        let planes = String::from_iter(slopes.iter().map(|(y, z)| format!("*(x+({y})*y+({z})*z)")));
        let subscheme = read(&format!("x^{power}*y*(y+z){planes}"), "x,y,z", Scope::Global);
        check_shortcut(&subscheme, &number("3/2"), |route| matches!(route, Route::Arrangement(_)));
    }

    #[test]
    fn a_smooth_equation_is_split_off(a in 1..3u32, b in 2..4u32, c in -1..2i64) {
        let subscheme = read(&format!("z-x^{a}*y,x^2+y^{b}+({c})*z*y"), "x,y,z", Scope::Origin);
        check_shortcut(&subscheme, &number("5/2"), |route| matches!(route, Route::Section { .. }));
        prop_assert_eq!(subscheme.bernstein().unwrap(), subscheme.bernstein_on(&subscheme.ring.one()).unwrap());
    }

    #[test]
    fn a_cylinder_goes_to_the_lattice_of_its_base(b in 3..6u32, more in terms(2, 1..3, 1..2)) {
        let curve = from(&[vec![(vec![3, 0], 1), (vec![0, b], 1)], more].concat());
        let subscheme = read(&curve.spelled(&curve.f), "x,z,y", Scope::Origin);
        prop_assume!(curve.singularities_if_isolated().unwrap().is_some());
        check_shortcut(&subscheme, &number("3/2"), |route| matches!(route, Route::Lattice(_)));
    }
}

#[test]
fn hodge_ideals_from_the_weyl_algebra_are_those_of_the_lattice() {
    for text in ["x^2+y^3", "x^3+y^4+x^2*y^2"] {
        let subscheme = read(text, "x,y", Scope::Origin);
        let mut ideals = HodgeIdeals::new(&subscheme).unwrap();
        let by_lattice = ideals.table(1).unwrap();
        assert!(ideals.germ.take().is_some());
        for (expected, found) in by_lattice.iter().zip(ideals.table(1).unwrap()) {
            assert!(are_equal(&subscheme, &expected.higher_multiplier, &found.higher_multiplier), "{text}");
            assert!(are_equal(&subscheme, expected.hodge.as_ref().unwrap(), &found.hodge.unwrap()), "{text}");
        }
    }
}

#[test]
fn skodas_periodicity_holds_where_the_polyhedron_does_not_use_it() {
    let subscheme = read("x^3,x*y,y^2", "x,y", Scope::Global);
    let earlier = multiplier::ideal(&subscheme, &number("4/3")).unwrap();
    let products = earlier.iter().flat_map(|g| subscheme.generators.iter().map(|f| subscheme.ring.mul(f, g)));
    assert!(are_equal(&subscheme, &Vec::from_iter(products), &multiplier::ideal(&subscheme, &number("7/3")).unwrap()));
}

/// The theorem of Ein, Lazarsfeld, Smith and Varolin. The polyhedron and the flats know nothing of the b-function.
#[test]
fn the_first_jumping_numbers_are_roots() {
    for (text, variables) in [("x^3,x*y^2,y^4", "x,y"), ("x*y*z*(x+y)*(x+z)", "x,y,z"), ("x*y,y*z,z^2", "x,y,z")] {
        let subscheme = read(text, variables, Scope::Global);
        let end = multiplier::threshold(&subscheme).unwrap() + 1;
        let jumps = numbers(&multiplier::jumps(&subscheme, &from_fraction(end)).unwrap());
        let bernstein = subscheme.bernstein().unwrap();
        assert!(
            jumps.len() > 1 && jumps.iter().all(|&jump| jump == end || bernstein.multiplicity(-jump) > 0),
            "{text}"
        );
    }
}

/// By Mustață's summation theorem, the jumping numbers of a sum in separate variables are the sums of those of its
/// parts.
#[test]
fn the_jumping_numbers_of_a_sum_in_separate_variables_add() {
    let sum = read("x^2-y^3,z^2", "x,y,z", Scope::Origin);
    let expected = [(4, 3), (3, 2), (11, 6), (2, 1)].map(|(above, below)| Fraction::new(above, below));
    assert_eq!(numbers(&multiplier::jumps(&sum, &number("2")).unwrap()), expected);
}

/// Mustață and Popa: the ideal of level p is generated by the monomials of degree p·(n − 1) with exponents at most p.
#[test]
fn normal_crossings_have_monomial_hodge_ideals() {
    let subscheme = read("x*y*z", "x,y,z", Scope::Global);
    let found =
        HodgeIdeals::new(&subscheme).unwrap().ideal(IdealKind::Hodge, &Index::new(number("1"), 2).unwrap()).unwrap();
    let expected = read("x^2*y^2,x^2*z^2,y^2*z^2,x^2*y*z,x*y^2*z,x*y*z^2", "x,y,z", Scope::Global);
    assert!(are_equal(&subscheme, &found, &expected.generators));
}

#[test]
fn the_hodge_ideal_of_level_zero_is_a_multiplier_ideal() {
    let subscheme = read("x*y*z*(x+y)*(x+z)", "x,y,z", Scope::Global);
    for (alpha, just_below) in [("1", "99/100"), ("4/5", "79/100"), ("2/3", "65/100")] {
        let hodge =
            HodgeIdeals::new(&subscheme).unwrap().ideal(IdealKind::Hodge, &Index::new(number(alpha), 0).unwrap());
        assert!(are_equal(&subscheme, &hodge.unwrap(), &multiplier::ideal(&subscheme, &number(just_below)).unwrap()));
    }
}

#[test]
fn an_element_leaves_the_multiplier_ideals_at_the_first_root_of_its_b_function() {
    let subscheme = read("x^2,y^3", "x,y", Scope::Origin);
    for (element, exponent) in [("1+x", (5, 6)), ("y", (7, 6)), ("x", (4, 3))] {
        let bernstein = subscheme.bernstein_on(&read(element, "x,y", Scope::Global).generators[0]).unwrap();
        assert_eq!(-bernstein.roots.last().unwrap().0, Fraction::from(exponent));
    }
}
