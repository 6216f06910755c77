//! Reads the text of one polynomial or power series without a ring. The variables and the field come from the text.
//!
//! `syntax` and `builder` turn the text into a tree. `equation` settles what a sign of equality means, and `suspects`
//! refuses words that would be misread. `words` and `naming` find the variables. `expansion` then has `evaluation`
//! turn the tree into a `series`, to any order.

pub mod arnold;
mod builder;
mod equation;
mod evaluation;
mod expansion;
mod functions;
mod naming;
mod parser;
mod radicals;
mod series;
mod suspects;
mod syntax;
mod words;

pub use self::equation::Form;
use self::expansion::{Coefficients, Relation};
pub use self::expansion::{Expansion, Jet, WithPoles};
pub use self::naming::{ADVICE, Choice, Naming, Namings};
pub use self::radicals::Radical;
use self::syntax::Node;
pub use self::syntax::superscript_digits;
pub use self::words::GREEK;
use self::words::{Lexicon, Words};
use algebra::arith::Ring;
use algebra::control::Control;
use algebra::error::{Error, Result};
use algebra::field::CoefficientField;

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

/// What the user says about the names of a text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Declarations {
    pub variables: Option<Vec<String>>,
    pub parameters: Vec<String>,
    /// A polynomial in one name, which is then a parameter too.
    pub minimal_polynomial: Option<String>,
}

pub struct Text {
    pub form: Form,
    polynomial: Node,
    words: Words,
    /// The variables that the user has declared.
    declared: Option<Vec<String>>,
    pub parameters: Vec<String>,
    relation: Option<Relation>,
    /// The variables that a definition lists.
    arguments: Vec<String>,
    /// Whether that list has dots.
    is_abbreviated: bool,
}

impl Relation {
    /// `parameters` help to find its name.
    fn parse(text: &str, parameters: &Lexicon) -> Result<Self> {
        let blame = |error: Error| match error {
            Error::Invalid(reason) => Error::invalid(format!("in the minimal polynomial: {reason}")),
            other => other,
        };
        let polynomial =
            equation::resolve(text, parameters.parameters(), &Lexicon::default()).map_err(blame)?.polynomial;
        let unnamed = polynomial.words(parameters);
        let has_indices = unnamed.meanings_of_digits() == [Digits::Indices];
        let mut names = unnamed.names(if has_indices { Digits::Indices } else { Digits::Powers });
        polynomial.for_each_word(&mut |word, _| {
            let factors = parameters.factors(word).unwrap_or_default();
            names.extend(factors.iter().map(|factor| parameters.parameters()[factor.index].clone()));
        });
        match words::sorted(names).as_slice() {
            [name] => Ok(Self { name: name.clone(), polynomial }),
            [] => Err(Error::invalid("the minimal polynomial must not be constant")),
            names => Err(Error::invalid(format!("the minimal polynomial must have one name, not {}", names.join(",")))),
        }
    }
}

impl Text {
    pub fn parse(text: &str, declarations: &Declarations) -> Result<Self> {
        let mut parameters = declarations.parameters.clone();
        let named = Lexicon::new(&[], &parameters)?;
        let relation =
            declarations.minimal_polynomial.as_deref().map(|text| Relation::parse(text, &named)).transpose()?;
        parameters.extend(
            relation
                .iter()
                .map(|relation| relation.name.clone())
                .filter(|name| !declarations.parameters.contains(name)),
        );
        let lexicon = Lexicon::new(&[], &parameters)?;
        let variables = declarations.variables.as_deref().unwrap_or_default();
        let named = arnold::normal_form(text, declarations.variables.as_deref(), &[variables, &parameters].concat())?;
        let text = named.as_ref().map_or(text, |named| &named.polynomial);
        let equation::Resolved { form, polynomial, arguments: entries } = equation::resolve(text, variables, &lexicon)?;
        let form = named.map_or(form, |named| Form::Name(named.name));
        let mut arguments: Vec<String> = entries.iter().filter_map(|entry| words::as_name(entry)).collect();
        let is_abbreviated = arguments.len() < entries.len();
        arguments.retain(|name| !parameters.iter().any(|parameter| words::are_twins(parameter, name)));
        Ok(Self {
            form,
            words: polynomial.words(&lexicon),
            polynomial,
            declared: declarations.variables.clone(),
            parameters,
            relation,
            arguments,
            is_abbreviated,
        })
    }

    pub fn meanings_of_digits(&self) -> &'static [Digits] {
        self.words.meanings_of_digits()
    }

    pub fn has_low_digit(&self) -> bool {
        self.words.has_low_digit()
    }

    /// The names that occur and are no parameters.
    pub fn names(&self, digits: Digits) -> Vec<String> {
        self.words.names(digits)
    }

    /// The variables that the user has declared, or those of a definition if they settle how its words are to be cut.
    /// Single letters do not: `f(x)` may stand for `f(x1,x2)`.
    fn named_variables(&self) -> Option<Vec<String>> {
        let has_long_name = self.arguments.iter().any(|name| name.chars().count() > 1);
        let listed = || (has_long_name && !self.is_abbreviated).then(|| words::sorted(self.arguments.clone()));
        self.declared.clone().or_else(listed)
    }

    /// The variables that occur in the text, or that a definition lists.
    pub fn variables(&self, digits: Digits) -> Result<Vec<String>> {
        let mut names = self.names(digits);
        // A letter that does not occur by itself stands for all variables with that letter.
        let stands_for = |entry: &String, name: &String| {
            words::are_twins(entry, name)
                || entry.chars().count() == 1 && name.starts_with(entry) && !names.contains(entry)
        };
        let is_binding = !self.arguments.is_empty() && !self.is_abbreviated;
        let is_foreign = |name: &&String| is_binding && !self.arguments.iter().any(|entry| stands_for(entry, name));
        if let Some(foreign) = names.iter().find(is_foreign) {
            return Err(words::foreign(foreign, &self.arguments));
        }
        let is_unused = |entry: &&String| !names.iter().any(|name| stands_for(entry, name));
        names.extend(self.arguments.iter().filter(is_unused).cloned().collect::<Vec<_>>());
        Ok(words::sorted(names))
    }

    /// The text in the given variables, over the field that it needs.
    pub fn expansion<'a>(&'a self, variables: Vec<String>, control: &'a Control) -> Result<Expansion<'a>> {
        let coefficients = Coefficients::Declared { parameters: &self.parameters, relation: self.relation.as_ref() };
        Expansion::new(&self.polynomial, variables, coefficients, control)
    }

    /// The same over a field whose generators were declared as the parameters.
    pub fn expansion_over<'a>(&'a self, variables: Vec<String>, field: &'a CoefficientField) -> Result<Expansion<'a>> {
        Expansion::new(&self.polynomial, variables, Coefficients::Given(field), field.control())
    }
}

#[cfg(test)]
mod tests;
