//! Strings that remember where each of their bytes came from.

use std::{ops::Range, sync::Arc};

use super::boundary;

/// A whole file, or a string given by a program, under the name that messages call it.
#[derive(Debug)]
pub(super) struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Source> {
        Arc::new(Source { name: name.into(), text: text.into() })
    }
}

/// Some bytes of a source.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub(super) source: Arc<Source>,
    pub(super) span: Range<usize>,
}

impl Place {
    pub(super) fn new(source: &Arc<Source>, span: Range<usize>) -> Place {
        Place { source: Arc::clone(source), span }
    }

    pub(super) fn as_str(&self) -> &str {
        &self.source.text[self.span.clone()]
    }
}

/// From `offset` on, a text's bytes follow those of its source from `origin` on.
#[derive(Clone, Copy, Debug)]
struct Run {
    offset: usize,
    origin: usize,
}

/// A pattern or name after escapes and fragments are resolved, with the way back to what was written.
#[derive(Clone, Debug)]
pub struct Text {
    value: String,
    runs: Vec<Run>,
    whole: Place,
}

impl Text {
    /// A string that comes from no file. Messages call it `label`.
    #[must_use]
    pub fn given(label: &str, value: &str) -> Text {
        Text::verbatim(Place::new(&Source::new(format!("<{label}>"), value), 0..value.len()))
    }

    /// The text as it stands at `place`.
    pub(super) fn verbatim(place: Place) -> Text {
        let runs = vec![Run { offset: 0, origin: place.span.start }];
        Text { value: place.as_str().to_owned(), runs, whole: place }
    }

    /// An empty text to push to, standing for what is written at `whole`.
    pub(super) fn empty(whole: Place) -> Text {
        Text { value: String::new(), runs: vec![Run { offset: 0, origin: whole.span.start }], whole }
    }

    /// Appends `piece`, which was written at `origin` in the source.
    pub(super) fn push(&mut self, piece: &str, origin: usize) {
        self.runs.push(Run { offset: self.value.len(), origin });
        self.value.push_str(piece);
    }

    /// Appends a part of another text of the same source.
    pub(super) fn push_part(&mut self, other: &Text, part: Range<usize>) {
        let mut start = part.start;
        let later = &other.runs[other.runs.partition_point(|run| run.offset <= start)..];
        for end in later.iter().map(|run| run.offset).take_while(|&end| end < part.end).chain([part.end]) {
            self.push(&other.value[start..end], other.origin(start));
            start = end;
        }
    }

    /// The resolved string.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.value
    }

    pub(crate) fn place(&self) -> Place {
        self.whole.clone()
    }

    /// Where byte `offset` was written.
    pub(super) fn origin(&self, offset: usize) -> usize {
        let run = self.runs[self.runs.partition_point(|run| run.offset <= offset) - 1];
        run.origin + (offset - run.offset)
    }

    /// Where `span` was written; only its start, if it ends in a fragment written earlier.
    pub(super) fn place_of(&self, span: &Range<usize>) -> Place {
        let start = self.origin(span.start);
        let end = if span.is_empty() { start } else { start.max(self.origin(span.end - 1) + 1) };
        let source = &self.whole.source;
        Place::new(source, boundary::floor(&source.text, start)..boundary::ceil(&source.text, end))
    }
}

/// `text` on one line, with control characters, direction marks and other invisible characters as escapes.
#[must_use]
pub fn escape(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\\' | '"' | '\'' => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    shown
}
