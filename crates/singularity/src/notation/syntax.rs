//! The syntax tree of a polynomial, from `grammar/germ.pest`.

use algebra::arith::Rational;
use algebra::error::{Error, Result};
use pest::Parser as _;
use pest::error::InputLocation;
use pest::iterators::{Pair, Pairs};

use super::builder::Builder;
use super::functions::Ratio;
use super::words::{Factor, Lexicon, Words};

/// Low enough for the stack of any thread that calls the library.
const MAX_NESTING: usize = 100;

/// The grammar takes what follows it for one word, whatever function that names.
const JOINER: char = '\u{2060}';

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/germ.pest"]
struct Grammar;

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

/// What stands for the function in `e^x`.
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
            Self::Word(word, own) => {
                factors(word).iter().map(|factor| factor.exponent).fold(1, u32::max).saturating_mul(own.unwrap_or(1))
            }
            Self::Power(base, own) => of(base).saturating_mul(*own),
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

/// A word that a bracket or the name of a function follows at once.
pub struct Bracketed {
    pub word: String,
    /// That name, or nothing.
    pub function: String,
    /// Whether the bracket holds just one word.
    pub has_lone_argument: bool,
}

/// The sides of an equation, or a polynomial alone.
pub struct Sides {
    /// A left side that may name the polynomial.
    pub head: Option<Head>,
    pub sums: Vec<Node>,
    pub bracketed: Vec<Bracketed>,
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

/// `declared` has the names that the user has given. They win over the names of functions.
pub fn parse(text: &str, declared: &Lexicon) -> Result<Sides> {
    let mut depths = text.chars().scan(0usize, |depth, character| {
        *depth = depth
            .saturating_add_signed(isize::from("([{".contains(character)) - isize::from(")]}".contains(character)));
        Some(*depth)
    });
    if depths.any(|depth| depth > MAX_NESTING) {
        return Err(Error::limit(format!("brackets are nested more than {MAX_NESTING} deep")));
    }
    sides(&with_variables_joined(text, declared), declared).map_err(|error| match error {
        Error::Invalid(message) => Error::Invalid(message.replace(JOINER, "")),
        error => error,
    })
}

fn sides(text: &str, declared: &Lexicon) -> Result<Sides> {
    let mut pairs = Grammar::parse(Rule::germ, text).map_err(|error| {
        let (InputLocation::Pos(place) | InputLocation::Span((place, _))) = error.location;
        let column = text[..place].replace(JOINER, "").chars().count() + 1;
        let rest: String = text[place..].replace(JOINER, "").chars().take(12).collect();
        Error::invalid(match rest.trim() {
            "" => "cannot read the polynomial: it ends too early".to_owned(),
            rest => format!("cannot read the polynomial at character {column}, `{rest}`"),
        })
    })?;
    let mut builder = Builder { declared, bracketed: Vec::new() };
    let mut left = None;
    let mut sums = Vec::new();
    for pair in pairs.next().into_iter().flat_map(Pair::into_inner) {
        match pair.as_rule() {
            Rule::head => left = Some(head(pair)),
            Rule::sum => sums.push(builder.build(pair)?),
            _ => {}
        }
    }
    Ok(Sides { head: left, sums, bracketed: builder.bracketed })
}

/// The text with a joiner before each word that spells variables but could be read as a function, such as `sqrt2`.
fn with_variables_joined(text: &str, declared: &Lexicon) -> String {
    let found = declared.has_variables().then(|| Grammar::parse(Rule::doubtful_words, text).ok()).flatten();
    let doubtful = found.into_iter().flat_map(Pairs::flatten).filter(|pair| pair.as_rule() == Rule::doubtful_word);
    // In `sqrt(2)`, the bracket passes for an index.
    let stem = |word: &str| word.to_ascii_lowercase().find("sqrt(").map(|start| start + "sqrt".len());
    let spells_variables = |word: &str| {
        declared.spells_variables(word) || stem(word).is_some_and(|end| declared.spells_variables(&word[..end]))
    };
    let mut joined = String::new();
    let mut copied = 0;
    for word in doubtful.filter(|word| spells_variables(word.as_str())) {
        joined.push_str(&text[copied..word.as_span().start()]);
        joined.push(JOINER);
        copied = word.as_span().start();
    }
    joined + &text[copied..]
}

/// A part of the text as the user wrote it.
pub fn spelling(part: &Pair<'_, Rule>) -> String {
    part.as_str().replace(JOINER, "")
}

fn head(pair: Pair<'_, Rule>) -> Head {
    let text = spelling(&pair).split('=').next().unwrap_or_default().to_owned();
    let mut head = Head { name: String::new(), arguments: Vec::new(), is_certain: false, text };
    for part in pair.into_inner() {
        match part.as_rule() {
            Rule::kw_poly | Rule::defines => head.is_certain = true,
            Rule::arguments => head.arguments = part.into_inner().map(|name| spelling(&name)).collect(),
            _ => head.name = spelling(&part),
        }
    }
    head
}

/// Replaces superscript digits by plain ones.
pub fn superscript_digits(text: &str) -> String {
    let plain = |character| {
        ("⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9')).find(|pair| pair.0 == character).map_or(character, |pair| pair.1)
    };
    text.chars().map(plain).collect()
}
