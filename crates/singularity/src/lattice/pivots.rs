//! The numbers on whose being nonzero the b-function rests.
//!
//! Up to the residue, the engine only adds, multiplies, divides, and passes over zeros. So if a member of a
//! family makes none of the divisors of the generic run zero, all that the run finds specialises to it. The
//! characteristic polynomial of the residue has rational roots and so is constant. Its minimal polynomial
//! stays while some entries are not zero.

use algebra::arith::{Field, Random, Ring, Zp, from_fraction, image};
use algebra::error::{Error, Result};
use algebra::ideal::FiniteBasis;
use algebra::linalg::Matrix;
use algebra::poly::{Poly, PolyRing};

use super::saturation::Saturation;
use super::{JordanChain, Lattice};

/// The pivots of an isolated germ, in the order in which they are met.
/// `minimal` is the residue's minimal polynomial.
pub fn pivots(ring: &PolyRing<Zp>, f: Poly<u64>, minimal: &[JordanChain]) -> Result<Vec<u64>> {
    let watched = PolyRing::new(&ring.field.watched(), ring.order.clone());
    let basis = FiniteBasis::until(&watched, &ring.gradient(&f), |_| false);
    let basis = basis.ok_or_else(|| Error::inconsistent("a generic member has no standard basis"))?;
    let blocks = Lattice::with_basis(ring, f, &basis)?.for_each_block(2, |_, jet| {
        let field = ring.field.watched();
        let saturation = Saturation::new(&field, ring.variables(), jet, |_| 1)?;
        Ok([field.divisors(), of_multiple_roots(&ring.field, &saturation.connection[0], minimal)?].concat())
    })?;
    Ok([watched.field.divisors(), blocks.concat()].concat())
}

/// For each multiple root, the first nonzero entry of the minimal polynomial, with that root once less, at the residue.
fn of_multiple_roots(field: &Zp, residue: &Matrix<u64>, minimal: &[JordanChain]) -> Result<Vec<u64>> {
    let mut entries = Vec::new();
    let mut random = Random::seeded(field.prime());
    for lowered in minimal.iter().filter(|chain| chain.length > 1) {
        let roots = minimal.iter().flat_map(|chain| vec![chain.degree; chain.length - usize::from(chain == lowered)]);
        let roots: Vec<u64> = roots.map(|root| image(field, &from_fraction(root))).collect::<Result<_>>()?;
        let times = |matrix: &Matrix<u64>, vector: Vec<u64>| {
            roots.iter().fold(vector, |vector, root| {
                let mut next = matrix.combine_rows(field, &vector);
                field.add_scaled(&mut next, &field.neg(root), &vector);
                next
            })
        };
        let size = residue.rows();
        let column = times(&residue.transpose(), (0..size).map(|_| field.random(&mut random, field.prime())).collect());
        if let Some(row) = column.iter().position(|&entry| entry != 0) {
            entries.extend(
                times(residue, (0..size).map(|i| u64::from(i == row)).collect()).into_iter().find(|&entry| entry != 0),
            );
        }
    }
    Ok(entries)
}
