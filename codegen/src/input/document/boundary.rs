//! Moving an offset to the edge of a character.

/// The last character boundary at or before `offset`.
pub(crate) fn floor(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// The first character boundary at or after `offset`, or else the end.
pub(crate) fn ceil(text: &str, offset: usize) -> usize {
    (offset..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}

/// As much of the start of `text` as fits in `bytes`.
pub(crate) fn prefix(text: &str, bytes: usize) -> &str {
    &text[..floor(text, bytes)]
}
