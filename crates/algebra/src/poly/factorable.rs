//! What a field must provide for its polynomials to be factored.

use super::{Poly, PolyRing};
use crate::arith::factor::finite;
use crate::arith::{AlgebraicExtension, Field, Random, Zp, univariate};

/// A field over which polynomials in one variable can be factored.
pub trait Factorable: Field {
    /// The monic irreducible factors of a squarefree polynomial.
    fn factors(&self, squarefree: &[Self::Elem]) -> Vec<Vec<Self::Elem>> {
        finite::factors(self, squarefree)
    }

    /// It may say no to a few polynomials that are.
    fn is_squarefree(&self, dense: &[Self::Elem], _: &mut Random) -> bool {
        univariate::is_squarefree(self, dense)
    }

    fn gcd(ring: &PolyRing<Self>, a: &Poly<Self::Elem>, b: &Poly<Self::Elem>) -> Poly<Self::Elem> {
        ring.monic_gcd(a, b)
    }
}

impl Factorable for Zp {}

impl<F: Field> Factorable for AlgebraicExtension<F> {}
