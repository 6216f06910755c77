//! Reading one polynomial without a ring: the variables come from the text.

mod equation;
mod syntax;
mod words;

pub use self::equation::Form;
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

pub struct Text {
    pub form: Form,
    polynomial: Node,
    /// The variables that a definition lists.
    arguments: Vec<String>,
    /// Whether that list has dots.
    is_abbreviated: bool,
}

impl Node {
    /// The meanings that digits after letters can have here; none if there are no such digits.
    /// No system writes a power of a power as `x2^3`, nor a product of indexed names as `x2y2`.
    fn meanings_of_digits(&self) -> &'static [Digits] {
        let mut any = false;
        let mut raised = false;
        let mut short = false;
        self.for_each_word(&mut |word, exponent| {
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

    /// The variables that occur.
    fn names(&self, digits: Digits) -> Vec<String> {
        let mut names = Vec::new();
        self.for_each_word(&mut |word, _| names.extend(words::names_in(word, digits)));
        words::sorted(names)
    }
}

impl Text {
    /// `declared` are the variables, if the user has named them.
    pub fn parse(text: &str, declared: &[String]) -> Result<Self> {
        let equation::Resolved { form, polynomial, arguments: entries } = equation::resolve(text, declared)?;
        let arguments: Vec<String> = entries.iter().filter_map(|entry| words::as_name(entry)).collect();
        Ok(Self { form, polynomial, is_abbreviated: arguments.len() < entries.len(), arguments })
    }

    pub fn meanings_of_digits(&self) -> &'static [Digits] {
        self.polynomial.meanings_of_digits()
    }

    /// The variables that a definition lists, if they settle how its words are to be cut.
    /// Single letters do not: `f(x)` may stand for `f(x1,x2)`.
    pub fn listed_variables(&self) -> Option<Vec<String>> {
        let has_long_name = self.arguments.iter().any(|name| name.chars().count() > 1);
        (has_long_name && !self.is_abbreviated).then(|| words::sorted(self.arguments.clone()))
    }

    /// Reads the text in the variables that occur in it, or that a definition lists.
    pub fn read(&self, digits: Digits, control: &Control) -> Result<Reading> {
        let mut names = self.polynomial.names(digits);
        // A letter that does not occur by itself stands for all variables with that letter.
        let stands_for = |entry: &String, name: &String| {
            words::are_twins(entry, name)
                || entry.chars().count() == 1 && name.starts_with(entry) && !names.contains(entry)
        };
        let is_binding = !self.arguments.is_empty() && !self.is_abbreviated;
        let is_foreign = |name: &&String| is_binding && !self.arguments.iter().any(|entry| stands_for(entry, name));
        if let Some(foreign) = names.iter().find(is_foreign) {
            return Err(Error::invalid(format!("`{foreign}` is not among the variables {}", self.arguments.join(","))));
        }
        let is_unused = |entry: &&String| !names.iter().any(|name| stands_for(entry, name));
        names.extend(self.arguments.iter().filter(is_unused).cloned().collect::<Vec<_>>());
        self.read_in(words::sorted(names), control)
    }

    pub fn read_in(&self, names: Vec<String>, control: &Control) -> Result<Reading> {
        if names.is_empty() {
            return Err(Error::invalid("the polynomial has no variables"));
        }
        if names.len() > MAX_VARIABLES {
            return Err(Error::limit(format!("there are more than {MAX_VARIABLES} variables")));
        }
        let ring = PolyRing::new(&Ground::rationals(control), MonomialOrder::local_degree(names.len()));
        let polynomial = evaluate(&self.polynomial, &ring, &Lexicon::new(&names)?)?;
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
        let reading = Text::parse(text, &[]).and_then(|text| text.read(digits, &Control::default()));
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
    fn an_equation_is_its_left_side_minus_its_right_side() {
        for (text, expected) in [
            ("xy=z^3", "x*y-z^3"),
            ("z2 == x3+y5", "z^2-x^3-y^5"),
            ("c2=a3+b5", "c^2-a^3-b^5"),
            ("0 = x^2+y^3", "-x^2-y^3"),
            ("x = x+y^2+z^2", "-y^2-z^2"),
            ("x(y+z) = w^3", "x*y+x*z-w^3"),
            ("x2 = 0", "x^2"),
        ] {
            assert_eq!(
                (Text::parse(text, &[]).unwrap().form, read(text, Digits::Powers)),
                (Form::Equation, expected.into())
            );
        }
    }

    #[test]
    fn a_definition_is_its_right_side() {
        for left in [
            "f =",
            "z=",
            "f2 =",
            "E6 =",
            "W12 =",
            "x' =",
            "g_1(x,y) =",
            r"\Phi\left(x, y\right) &=",
            "T_{2,3} =",
            "cusp :=",
            "poly xy =",
        ] {
            let text = format!("{left} x^2+y^3");
            assert!(matches!(Text::parse(&text, &[]).unwrap().form, Form::Definition(_)), "{text}");
            assert_eq!(read(&text, Digits::Powers), "x^2+y^3");
        }
        assert_eq!(read("f(x) = x1^2+x2^3", Digits::Indices), "x1^2+x2^3");
        assert_eq!(read(r"f(x_1,\dots,x_n) = x_1^2+x_2^3", Digits::Powers), "x_1^2+x_2^3");
    }

    #[test]
    fn nothing_is_dropped_or_guessed_without_a_word() {
        for (text, cause) in [
            ("x^2+y^3 = z^2 = w^2", "more than one `=`"),
            ("f(x,y) = x^2+y^3+t*x*y", "`t` is not among the variables x,y"),
            ("f(x,y) = x^2+y^3+x_1^2", "`x_1` is not among the variables x,y"),
            ("f(x,y) = x^2+f", "both sides"),
            ("(x+y]^2+y^3", "character 5"),
            ("x^2+y^3 \\\\ z^2", "without an operator"),
            ("x^2+y^3\nx^3+y^4", "without an operator"),
            (r"x_1\cdots x_3", "character 4"),
            ("1.5e3*x^2+y^3", "floating-point"),
            (r"α^2+\alpha^3", "occurs twice"),
            ("x^2+х^3", "occurs twice"),
            ("x_1_2^2+x_12^3", "occurs twice"),
        ] {
            assert!(read(text, Digits::Powers).contains(cause), "{text}: {}", read(text, Digits::Powers));
        }
        let listed = Text::parse("f(x,y,z) = x^2+y^3", &[]).unwrap().read(Digits::Powers, &Control::default());
        assert_eq!(listed.unwrap().names, ["x", "y", "z"]);
        let dotted =
            Text::parse("f(x_1,...,x_3) = x_1^2+x_2^3", &[]).unwrap().read(Digits::Powers, &Control::default());
        assert_eq!(dotted.unwrap().names, ["x_1", "x_2", "x_3"]);
        assert_eq!(Text::parse("a2 = x3+y5", &["a".to_owned()]).unwrap().form, Form::Equation);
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
