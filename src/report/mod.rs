//! The report on a germ: as text, JSON, LaTeX, and a picture.

mod chart;
mod hodge;
mod json;
pub mod latex;
pub mod strata;
mod svg;
mod text;

pub use json::{FORMAT, json};
pub use svg::svg;
pub use text::text;

use crate::arith::{Fraction, Rational, from_fraction};
use crate::error::Result;
use crate::ground::{Ground, Spelling};
use crate::invariants::{BernsteinSato, Germ, SpectrumSum, Summary, Variance};
use crate::notation::Radical;

/// How one medium writes the pieces of the report.
trait Medium {
    fn number(&self, number: &Rational) -> String;
    fn power(&self, base: String, exponent: usize) -> String;
    /// Something that occurs several times.
    fn repeated(&self, item: String, count: usize) -> String;
    fn cyclotomic(&self, order: i64) -> String;
    fn spelling(&self) -> Spelling;
    /// Names of variables or parameters, for a formula.
    fn names(&self, names: &[String]) -> Vec<String>;
    /// Marks a formula off from words.
    fn formula(&self, formula: String) -> String;
    /// A polynomial that may be very long.
    fn long(&self, polynomial: String) -> String {
        polynomial
    }
    /// A name from Arnold's lists.
    fn class(&self, name: &str) -> String;
}

/// A labelled line. It may break between its pieces.
struct Line {
    label: &'static str,
    pieces: Vec<String>,
    separator: &'static str,
}

/// The parameter that is algebraic and no radical, with its minimal polynomial.
fn relation(field: &Ground, medium: &impl Medium) -> Option<(String, String)> {
    let relations = field.relations(medium.spelling(), |names| medium.names(names));
    relations.into_iter().find(|(name, _)| Radical::from_name(name).is_none())
}

/// What the germ is a member or a jet of.
fn provenance(germ: &Germ, medium: &impl Medium) -> Vec<Line> {
    let line = |label, text: String| Line { label, pieces: vec![text], separator: "" };
    let list = |names: &[String]| medium.formula(medium.names(names).join(", "));
    let parameters = Some(germ.field().parameters()).filter(|names| !names.is_empty());
    let lines = [
        parameters.map(|names| line("parameters", format!("{} (the report is on the generic member)", list(&names)))),
        relation(germ.field(), medium).map(|(name, relation)| {
            line("algebraic number", format!("{}, any root of {}", list(&[name]), medium.formula(relation)))
        }),
        germ.jet_order.map(|order| line("power series", format!("f is its jet of order {order}, which determines it"))),
    ];
    lines.into_iter().flatten().collect()
}

fn bernstein_factors(bernstein: &BernsteinSato, medium: &impl Medium) -> Vec<String> {
    let factor = |&(root, count): &(Fraction, usize)| {
        medium.power(format!("(s+{})", medium.number(&from_fraction(-root))), count)
    };
    bernstein.roots.iter().rev().map(factor).collect()
}

/// The report in sections. Text and LaTeX both print from this.
fn describe(summary: &Summary<'_>, medium: &impl Medium) -> Result<Vec<Vec<Line>>> {
    let Summary { germ, bernstein, monodromy, pairs, spectrum, .. } = summary;
    let fraction = |fraction: Fraction| medium.number(&from_fraction(fraction));
    let words =
        |label, text: &str| Line { label, pieces: text.split(' ').map(str::to_owned).collect(), separator: " " };
    let formulas = |label, separator, pieces: Vec<String>| match pieces.is_empty() {
        true => words(label, "none"),
        false => Line { label, pieces: pieces.into_iter().map(|piece| medium.formula(piece)).collect(), separator },
    };
    let one = |label, formula: String| formulas(label, "", vec![formula]);
    let Variance { value: variance, bound } = spectrum.variance(germ.names.len());
    let relation = match variance.cmp(&bound) {
        std::cmp::Ordering::Less => "below",
        std::cmp::Ordering::Equal => "equal to",
        std::cmp::Ordering::Greater => "ABOVE",
    };
    let [variance, bound] = [variance, bound].map(|number| medium.formula(medium.number(&number)));
    let weighted = pairs
        .pairs
        .iter()
        .map(|pair| medium.repeated(format!("({},{})", fraction(pair.number), pair.weight), pair.multiplicity));
    let blocks = monodromy.rational_blocks().into_iter().map(|blocks| {
        let factor = medium.formula(medium.cyclotomic(blocks.order));
        format!("{} of size {} at each root of {factor}", blocks.count, blocks.size)
    });
    let counted = |rows: &[(Fraction, usize)]| {
        rows.iter().map(|&(number, count)| medium.repeated(fraction(number), count)).collect()
    };
    let level =
        |label, level: i64, otherwise| if level < 0 { words(label, otherwise) } else { one(label, level.to_string()) };
    let jumps = spectrum.jumping_numbers(germ.names.len()).into_iter();
    let jumps =
        jumps.map(|(number, count)| medium.repeated(fraction(number), if number == 1.into() { 1 } else { count }));
    let class = summary.arnold_name.as_ref().map(|name| one("Arnold's name", medium.class(name)));
    let mut sections = vec![
        vec![
            one("Milnor number", summary.milnor_number.to_string()),
            one("Tjurina number", summary.tjurina_number.to_string()),
            one("multiplicity", germ.multiplicity().to_string()),
            one("corank", germ.corank().to_string()),
            words("quasihomogeneous", if summary.milnor_number == summary.tjurina_number { "yes" } else { "no" }),
        ],
        vec![
            formulas("b-function", "", bernstein_factors(bernstein, medium)),
            one("log canonical threshold", fraction(spectrum.log_canonical_threshold())),
            one("minimal exponent", fraction(spectrum.minimal_exponent())),
            formulas("shifted roots", ", ", germ.shifted_roots()?.into_iter().map(fraction).collect()),
            formulas("jumping numbers", ", ", jumps.collect()),
            level("Du Bois level", spectrum.du_bois_level(), "not Du Bois"),
            level("rational level", spectrum.rational_level(), "not rational"),
        ],
        vec![
            formulas("spectrum", ", ", counted(&spectrum.numbers)),
            formulas("spectral pairs", ", ", weighted.collect()),
            if summary.milnor_number == summary.tjurina_number {
                words("Tjurina spectrum", "the same as the spectrum")
            } else {
                formulas("Tjurina spectrum", ", ", counted(&summary.tjurina_spectrum.numbers))
            },
            one("geometric genus", SpectrumSum::from(spectrum).geometric_genus().to_string()),
            Line {
                label: "variance",
                pieces: vec![variance, format!("{relation} Hertling's bound {bound}")],
                separator: ", ",
            },
        ],
        vec![
            formulas(
                "characteristic polynomial",
                " ",
                monodromy
                    .cyclotomic_factors()
                    .into_iter()
                    .map(|(d, e)| medium.power(medium.cyclotomic(d), e))
                    .collect(),
            ),
            monodromy.order().map_or_else(
                || words("order of the monodromy", "infinite"),
                |order| one("order of the monodromy", order.to_string()),
            ),
            Line { label: "Jordan blocks", pieces: blocks.collect(), separator: "; " },
        ],
    ];
    sections[0].extend(class);
    sections.extend(summary.hodge.iter().flat_map(|table| hodge::sections(germ, table, medium)));
    Ok(sections)
}
