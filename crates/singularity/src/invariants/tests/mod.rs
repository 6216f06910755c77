mod ideals;
mod names;
mod shortcuts;

use algebra::arith::{Mode, Ring, Zp};
use algebra::control::Control;
use algebra::field::modular::{Computation, from_primes};
use algebra::field::{CoefficientField, Place, Polynomial};
use algebra::poly::{MonomialOrder, PolyRing};
use algebra::testing::{PRIME, from_terms, seeded, terms};
use proptest::prelude::*;

use super::computation::Analysis;
use super::*;
use crate::notation::Declarations;

fn germ(f: &Polynomial, variables: usize, mode: Mode) -> Germ {
    let names = ["x", "y", "z", "w"].map(str::to_owned);
    Germ::new(f, &names[..variables], &CoefficientField::rationals(&Control::default()), mode).unwrap()
}

/// Sums of powers with a few mixed terms, which lie below the Newton boundary as often as above it.
fn germs(variables: usize, powers: std::ops::Range<u32>) -> impl Strategy<Value = Germ> {
    let exponents = 0..powers.end.div_ceil(2);
    let parts = (prop::collection::vec(powers, variables), terms(variables, exponents, 1..4));
    let candidates = parts.prop_map(move |(powers, mut terms)| {
        terms.retain(|(exponents, _)| {
            exponents.iter().sum::<u32>() > 2 && exponents.iter().filter(|&&e| e > 0).count() > 1
        });
        terms.extend((0..variables).map(|i| ((0..variables).map(|j| if i == j { powers[i] } else { 0 }).collect(), 1)));
        let ring =
            PolyRing::new(&CoefficientField::rationals(&Control::default()), MonomialOrder::local_degree(variables));
        germ(&from_terms(&ring, &terms), variables, Mode::Modular)
    });
    candidates.prop_filter("the critical point is isolated", |germ| germ.milnor_number().is_ok())
}

fn small_germs() -> impl Strategy<Value = Germ> {
    prop_oneof![germs(2, 4..9), germs(3, 3..6)]
}

/// xᵢ ↦ xᵢ + factor·xⱼ^exponent, as (i, j, exponent, factor).
type Shear = (usize, usize, u32, i64);

fn shears() -> impl Strategy<Value = Vec<Shear>> {
    prop::collection::vec((0..3usize, 0..3usize, 1..3u32, -2..3i64), 1..4)
}

/// The germ times a unit, in other coordinates.
fn disguised(original: &Germ, shears: &[Shear]) -> Germ {
    let n = original.names.len();
    let ring = &PolyRing::new(original.field(), MonomialOrder::local_degree(n));
    let mut f = ring.mul(&ring.add(ring.one(), &ring.variable(0)), &ring.sum([original.f.clone()]));
    for &(i, j, exponent, factor) in shears.iter().filter(|(i, j, exponent, _)| i % n != j % n || *exponent > 1) {
        let mut images: Vec<Polynomial> = (0..n).map(|k| ring.variable(k)).collect();
        let term = ring.scale(&ring.pow(&ring.variable(j % n), exponent), &ring.field.integer(factor));
        images[i % n] = ring.add(term, &images[i % n]);
        f = ring.substitute(&f, &images);
    }
    germ(&f, n, Mode::Modular)
}

