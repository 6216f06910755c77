//! `bl survey`: one line of JSON, or one row of a table, for each germ of a file, in the order of the input.

mod columns;
mod entries;
mod input;
mod items;
mod layout;
mod output;
mod pool;
mod table;

use std::time::Instant;

use algebra::arith::Mode;
use algebra::control::Control;
use algebra::error::Error;
use serde_json::{Map, Value};
use singularity::invariants::{Germ, Summary};
use singularity::notation::Declarations;
use singularity::report;

use self::columns::Columns;
use self::entries::{Entry, Record};
use self::input::Input;
use self::output::Output;
use super::arguments::{Engine, Scope, Survey};
use super::resources::Resources;
use super::watcher::{FRAME, PATIENCE};
use super::{Status, info, statistics, terminal};

pub fn run(options: &Survey, engine: &Engine, resources: Resources) -> Status {
    let unreadable = |error: std::io::Error| format!("cannot read {}: {error}", options.input.display());
    // A first pass finds an unreadable file before any output is touched, and tells how far there is to go.
    let count = || Input::open(options)?.try_fold(0usize, |count, entry| entry.map(|_| count + 1));
    let is_file = options.input.as_os_str() != "-" && options.input.is_file();
    let total = is_file.then(count).transpose().map_err(unreadable)?;
    let total = total.map_or_else(String::new, |total| format!(" of {total}"));
    let mut input = Input::open(options).map_err(unreadable)?;
    let sample = || {
        report_on("x^2+y^3", &Declarations::default(), options.scope, Mode::Modular, &Control::default())
            .map_err(|error| error.to_string())
    };
    let mut output = Output::open(options, &mut input, Columns::new(options, sample)?)?;
    let mode = engine.mode();
    let scope = options.scope;
    let settings = pool::Settings { threads: resources.threads(), timeout: options.timeout, memory: resources.memory };
    let started = Instant::now();
    let mut shown = started;
    let receive = |record: Option<std::io::Result<Record>>| {
        let goes_on = record.map_or(Ok(true), |record| output.write(&record.map_err(unreadable)?))?;
        if started.elapsed() > PATIENCE && shown.elapsed() > FRAME {
            let Output { written, failed, .. } = output;
            let seconds = started.elapsed().as_secs();
            terminal::show_progress(&format!("{written}{total} germs, {failed} failed: {seconds} s"));
            shown = Instant::now();
        }
        Ok(goes_on)
    };
    pool::run(input, settings, move |entry, control| survey(entry, scope, mode, control), receive)?;
    drop(terminal::clear_progress());
    let Output { written, failed, .. } = output;
    if written == 0 {
        terminal::note("there was no germ to survey");
    }
    if engine.stats {
        let seconds = started.elapsed().as_secs_f64();
        terminal::remark(&format!("{written} germs in {seconds:.3} s on {} thread(s)", settings.threads));
        terminal::remark(&statistics::peak_memory());
    }
    if failed > 0 {
        return Err(format!("{failed} of {written} germs failed; their lines have the field `error`"));
    }
    Ok(true)
}

fn survey(entry: &Entry, scope: Scope, mode: Mode, control: &Control) -> Record {
    let report = Control::guard(|| {
        let declarations = entry.declarations.as_ref().map_err(Error::invalid)?;
        report_on(&entry.text, declarations, scope, mode, control)
    });
    entry.record(report.map_err(|error| error.to_string()))
}

fn report_on(
    text: &str,
    declarations: &Declarations,
    scope: Scope,
    mode: Mode,
    control: &Control,
) -> Result<Map<String, Value>, Error> {
    let written = report::Written { polynomial: text, minimal_polynomial: declarations.minimal_polynomial.as_deref() };
    if scope.is_global() {
        return report::global::json(&info::examine(text, declarations, scope, mode, control)?, written);
    }
    Ok(report::json(&Summary::new(&Germ::read(text, declarations, mode, control)?)?, written))
}
