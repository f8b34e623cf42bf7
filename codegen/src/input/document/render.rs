//! One diagnostic, and its text, with file, line and caret.

use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{boundary, text::Place};

/// A longer line is cut to this many bytes on each side of the fault.
const CONTEXT: usize = 1000;

#[derive(Clone, Debug)]
pub(super) enum Location {
    Nowhere,
    File { name: String, line: Option<usize> },
    Marked { place: Place, label: Option<String> },
}

#[derive(Clone, Debug)]
pub(super) struct Diagnostic {
    pub message: String,
    pub help: String,
    pub location: Location,
}

/// One block for each diagnostic, in the order of their places.
pub(super) fn blocks(diagnostics: &[Diagnostic], level: &Level, renderer: &Renderer) -> Vec<String> {
    let mut sorted: Vec<&Diagnostic> = diagnostics.iter().collect();
    sorted.sort_by_key(|diagnostic| match &diagnostic.location {
        Location::Nowhere => ("", 0),
        Location::File { name, .. } => (name.as_str(), 0),
        Location::Marked { place, .. } => (place.source.name.as_str(), place.span.start),
    });
    let mut previous = None;
    let block = |diagnostic: &'_ Diagnostic| {
        let group = Group::with_title(level.clone().primary_title(&diagnostic.message));
        let group = match &diagnostic.location {
            Location::Nowhere => group,
            Location::File { name, line: None } => group.element(Origin::path(name)),
            Location::File { name, line: Some(line) } => group.element(Origin::path(name).line(*line)),
            Location::Marked { place, label } => {
                let position = Position::of(place, previous.take());
                mark(group, previous.insert(position), label.clone())
            }
        };
        renderer.render(&[group.element(Level::HELP.message(&diagnostic.help))])
    };
    sorted.into_iter().map(block).collect()
}

/// Where a place starts.
struct Position {
    place: Place,
    /// Counted from 1.
    line: usize,
    line_start: usize,
    /// The characters before it in its line.
    column: usize,
}

impl Position {
    /// Counts on from `previous` if that is earlier in the same source, so that a file is read once for all its faults.
    fn of(place: &Place, previous: Option<Position>) -> Position {
        let previous = previous.filter(|previous| Arc::ptr_eq(&previous.place.source, &place.source));
        let (from, mut line, mut line_start, mut column) =
            previous.map_or((0, 1, 0, 0), |it| (it.place.span.start, it.line, it.line_start, it.column));
        let mut between = &place.source.text[from..place.span.start];
        if let Some(last_end) = between.rfind('\n') {
            line += between.bytes().filter(|&byte| byte == b'\n').count();
            (line_start, column, between) = (from + last_end + 1, 0, &between[last_end + 1..]);
        }
        Position { place: place.clone(), line, line_start, column: column + between.chars().count() }
    }
}

/// Adds the line on which a place starts, with the place underlined.
fn mark<'a>(group: Group<'a>, position: &Position, label: Option<String>) -> Group<'a> {
    let Position { place, line, line_start, column } = position;
    let (before, rest) = place.source.text[*line_start..].split_at(place.span.start - line_start);
    let rest = boundary::prefix(rest, CONTEXT).split('\n').next().unwrap_or_default();
    let near = &before[boundary::ceil(before, before.len().saturating_sub(CONTEXT))..];
    let marked = near.len()..near.len() + place.span.len().min(rest.len());
    let snippet = Snippet::source(format!("{near}{rest}"))
        .line_start(*line)
        .annotation(AnnotationKind::Primary.span(marked).label(label));
    let name = place.source.name.clone();
    if near.len() == before.len() {
        return group.element(snippet.path(name));
    }
    // The snippet would count the column from the cut.
    group.element(Origin::path(name).line(*line).char_column(column + 1)).element(snippet)
}
