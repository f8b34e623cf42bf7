//! Bytes as editors save them, to text whose lines end in `\n`.
//!
//! Whatever a file marks (a byte-order mark, its line ends) is followed. Nothing else is guessed.

/// Why some bytes are not text.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Undecodable {
    pub line: usize,
    pub message: String,
    pub help: &'static str,
}

const SAVE_AS_UTF8: &str = "save the file as UTF-8";
const BOM: char = '\u{FEFF}';

impl Undecodable {
    /// A fault that directly follows the text `before`.
    fn after(before: &[u8], message: impl Into<String>, help: &'static str) -> Undecodable {
        Undecodable { line: before.split(|&byte| byte == b'\n').count(), message: message.into(), help }
    }
}

pub(super) fn decode(bytes: Vec<u8>) -> Result<String, Undecodable> {
    let text = match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(Undecodable::after(b"", "the file is UTF-32", SAVE_AS_UTF8));
        }
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        _ => utf8(bytes)?,
    };
    let text = unix_lines(text.trim_start_matches(BOM))?;
    if let Some(at) = text.find("\n\u{FEFF}") {
        return Err(Undecodable::after(
            &text.as_bytes()[..=at],
            "the line starts with a byte-order mark, as when two files are joined",
            r"delete it, or write `\x{FEFF}` to match one",
        ));
    }
    Ok(text)
}

fn utf8(bytes: Vec<u8>) -> Result<String, Undecodable> {
    if bytes.contains(&0) {
        return Err(Undecodable::after(
            bytes.split(|&byte| byte == 0).next().unwrap_or_default(),
            "found a NUL byte: the file is binary, or UTF-16 without a byte-order mark",
            r"save the file as UTF-8, and write `\x00` to match a NUL",
        ));
    }
    String::from_utf8(bytes).map_err(|error| {
        let (before, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let message = format!("byte 0x{:02X} is not UTF-8: the file may be in a legacy code page", rest[0]);
        Undecodable::after(before, message, SAVE_AS_UTF8)
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let pairs = bytes.chunks_exact(2);
    let odd = pairs.remainder();
    let mut text = String::with_capacity(pairs.len());
    let damaged = |text: &str| Undecodable::after(text.as_bytes(), "the file's UTF-16 is damaged", SAVE_AS_UTF8);
    for decoded in char::decode_utf16(pairs.map(|pair| unit([pair[0], pair[1]]))) {
        text.push(decoded.map_err(|_| damaged(&text))?);
    }
    if odd.is_empty() { Ok(text) } else { Err(damaged(&text)) }
}

/// Takes LF, CRLF and CRLF converted twice. A lone CR ends lines only in a file that has no LF.
fn unix_lines(text: &str) -> Result<String, Undecodable> {
    if !text.contains('\r') {
        return Ok(text.to_owned());
    }
    if !text.contains('\n') {
        return Ok(text.replace('\r', "\n"));
    }
    let mut unix = String::with_capacity(text.len());
    for line in text.split('\n').map(|line| line.trim_end_matches('\r')) {
        if line.contains('\r') {
            return Err(Undecodable::after(
                unix.as_bytes(),
                "a carriage return inside the line may be a line end or part of a pattern",
                r"save the file with one kind of line end, and write `\r` to match a carriage return",
            ));
        }
        unix.push_str(line);
        unix.push('\n');
    }
    unix.pop();
    Ok(unix)
}

#[cfg(test)]
mod tests {
    use super::decode;

    const CLEAN: &str = "é+\n\n𝄞 \n";

    fn wide(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[test]
    fn marked_encodings_and_line_ends_give_the_clean_text() {
        for end in ["\n", "\r\n", "\r", "\r\r\n"] {
            let plain = CLEAN.replace('\n', end);
            let marked = format!("\u{FEFF}{plain}");
            for bytes in [wide(&marked, u16::to_le_bytes), wide(&marked, u16::to_be_bytes), marked.into(), plain.into()]
            {
                assert_eq!(decode(bytes).as_deref(), Ok(CLEAN));
            }
        }
    }

    #[test]
    fn ambiguous_bytes_are_refused_with_their_line() {
        let cases: [(&[u8], usize, &str); 7] = [
            (b"a\ncaf\xE9\n", 2, "0xE9"),
            (b"a\0\n\0", 1, "UTF-16 without"),
            (b"\xFF\xFE\0\0a\0\0\0", 1, "UTF-32"),
            (b"\xFF\xFEa\0\n\0b", 2, "damaged"),
            (b"\xFF\xFE\x00\xD8a\0", 1, "damaged"),
            (b"a\nb\nc\rd\n", 3, "carriage return"),
            (b"a\n\xEF\xBB\xBFb\n", 2, "byte-order mark"),
        ];
        for (bytes, line, cause) in cases {
            let error = decode(bytes.to_vec()).unwrap_err();
            assert!(error.line == line && error.message.contains(cause), "{bytes:?}: {error:?}");
        }
    }
}
