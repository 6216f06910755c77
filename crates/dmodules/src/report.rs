//! The report of `bl bfunction`, as text, LaTeX and JSON.

use algebra::arith::Mode;
use algebra::control::Control;
use algebra::error::Result;
use algebra::field::{Number, Polynomial, Spelling, Writer};
use algebra::ideal::StandardBasis;
use serde_json::{Map, Value, json};
use singularity::global::Reading;
use singularity::invariants::BernsteinSato;
use singularity::notation::Declarations;
use singularity::report::describer::Describer;
use singularity::report::latex::{self, Latex};
use singularity::report::text::{self, Plain};
use singularity::report::{Line, Medium, Written, bernstein_factors, counted, json, provenance};

use crate::bfunction::{self, Locus};
use crate::reading::{self, Pointed};

/// What is wanted beside the b-function.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// The coordinates of a point, for the local b-function there. The other two are about the global one.
    pub point: Option<String>,
    pub wants_strata: bool,
    pub wants_operator: bool,
}

pub struct Report {
    reading: Reading<()>,
    point: Option<Vec<Number>>,
    bernstein: BernsteinSato,
    loci: Option<Vec<Locus>>,
    operator: Option<Polynomial>,
}

impl Report {
    pub fn new(
        text: &str,
        declarations: &Declarations,
        request: &Request,
        mode: Mode,
        control: &Control,
    ) -> Result<Self> {
        let mut reading = reading::polynomial(text, declarations, mode, control)?;
        if let Some(coordinates) = &request.point {
            if request.wants_strata || request.wants_operator {
                let reason = "the strata and the operator belong to the global b-function, and take no point";
                return Err(algebra::error::Error::invalid(reason));
            }
            let Pointed { hypersurface, point } = reading::point(&reading.hypersurface, coordinates, declarations)?;
            let bernstein = bfunction::at(&hypersurface, &point)?;
            reading.hypersurface = hypersurface;
            return Ok(Self { reading, point: Some(point), bernstein, loci: None, operator: None });
        }
        let hypersurface = &reading.hypersurface;
        let bernstein = bfunction::global(hypersurface)?;
        let loci = request.wants_strata.then(|| bfunction::loci(hypersurface, &bernstein)).transpose()?;
        let operator =
            || bfunction::operator(hypersurface, &bfunction::operators_of(hypersurface).expanded(&bernstein)?);
        let operator = request.wants_operator.then(operator).transpose()?;
        Ok(Self { reading, point: None, bernstein, loci, operator })
    }

    /// The names of x, of ∂ and of s in a medium.
    fn operator_names(&self, medium: &impl Medium) -> Vec<String> {
        let hypersurface = &self.reading.hypersurface;
        let mut names = bfunction::operator_names(hypersurface);
        if medium.spelling() == Spelling::Latex {
            let variables = medium.names(&hypersurface.names);
            let derivatives = variables.iter().map(|name| format!("\\partial_{{{name}}}"));
            let s = medium.names(&names[2 * variables.len()..]);
            names = variables.iter().cloned().chain(derivatives).chain(s).collect();
        }
        names
    }

    fn writer<'a>(&'a self, names: &'a [String], medium: &impl Medium) -> Writer<'a> {
        let field = self.reading.hypersurface.field();
        Writer::new(medium.spelling(), field, names).with_generators(medium.names(&field.names()))
    }

