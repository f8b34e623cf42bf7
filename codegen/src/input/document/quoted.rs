//! Lines up the value of a TOML string with what was typed between its quotes.

use super::{
    Diagnostics, boundary,
    text::{Place, Text},
};

pub(super) const USE_SINGLE_QUOTES: &str =
    r"put the pattern in single quotes, as in '\b\d+', where a backslash is kept";

/// The string at `place`, which the TOML parser read as `value`.
///
/// `"\b"` is refused: TOML reads a backspace where the author all but surely meant a word boundary.
pub(super) fn text(place: Place, value: &str, diagnostics: &mut Diagnostics) -> Text {
    let written = place.as_str();
    let quotes = if written.starts_with("'''") || written.starts_with(r#"""""#) { 3 } else { 1 };
    let mut at = quotes + usize::from(written[quotes..].starts_with('\n'));
    let mut text = Text::empty(place.clone());
    let mut rest = value;
    loop {
        let plain = if written.starts_with('"') { written[at..].find('\\') } else { None };
        let (piece, after) = rest.split_at(plain.unwrap_or(rest.len()));
        text.push(piece, place.span.start + at);
        let Some(plain) = plain else { return text };
        at += plain;
        let origin = place.span.start + at;
        let (typed, gives_character) = match written.as_bytes()[at + 1] {
            b' ' | b'\t' | b'\n' => (written.len() - at - written[at + 1..].trim_ascii_start().len(), false),
            b'x' => (4, true),
            b'u' => (6, true),
            b'U' => (10, true),
            _ => (2, true),
        };
        if written[at..].starts_with(r"\b") && diagnostics.affords(0) {
            let message = r"between double quotes, TOML reads `\b` as a backspace";
            diagnostics.error_at(Place::new(&place.source, origin..origin + 2), message, USE_SINGLE_QUOTES);
        }
        let (escaped, after) = after.split_at(boundary::ceil(after, usize::from(gives_character)));
        text.push(escaped, origin);
        at += typed;
        rest = after;
    }
}
