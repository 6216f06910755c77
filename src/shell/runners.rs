//! Running the interpreter on scripts, on a pipe, or at the prompt.

use std::io::IsTerminal;
use std::rc::Rc;

use super::arguments::{Engine, Session};
use super::memory::Budget;
use super::terminal::{self, Terminal};
use super::watcher::Watcher;
use super::{Verdict, diagnostics, prompt, statistics};
use crate::builtins::TOPICS;
use crate::error::Error;
use crate::lang::syntax::{Lines, Scanner, Source};
use crate::lang::{Fault, Interpreter, Outcome};

/// What a shell reports for a process that SIGINT has ended.
const INTERRUPTED: i32 = 130;

pub struct Runner {
    pub interpreter: Interpreter,
    watcher: Watcher,
    statistics: bool,
}

impl Runner {
    /// Runs a piece of work under the watcher.
    pub fn watch(&mut self, work: impl FnOnce(&mut Interpreter) -> Outcome<()>) -> Outcome<()> {
        self.watcher.watch(|| work(&mut self.interpreter))
    }

    pub fn report_statistics(&self) {
        if self.statistics {
            statistics::print(&self.watcher.control);
        }
    }

    /// From now on Ctrl-C stops only the running statement.
    fn catch_interrupts(&self, exit_when_idle: bool) -> Result<(), String> {
        let watcher = self.watcher.clone();
        let handler = move || match watcher.is_busy() {
            false if exit_when_idle => std::process::exit(INTERRUPTED),
            _ => watcher.control.stop(Error::Interrupted),
        };
        ctrlc::set_handler(handler).map_err(|error| format!("cannot catch Ctrl-C: {error}"))
    }
}

pub fn run(session: &Session, engine: &Engine, budget: Budget) -> Verdict {
    let watcher = Watcher::start(budget);
    let interpreter = Interpreter::new(TOPICS, Box::new(Terminal), &watcher.control, engine.mode());
    let mut runner = Runner { interpreter, watcher, statistics: engine.stats };
    runner.interpreter.settings.ticks_per_second = session.ticks_per_sec.max(1).into();
    let mut sources: Vec<Rc<Source>> = session.code.iter().map(|code| Source::new("-c", code.as_str())).collect();
    let (dashes, files): (Vec<_>, Vec<_>) = session.files.iter().partition(|path| path.as_os_str() == "-");
    for path in files {
        sources.push(Source::from_file(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?);
    }
    let goes_on = session.interactive || sources.is_empty() || !dashes.is_empty();
    let outcome = sources.iter().try_for_each(|source| runner.watch(|interpreter| interpreter.run_script(source)));
    if let Err(Fault::Failed(failure)) = &outcome {
        terminal::remark(&diagnostics::render(failure));
    }
    let is_terminal = std::io::stdin().is_terminal();
    let verdict = match outcome {
        Err(Fault::Quit) => true,
        _ if goes_on && is_terminal => {
            runner.catch_interrupts(false)?;
            return prompt::run(&mut runner, session.quiet);
        }
        Ok(()) if goes_on => runner.catch_interrupts(true).and_then(|()| serve_pipe(&mut runner))?,
        _ => outcome.is_ok(),
    };
    runner.report_statistics();
    // The process is about to end, and freeing large values one by one only takes time.
    std::mem::forget(runner);
    Ok(verdict)
}

/// Runs each statement when it arrives. An error is a line of the output, and the rest goes on.
fn serve_pipe(runner: &mut Runner) -> Verdict {
    let (mut text, mut scanner, mut all_well) = (String::new(), Scanner::default(), true);
    let mut lines = Lines::new(std::io::stdin().lock());
    loop {
        let line = lines.next().transpose().map_err(|error| format!("cannot read the input: {error}"))?;
        text.push_str(line.as_deref().unwrap_or_default());
        let mut spans: Vec<_> = std::iter::from_fn(|| scanner.next(&text)).collect();
        spans.extend(scanner.rest(&text).filter(|_| line.is_none()));
        for span in &spans {
            let source = Source::new("input", &text[span.clone()]);
            match runner.watch(|interpreter| interpreter.run_statement(&source, 0..span.len())) {
                Ok(()) => {}
                Err(Fault::Failed(failure)) if terminal::print(&diagnostics::one_line(&failure)).is_ok() => {
                    all_well = false
                }
                Err(Fault::Failed(_)) => return Ok(false),
                Err(Fault::Quit) => return Ok(all_well),
            }
        }
        if line.is_none() {
            return Ok(all_well);
        }
        if let Some(last) = spans.last() {
            (text, scanner) = (text.split_off(last.end), Scanner::default());
        }
    }
}
