//! Cutting a word such as `x2y_1z` into variables.

use super::Digits;
use crate::error::{Error, Result};
use crate::poly::{Monomial, parse_exponent};

/// The Greek letters that LaTeX has. Their names stand for one variable even without a backslash,
/// except those of two letters, which could be a product.
#[rustfmt::skip]
pub const GREEK: [(&str, char); 24] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'), ("zeta", 'ζ'), ("eta", 'η'),
    ("theta", 'θ'), ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'), ("pi", 'π'),
    ("rho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'), ("upsilon", 'υ'), ("phi", 'ϕ'), ("varphi", 'φ'), ("chi", 'χ'),
    ("psi", 'ψ'), ("omega", 'ω'),
];

/// A letter with its subscript, in the plain spelling `x_1` or `x(1)`, and the bare digits after it.
struct Syllable<'a> {
    name: String,
    digits: &'a str,
}

fn syllables(word: &str) -> Vec<Syllable<'_>> {
    let (is_command, mut rest) = word.strip_prefix('\\').map_or((false, word), |rest| (true, rest));
    let mut syllables = Vec::new();
    while let Some(first) = rest.chars().next() {
        let length = match GREEK.iter().find(|(name, _)| name.len() > 2 && rest.starts_with(name)) {
            _ if is_command => {
                rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len()).max(first.len_utf8())
            }
            Some((name, _)) => name.len(),
            None => first.len_utf8(),
        };
        let (letters, tail) = rest.split_at(length);
        let (marks, next) = tail.split_at(tail.find(char::is_alphabetic).unwrap_or(tail.len()));
        let (subscript, digits) = match marks.rfind(|c: char| !c.is_ascii_digit()) {
            Some(place) if marks[place..].starts_with('_') => (marks, ""),
            _ => marks.split_at(marks.trim_end_matches(|c: char| c.is_ascii_digit()).len()),
        };
        let name = match subscript.chars().next() {
            None => letters.to_owned(),
            Some('(') => format!("{letters}{subscript}"),
            Some(_) => subscript
                .split('_')
                .filter(|index| !index.is_empty())
                .fold(letters.to_owned(), |name, index| format!("{name}_{}", bare(index))),
        };
        syllables.push(Syllable { name, digits });
        rest = next;
    }
    syllables
}

/// The character that another is easily taken for: a digit for a subscript, a Latin letter for a Cyrillic or italic
/// one.
fn look_alike(character: char) -> char {
    let cyrillic = "аеорсухіАВЕКМНОРСТХ".chars().zip("aeopcyxiABEKMHOPCTX".chars());
    let mut pairs = ('₀'..='₉').zip('0'..='9').chain(('𝑎'..='𝑧').zip('a'..='z')).chain(cyrillic);
    pairs.find(|(odd, _)| *odd == character).map_or(character, |(_, plain)| plain)
}

/// A name without the marks of its subscript, so that `x_1`, `x(1)` and `x1` compare equal, as do `α` and `alpha`.
fn bare(name: &str) -> String {
    let mut bare = String::new();
    for character in name.chars().filter(|c| c.is_alphanumeric()) {
        match GREEK.iter().find(|(_, letter)| *letter == character) {
            _ if character.is_ascii() => bare.push(character),
            Some((word, _)) => bare.push_str(word),
            None => bare.push(look_alike(character)),
        }
    }
    bare
}

pub fn are_twins(a: &str, b: &str) -> bool {
    bare(a) == bare(b)
}

/// The plain spelling of an entry in a list of variables. Dots, or an index that is a letter, have none.
pub fn as_name(entry: &str) -> Option<String> {
    let parts = syllables(entry);
    let is_letter = |name: &str| name.chars().count() == 1 || GREEK.iter().any(|(word, _)| *word == name);
    let stem = |part: &Syllable<'_>| part.name.chars().take_while(|c| c.is_alphabetic()).collect::<String>();
    let is_plain = parts.iter().all(|part| is_letter(&stem(part)))
        && (parts.len() == 1 || entry.chars().all(char::is_alphanumeric));
    is_plain.then(|| names_in(entry, Digits::Indices).collect())
}

