//! The report as plain text.

use super::{Line, Medium, chart, describe, provenance};
use crate::arith::Rational;
use crate::error::Result;
use crate::ground::Spelling;
use crate::invariants::Summary;

const LABEL_WIDTH: usize = 27;
const WIDTH: usize = 100;

pub(super) struct Plain;

impl Medium for Plain {
    fn number(&self, number: &Rational) -> String {
        number.to_string()
    }

    fn power(&self, base: String, exponent: usize) -> String {
        if exponent == 1 { base } else { format!("{base}^{exponent}") }
    }

    fn repeated(&self, item: String, count: usize) -> String {
        if count == 1 { item } else { format!("{item} [{count}]") }
    }

    fn cyclotomic(&self, order: i64) -> String {
        format!("Phi_{order}")
    }

    fn spelling(&self) -> Spelling {
        Spelling::Plain
    }

    fn names(&self, names: &[String]) -> Vec<String> {
        names.to_vec()
    }

    fn class(&self, name: &str) -> String {
        name.to_owned()
    }

    fn formula(&self, formula: String) -> String {
        formula
    }
}

/// With `with_chart`, a bar chart of the spectrum follows.
pub fn text(summary: &Summary<'_>, with_chart: bool) -> Result<String> {
    let germ = summary.germ;
    let spelled = germ.to_string().replace('+', " +").replace('-', " -");
    let terms = Line { label: "f", pieces: spelled.split_whitespace().map(str::to_owned).collect(), separator: "" };
    let reading = germ.digits.map_or_else(String::new, |digits| format!(" ({})", digits.describe()));
    let variables = Line { label: "variables", pieces: vec![germ.names.join(", ") + &reading], separator: "" };
    let form = germ.form.describe().map(|form| Line { label: "read as", pieces: vec![form], separator: "" });
    let heading = [terms, variables].into_iter().chain(provenance(germ, &Plain)).chain(form).collect();
    let sections = [heading].into_iter().chain(describe(summary, &Plain)?);
    let mut paragraphs: Vec<String> =
        sections.map(|lines| lines.iter().map(wrapped).collect::<Vec<_>>().join("\n")).collect();
    paragraphs.extend(with_chart.then(|| chart::bars(&summary.spectrum, germ.names.len())));
    Ok(paragraphs.join("\n\n"))
}

pub(super) fn wrapped(line: &Line) -> String {
    let (mut text, mut column) = (format!("{:LABEL_WIDTH$}", line.label), LABEL_WIDTH);
    for (index, piece) in line.pieces.iter().enumerate() {
        if index > 0 && column + line.separator.len() + piece.len() >= WIDTH {
            text += &format!("{}\n{:LABEL_WIDTH$}", line.separator.trim_end(), "");
            column = LABEL_WIDTH;
        } else if index > 0 {
            text += line.separator;
            column += line.separator.len();
        }
        text += piece;
        column += piece.len();
    }
    text
}
