//! Formatted text, and files.

use std::io::Write;

use algebra::memory;

use crate::lang::builtin::{Call, Rest, Text, structural, typed};
use crate::lang::syntax::{Expression, Source};
use crate::lang::value::Data;
use crate::lang::{Builtin, Fault, Outcome};

pub const BUILTINS: &[Builtin] = &[PRINT, SPRINTF, PRINTF, FIND, READ, WRITE, CLOSE];

const PRINT: Builtin = Builtin {
    name: "print",
    signatures: &["print(value)", "print(value, string format)"],
    summary: "A value laid out for reading, as a string: a matrix or module becomes a table. For the formats, see \
              sprintf.",
    example: "ring R = 0,(x,y),dp;\nmatrix m[2][2] = x,1,0,y2;\nprint(m);",
    functions: &[&structural(print)],
};

fn print(call: &Call<'_>, data: Data, format: Option<Text>) -> Outcome<String> {
    let format = format.as_deref().unwrap_or("%p");
    let name = call.syntax.first().and_then(Expression::as_name).map_or("_", |name| name);
    formatted(call, format, &data, name)?.ok_or_else(|| Fault::new(format!("the format `{format}` is not supported")))
}

fn formatted(call: &Call<'_>, format: &str, data: &Data, name: &str) -> Outcome<Option<String>> {
    let printer = call.printer();
    let line = |text: String| memory::join([&text, "\n"], "");
    Ok(Some(match format {
        "%s" => printer.string(data, ","),
        "%2s" => line(printer.string(data, ",\n")),
        "%l" => printer.code(data, ","),
        "%2l" => line(printer.code(data, ",\n")),
        "%;" => line(printer.show(data, name)),
        "%p" => printer.print(data, name)?,
        _ => return Ok(None),
    }))
}

const SPRINTF: Builtin = Builtin {
    name: "sprintf",
    signatures: &["sprintf(string format, …)"],
    summary: "Fills a format. %s gives string(value), %l code for it, %p print(value), and %; what a statement \
              shows. %2s and %2l put each entry on a line.",
    example: "sprintf(\"mu=%s, w=%l\", 11, 1..2);",
    functions: &[&structural(fill)],
};

fn fill(call: &Call<'_>, format: Text, Rest(values): Rest<Data>) -> Outcome<String> {
    // As for any procedure of Singular that takes `#`, a lone list holds the arguments.
    let mut values = match values.as_slice() {
        [Data::List(list)] if format.matches('%').count() > 1 => list.iter().peekable(),
        values => values.iter().peekable(),
    };
    let mut pieces = Vec::new();
    let mut rest = &*format;
    while let (Some(at), Some(value)) = (rest.find('%'), values.peek()) {
        let end = at + if rest[at..].starts_with("%2") { 3 } else { 2 };
        if let Some(piece) = formatted(call, rest.get(at..end).unwrap_or("%"), value, "_")? {
            memory::extend(&mut pieces, [rest[..at].to_owned(), piece]);
            values.next();
            rest = &rest[end..];
        } else {
            memory::push(&mut pieces, rest[..=at].to_owned());
            rest = &rest[at + 1..];
        }
    }
    Ok(memory::join(pieces.iter().map(String::as_str).chain([rest]), ""))
}

const PRINTF: Builtin = Builtin {
    name: "printf",
    signatures: &["printf(string format, …)"],
    summary: "Prints what sprintf gives.",
    example: "printf(\"%s and %s\", 1, \"two\");",
    functions: &[&structural(print_filled)],
};

fn print_filled(call: &mut Call<'_>, format: Text, values: Rest<Data>) -> Outcome<()> {
    let text = fill(call, format, values)?;
    call.interpreter.print(&text)
}

const FIND: Builtin = Builtin {
    name: "find",
    signatures: &["find(string, string part)", "find(string, string part, int start)"],
    summary: "The first position of a part, or 0.",
    example: "find(\"spectral pairs\", \"pairs\");",
    functions: &[&typed(find)],
};

fn find(text: Text, part: Text, start: Option<usize>) -> usize {
    let skipped = start.unwrap_or(1).saturating_sub(1);
    let rest = text.char_indices().nth(skipped).map_or("", |(at, _)| &text[at..]);
    rest.find(&*part).map_or(0, |at| skipped + rest[..at].chars().count() + 1)
}

/// A text file, and whether writing replaces it.
struct Link<'a> {
    path: &'a str,
    replaces: bool,
}

impl<'a> Link<'a> {
    /// Links to programs are refused.
    fn parse(link: &'a str) -> Outcome<Self> {
        let link = link.trim().strip_prefix("ASCII").filter(|rest| rest.starts_with(':')).unwrap_or(link.trim());
        if ["ssi:", "DBM:", "MPfile:", "MPtcp:", "|"].iter().any(|kind| link.starts_with(kind)) {
            return Err(Fault::new("only links to text files are supported"));
        }
        let modes = [(":w", true), (":a", false), (":r", false), (":", false), (">>", false), (">", true)];
        let with_mode = |(mode, replaces)| Some(Self { path: link.strip_prefix(mode)?.trim(), replaces });
        Ok(modes.into_iter().find_map(with_mode).unwrap_or(Self { path: link, replaces: false }))
    }
}

const READ: Builtin = Builtin {
    name: "read",
    signatures: &["read(string file)"],
    summary: "The text of a file.",
    example: "write(\":w example.txt\", \"x2+y3\");\nread(\"example.txt\");",
    functions: &[&typed(read)],
};

fn read(link: Text) -> Outcome<Data> {
    let Link { path, .. } = Link::parse(&link)?;
    let source =
        Source::from_file(path.as_ref()).map_err(|error| Fault::new(format!("cannot read {path}: {error}")))?;
    Ok(Data::string(&source.text))
}

const WRITE: Builtin = Builtin {
    name: "write",
    signatures: &["write(string file, value, …)"],
    summary: "Appends each value to a file as a line. \":w name\" replaces the file, and \"\" is the output.",
    example: "write(\"\", \"mu\", 11);",
    functions: &[&structural(write)],
};

fn write(call: &mut Call<'_>, link: Text, first: Data, Rest(more): Rest<Data>) -> Outcome<()> {
    let lines = memory::join([first].iter().chain(&more).map(|data| call.printer().string(data, ",")), "\n");
    let Link { path, replaces } = Link::parse(&link)?;
    if path.is_empty() {
        return call.interpreter.print(&lines);
    }
    let file = std::fs::File::options().create(true).write(true).truncate(replaces).append(!replaces).open(path);
    let written = file.and_then(|mut file| file.write_all(memory::join([&lines, "\n"], "").as_bytes()));
    written.map_err(|error| Fault::new(format!("cannot write {path}: {error}")))
}

const CLOSE: Builtin = Builtin {
    name: "close",
    signatures: &["close(string file)"],
    summary: "Does nothing: a link is the name of a file, which is open only during a read or write.",
    example: "link l = \"\";\nwrite(l, 1);\nclose(l);",
    functions: &[&typed(close)],
};

fn close(_: Text) {}
