//! Indented lines, and the literals in them.

use std::fmt::Write;

use crate::{automata::intern::mix, list::Listed};

/// Adds a formatted line to a [`Source`].
macro_rules! line_of {
    ($out:expr, $($format:tt)*) => { $out.line(&format!($($format)*)) };
}
pub(super) use line_of as line;

/// Source text. A line that ends with a bracket indents those that follow, up to one that starts with a bracket.
#[derive(Default)]
pub(super) struct Source {
    text: String,
    depth: usize,
}

impl Source {
    pub(super) fn line(&mut self, line: &str) {
        let (bytes, is_comment) = (line.as_bytes(), line.starts_with("//"));
        self.depth -= usize::from(matches!(bytes.first(), Some(b'}' | b']' | b')')));
        self.flat(line);
        self.depth += usize::from(!is_comment && matches!(bytes.last(), Some(b'{' | b'[' | b'(')));
    }

    /// Adds a line that leaves the indentation as it is.
    pub(super) fn flat(&mut self, line: &str) {
        const BLANKS: &str = "                                                                ";
        self.text.push_str(&BLANKS[..BLANKS.len().min(4 * self.depth)]);
        self.text.push_str(line);
        self.text.push('\n');
    }

    /// Adds a field for each flag that is set.
    pub(super) fn flags(&mut self, flags: &[(&str, bool)]) {
        flags.iter().filter(|flag| flag.1).for_each(|flag| self.line(&format!("{}: true,", flag.0)));
    }

    /// Adds a field that names a generated function, and what it is where clippy compiles, which does not see those.
    pub(super) fn code_field(&mut self, field: &str, stand_in: &str) {
        ["#[cfg(not(clippy))]", field, "#[cfg(clippy)]", stand_in].into_iter().for_each(|line| self.line(line));
    }

    /// Whether the text from `mark` on contains `part`.
    pub(super) fn has_since(&self, mark: usize, part: &str) -> bool {
        self.text[mark..].contains(part)
    }

    /// Adds a table as one byte string, which costs rustc far less than a token for each entry.
    pub(super) fn bytes(&mut self, before: &str, table: &[u8], after: &str) {
        if table.len() <= 24 {
            return self.line(&format!("{before}{}{after}", byte_string(table)));
        }
        self.flat(&format!("{before}b\"\\"));
        let mut rows = table.chunks(32).peekable();
        while let Some(row) = rows.next() {
            self.flat(&format!(
                "    {}{}",
                escape(row),
                if rows.peek().is_some() { "\\".to_owned() } else { format!("\"{after}") }
            ));
        }
    }

    /// The length of the text so far.
    pub(super) fn mark(&self) -> usize {
        self.text.len()
    }

    /// A hash of the text from `mark` on.
    pub(super) fn hash_since(&self, mark: usize, seed: &str) -> u64 {
        let mut hash = 1;
        for text in [seed.as_bytes(), &self.text.as_bytes()[mark..]] {
            let mut rest = text;
            while let [a, b, c, d, after @ ..] = rest {
                (hash, rest) = (mix(hash, *a as u32 | (*b as u32) << 8 | (*c as u32) << 16 | (*d as u32) << 24), after);
            }
            hash = rest.iter().fold(mix(hash, text.len() as u32), |hash, &byte| mix(hash, byte.into()));
        }
        hash
    }

    pub(super) fn finish(self) -> String {
        self.text
    }
}

fn escape(bytes: &[u8]) -> String {
    const HEX: &[u8; 16] = b"0123456789ABCDEF";
    let mut buffer = vec![b'\\'; 4 * bytes.len()];
    let (text, mut len, mut index): (&mut [u8], _, _) = (&mut buffer, 0, 0);
    while index < bytes.len() {
        match bytes[index] {
            0 => (text[len + 1], len) = (b'0', len + 2),
            byte @ (b'A'..=b'Z' | b'a'..=b'z') => (text[len], len) = (byte, len + 1),
            byte => {
                (text[len + 1], text[len + 2], text[len + 3], len) =
                    (b'x', HEX[byte as usize >> 4], HEX[byte as usize & 15], len + 4)
            }
        }
        index += 1;
    }
    String::from_utf8_lossy(&text[..len]).into_owned()
}

/// A number, with its digits in groups if clippy would ask for that.
pub(super) fn number(value: usize) -> String {
    match value {
        ..100_000 => value.to_string(),
        100_000..1_000_000 => format!("{}_{:03}", value / 1000, value % 1000),
        1_000_000..1_000_000_000 => format!("{}_{:03}_{:03}", value / 1_000_000, value / 1000 % 1000, value % 1000),
        _ => hex(value as u64),
    }
}

/// The same in hexadecimal.
pub(super) fn hex(word: u64) -> String {
    let [a, b, c, d] = [(word >> 48) as u16, (word >> 32) as u16, (word >> 16) as u16, word as u16];
    if word >> 16 == 0 { format!("0x{d:X}") } else { format!("0x{a:04X}_{b:04X}_{c:04X}_{d:04X}") }
}

pub(super) fn byte_string(bytes: &[u8]) -> String {
    format!("b\"{}\"", escape(bytes))
}

pub(super) fn byte(byte: u8) -> String {
    if (0x20..0x7F).contains(&byte) { format!("b'{}'", byte.escape_ascii()) } else { format!("0x{byte:02X}") }
}

/// A string literal in printable ASCII, so that no text of a pattern can end it or reorder what is around it.
pub(super) fn string(text: &str) -> String {
    format!("\"{}\"", comment(&text.replace('\\', "\\\\").replace('"', "\\\"")))
}

/// `text` in printable ASCII.
pub(super) fn comment(text: &str) -> String {
    text.chars().fold(String::new(), |mut shown, c| {
        if (' '..='~').contains(&c) {
            shown.push(c);
        } else {
            _ = write!(shown, "\\u{{{:x}}}", u32::from(c));
        }
        shown
    })
}

pub(super) fn list<T>(items: impl IntoIterator<Item = T>, show: impl FnMut(T) -> String) -> String {
    items.into_iter().map(show).listed().join(", ")
}

pub(super) fn option<T>(item: Option<T>, show: impl FnOnce(T) -> String) -> String {
    item.map_or_else(|| "None".to_owned(), |item| format!("Some({})", show(item)))
}

/// The low `width` bytes of each of `count` entries, little-endian.
pub(super) fn little_endian(count: usize, width: usize, entry: impl Fn(usize) -> u64) -> Vec<u8> {
    let mut table = vec![0; count * width];
    let (bytes, mut index, mut value): (&mut [u8], _, _) = (&mut table, 0, 0);
    while index < bytes.len() {
        value = if index % width == 0 { entry(index / width) } else { value >> 8 };
        bytes[index] = value as u8;
        index += 1;
    }
    table
}

pub(super) fn u16s(entries: &[u16]) -> Vec<u8> {
    little_endian(entries.len(), 2, |index| entries[index] as u64)
}

pub(super) fn u32s(entries: &[usize]) -> Vec<u8> {
    little_endian(entries.len(), 4, |index| entries[index] as u64)
}

pub(super) fn u64s(entries: &[u64]) -> Vec<u8> {
    little_endian(entries.len(), 8, |index| entries[index])
}
