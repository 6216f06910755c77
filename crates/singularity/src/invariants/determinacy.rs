//! Finite determinacy: from a power series to a jet that defines the same singularity.
//!
//! By Mather's theorem, a germ is (d+2)-determined if all monomials of degree above d lie in its Jacobian ideal. The
//! order of the jet is raised until a standard basis of its Jacobian ideal shows such a d, with d + 2 at most that
//! order.

use algebra::arith::{Field, Mode};
use algebra::error::{Error, Result};
use algebra::field::modular::{self, Computation};
use algebra::field::{Place, Polynomial};
use algebra::ideal::FiniteBasis;
use algebra::poly::{MonomialOrder, Poly, PolyRing};

use super::residual_part::equations;
use crate::notation::{Expansion, Jet};

const FIRST_ORDER: i64 = 6;
/// The highest order that is tried is this number plus the number of variables times the largest exponent in the text.
/// Nested exponents are multiplied.
const EXTRA_ORDER: i64 = 64;
/// The search gives up once a jet has more terms than this.
const MOST_TERMS: usize = 3000;

/// A degree k ≤ `order` such that `jet` is k-determined, if Mather's bound shows one. With `with_f`, the Tjurina ideal
/// is used, and the germ is determined up to a unit. The ring must be ordered by `ds`.
pub fn determinacy<F: Field>(ring: &PolyRing<F>, jet: &Poly<F::Elem>, order: i64, with_f: bool) -> Option<i64> {
    let basis = FiniteBasis::until(ring, &equations(ring, jet, with_f), |progress| progress.degree >= order)?;
    Some(basis.staircase.top_degree(ring.order.weights()) + 2).filter(|&degree| degree <= order)
}

/// The whole of a polynomial, or a jet of a series that determines its singularity. Unless `takes_constant` is set, a
/// series with a constant term is returned at once as its 1-jet, for the caller to refuse.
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
