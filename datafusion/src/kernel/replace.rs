//! Replaces matches in each value.

use std::ops::Range;

use datafusion::arrow::{
    array::{Array, ArrayRef},
    error::ArrowError,
};
use rekiln::__private::first_piece;

use super::pattern::Pattern;
use crate::column::{
    candidates::for_each_candidate,
    layout::{Builder, Column},
    text::{self, Kernel, Text},
};

/// Replaces the first match in each value. In `template`, `$1` and `${name}` stand for groups, as in `Regex::replace`.
pub fn replace<P: Pattern>(pattern: &P, column: &dyn Array, template: &P::Text) -> Result<ArrayRef, ArrowError> {
    text::run(&Replace { pattern, template: Template::new(pattern, template), is_global: false }, column)
}

/// Replaces every match in each value. See [`replace`].
pub fn replace_all<P: Pattern>(pattern: &P, column: &dyn Array, template: &P::Text) -> Result<ArrayRef, ArrowError> {
    text::run(&Replace { pattern, template: Template::new(pattern, template), is_global: true }, column)
}

/// A template that has been read once for the whole column: stretches of text, each with the group that follows it.
struct Template<'a, T: ?Sized>(Vec<(&'a T, Option<usize>)>);

impl<'a, T: Text + ?Sized> Template<'a, T> {
    fn new(pattern: &impl Pattern, mut rest: &'a T) -> Template<'a, T> {
        let number =
            |group: &str| group.parse().ok().or_else(|| pattern.group_names().position(|name| name == Some(group)));
        let mut parts = Vec::new();
        while rest.byte_len() > 0 {
            let piece = first_piece(rest.as_ref());
            parts.push((&rest[0..piece.literal], piece.group.and_then(number)));
            rest = &rest[piece.end..rest.byte_len()];
        }
        Template(parts)
    }

    /// Whether it needs more of a match than its span.
    fn needs_groups(&self) -> bool {
        self.0.iter().any(|part| part.1 > Some(0))
    }
}

/// The new value of one row, as the pieces that it is made of. A single piece need not be copied.
struct Edit<'a, 'p, T: ?Sized> {
    text: &'a T,
    /// How much of `text` has been dealt with, once there has been a match.
    done: Option<usize>,
    pieces: &'p mut Vec<&'a T>,
}

impl<'a, T: Text + ?Sized> Edit<'a, '_, T> {
    #[inline]
    fn push(&mut self, piece: &'a T) {
        if piece.byte_len() > 0 {
            self.pieces.push(piece);
        }
    }

    /// Replaces the match whose groups `span_of` gives, if it gives any.
    #[inline]
    fn replace(&mut self, template: &Template<'a, T>, span_of: impl Fn(usize) -> Option<Range<usize>>) {
        let (Some(whole), text) = (span_of(0), self.text) else { return };
        self.push(&text[self.done.unwrap_or(0)..whole.start]);
        self.done = Some(whole.end);
        for &(literal, group) in &template.0 {
            self.push(literal);
            if let Some(span) = group.and_then(&span_of) {
                self.push(&text[span]);
            }
        }
    }
}

struct Replace<'a, P: Pattern> {
    pattern: &'a P,
    template: Template<'a, P::Text>,
    is_global: bool,
}

impl<P: Pattern> Kernel<P::Text> for Replace<'_, P> {
    fn run<C: Column<Text = P::Text>>(&self, column: &C) -> Result<ArrayRef, ArrowError> {
        let Replace { pattern, template, is_global } = self;
        let (needs_groups, limit) = (template.needs_groups(), if *is_global { usize::MAX } else { 1 });
        let (mut values, mut groups, mut pieces) = (column.builder(), pattern.locations(), Vec::new());
        for_each_candidate(column, pattern.filter(), |row, text| {
            let mut edit = Edit { text, done: None, pieces: &mut pieces };
            if !needs_groups {
                pattern.spans(text).take(limit).for_each(|span| edit.replace(template, |_| Some(span.clone())));
            } else if *is_global {
                pattern.spans_of_groups(text).for_each(|span_of| edit.replace(template, span_of));
            } else if pattern.read_groups(text, &mut groups) {
                edit.replace(template, |group| groups.get(group).map(|(start, end)| start..end));
            }
            if let Some(done) = edit.done {
                edit.push(&text[done..text.byte_len()]);
                values.keep(values.written()..row);
                values.push(row, &pieces);
                pieces.clear();
            }
        });
        values.keep(values.written()..column.len());
        values.finish(column.nulls().cloned())
    }
}
