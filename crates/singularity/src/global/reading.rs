//! From a text to a polynomial, whose singular points need not be at the origin.

use algebra::arith::Mode;
use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::poly::Monomial;

use super::{Hypersurface, LaurentPolynomial};
use crate::notation::{ADVICE, Choice, Declarations, Digits, Form, Naming, Namings, Text, WithPoles};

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
        let find = |function: &LaurentPolynomial| find(&function.numerator);
        Self::of_function(written, declarations, mode, control, false, &find, &is_telling)
    }

    /// The same for a Laurent polynomial, whose numerator becomes the hypersurface.
    pub fn with_poles(
        written: &str,
        declarations: &Declarations,
        mode: Mode,
        control: &Control,
        find: impl Fn(&LaurentPolynomial) -> Result<T>,
    ) -> Result<Self> {
        Self::of_function(written, declarations, mode, control, true, &find, &|_| true)
    }

    fn of_function(
        written: &str,
        declarations: &Declarations,
        mode: Mode,
        control: &Control,
        allows_poles: bool,
        find: &dyn Fn(&LaurentPolynomial) -> Result<T>,
        is_telling: &dyn Fn(&T) -> bool,
    ) -> Result<Self> {
        let text = Text::parse(written, declarations)?;
        let read = |Naming { variables: names, digits }: Naming| {
            let mut expansion = text.expansion(names.clone(), control)?;
            let WithPoles { numerator: jet, denominator } = match allows_poles {
                true => expansion.with_poles()?,
                false => WithPoles { numerator: expansion.jet(1)?, denominator: Monomial::one(names.len()) },
            };
            if jet.order.is_some() {
                let wanted = if allows_poles { "a polynomial, or one divided by a monomial" } else { "a polynomial" };
                return Err(Error::invalid(format!("this needs {wanted}, and not a power series")));
            }
            let numerator = Hypersurface::new(&jet.polynomial, &names, &jet.ring.field, mode);
            let function = LaurentPolynomial::new(numerator, &denominator);
            Ok(Self { findings: find(&function)?, hypersurface: function.numerator, digits, form: text.form.clone() })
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
