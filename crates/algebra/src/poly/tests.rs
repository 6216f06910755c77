use proptest::prelude::*;

use super::*;
use crate::arith::Ring;
use crate::arith::Zp;
use crate::control::Control;
use crate::field::{CoefficientField, Polynomial, PolynomialRing};
use crate::testing::{Terms, from_terms, seeded, terms};

fn ring(kind: &str, weights: [i64; 3]) -> PolynomialRing {
    let order = MonomialOrder::new([(BlockKind::from_name(kind).unwrap(), weights.to_vec())]);
    PolyRing::new(&CoefficientField::rationals(&Control::default()), order)
}

fn any_ring() -> impl Strategy<Value = PolynomialRing> {
    prop::sample::select(vec!["lp", "dp", "Wp", "ls", "ws", "Ws"]).prop_map(|kind| ring(kind, [2, 3, 5]))
}

fn any_field() -> impl Strategy<Value = PolynomialRing> {
    (any_ring(), prop::sample::select(vec![0, 0, 2, 3, 32003])).prop_map(|(ring, characteristic)| {
        PolyRing::new(&CoefficientField::new(characteristic, &Control::default()), ring.order)
    })
}

fn small() -> impl Strategy<Value = Terms> {
    terms(3, 0..4, 0..5)
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn the_product_is_the_sum_of_the_products_of_terms(
        ring in any_ring(),
        a in small(),
        b in small(),
        scale in 0..2u32,
    ) {
        // Huge exponents do not fit the mixed radix, and take the other path.
        let stretch =
            |poly: Polynomial| ring.collect(poly.terms().iter().map(|(m, c)| (m.pow(1 << (24 * scale)), c.clone())));
        let [a, b] = [a, b].map(|terms| stretch(from_terms(&ring, &terms)));
        let field = &ring.field;
        let naive = a.terms().iter().flat_map(|(m, c)| b.terms().iter().map(move |(n, d)| (m.mul(n), field.mul(c, d))));
        prop_assert_eq!(ring.mul(&a, &b), ring.collect(naive));
    }

    #[test]
    fn a_series_quotient_times_the_unit_is_the_dividend(
        ring in any_ring(),
        a in small(),
        b in small(),
        degree in 0..8i64,
    ) {
        let (a, b) = (from_terms(&ring, &a), from_terms(&ring, &b));
        let unit = ring.sub(b.filter(|monomial| monomial.degree() > 0), &ring.one());
        let quotient = ring.series_quotient(&a, &unit, degree).unwrap();
        let jet = |poly: &Polynomial| poly.filter(|monomial| monomial.degree() <= degree);
        prop_assert_eq!(jet(&ring.mul(&quotient, &unit)), jet(&a));
        prop_assert_eq!(jet(&quotient), quotient);
    }

    #[test]
    fn the_gcd_finds_a_planted_factor(ring in any_field(), a in terms(3, 0..3, 1..4), common in terms(3, 0..3, 1..4)) {
        let (a, common) = (from_terms(&ring, &a), from_terms(&ring, &common));
        let coprime = ring.add(ring.mul(&a, &ring.variable(0)), &ring.one());
        let found = ring.gcd(&ring.mul(&a, &common), &ring.mul(&coprime, &common));
        prop_assert_eq!(found, ring.primitive(&common));
    }

    /// v^k − (1 + w·g) is irreducible in v if g lacks v and w and is not zero, since it is linear in w.
    #[test]
    fn planted_irreducible_factors_are_found(
        ring in any_field(),
        parts in prop::collection::vec((0..3usize, 1..4u32, terms(1, 0..3, 1..3), 1..3usize), 1..4),
    ) {
        let mut expected: Vec<(Polynomial, usize)> = Vec::new();
        for (first, exponent, coefficients, multiplicity) in parts {
            let [v, w, other] = [0, 1, 2].map(|offset| ring.variable((first + offset) % 3));
            let g =
                ring.substitute(&from_terms(&ring.reordered(MonomialOrder::global_degree(1)), &coefficients), &[other]);
            let factor = ring.primitive(&ring.sub(ring.pow(&v, exponent), &ring.add(ring.mul(&w, &g), &ring.one())));
            if !g.is_zero() && expected.iter().all(|(known, _)| *known != factor) {
                expected.push((factor, multiplicity));
            }
        }
        let product =
            expected.iter().fold(ring.one(), |product, (factor, k)| ring.mul(&product, &ring.pow(factor, *k as u32)));
        let found: Vec<_> =
            ring.factors(&product).into_iter().map(|factor| (factor.poly, factor.multiplicity)).collect();
        prop_assert!(found.len() == expected.len() && expected.iter().all(|factor| found.contains(factor)));
    }

    #[test]
    fn the_resultant_is_sylvesters_determinant(ring in any_field(), a in small(), b in small()) {
        let [a, b] = [a, b].map(|terms| from_terms(&ring, &terms));
        prop_assume!(!a.is_zero() && !b.is_zero());
        let size = a.degree_in(0) + b.degree_in(0);
        let row = |poly: &Polynomial, shift: u32| -> Vec<Polynomial> {
            let coefficient = |column: u32| (poly.degree_in(0) + shift).checked_sub(column);
            (0..size)
                .map(|column| coefficient(column).map(|k| ring.coefficient_at(poly, 0, k)).unwrap_or_default())
                .collect()
        };
        let rows =
            (0..b.degree_in(0)).map(|shift| row(&a, shift)).chain((0..a.degree_in(0)).map(|shift| row(&b, shift)));
        prop_assert_eq!(ring.resultant(&a, &b, 0), ring.determinant(rows.collect()));
    }

    #[test]
    fn the_adjugate_inverts(ring in any_ring(), entries in prop::collection::vec(terms(3, 0..2, 0..3), 9)) {
        let rows: Vec<Vec<Polynomial>> =
            entries.chunks(3).map(|row| row.iter().map(|t| from_terms(&ring, t)).collect()).collect();
        let Some((determinant, adjugate)) = ring.adjugate(rows.clone()) else {
            prop_assert!(ring.determinant(rows).is_zero());
            return Ok(());
        };
        prop_assert_eq!(&ring.determinant(rows.clone()), &determinant);
        for (i, j) in (0..9).map(|place| (place / 3, place % 3)) {
            let entry = ring.sum_of_products((0..3).map(|k| (&rows[i][k], &adjugate[k][j])));
            prop_assert_eq!(entry, ring.scale(&determinant, &ring.field.integer((i == j).into())));
        }
    }

    #[test]
    fn keys_mirror_monomials(
        kind in prop::sample::select(vec!["ws", "Ws"]),
        a in [0..9u32, 0..9, 0..9],
        b in [0..9u32, 0..9, 0..9],
    ) {
        let order = ring(kind, [2, 3, 1]).order;
        let (packing, [a, b]) = (Packing::new(&order), [a, b].map(Monomial::from_iter));
        prop_assert_eq!(packing.pack(&a).cmp(&packing.pack(&b)), order.compare(&b, &a));
        prop_assert_eq!(packing.unpack(packing.pack(&a) + packing.pack(&b)), a.mul(&b));
        prop_assert_eq!(packing.degree(packing.pack(&a)), order.degree(&a));
    }
}

