//! The interactive prompt.

mod completion;
mod highlighting;

use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Editor};

use super::runners::Runner;
use super::{Verdict, diagnostics, terminal};
use crate::lang::Fault;
use crate::lang::syntax::{Scanner, Source, is_unfinished};

const HISTORY_SIZE: usize = 10_000;

/// Completes, hints, highlights, and tells when a statement is whole.
struct Assistant {
    /// The variables that are visible now.
    names: Vec<String>,
    /// Whether the line is being drawn for the last time, and so without a matching bracket.
    is_final: std::cell::Cell<bool>,
}

impl rustyline::Helper for Assistant {}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        Ok(if is_unfinished(context.input()) { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

fn history_path() -> Option<PathBuf> {
    let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    variable("BL_HISTORY").or_else(|| {
        let state = variable("XDG_STATE_HOME").or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("bl");
        std::fs::create_dir_all(&state).ok()?;
        Some(state.join("history"))
    })
}

fn editor() -> rustyline::Result<Editor<Assistant, FileHistory>> {
    let config = Config::builder().max_history_size(HISTORY_SIZE)?.completion_type(CompletionType::List).build();
    Editor::with_config(config)
}

pub fn run(runner: &mut Runner, quiet: bool) -> Verdict {
    let (mut editor, history) = (editor().map_err(|error| format!("cannot open the prompt: {error}"))?, history_path());
    // A history that cannot be read or written is no reason to refuse a session.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    if !quiet {
        terminal::remark(&format!(
            "bl {}. Type `help` for a list of functions, and `quit` to leave.",
            env!("CARGO_PKG_VERSION")
        ));
    }
    loop {
        editor.set_helper(Some(Assistant { names: runner.interpreter.visible_names(), is_final: false.into() }));
        let input = match editor.readline("> ") {
            Ok(input) if input.trim().is_empty() => continue,
            Ok(input) => input,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(true),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                diagnostics::fail("the terminal sent text that is not UTF-8");
                continue;
            }
            Err(error) => return Err(format!("cannot read from the terminal: {error}")),
        };
        let _ = editor
            .add_history_entry(input.trim_end())
            .map(|_| history.as_ref().map(|path| editor.append_history(path)));
        let (source, mut scanner) = (Source::new("input", input), Scanner::default());
        let mut spans: Vec<_> = std::iter::from_fn(|| scanner.next(&source.text)).collect();
        spans.extend(scanner.rest(&source.text));
        // Like a script, a pasted text stops at its first error.
        match runner
            .watch(|interpreter| spans.into_iter().try_for_each(|span| interpreter.run_statement(&source, span)))
        {
            Ok(()) => runner.report_statistics(),
            Err(Fault::Failed(failure)) => terminal::remark(&diagnostics::render(&failure)),
            Err(Fault::Quit) => return Ok(true),
        }
    }
}
