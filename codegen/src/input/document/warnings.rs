//! What an editor may have done to a pattern unseen. The pattern is taken as it stands, but not in silence.

use super::{Diagnostics, Text, boundary};

/// For a line of a list, where no quotes show the pattern's ends.
pub(super) fn blank_edges(line: &Text, diagnostics: &mut Diagnostics) {
    let text = line.as_str();
    let edges = [(0..text.len() - text.trim_start().len(), "starts"), (text.trim_end().len()..text.len(), "ends")];
    if let Some((blanks, edge)) = edges.iter().find(|(blanks, _)| !blanks.is_empty()) {
        let message = format!("the line {edge} with white space, which is part of the pattern");
        diagnostics.warning_at(line.place_of(blanks), &message, r"delete it, or write a space as `\x20`");
    }
}

/// `e` and U+0301 look like `é`, but do not match it.
pub(super) fn separate_accents(pattern: &Text, diagnostics: &mut Diagnostics) {
    let text = pattern.as_str();
    let mut accents = text.match_indices(|c| ('\u{300}'..='\u{36F}').contains(&c));
    if let Some((at, accent)) = accents.find(|&(at, _)| text[..at].ends_with(char::is_alphabetic)) {
        diagnostics.warning_at(
            pattern.place_of(&(boundary::floor(text, at - 1)..at + accent.len())),
            "this is a letter and a separate accent, which do not match the accented letter",
            r"save the file in Unicode form NFC, or write the accent as an escape, such as `\x{301}`",
        );
    }
}