fn assert_same_invariants(a: &Germ, b: &Germ) {
    assert_eq!(a.bernstein_sato(), b.bernstein_sato(), "{a} and {b}");
    assert_eq!(a.monodromy(), b.monodromy(), "{a} and {b}");
    assert_eq!(a.spectral_pairs(), b.spectral_pairs(), "{a} and {b}");
    assert_eq!(a.tjurina_number(), b.tjurina_number(), "{a} and {b}");
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_exact_mode_agrees_with_the_default(germ_by_primes in small_germs()) {
        assert_same_invariants(&germ_by_primes, &germ(&germ_by_primes.f, germ_by_primes.names.len(), Mode::Exact));
    }

    #[test]
    fn coordinates_and_units_do_not_matter(
        original in small_germs(),
        shears in shears(),
    ) {
        let changed = disguised(&original, &shears);
        prop_assert_eq!(original.bernstein_sato(), changed.bernstein_sato());
        prop_assert_eq!(original.spectral_pairs(), changed.spectral_pairs());
        prop_assert_eq!(original.tjurina_spectrum(), changed.tjurina_spectrum());
    }

    #[test]
    fn spectral_pairs_add_under_thom_sebastiani_sums(a in germs(2, 3..6), b in germs(2, 3..6)) {
        let sum = Germ::parse(&format!("{a}+{}", b.to_string().replace('x', "z").replace('y', "w"))).unwrap();
        let expand = |germ: &Germ| -> Vec<_> {
            germ.spectral_pairs()
                .unwrap()
                .pairs
                .iter()
                .flat_map(|pair| vec![(pair.number, pair.weight); pair.multiplicity])
                .collect()
        };
        let (left, right) = (expand(&a), expand(&b));
        let expected = left.iter().flat_map(|p| right.iter().map(move |q| (p.0 + q.0 + 1, p.1 + q.1 + 1)));
        sum.bernstein_sato().unwrap();
        prop_assert_eq!(tally(expand(&sum)), tally(expected));
    }

    #[test]
    fn splitting_off_squares_agrees_with_the_engine(curve in germs(2, 4..6)) {
        for (apart, mixed) in [("3z^2", "3(z+x)^2"), ("zw", "(z+y)(w-x)")] {
            let [apart, mixed] = [apart, mixed].map(|form| Germ::parse(&format!("{curve}+{form}")).unwrap());
            prop_assert!(apart.residual.squares > 0 && mixed.residual.squares == 0);
            assert_same_invariants(&apart, &mixed);
        }
    }

    #[test]
    fn the_shortcut_and_the_newton_polyhedron_agree_with_the_lattice(quick in small_germs()) {
        let full = germ(&quick.f, quick.names.len(), Mode::Modular);
        full.bernstein_sato().unwrap();
        prop_assert_eq!(quick.spectral_pairs(), full.spectral_pairs());
        prop_assert_eq!(newton_spectrum(&quick), full.spectrum());
    }
}

#[test]
fn a_degenerate_germ_has_no_newton_spectrum() {
    let refusal = newton_spectrum(&Germ::parse("(y2-x3)^2+x5y").unwrap()).unwrap_err();
    assert!(refusal.to_string().contains("μ is 16 and the Newton number is 15"), "{refusal}");
}

#[test]
fn a_prime_that_divides_a_leading_coefficient_does_no_harm() {
    let control = Control::default();
    let place = |prime: u64| Place::of_prime_field(&Zp::new(prime, &control));
    for text in [format!("x^5+{PRIME}x^2y^2+y^5"), format!("{PRIME}x^5+x^2y^2+y^5"), format!("x^5+x^2y^2/{PRIME}+y^5")]
    {
        let germ = Germ::parse(&text).unwrap();
        let analysis = Analysis::new(&germ.residual, false);
        let (truth, _) = analysis.run(&germ.field().identity()).unwrap();
        assert_ne!(analysis.run(&place(PRIME)).ok().map(|result| result.0).as_ref(), Some(&truth));
        let primes = [PRIME].into_iter().chain((1u64 << 49..).filter(|&n| algebra::arith::is_prime(n)));
        assert_eq!(from_primes(primes.map(place), |place| analysis.run(place), &control).unwrap().0, truth);
    }
}

fn parsed(text: &str) -> Germ {
    Germ::parse(text).unwrap()
}

/// The search in four dense variables would have to reach degree 32.
#[test]
fn dense_coordinates_change_nothing() {
    let [x, y, z, w] = ["(x+y+z+w)", "(y+x)", "(z+x)", "(w+x)"];
    let dense = parsed(&format!("({y}-{x}^2)^2+({z}-{y}^2)^2+({w}-{z}^2)^2+{w}^4"));
    assert_eq!((dense.milnor_number(), dense.tjurina_number()), (Ok(31), Ok(31)));
    assert_same_invariants(&dense, &parsed("x^32+y^2+z^2+w^2"));
}

#[test]
fn a_germ_that_is_not_isolated_is_told_its_dimension() {
    for (text, dimension) in [("(x+y^2+z)^2*(1+x)", 2), ("(y+x-(x+z)^2)^2+(z+x+y-x^3)^3", 1), ("x^2*y^2+z^2", 1)] {
        let error = Germ::parse(text).and_then(|germ| germ.spectrum()).unwrap_err().to_string();
        assert!(error.contains(&format!("the singular locus has dimension {dimension};")), "{error}");
    }
}

