//! From a text to a polynomial, whose singular points need not be at the origin.

use algebra::arith::Mode;
use algebra::control::Control;
use algebra::error::{Error, Result};

use super::Hypersurface;
use crate::notation::{Declarations, Digits, Form, Text};

/// How a text was read, and what was found out about it.
pub struct Reading<T> {
    pub hypersurface: Hypersurface,
    /// Set if the text was ambiguous.
    pub digits: Option<Digits>,
    pub form: Form,
    pub findings: T,
}

impl<T> Reading<T> {
    /// Of two readings of the digits, this takes the one with telling findings, and else that by powers.
    pub fn new(
        written: &str,
        declarations: &Declarations,
        mode: Mode,
        control: &Control,
        find: impl Fn(&Hypersurface) -> Result<T>,
        is_telling: impl Fn(&T) -> bool,
    ) -> Result<Self> {
        let text = Text::parse(written, declarations)?;
        let read = |names: Vec<String>, digits: Option<Digits>| {
            let jet = text.expansion(names.clone(), control)?.jet(1)?;
            if jet.order.is_some() {
                return Err(Error::invalid("this needs a polynomial, and not a power series"));
            }
            let hypersurface = Hypersurface::new(&jet.polynomial, &names, &jet.ring.field, mode);
            Ok(Self { findings: find(&hypersurface)?, hypersurface, digits, form: text.form.clone() })
        };
        let with = |digits: Digits| read(text.variables(digits)?, Some(digits));
        match (declarations.variables.clone().or_else(|| text.listed_variables()), text.meanings_of_digits()) {
            (Some(names), _) => read(names, None),
            (None, []) => read(text.variables(Digits::Powers)?, None),
            (None, [digits]) => with(*digits),
            (None, _) if text.has_low_digit() => with(Digits::Indices),
            (None, _) => {
                let by_powers = with(Digits::Powers);
                let by_indices = with(Digits::Indices).ok().filter(|own| is_telling(&own.findings));
                match (by_powers, by_indices) {
                    (Ok(powers), Some(indices)) if is_telling(&powers.findings) => {
                        let [powers, indices] = [powers, indices].map(|own| own.hypersurface.names.join(","));
                        let advice = "name the variables with --vars";
                        Err(Error::invalid(format!(
                            "the spelling is ambiguous: its variables may be {powers} or {indices}; {advice}"
                        )))
                    }
                    (Err(stop @ Error::Limit(_)), _) => Err(stop),
                    (_, Some(indices)) => Ok(indices),
                    (powers, None) => powers,
                }
            }
        }
    }
}
