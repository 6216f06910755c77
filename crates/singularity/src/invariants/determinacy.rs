//! Finite determinacy: the jet that may stand for a power series.
//!
//! If all monomials of degree above d lie in the Jacobian ideal of a germ, it is (d+2)-determined, by Mather.

use algebra::arith::{Field, Mode};
use algebra::error::{Error, Result};
use algebra::field::modular::{self, Computation};
use algebra::field::{Place, Polynomial};
use algebra::ideal::FiniteBasis;
use algebra::poly::{MonomialOrder, Poly, PolyRing};

use super::residual_part::equations;
use crate::notation::{Expansion, Jet};

const FIRST_ORDER: i64 = 6;
/// The order goes this far beyond the sum over all variables of the largest exponent, nested ones multiplied.
const EXTRA_ORDER: i64 = 64;
/// A jet with more terms is not followed by a longer one.
const MOST_TERMS: usize = 3000;

/// The degree at which a jet of the given order determines the germ, if it does.
/// With `with_f` that is up to a unit. The ring is ordered by `ds`.
pub fn determinacy<F: Field>(ring: &PolyRing<F>, jet: &Poly<F::Elem>, order: i64, with_f: bool) -> Option<i64> {
    let basis = FiniteBasis::until(ring, &equations(ring, jet, with_f), |progress| progress.degree >= order)?;
    Some(basis.staircase.top_degree(ring.order.weights()) + 2).filter(|&degree| degree <= order)
}

/// A polynomial as it is, and of a series the first terms that determine it.
/// A caller that refuses a constant term need not wait for more than that.
pub fn determining_jet(expansion: &mut Expansion<'_>, takes_constant: bool, mode: Mode) -> Result<Jet> {
    let last = EXTRA_ORDER + i64::from(expansion.largest_exponent()) * expansion.names.len() as i64;
    let mut order = FIRST_ORDER;
    loop {
        let jet = expansion.jet(order)?;
        let cut = |degree: i64| Jet {
            polynomial: jet.polynomial.filter(|m| m.degree() <= degree),
            order: Some(degree),
            ring: jet.ring.clone(),
        };
        if jet.order.is_none() {
            return Ok(jet);
        }
        if jet.polynomial.monomials().any(|term| term.degree() == 1 || term.is_constant() && !takes_constant) {
            return Ok(cut(1));
        }
        let computation = Determinacy { ordering: &jet.ring.order, jet: &cut(order).polynomial, order };
        if let Some(degree) = modular::decide(&computation, &jet.ring.field, mode)? {
            return Ok(cut(degree));
        }
        if order >= last || jet.polynomial.len() > MOST_TERMS {
            let cause = if order < last { format!(", and has over {MOST_TERMS} terms") } else { String::new() };
            return Err(Error::invalid(format!(
                "the series is not shown to have an isolated critical point: \
                 its jet of order {order} does not determine it{cause}"
            )));
        }
        order = last.min(order + order / 2);
    }
}

#[derive(Hash)]
struct Determinacy<'a> {
    ordering: &'a MonomialOrder,
    jet: &'a Polynomial,
    order: i64,
}

impl Computation for Determinacy<'_> {
    type Shape = Option<i64>;

    fn run<F: Field>(&self, place: &Place<F>) -> Result<(Self::Shape, Vec<F::Elem>)> {
        let ring = place.ring(self.ordering);
        Ok((determinacy(&ring, &place.poly(&ring, self.jet)?, self.order, false), Vec::new()))
    }
}
