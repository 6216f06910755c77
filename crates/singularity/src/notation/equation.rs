//! From a text with or without `=` to the syntax tree of its polynomial.
//!
//! A sign of equality makes either an equation, such as `y^2 = x^3`, or the definition of a name, such as `f =
//! x^3+y^2`. The two are told apart by whether the left side looks like a variable, a power of one, or a new name.

use algebra::error::{Error, Result};

use super::parser::{self, Head};
use super::syntax::Node;
use super::words::Lexicon;
use super::{Digits, suspects, words};

/// How a text gives its polynomial.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Form {
    #[default]
    Polynomial,
    /// The left side minus the right side.
    Equation,
    /// A definition of this name. The polynomial is the right side.
    Definition(String),
    /// The normal form that has this name in Arnold's lists.
    Name(String),
}

impl Form {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Polynomial => "polynomial",
            Self::Equation => "equation",
            Self::Definition(_) => "definition",
            Self::Name(_) => "name",
        }
    }

    pub fn describe(&self) -> Option<String> {
        match self {
            Self::Polynomial => None,
            Self::Equation => Some("an equation: the left side minus the right side".to_owned()),
            Self::Definition(name) => Some(format!("a definition: {name} names the right side")),
            Self::Name(name) => Some(format!("Arnold's name {name}; --vars gives the number of variables")),
        }
    }
}

pub struct Resolved {
    pub form: Form,
    pub polynomial: Node,
    /// The variables that a definition lists.
    pub arguments: Vec<String>,
}

/// Parses a text and decides its [`Form`]. `variables` are the variables that the user has named.
pub fn resolve(text: &str, variables: &[String], parameters: &Lexicon) -> Result<Resolved> {
    // Faults in the names are reported when they are used.
    let declared = Lexicon::new(variables, parameters.parameters()).unwrap_or_default();
    let parser::Sides { head, sums, mut bracketed } = parser::parse(text, &declared)?;
    let is_definition = |head: &Head, right: &Node| is_definition(head, right, variables, parameters);
    let reread = |left: &str| {
        let mut sides = parser::parse(left, &declared)?;
        bracketed.append(&mut sides.bracketed);
        Ok(sides.sums.pop())
    };
    let resolved = choose_form(head, sums, is_definition, reread)?;
    let listed: Vec<String> = resolved.arguments.iter().filter_map(|entry| words::as_name(entry)).collect();
    let known = words::sorted([variables, &listed, parameters.parameters()].concat());
    suspects::check(&resolved.polynomial, &bracketed, &Lexicon::new(&known, &[]).unwrap_or(declared))?;
    Ok(resolved)
}

fn choose_form(
    head: Option<Head>,
    mut sums: Vec<Node>,
    is_definition: impl Fn(&Head, &Node) -> bool,
    reread: impl FnOnce(&str) -> Result<Option<Node>>,
) -> Result<Resolved> {
    if sums.len() + usize::from(head.is_some()) > 2 {
        return Err(Error::invalid("there is more than one `=`: give one polynomial, one equation or one definition"));
    }
    let right = sums.pop().expect("the grammar requires a sum");
    let left = match head {
        Some(head) if is_definition(&head, &right) => {
            return Ok(Resolved { form: Form::Definition(head.name), polynomial: right, arguments: head.arguments });
        }
        Some(head) => {
            let circular = |_| Error::invalid(format!("`{}` stands on both sides of its definition", head.name));
            reread(&head.text).map_err(circular)?
        }
        None => sums.pop(),
    };
    Ok(match left {
        None => Resolved { form: Form::Polynomial, polynomial: right, arguments: Vec::new() },
        Some(left) => {
            let polynomial = Node::Sum(vec![left, Node::Negative(Box::new(right))]);
            Resolved { form: Form::Equation, polynomial, arguments: Vec::new() }
        }
    })
}

fn is_definition(head: &Head, right: &Node, declared: &[String], parameters: &Lexicon) -> bool {
    let right = right.words(parameters);
    let has_indices = right.meanings_of_digits() == [Digits::Indices];
    let names = right.names(if has_indices { Digits::Indices } else { Digits::Powers });
    let is_among = |names: &[String], word: &str| names.iter().any(|name| words::are_twins(name, word));
    let letter = head.name.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_power = match declared {
        _ if !head.arguments.is_empty() => false,
        [] => !has_indices && is_short_power(&head.name, &names),
        _ => is_among(declared, letter),
    };
    let is_variable = is_among(&names, &head.name) || is_among(declared, &head.name);
    let is_lone = names.is_empty() && head.arguments.is_empty();
    head.is_certain || head.name.ends_with('\'') || !(is_variable || is_power || is_lone)
}

/// Whether a word such as `z2` is a power of a variable, as `f2` and `E6` are not. Its letter must be
/// one of the customary last ones, or lie close to that of another variable in the alphabet.
fn is_short_power(word: &str, variables: &[String]) -> bool {
    let mut characters = word.chars();
    let Some(letter) = characters.next() else { return false };
    let is_close = |other: char| u32::from(other).abs_diff(letter.into()) <= 3;
    let has_neighbour = variables.iter().any(|name| name.starts_with(is_close));
    let occurs = variables.iter().any(|name| name.starts_with(letter));
    let is_variable = occurs || "stuvwxyzXYZ".contains(letter) || has_neighbour && "abcdeijklmnor".contains(letter);
    is_variable && characters.as_str().parse::<u64>().is_ok_and(|exponent| exponent >= 2)
}
