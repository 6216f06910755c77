//! The functions that a germ may use, by their Taylor series.

use algebra::arith::Rational;
use algebra::error::{Error, Result};
use algebra::field::Number;

use super::series::{Jets, Series};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Exp,
    Log,
    Sin,
    Cos,
    Sinh,
    Cosh,
    Arcsin,
    Arctan,
    Arsinh,
    Artanh,
    /// arccos and arcosh. They are always refused: at no point are they a power series with algebraic coefficients.
    Arccos,
}

/// The meaning of a name as a quotient of two functions, such as sin/cos for tan. `None` stands for 1.
pub struct Ratio {
    pub above: Option<Function>,
    pub below: Option<Function>,
}

impl Ratio {
    /// The function of this name, in upper or lower case.
    pub fn named(name: &str) -> Option<Self> {
        use Function::*;
        let (above, below) = match name.to_lowercase().as_str() {
            "exp" => (Some(Exp), None),
            "log" | "ln" => (Some(Log), None),
            "sin" => (Some(Sin), None),
            "cos" => (Some(Cos), None),
            "tan" => (Some(Sin), Some(Cos)),
            "cot" => (Some(Cos), Some(Sin)),
            "sec" => (None, Some(Cos)),
            "csc" => (None, Some(Sin)),
            "sinh" => (Some(Sinh), None),
            "cosh" => (Some(Cosh), None),
            "tanh" => (Some(Sinh), Some(Cosh)),
            "coth" => (Some(Cosh), Some(Sinh)),
            "sech" => (None, Some(Cosh)),
            "csch" => (None, Some(Sinh)),
            "arcsin" | "asin" => (Some(Arcsin), None),
            "arctan" | "atan" => (Some(Arctan), None),
            "arcsinh" | "arsinh" | "asinh" => (Some(Arsinh), None),
            "arctanh" | "artanh" | "atanh" => (Some(Artanh), None),
            "arccos" | "acos" | "arccosh" | "arcosh" | "acosh" => (Some(Arccos), None),
            _ => return None,
        };
        Some(Self { above, below })
    }
}

impl Function {
    /// The Taylor coefficients at 0; those of the logarithm at 1.
    fn coefficients(self) -> impl Iterator<Item = Rational> {
        let alternates = matches!(self, Self::Sin | Self::Cos | Self::Arctan | Self::Arsinh);
        let (first, step) = match self {
            Self::Exp => (0, 1),
            Self::Log => (1, 1),
            Self::Cos | Self::Cosh => (0, 2),
            _ => (1, 2),
        };
        // The coefficient of degree k + step, over that of degree k.
        let ratio = move |k: i64| match self {
            Self::Exp => (1, k + 1),
            Self::Log => (-k, k + 1),
            Self::Arctan | Self::Artanh => (k, k + 2),
            Self::Arcsin | Self::Arsinh => (k * k, (k + 1) * (k + 2)),
            _ => (1, (k + 1) * (k + 2)),
        };
        (0..).scan(Rational::ONE, move |next, k: i64| {
            if k < first || (k - first) % step != 0 {
                return Some(Rational::ZERO);
            }
            let (above, below) = ratio(k);
            let factor = Rational::from(if alternates { -above } else { above }) / Rational::from(below);
            Some(std::mem::replace(next, &*next * factor))
        })
    }

    /// `name` is the function as it was written.
    pub fn apply(self, name: &str, jets: &Jets<'_>, argument: &Series) -> Result<Series> {
        let start = argument.constant_term();
        let coefficients = self.coefficients().map(Number::Prime);
        match self {
            Self::Log if start.is_one() => Ok(jets.compose(coefficients, &jets.deviation(argument))),
            Self::Log if start.is_zero() => Err(singular(name, 0)),
            Self::Arcsin | Self::Arccos | Self::Artanh if start.is_one() => Err(singular(name, 1)),
            Self::Log => Err(transcendental(name, 1)),
            Self::Arccos => {
                Err(Error::invalid(format!("the value of {name} at the origin is not an algebraic number")))
            }
            _ if start.is_zero() => Ok(jets.compose(coefficients, argument)),
            _ => Err(transcendental(name, 0)),
        }
    }
}

pub fn singular(name: &str, start: u8) -> Error {
    Error::invalid(format!("this is not a power series: the argument of {name} is {start} at the origin"))
}

fn transcendental(name: &str, start: u8) -> Error {
    Error::invalid(format!(
        "the value of {name} at the origin is not an algebraic number: its argument must be {start} there"
    ))
}
