//! The table of the Hodge ideals and the higher multiplier ideals.

use algebra::arith::from_fraction;
use algebra::field::{Polynomial, Spelling, Writer};
use serde_json::{Value, json};

use super::{Line, Medium};
use crate::invariants::HodgeInterval;

/// A section for each interval.
pub fn sections(writer: &Writer<'_>, table: &[HodgeInterval], medium: &impl Medium) -> Vec<Vec<Line>> {
    let is_latex = medium.spelling() == Spelling::Latex;
    let [alpha, at_most] = if is_latex { ["\\alpha", "\\le"] } else { ["alpha", "<="] };
    let ideal = |label, basis: &[Polynomial]| {
        let pieces = basis.iter().map(|element| medium.formula(medium.long(writer.polynomial(element)))).collect();
        Line { label, pieces, separator: ", " }
    };
    let section = |row: &HodgeInterval| {
        let [after, until] = [row.after, row.until].map(|end| medium.number(&from_fraction(end)));
        let interval = medium.formula(format!("{after} < {alpha} {at_most} {until}"));
        let heading =
            Line { label: "level", pieces: vec![row.level.to_string(), format!("for {interval}")], separator: ", " };
        if row.level == 0 {
            return vec![heading, ideal("both ideals", &row.higher_multiplier)];
        }
        let hodge = row.hodge.as_ref().map(|hodge| {
            let mut line = ideal("Hodge ideal", hodge);
            if *hodge == row.higher_multiplier {
                line.pieces = vec!["the same".to_owned()];
            }
            line.pieces.push(format!("at {}", medium.formula(format!("{alpha} = {until}"))));
            line
        });
        [heading, ideal("higher multiplier ideal", &row.higher_multiplier)].into_iter().chain(hodge).collect()
    };
    table.iter().map(section).collect()
}

pub fn json(writer: &Writer<'_>, table: &[HodgeInterval]) -> Value {
    let ideal = |basis: &[Polynomial]| Value::from_iter(basis.iter().map(|element| writer.polynomial(element)));
    let row = |row: &HodgeInterval| {
        json!({
            "level": row.level,
            "after": row.after.to_string(),
            "alpha": row.until.to_string(),
            "higher_multiplier_ideal": ideal(&row.higher_multiplier),
            "hodge_ideal": row.hodge.as_deref().map(ideal),
        })
    };
    table.iter().map(row).collect()
}
