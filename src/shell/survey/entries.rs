//! The germs of a survey's input, read one at a time.

use std::io::{self, BufRead};
use std::sync::Once;

use serde_json::Value;

use crate::lang::syntax::Lines;
use crate::shell::arguments::variable_names;
use crate::shell::terminal;

pub struct Entry {
    /// The number of its line in the input, from 1.
    pub line: usize,
    pub text: String,
    pub name: Option<Value>,
    /// The variables if they are given, or what is wrong with the line.
    pub variables: Result<Option<Vec<String>>, String>,
}

pub struct Entries<R> {
    lines: Lines<R>,
    lines_seen: usize,
    variables: Option<Vec<String>>,
    shard: (usize, usize),
    germs_seen: usize,
}

impl<R: BufRead> Entries<R> {
    pub fn new(reader: R, variables: Option<Vec<String>>, shard: (usize, usize)) -> Self {
        Self { lines: Lines::new(reader), lines_seen: 0, variables, shard, germs_seen: 0 }
    }

    fn entry(&self, line: usize, text: &str) -> Entry {
        let mut entry = Entry { line, text: text.to_owned(), name: None, variables: Ok(self.variables.clone()) };
        if is_json(text)
            && let Err(fault) = read_json(&mut entry)
        {
            entry.variables = Err(fault);
        }
        entry
    }
}

/// LaTeX may begin with a brace too, but not with a key after it.
fn is_json(text: &str) -> bool {
    text.strip_prefix('{').is_some_and(|rest| rest.contains(':') || rest.trim() == "}")
}

fn read_json(entry: &mut Entry) -> Result<(), String> {
    let mut object: serde_json::Map<String, Value> =
        serde_json::from_str(&entry.text).map_err(|error| format!("the line is not valid JSON: {error}"))?;
    entry.name = object.remove("name");
    entry.text =
        object.get("f").and_then(Value::as_str).ok_or("the line has no field `f` with a string")?.trim().to_owned();
    let names = match object.get("vars") {
        None | Some(Value::Null) => return Ok(()),
        Some(Value::String(list)) => Some(variable_names(list)),
        Some(other) => {
            other.as_array().and_then(|names| names.iter().map(|name| Some(name.as_str()?.trim().to_owned())).collect())
        }
    };
    entry.variables = Ok(Some(names.ok_or("the field `vars` must be a string or a list of strings")?));
    Ok(())
}

/// A line without its comment, which begins with `#`, `//` or `%`.
fn content(line: &str) -> &str {
    let line = line.trim_matches(|c: char| c.is_whitespace() || "\u{FEFF}\u{200B}\u{1A}".contains(c));
    let comment = ["#", "//", "%"].iter().filter_map(|mark| line.find(mark)).min().filter(|_| !is_json(line));
    line[..comment.unwrap_or(line.len())].trim_end()
}

impl<R: BufRead> Iterator for Entries<R> {
    type Item = io::Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let line = match self.lines.next()? {
                Ok(line) => line,
                Err(error) => return Some(Err(error)),
            };
            self.lines_seen += 1;
            let text = content(&line);
            self.germs_seen += usize::from(!text.is_empty());
            if !text.is_empty() && (self.germs_seen - 1) % self.shard.1 + 1 == self.shard.0 {
                if self.lines.is_legacy && !text.is_ascii() {
                    // A file is read twice, and one note is enough.
                    static NOTED: Once = Once::new();
                    let note = format!(
                        "line {} is not UTF-8 and is read as Windows-1252; if that garbles it, save the file as UTF-8",
                        self.lines_seen
                    );
                    NOTED.call_once(|| terminal::note(&note));
                }
                return Some(Ok(self.entry(self.lines_seen, text)));
            }
        }
    }
}
