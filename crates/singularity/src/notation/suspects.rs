//! Refuses words that would be read as products of variables, though their writer probably means a function or a
//! constant, such as `erf(x)` or `pi`. The tests are heuristics on the words of the syntax tree.

use algebra::error::{Error, Result};

use super::Digits;
use super::functions::Ratio;
use super::syntax::{Bracketed, Node};
use super::words::{GREEK, Lexicon, Words, are_twins};

/// Letters that stand for variables even in front of a bracket.
const CUSTOMARY_VARIABLES: &str = "tuvwxyzXYZ";
const CUSTOMARY_FUNCTIONS: &str = "fghFGH";

/// Whether a name is one of some letters, perhaps with an index.
fn is_one_of(name: &str, letters: &str) -> bool {
    name.strip_prefix(|letter| letters.contains(letter)).is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
}

/// Fails with advice if a word of the tree is suspect. `declared` has the names that the user has given.
pub fn check(node: &Node, bracketed: &[Bracketed], declared: &Lexicon) -> Result<()> {
    let mut all = Vec::new();
    node.for_each_word(&mut |word, _| all.push(word.to_owned()));
    let names_of = |word: &str| Words::new([(word, false)], declared).names(Digits::Powers);
    let is_undeclared = |word: &str| declared.factors(word).is_err();
    // Whether the word has a name that is not a customary variable and occurs in no other word. Except for `pi`, a word
    // that also occurs outside the `bracketed` places does not count.
    let has_stranger = |word: &str| {
        let others: Vec<String> = all.iter().filter(|other| *other != word).flat_map(|other| names_of(other)).collect();
        let stands_alone = all.iter().filter(|other| *other == word).count()
            > bracketed.iter().filter(|other| other.word == word).count();
        let is_stranger =
            |name: &String| !is_one_of(name, CUSTOMARY_VARIABLES) && !others.iter().any(|other| are_twins(other, name));
        names_of(word).iter().any(is_stranger) && (!stands_alone || word.eq_ignore_ascii_case("pi"))
    };
    for Bracketed { word, function, has_lone_argument } in bracketed {
        let looks_like_a_function = match names_of(word).as_slice() {
            _ if !function.is_empty() => true,
            [name] if word.trim_start_matches('\\') == name || !word.contains(|c: char| c.is_ascii_digit()) => {
                let is_greek = GREEK.iter().any(|(letter, _)| are_twins(letter, name));
                *has_lone_argument || is_greek || is_one_of(name, CUSTOMARY_FUNCTIONS)
            }
            [_] => *has_lone_argument,
            _ => true,
        };
        let is_inverse = !function.is_empty() && word.ends_with('a');
        if is_inverse || looks_like_a_function && is_undeclared(word) && has_stranger(word) {
            return Err(Error::invalid(format!(
                "`{word}{function}` is not a function that bl knows; for a product, write `{word}*{function}(…)`"
            )));
        }
    }
    let arguments = node.arguments();
    for word in all.iter().filter(|word| is_undeclared(word)) {
        let is_pi = arguments.contains(word) && names_of(word).iter().any(|name| are_twins(name, "pi"));
        if is_pi || word.eq_ignore_ascii_case("pi") && has_stranger(word) {
            let word = if word.contains('π') { "π" } else { word.trim_start_matches('\\') };
            return Err(Error::invalid(format!(
                "{word} is not an algebraic number; treat it as generic with --params {word}"
            )));
        }
        let is_function = |part: &&str| Ratio::named(part).is_some() || ["sqrt", "cbrt"].contains(part);
        let parts = (0..word.len()).flat_map(|start| [4, 3].map(|length| word.get(start..start + length)));
        if let Some(name) = parts.flatten().chain(word.strip_prefix('\\')).find(is_function) {
            let advice = match name {
                "cbrt" => "write `(…)^(1/3)`".to_owned(),
                _ => format!("write `{name}(…)`, an inverse as in `arcsin(…)`, or name the variables with --vars"),
            };
            return Err(Error::invalid(format!(
                "`{word}` has the name of a function, but no argument that bl reads: {advice}"
            )));
        }
    }
    if node.has_euler_number() && all.iter().any(|word| names_of(word).contains(&"e".to_owned())) {
        return Err(Error::invalid(
            "`e` is Euler's number here, which is not algebraic; write exp(…) if e is a variable",
        ));
    }
    Ok(())
}
