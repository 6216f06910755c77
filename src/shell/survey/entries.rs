//! The germs of a survey, and the records about them.

use std::collections::BTreeMap;

use serde_json::value::RawValue;
use serde_json::{Map, Value};
use singularity::notation::{Declarations, Form, Text};
use singularity::report;

use super::items::Item;
use crate::shell::arguments::variable_names;

/// An object whose values are kept as they were written.
pub type Fields = BTreeMap<String, Box<RawValue>>;

pub struct Entry {
    /// The number of its line in the input, from 1.
    pub line: usize,
    pub text: String,
    /// Any JSON value, as it was written.
    name: Option<String>,
    /// What is said about its names, or what is wrong with the line.
    pub declarations: Result<Declarations, String>,
}

/// A finished line of the output.
pub struct Record {
    pub text: String,
    pub failed: bool,
}

fn field(fields: &Fields, key: &str) -> Option<Value> {
    serde_json::from_str(fields.get(key)?.get()).ok()
}

fn names(fields: &Fields, key: &str) -> Result<Option<Vec<String>>, String> {
    let name = |name: &Value| Some(name.as_str()?.trim().to_owned());
    let names = match field(fields, key) {
        None | Some(Value::Null) => return Ok(None),
        Some(Value::String(list)) => Some(variable_names(&list)),
        Some(other) => other.as_array().and_then(|names| names.iter().map(name).collect()),
    };
    names.map(Some).ok_or_else(|| format!("the field `{key}` must be a string or a list of strings"))
}

impl Entry {
    /// The declarations serve unless the item has its own.
    pub fn new(item: Item, declarations: Declarations) -> Self {
        let mut entry = Self { line: item.number, text: item.text, name: None, declarations: Ok(declarations) };
        if item.is_json
            && let Err(fault) = entry.read_json()
        {
            entry.declarations = Err(fault);
        }
        if let Some(fault) = item.fault {
            entry.declarations = Err(fault.to_owned());
        }
        entry
    }

    fn read_json(&mut self) -> Result<(), String> {
        if let Ok(text) = serde_json::from_str::<String>(&self.text) {
            self.text = text.trim().to_owned();
            return Ok(());
        }
        let fields: Fields = serde_json::from_str(&self.text).map_err(|error| match error.is_data() {
            true => "expected a string, or an object with the field `f`".to_owned(),
            false => format!("the line is not valid JSON: {error}"),
        })?;
        self.name = fields.get("name").map(|name| name.get().to_owned());
        let Some(Value::String(text)) = field(&fields, "f") else {
            return Err("the line has no field `f` with a string".to_owned());
        };
        self.text = text.trim().to_owned();
        let declarations = self.declarations.as_mut().map_err(|fault| fault.clone())?;
        declarations.variables = names(&fields, "vars")?.or(declarations.variables.take());
        if let Some(parameters) = names(&fields, "params")? {
            declarations.parameters = parameters;
        }
        match field(&fields, "minpoly") {
            None | Some(Value::Null) => {}
            Some(Value::String(text)) => {
                declarations.minimal_polynomial = Some(text).filter(|text| !text.trim().is_empty())
            }
            Some(_) => return Err("the field `minpoly` must be a string".to_owned()),
        }
        Ok(())
    }

    /// The record with the fields of a report, or with an error.
    pub fn record(&self, report: Result<Map<String, Value>, String>) -> Record {
        let failed = report.is_err();
        let mut fields = Map::from_iter([("f".to_owned(), self.text.as_str().into())]);
        fields.extend(report.unwrap_or_else(|error| Map::from_iter([("error".to_owned(), error.into())])));
        fields.shift_remove("format");
        let name = self.name.as_ref().map_or_else(String::new, |name| format!("\"name\":{name},"));
        let rest = Value::from(fields).to_string();
        Record { text: format!("{{\"format\":{},\"line\":{},{name}{}", report::FORMAT, self.line, &rest[1..]), failed }
    }

    /// Whether a stored record without the field `reading` is about the right side of this equation alone.
    pub fn is_misread_in(&self, record: &Fields) -> bool {
        let is_equation =
            || Text::parse(&self.text, &Declarations::default()).is_ok_and(|text| text.form == Form::Equation);
        let has_right_side = self.text.split_once('=').is_some_and(|(_, right)| right.contains(char::is_alphabetic));
        has_right_side && !record.contains_key("reading") && !record.contains_key("error") && is_equation()
    }

    /// Whether a stored record is about this germ.
    pub fn matches(&self, record: &Fields) -> bool {
        let declarations = self.declarations.clone().unwrap_or_default();
        let given = declarations.variables.as_ref().map(|names| names.join(","));
        let has_same_parameters = |stored: Vec<String>| {
            let has_relation = declarations.minimal_polynomial.is_some();
            field(record, "minpoly") == Some(declarations.minimal_polynomial.clone().into())
                && declarations.parameters.iter().all(|name| stored.contains(name))
                && stored.len() <= declarations.parameters.len() + usize::from(has_relation)
        };
        // Files of format 1 may hold a name in its shortest spelling.
        let is_spelling = |name: &String, stored: &RawValue| {
            let shortest = serde_json::from_str::<Value>(name).map(|value| value.to_string());
            stored.get() == name || shortest.is_ok_and(|shortest| stored.get() == shortest)
        };
        field(record, "format") == Some(report::FORMAT.into())
            && field(record, "line") == Some(self.line.into())
            && field(record, "f") == Some(self.text.as_str().into())
            && self.name.as_ref().is_none_or(|name| record.get("name").is_some_and(|stored| is_spelling(name, stored)))
            && given.zip(field(record, "vars")).is_none_or(|(given, stored)| stored == given)
            && names(record, "params").ok().flatten().is_none_or(has_same_parameters)
    }
}
