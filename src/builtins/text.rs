//! Formatted text, and files.

use std::io::Write;

use crate::lang::Function::Eager;
use crate::lang::syntax::Source;
use crate::lang::value::Value;
use crate::lang::{Call, Fault, Outcome};

super::builtins! {
    "print" ["print(value)", "print(value, string format)"]
    "A value laid out for reading, as a string: a matrix or module becomes a table. For the formats, see sprintf."
    "ring R = 0,(x,y),dp;\nmatrix m[2][2] = x,1,0,y2;\nprint(m);"
    => Eager(|call| {
        let format = if call.has(1) { call.text(1)? } else { "%p".into() };
        let text = formatted(call, &format, &call.arguments[0], call.name(0))?;
        text.map(Value::string).ok_or_else(|| Fault::new(format!("the format `{format}` is not supported")))
    });

    "sprintf" ["sprintf(string format, …)"]
    "Fills a format. %s gives string(value), %l code for it, %p print(value), and %; what a statement shows. %2s and %2l put each entry on a line."
    "sprintf(\"mu=%s, w=%l\", 11, 1..2);"
    => Eager(|call| fill(call).map(Value::string));

    "printf" ["printf(string format, …)"]
    "Prints what sprintf gives."
    "printf(\"%s and %s\", 1, \"two\");"
    => Eager(|call| fill(call).and_then(|text| call.interpreter.print(&text)).map(|()| Value::None));

    "find" ["find(string, string part)", "find(string, string part, int start)"]
    "The first position of a part, or 0."
    "find(\"spectral pairs\", \"pairs\");"
    => Eager(|call| {
        let (text, skipped) = (call.text(0)?, if call.has(2) { call.count(2)?.max(1) - 1 } else { 0 });
        let rest: String = text.chars().skip(skipped).collect();
        Ok(Value::int(rest.find(&*call.text(1)?).map_or(0, |at| skipped + rest[..at].chars().count() + 1)))
    });

    "read" ["read(string file)"]
    "The text of a file."
    "write(\":w example.txt\", \"x2+y3\");\nread(\"example.txt\");"
    => Eager(|call| {
        let link = call.text(0)?;
        let (path, _) = parse_link(&link)?;
        let source = Source::from_file(path.as_ref()).map_err(|error| Fault::new(format!("cannot read {path}: {error}")))?;
        Ok(Value::string(source.text.as_str()))
    });

    "write" ["write(string file, value, …)"]
    "Appends each value to a file as a line. \":w name\" replaces the file, and \"\" is the output."
    "write(\"\", \"mu\", 11);"
    => Eager(write);

    "close" ["close(string file)"]
    "Does nothing: a link is the name of a file, which is open only during a read or write."
    "link l = \"\";\nwrite(l, 1);\nclose(l);"
    => Eager(|call| call.text(0).map(|_| Value::None));
}

fn formatted(call: &Call<'_>, format: &str, value: &Value, name: &str) -> Outcome<Option<String>> {
    let printer = call.printer();
    Ok(Some(match format {
        "%s" => printer.string(value, ","),
        "%2s" => printer.string(value, ",\n") + "\n",
        "%l" => printer.code(value, ","),
        "%2l" => printer.code(value, ",\n") + "\n",
        "%;" => printer.show(value, name) + "\n",
        "%p" => printer.print(value, name)?,
        _ => return Ok(None),
    }))
}

fn fill(call: &Call<'_>) -> Outcome<String> {
    let (format, mut text) = (call.text(0)?, String::new());
    // As for any procedure of Singular that takes `#`, a lone list holds the arguments.
    let mut values = match &call.arguments[1..] {
        [Value::List(list)] if format.matches('%').count() > 1 => list.iter().peekable(),
        values => values.iter().peekable(),
    };
    let mut rest = &*format;
    while let (Some(at), Some(value)) = (rest.find('%'), values.peek()) {
        let length = if rest[at..].starts_with("%2") { 3 } else { 2 };
        text.push_str(&rest[..at]);
        match formatted(call, rest.get(at..at + length).unwrap_or("%"), value, "_")? {
            Some(piece) => (text, rest, _) = (text + &piece, &rest[at + length..], values.next()),
            None => (text, rest) = (text + "%", &rest[at + 1..]),
        }
    }
    Ok(text + rest)
}

/// The file that a link names, and whether it is to be replaced. Links to programs are refused.
fn parse_link(link: &str) -> Outcome<(&str, bool)> {
    let link = link.trim().strip_prefix("ASCII").filter(|rest| rest.starts_with(':')).unwrap_or(link.trim());
    if ["ssi:", "DBM:", "MPfile:", "MPtcp:", "|"].iter().any(|kind| link.starts_with(kind)) {
        return Err(Fault::new("only links to text files are supported"));
    }
    let modes = [(":w", true), (":a", false), (":r", false), (":", false), (">>", false), (">", true)];
    Ok(modes
        .iter()
        .find_map(|(mode, replaces)| Some((link.strip_prefix(mode)?.trim(), *replaces)))
        .unwrap_or((link, false)))
}

fn write(call: &mut Call<'_>) -> Outcome<Value> {
    let (link, lines): (_, Vec<String>) =
        (call.text(0)?, call.arguments[1..].iter().map(|value| call.printer().string(value, ",")).collect());
    match parse_link(&link)? {
        ("", _) => call.interpreter.print(&lines.join("\n"))?,
        (path, replaces) => {
            let file =
                std::fs::File::options().create(true).write(true).truncate(replaces).append(!replaces).open(path);
            let written = file.and_then(|mut file| file.write_all((lines.join("\n") + "\n").as_bytes()));
            written.map_err(|error| Fault::new(format!("cannot write {path}: {error}")))?;
        }
    }
    Ok(Value::None)
}
