//! Statements from another program.

use super::runner::Runner;
use super::{Verdict, diagnostics, terminal};
use crate::lang::syntax::{Lines, Scanner, Source};
use crate::lang::{Failure, Fault};

/// Runs each statement when it arrives. An error is a line of the output, and the rest goes on.
/// On a terminal, a program waits for a prompt after each line, and knows an error by Singular's second line.
pub fn serve(runner: &mut Runner, on_terminal: bool) -> Verdict {
    runner.catch_interrupts(!on_terminal)?;
    let report = |failure: &Failure| {
        // The program would take this pair of characters for the prompt.
        let for_terminal = |line: String| line.replace("> ", ">") + "\n   ? error occurred in or before this line";
        terminal::print(&if on_terminal {
            for_terminal(diagnostics::one_line(failure))
        } else {
            diagnostics::one_line(failure)
        })
    };
    let mut lines = Lines::new(std::io::stdin().lock());
    let mut scanner = Scanner::default();
    let mut text = String::new();
    let mut all_well = true;
    loop {
        if on_terminal && terminal::prompt().is_err() {
            return Ok(false);
        }
        let line = lines.next().transpose().map_err(|error| format!("cannot read the input: {error}"))?;
        text.push_str(line.as_deref().unwrap_or_default());
        let mut consumed = 0;
        for span in scanner.statements(&text, line.is_none()) {
            consumed = span.end;
            let source = Source::new("input", &text[span]);
            match runner.watch(|interpreter| interpreter.run_statement(&source, 0..source.text.len())) {
                Ok(()) => {}
                Err(Fault::Failed(failure)) if report(&failure).is_ok() => all_well = false,
                Err(Fault::Failed(_)) => return Ok(false),
                Err(Fault::Quit) => return Ok(all_well),
            }
        }
        if line.is_none() {
            return Ok(all_well);
        }
        if consumed > 0 {
            text = text.split_off(consumed);
            scanner = Scanner::default();
        }
    }
}
