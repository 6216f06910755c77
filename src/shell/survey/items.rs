//! Cutting a survey's input into items: its lines, or the elements of a JSON array.

use std::io;

pub struct Item {
    /// The number of its first line, or its place in an array, from 1.
    pub number: usize,
    pub text: String,
    pub is_json: bool,
    /// What is wrong with it as a row of a table.
    pub fault: Option<&'static str>,
}

pub struct Items<R> {
    lines: R,
    lines_seen: usize,
    /// The line that an array is being read from, and how much of it has been.
    line: String,
    position: usize,
    is_in_array: bool,
    /// The number of the last item. Those of a later array go on from it.
    last_number: usize,
    /// Counts as many lines as arrays had elements beyond their lines, so that the numbers ascend.
    surplus: usize,
}

impl<R: Iterator<Item = io::Result<String>>> Items<R> {
    pub fn new(lines: R) -> Self {
        Self { lines, lines_seen: 0, line: String::new(), position: 0, is_in_array: false, last_number: 0, surplus: 0 }
    }

    /// Moves on to the next line, if there is one.
    fn advance(&mut self) -> io::Result<bool> {
        let Some(line) = self.lines.next().transpose()? else { return Ok(false) };
        self.lines_seen += 1;

        self.line = line;
        self.position = 0;
        Ok(true)
    }

    fn rest(&self) -> &str {
        &self.line[self.position..]
    }

    fn next_item(&mut self) -> io::Result<Option<Item>> {
        loop {
            if self.is_in_array {
                if let Some(text) = self.next_element()? {
                    self.last_number += 1;
                    return Ok(Some(Item { number: self.last_number, text, is_json: true, fault: None }));
                }
                self.surplus = self.last_number.saturating_sub(self.lines_seen - 1);
            }
            if self.rest().trim().is_empty() && !self.advance()? {
                return Ok(None);
            }
            let text = content(self.rest()).to_owned();
            let number = self.lines_seen + self.surplus;
            if opens_array(&text) {
                self.position += self.rest().find('[').unwrap_or(0) + 1;
                self.is_in_array = true;
            } else if text == "{" || is_object(&text) && text.ends_with(',') {
                self.last_number = number;
                return Ok(Some(Item { number, text: self.json_value()?, is_json: true, fault: None }));
            } else {
                self.position = self.line.len();
                if !text.is_empty() {
                    self.last_number = number;
                    return Ok(Some(Item { number, is_json: is_object(&text), text, fault: None }));
                }
            }
        }
    }

    /// The next element of the open array, or `None` at its end.
    fn next_element(&mut self) -> io::Result<Option<String>> {
        loop {
            let rest = self.rest().trim_start_matches(|c: char| c.is_whitespace() || c == ',');
            let first = rest.chars().next().filter(|_| !content(rest).is_empty());
            self.position = self.line.len() - rest.len();
            match first {
                Some(']') => break,
                Some(_) => return self.json_value().map(Some),
                None if self.advance()? => {}
                None => return Err(io::Error::other("the JSON array is not closed")),
            }
        }
        self.position += 1;
        self.is_in_array = false;
        Ok(None)
    }

    /// The text of the value that begins here, which may span lines. It is not checked.
    fn json_value(&mut self) -> io::Result<String> {
        let mut text = String::new();
        let mut depth = 0usize;
        loop {
            let (mut is_in_string, mut is_escaped) = (false, false);
            let end = self.rest().char_indices().find_map(|(place, character)| {
                match character {
                    _ if std::mem::take(&mut is_escaped) => {}
                    '\\' if is_in_string => is_escaped = true,
                    '"' => is_in_string = !is_in_string,
                    _ if is_in_string => {}
                    '{' | '[' => depth += 1,
                    ',' | ']' if depth == 0 => return Some(place),
                    '}' | ']' if depth <= 1 => return Some(place + 1),
                    '}' | ']' => depth -= 1,
                    _ => {}
                }
                None
            });
            let length = end.unwrap_or(self.rest().len());
            text += self.rest()[..length].trim();
            self.position += length;
            if end.is_some() || depth == 0 || !self.advance()? {
                return Ok(text);
            }
            // An object that is never closed must not swallow the germs after it.
            if !self.is_in_array
                && !content(self.rest()).is_empty()
                && !self.rest().trim_start().starts_with(['"', '}', ']'])
            {
                return Ok(text);
            }
        }
    }
}

impl<R: Iterator<Item = io::Result<String>>> Iterator for Items<R> {
    type Item = io::Result<Item>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_item().transpose()
    }
}

/// LaTeX may begin with a brace too, but not with a key after it.
fn is_object(text: &str) -> bool {
    text.strip_prefix('{').is_some_and(|rest| rest.contains('"') || rest.contains(':') || rest.trim() == "}")
}

/// A polynomial may begin with a bracket too, but not with a string or an object after it.
fn opens_array(text: &str) -> bool {
    let first = text.strip_prefix('[').map(str::trim_start);
    first.is_some_and(|first| ["", "]", "{"].contains(&first) || first.starts_with('"') || is_object(first))
}

/// A line without its comment, which begins with `#`, `//` or `%`.
pub fn content(line: &str) -> &str {
    let line = line.trim_matches(|c: char| c.is_whitespace() || "\u{FEFF}\u{200B}\u{1A}".contains(c));
    let comment = ["#", "//", "%"].iter().filter_map(|mark| line.find(mark)).min().filter(|_| !is_object(line));
    line[..comment.unwrap_or(line.len())].trim_end()
}
