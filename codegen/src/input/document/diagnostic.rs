//! The errors and warnings of one run.
//!
//! A run goes on after an error, to report the others too. A wrong file can have millions, so only so much more work is
//! done: each step that could be long asks [`Diagnostics::affords`] first.

use annotate_snippets::{Level, Renderer};

use super::{
    boundary,
    render::{self, Diagnostic, Location},
    text::{Place, Text, escape},
};
use crate::{Error, input::FileError};

/// How many of a kind are shown. With this many errors, the search for more ends.
const SHOWN: usize = 1000;
/// The work that is done after the first error, where parsing one byte of a pattern is 1.
const WORK_AFTER_ERROR: usize = 1 << 20;
/// The work of looking up and case folding a Unicode property.
const PROPERTY_WORK: usize = 200;
/// How many bytes of a message are shown, since it may quote the input.
const MESSAGE_BYTES: usize = 400;

/// Everything found wrong in one run.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    errors: Kept,
    warnings: Kept,
    work_after_error: usize,
    /// Whether a step was left out.
    gave_up: bool,
}

/// The first `SHOWN` of a kind, and the number of the rest.
#[derive(Clone, Debug, Default)]
struct Kept {
    first: Vec<Diagnostic>,
    more: usize,
}

impl Kept {
    fn add(&mut self, message: &str, help: &str, location: Location) {
        if self.first.len() == SHOWN {
            self.more += 1;
        } else {
            self.first.push(Diagnostic { message: printable(message), help: printable(help), location });
        }
    }
}

impl Diagnostics {
    /// Adds an error that has no place in the input.
    pub fn error(&mut self, message: impl AsRef<str>, help: impl AsRef<str>) {
        self.errors.add(message.as_ref(), help.as_ref(), Location::Nowhere);
    }

    pub(crate) fn error_at(&mut self, place: Place, message: impl AsRef<str>, help: impl AsRef<str>) {
        self.errors.add(message.as_ref(), help.as_ref(), Location::Marked { place, label: None });
    }

    /// Adds a warning, about `pattern` if there is one.
    pub fn warning(&mut self, pattern: Option<&Text>, message: &str, help: &str) {
        match pattern {
            Some(pattern) => self.warning_at(pattern.place(), message, help),
            None => self.warnings.add(message, help, Location::Nowhere),
        }
    }

    pub(super) fn warning_at(&mut self, place: Place, message: &str, help: &str) {
        self.warnings.add(message, help, Location::Marked { place, label: None });
    }

    pub(super) fn unreadable(&mut self, error: FileError) {
        let location = Location::File { name: error.path.display().to_string(), line: error.line };
        self.errors.add(&error.message, error.help, location);
    }

    /// Adds the compiler's refusal of `pattern`, with `label` beside the caret.
    pub fn refused(&mut self, pattern: &Text, label: Option<String>, error: &Error) {
        let place = error.span().map_or_else(|| pattern.place(), |span| pattern.place_of(&span));
        self.errors.add(error.message(), error.help(), Location::Marked { place, label });
    }

    /// Whether there is any error, as opposed to warnings only.
    #[must_use]
    pub fn failed(&self) -> bool {
        !self.errors.first.is_empty()
    }

    /// Whether to take a step that costs `work`. It is always so until there is an error.
    pub(crate) fn affords(&mut self, work: usize) -> bool {
        if self.failed() {
            self.gave_up |= self.errors.first.len() == SHOWN || self.work_after_error > WORK_AFTER_ERROR;
            self.work_after_error = self.work_after_error.saturating_add(work);
        }
        !self.gave_up
    }

    pub(crate) fn affords_parsing(&mut self, pattern: &Text) -> bool {
        let text = pattern.as_str();
        let properties = || text.matches(r"\p").count() + text.matches(r"\P").count();
        !self.failed() || self.affords(0) && self.affords(text.len() + PROPERTY_WORK * properties())
    }

    /// The warnings, then the errors in the order of their places; with terminal colours if `styled`.
    #[must_use]
    pub fn render(&self, styled: bool) -> String {
        let renderer = if styled { Renderer::styled() } else { Renderer::plain() };
        let mut blocks = render::blocks(&self.warnings.first, &Level::WARNING, &renderer);
        if self.warnings.more > 0 {
            blocks.push(format!("and {} more warnings", self.warnings.more));
        }
        blocks.extend(render::blocks(&self.errors.first, &Level::ERROR, &renderer));
        if self.gave_up {
            blocks.push("the rest of the input was not checked: mend these errors and run again".to_owned());
        } else if self.errors.more > 0 {
            blocks.push(format!("and {} more errors", self.errors.more));
        }
        blocks.join("\n\n")
    }
}

/// One line of bounded length that cannot steer a terminal.
fn printable(message: &str) -> String {
    let shown = boundary::prefix(message, MESSAGE_BYTES);
    escape(shown) + if shown.len() < message.len() { "..." } else { "" }
}
