//! `bl survey`: one JSON line for each germ of a file, in the order of the input.

mod entries;
mod output;
mod pool;

use std::io::{BufRead, BufReader};
use std::time::Instant;

use serde_json::{Map, Value};

use self::entries::{Entries, Entry};
use self::output::Output;
use super::arguments::{Engine, Survey, variable_names};
use super::memory::Budget;
use super::watcher::PATIENCE;
use super::{Verdict, statistics, terminal};
use crate::arith::Mode;
use crate::control::Control;
use crate::error::Error;
use crate::invariants::{Germ, Summary};
use crate::report;

/// A finished line of the output.
struct Record {
    text: String,
    failed: bool,
}

pub fn run(options: &Survey, engine: &Engine, budget: Budget) -> Verdict {
    let unreadable = |error: std::io::Error| format!("cannot read {}: {error}", options.input.display());
    let is_standard_input = options.input.as_os_str() == "-";
    let open = || -> std::io::Result<_> {
        let reader: Box<dyn BufRead + Send> = match is_standard_input {
            true => Box::new(BufReader::new(std::io::stdin())),
            false => Box::new(BufReader::new(std::fs::File::open(&options.input)?)),
        };
        Ok(Entries::new(reader, options.vars.as_deref().map(variable_names), options.shard))
    };
    // A first pass finds an unreadable file before any output is touched, and tells how far there is to go.
    let count = || open()?.try_fold(0, |count, entry| entry.map(|_| count + 1));
    let total = (!is_standard_input && options.input.is_file()).then(count).transpose().map_err(unreadable)?;
    let mut entries = open().map_err(unreadable)?;
    let mut output = Output::open(options, &mut entries)?;
    let (mode, started) = (engine.mode(), Instant::now());
    let threads =
        engine.threads.map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from);
    let mut shown = started;
    let settings = pool::Settings { threads, timeout: options.timeout, budget };
    pool::run(
        entries,
        &settings,
        move |entry, control| record(&entry, mode, control),
        |record| {
            let goes_on = record.map_or(Ok(true), |record| output.write(&record.map_err(unreadable)?))?;
            if started.elapsed() > PATIENCE && shown.elapsed() > PATIENCE / 10 {
                let total = total.map_or_else(String::new, |total: usize| format!(" of {total}"));
                terminal::show_progress(&format!(
                    "{}{total} germs, {} failed: {:.0} s",
                    output.written,
                    output.failed,
                    started.elapsed().as_secs_f64()
                ));
                shown = Instant::now();
            }
            Ok(goes_on)
        },
    )?;
    drop(terminal::clear_progress());
    if output.written == 0 {
        terminal::note("there was no germ to survey");
    }
    if engine.stats {
        terminal::remark(&format!(
            "{} germs in {:.3} s on {threads} thread(s)",
            output.written,
            started.elapsed().as_secs_f64()
        ));
        statistics::peak_memory().iter().for_each(|line| terminal::remark(line));
    }
    if output.failed > 0 {
        return Err(format!(
            "{} of {} germs failed; their lines have the field `error`",
            output.failed, output.written
        ));
    }
    Ok(true)
}

/// The fields that say which germ a record is about.
fn identity(entry: &Entry) -> Map<String, Value> {
    let name = entry.name.clone().map(|name| ("name", name));
    let fields = [("format", report::FORMAT.into()), ("line", entry.line.into())]
        .into_iter()
        .chain(name)
        .chain([("f", entry.text.as_str().into())]);
    fields.map(|(key, value)| (key.to_owned(), value)).collect()
}

fn record(entry: &Entry, mode: Mode, control: &Control) -> Record {
    let report = Control::guard(|| {
        let names = entry.variables.as_ref().map_err(Error::invalid)?;
        report::json(&Summary::new(&Germ::read(&entry.text, names.as_deref(), mode, control)?)?, &entry.text)
    });
    let (mut fields, failed) = (identity(entry), report.is_err());
    fields.extend(report.unwrap_or_else(|error| Map::from_iter([("error".to_owned(), error.to_string().into())])));
    Record { text: Value::from(fields).to_string(), failed }
}
