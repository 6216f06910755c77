use proptest::prelude::*;

use super::mora::{Goal, standard_basis};
use super::*;
use crate::arith::{Ground, Mode, Natural};
use crate::control::Control;
use crate::linalg::Echelon;
use crate::poly::{BlockKind, GroundRing, Monomial, MonomialOrder, PolyRing, Polynomial};
use crate::testing::{Terms, from_terms, seeded, terms};

fn ring(characteristic: u32, kinds: &str) -> GroundRing {
    let block = |kind: &str, weights: &[i64]| (BlockKind::from_name(kind).unwrap(), weights.to_vec());
    let order = match kinds.split_once(',') {
        Some((first, second)) => MonomialOrder::new([block(first, &[1]), block(second, &[1])]),
        None => MonomialOrder::new([block(kinds, if kinds.starts_with(['w', 'W']) { &[2, 3] } else { &[1, 1] })]),
    };
    PolyRing::new(&Ground::new(characteristic, &Control::default()), order)
}

fn generators(ring: &GroundRing, terms: &[Terms]) -> Vec<Polynomial> {
    terms.iter().map(|terms| from_terms(ring, terms).filter(|monomial| monomial.degree() > 0)).collect()
}

/// The codimension of the ideal plus all monomials of the given degree, by linear algebra.
fn truncated_codimension(ring: &GroundRing, generators: &[Polynomial], degree: i64) -> usize {
    let monomials = Monomial::all_up_to_degree(&[1, 1], degree - 1, &Control::default());
    let multiples = monomials.iter().flat_map(|m| generators.iter().map(|g| ring.mul(g, &ring.monomial(m.clone()))));
    let coefficient = |poly: &Polynomial, m: &Monomial| poly.filter(|other| other == m).coefficients().next().cloned();
    let rows = multiples.map(|poly| monomials.iter().map(|m| coefficient(&poly, m).unwrap_or_default()).collect());
    monomials.len() - Echelon::spanning(&ring.field, rows).rank()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_local_codimension_is_that_of_linear_algebra(
        kind in prop::sample::select(vec!["ds", "Ds", "ws", "Ws", "ls", "ds,ds"]),
        terms in prop::collection::vec(terms(2, 0..4, 2..5), 2..4),
    ) {
        let ring = ring(32003, kind);
        let generators = generators(&ring, &terms);
        let ideal = Ideal::new(&ring, &generators, Mode::Exact);
        let [lower, upper] = [13, 14].map(|degree| truncated_codimension(&ring, &generators, degree));
        let expected = (lower == upper).then_some(Natural::from(lower));
        prop_assert_eq!(&ideal.codimension().unwrap(), &expected);
        if expected.is_some() {
            prop_assert_eq!(ideal.staircases().unwrap().map(|staircases| staircases[0].size()), expected);
        }
    }

    #[test]
    fn both_algorithms_and_both_modes_find_the_same_leads(terms in prop::collection::vec(terms(2, 0..4, 2..4), 2)) {
        let ring = ring(0, "ds");
        let generators = generators(&ring, &terms);
        let general = standard_basis(&ring, &generators, &Goal::default()).unwrap();
        let [exact, modular] = [Mode::Exact, Mode::Modular].map(|mode| Ideal::new(&ring, &generators, mode).standard_basis(false).unwrap());
        prop_assert_eq!(&exact, &modular);
        prop_assert!(exact.iter().map(|g| &g.terms()[0].0).eq(general.iter().rev().map(|g| g.lead())));
    }

    #[test]
    fn division_is_an_identity_and_decides_membership(
        kind in prop::sample::select(vec!["dp", "lp", "Wp", "ds", "ls", "dp,ds"]),
        terms in prop::collection::vec(terms(2, 0..3, 1..4), 4),
    ) {
        let ring = ring(32003, kind);
        let polys = generators(&ring, &terms);
        let member = ring.sum_of_products([(&polys[0], &polys[2]), (&polys[1], &polys[3])]);
        let dividends = [member, polys[3].clone()];
        let divisions = Ideal::new(&ring, &polys[..2], Mode::Exact).divide(&dividends).unwrap();
        prop_assert!(divisions[0].remainder.is_zero());
        for (dividend, division) in dividends.iter().zip(divisions) {
            prop_assert!(division.unit.lead_monomial().is_some_and(Monomial::is_constant));
            let sum = ring.add(ring.sum_of_products(polys.iter().zip(&division.quotients)), &division.remainder);
            prop_assert_eq!(ring.mul(&division.unit, dividend), sum);
        }
    }
}