pub fn has_bare_digits(word: &str) -> bool {
    syllables(word).iter().any(|syllable| !syllable.digits.is_empty())
}

/// Whether this is a product such as `x2y`, which only Singular's short form writes.
pub fn is_short_product(word: &str) -> bool {
    has_bare_digits(word) && syllables(word).windows(2).any(|pair| pair[0].name != pair[1].name)
}

pub fn ends_in_bare_digits(word: &str) -> bool {
    syllables(word).last().is_some_and(|syllable| !syllable.digits.is_empty())
}

pub fn names_in(word: &str, digits: Digits) -> impl Iterator<Item = String> {
    syllables(word)
        .into_iter()
        .map(move |syllable| syllable.name + if digits == Digits::Indices { syllable.digits } else { "" })
}

/// Distinct names as people list them: x, y, z first, and indices by value.
pub fn sorted(mut names: Vec<String>) -> Vec<String> {
    names.sort_by_cached_key(|name| {
        let letters: String = name.chars().take_while(|c| c.is_alphabetic()).collect();
        (!["x", "y", "z"].contains(&letters.as_str()), letters, name.len(), name.clone())
    });
    names.dedup();
    names
}

/// The variables of a polynomial.
pub struct Lexicon<'a> {
    names: &'a [String],
    bare_names: Vec<String>,
}

impl<'a> Lexicon<'a> {
    pub fn new(names: &'a [String]) -> Result<Self> {
        let bare_names: Vec<String> = names.iter().map(|name| bare(name)).collect();
        for (index, name) in names.iter().enumerate() {
            if !name.starts_with(char::is_alphabetic)
                || !name.chars().all(|c| c.is_alphanumeric() || "_(){}[]".contains(c))
            {
                return Err(Error::invalid(format!("`{name}` is not a name for a variable")));
            }
            if let Some(twin) = bare_names[..index].iter().position(|other| *other == bare_names[index]) {
                return Err(Error::invalid(format!(
                    "the variable `{}` occurs twice, the second time as `{name}`",
                    names[twin]
                )));
            }
        }
        Ok(Self { names, bare_names })
    }

    /// Reads a word by always taking the longest run of syllables that is a variable. Digits that
    /// are not part of the name are its exponent.
    pub fn monomial(&self, word: &str, last_exponent: u32) -> Result<Monomial> {
        if word.strip_prefix('\\').is_some_and(|command| {
            !GREEK.iter().any(|(name, _)| command.split(|c: char| !c.is_alphabetic()).next() == Some(name))
        }) {
            return Err(Error::invalid(format!("the LaTeX command `{word}` has no place in a polynomial")));
        }
        let longest = self.bare_names.iter().map(String::len).max().unwrap_or(0);
        let (syllables, mut start) = (syllables(word), 0);
        let mut monomial = Monomial::one(self.names.len());
        while start < syllables.len() {
            let (mut spelled, mut found) = (String::new(), None);
            for (end, syllable) in syllables.iter().enumerate().skip(start).take(longest) {
                for (part, digits) in [(bare(&syllable.name).as_str(), syllable.digits), (syllable.digits, "")] {
                    spelled.push_str(part);
                    found = self
                        .bare_names
                        .iter()
                        .position(|name| *name == spelled)
                        .map(|index| (index, end + 1, digits))
                        .or(found);
                }
            }
            let (variable, end, digits) = found.ok_or_else(|| {
                Error::invalid(format!(
                    "`{}` is not among the variables {}",
                    syllables[start].name,
                    self.names.join(",")
                ))
            })?;
            let power = Monomial::power(
                self.names.len(),
                variable,
                if digits.is_empty() { 1 } else { parse_exponent(digits)? },
            );
            monomial = monomial.mul(&power.pow(if end == syllables.len() { last_exponent } else { 1 }));
            start = end;
        }
        Ok(monomial)
    }
}
