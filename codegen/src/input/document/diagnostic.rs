//! The errors and warnings of one run, shown with file, line and caret.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::text::{Place, Text, escape};
use crate::{Error, input::FileError};

/// How many are shown. The rest are counted.
const SHOWN: usize = 1000;
/// A longer line is cut to this many bytes on each side of the fault.
const CONTEXT: usize = 1000;
/// How many bytes of a message are shown, since it may quote the input.
const MESSAGE_BYTES: usize = 400;

#[derive(Clone, Debug)]
enum Location {
    Nowhere,
    File { name: String, line: Option<usize> },
    Marked { place: Place, label: Option<String> },
}

#[derive(Clone, Debug)]
struct Diagnostic {
    message: String,
    help: String,
    location: Location,
}

/// Everything found wrong in one run.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    errors: Kept,
    warnings: Kept,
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

    /// The warnings, then the errors in the order of their places; with terminal colours if `styled`.
    #[must_use]
    pub fn render(&self, styled: bool) -> String {
        let renderer = if styled { Renderer::styled() } else { Renderer::plain() };
        let mut blocks = Vec::new();
        for (level, noun, kept) in
            [(Level::WARNING, "warnings", &self.warnings), (Level::ERROR, "errors", &self.errors)]
        {
            let mut all: Vec<&Diagnostic> = kept.first.iter().collect();
            all.sort_by_key(|diagnostic| diagnostic.order());
            blocks.extend(all.iter().map(|diagnostic| renderer.render(&[diagnostic.group(level.clone())])));
            if kept.more > 0 {
                blocks.push(format!("and {} more {noun}", kept.more));
            }
        }
        blocks.join("\n\n")
    }
}

impl Diagnostic {
    fn order(&self) -> (&str, usize) {
        match &self.location {
            Location::Nowhere => ("", 0),
            Location::File { name, .. } => (name, 0),
            Location::Marked { place, .. } => (&place.source.name, place.span.start),
        }
    }

    fn group<'a>(&'a self, level: Level<'a>) -> Group<'a> {
        let group = Group::with_title(level.primary_title(&self.message));
        let group = match &self.location {
            Location::Nowhere => group,
            Location::File { name, line: None } => group.element(Origin::path(name)),
            Location::File { name, line: Some(line) } => group.element(Origin::path(name).line(*line)),
            Location::Marked { place, label } => mark(group, place, label.as_deref()),
        };
        group.element(Level::HELP.message(&self.help))
    }
}

/// Adds the line on which `place` starts, with the place underlined.
fn mark<'a>(group: Group<'a>, place: &'a Place, label: Option<&'a str>) -> Group<'a> {
    let (before, rest) = place.source.text.split_at(place.span.start);
    let line = before.matches('\n').count() + 1;
    let before = before.rsplit('\n').next().unwrap_or_default();
    let rest = rest[..rest.floor_char_boundary(CONTEXT)].split('\n').next().unwrap_or_default();
    let near = &before[before.ceil_char_boundary(before.len().saturating_sub(CONTEXT))..];
    let marked = near.len()..near.len() + place.span.len().min(rest.len());
    let snippet = Snippet::source(format!("{near}{rest}"))
        .line_start(line)
        .annotation(AnnotationKind::Primary.span(marked).label(label));
    if near.len() == before.len() {
        return group.element(snippet.path(&place.source.name));
    }
    // The snippet would count the column from the cut.
    group.element(Origin::path(&place.source.name).line(line).char_column(before.chars().count() + 1)).element(snippet)
}

/// One line of bounded length that cannot steer a terminal.
fn printable(message: &str) -> String {
    let shown = &message[..message.floor_char_boundary(MESSAGE_BYTES)];
    escape(shown) + if shown.len() < message.len() { "..." } else { "" }
}