#[test]
fn the_facets_of_t345() {
    let exponents = [[3, 0, 0], [0, 4, 0], [0, 0, 5], [1, 1, 1], [2, 2, 0]].map(Monomial::from_iter);
    let facets = compact_facets(&Vec::from_iter(&exponents), &Control::default()).unwrap();
    let found: Vec<_> = facets.into_iter().map(|facet| (facet.weights, facet.degree)).collect();
    assert_eq!(found, [(vec![4, 3, 5], 12), (vec![5, 7, 3], 15), (vec![11, 5, 4], 20)]);
}

/// Over ℚ, xⁿ − yⁿ has one factor for each divisor of n. Modulo p, x^(p^k) − x has all irreducible ones whose degree
/// divides k.
#[test]
fn factors_that_theory_counts() {
    for (characteristic, exponent, lower, count) in
        [(0, 60, [0, 60], 12), (0, 1000, [0, 0], 16), (2, 64, [1, 0], 14), (3, 27, [1, 0], 11)]
    {
        let ring =
            PolyRing::new(&CoefficientField::new(characteristic, &Control::default()), MonomialOrder::global_degree(2));
        let f = from_terms(&ring, &vec![(vec![exponent, 0], 1), (lower.to_vec(), -1)]);
        assert_eq!(ring.factors(&f).len(), count);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// K[x, y] is a module over each of these algebras, so a product must act as its factors do in turn.
    #[test]
    fn operators_multiply_as_they_act(
        characteristic in prop::sample::select(vec![3, crate::testing::PRIME]),
        shift_is_right in any::<bool>(),
        operators in prop::collection::vec(terms(4, 0..4, 1..4), 2),
        function in terms(2, 0..6, 1..5),
    ) {
        // The variables are x, y, ∂ₓ and either the shift y ↦ y + 2 or the Euler operator 2y∂ᵧ.
        let field = Zp::new(characteristic, &Control::default());
        let monomial = Monomial::power(4, if shift_is_right { 3 } else { 1 }, 1);
        let commutators = vec![Commutator::weyl(0, 2, 4), Commutator { left: 1, right: 3, factor: 2, monomial }];
        let ring = PolyRing::new(&field, MonomialOrder::global_degree(4)).with_commutators(commutators);
        let functions = PolyRing::new(&field, MonomialOrder::global_degree(2));
        let last = |f: Poly<u64>| match shift_is_right {
            true => functions.translate(&f, &[0, 2]),
            false => functions.scale(&functions.mul(&functions.variable(1), &functions.derivative(&f, 1)), &2),
        };
        let apply = |operator: &Poly<u64>, f: &Poly<u64>| {
            functions.sum(operator.terms().iter().map(|(monomial, c)| {
                let &[x, y, by_x, times] = monomial.exponents() else { unreachable!() };
                let image = (0..times).fold(f.clone(), |f, _| last(f));
                let image = (0..by_x).fold(image, |f, _| functions.derivative(&f, 0));
                functions.mul(&functions.term(Monomial::from_iter([x, y]), *c), &image)
            }))
        };
        let [a, b] = [0, 1].map(|index| from_terms(&ring, &operators[index]));
        let f = from_terms(&functions, &function);
        prop_assert_eq!(apply(&ring.mul(&a, &b), &f), apply(&a, &apply(&b, &f)));
        prop_assert_eq!(apply(&ring.pow(&a, 2), &f), apply(&a, &apply(&a, &f)));
    }
}
