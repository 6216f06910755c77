//! `bl strata`.

use singularity::curves::Characteristic;
use singularity::report::strata::{self, Findings, Question};
use singularity::strata::Members;

use super::arguments::{Engine, Output, Strata};
use super::{Status, info};

pub fn run(options: &Strata, engine: &Engine) -> Status {
    info::print_watched(engine, |control| {
        let (given, declarations, mode) = (options.polynomial.trim(), options.names.declarations(), engine.mode());
        let of_branches = |branch| Members::of_branches(&branch, declarations.variables.as_deref(), mode, control);
        let (family, written) = match options {
            Strata { semigroup: true, .. } => of_branches(Characteristic::read_semigroup(given)?)?,
            Strata { characteristic: true, .. } => of_branches(Characteristic::read(given)?)?,
            _ => (Members::read(given, &declarations, mode, control)?, given.to_owned()),
        };
        let question = match options {
            Strata { roots: true, .. } => Question::Roots,
            Strata { tjurina: true, .. } => Question::Tjurina,
            _ => Question::Strata,
        };
        let findings = Findings::new(&family, question)?;
        Ok(match options.output {
            Output { json: true, .. } => strata::json(&family, &written, &findings).to_string(),
            Output { latex: true, .. } => strata::latex(&family, &findings)?,
            _ => strata::text(&family, &written, &findings),
        })
    })
}
