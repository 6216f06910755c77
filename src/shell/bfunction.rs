//! `bl bfunction`.

use dmodules::report::{Report, Request};
use serde_json::Value;
use singularity::report::Written;

use super::Status;
use super::arguments::{BFunction, Engine, Output};
use super::info::print_watched;

pub fn run(options: &BFunction, engine: &Engine) -> Status {
    let declarations = options.names.declarations();
    let written = Written {
        polynomial: options.polynomial.trim(),
        minimal_polynomial: declarations.minimal_polynomial.as_deref(),
    };
    let request = Request { point: options.at.clone(), wants_strata: options.strata, wants_operator: options.operator };
    print_watched(engine, |control| {
        let report = Report::new(written.polynomial, &declarations, &request, engine.mode(), control)?;
        Ok(match options.output {
            Output { json: true, .. } => Value::from(report.json(written)).to_string(),
            Output { latex: true, .. } => report.latex(),
            _ => report.text(),
        })
    })
}
