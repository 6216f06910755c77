//! Which names are the variables of a text. Digits after a letter may be a power, as in `x2`, or part of a name.

use algebra::error::{Error, Result};

use super::{Digits, Text};

pub const ADVICE: &str = "name the variables with --vars";

/// One way to read the names of a text.
pub struct Naming {
    pub variables: Vec<String>,
    /// What digits after a letter mean, if the user has not settled that.
    pub digits: Option<Digits>,
}

/// What the spelling of a text allows.
pub enum Namings {
    One(Naming),
    /// Both meanings of the digits, between which only the mathematics can decide.
    Two,
}

/// The outcome of reading a text with both meanings of the digits: one reading makes sense, or both, or neither.
pub enum Choice<T> {
    One(T),
    Both { by_powers: T, by_indices: T },
    Neither { by_powers: Result<T>, by_indices: Result<T> },
}

impl Text {
    pub fn namings(&self) -> Result<Namings> {
        let named = |variables: Vec<String>| Naming { variables, digits: None };
        Ok(match (self.named_variables(), self.words.meanings_of_digits()) {
            (Some(variables), _) => Namings::One(named(variables)),
            (None, []) => Namings::One(named(self.variables(Digits::Powers)?)),
            (None, [digits]) => Namings::One(self.naming(*digits)?),
            (None, _) => Namings::Two,
        })
    }

    pub fn naming(&self, digits: Digits) -> Result<Naming> {
        Ok(Naming { variables: self.variables(digits)?, digits: Some(digits) })
    }

    /// Reads the text with both meanings of the digits. A reading makes sense if it succeeds and `is_meant` accepts it.
    pub fn choose<T>(&self, read: impl Fn(Naming) -> Result<T>, is_meant: impl Fn(&T) -> bool) -> Result<Choice<T>> {
        let attempt = |digits: Digits| self.naming(digits).and_then(&read);
        // A reading that was stopped might have made sense, so the stop is passed on. The exception is a limit in the
        // reading by indices, which may arise just because that reading has many variables.
        let by_powers = match attempt(Digits::Powers) {
            Err(stop @ (Error::Interrupted | Error::TimedOut | Error::Limit(_))) => return Err(stop),
            outcome => outcome,
        };
        Ok(match (by_powers, attempt(Digits::Indices)) {
            (_, Err(stop @ (Error::Interrupted | Error::TimedOut))) => return Err(stop),
            (Ok(by_powers), Ok(by_indices)) if is_meant(&by_powers) && is_meant(&by_indices) => {
                Choice::Both { by_powers, by_indices }
            }
            (Ok(only), _) | (_, Ok(only)) if is_meant(&only) => Choice::One(only),
            (by_powers, by_indices) => Choice::Neither { by_powers, by_indices },
        })
    }
}
