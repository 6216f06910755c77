use algebra::arith::{Random, Zp};
use algebra::control::Control;
use algebra::field::{CoefficientField, Place, PolynomialRing, Spelling, Writer};
use algebra::ideal::Ideal;
use algebra::poly::MonomialOrder;

use super::*;
use crate::curves::{Characteristic, equation_of};
use crate::notation::Declarations;

fn members(text: &str, parameters: &str) -> Members {
    let parameters = parameters.split(',').map(str::to_owned).collect();
    let declarations = Declarations { parameters, ..Declarations::default() };
    Members::read(text, &declarations, Mode::Modular, &Control::default()).unwrap()
}

/// Each of the points lies in just one stratum, and the engine agrees with it. Returns how many strata were met.
fn assert_partition(family: &Members, strata: &[Stratum], prime: u64, points: impl Iterator<Item = Vec<u64>>) -> usize {
    let place = Place::of_prime_field(&Zp::new(prime, &Control::default()));
    let field = &place.field;
    let mut met = std::collections::BTreeSet::new();
    for point in points {
        let vanish = |all: &[Condition]| {
            all.iter().all(|condition| place.termwise(&condition.expanded).unwrap().value(field, &point) == 0)
        };
        let contains = |set: &Conditions| vanish(&set.zero) && !set.nonzero.iter().any(|list| vanish(list));
        let homes: Vec<usize> = (0..strata.len()).filter(|&index| contains(&strata[index].conditions)).collect();
        assert_eq!(homes.len(), 1, "{point:?}");
        let member =
            family::family_image(&family.f, &place).unwrap().map(|coefficient| coefficient.value(field, &point));
        assert_eq!(
            MemberType::of(field, member, family.variables.len()).unwrap(),
            strata[homes[0]].member_type,
            "{point:?}"
        );
        met.insert(homes[0]);
    }
    met.len()
}

/// The prime is just large enough for the roots of b to be recognised, and all special values of t lie in ℤ/p.
#[test]
fn every_value_modulo_a_small_prime_lies_in_the_right_stratum() {
    let family = members("x^3+(t^2-3)*x^2*y+t*(t+5)*y^3+y^4", "t");
    let strata = family.strata().unwrap();
    assert_eq!(assert_partition(&family, &strata, 1031, (0..1031).map(|t| vec![t])), strata.len());
    assert!(strata.len() > 1);
}

#[test]
fn a_grid_of_two_parameters_lies_in_the_right_strata() {
    for text in ["x^4+y^4+a*x^2*y^2+b*x^5", "a*x+(a-b^2)*x^2+b*x*y^2+y^4", "x^3+(a^2-b^3)*y^3+a*x*y^3+y^5"] {
        let family = members(text, "a,b");
        let strata = family.strata().unwrap();
        let grid = (0..9).map(|index| vec![index / 3, index % 3]);
        assert_eq!(assert_partition(&family, &strata, algebra::testing::PRIME, grid), strata.len(), "{text}");
    }
}

/// In sheared coordinates the weights are hidden, so the two methods check each other.
#[test]
fn both_methods_find_the_same_strata() {
    let [plain, sheared] = ["x", "(x+y)"].map(|x| {
        let strata = members(&format!("{x}^3+y^10+(t^2-2)*{x}*y^7+(t^3-2*t)*{x}*y^8+{x}*y^9"), "t").strata().unwrap();
        Vec::from_iter(
            strata
                .into_iter()
                .map(|stratum| (stratum.member_type, stratum.conditions.zero, stratum.conditions.nonzero)),
        )
    });
    assert!(plain.len() == 2 && plain == sheared);
}

