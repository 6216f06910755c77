use algebra::arith::Zp;
use singularity::global::Reading;

use super::*;

fn constant_terms(text: &str) -> ConstantTerms {
    let reading =
        Reading::with_poles(text, &Default::default(), Mode::Modular, &Control::default(), ConstantTerms::new);
    reading.unwrap().findings
}

fn with_search(terms: &ConstantTerms, test: impl FnOnce(Search<'_, Zp>, &Place<Zp>)) {
    let place = terms.field.places(terms).next().unwrap();
    let plan = Planning(terms).run(&place).unwrap().0;
    let orbits = Orbits::new(&terms.exponents, &terms.symmetries, plan.level, terms.field.control());
    test(Replay { terms, plan: &plan, orbits: &orbits }.search(&place).unwrap(), &place);
}

/// The two series agree below t⁵, which is the first power in which the term x⁴ can take part.
#[test]
fn an_operator_that_fits_only_the_first_terms_is_not_proved() {
    let simple = constant_terms("x+1/x").equation().unwrap().operator;
    for (text, is_killed) in [("x+1/x", true), ("x+1/x+x^4", false)] {
        with_search(&constant_terms(text), |mut search, place| {
            assert_eq!(search.system.series(5), [1, 0, 2, 0, 6]);
            assert_eq!(search.system.is_killed_by(&simple.at(place).unwrap()), is_killed);
        });
    }
}

/// The operator of this series has the order 2 and the degree 4.
#[test]
fn the_test_for_a_lower_order_finds_an_operator_just_if_there_is_one() {
    with_search(&constant_terms("(1+x+y)*(1+4/x+9/y)"), |mut search, _| {
        assert!(matches!(search.within(4, 6, 1000), Existence::Found(Fit { order: 2, .. })));
        assert!(search.within(2, 3, 1000) == Existence::None && search.within(1, 50, 1000) == Existence::None);
        assert!(search.within(2, 4, 10) == Existence::Unknown);
    });
}

/// L is a right factor of θ·L.
#[test]
fn the_bound_on_the_degree_holds_for_a_right_factor() {
    let factor = constant_terms("x+2/x+1").equation().unwrap().operator;
    let field = &factor.field;
    // θ·L has the rows of L moved up by one, plus i times the entry (j, i).
    let entry = |j: usize, i: usize| {
        let at = |j: usize| if j <= factor.order() { factor.coefficients[(j, i)].clone() } else { Number::ZERO };
        field.add(&j.checked_sub(1).map_or(Number::ZERO, at), &field.mul(&field.integer(i as i64), &at(j)))
    };
    let product = Operator::new(field, &Matrix::from_fn(factor.order() + 2, factor.degree() + 1, entry));
    assert!(fuchs::degree_bound(&product.points(Mode::Modular).unwrap()) >= Some(factor.degree()));
}

#[test]
fn symmetries_leave_one_monomial_of_each_orbit() {
    // The monomials of the level 2 are x², x·y and their images under the group of the cube.
    for (text, counts) in [("x+y+z+1/x+1/y+1/z", [1, 2, 4]), ("x+2*y+3*z+4/x+5/y+6/z", [1, 7, 25])] {
        let terms = constant_terms(text);
        assert_eq!(Orbits::new(&terms.exponents, &terms.symmetries, 2, terms.field.control()).counts, counts);
    }
}
