//! Text as people save it. All input, whether a script, a pipe or a survey, is read here.

use std::io::{self, BufRead};

/// A line longer than this is taken for something that is not text.
const MAX_LINE_BYTES: usize = 1 << 28;

#[derive(Clone, Copy, PartialEq)]
enum Units {
    /// UTF-8, or Windows-1252 in a line that is not valid UTF-8.
    Bytes,
    Utf16 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
}

/// The lines of a stream, as they arrive. Each ending, be it LF, CRLF or CR, comes as one `\n`.
pub struct Lines<R> {
    reader: R,
    units: Option<Units>,
    after_carriage_return: bool,
    /// Whether the last line was not valid UTF-8.
    pub is_legacy: bool,
}

impl<R: BufRead> Lines<R> {
    pub fn new(reader: R) -> Self {
        Self { reader, units: None, after_carriage_return: false, is_legacy: false }
    }

    /// A byte-order mark tells the encoding, and so do the zero bytes of a first character that is ASCII.
    fn detect(&mut self) -> io::Result<Units> {
        let (units, mark) = match self.reader.fill_buf()? {
            [0xEF, 0xBB, 0xBF, ..] => (Units::Bytes, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Units::Utf32 { big_endian: false }, 4),
            [0, 0, 0xFE, 0xFF, ..] => (Units::Utf32 { big_endian: true }, 4),
            [0xFF, 0xFE, ..] => (Units::Utf16 { big_endian: false }, 2),
            [0xFE, 0xFF, ..] => (Units::Utf16 { big_endian: true }, 2),
            [1..=255, 0, ..] => (Units::Utf16 { big_endian: false }, 0),
            [0, 1..=255, ..] => (Units::Utf16 { big_endian: true }, 0),
            _ => (Units::Bytes, 0),
        };
        self.reader.consume(mark);
        Ok(units)
    }

    fn next_unit(&mut self, units: Units) -> io::Result<Option<u32>> {
        let (width, big_endian) = match units {
            Units::Bytes => (1, false),
            Units::Utf16 { big_endian } => (2, big_endian),
            Units::Utf32 { big_endian } => (4, big_endian),
        };
        let mut unit = 0;
        for place in 0..width {
            let Some(&byte) = self.reader.fill_buf()?.first() else { return Ok(None) };
            self.reader.consume(1);
            unit |= u32::from(byte) << (8 * if big_endian { width - 1 - place } else { place });
        }
        Ok(Some(unit))
    }

    fn next_line(&mut self) -> io::Result<Option<String>> {
        let units = self.units.map_or_else(|| self.detect(), Ok)?;
        self.units = Some(units);
        self.is_legacy = false;
        let mut line: Vec<u32> = Vec::new();
        while let Some(unit) = self.next_unit(units)? {
            let was_after_return = std::mem::replace(&mut self.after_carriage_return, unit == 0x0D);
            match unit {
                0 => return Err(io::Error::other("it is not text: it holds a zero byte")),
                0x0A if was_after_return => {}
                0x0A | 0x0D => {
                    line.push(0x0A);
                    break;
                }
                _ if line.len() * size_of::<u32>() > MAX_LINE_BYTES => {
                    return Err(io::Error::other("a line is past the limit of 64 MiB"));
                }
                _ => line.push(unit),
            }
        }
        Ok((!line.is_empty()).then(|| match units {
            Units::Bytes => String::from_utf8(line.iter().map(|&unit| unit as u8).collect()).unwrap_or_else(|error| {
                self.is_legacy = true;
                encoding_rs::WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
            }),
            Units::Utf16 { .. } => String::from_utf16_lossy(&line.iter().map(|&unit| unit as u16).collect::<Vec<_>>()),
            Units::Utf32 { .. } => {
                line.iter().map(|&unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
            }
        }))
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_line().transpose()
    }
}

#[cfg(test)]
mod tests {
    use super::Lines;

    #[test]
    fn encodings_and_line_endings_give_the_same_lines() {
        let text = "// Lê\r\nx;\ry;\n\nz";
        let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
            format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
        };
        for bytes in [
            text.as_bytes().to_vec(),
            format!("\u{FEFF}{text}").into_bytes(),
            text.chars().map(|character| character as u8).collect(),
            utf16("\u{FEFF}", u16::to_le_bytes),
            utf16("\u{FEFF}", u16::to_be_bytes),
            utf16("", u16::to_le_bytes),
            format!("\u{FEFF}{text}").chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        ] {
            let lines: Vec<String> = Lines::new(bytes.as_slice()).map(Result::unwrap).collect();
            assert_eq!(lines, ["// Lê\n", "x;\n", "y;\n", "\n", "z"]);
        }
    }
}
