//! `bl help`.

use clap::CommandFactory;

use super::arguments::{Arguments, Engine};
use super::resources::Resources;
use super::runner::Runner;
use super::{Status, diagnostics, terminal};
use crate::lang::Fault;

pub fn run(subject: &str, engine: &Engine, resources: Resources) -> Status {
    let mut command = Arguments::command();
    command.build();
    let usage = if subject.is_empty() { Some(&mut command) } else { command.find_subcommand_mut(subject) };
    if let Some(usage) = usage {
        return Ok(terminal::print(usage.render_long_help().to_string().trim_end()).is_ok());
    }
    match Runner::new(engine, resources, false).interpreter.help(Some(subject)) {
        Err(Fault::Failed(failure)) => {
            terminal::remark(&diagnostics::render(&failure));
            Ok(false)
        }
        _ => Ok(true),
    }
}
