//! Why a pattern was refused.

use std::{fmt, ops::Range};

/// A refused pattern or option: the cause, a remedy, and the place in the pattern where there is one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    message: String,
    help: String,
    place: Option<(String, Range<usize>)>,
    index: Option<usize>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>, help: impl Into<String>) -> Error {
        Error { message: message.into(), help: help.into(), place: None, index: None }
    }

    pub(crate) fn at(self, pattern: &str, span: Range<usize>) -> Error {
        Error { place: Some((pattern.to_owned(), span)), ..self }
    }

    pub(crate) fn in_member(self, index: usize) -> Error {
        Error { index: Some(index), ..self }
    }

    /// The cause, in one line.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it.
    #[must_use]
    pub fn help(&self) -> &str {
        &self.help
    }

    /// The bytes of the pattern at fault, unless it is the pattern as a whole.
    #[must_use]
    pub fn span(&self) -> Option<Range<usize>> {
        self.place.as_ref().map(|(_, span)| span.clone())
    }

    /// The index of the pattern at fault, if it is a member of a set.
    #[must_use]
    pub fn index(&self) -> Option<usize> {
        self.index
    }
}

/// How many characters of the pattern are shown on each side of the fault.
const CONTEXT: usize = 48;

/// Prints the cause, the pattern's line with the place marked, and the remedy.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.message)?;
        if let Some((pattern, span)) = &self.place {
            let shown = |c: char| if c.is_control() { ' ' } else { c };
            let before = pattern[..span.start].chars().rev().take_while(|&c| c != '\n').take(CONTEXT);
            let before: String = before.collect::<Vec<char>>().into_iter().rev().map(shown).collect();
            let rest = pattern[span.start..].chars().take_while(|&c| c != '\n').take(CONTEXT);
            let rest: String = rest.map(shown).collect();
            let marked = pattern[span.clone()].chars().count().min(rest.chars().count()).max(1);
            writeln!(f, "    {before}{rest}")?;
            writeln!(f, "    {}{}", " ".repeat(before.chars().count()), "^".repeat(marked))?;
        }
        write!(f, "help: {}", self.help)
    }
}

impl std::error::Error for Error {}
