//! Hensel's lemma: coprime factors over a field K extend to factors over ℤ/pᵏ or over K[y]/yᵏ.
//!
//! The factors are split into two groups, whose products are lifted by Newton's iteration, which doubles the precision
//! at each step. Then each group is treated in the same way. See von zur Gathen and Gerhard, *Modern Computer
//! Algebra*, chapter 15.

use super::truncated::{Dense, Truncated};
use super::univariate;

/// The monic factors of a monic polynomial that have the given residues, or `None` if these are not pairwise coprime.
pub fn lift<R: Truncated>(ring: &R, monic: Dense<R>, residues: &[Dense<R::Residues>]) -> Option<Vec<Dense<R>>> {
    if residues.len() == 1 {
        return Some(vec![monic]);
    }
    let field = ring.residues();
    let groups = residues.split_at(residues.len() / 2);
    let [first, second] = [groups.0, groups.1].map(|group| univariate::product(field, group));
    let embedded = |dense: &Dense<R::Residues>| Vec::from_iter(dense.iter().map(|c| ring.with_residue(c)));
    let mut factor = embedded(&first);
    // The inverse of the cofactor modulo the factor. It lags one step behind.
    let mut inverse = embedded(&univariate::inverse_modulo(field, &second, &first)?);
    let halves = std::iter::successors(Some(ring.precision()), |&higher| (higher > 1).then(|| higher.div_ceil(2)));
    for pair in Vec::from_iter(halves).windows(2).rev() {
        let [fine, coarse] = [pair[0], pair[1]].map(|precision| ring.with_precision(precision));
        let (cofactor, error) = univariate::div_rem(&fine, truncated(&fine, &monic), &factor);
        if coarse.precision() > 1 {
            let cofactor = univariate::div_rem(&coarse, truncated(&coarse, &cofactor), &factor).1;
            let near_one = univariate::mul_modulo(&coarse, &cofactor, &inverse, &factor);
            let correction = univariate::sub(&coarse, vec![coarse.integer(2)], &near_one);
            inverse = univariate::mul_modulo(&coarse, &inverse, &correction, &factor);
        }
        let step = univariate::mul_modulo(&fine, &error, &inverse, &factor);
        factor.iter_mut().zip(&step).for_each(|(coefficient, change)| *coefficient = fine.add(coefficient, change));
    }
    let cofactor = univariate::div_rem(ring, monic, &factor).0;
    Some([lift(ring, factor, groups.0)?, lift(ring, cofactor, groups.1)?].concat())
}

fn truncated<R: Truncated>(ring: &R, dense: &[R::Elem]) -> Dense<R> {
    univariate::trimmed(ring, dense.iter().map(|coefficient| ring.truncate(coefficient)).collect())
}
