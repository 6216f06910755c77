use proptest::prelude::*;

use super::*;
use crate::arith::{Ground, Rational};
use crate::control::Control;
use crate::testing::{Terms, from_terms, seeded, terms};

fn ring(kind: &str, weights: [i64; 3]) -> GroundRing {
    let order = MonomialOrder::new([(BlockKind::from_name(kind).unwrap(), weights.to_vec())]);
    PolyRing::new(&Ground::rationals(&Control::default()), order)
}

fn any_ring() -> impl Strategy<Value = GroundRing> {
    prop::sample::select(vec!["lp", "dp", "Wp", "ls", "ws", "Ws"]).prop_map(|kind| ring(kind, [2, 3, 5]))
}

fn small() -> impl Strategy<Value = Terms> {
    terms(3, 0..4, 0..5)
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn the_product_is_the_sum_of_the_products_of_terms(ring in any_ring(), a in small(), b in small(), scale in 0..2u32) {
        // Huge exponents do not fit the mixed radix, and take the other path.
        let stretch = |poly: Polynomial| ring.collect(poly.terms().iter().map(|(m, c)| (m.pow(1 << (24 * scale)), c.clone())));
        let [a, b] = [a, b].map(|terms| stretch(from_terms(&ring, &terms)));
        let naive = a.terms().iter().flat_map(|(m, c)| b.terms().iter().map(move |(n, d)| (m.mul(n), c * d)));
        prop_assert_eq!(ring.mul(&a, &b), ring.collect(naive));
    }

    #[test]
    fn the_gcd_finds_a_planted_factor(ring in any_ring(), a in terms(3, 0..3, 1..4), common in terms(3, 0..3, 1..4)) {
        let (a, common) = (from_terms(&ring, &a), from_terms(&ring, &common));
        let coprime = ring.add(ring.mul(&a, &ring.variable(0)), &ring.one());
        prop_assert_eq!(ring.gcd(&ring.mul(&a, &common), &ring.mul(&coprime, &common)), ring.primitive(&common));
    }

    #[test]
    fn the_adjugate_inverts(ring in any_ring(), entries in prop::collection::vec(terms(3, 0..2, 0..3), 9)) {
        let rows: Vec<Vec<Polynomial>> = entries.chunks(3).map(|row| row.iter().map(|t| from_terms(&ring, t)).collect()).collect();
        let Some((determinant, adjugate)) = ring.adjugate(rows.clone()) else {
            prop_assert!(ring.determinant(rows).is_zero());
            return Ok(());
        };
        prop_assert_eq!(&ring.determinant(rows.clone()), &determinant);
        for (i, j) in (0..9).map(|place| (place / 3, place % 3)) {
            let entry = ring.sum_of_products((0..3).map(|k| (&rows[i][k], &adjugate[k][j])));
            prop_assert_eq!(entry, ring.scale(&determinant, &Rational::from(u8::from(i == j))));
        }
    }

    #[test]
    fn keys_mirror_monomials(kind in prop::sample::select(vec!["ws", "Ws"]), a in [0..9u32, 0..9, 0..9], b in [0..9u32, 0..9, 0..9]) {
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
