//! Writes the records of a survey as the rows of a table, for a spreadsheet.

use serde_json::{Map, Value};

use super::entries::Entry;
use crate::shell::arguments::Survey;

/// The columns that come first unless the user places them: the version of the format, the line of the input, and why
/// a germ failed.
const LEADING: [&str; 3] = ["format", "line", "error"];

/// The layout of a table.
pub struct Columns {
    separator: u8,
    /// Fields of the record. `totals.mu` is a field within a field.
    fields: Vec<String>,
}

fn default_fields(options: &Survey) -> &'static str {
    match options.scope {
        scope if scope.infinity => "name f vars infinity.mu infinity.spectrum infinity.monodromy_order",
        scope if scope.is_global() => "name f vars totals.count totals.mu totals.tau totals.lct totals.bernstein",
        _ => "name f vars mu tau arnold lct minimal_exponent bernstein spectrum",
    }
}

fn field<'a>(record: &'a Value, name: &str) -> Option<&'a Value> {
    name.split('.').try_fold(record, |object, key| object.get(key))
}

/// A value as a cell. An apostrophe keeps a spreadsheet from reading text as a formula, or a fraction as a date.
fn cell(value: Option<&Value>) -> String {
    let text = match value {
        None | Some(Value::Null) => return String::new(),
        Some(Value::String(text)) => text.trim().replace(['\n', '\r'], " "),
        Some(other) => return other.to_string(),
    };
    let is_fraction =
        text.contains('/') && text.chars().all(|character| character == '/' || character.is_ascii_digit());
    if is_fraction || text.starts_with(['=', '+', '-', '@', '\'']) { format!("'{text}") } else { text }
}

impl Columns {
    /// The table that the flags ask for, if any. `sample` gives a report of the kind that the survey writes.
    pub fn new(
        options: &Survey,
        sample: impl FnOnce() -> Result<Map<String, Value>, String>,
    ) -> Result<Option<Self>, String> {
        if !options.csv && !options.tsv {
            return Ok(None);
        }
        let chosen: Vec<String> = match &options.fields {
            Some(fields) => fields.iter().map(|name| name.trim().to_lowercase()).collect(),
            None => default_fields(options).split(' ').map(str::to_owned).collect(),
        };
        let mut sample = sample()?;
        sample.extend(["line", "name", "error"].map(|name| (name.to_owned(), Value::Null)));
        let known = Vec::from_iter(sample.keys().map(String::as_str)).join(", ");
        let sample = Value::from(sample);
        if let Some(unknown) = chosen.iter().find(|name| field(&sample, name).is_none()) {
            return Err(format!("a record has no field `{unknown}`; it has {known}"));
        }
        let leading = LEADING.map(str::to_owned).into_iter().filter(|name| !chosen.contains(name));
        let fields = leading.chain(chosen.iter().cloned()).collect();
        Ok(Some(Self { separator: if options.tsv { b'\t' } else { b',' }, fields }))
    }

    /// A line of the table, without its end.
    fn line(&self, cells: impl IntoIterator<Item = String>) -> String {
        let mut writer = csv::WriterBuilder::new().delimiter(self.separator).from_writer(Vec::new());
        writer.write_record(cells).expect("a vector takes any record");
        let bytes = writer.into_inner().expect("a vector takes any record");
        String::from_utf8_lossy(&bytes).trim_end_matches('\n').to_owned()
    }

    pub fn header(&self) -> String {
        self.line(self.fields.iter().cloned())
    }

    /// The row for a record, which is a line of JSON.
    pub fn row(&self, record: &str) -> String {
        let record: Value = serde_json::from_str(record).unwrap_or(Value::Null);
        self.line(self.fields.iter().map(|name| cell(field(&record, name))))
    }

    /// Whether a stored row tells of a failure, if it is about this entry at all.
    pub fn has_failed(&self, row: &[u8], entry: &Entry) -> Option<bool> {
        let mut reader = csv::ReaderBuilder::new().delimiter(self.separator).has_headers(false).from_reader(row);
        let cells = reader.records().next()?.ok()?;
        let stored = |name: &str| cells.get(self.fields.iter().position(|field| field == name)?);
        let expected: Value = serde_json::from_str(&entry.record(Ok(Map::new())).text).ok()?;
        let agrees = |name: &&str| stored(name).is_none_or(|stored| stored == cell(field(&expected, name)));
        (cells.len() == self.fields.len() && ["format", "line", "name", "f"].iter().all(agrees))
            .then(|| stored("error") != Some(""))
    }
}
