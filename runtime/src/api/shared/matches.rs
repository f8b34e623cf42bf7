//! One match, and the iterator over all of them.

use core::{fmt, iter::FusedIterator, ops::Range};

use super::{Haystack, TEXT_FIELD, debug, raw};
use crate::engine::{Program, Spans};

/// The part of a haystack that a pattern, or one of its groups, matched.
#[doc = example!(r#"
let found = rekiln::regex!(r"\p{Greek}+").find("clay: πηλός").unwrap();
assert_eq!((found.as_str(), found.range()), ("πηλός", 6..16));
"#)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Match<'h> {
    haystack: &'h Haystack,
    start: usize,
    end: usize,
}

impl<'h> Match<'h> {
    #[inline]
    pub(in crate::api) fn new(haystack: &'h Haystack, (start, end): (usize, usize)) -> Match<'h> {
        Match { haystack, start, end }
    }

    #[inline]
    pub(in crate::api) fn text(&self) -> &'h Haystack {
        &self.haystack[self.start..self.end]
    }

    /// The offset of the first byte.
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// The offset just past the last byte.
    #[inline]
    pub fn end(&self) -> usize {
        self.end
    }

    /// `start()..end()`.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The length in bytes.
    #[inline]
    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// Whether the length is zero.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = debug(self.text());
        f.debug_struct("Match").field("start", &self.start).field("end", &self.end).field(TEXT_FIELD, &text).finish()
    }
}

impl<'h> From<Match<'h>> for &'h Haystack {
    #[inline]
    fn from(found: Match<'h>) -> &'h Haystack {
        found.text()
    }
}

impl From<Match<'_>> for Range<usize> {
    #[inline]
    fn from(found: Match<'_>) -> Range<usize> {
        found.range()
    }
}

/// The matches in a haystack. Made by [`Regex::find_iter`](super::Regex::find_iter).
#[derive(Clone)]
pub struct Matches<'r, 'h> {
    program: &'r Program,
    pub(super) haystack: &'h Haystack,
    spans: Spans,
}

impl<'r, 'h> Matches<'r, 'h> {
    #[inline]
    pub(super) fn new(program: &'r Program, haystack: &'h Haystack) -> Self {
        Matches { program, haystack, spans: Spans::default() }
    }
}

impl<'h> Iterator for Matches<'_, 'h> {
    type Item = Match<'h>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Match<'h>> {
        Some(Match::new(self.haystack, self.spans.next(self.program, raw(self.haystack))?))
    }
}

impl FusedIterator for Matches<'_, '_> {}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_search(f, "Matches", self.program, self.haystack)
    }
}

/// Prints an iterator as what it searches for, and in what.
pub(super) fn debug_search(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    program: &Program,
    haystack: &Haystack,
) -> fmt::Result {
    f.debug_struct(name).field("pattern", &program.pattern).field("haystack", &debug(haystack)).finish_non_exhaustive()
}