    fn sections(&self, medium: &impl Medium) -> Vec<Vec<Line>> {
        let describer = Describer(medium);
        let names = medium.names(&self.reading.hypersurface.names);
        let writer = self.writer(&names, medium);
        let point = self.point.iter().map(|point| {
            describer
                .formula("point", format!("({})", Vec::from_iter(point.iter().map(|c| writer.number(c))).join(", ")))
        });
        let label = if self.point.is_some() { "local b-function" } else { "global b-function" };
        let minimal_exponent = match self.bernstein.minimal_exponent() {
            Some(exponent) => describer.formula("minimal exponent", describer.fraction(exponent)),
            None => Line::words("minimal exponent", "infinite, since the hypersurface is smooth"),
        };
        let numbers = point.chain([
            Line::formulas(label, "", bernstein_factors(&self.bernstein, medium), medium),
            describer.formula("log canonical threshold", describer.fraction(self.bernstein.log_canonical_threshold())),
            minimal_exponent,
        ]);

        let component = |prime: &StandardBasis| {
            let equations = prime.elements().iter().map(|poly| medium.long(writer.polynomial(poly)));
            medium.formula(Vec::from_iter(equations).join(" = ") + " = 0")
        };
        let locus = |Locus { root, multiplicity, components }: &Locus| {
            let factor = bernstein_factors(&BernsteinSato::from_factors([(*root, *multiplicity)]), medium).concat();
            let places = Vec::from_iter(components.iter().map(component)).join(", or ");
            Line::one("local factor", format!("{} where {places}", medium.formula(factor)))
        };
        let operator = |operator: &Polynomial| {
            let text = self.writer(&self.operator_names(medium), medium).polynomial(operator);
            vec![describer.formula("operator", medium.long(text))]
        };
        let loci = self.loci.iter().map(|loci| loci.iter().map(locus).collect());
        [numbers.collect()].into_iter().chain(loci).chain(self.operator.iter().map(operator)).collect()
    }

    pub fn text(&self) -> String {
        let Reading { hypersurface, digits, form, .. } = &self.reading;
        let heading = text::heading(&hypersurface.spelled(&hypersurface.f), &hypersurface.names, *digits).into_iter();
        let read_as = form.describe().map(|form| Line::one("read as", form));
        let heading = heading.chain(read_as).chain(provenance(hypersurface.field(), None, &Plain));
        Vec::from_iter([heading.collect()].into_iter().chain(self.sections(&Plain)).map(text::paragraph)).join("\n\n")
    }

    pub fn latex(&self) -> String {
        let Reading { hypersurface, form, .. } = &self.reading;
        let heading = latex::heading("polynomial", &hypersurface.f, &hypersurface.names, hypersurface.field(), form);
        let lines = heading.into_iter().chain(provenance(hypersurface.field(), None, &Latex));
        latex::framed(&latex::description(lines.chain(self.sections(&Latex).into_iter().flatten())))
    }

    /// `docs/bfunctions.md` describes the fields.
    pub fn json(&self, written: Written<'_>) -> Map<String, Value> {
        let Reading { hypersurface, digits, form, .. } = &self.reading;
        let writer = self.writer(&hypersurface.names, &Plain);
        let point = self.point.as_ref().map(|point| Value::from_iter(point.iter().map(|c| writer.number(c))));
        let mut fields = vec![
            ("point", json!(point)),
            ("bernstein", counted(&self.bernstein.roots)),
            ("lct", json!(self.bernstein.log_canonical_threshold().to_string())),
            ("minimal_exponent", json!(self.bernstein.minimal_exponent().map(|exponent| exponent.to_string()))),
        ];
        let component =
            |prime: &StandardBasis| Value::from_iter(prime.elements().iter().map(|poly| writer.polynomial(poly)));
        let locus = |Locus { root, multiplicity, components }: &Locus| {
            let components = Value::from_iter(components.iter().map(component));
            json!({ "root": root.to_string(), "multiplicity": multiplicity, "components": components })
        };
        fields.extend(self.loci.iter().map(|loci| ("strata", loci.iter().map(locus).collect())));
        if let Some(operator) = &self.operator {
            let names = self.operator_names(&Plain);
            fields.push(("operator", json!(self.writer(&names, &Plain).polynomial(operator))));
            fields.push(("operator_vars", json!(names.join(","))));
        }
        let reading =
            json::reading(hypersurface.spelled(&hypersurface.f), *digits, form, hypersurface.field(), written);
        json::object([json::subject(written, &hypersurface.names), fields, reading])
    }
}