#[test]
fn the_conditions_of_the_roots_agree_with_the_strata() {
    let family = members("x^7+y^5+a*x^3*y^3+b*x^5*y^2+c*x^4*y^3", "a,b,c");
    let strata = family.strata().unwrap();
    let points = [[0, 0, 0], [0, 1, 0], [0, 0, 1], [0, 1, 1], [1, 1, 1], [35, 51450, 1]];
    assert_eq!(assert_partition(&family, &strata, algebra::testing::PRIME, points.into_iter().map(Vec::from)), 6);
    let roots = family.moving_roots().unwrap();
    let lost: Vec<_> = roots.lost.iter().map(|lost| (lost.root.to_string(), lost.unless.len())).collect();
    assert_eq!(
        lost,
        [("-13/35", 1), ("-16/35", 1), ("-18/35", 2), ("-23/35", 3)].map(|(root, count)| (root.to_owned(), count))
    );
    assert!(
        roots
            .lost
            .iter()
            .zip(&roots.other)
            .all(|(lost, other)| other.root == lost.root - 1 && other.sets[0].zero == lost.unless)
    );
}

#[test]
fn special_members_may_fill_a_cylinder() {
    for parameters in ["a,b,c", "c,a,b"] {
        assert_eq!(members("(a^2+b^2-1)*x^2+y^2+c*x^3+x^4", parameters).strata().unwrap().len(), 3);
    }
    assert_eq!(members("(a^8-2)*x^2+b*y^2+x^3+y^3", "a,b").strata().unwrap().len(), 3);
}

#[test]
fn weights_are_found_between_the_facets() {
    assert!(members("x*y+z^3+a*x^3+b*y^3", "a,b").moving_roots().unwrap().lost.is_empty());
}

fn of_semigroup(generators: &[usize]) -> Members {
    let branch = Characteristic::of_semigroup(generators).unwrap();
    Members::of_branches(&branch, None, Mode::Modular, &Control::default()).unwrap().0
}

/// The types, each with the factors of its equations.
fn outline(family: &Members, pieces: Vec<Piece>) -> Vec<(MemberType, Vec<Condition>)> {
    let strata = pieces.into_iter().map(|piece| family.checked(piece).unwrap());
    strata.map(|stratum| (stratum.member_type, stratum.conditions.zero)).collect()
}

#[test]
fn the_rupture_divisors_agree_with_the_descent() {
    for text in
        ["(y^2-x^3)^3-x^11+t*x^8*(y^2-x^3)", "((y+t*x)^2-x^3)^2+t*x^4*(y+t*x)^3", "(x+t*y)^4+y^7+t*(x+t*y)^2*y^4"]
    {
        let family = members(text, "t");
        assert!(Grading::find(&family).unwrap().is_none() && Branches::find(&family).unwrap().is_some());
        let (ordered, pieces) = family.pieces().unwrap();
        let (by_divisors, by_descent) =
            (outline(&ordered, pieces), outline(&ordered, general::pieces(&ordered).unwrap()));
        assert!(by_divisors.len() > 1 && by_divisors.len() == by_descent.len(), "{text}");
        assert!(by_divisors.iter().all(|stratum| by_descent.contains(stratum)), "{text}");
    }
}

#[test]
fn the_coefficient_of_the_linear_parameter_may_vanish() {
    let family = members("y^2+(a*b+c*d)*x^3+(a+c)*x^5+x^7", "a,b,c,d");
    let strata = family.strata().unwrap();
    let grid =
        (0..81).map(|index| [1, 3, 9, 27].map(|place| [0, 1, algebra::testing::PRIME - 1][index / place % 3]).to_vec());
    assert_eq!(assert_partition(&family, &strata, algebra::testing::PRIME, grid), strata.len());
}

#[test]
fn the_semigroup_may_change_where_a_parameter_is_eliminated() {
    let family = members("a*y^2+(b-a)*x^3+c*x^2*y+d*x^5", "a,b,c,d");
    let strata = family.strata().unwrap();
    let grid = (0..16).map(|index| Vec::from_iter((0..4).map(|bit| index >> bit & 1)));
    assert_eq!(assert_partition(&family, &strata, algebra::testing::PRIME, grid), strata.len());
}

