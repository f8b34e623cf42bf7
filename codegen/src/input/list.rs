//! A file of one pattern a line.
//!
//! Blank lines are skipped. Every other line is a pattern exactly as written: `#` and spaces are valid regex syntax,
//! so there are no comments and nothing is trimmed.

use std::{ops::Range, path::Path};

use super::source::{FileError, read_text};
use crate::{limits::SET_PATTERNS, list::Listed};

/// One pattern of a list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ListEntry {
    /// Its line, counted from 1.
    pub line: usize,
    /// The line without its end.
    pub pattern: String,
}

/// Reads a file of one pattern a line.
///
/// # Errors
///
/// The file is unreadable, over a limit, or in an encoding that would have to be guessed.
pub fn read_list(path: &Path) -> Result<Vec<ListEntry>, FileError> {
    let text = read_text(path)?;
    let entry = |(line, span): (usize, Range<usize>)| ListEntry { line, pattern: text[span].to_owned() };
    Ok(pattern_lines(path, &text)?.into_iter().map(entry).listed())
}

/// The number and the bytes of each line that holds a pattern.
pub(super) fn pattern_lines(path: &Path, text: &str) -> Result<Vec<(usize, Range<usize>)>, FileError> {
    let mut lines = Vec::new();
    let mut start = 0;
    for (number, line) in (1..).zip(text.split('\n')) {
        if !line.trim_ascii().is_empty() {
            if lines.len() == SET_PATTERNS {
                return Err(FileError {
                    path: path.to_owned(),
                    line: Some(number),
                    message: format!("the list is longer than the limit of {SET_PATTERNS} patterns"),
                    help: "split it into several sets",
                });
            }
            lines.push((number, start..start + line.len()));
        }
        start += line.len() + 1;
    }
    Ok(lines)
}
