//! The help texts of a library. One runs from the head of its procedure to the body, whatever quotes it holds.

use super::scanner::{after_word, is_name_part};
use super::{Class, Scanner, classify};

/// The same library with each help text as one well-formed string. Every line keeps its number.
pub fn quote_help_texts(library: &str) -> String {
    let mut result = String::new();
    let mut rest = library;
    while !rest.is_empty() {
        if let Some(help) = after_head(rest).map(skip_blanks)
            && let Some(length) = length_of_help(help)
        {
            result += &rest[..rest.len() - help.len()];
            result += &quoted(&help[..length]);
            rest = &help[length..];
        }
        let end = Scanner::default().statements(rest, true).next().map_or(rest.len(), |statement| statement.end);
        result += &rest[..end];
        rest = &rest[end..];
    }
    result
}

/// The text from its first character that is neither white space nor part of a comment.
fn skip_blanks(text: &str) -> &str {
    let mut characters = classify(text);
    let first = characters.find(|(span, class)| *class != Class::Comment && !text[span.clone()].trim().is_empty());
    &text[first.map_or(text.len(), |(span, _)| span.start)..]
}

/// What follows `static proc name(parameters)`, if the text begins with that.
fn after_head(text: &str) -> Option<&str> {
    let text = skip_blanks(text);
    let text = after_word(text, "static").map_or(text, skip_blanks);
    let rest = skip_blanks(after_word(text, "proc")?).trim_start_matches(is_name_part);
    match skip_blanks(rest).strip_prefix('(') {
        Some(parameters) => Some(parameters.split_once(')')?.1),
        None => Some(rest),
    }
}

/// The length of a help text that is not one string. Its body opens a line, or follows a quote.
fn length_of_help(text: &str) -> Option<usize> {
    let string_end =
        classify(text).take_while(|(_, class)| *class == Class::String).last().map_or(0, |(span, _)| span.end);
    if skip_blanks(&text[string_end..]).starts_with('{') || text.starts_with(['=', ';', ',']) {
        return None;
    }
    let after_quote = text
        .match_indices('"')
        .skip(1)
        .map(|(place, _)| place + 1)
        .find(|&end| skip_blanks(&text[end..]).starts_with('{'));
    let at_margin = text.find("\n{").map(|place| place + 1);
    let length = after_quote.filter(|_| text.starts_with('"')).into_iter().chain(at_margin).min()?;
    // Without this, a procedure that lacks its body would swallow the next.
    let is_head = |line: &str| after_head(line).is_some_and(|rest| rest.trim().is_empty());
    (!text[..length].lines().any(is_head)).then_some(length)
}

fn quoted(help: &str) -> String {
    let text = help.trim_end();
    let inner = text.strip_prefix('"').map_or(text, |inner| inner.strip_suffix('"').unwrap_or(inner));
    let escaped = inner.replace("\\\"", "\"").replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{escaped}\"{}", &help[text.len()..])
}

#[cfg(test)]
mod tests {
    use super::quote_help_texts;

    #[test]
    fn a_help_text_runs_up_to_the_body() {
        for (library, expected) in [
            ("proc p(int n)\n\"see \"Big {book}\" 3\"\n{ 1; }", "proc p(int n)\n\"see \\\"Big {book}\\\" 3\"\n{ 1; }"),
            ("1; static proc p \"a 5\" disk\" { 1; }", "1; static proc p \"a 5\\\" disk\" { 1; }"),
            ("proc p\n\"a \"b\"\nproc p is\"\n// c\n  { }", "proc p\n\"a \\\"b\\\"\nproc p is\"\n// c\n  { }"),
            ("proc p\nUSAGE: p(); \"x\n{ 1; }", "proc p\n\"USAGE: p(); \\\"x\"\n{ 1; }"),
        ] {
            assert_eq!(quote_help_texts(library), expected);
        }
    }

    #[test]
    fn all_else_stays() {
        let library =
            "// proc q \"\nproc p \"a \\\"b\\\"\" // c\n{ \"proc r \"; }\nproc s = \"1;\";\nproc t x\nproc u\n{ }";
        assert_eq!(quote_help_texts(library), library);
    }
}
