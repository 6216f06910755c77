//! `bl periods`.

use periods::findings::Request;
use periods::lattice::Lattice;
use periods::report;
use singularity::report::Written;

use super::Status;
use super::arguments::{Engine, LatticeChoice, Output, Periods};
use super::info::print_watched;

const USUAL_ORDER: usize = 3;

pub fn run(options: &Periods, engine: &Engine) -> Status {
    let declarations = options.names.declarations();
    let written = Written {
        polynomial: options.polynomial.trim(),
        minimal_polynomial: declarations.minimal_polynomial.as_deref(),
    };
    let order = options.order.map_or(USUAL_ORDER, usize::from);
    let lattice = match options.lattice {
        LatticeChoice { germ: true, .. } => Some(Lattice::Germ(order)),
        LatticeChoice { unfolding: true, .. } => Some(Lattice::Unfolding(order)),
        _ if options.order.is_some() => return Err("--order is for --germ and --unfolding".to_owned()),
        LatticeChoice { infinity: true, .. } => Some(Lattice::Infinity),
        _ => None,
    };
    let request = Request { lattice, form: options.form.clone(), pole: options.pole, terms: options.terms };
    print_watched(engine, |control| {
        let reading = request.read(written.polynomial, &declarations, engine.mode(), control)?;
        Ok(match options.output {
            Output { json: true, .. } => report::json(&reading, written),
            Output { latex: true, .. } => report::latex(&reading),
            _ => report::text(&reading),
        })
    })
}
