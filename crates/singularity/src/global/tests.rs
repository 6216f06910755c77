use algebra::arith::{Fraction, Ring};
use algebra::control::Control;
use algebra::testing::seeded;
use proptest::prelude::*;

use super::*;
use crate::invariants::Germ;
use crate::notation::Declarations;

fn read(text: &str) -> Hypersurface {
    let reading =
        Reading::new(text, &Declarations::default(), Mode::Modular, &Control::default(), |_| Ok(()), |()| true);
    reading.unwrap().hypersurface
}

/// The name at each point.
fn names(all: &Singularities) -> Vec<String> {
    let each = all.orbits.iter().flat_map(|orbit| vec![orbit.profile.arnold_name.clone().unwrap(); orbit.count()]);
    let mut names = Vec::from_iter(each);
    names.sort();
    names
}

/// Each step is xᵢ ↦ xᵢ + factor·xᵢ₊₁ + offset.
fn moved(original: &Hypersurface, steps: &[(usize, i64, i64)]) -> Hypersurface {
    let (ring, n) = (&original.ring, original.names.len());
    let step = |f: Polynomial, &(i, factor, offset): &(usize, i64, i64)| {
        let mut images: Vec<Polynomial> = (0..n).map(|k| ring.variable(k)).collect();
        let shear = ring.scale(&images[(i + 1) % n], &ring.field.integer(factor));
        images[i % n] = ring.sum([ring.variable(i % n), shear, ring.constant(ring.field.integer(offset))]);
        ring.substitute(&f, &images)
    };
    Hypersurface { f: steps.iter().fold(original.f.clone(), step), ..original.clone() }
}

fn steps() -> impl Strategy<Value = Vec<(usize, i64, i64)>> {
    prop::collection::vec((0..6usize, -2..3i64, -2..3i64), 1..4)
}

const SINGULAR: [&str; 5] = [
    "y^2-(x^2+1)^2*(x-1)^3",
    "(x^2+y^2-1)^3+27x^2y^2",
    "(x^3-2)^3+y^4",
    "x*y*(x+y)*(x-y-1)",
    "(x^2+1)^3+y^3+z^4+(x^2+1)*y*z",
];

const TAME: [&str; 5] = ["x^2+y^2+x^2y^2", "x^2y+y^2+x", "y^3+x^5+x^3y", "x^4+y^3+x*y", "x+y+z+x^2y^2z^2"];

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn affine_coordinates_keep_the_b_function_and_the_types(index in 0..SINGULAR.len(), steps in steps()) {
        let original = read(SINGULAR[index]);
        let [before, after] = [moved(&original, &steps), original].map(|whole| whole.singularities().unwrap());
        prop_assert_eq!(before.bernstein(), after.bernstein());
        prop_assert_eq!(names(&before), names(&after));
    }

    #[test]
    fn affine_coordinates_keep_the_pairs_at_infinity(index in 0..TAME.len() - 1, steps in steps()) {
        let original = read(TAME[index]);
        let [changed, original] = [moved(&original, &steps), original].map(LaurentPolynomial::from);
        prop_assert_eq!(changed.at_infinity().unwrap().pairs, original.at_infinity().unwrap().pairs);
        prop_assert_eq!(changed.good_basis().unwrap().degrees, original.good_basis().unwrap().degrees);
    }
}

#[test]
fn classical_surfaces_have_their_nodes() {
    let cayley = "x*y*z+x*y*w+x*z*w+y*z*w";
    let kummer = "(x^2+y^2+z^2-2w^2)^2-5*((w-z)^2-2x^2)*((w+z)^2-2y^2)";
    let golden = "((3+sqrt(5))/2)";
    let barth = format!("4({golden}x^2-y^2)({golden}y^2-z^2)({golden}z^2-x^2)-(2+sqrt(5))(x^2+y^2+z^2-1)^2");
    for (text, nodes) in [(cayley, 4), (kummer, 16), (&barth, 65)] {
        assert_eq!(names(&read(text).projective_singularities().unwrap()), vec!["A1"; nodes]);
    }
}

#[test]
fn a_rational_curve_has_all_the_double_points_that_its_degree_allows() {
    for (text, degree) in [("(x^2+y^2)^2-x^2+y^2", 4), ("y^2-x^7", 7), ("(x^2+y^2-1)^3+27x^2y^2", 6)] {
        let all = read(text).projective_singularities().unwrap();
        assert_eq!(all.total(|profile| profile.branching().unwrap().delta), (degree - 1) * (degree - 2) / 2);
    }
}

#[test]
fn exact_and_approximate_coordinates_are_those_of_the_points() {
    let curve = read("(x^3-2)^2+(y-x^2)^3");
    let orbit = &curve.singularities().unwrap().orbits[0];
    let exact = orbit.exact(&curve).unwrap();
    let integers = |all: &[i64]| Vec::from_iter(all.iter().map(|&value| curve.field().integer(value)));
    assert_eq!(exact.minimal, integers(&[-2, 0, 0, 1]));
    assert_eq!(exact.coordinates, [integers(&[0, 1, 0]), integers(&[0, 0, 1])]);
    let points = orbit.approximate(&curve).unwrap();
    assert_eq!(
        Vec::from_iter(points.iter().map(|point| point[1].to_string())),
        ["1.5874", "-0.793701-1.37473i", "-0.793701+1.37473i"]
    );
}

