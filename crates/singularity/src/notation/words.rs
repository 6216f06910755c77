//! Cutting a word such as `x2y_1z` into variables and parameters with their exponents.
//!
//! A word is first split into *syllables*: a letter with its subscript and the digits after it. If names are declared,
//! a [`Lexicon`] takes the longest run of syllables that spells a name. If not, [`Words`] collects the names from the
//! syllables.

use algebra::error::{Error, Result};
use algebra::poly::parse_exponent;
use algebra::sorting::Sorting;

use super::Digits;

/// The Greek letters that LaTeX has. Their names stand for one variable even without a backslash,
/// except those of two letters, which could be a product.
#[rustfmt::skip]
pub const GREEK: [(&str, char); 35] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'), ("zeta", 'ζ'), ("eta", 'η'),
    ("theta", 'θ'), ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'), ("pi", 'π'),
    ("rho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'), ("upsilon", 'υ'), ("phi", 'ϕ'), ("varphi", 'φ'), ("chi", 'χ'),
    ("psi", 'ψ'), ("omega", 'ω'),
    ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Pi", 'Π'), ("Sigma", 'Σ'),
    ("Upsilon", 'Υ'), ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
];

/// A letter with its subscript, in the plain spelling `x_1` or `x(1)`, and the bare digits after it.
#[derive(Clone)]
struct Syllable {
    name: String,
    digits: String,
}

fn syllables(word: &str) -> Vec<Syllable> {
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
        syllables.push(Syllable { name, digits: digits.to_owned() });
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

/// The plain spelling of an entry in a list of variables, or `None` for dots and for a name whose index is a letter.
pub fn as_name(entry: &str) -> Option<String> {
    let parts = syllables(entry);
    let is_letter = |name: &str| name.chars().count() == 1 || GREEK.iter().any(|(word, _)| *word == name);
    let stem = |part: &Syllable| part.name.chars().take_while(|c| c.is_alphabetic()).collect::<String>();
    let is_plain = parts.iter().all(|part| is_letter(&stem(part)))
        && (parts.len() == 1 || entry.chars().all(char::is_alphanumeric));
    is_plain.then(|| parts.iter().map(|part| part.spelled(Digits::Indices)).collect())
}

impl Syllable {
    fn spelled(&self, digits: Digits) -> String {
        format!("{}{}", self.name, if digits == Digits::Indices { &self.digits } else { "" })
    }
}

/// The words of a text, with the parameters taken out.
pub struct Words(Vec<Word>);

struct Word {
    syllables: Vec<Syllable>,
    /// Whether an exponent follows the last syllable.
    is_raised: bool,
}

impl Words {
    /// Each word comes with whether an exponent follows it.
    pub fn new<'w>(words: impl IntoIterator<Item = (&'w str, bool)>, parameters: &Lexicon) -> Self {
        let without_parameters = |(text, is_raised): (&str, bool)| {
            let all = syllables(text);
            let mut word = Word { syllables: Vec::new(), is_raised };
            let mut start = 0;
            while start < all.len() {
                let found = parameters.longest_name(&all[start..]);
                word.is_raised = is_raised && found.is_none();
                word.syllables.extend(found.is_none().then(|| all[start].clone()));
                start += found.map_or(1, |found| found.length);
            }
            word
        };
        Self(words.into_iter().map(without_parameters).collect())
    }

    /// The meanings that digits after letters can have here; none if there are no such digits.
    /// No system writes a power of a power as `x2^3`, nor a product of indexed names as `x2y2`.
    pub fn meanings_of_digits(&self) -> &'static [Digits] {
        let has_digits = |syllable: &Syllable| !syllable.digits.is_empty();
        let mut with_digits = self.0.iter().filter(|word| word.syllables.iter().any(has_digits));
        let is_product = |word: &Word| word.syllables.windows(2).any(|pair| pair[0].name != pair[1].name);
        match with_digits.clone().next() {
            None => &[],
            _ if self.0.iter().any(|word| word.is_raised && word.syllables.last().is_some_and(has_digits)) => {
                &[Digits::Indices]
            }
            _ if with_digits.any(is_product) => &[Digits::Powers],
            _ => &[Digits::Powers, Digits::Indices],
        }
    }

    /// Whether a letter has the digit 0 or 1, which nobody writes as a power.
    pub fn has_low_digit(&self) -> bool {
        self.0.iter().flat_map(|word| &word.syllables).any(|syllable| ["0", "1"].contains(&syllable.digits.as_str()))
    }

    /// The names that occur.
    pub fn names(&self, digits: Digits) -> Vec<String> {
        sorted(self.0.iter().flat_map(|word| &word.syllables).map(|syllable| syllable.spelled(digits)).collect())
    }
}

