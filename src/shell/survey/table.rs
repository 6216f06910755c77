//! Reads a survey's input from a table, as spreadsheets save it in CSV or TSV.

use std::io::{self, Read};

use serde_json::{Map, Value};

/// The separators that spreadsheets use.
const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b'|'];

/// The columns that are read, each with the headings that it may have, the best first. Other columns are ignored.
const COLUMNS: [(&str, &[&str]); 5] = [
    ("f", &["f", "polynomial", "equation", "germ"]),
    ("name", &["name"]),
    ("vars", &["vars", "variables"]),
    ("params", &["params", "parameters"]),
    ("minpoly", &["minpoly"]),
];

/// What the row of headings says about a table.
pub struct Header {
    separator: u8,
    /// The fields of a germ, each with the index of its column.
    columns: Vec<(&'static str, usize)>,
    /// The number of headings, up to the last that is not empty.
    pub width: usize,
}

/// A row with some cell that is not empty.
pub struct Row {
    /// The number of its first line.
    pub line: usize,
    /// Its cells, as the object that a line of JSON would give.
    pub fields: Map<String, Value>,
    pub fault: Option<&'static str>,
}

fn reader<R: Read>(source: R, separator: u8) -> csv::Reader<R> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All).from_reader(source)
}

fn width(cells: &csv::StringRecord) -> usize {
    cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()).last().map_or(0, |(index, _)| index + 1)
}

impl Header {
    /// The header that a line is, if one of its cells is the heading of the polynomials.
    pub fn parse(line: &str) -> Option<Self> {
        let with_separator = |&separator: &u8| {
            let cells = reader(line.as_bytes(), separator).records().next()?.ok()?;
            let column =
                |heading: &&str| cells.iter().position(|cell| cell.trim_matches('"').eq_ignore_ascii_case(heading));
            let columns =
                COLUMNS.iter().filter_map(|(field, headings)| Some((*field, headings.iter().find_map(column)?)));
            let header = Self { separator, columns: columns.collect(), width: width(&cells) };
            (header.columns.first()?.0 == "f").then_some(header)
        };
        SEPARATORS.iter().rev().filter_map(with_separator).max_by_key(|header| header.columns.len())
    }

    /// The rows in the lines after the header, which is the line number `line`.
    pub fn rows<L: Iterator<Item = io::Result<String>>>(self, lines: L, line: usize) -> Rows<L> {
        let source = LineByLine { lines, rest: io::Cursor::default(), count: line };
        Rows { reader: reader(source, self.separator), header: self }
    }
}

/// Hands out at most one line at a time, so that a row is read as soon as it arrives.
struct LineByLine<L> {
    lines: L,
    rest: io::Cursor<String>,
    count: usize,
}

impl<L: Iterator<Item = io::Result<String>>> Read for LineByLine<L> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.position() as usize == self.rest.get_ref().len()
            && let Some(line) = self.lines.next().transpose()?
        {
            self.rest = io::Cursor::new(line);
            self.count += 1;
        }
        self.rest.read(buffer)
    }
}

pub struct Rows<L> {
    reader: csv::Reader<LineByLine<L>>,
    header: Header,
}

/// A cell without the marks that keep a spreadsheet from taking it for a formula.
fn unguarded(cell: &str) -> &str {
    let quoted_formula = || cell.strip_prefix("=\"")?.strip_suffix('"');
    cell.strip_prefix('\'').or_else(quoted_formula).unwrap_or(cell)
}

impl<L: Iterator<Item = io::Result<String>>> Rows<L> {
    fn next_row(&mut self) -> io::Result<Option<Row>> {
        let mut cells = csv::StringRecord::new();
        while width(&cells) == 0 || width(&cells) == 1 && cells[0].starts_with('#') && !cells[0].ends_with(['?', '!']) {
            if !self.reader.read_record(&mut cells)? {
                return Ok(None);
            }
        }
        let field = |&(field, column): &(&str, usize)| {
            Some((field.to_owned(), unguarded(cells.get(column).filter(|cell| !cell.is_empty())?).into()))
        };
        let fields: Map<String, Value> = self.header.columns.iter().filter_map(field).collect();
        let is_last_read = self.header.columns.iter().any(|(_, column)| column + 1 == self.header.width);
        let fault = match fields.get("f").and_then(Value::as_str) {
            None => Some("the row has no polynomial"),
            Some(f) if f.starts_with('#') => {
                Some("the spreadsheet took the polynomial for a formula: format the cell as text")
            }
            // Cells to the right of a table are notes, unless a list such as x,y has spilled into them.
            _ if width(&cells) > self.header.width && self.header.separator == b',' && is_last_read => {
                Some("the row has more cells than the header: put a cell with commas in double quotes")
            }
            _ => None,
        };
        let line = self.reader.get_ref().count - cells.as_slice().matches('\n').count();
        Ok(Some(Row { line, fields, fault }))
    }
}

impl<L: Iterator<Item = io::Result<String>>> Iterator for Rows<L> {
    type Item = io::Result<Row>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_row().transpose()
    }
}
