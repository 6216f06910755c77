//! The syntax tree of a polynomial, from `grammar/germ.pest`.

use pest::Parser as _;
use pest::error::InputLocation;
use pest::iterators::Pair;

use crate::arith::{Integer, Rational};
use crate::error::{Error, Result};
use crate::poly::MAX_EXPONENT;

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

pub fn parse(text: &str) -> Result<Node> {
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
    let sum = pairs.next().into_iter().flat_map(Pair::into_inner).find(|pair| pair.as_rule() == Rule::sum);
    build(sum.expect("a germ has a sum"))
}

fn build(pair: Pair<'_, Rule>) -> Result<Node> {
    let (rule, text) = (pair.as_rule(), pair.as_str());
    let mut inner = pair.into_inner();
    Ok(match rule {
        Rule::word => Node::Word(text.to_owned(), None),
        Rule::number | Rule::digit => {
            let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
            let digits: Integer = [whole, decimals].concat().parse().expect("the grammar admits only digits");
            Node::Number(Rational::from_parts_signed(digits, Integer::from(10).pow(decimals.len())))
        }
        Rule::power => {
            let base = build(inner.next().expect("a power has a base"))?;
            match (base, inner.next().map(|pair| exponent(&superscript_digits(pair.as_str()))).transpose()?) {
                (base, None) => base,
                (Node::Word(word, _), exponent) => Node::Word(word, exponent),
                (base, Some(exponent)) => Node::Power(Box::new(base), exponent),
            }
        }
        _ => {
            let (mut parts, mut negative, mut inverted) = (Vec::new(), false, false);
            for pair in inner {
                match pair.as_rule() {
                    Rule::plus => {}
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

pub fn exponent(digits: &str) -> Result<u32> {
    let too_large = || Error::limit(format!("an exponent is above {MAX_EXPONENT}"));
    digits.parse().ok().filter(|&exponent| exponent <= MAX_EXPONENT).ok_or_else(too_large)
}

/// Replaces superscript digits by plain ones.
pub fn superscript_digits(text: &str) -> String {
    let plain = |character| {
        ("⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9')).find(|pair| pair.0 == character).map_or(character, |pair| pair.1)
    };
    text.chars().map(plain).collect()
}