/// A branch with random Puiseux coefficients is isomorphic to a member, so its type is that of a stratum.
#[test]
fn the_family_of_a_semigroup_has_the_type_of_each_branch() {
    let (field, mut random) = (CoefficientField::rationals(&Control::default()), Random::seeded(1));
    let line = field.generator_ring(1);
    let family = of_semigroup(&[4, 9]);
    let types = Vec::from_iter(family.strata().unwrap().into_iter().map(|stratum| stratum.member_type));
    let mut met = Vec::new();
    for first in 10..20 {
        let mut coefficient =
            |exponent| if exponent < first { i64::from(exponent == 9) } else { 1 + random.below(5) as i64 };
        let y = line.polynomial(&Vec::from_iter((0..20).map(|exponent| field.integer(coefficient(exponent)))));
        let f = equation_of(&field, [&line.pow(&line.variable(0), 4), &y]).unwrap();
        let place = field.places(&first).next().unwrap();
        let member_type = MemberType::of(&place.field, place.termwise(&f).unwrap(), 2).unwrap();
        met.push(types.iter().position(|known| *known == member_type).unwrap());
    }
    met.dedup();
    assert!(met.len() > 2);
}

/// There is a parameter for each gap above the order of dx∧dy. The third pair has a coefficient that cannot be
/// normalised.
#[test]
fn the_family_of_a_semigroup_has_that_semigroup() {
    for (generators, parameters, units) in [(&[5, 7][..], 4, 0), (&[6, 9, 22], 10, 0), (&[8, 12, 26, 53], 24, 1)] {
        let family = of_semigroup(generators);
        assert_eq!((family.parameters.len(), family.units.len()), (parameters, units));
        let conductor = Characteristic::of_semigroup(generators).unwrap().conductor();
        let generic = family.generic_type(&[]).unwrap();
        assert!(matches!(generic, MemberType::Isolated { milnor_number, .. } if milnor_number == conductor));
        assert_eq!(Branches::find(&family).unwrap().unwrap().units(), family.units);
    }
}

/// Singular's `tjurina` gives 27 at t1 = 2, t2 = 4, t3 = 53/7, and 26 at t3 = 8.
#[test]
fn the_tjurina_strata_of_six_and_seven() {
    let family = of_semigroup(&[6, 7]);
    let strata = family.tjurina_strata().unwrap();
    assert_eq!(Vec::from_iter(strata.iter().map(|stratum| stratum.tjurina_number.unwrap())), [26, 27, 28, 29, 30]);
    let writer = Writer::new(Spelling::Long, family.rationals(), &family.parameters);
    assert_eq!(writer.polynomial(&strata[1].conditions.zero[0].expanded), "56*t1*t3-63*t2^2+20*t1^3");
}

#[test]
fn each_point_of_a_grid_has_the_tjurina_number_of_its_stratum() {
    for text in ["a*x+(a-b^2)*x^2+b*x*y^2+c*y^4", "x^4+a*x^2*y^2+b*y^4+c*x^3*y^2+y^5", "x^3+y^3+a*z^3+b*x*y*z+c*z^4"] {
        let family = members(text, "a,b,c");
        let (field, strata) = (family.rationals(), family.tjurina_strata().unwrap());
        let ring = PolynomialRing::new(field, MonomialOrder::local_degree(family.variables.len()));
        for index in 0..27 {
            let point = [index % 3, index / 3 % 3, index / 9].map(|value| field.integer(value));
            let vanish = |all: &[Condition]| all.iter().all(|one| one.expanded.value(field, &point).is_zero());
            let contains = |set: &Conditions| vanish(&set.zero) && !set.nonzero.iter().any(|list| vanish(list));
            let homes = strata.iter().filter(|stratum| contains(&stratum.conditions));
            let f = ring.collect(family.f.map(|coefficient| coefficient.value(field, &point)).into_terms());
            let colength = Ideal::new(&ring, &[ring.gradient(&f), vec![f]].concat(), Mode::Modular).colength().unwrap();
            let found = Vec::from_iter(homes.map(|stratum| stratum.tjurina_number.map(Into::into)));
            assert_eq!(found, [colength], "{text} at {index}");
        }
    }
}
