//! The *pivots* of a germ: numbers that must stay nonzero for a member of a family to have the generic b-function.
//!
//! Up to the residue of s⁻¹t, the computation only adds, multiplies, divides, and skips zeros. So it is run over a
//! field that records every divisor. If no divisor of the generic run vanishes at a member, the whole run specialises
//! to that member. The characteristic polynomial of the residue has rational roots, and so is constant. The minimal
//! polynomial could still lose a multiple root, which one further pivot for each such root prevents.

use algebra::arith::{Field, Random, Ring, Zp, from_fraction, image};
use algebra::error::{Error, Result};
use algebra::ideal::FiniteBasis;
use algebra::linalg::Matrix;
use algebra::poly::{Poly, PolyRing};

use super::polar_parts::PolarParts;
use super::{JordanChain, Lattice};

/// The pivots of an isolated germ, in the order in which they are met.
/// `minimal` is the residue's minimal polynomial.
pub fn pivots(ring: &PolyRing<Zp>, f: Poly<u64>, minimal: &[JordanChain]) -> Result<Vec<u64>> {
    let watched = PolyRing::new(&ring.field.watched(), ring.order.clone());
    let basis = FiniteBasis::until(&watched, &ring.gradient(&f), |_| false);
    let basis = basis.ok_or_else(|| Error::inconsistent("a generic member has no standard basis"))?;
    let blocks = Lattice::with_basis(ring, f, &basis)?.blocks(&|_| 1)?.map(&ring.field, |block, connection| {
        // The search for the polar parts holds all the divisions of the saturation.
        let field = ring.field.watched();
        PolarParts::new(&field, ring.variables(), &block.jet, &vec![usize::MAX; block.members.len()])?;
        Ok([field.divisors(), of_multiple_roots(&ring.field, &connection[0], minimal)?].concat())
    })?;
    Ok([watched.field.divisors(), blocks.concat()].concat())
}

/// For each multiple root λ of the minimal polynomial p, the first nonzero entry of the matrix (p/(x − λ))(residue), if
/// there is one. Where this entry is nonzero, λ keeps its multiplicity.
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