#[test]
fn sums_in_separate_variables_agree_with_the_standard_basis() {
    for text in ["x^5+x^2*y^2+y^5+z^5+z^2*w^2+w^6", "x^7+x^3*y^3+y^5+z^3", "x^4+y^4+z^5+x*y*z+w^3"] {
        let germ = parsed(text);
        let ResidualPart { ring, f, .. } = &germ.residual;
        let direct = |with_f| algebra::ideal::Ideal::new(ring, &equations(ring, f, with_f), Mode::Modular).colength();
        assert_eq!(
            [false, true].map(|with_f| germ.residual.colength(with_f, Mode::Modular)),
            [false, true].map(direct)
        );
    }
}

fn over(text: &str, parameters: &str, relation: Option<&str>, mode: Mode) -> Germ {
    let parameters = parameters.split_terminator(',').map(str::to_owned).collect();
    let declarations = Declarations { variables: None, parameters, minimal_polynomial: relation.map(str::to_owned) };
    Germ::read(text, &declarations, mode, &Control::default()).unwrap()
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn the_generic_member_is_like_a_random_one(curve in germs(2, 4..7), a in 1000..1i64 << 40, b in 1000..1i64 << 40) {
        let family = format!("{curve}+a*x^2*y^2+x^3*y/(b+1)");
        let member = parsed(&family.replace('a', &a.to_string()).replace('b', &b.to_string()));
        assert_same_invariants(&over(&family, "a,b", None, Mode::Modular), &member);
    }

    /// The tangents meet just at these values of t, so the members differ from the generic one.
    #[test]
    fn conjugate_members_agree(terms in (1..4u32, 4..7u32), square in prop::sample::select(vec![2, 3, -1, -7])) {
        let family = format!("x^3-3*({square})*x*y^2+2*({square})*t*y^3+x^{}*y^{}+y^7", terms.0, terms.1);
        let [first, second] = ["", "-"].map(|sign| parsed(&family.replace('t', &format!("({sign}sqrt({square}))"))));
        assert_same_invariants(&first, &second);
        assert_same_invariants(&first, &over(&family, "t", Some(&format!("t^2-({square})")), Mode::Exact));
        prop_assert!(first.milnor_number().unwrap() > over(&family, "t", None, Mode::Exact).milnor_number().unwrap());
    }
}

/// Interpolation, and arithmetic in the field itself, give the same entries.
#[test]
fn the_good_basis_over_a_field_does_not_depend_on_the_mode() {
    for (parameters, relation) in [("a,b", None), ("", Some("a^3-a-1")), ("", Some("a^7-a-1"))] {
        let text = format!("x^4+a*x^2*y^2+y^4+{}*x^3*y^2", if relation.is_some() { "a^2" } else { "b" });
        let [modular, exact] = [Mode::Modular, Mode::Exact].map(|mode| {
            let basis = over(&text, parameters, relation, mode).good_basis(&MonomialOrder::local_degree(2), 2).unwrap();
            Vec::from_iter(basis.coordinates.into_iter().flatten().chain(basis.a0).map(|entry| entry.value))
        });
        assert!(modular == exact && exact.iter().any(|value| value.as_rational().is_none()), "{text}");
    }
}

#[test]
fn a_series_has_the_invariants_of_its_normal_form() {
    for (series, polynomial) in [
        ("(y-sin(x))*(y-x+x^3/6)", "y^2-x^10"),
        ("tan(x)^5+x^2*(e^y-1)^2+asinh(y)^5", "x^5+x^2*y^2+y^5"),
        ("sin(x)^2+cos(x)^2-1+x^31/(1-y)+y^2", "x^31+y^2"),
    ] {
        assert_same_invariants(&parsed(series), &parsed(polynomial));
    }
    assert_eq!(parsed("(y-sin(x))*(y-x+x^3/6)").jet_order(), Some(10));
    let refusal = Germ::parse("(y-sin(x))^2").unwrap_err().to_string();
    assert!(refusal.contains("jet of order 68 does not determine"), "{refusal}");
}

#[test]
fn parameters_are_proposed_just_if_they_help() {
    for (text, proposal) in [
        ("x^3+y^3+z^3+t*x*y*z", Some("t")),
        ("x7+y5+ax3y3+bx5y2", Some("a,b")),
        ("u^2+v^3/c", Some("c")),
        ("f(x,y) = x^2+t*y^3", Some("t")),
        ("t*x^2*y^2", None),
    ] {
        let refusal = Germ::parse(text).unwrap_err().to_string();
        assert_eq!(refusal.split_once("--params ").and_then(|(_, rest)| rest.split(';').next()), proposal, "{refusal}");
    }
}
