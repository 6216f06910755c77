//! Each shortcut against the general route.

use algebra::arith::{Mode, Ring, Zp};
use algebra::control::Control;
use algebra::poly::{MonomialOrder, PolyRing};
use algebra::testing::{PRIME, seeded};
use proptest::prelude::*;

use super::{disguised, germ, germs, parsed, shears, small_germs};
use crate::invariants::computation::analyse;
use crate::invariants::roots::Roots;
use crate::invariants::{BernsteinSato, Germ};

/// From the whole structure, in the coordinates as they are.
fn by_the_general_route(germ: &Germ) -> BernsteinSato {
    let place = algebra::field::Place::of_prime_field(&Zp::new(PRIME, &Control::default()));
    let ring = PolyRing::new(&place.field, MonomialOrder::local_degree(germ.names.len()));
    let f = place.poly(&ring, &germ.f).unwrap();
    analyse(ring, f, 0, false, &Default::default()).unwrap().rest.unwrap().bernstein
}

fn has_run(germ: &Germ, phase: &str) -> bool {
    germ.field().control().take_statistics().phases.iter().any(|record| record.name == phase)
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn the_b_function_alone_is_that_of_the_whole_structure(original in small_germs(), shears in shears()) {
        let changed = disguised(&original, &shears);
        prop_assert_eq!(changed.residual.roots(Mode::Modular).unwrap().bernstein(), by_the_general_route(&original));
    }

    #[test]
    fn upper_terms_take_the_graded_route(exponents in [5..8u32, 5..8u32], factors in [-2..3i64, -2..3i64, -2..3i64]) {
        let ([a, b], [p, q, r]) = (exponents, factors);
        let upper = format!("({p})*x^{}*y^3+({q})*x^3*y^{}+({r})*x^{}*y^{}*z", a - 2, b - 2, a - 3, b - 3);
        let germ = Germ::parse(&format!("x^{a}+y^{b}+z^3+{upper}")).unwrap();
        let no_residue = |_: &_, _, _: &_| panic!("the graded route needs no residue");
        let place = algebra::field::Place::of_prime_field(&Zp::new(PRIME, &Control::default()));
        let ring = place.ring(&germ.residual.ring.order);
        let f = place.poly(&ring, &germ.residual.f).unwrap();
        let roots = Roots::new(ring.clone(), f, 0, &Default::default(), no_residue).unwrap();
        prop_assert_eq!(roots.bernstein(), by_the_general_route(&germ));
    }

    #[test]
    fn the_certificate_proves_what_the_primes_find(by_primes in germs(2, 5..9)) {
        let exact = germ(&by_primes.f, 2, Mode::Exact);
        prop_assert_eq!(exact.bernstein_sato().unwrap(), &by_the_general_route(&by_primes));
    }
}

#[test]
fn the_certificate_finds_a_multiple_root() {
    let germ = Germ::parse("x^5+x^2y^2+y^5+x^3y^2").unwrap().exact();
    assert!(germ.bernstein_sato().unwrap().to_string().starts_with("(s+1/2)^2"));
    assert!(has_run(&germ, "proof of the eigenspaces"));
}

#[test]
fn hidden_coordinates_are_found() {
    for text in ["X^4+Y^4+Z^5+X*Y*Z", "X^3+Y^3+Z^5+X*Y*Z^2", "X^2*Y^2+X^5+Y^5+Z^5"] {
        let plain = Germ::parse(text).unwrap();
        let hidden =
            Germ::parse(&text.replace('X', "(x+2y-z)").replace('Y', "(y+3z-x)").replace('Z', "(z+x+y)")).unwrap();
        assert!(
            has_run(&hidden, "coordinates") && hidden.residual.f != hidden.residual.ring.sum([hidden.f.clone()]),
            "{text}"
        );
        assert_eq!(hidden.bernstein_sato(), plain.bernstein_sato());
        assert_eq!(hidden.spectral_pairs(), plain.spectral_pairs());
    }
}

/// Neither of the first two parts has a linear factor.
#[test]
fn the_hessian_shows_hidden_coordinates() {
    for text in ["X^4+Y^4+Z^4+X^2*Y^2*Z^2", "(X^2+Y^2+Z^2)^2+X^5+2*Y^5+3*Z^5"] {
        let hidden = text.replace('X', "(x+2y-z)").replace('Y', "(y+3z-x)").replace('Z', "(z+x+y)");
        assert_eq!(Germ::parse(&hidden).unwrap().residual.f.len(), Germ::parse(text).unwrap().f.len(), "{text}");
    }
}

#[test]
fn bundles_of_primes_give_the_exact_good_basis() {
    let entries = |germ: &Germ| {
        let basis = germ.good_basis(&germ.ring().order, 2).unwrap();
        let all = basis.coordinates.into_iter().flatten().chain(basis.a0);
        Vec::from_iter(all.map(|entry| (entry.row, entry.column, entry.value)))
    };
    let germ = Germ::parse("(y^2-x^3)^2-4*x^5*y-1009*x^7+x^3*y^4").unwrap();
    let by_primes = entries(&germ);
    // If the bundles fail, single primes take over and give the same result, so the primes must show that they did not.
    let primes = germ.field().control().take_statistics().primes;
    let singles = primes.iter().filter(|&&prime| prime > 1 << 30).count();
    assert!(3 * singles < primes.len(), "{primes:?}");
    assert_eq!(by_primes, entries(&germ.exact()));
}

#[test]
fn the_good_basis_does_not_depend_on_the_precision() {
    // In the last germ, a block without poles merges with one that has some.
    for (text, weights) in
        [("x^8+y^5+2x^4y", &[1, 1][..]), ("x^6+y^6+z^7+xy^2z", &[1, 1, 1]), ("x^7+y^7+z^3+3y^2z+2xyz", &[1, 3, 1])]
    {
        let germ = parsed(text);
        let ring = germ.ring().reordered(MonomialOrder::local_weighted(weights.to_vec()));
        let [first, second, third] = [1, 2, 3].map(|precision| {
            let basis = germ.good_basis(&ring.order, precision).unwrap();
            let a0 = basis.a0.iter().map(|entry| ((entry.row, entry.column), entry.value.clone()));
            (basis.by_powers(&ring).swap_remove(0), std::collections::BTreeMap::from_iter(a0))
        });
        assert!(first == second && first == third, "{text}");
    }
}
