//! The report as plain text.

use algebra::arith::Rational;
use algebra::field::Spelling;

use super::{Line, Medium, chart, describe, provenance};
use crate::invariants::Summary;
use crate::notation::Digits;

const LABEL_WIDTH: usize = 27;
const WIDTH: usize = 100;

pub struct Plain;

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
pub fn text(summary: &Summary<'_>, with_chart: bool) -> String {
    let germ = summary.germ;
    let heading = heading(&germ.to_string(), &germ.names, germ.digits).into_iter();
    let form = germ.form.describe().map(|form| Line::one("read as", form));
    let heading = heading.chain(provenance(germ.field(), germ.jet_order(), &Plain)).chain(form).collect();
    let mut paragraphs: Vec<String> = [heading].into_iter().chain(describe(summary, &Plain)).map(paragraph).collect();
    paragraphs.extend(with_chart.then(|| chart::bars(&summary.profile.spectrum, germ.names.len())));
    paragraphs.join("\n\n")
}

/// The polynomial and its variables.
pub fn heading(polynomial: &str, variables: &[String], digits: Option<Digits>) -> [Line; 2] {
    let spelled = polynomial.replace('+', " +").replace('-', " -");
    let terms = Line { label: "f", pieces: spelled.split_whitespace().map(str::to_owned).collect(), separator: "" };
    let reading = digits.map_or_else(String::new, |digits| format!(" ({})", digits.describe()));
    [terms, Line::one("variables", variables.join(", ") + &reading)]
}

pub fn paragraph(lines: Vec<Line>) -> String {
    lines.iter().map(wrapped).collect::<Vec<_>>().join("\n")
}

pub fn wrapped(line: &Line) -> String {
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
