//! Words that would be read as products of variables, though their writer means a function or a constant.

use super::Digits;
use super::functions::Ratio;
use super::syntax::{Bracketed, Node};
use super::words::{GREEK, Lexicon, Words, are_twins};
use crate::error::{Error, Result};

/// Letters that stand for variables even in front of a bracket.
const CUSTOMARY_VARIABLES: &str = "tuvwxyzXYZ";
const CUSTOMARY_FUNCTIONS: &str = "fghFGH";

/// `declared` has the names that the user has given.
pub fn check(node: &Node, bracketed: &[Bracketed], declared: &Lexicon) -> Result<()> {
    let mut all = Vec::new();
    node.for_each_word(&mut |word, _| all.push(word.to_owned()));
    let names_of = |word: &str| Words::new([(word, false)], declared).names(Digits::Powers);
    let is_undeclared = |word: &str| declared.factors(word).is_err();
    // Whether a name of this word occurs in no other kind of word.
    let has_stranger = |word: &str| {
        let others: Vec<String> = all.iter().filter(|other| *other != word).flat_map(|other| names_of(other)).collect();
        let stands_alone = all.iter().filter(|other| *other == word).count()
            > bracketed.iter().filter(|other| other.word == word).count();
        let is_stranger = |name: &String| {
            !name.starts_with(|letter| CUSTOMARY_VARIABLES.contains(letter))
                && !others.iter().any(|own| are_twins(own, name))
        };
        names_of(word).iter().any(is_stranger) && (!stands_alone || word.eq_ignore_ascii_case("pi"))
    };
    for Bracketed { word, has_lone_argument } in bracketed.iter().filter(|own| is_undeclared(&own.word)) {
        let looks_like_a_function = match names_of(word).as_slice() {
            [name] if word.trim_start_matches('\\') == name || !word.contains(|c: char| c.is_ascii_digit()) => {
                let is_greek = GREEK.iter().any(|(own, _)| are_twins(own, name));
                *has_lone_argument || is_greek || name.starts_with(|letter| CUSTOMARY_FUNCTIONS.contains(letter))
            }
            [_] => *has_lone_argument,
            _ => true,
        };
        if looks_like_a_function && has_stranger(word) {
            return Err(Error::invalid(format!(
                "`{word}` is not a function that bl knows; for a product, write `{word}*(…)`"
            )));
        }
    }
    for word in all.iter().filter(|word| is_undeclared(word)) {
        if word.eq_ignore_ascii_case("pi") && has_stranger(word) {
            return Err(Error::invalid(format!(
                "{word} is not an algebraic number; treat it as generic with --params {word}"
            )));
        }
        let is_function = |part: &&str| Ratio::named(part).is_some() || *part == "sqrt";
        let parts = (0..word.len()).flat_map(|start| [4, 3].map(|length| word.get(start..start + length)));
        if let Some(name) = parts.flatten().find(is_function) {
            let advice = format!("write `{name}(…)`, or name the variables with --vars");
            return Err(Error::invalid(format!("`{word}` has the name of a function without its argument: {advice}")));
        }
    }
    if node.has_euler_number() && all.iter().any(|word| names_of(word).contains(&"e".to_owned())) {
        return Err(Error::invalid(
            "`e` is Euler's number here, which is not algebraic; write exp(…) if e is a variable",
        ));
    }
    Ok(())
}
