//! From a text to a polynomial, whose singular points need not be at the origin.

use algebra::arith::Mode;
use algebra::control::Control;
use algebra::error::{Error, Result};

use super::Hypersurface;
use crate::notation::{ADVICE, Choice, Declarations, Digits, Form, Naming, Namings, Text};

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
        let read = |Naming { variables: names, digits }: Naming| {
            let jet = text.expansion(names.clone(), control)?.jet(1)?;
            if jet.order.is_some() {
                return Err(Error::invalid("this needs a polynomial, and not a power series"));
            }
            let hypersurface = Hypersurface::new(&jet.polynomial, &names, &jet.ring.field, mode);
            Ok(Self { findings: find(&hypersurface)?, hypersurface, digits, form: text.form.clone() })
        };
        let choice = match text.namings()? {
            Namings::One(naming) => return read(naming),
            Namings::Two if text.has_low_digit() => return read(text.naming(Digits::Indices)?),
            Namings::Two => text.choose(read, |reading| is_telling(&reading.findings))?,
        };
        match choice {
            Choice::One(reading) => Ok(reading),
            Choice::Neither { by_powers, .. } => by_powers,
            Choice::Both { by_powers, by_indices } => {
                let [powers, indices] = [by_powers, by_indices].map(|reading| reading.hypersurface.names.join(","));
                Err(Error::invalid(format!(
                    "the spelling is ambiguous: its variables may be {powers} or {indices}; {ADVICE}"
                )))
            }
        }
    }
}
