//! The report as one JSON object. Fractions are strings. `docs/reports.md` describes the fields.

use crate::arith::Fraction;
use serde_json::{Map, Value, json};

use crate::error::Result;
use crate::invariants::{SpectrumSum, Summary};
use crate::notation::{Digits, Radical};

/// The version of the format. Fields may be added under the same version, but none changes or goes.
pub const FORMAT: u64 = 1;

/// The polynomials are as the user wrote them.
pub fn json(summary: &Summary<'_>, text: &str, minimal_polynomial: Option<&str>) -> Result<Map<String, Value>> {
    let Summary { germ, bernstein, monodromy, pairs, spectrum, .. } = summary;
    let variance = spectrum.variance(germ.names.len());
    let digits = germ.digits.map(|digits| if digits == Digits::Powers { "powers" } else { "indices" });
    let mut parameters = germ.field().names();
    parameters.retain(|name| Radical::from_name(name).is_none());
    let fields = [
        ("format", json!(FORMAT)),
        ("f", json!(text)),
        ("vars", json!(germ.names.join(","))),
        ("mu", json!(summary.milnor_number)),
        ("tau", json!(summary.tjurina_number)),
        ("bernstein", counted(&bernstein.roots)),
        (
            "sppairs",
            pairs.pairs.iter().map(|pair| json!([pair.number.to_string(), pair.weight, pair.multiplicity])).collect(),
        ),
        (
            "monodromy",
            monodromy
                .blocks
                .iter()
                .map(|blocks| json!([blocks.eigenvalue.to_string(), blocks.size, blocks.count]))
                .collect(),
        ),
        ("spectrum", counted(&spectrum.numbers)),
        ("lct", json!(spectrum.log_canonical_threshold().to_string())),
        ("minimal_exponent", json!(spectrum.minimal_exponent().to_string())),
        ("shifted_roots", germ.shifted_roots()?.iter().map(ToString::to_string).collect()),
        ("multiplicity", json!(germ.multiplicity())),
        ("corank", json!(germ.corank())),
        ("quasihomogeneous", json!(summary.milnor_number == summary.tjurina_number)),
        ("geometric_genus", json!(u64::try_from(SpectrumSum::from(spectrum).geometric_genus()).ok())),
        ("variance", json!(variance.value.to_string())),
        ("hertling_bound", json!(variance.bound.to_string())),
        ("cyclotomic", json!(monodromy.cyclotomic_factors())),
        ("monodromy_order", json!(monodromy.order().map(|order| order.to_string()))),
        ("polynomial", json!(germ.to_string())),
        ("digits", json!(digits)),
        ("reading", json!(germ.form.name())),
        ("params", json!(parameters.join(","))),
        ("minpoly", json!(minimal_polynomial)),
        ("generic", json!(!germ.field().parameters().is_empty())),
        ("jet_order", json!(germ.jet_order)),
        ("arnold", json!(summary.arnold_name)),
        ("jumping_numbers", counted(&spectrum.jumping_numbers(germ.names.len()))),
        ("tjurina_spectrum", counted(&summary.tjurina_spectrum.numbers)),
        ("du_bois_level", json!(spectrum.du_bois_level())),
        ("rational_level", json!(spectrum.rational_level())),
    ];
    let hodge = summary.hodge.as_ref().map(|table| ("hodge", super::hodge::json(germ, table)));
    Ok(fields.into_iter().chain(hodge).map(|(name, value)| (name.to_owned(), value)).collect())
}

/// Rows of a number and its multiplicity.
pub(super) fn counted(rows: &[(Fraction, usize)]) -> Value {
    rows.iter().map(|(number, count)| json!([number.to_string(), count])).collect()
}
