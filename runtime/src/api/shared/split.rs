//! The text between matches.

use core::iter::FusedIterator;

use super::{Haystack, Match, Matches, Regex};

/// Splitting.
impl Regex {
    /// The pieces between matches. A match at either end of the haystack gives an empty piece there.
    #[doc = example!(r#"
let parts: Vec<&str> = rekiln::regex!(r"\s*,\s*").split("ash, clay ,flint,").collect();
assert_eq!(parts, ["ash", "clay", "flint", ""]);
"#)]
    #[inline]
    pub fn split<'r, 'h>(&'r self, haystack: &'h Haystack) -> Split<'r, 'h> {
        Split { matches: self.find_iter(haystack), start: Some(0) }
    }

    /// At most `limit` pieces, of which the last is the rest of the haystack, unsplit.
    #[inline]
    pub fn splitn<'r, 'h>(&'r self, haystack: &'h Haystack, limit: usize) -> SplitN<'r, 'h> {
        SplitN { regex: self, haystack, start: Some(0), last_end: None, limit }
    }
}

/// The pieces between matches. Made by [`Regex::split`].
#[derive(Clone, Debug)]
pub struct Split<'r, 'h> {
    matches: Matches<'r, 'h>,
    /// Where the next piece starts, until the last has been given.
    start: Option<usize>,
}

impl<'h> Iterator for Split<'_, 'h> {
    type Item = &'h Haystack;

    #[inline]
    fn next(&mut self) -> Option<&'h Haystack> {
        let Some(found) = self.matches.next() else { return Some(&self.matches.haystack[self.start.take()?..]) };
        Some(&self.matches.haystack[self.start.replace(found.end())?..found.start()])
    }
}

impl FusedIterator for Split<'_, '_> {}

/// A limited number of pieces between matches. Made by [`Regex::splitn`].
#[derive(Clone, Debug)]
pub struct SplitN<'r, 'h> {
    regex: &'r Regex,
    haystack: &'h Haystack,
    /// Where the next piece starts, until the last has been given.
    start: Option<usize>,
    /// The end of the last match, at which an empty one does not count.
    last_end: Option<usize>,
    limit: usize,
}

impl<'h> SplitN<'_, 'h> {
    /// The limit is mostly 2 or 3, so this searches afresh. An iteration's batch would cost more to move than it saves.
    #[inline]
    fn next_match(&self, at: usize) -> Option<Match<'h>> {
        let found = self.regex.find_at(self.haystack, at)?;
        if Some(found.end()) == self.last_end { self.regex.find_at(self.haystack, at + 1) } else { Some(found) }
    }
}

impl<'h> Iterator for SplitN<'_, 'h> {
    type Item = &'h Haystack;

    #[inline]
    fn next(&mut self) -> Option<&'h Haystack> {
        self.limit = self.limit.checked_sub(1)?;
        let start = self.start?;
        let found = if self.limit > 0 { self.next_match(start) } else { None };
        self.last_end = found.map(|found| found.end());
        self.start = self.last_end;
        Some(&self.haystack[start..found.map_or(self.haystack.len(), |found| found.start())])
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.limit))
    }
}

impl FusedIterator for SplitN<'_, '_> {}
