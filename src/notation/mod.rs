//! Reading one polynomial without a ring: the variables come from the text.

mod syntax;
mod words;

use self::syntax::Node;
pub use self::syntax::superscript_digits;
pub use self::words::GREEK;
use self::words::Lexicon;
use crate::arith::{Field, Ground};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::poly::{GroundRing, MAX_VARIABLES, MonomialOrder, PolyRing, Polynomial};

/// What digits after a letter mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Digits {
    /// `x2` is x².
    Powers,
    /// `x2` is a name.
    Indices,
}

impl Digits {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Powers => "digits after a letter read as powers",
            Self::Indices => "digits after a letter read as part of its name",
        }
    }
}

/// One way to read a text. The polynomial is ordered by `ds`.
pub struct Reading {
    pub names: Vec<String>,
    pub polynomial: Polynomial,
}

pub struct Text(Node);

impl Text {
    pub fn parse(text: &str) -> Result<Self> {
        syntax::parse(text).map(Self)
    }

    /// The meanings that digits after letters can have here; none if there are no such digits.
    /// No system writes a power of a power as `x2^3`, nor a product of indexed names as `x2y2`.
    pub fn meanings_of_digits(&self) -> &'static [Digits] {
        let (mut any, mut raised, mut short) = (false, false, false);
        self.0.for_each_word(&mut |word, exponent| {
            any |= words::has_bare_digits(word);
            short |= words::is_short_product(word);
            raised |= exponent.is_some() && words::ends_in_bare_digits(word);
        });
        match (any, raised) {
            (false, _) => &[],
            (true, true) => &[Digits::Indices],
            (true, false) if short => &[Digits::Powers],
            (true, false) => &[Digits::Powers, Digits::Indices],
        }
    }

    /// Reads the text in the variables that occur in it.
    pub fn read(&self, digits: Digits, control: &Control) -> Result<Reading> {
        let mut names = Vec::new();
        self.0.for_each_word(&mut |word, _| names.extend(words::names_in(word, digits)));
        names.sort_by_cached_key(|name| words::rank(name));
        names.dedup();
        self.read_in(names, control)
    }

    pub fn read_in(&self, names: Vec<String>, control: &Control) -> Result<Reading> {
        if names.is_empty() {
            return Err(Error::invalid("the polynomial has no variables"));
        }
        if names.len() > MAX_VARIABLES {
            return Err(Error::limit(format!("there are more than {MAX_VARIABLES} variables")));
        }
        let ring = PolyRing::new(&Ground::rationals(control), MonomialOrder::local_degree(names.len()));
        let polynomial = evaluate(&self.0, &ring, &Lexicon::new(&names)?)?;
        Ok(Reading { names, polynomial })
    }
}

fn evaluate(node: &Node, ring: &GroundRing, lexicon: &Lexicon) -> Result<Polynomial> {
    let value = |node: &Node| evaluate(node, ring, lexicon);
    Ok(match node {
        Node::Number(number) => ring.constant(number.clone()),
        Node::Word(word, exponent) => ring.monomial(lexicon.monomial(word, exponent.unwrap_or(1))?),
        Node::Power(base, exponent) => ring.pow(&value(base)?, *exponent),
        Node::Negative(operand) => ring.neg(&value(operand)?),
        Node::Sum(summands) => ring.sum(summands.iter().map(value).collect::<Result<Vec<_>>>()?),
        Node::Product(factors) => factors
            .iter()
            .try_fold(ring.one(), |product, factor| Ok::<_, Error>(ring.mul(&product, &value(factor)?)))?,
        Node::Reciprocal(divisor) => match value(divisor)?.terms() {
            [] => return Err(Error::invalid("division by zero")),
            [(monomial, number)] if monomial.is_constant() => ring.constant(ring.field.inv(number)),
            _ => return Err(Error::invalid("this is not a polynomial: it divides by a variable")),
        },
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Spelling;

    fn read(text: &str, digits: Digits) -> String {
        let reading = Text::parse(text).and_then(|text| text.read(digits, &Control::default()));
        reading.map_or_else(|error| error.to_string(), |r| Spelling::Long.polynomial(&r.polynomial, &r.names))
    }

    #[test]
    fn all_spellings_of_one_polynomial_agree() {
        for text in [
            "x5-3/2x2y2+y5",
            "x^5 - 3/2*x^2*y^2 + y^5",
            "y**5 + x**5 + (-3)*(x*y)**2/2",
            "x^5-(3/2)*x^2*y^2+y^5",
            r"$f(x,y) = x^{5} - \frac{3}{2}\,x^2y^2 + y^5.$",
            r"x^5-\tfrac32\left(x\cdot y\right)^2+y^5 = 0",
            "x⁵ − 1.5x²y² + y⁵",
            "poly f = x5-3/2x2y2+y5;",
        ] {
            assert_eq!(read(text, Digits::Powers), "-3/2*x^2*y^2+x^5+y^5", "{text}");
        }
    }

    #[test]
    fn names_may_be_indexed_or_greek() {
        assert_eq!(read("x10^2+x2x1^3", Digits::Indices), "x10^2+x1^3*x2");
        assert_eq!(read(r"x_{1}^2+x_2x_1^3+\alpha^2\beta", Digits::Powers), "x_1^2+alpha^2*beta+x_1^3*x_2");
        assert_eq!(read("x(1)^2+2xw^2", Digits::Powers), "x(1)^2+2*x*w^2");
    }

    #[test]
    fn what_is_not_a_polynomial_is_refused() {
        assert!(read("x/y", Digits::Powers).contains("divides by a variable"));
        assert!(read("x^2+", Digits::Powers).contains("ends too early"));
        assert!(read("x^-2", Digits::Powers).contains("character 3"));
        assert!(read(r"\sqrt{x}+y^2", Digits::Powers).contains("sqrt"));
        assert!(read(&"(".repeat(100_000), Digits::Powers).contains("limit"));
    }
}