#[test]
fn at_infinity_a_polynomial_is_like_the_germ_of_its_highest_part() {
    for (highest, lower) in [("x^7+y^5", ""), ("x^9+y^3", "+x^5y"), ("x^3+y^3+z^2", "+x*y+z"), ("x^2y+y^4", "+x^2+y^3")]
    {
        let whole = function(&format!("{highest}{lower}"));
        assert_eq!(&whole.at_infinity().unwrap().pairs, Germ::parse(highest).unwrap().spectral_pairs().unwrap());
        assert!(whole.good_basis().is_ok());
    }
}

/// The only vertex of its Newton polyhedron off the axes gives a block of the largest size.
#[test]
fn the_monodromy_at_infinity_has_jordan_blocks_in_both_modes() {
    for mode in [Mode::Modular, Mode::Exact] {
        let blocks =
            LaurentPolynomial::from(Hypersurface { mode, ..read(TAME[4]) }).at_infinity().unwrap().monodromy.blocks;
        let sizes = Vec::from_iter(blocks.iter().map(|block| (block.eigenvalue, block.size, block.count)));
        assert_eq!(sizes, [(0.into(), 2, 1), (Fraction::new(1, 2), 3, 1)]);
    }
}

#[test]
fn refusals_name_their_cause() {
    let cause = |text: &str| read(text).singularities().err().unwrap().to_string();
    assert!(cause("x^2-y^2*z").ends_with("dimension 1"));
    assert!(cause("(x+y-1)^2*y").ends_with("repeated factor x+y-1"));
    let reason = |text: &str| function(text).reason_against_tameness().unwrap().unwrap();
    assert!(reason("x^2y+x").contains("at infinity") && reason("x^2y^2").contains("dimension 1"));
    assert!(reason("(1+x)^2/y+y+1/x").ends_with("its part x^2/y+2*x/y+1/y has a critical point on the torus"));
    assert!(reason("x+1/x+y").ends_with("has the terms x+1/x") && reason("x*y+1/(x*y)").contains("dimension 1"));
}

fn function(text: &str) -> LaurentPolynomial {
    let copy = |function: &LaurentPolynomial| Ok(function.clone());
    Reading::with_poles(text, &Default::default(), Mode::Modular, &Default::default(), copy).unwrap().findings
}

/// The Newton degrees are the half degrees of the cohomology of projective space, with one Jordan block.
#[test]
fn the_mirror_of_projective_space_has_its_spectrum() {
    for n in 1..=5 {
        let names = &["x", "y", "z", "u", "v"][..n];
        let mirror = function(&format!("{}+1/({})", names.join("+"), names.join("*")));
        assert_eq!(mirror.good_basis().unwrap().degrees, Vec::from_iter((0..=n as i64).map(Fraction::from)));
        let blocks = mirror.at_infinity().unwrap().monodromy.blocks;
        assert_eq!(Vec::from_iter(blocks.iter().map(|block| (block.size, block.count))), [(n + 1, 1)]);
    }
}

/// The exponents of a simplex give the degrees of the lattice points in the boxes of its cones, by Kouchnirenko.
#[test]
fn the_spectrum_of_a_laurent_polynomial_is_its_newton_spectrum() {
    let degrees =
        |text: &str| Vec::from_iter(function(text).good_basis().unwrap().degrees.iter().map(Fraction::to_string));
    assert_eq!(degrees("x^3+x+1/x^2"), ["0", "1/3", "1/2", "2/3", "1"]);
    assert_eq!(degrees("x+y+1/(x*y^3)"), ["0", "2/3", "1", "4/3", "2"]);
    assert_eq!(degrees("(x^3+2*y^3+3+x*y^2+5*x)/(x*y)"), ["0", "1", "1", "1", "1", "1", "1", "1", "2"]);
}

/// In two variables, μ is twice the area of the Newton polygon, by Kouchnirenko's theorem.
#[test]
fn random_laurent_polynomials_have_their_volume_as_milnor_number() {
    let mut random = algebra::arith::Random::seeded(3);
    let mut tame = 0;
    for _ in 0..150 {
        let mut term =
            || format!("{}*x^({})*y^({})", 1 + random.below(9), random.below(5) as i64 - 2, random.below(5) as i64 - 2);
        let f = function(&format!("{}+{}+{}+{}+1/(x*y)", term(), term(), term(), term()));
        if f.reason_against_tameness().unwrap().is_none() {
            let (exponents, polytope) = (f.exponents(), f.newton_polytope().unwrap());
            let area = |facet: &algebra::poly::Inequality| {
                let ends = facet.points.iter().map(|&index| &exponents[index]);
                let (a, b) = (ends.clone().min().unwrap(), ends.max().unwrap());
                (a[0] * b[1] - a[1] * b[0]).unsigned_abs() as usize
            };
            assert_eq!(
                f.at_infinity().unwrap().pairs.count(),
                polytope.facets.iter().map(area).sum::<usize>(),
                "{}",
                f.spelled()
            );
            tame += 1;
        }
    }
    assert!(tame > 50);
    assert_eq!(function("x+1/x+x*y^2+1/(x^2*y)").good_basis().unwrap().degrees.len(), 6);
}
