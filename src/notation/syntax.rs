//! The syntax tree of a polynomial, from `grammar/germ.pest`.

use pest::Parser as _;
use pest::error::InputLocation;
use pest::iterators::Pair;

use crate::arith::{Integer, Rational, parse_digits};
use crate::error::{Error, Result};
use crate::poly::parse_exponent;

/// Low enough for the stack of any thread that calls the library.
const MAX_NESTING: usize = 100;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/germ.pest"]
struct Grammar;

pub enum Node {
    Number(Rational),
    /// A run of letters and digits. The exponent belongs to its last variable.
    Word(String, Option<u32>),
    Power(Box<Node>, u32),
    Negative(Box<Node>),
    Reciprocal(Box<Node>),
    Sum(Vec<Node>),
    Product(Vec<Node>),
}

impl Node {
    pub fn for_each_word(&self, visit: &mut impl FnMut(&str, Option<u32>)) {
        match self {
            Self::Number(_) => {}
            Self::Word(word, exponent) => visit(word, *exponent),
            Self::Power(inner, _) | Self::Negative(inner) | Self::Reciprocal(inner) => inner.for_each_word(visit),
            Self::Sum(parts) | Self::Product(parts) => parts.iter().for_each(|part| part.for_each_word(visit)),
        }
    }
}

/// The sides of an equation, or a polynomial alone.
pub struct Sides {
    /// A left side that may name the polynomial.
    pub head: Option<Head>,
    pub sums: Vec<Node>,
}

pub struct Head {
    pub name: String,
    /// The list in `f(x,y)`.
    pub arguments: Vec<String>,
    /// Whether `poly` or `:=` makes it a definition.
    pub is_certain: bool,
    /// All of the left side.
    pub text: String,
}

pub fn parse(text: &str) -> Result<Sides> {
    let mut depths = text.chars().scan(0usize, |depth, character| {
        *depth = depth
            .saturating_add_signed(isize::from("([{".contains(character)) - isize::from(")]}".contains(character)));
        Some(*depth)
    });
    if depths.any(|depth| depth > MAX_NESTING) {
        return Err(Error::limit(format!("brackets are nested more than {MAX_NESTING} deep")));
    }
    let mut pairs = Grammar::parse(Rule::germ, text).map_err(|error| {
        let (InputLocation::Pos(place) | InputLocation::Span((place, _))) = error.location;
        let (column, rest) = (text[..place].chars().count() + 1, text[place..].chars().take(12).collect::<String>());
        Error::invalid(match rest.trim() {
            "" => "cannot read the polynomial: it ends too early".to_owned(),
            rest => format!("cannot read the polynomial at character {column}, `{rest}`"),
        })
    })?;
    let mut sides = Sides { head: None, sums: Vec::new() };
    for pair in pairs.next().into_iter().flat_map(Pair::into_inner) {
        match pair.as_rule() {
            Rule::head => sides.head = Some(head(pair)),
            Rule::sum => sides.sums.push(build(pair)?),
            _ => {}
        }
    }
    Ok(sides)
}

fn head(pair: Pair<'_, Rule>) -> Head {
    let text = pair.as_str().split('=').next().unwrap_or_default().to_owned();
    let mut head = Head { name: String::new(), arguments: Vec::new(), is_certain: false, text };
    for part in pair.into_inner() {
        match part.as_rule() {
            Rule::kw_poly | Rule::defines => head.is_certain = true,
            Rule::arguments => head.arguments = part.into_inner().map(|name| name.as_str().to_owned()).collect(),
            _ => head.name = part.as_str().to_owned(),
        }
    }
    head
}

/// Refuses factors that stand side by side where the writer has hardly meant a product.
fn check_juxtaposition(left: &Pair<'_, Rule>, right: &Pair<'_, Rule>) -> Result<()> {
    let before = &left.get_input()[left.as_span().start()..right.as_span().start()];
    let after = &right.get_input()[right.as_span().start()..];
    let factor = before.trim_end_matches(|c: char| c.is_whitespace() || "\\&,;!".contains(c));
    let gap = &before[factor.len()..];
    let are_bracketed = factor.contains(')') && after.starts_with(['(', '\\']);
    if (gap.contains(['\n', '&']) || gap.contains("\\\\")) && !are_bracketed {
        return Err(Error::invalid(format!(
            "a line or column ends after `{factor}` without an operator: write `+` or `*`"
        )));
    }
    let is_mantissa = before == "1" || before.contains('.') && before.chars().all(|c| c.is_ascii_digit() || c == '.');
    let exponent = after.strip_prefix(['e', 'E']).map(|rest| rest.trim_start_matches(['+', '-']));
    if is_mantissa && exponent.is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_digit())) {
        return Err(Error::invalid(format!(
            "`{before}e…` looks like a floating-point number: write a fraction, or `{before}*e`"
        )));
    }
    Ok(())
}

fn build(pair: Pair<'_, Rule>) -> Result<Node> {
    let (rule, text) = (pair.as_rule(), pair.as_str());
    let mut inner = pair.into_inner();
    Ok(match rule {
        Rule::word => Node::Word(text.to_owned(), None),
        Rule::number | Rule::digit => {
            let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
            let digits = parse_digits(&[whole, decimals].concat())?;
            Node::Number(Rational::from_parts_signed(digits, Integer::from(10).pow(decimals.len())))
        }
        Rule::power => {
            let base = build(inner.next().expect("a power has a base"))?;
            match (base, inner.next().map(|pair| parse_exponent(&superscript_digits(pair.as_str()))).transpose()?) {
                (base, None) => base,
                (Node::Word(word, _), exponent) => Node::Word(word, exponent),
                (base, Some(exponent)) => Node::Power(Box::new(base), exponent),
            }
        }
        _ => {
            let mut parts = Vec::new();
            let mut negative = false;
            let mut inverted = false;
            let mut previous: Option<Pair<'_, Rule>> = None;
            for pair in inner {
                if let Some(left) = previous.replace(pair.clone())
                    && [left.as_rule(), pair.as_rule()] == [Rule::power; 2]
                {
                    check_juxtaposition(&left, &pair)?;
                }
                match pair.as_rule() {
                    Rule::plus | Rule::times => {}
                    Rule::minus => negative = !negative,
                    Rule::over => inverted = true,
                    _ => {
                        let part = build(pair)?;
                        let part = if inverted { Node::Reciprocal(Box::new(part)) } else { part };
                        parts.push(if negative { Node::Negative(Box::new(part)) } else { part });
                        (negative, inverted) = (false, rule == Rule::fraction);
                    }
                }
            }
            if rule == Rule::sum { Node::Sum(parts) } else { Node::Product(parts) }
        }
    })
}

/// Replaces superscript digits by plain ones.
pub fn superscript_digits(text: &str) -> String {
    let plain = |character| {
        ("⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9')).find(|pair| pair.0 == character).map_or(character, |pair| pair.1)
    };
    text.chars().map(plain).collect()
}
