//! Divides the parameter space of a family into strata on which the Milnor number and the b-function are constant.
//! `docs/mathematics.md` has the proofs.
//!
//! For a semi-quasihomogeneous family, `graded` builds matrices over the parameters, and their `ranks` decide each root
//! of the b-function. Any other family goes through `general`, which descends from each variety of parameters to its
//! `exceptional_locus`. Both methods describe a stratum as a `cell`: the zeros of some ideals minus the zeros of
//! others.

mod cell;
mod exceptional_locus;
mod family;
mod general;
mod graded;
mod ranks;
mod roots;

use self::cell::Cell;
pub use self::cell::{Condition, Conditions};
pub use self::family::Members;
use self::graded::Grading;
use self::ranks::Levels;
pub use self::roots::MovingRoots;
use crate::invariants::MemberType;
use algebra::arith::{Mode, Ring};
use algebra::error::{Error, Result, verify};
use algebra::parallel;
use algebra::sorting::Sorting;

pub struct Stratum {
    pub conditions: Conditions,
    pub member_type: MemberType,
}

/// A cell with the type that all its members have.
struct Piece {
    cell: Cell,
    member_type: MemberType,
}

impl Members {
    /// The strata, by descending dimension.
    pub fn strata(&self) -> Result<Vec<Stratum>> {
        let (family, pieces) = match Grading::find(self)? {
            Some(grading) => {
                let family = self.reordered(&grading.parameter_weights(self));
                let pieces = Levels::new(&family, &grading)?.pieces()?;
                (family, pieces)
            }
            None if self.mode == Mode::Exact => {
                return Err(Error::invalid(format!(
                    "{NOT_GRADED}, so its strata are found only modulo primes, and not in the exact mode"
                )));
            }
            None => {
                let family = self.reordered(&vec![1; self.parameters.len()]);
                let pieces = general::pieces(&family)?;
                (family, pieces)
            }
        };
        let task = family.ring.field.control().task("strata checked");
        task.expect(pieces.len());
        let mut strata = parallel::try_map(pieces, |piece| family.checked(piece).inspect(|_| task.step()))?;
        strata.sort_stably_by_key(|stratum| stratum.conditions.codimension);
        Ok(strata)
    }

    /// For each root of the b-function that only some members have, the condition on the parameters under which it is a
    /// root.
    pub fn moving_roots(&self) -> Result<MovingRoots> {
        let refusal = || Error::invalid(format!("{NOT_GRADED}, which --roots needs: leave it out"));
        let grading = Grading::find(self)?.ok_or_else(refusal)?;
        let family = self.reordered(&grading.parameter_weights(self));
        Levels::new(&family, &grading)?.moving_roots()
    }

    /// The stratum of a piece. As a check, the computation for a single germ must give the type of the piece at a
    /// random point of each component.
    fn checked(&self, Piece { cell, member_type }: Piece) -> Result<Stratum> {
        for component in cell.components() {
            verify(self.generic_type(component.elements())? == member_type, "a stratum differs from a point of it")?;
        }
        Ok(Stratum { conditions: cell.conditions(self)?, member_type })
    }
}

const NOT_GRADED: &str = "the family is not semi-quasihomogeneous with its parameters in the upper terms";

#[cfg(test)]
mod tests;
