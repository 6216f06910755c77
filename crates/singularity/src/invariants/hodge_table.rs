//! The table of the Hodge ideals and higher multiplier ideals of a germ, for all 0 < α ≤ 1 and all levels up to a
//! bound. It has an entry for each interval between two values of α at which V^α jumps.

use algebra::arith::{Fraction, Ring, from_fraction};
use algebra::error::Result;
use algebra::field::Polynomial;
use algebra::ideal::StandardBasis;

use super::{Germ, IdealKind, Index};

/// An interval `after` < α ≤ `until`, on which V^α does not change at this level.
pub struct HodgeInterval {
    pub level: usize,
    pub after: Fraction,
    pub until: Fraction,
    /// The higher multiplier ideal, which is the same on the whole interval.
    pub higher_multiplier: Vec<Polynomial>,
    /// The Hodge ideal at α = `until`. `None` in one variable, where a singular germ is not reduced.
    pub hodge: Option<Vec<Polynomial>>,
}

/// By ascending level and then by ascending α, under the ordering `ds`.
pub fn hodge_table(germ: &Germ, last: usize) -> Result<Vec<HodgeInterval>> {
    let ring = germ.ring();
    let spectrum = germ.spectrum()?;
    let task = ring.field.control().task("intervals");
    let mut table = Vec::new();
    // The table is filled from its end. The last entry has the highest level and needs the most primes, so the
    // filtrations that the germ keeps from it serve all other entries.
    for level in (0..=last).rev() {
        let jumps = spectrum.jumps(level);
        task.expect(jumps.len());
        for (place, &until) in jumps.iter().enumerate().rev() {
            let index = Index { alpha: from_fraction(until), level };
            let ideal = |kind| germ.filtration_ideal(&ring, kind, &index).map(StandardBasis::into_elements);
            table.push(HodgeInterval {
                level,
                after: place.checked_sub(1).map_or_else(Fraction::default, |earlier| jumps[earlier]),
                until,
                hodge: germ.require_reduced().ok().map(|()| ideal(IdealKind::Hodge)).transpose()?,
                higher_multiplier: ideal(IdealKind::HigherMultiplier)?,
            });
            task.step();
        }
    }
    table.reverse();
    Ok(table)
}
