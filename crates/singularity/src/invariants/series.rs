//! A germ that is a power series, and the jets that stand for it.
//!
//! The shortest jet that determines the germ has the same b-function and spectrum. A result that depends on the
//! coordinates, such as a Hodge ideal, needs a longer jet. Let the Jacobian ideal J contain 𝔪^d, and let M ≥ 2. Two
//! germs that differ by 𝔪^(d+M) ⊂ 𝔪^M·J are related by a change of coordinates that is the identity modulo 𝔪^M, by
//! Mather's argument for finite determinacy. So the two germs share every result that such changes leave fixed.

use std::sync::{Arc, Mutex, PoisonError};

use algebra::arith::Ring;
use algebra::error::{Result, verify};

use super::germ::{Germ, Series};
use crate::notation::{Declarations, Text};

impl Series {
    pub fn new(written: &str, declarations: &Declarations, order: i64) -> Self {
        Self { written: written.to_owned(), declarations: declarations.clone(), order, longest: Mutex::default() }
    }

    /// The same series without its cached jet.
    pub fn afresh(self) -> Self {
        Self { longest: Mutex::default(), ..self }
    }

    /// An M such that all monomials of degree M lie in s^power·H. If the Jacobian ideal contains 𝔪^d, each power of s
    /// costs d + 1 degrees, since df∧η = s·dη.
    pub fn degree_within_power_of_s(&self, power: usize) -> i64 {
        self.order.saturating_mul(power as i64) - 1
    }

    /// A jet that is the series up to a change of coordinates which is the identity modulo 𝔪^degree.
    pub fn jet_up_to_changes_from(&self, germ: &Germ, degree: i64) -> Result<Arc<Germ>> {
        let order = self.order.saturating_add(degree.max(2) - 2);
        let longest = || self.longest.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = longest().as_ref().filter(|(known_order, _)| *known_order >= order) {
            return Ok(known.clone());
        }
        let text = Text::parse(&self.written, &self.declarations)?;
        let jet = text.expansion(germ.names.clone(), germ.field().control())?.jet(order)?;
        verify(jet.ring.field == *germ.field(), "a longer jet needs another field")?;
        let f = jet.polynomial.filter(|monomial| monomial.degree() <= order);
        let longer = Arc::new(Germ::new(&f, &germ.names, germ.field(), germ.mode)?);
        *longest() = Some((order, longer.clone()));
        Ok(longer)
    }
}
