//! Where the records go, and how a survey that was cut off goes on.

use std::fs::File;
use std::io::{BufRead, BufReader, ErrorKind, Seek, SeekFrom, Write};
use std::path::Path;

use same_file::Handle;

use super::columns::Columns;
use super::entries::{Entry, Fields, Record};
use super::input::{Input, regular};
use crate::shell::arguments::{Scope, Survey};
use crate::shell::terminal;

/// How every record begins, and so every record that a kill has cut short.
const RECORD_START: &[u8] = b"{\"format\":";

/// Without it, some spreadsheets do not read a file as UTF-8.
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

pub struct Output {
    /// `None` for JSON.
    columns: Option<Columns>,
    /// `None` for standard output.
    file: Option<File>,
    pub written: usize,
    pub failed: usize,
}

impl Output {
    /// Opens the output. When resuming, the entries that it already holds are taken from `input`.
    pub fn open(options: &Survey, input: &mut Input, columns: Option<Columns>) -> Result<Self, String> {
        let mut output = Self { columns, file: None, written: 0, failed: 0 };
        let Some(path) = options.output.as_deref().filter(|path| path.as_os_str() != "-") else {
            if regular(Handle::stdout()).is_some_and(|file| input.is(&file)) {
                return Err("the standard output goes to the input, which cannot be the output too".to_owned());
            }
            return output.with_header("");
        };
        let name = path.display();
        if path.is_file() && (Handle::from_path(path).is_ok_and(|file| input.is(&file)) || input.is_fed_from(path)) {
            return Err(format!("{name} is the input, and cannot be the output too"));
        }
        let may_exist = options.resume || options.force;
        let opened = File::options().read(true).write(true).create(may_exist).create_new(!may_exist).open(path);
        let mut file = opened.map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists => format!("{name} exists: go on with --resume, or replace it with --force"),
            _ => format!("cannot write {name}: {error}"),
        })?;
        // Some network file systems have no locks. Only a lock that is held is a reason to stop.
        if let Err(std::fs::TryLockError::WouldBlock) = file.try_lock() {
            return Err(format!("another survey is writing {name}"));
        }
        let mut kept = 0;
        if file.metadata().is_ok_and(|metadata| metadata.is_file()) {
            kept = if options.resume { output.recover(&file, path, input, options.scope)? } else { 0 };
            file.set_len(kept)
                .and_then(|()| file.seek(SeekFrom::End(0)))
                .map_err(|error| format!("cannot write {name}: {error}"))?;
        }
        output.file = Some(file);
        if kept == 0 { output.with_header(BYTE_ORDER_MARK) } else { Ok(output) }
    }

    /// Writes the header, if this is a table.
    fn with_header(mut self, mark: &str) -> Result<Self, String> {
        if let Some(header) = self.columns.as_ref().map(Columns::header) {
            self.write_line(&format!("{mark}{header}"))?;
        }
        Ok(self)
    }

    /// Matches the whole lines of the file with the first entries, and returns their length.
    fn recover(&mut self, file: &File, path: &Path, input: &mut Input, scope: Scope) -> Result<u64, String> {
        let mut reader = BufReader::new(file);
        let mut line = Vec::new();
        let mut kept = 0;
        loop {
            line.clear();
            reader.read_until(b'\n', &mut line).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
            let foreign = format!(
                "cannot resume: line {} of {} is not from a survey of this input with this shard",
                self.written + 1,
                path.display()
            );
            let header = self
                .columns
                .as_ref()
                .filter(|_| kept == 0)
                .map(|columns| format!("{BYTE_ORDER_MARK}{}\n", columns.header()));
            // After a power cut, parts of a file may be zeros.
            if !line.ends_with(b"\n") || line.contains(&0) {
                let start =
                    header.as_ref().map_or(if self.columns.is_some() { &[] } else { RECORD_START }, String::as_bytes);
                let is_torn = line.iter().zip(start).all(|(byte, expected)| byte == expected || *byte == 0);
                return if is_torn || self.written > 0 && line.contains(&0) { Ok(kept) } else { Err(foreign) };
            }
            kept += line.len() as u64;
            if let Some(header) = header {
                if header.trim_start_matches(BYTE_ORDER_MARK)
                    != String::from_utf8_lossy(&line).trim_start_matches(BYTE_ORDER_MARK)
                {
                    return Err(format!("cannot resume: {} is not a table with these columns", path.display()));
                }
                continue;
            }
            let entry = input.next().transpose().map_err(|error| format!("cannot read the input: {error}"))?;
            let failed = match (entry, &self.columns) {
                (None, _) => None,
                (Some(entry), Some(columns)) => columns.has_failed(&line, &entry),
                (Some(entry), None) => has_failed(&line, &entry, path, scope)?,
            };
            self.count(failed.ok_or(foreign)?);
        }
    }

    fn count(&mut self, failed: bool) {
        self.written += 1;
        self.failed += usize::from(failed);
    }

    /// Writes a record. Returns whether anybody still reads.
    pub fn write(&mut self, record: &Record) -> Result<bool, String> {
        let row = self.columns.as_ref().map(|columns| columns.row(&record.text));
        let is_read = self.write_line(row.as_ref().unwrap_or(&record.text))?;
        if is_read {
            self.count(record.failed);
        }
        Ok(is_read)
    }

    /// Writes a line in one piece.
    fn write_line(&mut self, line: &str) -> Result<bool, String> {
        let outcome = match &mut self.file {
            Some(file) => file.write_all([line, "\n"].concat().as_bytes()),
            None => terminal::print(line),
        };
        match outcome {
            Ok(()) => Ok(true),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
            Err(error) => Err(format!("cannot write the output: {error}")),
        }
    }
}

/// Whether a stored line of JSON tells of a failure, if it is about this entry at all.
fn has_failed(line: &[u8], entry: &Entry, path: &Path, scope: Scope) -> Result<Option<bool>, String> {
    let Some(record) = serde_json::from_slice(line).ok().filter(|record| entry.matches(record)) else {
        return Ok(None);
    };
    if !answers(&record, scope) {
        let flags = "--all, --projective or --infinity";
        return Err(format!("cannot resume: {} was written with another choice of {flags}", path.display()));
    }
    if entry.is_misread_in(&record) {
        terminal::note(&format!("the stored record for `{}` is about its right side alone; run it again", entry.text));
    }
    Ok(Some(record.contains_key("error")))
}

/// Whether a stored record is about the same question.
fn answers(record: &Fields, scope: Scope) -> bool {
    let is_projective = record.get("projective").is_some_and(|value| value.get() != "null");
    let stored = [record.contains_key("points"), is_projective, record.contains_key("infinity")];
    record.contains_key("error") || stored == [scope.all || scope.projective, scope.projective, scope.infinity]
}
