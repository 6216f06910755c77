use std::collections::BTreeMap;

use algebra::arith::{Field, Fraction, Mode, Rational, Ring};
use algebra::control::Control;
use algebra::field::{CoefficientField, Polynomial};
use algebra::testing::seeded;
use proptest::prelude::*;

use super::puiseux::order_of;
use super::*;
use crate::global::{Hypersurface, Reading};
use crate::invariants::Germ;
use crate::notation::Declarations;

fn read(text: &str, variables: &[&str]) -> Hypersurface {
    let variables = Some(variables.iter().map(ToString::to_string).collect());
    let declarations = Declarations { variables, ..Declarations::default() };
    Reading::new(text, &declarations, Mode::Modular, &Control::default(), |_| Ok(()), |()| true).unwrap().hypersurface
}

/// Products of a few branches, with irrational tangents and two Puiseux pairs among them.
fn curves() -> impl Strategy<Value = Hypersurface> {
    let factor = (0..5usize, 1..4i32, 1..4u32, 1..6u32).prop_map(|(shape, c, a, b)| match shape {
        0 => format!("(y^{a}-{c}*x^{b})"),
        1 => format!("(x^{a}+{c}*y^{b}+x*y^3)"),
        2 => format!("((y-x)^2-{c}*x^{})", b + 1),
        3 => format!("((y^2-x^3)^2-{c}*x^{}*y)", 4 + a),
        _ => format!("((y^2+x^2)^2-{c}*x^{})", 4 + a),
    });
    prop::collection::vec(factor, 1..3).prop_map(|factors| read(&factors.join("*"), &["x", "y"]))
}

fn germ_of(curve: &Hypersurface) -> PlaneGerm {
    PlaneGerm::new(&curve.f, curve.field()).unwrap()
}

