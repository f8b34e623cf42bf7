//! A file that holds one pattern, for `regex!(file = "…")`.
//!
//! Blank lines before and after the pattern are dropped, as editors add them freely. All between is the pattern as
//! written, line ends included, which suits `(?x)`.

use std::path::Path;

use super::{
    ListEntry,
    source::{FileError, read_text},
};

/// Reads a file of one pattern, and gives that with the line on which it starts.
///
/// # Errors
///
/// The file is unreadable, blank, over a limit, or in an encoding that would have to be guessed.
pub fn read_pattern(path: &Path) -> Result<ListEntry, FileError> {
    without_blank_ends(&read_text(path)?).ok_or_else(|| FileError {
        path: path.to_owned(),
        line: None,
        message: "the file has no pattern".to_owned(),
        help: r"write one in it; `(?:)` is the empty pattern, and `\x20` a space",
    })
}

fn without_blank_ends(text: &str) -> Option<ListEntry> {
    let is_written = |c: char| !c.is_ascii_whitespace();
    let (first, last) = (text.find(is_written)?, text.rfind(is_written)?);
    let start = text[..first].rfind('\n').map_or(0, |end| end + 1);
    let end = text[last..].find('\n').map_or(text.len(), |end| last + end);
    Some(ListEntry { line: text[..start].matches('\n').count() + 1, pattern: text[start..end].to_owned() })
}

#[cfg(test)]
mod tests {
    use super::without_blank_ends;

    #[test]
    fn only_whole_blank_lines_at_either_end_are_dropped() {
        let read = |text| without_blank_ends(text).map(|entry| (entry.line, entry.pattern));
        assert_eq!(read("é"), Some((1, "é".into())));
        assert_eq!(read("\n \t\n a\n\né \n\n \n"), Some((3, " a\n\né ".into())));
        assert_eq!(read(" \n\n"), None);
    }
}
