//! `bl info`.

use std::io::{ErrorKind, IsTerminal};

use super::arguments::{Engine, Info};
use super::watcher::Watcher;
use super::{Verdict, statistics, terminal};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::invariants::{Germ, Summary};
use crate::report;

pub fn run(options: &Info, engine: &Engine) -> Verdict {
    print_watched(engine, |control| describe(options, engine, control))
}

/// Prints the result of work that shows its progress and obeys Ctrl-C.
pub fn print_watched(engine: &Engine, work: impl FnOnce(&Control) -> Result<String>) -> Verdict {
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
    let germ = Germ::read(&options.polynomial, &declarations, engine.mode(), control)?;
    let summary = Summary::new(&germ)?.with_hodge(options.hodge)?;
    if let Some(path) = &options.svg {
        std::fs::write(path, report::svg(&summary)?)
            .map_err(|error| Error::invalid(format!("cannot write {}: {error}", path.display())))?;
    }
    if options.output.json {
        Ok(serde_json::Value::from(report::json(
            &summary,
            options.polynomial.trim(),
            declarations.minimal_polynomial.as_deref(),
        )?)
        .to_string())
    } else if options.output.latex {
        report::latex::document(&summary)
    } else {
        report::text(&summary, std::io::stdout().is_terminal())
    }
}
