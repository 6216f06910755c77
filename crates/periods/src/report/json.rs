//! The report as one JSON object. `docs/periods.md` describes the fields.

use algebra::arith::Mode;
use algebra::field::{Number, Polynomial};
use algebra::linalg::Matrix;
use serde_json::{Value, json};
use singularity::global::Reading;
use singularity::report::Written;
use singularity::report::json::{self, Fields};
use singularity::report::latex::Latex;
use singularity::report::text::Plain;

use super::Description;
use crate::exponents::{Equation, Location, Point};
use crate::findings::{Answer, Findings, PencilFindings};
use crate::lattice::{self, Lattice};
use crate::pencil::Form;

/// Rows of numbers as JSON. A [`Value`] has no room for long integers, so these are written here.
struct Numbers {
    name: &'static str,
    text: String,
}

pub fn json(Reading { hypersurface, digits, form, findings }: &Reading<Findings>, written: Written<'_>) -> String {
    let description = Description { findings, medium: &Plain };
    let reading = json::reading(findings.function.spelled(), *digits, form, hypersurface.field(), written);
    let mut fields = [json::subject(written, &hypersurface.names), reading].concat();
    let mut numbers = Vec::new();
    match &findings.answer {
        Answer::Series { series, equation } => {
            fields.push(("kind", json!("series")));
            numbers.push(Numbers { name: "series", text: description.row(series) });
            numbers.push(description.rows("recurrence", equation.operator.recurrence().iter().map(Vec::as_slice)));
        }
        Answer::Pencil(findings) => fields.extend(description.pencil_fields(findings)),
        Answer::Lattice(lattice, connection) => fields.extend(description.lattice_fields(*lattice, connection)),
    }
    if let Some(equation) = findings.equation() {
        let coefficients = &equation.operator.coefficients;
        numbers.push(description.rows("operator", (0..coefficients.rows()).map(|j| coefficients.row(j))));
        fields.extend(description.equation_fields(equation));
    }
    fields.push(("exact", json!(hypersurface.mode == Mode::Exact)));
    let fields = fields.into_iter().map(|(name, value)| (name, value.to_string()));
    let entries = fields.chain(numbers.into_iter().map(|Numbers { name, text }| (name, text)));
    format!("{{{}}}", Vec::from_iter(entries.map(|(name, text)| format!("\"{name}\":{text}"))).join(","))
}

fn matrix<T: Clone>(matrix: &Matrix<T>, spelled: impl Fn(&T) -> String) -> Value {
    (0..matrix.rows()).map(|i| Value::from_iter(matrix.row(i).iter().map(&spelled))).collect()
}

impl Description<'_, Plain> {
    /// An integer stays a number, and all else becomes a string.
    fn row(&self, numbers: &[Number]) -> String {
        let entry = |number: &Number| {
            number.as_integer().map_or_else(|| json!(self.number(number)).to_string(), ToString::to_string)
        };
        format!("[{}]", Vec::from_iter(numbers.iter().map(entry)).join(","))
    }

    fn rows<'n>(&self, name: &'static str, rows: impl Iterator<Item = &'n [Number]>) -> Numbers {
        Numbers { name, text: format!("[{}]", Vec::from_iter(rows.map(|row| self.row(row))).join(",")) }
    }

    fn by_parameter(&self, matrices: impl Iterator<Item = Value>) -> Value {
        Value::Object(self.member().field().parameters().into_iter().zip(matrices).collect())
    }

    fn equation_fields(&self, equation: &Equation) -> Fields {
        let Equation { operator, variable, is_least, .. } = equation;
        let point = |Point { location, exponents, .. }: &Point| {
            let at = match location {
                Location::Zero => variable.to_owned(),
                Location::Roots(poly) => self.polynomial(poly, &operator.field, &[variable.to_owned()]),
                Location::Infinity => "infinity".to_owned(),
            };
            json!({ "at": at, "exponents": Value::from_iter(exponents.iter().map(ToString::to_string)) })
        };
        vec![
            ("variable", json!(variable)),
            ("order", json!(operator.order())),
            ("least", json!(is_least)),
            ("singular_points", equation.singular_points().map(point).collect()),
            ("text", json!(equation.formula(&Plain))),
            ("latex", json!(equation.formula(&Latex))),
            ("ore_algebra", json!(equation.for_ore_algebra())),
        ]
    }

    fn pencil_fields(&self, PencilFindings { pencil, form, connection, .. }: &PencilFindings) -> Fields {
        let member = self.member();
        let as_object = |form: &Form| json!({ "numerator": member.spelled(&form.numerator), "pole": form.pole });
        let coordinates =
            form.as_ref().map(|_| Value::from_iter(connection.coordinates[0].iter().map(|number| self.number(number))));
        vec![
            ("kind", json!("hypersurfaces")),
            ("weights", json!(pencil.weights())),
            ("form", json!(form.as_ref().map(as_object))),
            ("basis", connection.basis.iter().map(as_object).collect()),
            ("independent", json!(connection.is_independent)),
            ("coordinates", json!(coordinates)),
            (
                "connection",
                self.by_parameter(connection.along.iter().map(|along| matrix(along, |number| self.number(number)))),
            ),
        ]
    }

    fn lattice_fields(&self, lattice: Lattice, connection: &lattice::Connection) -> Fields {
        let spelled = |entries: &Matrix<Polynomial>| {
            matrix(entries, |entry| self.polynomial(entry, &connection.field, &connection.names))
        };
        let (kind, precision) = match lattice {
            Lattice::Germ(order) => ("germ", Some(order)),
            Lattice::Unfolding(order) => ("unfolding", Some(order)),
            Lattice::Infinity => ("infinity", None),
        };
        vec![
            ("kind", json!(kind)),
            ("variable", json!(connection.names[0])),
            ("precision", json!(precision)),
            ("basis", connection.basis.iter().map(|element| self.function(element)).collect()),
            ("multiplication", spelled(&connection.t)),
            ("connection", self.by_parameter(connection.along.iter().map(spelled))),
        ]
    }
}
