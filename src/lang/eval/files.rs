//! Statements that read or write scripts: `LIB`, `<` and `save`.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use algebra::control::Control;

use super::Interpreter;
use super::statement::Flow;
use crate::lang::syntax::{Source, Statement, StatementKind, quote_help_texts};
use crate::lang::vocabulary::{ADDED_LIBRARIES, LIBRARIES, is_built_in};
use crate::lang::{Fault, Outcome};

/// A file in the working directory, or else beside the script that names it.
fn locate(name: &str, from: &Source) -> Option<PathBuf> {
    let beside = Path::new(&from.name).parent().map(|directory| directory.join(name));
    [PathBuf::from(name)].into_iter().chain(beside).find(|path| path.is_file())
}

fn read(path: &Path) -> Outcome<Rc<Source>> {
    Source::from_file(path).map_err(|error| Fault::new(format!("cannot read {}: {error}", path.display())))
}

impl Interpreter {
    pub(super) fn include(&mut self, name: &str, from: &Source) -> Outcome<Flow> {
        let source = read(&locate(name, from).unwrap_or_else(|| name.into()))?;
        self.run_source(&source, |_| true)
    }

    /// Loads a user's library once. Its procedures are global, wherever it is loaded.
    pub(super) fn load_library(&mut self, name: &str, from: &Source) -> Outcome<()> {
        let path = match locate(name, from).or_else(|| locate(&format!("{name}.lib"), from)) {
            _ if LIBRARIES.contains(&name.trim_end_matches(".lib")) => return Ok(()),
            Some(path) => path,
            None if is_built_in(name.trim_end_matches(".lib")) => return Ok(()),
            None => {
                let fault = Fault::new(format!(
                    "the library {name} is not a file here, nor one of Singular's that bl supports"
                ));
                let mut known = [LIBRARIES, ADDED_LIBRARIES].concat();
                known.sort_unstable();
                return Err(fault.with_help(format!("built in are {}.lib", known.join(".lib, "))));
            }
        };
        let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
        if self.libraries.contains(&identity) {
            return Ok(());
        }
        self.libraries.push(identity);
        let is_header = |statement: &Statement| match &statement.kind {
            StatementKind::Assign { targets, .. } => {
                targets[0].as_name().is_some_and(|name| ["version", "category", "info"].contains(&&**name))
            }
            _ => false,
        };
        let source = read(&path)?;
        let source = Source::new(source.name.as_str(), quote_help_texts(&source.text));
        let calls = std::mem::take(&mut self.store.calls);
        let outcome = Control::guard(|| self.run_source(&source, |statement| !is_header(statement)));
        self.store.calls = calls;
        outcome.and_then(Flow::into_end)
    }

    pub(super) fn save(&self, name: &str) -> Outcome<()> {
        let ended = |statement: &String| match statement.trim_end() {
            whole if whole.ends_with(';') => format!("{whole}\n"),
            // The statement may end in a comment.
            open if open.contains("//") => format!("{open}\n;\n"),
            open => format!("{open};\n"),
        };
        std::fs::write(name, self.transcript.iter().map(ended).collect::<String>())
            .map_err(|error| Fault::new(format!("cannot write {name}: {error}")))
    }
}
