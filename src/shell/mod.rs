//! The command line, and everything else that touches the terminal.

mod arguments;
mod diagnostics;
mod info;
mod memory;
mod prompt;
mod runners;
mod statistics;
mod survey;
mod terminal;
mod watcher;

use std::io::IsTerminal;
use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Subcommand};
use self::memory::Budget;
use crate::lang::STACK_SIZE;

/// Runs `bl` with the arguments of this process.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let wants_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
    colored::control::set_override(wants_colour && std::io::stderr().is_terminal());
    let worker = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(move || run(&arguments));
    match worker.map(std::thread::JoinHandle::join) {
        Ok(Ok(Ok(true))) => ExitCode::SUCCESS,
        Ok(Ok(Ok(false)) | Err(_)) => ExitCode::FAILURE,
        Ok(Ok(Err(message))) => diagnostics::fail(&message),
        Err(error) => diagnostics::fail(&format!("a memory limit leaves no room for the stack: {error}")),
    }
}

/// Whether all went well, or a message if nothing could be done.
type Verdict = Result<bool, String>;

fn run(arguments: &Arguments) -> Verdict {
    let (engine, budget) = (&arguments.engine, Budget::new(arguments.engine.max_memory));
    if let Some(threads) = engine.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
        pool.map_err(|error| format!("cannot start {threads} threads: {error}"))?;
    }
    match &arguments.subcommand {
        Some(Subcommand::Info(options)) => info::run(options, engine, budget),
        Some(Subcommand::Survey(options)) => survey::run(options, engine, budget),
        None => runners::run(&arguments.session, engine, budget),
    }
}