/// The negative spectral numbers, by Tucker's formula for the multiplicities of the jumping numbers.
fn negative_spectrum(resolution: &Resolution) -> Vec<(Fraction, usize)> {
    let mut counts = BTreeMap::new();
    let orders = Vec::from_iter(resolution.divisors.iter().map(|divisor| divisor.order as i64));
    for (index, divisor) in resolution.divisors.iter().enumerate() {
        for exponent in (1..orders[index]).map(|k| Fraction::new(k, orders[index])) {
            let parts = divisor.neighbours.iter().map(|&other| (exponent * orders[other]).fract());
            let sum = parts.sum::<Fraction>() + exponent * resolution.branches_at(index).count() as i64;
            let is_joined = |other: &&usize| **other < index && (exponent * orders[**other]).is_integer();
            let joins = divisor.neighbours.iter().filter(is_joined).count() as i64;
            *counts.entry(exponent - 1).or_insert(0) += sum.to_integer() - 1 + joins;
        }
    }
    counts.into_iter().filter(|(_, count)| *count != 0).map(|(number, count)| (number, count as usize)).collect()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_resolution_gives_the_invariants_of_the_lattice(curve in curves()) {
        let resolution = germ_of(&curve).resolution;
        prop_assume!(resolution.is_reduced() && !resolution.divisors.is_empty());
        let germ = Germ::new(&curve.f, &curve.names, curve.field(), Mode::Modular).unwrap();
        prop_assert_eq!(resolution.milnor_number(), germ.milnor_number().unwrap());
        let Cyclotomic(factors) = resolution.characteristic_polynomial();
        let factors = factors.into_iter().map(|(order, count)| (order as i64, count as usize));
        prop_assert_eq!(Vec::from_iter(factors), germ.monodromy().unwrap().cyclotomic_factors());
        let mut numbers = germ.spectrum().unwrap().numbers;
        numbers.retain(|(number, _)| *number < 0.into());
        prop_assert_eq!(negative_spectrum(&resolution), numbers);
        // Loeser's theorem.
        for (pole, order) in resolution.topological_zeta(&Control::default()).poles {
            prop_assert!(germ.bernstein_sato().unwrap().multiplicity(pole) >= order);
        }
    }

    #[test]
    fn delta_adds_up_and_the_zeta_function_is_one_at_zero(curve in curves()) {
        let resolution = germ_of(&curve).resolution;
        let conductors = resolution.branches.iter().map(|branch| branch.characteristic.conductor());
        prop_assert_eq!(conductors.chain(resolution.intersections().concat()).sum::<usize>(), 2 * resolution.delta());
        let zeta = resolution.topological_zeta(&Control::default());
        prop_assert_eq!(&zeta.numerator[0], &zeta.denominator[0]);
    }

    #[test]
    fn the_contact_numbers_and_the_branches_give_the_resolution(curve in curves()) {
        let resolution = germ_of(&curve).resolution;
        prop_assume!(resolution.is_reduced());
        let contact = |a: &Branch, b: &Branch| {
            a.multiplicities.iter().zip(&b.multiplicities).filter(|&(a, b)| a * b > 0).count()
        };
        let branches = || resolution.branches.iter();
        let contacts = Vec::from_iter(branches().map(|a| branches().map(|b| contact(a, b)).collect()));
        let types = Vec::from_iter(branches().map(|branch| branch.characteristic.clone()));
        let rebuilt = Resolution::of_contacts(&types, &contacts).unwrap();
        let divisors = |resolution: &Resolution| {
            let mut all = Vec::from_iter(resolution.divisors.iter().map(|e| (e.order, e.nu, e.self_intersection)));
            all.sort_unstable();
            all
        };
        prop_assert_eq!(divisors(&rebuilt), divisors(&resolution));
        prop_assert_eq!(rebuilt.intersections(), resolution.intersections());
    }

    #[test]
    fn each_series_solves_the_equation_and_begins_a_longer_one(curve in curves(), order in 4..16usize) {
        let germ = germ_of(&curve);
        for (short, long) in germ.series(Some(order)).unwrap().iter().zip(germ.series(Some(order + 12)).unwrap()) {
            let known = 1 - short.monomial;
            prop_assert_eq!(&short.coordinates[known][..], &long.coordinates[known][..=order]);
            // By Taylor's formula, an error of order k shows in f at the order k plus that of the derivative.
            let line = short.field.generator_ring(1);
            let images = Vec::from_iter(long.coordinates.iter().map(|series| line.polynomial(series)));
            let order_along = |poly: &Polynomial| order_of(&line.to_dense(&line.substitute(poly, &images)));
            let slope = order_along(&curve.ring.derivative(&curve.f, known)).unwrap_or(usize::MAX).min(long.order);
            prop_assert!(order_along(&curve.f).is_none_or(|order| order > long.order + slope));
        }
    }

    #[test]
    fn the_forms_of_a_topological_type_agree(steps in prop::collection::vec((2..4usize, 1..6usize), 1..3)) {
        let mut divisor: usize = steps.iter().map(|(n, _)| n).product();
        let mut exponents = vec![divisor];
        for (n, step) in steps {
            divisor /= n;
            exponents.push(exponents[exponents.len() - 1] + divisor * (step + usize::from(step % n == 0)));
        }
        let branch = Characteristic::new(exponents).unwrap();
        prop_assert_eq!(&Characteristic::of_multiplicities(&branch.multiplicities()).unwrap(), &branch);
        prop_assert_eq!(&Characteristic::of_semigroup(&branch.semigroup()).unwrap(), &branch);
        let field = CoefficientField::rationals(&Control::default());
        let resolution = PlaneGerm::new(&branch.equation(&field).unwrap(), &field).unwrap().resolution;
        prop_assert_eq!(Vec::from_iter(resolution.branches.iter().map(|found| &found.characteristic)), [&branch]);
    }
}