/// Distinct names as people list them: x, y, z first, and indices by value.
pub fn sorted(mut names: Vec<String>) -> Vec<String> {
    names.sort_stably_by_key(|name| {
        let letters: String = name.chars().take_while(|c| c.is_alphabetic()).collect();
        (!["x", "y", "z"].contains(&letters.as_str()), letters, name.len(), name.clone())
    });
    names.dedup();
    names
}

/// The variables of a polynomial, and then its parameters.
#[derive(Default)]
pub struct Lexicon {
    names: Vec<String>,
    bare_names: Vec<String>,
    variables: usize,
}

/// A power of the name with this index.
pub struct Factor {
    pub index: usize,
    pub exponent: u32,
}

/// A name that some syllables spell.
struct Found<'s> {
    index: usize,
    length: usize,
    /// The digits after the name, which are its exponent.
    digits: &'s str,
}

impl Lexicon {
    pub fn new(variables: &[String], parameters: &[String]) -> Result<Self> {
        let names = [variables, parameters].concat();
        let bare_names: Vec<String> = names.iter().map(|name| bare(name)).collect();
        for (index, name) in names.iter().enumerate() {
            if !name.starts_with(char::is_alphabetic)
                || !name.chars().all(|c| c.is_alphanumeric() || "_(){}[]".contains(c))
            {
                return Err(Error::invalid(format!("`{name}` is not a name for a variable")));
            }
            let is_root = |rest: &str| !rest.starts_with(char::is_alphabetic);
            if index >= variables.len() && name.to_lowercase().strip_prefix("sqrt").is_some_and(is_root) {
                return Err(Error::invalid(format!("`{name}` reads as a square root, and cannot be a parameter")));
            }
            if let Some(twin) = bare_names[..index].iter().position(|other| *other == bare_names[index]) {
                let kind = if twin < variables.len() { "variable" } else { "parameter" };
                return Err(Error::invalid(format!(
                    "the {kind} `{}` occurs twice, the second time as `{name}`",
                    names[twin]
                )));
            }
        }
        Ok(Self { names, bare_names, variables: variables.len() })
    }

    pub fn parameters(&self) -> &[String] {
        &self.names[self.variables..]
    }

    pub fn has_variables(&self) -> bool {
        self.variables > 0
    }

    /// Whether a word is a product of variables alone.
    pub fn spells_variables(&self, word: &str) -> bool {
        self.factors(word).is_ok_and(|factors| factors.iter().all(|factor| factor.index < self.variables))
    }

    fn longest_name<'s>(&self, syllables: &'s [Syllable]) -> Option<Found<'s>> {
        let longest = self.bare_names.iter().map(String::len).max().unwrap_or(0);
        let mut spelled = String::new();
        let mut found = None;
        for (length, syllable) in (1..=longest).zip(syllables) {
            for (part, digits) in [(&bare(&syllable.name), &*syllable.digits), (&syllable.digits, "")] {
                spelled.push_str(part);
                let index = self.bare_names.iter().position(|name| *name == spelled);
                found = index.map(|index| Found { index, length, digits }).or(found);
            }
        }
        found
    }

    /// Reads a word by always taking the longest run of syllables that is a name. Digits that
    /// are not part of the name are its exponent.
    pub fn factors(&self, word: &str) -> Result<Vec<Factor>> {
        if word.strip_prefix('\\').is_some_and(|command| {
            !GREEK.iter().any(|(name, _)| command.split(|c: char| !c.is_alphabetic()).next() == Some(name))
        }) {
            return Err(Error::invalid(format!("the LaTeX command `{word}` has no place in a polynomial")));
        }
        let syllables = syllables(word);
        let mut rest = syllables.as_slice();
        let mut factors = Vec::new();
        while let Some(first) = rest.first() {
            let unknown = || foreign(&first.name, &self.names[..self.variables]);
            let Found { index, length, digits } = self.longest_name(rest).ok_or_else(unknown)?;
            factors.push(Factor { index, exponent: if digits.is_empty() { 1 } else { parse_exponent(digits)? } });
            rest = &rest[length..];
        }
        Ok(factors)
    }
}

pub fn foreign(name: &str, variables: &[String]) -> Error {
    Error::invalid(format!("`{name}` is not among the variables {}", variables.join(",")))
}
