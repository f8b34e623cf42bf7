//! Finds the uses of fragments, `(?&name)`, in a pattern.
//!
//! As a group, `(?&` is no valid regex, but the same characters are valid in a class, after a backslash and in a
//! comment. To tell these apart exactly as the parser does, each `(?&` is changed to `(?:`, the result is parsed, and
//! only the groups that start at a changed place count.

use std::{convert::Infallible, ops::Range};

use regex_syntax::ast::{self, Ast, Flag, Flags, parse::ParserBuilder};

use super::{Diagnostics, text::Text};
use crate::{Error, Options, limits::NESTING, syntax};

pub(super) const OPENER: &str = "(?&";

/// A pattern that is well formed, and the places where it uses fragments.
#[derive(Debug)]
pub(super) struct Template {
    pub text: Text,
    /// Each `(?&name)`, left to right.
    pub references: Vec<Range<usize>>,
    /// What goes before a fragment used here. It keeps this pattern's `x` flag from eating the fragment's spaces.
    pub open: &'static str,
    /// What goes after this pattern when it is used as a fragment. It ends a final comment.
    pub close: &'static str,
}

impl Template {
    pub fn parse(text: Text, diagnostics: &mut Diagnostics) -> Option<Template> {
        if !diagnostics.affords(text.as_str().len()) {
            return None;
        }
        let written = text.as_str();
        let masked = syntax::openers::disguise(&mask(written)).text;
        let Ok(parsed) = ParserBuilder::new().nest_limit(NESTING).build().parse_with_comments(&masked) else {
            // The compiler refuses it too, and knows the remedy.
            let error = syntax::parse(&masked, &Options::new().bytes(true)).err();
            let error = error.unwrap_or_else(|| Error::new("the pattern is not well formed", "check its syntax"));
            diagnostics.refused(&text, None, &error);
            return None;
        };
        let Ok(found) = ast::visit(&parsed.ast, Finder { written, references: Vec::new(), verbose: false });
        let Finder { references, verbose, .. } = found;
        let ends_in_comment = parsed.comments.last().is_some_and(|comment| comment.span.end.offset == written.len());
        let (open, close) = (if verbose { "(?-x:" } else { "(?:" }, if ends_in_comment { "\n)" } else { ")" });
        Some(Template { text, references, open, close })
    }

    /// The name inside `reference`.
    pub fn name(&self, reference: &Range<usize>) -> &str {
        &self.text.as_str()[reference.start + OPENER.len()..reference.end - 1]
    }
}

/// Changes only what a name follows, so that `&&` and `&-` keep their meaning in a class.
fn mask(written: &str) -> String {
    let mut pieces = written.split(OPENER);
    let mut masked = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        masked.push_str(if piece.starts_with(|c: char| c.is_alphabetic() || c == '_') { "(?:" } else { OPENER });
        masked.push_str(piece);
    }
    masked
}

struct Finder<'a> {
    written: &'a str,
    references: Vec<Range<usize>>,
    verbose: bool,
}

impl ast::Visitor for Finder<'_> {
    type Output = Self;
    type Err = Infallible;

    fn finish(self) -> Result<Self, Infallible> {
        Ok(self)
    }

    fn visit_pre(&mut self, node: &Ast) -> Result<(), Infallible> {
        let sets_x = |flags: &Flags| flags.flag_state(Flag::IgnoreWhitespace) == Some(true);
        match node {
            Ast::Group(group) if self.written[group.span.start.offset..].starts_with(OPENER) => {
                self.references.push(group.span.start.offset..group.span.end.offset);
            }
            Ast::Group(group) => self.verbose |= group.flags().is_some_and(sets_x),
            Ast::Flags(set) => self.verbose |= sets_x(&set.flags),
            _ => {}
        }
        Ok(())
    }
}