#[test]
fn a_monomial_has_the_zeta_function_of_normal_crossings() {
    let zeta = germ_of(&read("x^2*y^3", &["x", "y"])).resolution.topological_zeta(&Control::default());
    assert_eq!(zeta.poles, [(Fraction::new(-1, 3), 1), (Fraction::new(-1, 2), 1)]);
    assert_eq!(zeta.numerator, [Rational::ONE / Rational::from(6)]);
}

#[test]
fn contact_numbers_that_no_curve_has_are_refused() {
    let (line, cusp) = (Characteristic::new(vec![1]).unwrap(), Characteristic::new(vec![2, 3]).unwrap());
    let exists = |branches: [&Characteristic; 2], contact: usize| {
        Resolution::of_contacts(&branches.map(Clone::clone), &[vec![0, contact], vec![contact, 0]]).is_ok()
    };
    // The third point of a cusp is a satellite. No smooth branch passes through it, and each tangent cusp does.
    assert_eq!([0, 1, 2, 3].map(|contact| exists([&line, &cusp], contact)), [false, true, true, false]);
    assert_eq!([1, 2, 3, 4].map(|contact| exists([&cusp, &cusp], contact)), [true, false, true, true]);
    let no_tree = [vec![0, 2, 2], vec![2, 0, 1], vec![2, 1, 0]];
    assert!(Resolution::of_contacts(&[line.clone(), line.clone(), line], &no_tree).is_err());
}

#[test]
fn a_wild_branch_is_resolved_in_characteristic_two() {
    let field = CoefficientField::new(2, &Control::default());
    let f = read("y^2+x^5+x^2*y^2", &["x", "y"]).f.map(|_| field.integer(1));
    let germ = PlaneGerm::new(&f, &field).unwrap();
    assert_eq!(germ.resolution.branches[0].characteristic.semigroup(), [2, 5]);
    assert!(field.characteristic() == 2 && germ.series(None).is_err());
}

#[test]
fn projective_curves_have_their_known_invariants() {
    let report =
        |text: &str| ProjectiveCurve::new(&read(text, &["x", "y", "z"]).projective_singularities().unwrap()).unwrap();
    let alexander = |text: &str| Vec::from_iter(report(text).alexander.0);
    // Zariski's pair, the sextic with nine cusps, Oka's curve of type (2,5), and three arrangements.
    assert_eq!(alexander("(x^2+y^2)^3+(y^3+z^3)^2"), [(6, 1)]);
    assert_eq!(alexander("(x^2-3*y^2+2*x*y)^3+(4*x*y)^3+(z^2-4*x*y)^3"), []);
    assert_eq!(alexander("x^6+y^6+z^6-2*(x^3*y^3+y^3*z^3+z^3*x^3)"), [(6, 3)]);
    assert_eq!(alexander("(x^2+y^2)^5+(y^5+z^5)^2"), [(10, 1)]);
    assert_eq!(alexander("x*y*z*(x-y)*(y-z)*(x-z)"), [(1, 5), (3, 1)]);
    assert_eq!(alexander("(x^3-y^3)*(y^3-z^3)*(x^3-z^3)"), [(1, 8), (3, 2)]);
    assert_eq!(alexander("x^4-y^4"), [(1, 3), (2, 2), (4, 2)]);

    let kinds = [
        ("x^4-y^4", Freeness::Free, vec![0, 3]),
        ("(x^3-y^3)*(y^3-z^3)*(x^3-z^3)", Freeness::Free, vec![4, 4]),
        ("y^2*z-x^3", Freeness::NearlyFree, vec![1, 2, 2]),
        ("x^3+y^3+z^3", Freeness::Other, vec![2, 2, 2]),
    ];
    for (text, freeness, exponents) in kinds {
        assert_eq!((report(text).freeness(), report(text).exponents), (freeness, exponents), "{text}");
    }
    let conjugate_cubics = &report("(x^3+y^3+z^3)^2-2*(x*y*z)^2").components[0];
    assert_eq!([conjugate_cubics.conjugates, conjugate_cubics.degree, conjugate_cubics.genus], [2, 3, 1]);
}
