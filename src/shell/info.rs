//! `bl info`.

use std::io::{ErrorKind, IsTerminal};

use algebra::arith::Mode;
use algebra::control::Control;
use algebra::error::{Error, Result};
use serde_json::Value;
use singularity::global::{Hypersurface, LaurentPolynomial, Reading};
use singularity::invariants::{ELSEWHERE, Germ, Summary};
use singularity::notation::Declarations;
use singularity::report::global::{self, Findings};
use singularity::report::{self, Written};

use super::arguments::{Engine, Info, Output, Scope};
use super::watcher::Watcher;
use super::{Status, statistics, terminal};

pub fn run(options: &Info, engine: &Engine) -> Status {
    print_watched(engine, |control| describe(options, engine, control))
}

/// Prints the result of work that shows its progress and obeys Ctrl-C.
pub fn print_watched(engine: &Engine, work: impl FnOnce(&Control) -> Result<String>) -> Status {
    let watcher = Watcher::start();
    let text = watcher.watch(|| Control::guard(|| work(&watcher.control))).map_err(|error| error.to_string())?;
    if engine.stats {
        statistics::print(&watcher.control);
    }
    match terminal::print(&text) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("cannot write the output: {error}")),
        _ => Ok(true),
    }
}

fn describe(options: &Info, engine: &Engine, control: &Control) -> Result<String> {
    let declarations = options.names.declarations();
    let written = Written {
        polynomial: options.polynomial.trim(),
        minimal_polynomial: declarations.minimal_polynomial.as_deref(),
    };
    if options.scope.is_global() {
        let reading = examine(written.polynomial, &declarations, options.scope, engine.mode(), control)?;
        return match options.output {
            Output { json: true, .. } => Ok(Value::from(global::json(&reading, written)?).to_string()),
            Output { latex: true, .. } => global::latex(&reading),
            _ => global::text(&reading),
        };
    }
    options.svg.iter().try_for_each(|path| report::check_picture_name(path))?;
    let germ = Germ::read(&options.polynomial, &declarations, engine.mode(), control)
        .map_err(|error| Error::invalid(advised(&error)))?;
    let summary = Summary::new(&germ)?.with_hodge(options.hodge)?;
    if let Some(path) = &options.svg {
        std::fs::write(path, report::svg(&summary)?)
            .map_err(|error| Error::invalid(format!("cannot write {}: {error}", path.display())))?;
    }
    Ok(match options.output {
        Output { json: true, .. } => Value::from(report::json(&summary, written)).to_string(),
        Output { latex: true, .. } => report::latex::document(&summary),
        _ => report::text(&summary, std::io::stdout().is_terminal()),
    })
}

/// The message of an error about the origin, with the advice to look elsewhere.
pub fn advised(error: &Error) -> String {
    let is_elsewhere = matches!(error, Error::Smooth(_) | Error::NonzeroAtOrigin(_));
    format!("{error}{}", if is_elsewhere { ELSEWHERE } else { "" })
}

/// Answers a question about a polynomial as a whole.
pub fn examine(
    text: &str,
    declarations: &Declarations,
    scope: Scope,
    mode: Mode,
    control: &Control,
) -> Result<Reading<Findings>> {
    if scope.infinity {
        let find =
            |function: &LaurentPolynomial| Ok(Findings::Infinity(Box::new(function.clone()), function.at_infinity()?));
        return Reading::with_poles(text, declarations, mode, control, find);
    }
    let find = |hypersurface: &Hypersurface| match scope {
        Scope { projective: true, .. } => hypersurface.projective_singularities().map(Box::new).map(Findings::Points),
        _ => hypersurface.singularities().map(Box::new).map(Findings::Points),
    };
    let is_telling = |findings: &Findings| !matches!(findings, Findings::Points(all) if all.orbits.is_empty());
    Reading::new(text, declarations, mode, control, find, is_telling)
}
