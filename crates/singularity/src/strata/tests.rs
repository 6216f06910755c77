use algebra::arith::Zp;
use algebra::control::Control;
use algebra::field::Place;

use super::*;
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
