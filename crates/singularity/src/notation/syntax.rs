//! The syntax tree of a polynomial, from `grammar/germ.pest`.

use algebra::arith::Rational;
use pest::iterators::Pair;

use super::functions::Ratio;
use super::words::{Factor, Lexicon, Words};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/germ.pest"]
pub struct Grammar;

pub enum Node {
    Number(Rational),
    /// A run of letters and digits. The exponent belongs to its last variable.
    Word(String, Option<u32>),
    Power(Box<Node>, u32),
    /// A power with any other exponent. `name` is what a message calls it.
    Raised {
        base: Box<Node>,
        exponent: Box<Node>,
        name: String,
    },
    Call {
        ratio: Ratio,
        name: String,
        argument: Box<Node>,
    },
    Negative(Box<Node>),
    Reciprocal(Box<Node>),
    Sum(Vec<Node>),
    Product(Vec<Node>),
}

/// The `name` of the [`Node::Call`] that `e^x` becomes.
pub const EULER: &str = "e^";

impl Node {
    fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        match self {
            Self::Number(_) | Self::Word(..) => {}
            Self::Power(inner, _) | Self::Negative(inner) | Self::Reciprocal(inner) => inner.walk(visit),
            Self::Call { argument, .. } => argument.walk(visit),
            Self::Raised { base, exponent, .. } => [base, exponent].into_iter().for_each(|part| part.walk(visit)),
            Self::Sum(parts) | Self::Product(parts) => parts.iter().for_each(|part| part.walk(visit)),
        }
    }

    pub fn for_each_word(&self, visit: &mut impl FnMut(&str, Option<u32>)) {
        self.walk(&mut |node| {
            if let Self::Word(word, exponent) = node {
                visit(word, *exponent);
            }
        });
    }

    /// Its words, without the parameters in them.
    pub fn words(&self, parameters: &Lexicon) -> Words {
        let mut words = Vec::new();
        self.for_each_word(&mut |word, exponent| words.push((word.to_owned(), exponent.is_some())));
        Words::new(words.iter().map(|(word, is_raised)| (word.as_str(), *is_raised)), parameters)
    }

    pub fn has_euler_number(&self) -> bool {
        let mut found = false;
        self.walk(&mut |node| found |= matches!(node, Self::Call { name, .. } if name == EULER));
        found
    }

    pub fn largest_exponent(&self, factors: &impl Fn(&str) -> Vec<Factor>) -> u32 {
        let of = |node: &Self| node.largest_exponent(factors);
        match self {
            Self::Number(_) => 1,
            Self::Word(word, exponent) => factors(word)
                .iter()
                .map(|factor| factor.exponent)
                .fold(1, u32::max)
                .saturating_mul(exponent.unwrap_or(1)),
            Self::Power(base, exponent) => of(base).saturating_mul(*exponent),
            Self::Negative(inner)
            | Self::Reciprocal(inner)
            | Self::Raised { base: inner, .. }
            | Self::Call { argument: inner, .. } => of(inner),
            Self::Sum(parts) | Self::Product(parts) => parts.iter().map(of).fold(1, u32::max),
        }
    }

    /// The words in the arguments of functions.
    pub fn arguments(&self) -> Vec<String> {
        let mut words = Vec::new();
        self.walk(&mut |node| {
            if let Self::Call { argument, .. } = node {
                argument.for_each_word(&mut |word, _| words.push(word.to_owned()));
            }
        });
        words
    }
}

/// A word that is directly followed by a bracket or by the name of a function, and so may itself be meant as a
/// function.
pub struct Bracketed {
    pub word: String,
    /// The name of the function that follows; empty if a bracket follows.
    pub function: String,
    /// Whether the bracket holds just one word.
    pub has_lone_argument: bool,
}

/// A part of the text as the user wrote it.
pub fn spelling(part: &Pair<'_, Rule>) -> String {
    part.as_str().replace(JOINER, "")
}

/// Replaces superscript digits by plain ones.
pub fn superscript_digits(text: &str) -> String {
    let plain = |character| {
        ("⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9')).find(|pair| pair.0 == character).map_or(character, |pair| pair.1)
    };
    text.chars().map(plain).collect()
}

/// An invisible character. The grammar reads the letters after it as a plain word, even if they spell a function.
pub const JOINER: char = '\u{2060}';
