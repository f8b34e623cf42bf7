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
/// The file is unreadable, blank, over a limit, or in an encoding that would have to be guessed; or the pattern ends in
/// white space that may not be meant.
pub fn read_pattern(path: &Path) -> Result<ListEntry, FileError> {
    let refuse =
        |line, message: &str, help| FileError { path: path.to_owned(), line, message: message.to_owned(), help };
    let Some(entry) = without_blank_ends(&read_text(path)?) else {
        return Err(refuse(None, "the file has no pattern", r"write one in it; `(?:)` is the empty pattern"));
    };
    if ends_in_unseen_space(&entry.pattern) {
        let line = entry.line + entry.pattern.matches('\n').count();
        let message = "the line ends with white space, which would be part of the pattern";
        return Err(refuse(Some(line), message, r"delete it, or write a space as `\x20`"));
    }
    Ok(entry)
}

/// An editor shows no white space at the end of a line, and a macro cannot warn. Under the flag `x` it does no harm.
fn ends_in_unseen_space(pattern: &str) -> bool {
    let sets_x = |group: &str| {
        let (flags, rest) = group.split_at(group.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(group.len()));
        flags.contains('x') && rest.starts_with([')', '-'])
    };
    pattern.ends_with([' ', '\t']) && !pattern.split("(?").skip(1).any(sets_x)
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
    use super::{ends_in_unseen_space, without_blank_ends};

    #[test]
    fn a_final_space_is_refused_unless_the_flag_x_ignores_it() {
        assert!(["a ", "(?i)x\t", "(?-x)a ", "(?x:a) "].into_iter().all(ends_in_unseen_space));
        assert!(![" a", r"a\x20", "(?x)a ", "(?ix-u)a # note "].into_iter().any(ends_in_unseen_space));
    }

    #[test]
    fn only_whole_blank_lines_at_either_end_are_dropped() {
        let read = |text| without_blank_ends(text).map(|entry| (entry.line, entry.pattern));
        assert_eq!(read("é"), Some((1, "é".into())));
        assert_eq!(read("\n \t\n a\n\né \n\n \n"), Some((3, " a\n\né ".into())));
        assert_eq!(read(" \n\n"), None);
    }
}
