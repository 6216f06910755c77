//! `bl strata`.

use singularity::report::strata::{self, Findings};
use singularity::strata::Members;

use super::arguments::{Engine, Output, Strata};
use super::{Status, info};

pub fn run(options: &Strata, engine: &Engine) -> Status {
    info::print_watched(engine, |control| {
        let written = options.polynomial.trim();
        let family = Members::read(written, &options.names.declarations(), engine.mode(), control)?;
        let findings = Findings::new(&family, options.roots)?;
        Ok(match options.output {
            Output { json: true, .. } => strata::json(&family, written, &findings).to_string(),
            Output { latex: true, .. } => strata::latex(&family, &findings),
            _ => strata::text(&family, written, &findings),
        })
    })
}
