//! `help` and `example`.

use super::Interpreter;
use crate::lang::syntax::Source;
use crate::lang::value::Data;
use crate::lang::vocabulary::is_built_in;
use crate::lang::{Builtin, Fault, Outcome};

const WIDTH: usize = 80;

/// Breaks words into indented lines.
fn wrapped<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let mut lines = vec![String::from(" ")];
    for word in words {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(format!("  {word}")),
        }
    }
    lines.join("\n")
}

impl Interpreter {
    /// The entry for a name, which may be a word in the signature of a statement.
    fn entry(&self, name: &str) -> Outcome<&'static Builtin> {
        let begins_a_signature =
            |builtin: &&Builtin| builtin.signatures.iter().any(|s| s.split([' ', '(', ';']).next() == Some(name));
        let entry = self
            .builtins
            .get(name)
            .copied()
            .or_else(|| self.topics.iter().flat_map(|topic| topic.builtins).find(begins_a_signature));
        entry.ok_or_else(|| {
            let advice = self
                .closest_name(name)
                .map_or("`help;` lists all entries".to_owned(), |closest| format!("did you mean `{closest}`?"));
            Fault::new(format!("there is no help for `{name}`")).with_help(advice)
        })
    }

    pub(super) fn help(&mut self, topic: Option<&str>) -> Outcome<()> {
        let text = match topic.filter(|name| !name.is_empty() && !name.strip_suffix(".lib").is_some_and(is_built_in)) {
            None => {
                let listed = self.topics.iter().map(|topic| {
                    format!("{}\n{}\n", topic.title, wrapped(topic.builtins.iter().map(|builtin| builtin.name)))
                });
                listed.collect::<String>() + "\nTry `help bernstein;` or `example bernstein;`. Leave with `quit;`."
            }
            Some(name) => match self.find(name).map(|(_, variable)| &variable.data) {
                Some(Data::Proc(procedure)) => format!("proc {name}\n{}", procedure.help),
                _ => {
                    let entry = self.entry(name)?;
                    format!(
                        "{}\n{}\nExample:\n  {}",
                        entry.signatures.join("\n"),
                        wrapped(entry.summary.split(' ')),
                        entry.example.replace('\n', "\n  ")
                    )
                }
            },
        };
        self.print(&text)
    }

    /// Shows an example and runs it, leaving the session as it was.
    pub(super) fn run_example(&mut self, topic: Option<&str>) -> Outcome<()> {
        let name = topic.ok_or_else(|| Fault::new("name what to show, as in `example bernstein;`"))?;
        let example = match self.find(name).map(|(_, variable)| &variable.data) {
            Some(Data::Proc(procedure)) => {
                procedure.example.borrow().clone().ok_or_else(|| Fault::new(format!("{name} has no example")))?
            }
            _ => self.entry(name)?.example.to_owned(),
        };
        self.print(&format!("> {}", example.replace('\n', "\n> ")))?;
        self.without_trace(|interpreter| {
            interpreter.in_frame(|interpreter| {
                interpreter.ring = None;
                interpreter.run_script(&Source::new("example", example))
            })
        })
    }
}
