//! Polynomials as text. Singular's two forms and LaTeX print from one description.

use std::fmt::Write;

use super::{Monomial, Polynomial};
use crate::arith::Rational;
use crate::memory;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// `3/2x2y`
    Short,
    /// `3/2*x^2*y`
    Long,
    /// `\frac{3}{2}x^{2}y`
    Latex,
}

impl Spelling {
    pub fn number(self, number: &Rational) -> String {
        let numerator = number.numerator().to_string();
        match (self, numerator.strip_prefix('-')) {
            _ if number.is_int() => numerator,
            (Self::Latex, Some(size)) => format!("-\\frac{{{size}}}{{{}}}", number.denominator()),
            (Self::Latex, None) => format!("\\frac{{{numerator}}}{{{}}}", number.denominator()),
            _ => format!("{numerator}/{}", number.denominator()),
        }
    }

    pub fn polynomial(self, poly: &Polynomial, names: &[String]) -> String {
        let mut text = String::new();
        for (monomial, coefficient) in poly.terms() {
            let (number, factors) = (self.number(coefficient), self.monomial(monomial, names));
            memory::grow_text(&mut text, number.len() + factors.len() + 2);
            if !text.is_empty() && !number.starts_with('-') {
                text.push('+');
            }
            match number.as_str() {
                _ if factors.is_empty() => text.push_str(&number),
                "1" => {}
                "-1" => text.push('-'),
                _ => text.extend([&number, self.times(monomial.is_constant())]),
            }
            text.push_str(&factors);
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }

    fn times(self, before_generator: bool) -> &'static str {
        if self == Self::Long || self == Self::Short && before_generator { "*" } else { "" }
    }

    fn monomial(self, monomial: &Monomial, names: &[String]) -> String {
        let mut text = String::new();
        for variable in monomial.support() {
            if !text.is_empty() {
                text.push_str(self.times(false));
            }
            text.push_str(&names[variable]);
            // Writing to a string cannot fail.
            let _ = match (self, monomial.exponents()[variable]) {
                (_, 1) => Ok(()),
                (Self::Short, exponent) => write!(text, "{exponent}"),
                (Self::Long, exponent) => write!(text, "^{exponent}"),
                (Self::Latex, exponent) => write!(text, "^{{{exponent}}}"),
            };
        }
        if monomial.component > 0 {
            let times = if text.is_empty() { "" } else { self.times(true) };
            text = format!("{text}{times}gen({})", monomial.component);
        }
        text
    }
}
