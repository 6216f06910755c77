//! `bl bfunction`.

use dmodules::findings::{Findings, Request};
use serde_json::Value;
use singularity::report::Written;

use super::Status;
use super::arguments::{BFunction, Engine, Output};
use super::info::print_watched;

pub fn run(options: &BFunction, engine: &Engine) -> Status {
    let declarations = options.names.declarations();
    let all = Vec::from_iter([&options.polynomial].into_iter().chain(&options.more).map(|text| text.trim())).join(",");
    let written = Written { polynomial: &all, minimal_polynomial: declarations.minimal_polynomial.as_deref() };
    let request = Request {
        point: options.at.clone(),
        wants_strata: options.strata,
        wants_operator: options.operator,
        jumps: options.jumps.clone(),
        hodge: options.hodge,
    };
    print_watched(engine, |control| {
        let report = Findings::new(written.polynomial, &declarations, &request, engine.mode(), control)?;
        Ok(match options.output {
            Output { json: true, .. } => Value::from(report.json(written)).to_string(),
            Output { latex: true, .. } => report.latex(),
            _ => report.text(),
        })
    })
}
