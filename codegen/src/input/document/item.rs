//! What a module is made from: named patterns and sets.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    Diagnostics,
    text::{Place, Source, Text},
    warnings,
};
use crate::{
    Options,
    input::{FileError, list::pattern_lines, source::read_text},
};

/// The patterns behind one name.
#[derive(Clone, Debug)]
pub(crate) enum Patterns {
    One(Text),
    Set(Arc<[Text]>),
}

/// One `static` to be.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub name: Text,
    pub patterns: Patterns,
    pub options: Options,
}

/// All that was read in one run. Reading goes on after a fault, so that the other faults are found too.
#[derive(Debug, Default)]
pub(crate) struct Document {
    pub items: Vec<Item>,
    /// Every file that was opened, or should have been.
    pub files: Vec<PathBuf>,
    pub diagnostics: Diagnostics,
}

/// Reads a file of one pattern a line. A fault goes to `diagnostics`, and leaves the list empty.
pub fn read_members(path: &Path, diagnostics: &mut Diagnostics) -> Vec<Text> {
    try_read_members(path, diagnostics).unwrap_or_else(|error| {
        diagnostics.unreadable(error);
        Vec::new()
    })
}

fn try_read_members(path: &Path, diagnostics: &mut Diagnostics) -> Result<Vec<Text>, FileError> {
    let source = Source::new(path.display().to_string(), read_text(path)?);
    let lines = pattern_lines(path, &source.text)?;
    let members: Vec<Text> = lines.into_iter().map(|(_, span)| Text::verbatim(Place::new(&source, span))).collect();
    if members.is_empty() {
        diagnostics.warning_at(Place::new(&source, 0..0), "the list has no patterns", "write one pattern a line");
    }
    for member in &members {
        warnings::blank_edges(member, diagnostics);
        warnings::separate_accents(member, diagnostics);
    }
    Ok(members)
}

/// The words that are reserved in any edition.
const KEYWORDS: &[&str] = &[
    "_", "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate", "do",
    "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro",
    "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return", "self", "static", "struct", "super",
    "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// Why `name` cannot be written as an identifier in generated code.
pub(crate) fn name_fault(name: &str) -> Option<String> {
    let starts_well = name.starts_with(|c: char| !c.is_ascii_digit());
    if !starts_well || !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return Some(format!("`{name}` is not an ASCII Rust identifier"));
    }
    KEYWORDS.contains(&name).then(|| format!("`{name}` is a Rust keyword, not an identifier"))
}
