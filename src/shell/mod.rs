//! The command line, and everything else that touches the terminal.

mod arguments;
mod bfunction;
mod curve;
mod diagnostics;
mod help;
pub mod host;
mod info;
mod periods;
mod pipe;
mod prompt;
mod resources;
mod runner;
mod session;
mod statistics;
mod strata;
mod survey;
mod terminal;
mod watcher;

use std::io::IsTerminal;
use std::process::ExitCode;

use self::arguments::{Arguments, Subcommand};
use self::resources::Resources;

/// Runs `bl` with the arguments of this process.
pub fn main() -> ExitCode {
    let arguments = Arguments::of_this_process();
    // A console of Windows shows colours, and clears the line of progress, only once it is told to.
    #[cfg(windows)]
    anstyle_query::windows::enable_ansi_colors();
    let wants_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
    colored::control::set_override(wants_colour && std::io::stderr().is_terminal());
    if arguments.engine.stats {
        statistics::start_clock();
    }
    let resources = Resources::establish(&arguments.engine);
    let worker = std::thread::Builder::new().stack_size(resources.stack).spawn(move || run(&arguments, resources));
    match worker.map(std::thread::JoinHandle::join) {
        Ok(Ok(Ok(true))) => ExitCode::SUCCESS,
        Ok(Ok(Ok(false)) | Err(_)) => ExitCode::FAILURE,
        Ok(Ok(Err(message))) => diagnostics::fail(&message),
        Err(error) => diagnostics::fail(&format!("a memory limit leaves no room for the stack: {error}")),
    }
}

/// Whether all went well, or a message if nothing could be done.
type Status = Result<bool, String>;

fn run(arguments: &Arguments, resources: Resources) -> Status {
    let engine = &arguments.engine;
    match &arguments.subcommand {
        Some(Subcommand::Survey(options)) => survey::run(options, engine, resources),
        Some(Subcommand::Info(options)) => resources.start_threads().and_then(|()| info::run(options, engine)),
        Some(Subcommand::Strata(options)) => resources.start_threads().and_then(|()| strata::run(options, engine)),
        Some(Subcommand::Bfunction(options)) => {
            resources.start_threads().and_then(|()| bfunction::run(options, engine))
        }
        Some(Subcommand::Curve(options)) => resources.start_threads().and_then(|()| curve::run(options, engine)),
        Some(Subcommand::Periods(options)) => resources.start_threads().and_then(|()| periods::run(options, engine)),
        Some(Subcommand::Help { subject }) => help::run(&subject.join(" "), engine, resources),
        None => resources.start_threads().and_then(|()| session::run(&arguments.session, engine, resources)),
    }
}
