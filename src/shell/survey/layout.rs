//! Tells whether a survey's input is a table or a list, and gives its items in either case.

use std::io::{self, BufRead};
use std::sync::Once;

use serde_json::Value;

use super::items::{Item, Items};
use super::table::{Header, Row};
use crate::lang::syntax::Lines;
use crate::shell::terminal;

/// The header of a table is looked for among this many lines that are not empty.
const MOST_TITLE_LINES: usize = 20;

pub type AllItems = Box<dyn Iterator<Item = io::Result<Item>> + Send>;

/// Whether a line has none of the signs of a polynomial or of JSON.
fn looks_like_a_title(line: &str) -> bool {
    let has_power = line.as_bytes().windows(2).any(|pair| pair[0].is_ascii_lowercase() && pair[1].is_ascii_digit());
    line.starts_with("sep=") || !has_power && !line.contains(['^', '+', '*', '=', '{', '[', '²', '³'])
}

/// The decoded lines. A file is read twice, so the note on its encoding is given only once.
fn lines(reader: impl BufRead) -> impl Iterator<Item = io::Result<String>> {
    static NOTED: Once = Once::new();
    let mut lines = Lines::new(reader);
    (1..).map_while(move |number| {
        let line = lines.next()?;
        if lines.is_legacy && line.as_ref().is_ok_and(|line| !super::items::content(line).is_ascii()) {
            let advice = "if that garbles it, save the file as UTF-8";
            NOTED.call_once(|| {
                terminal::note(&format!("line {number} is not UTF-8 and is read as Windows-1252; {advice}"))
            });
        }
        Some(line)
    })
}

/// The items of an input. That of a pipe is not read ahead past a line that could be a germ, since the writer may be
/// waiting for its record.
pub fn items(reader: impl BufRead + Send + 'static, is_pipe: bool) -> io::Result<AllItems> {
    let mut lines = lines(reader);
    let mut above: Vec<String> = Vec::new();
    let is_filled = |line: &&String| line.contains(char::is_alphanumeric);
    while above.iter().filter(is_filled).count() < MOST_TITLE_LINES
        && let Some(line) = lines.next().transpose()?
    {
        // A lone `f` among polynomials is one of them.
        let is_below_titles = || above.iter().all(|line| looks_like_a_title(line));
        let header = Header::parse(&line)
            .filter(|header| !line.contains(['{', '[', '^']) && (header.width > 1 || is_below_titles()));
        if let Some(header) = header {
            return Ok(Box::new(header.rows(lines, above.len() + 1).map(|row| row.map(item))));
        }
        let is_germ = !looks_like_a_title(&line);
        above.push(line);
        if is_pipe && is_germ {
            break;
        }
    }
    Ok(Box::new(Items::new(above.into_iter().map(Ok).chain(lines))))
}

fn item(Row { line, mut fields, fault }: Row) -> Item {
    fields.entry("f").or_insert("".into());
    Item { number: line, text: Value::from(fields).to_string(), is_json: true, fault }
}
