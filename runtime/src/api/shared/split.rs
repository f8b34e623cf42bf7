//! The text between matches.

use core::iter::FusedIterator;

use super::{Haystack, Matches, Regex};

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
        SplitN { pieces: self.split(haystack), limit }
    }
}

/// The pieces between matches. Made by [`Regex::split`].
#[derive(Clone, Debug)]
pub struct Split<'r, 'h> {
    matches: Matches<'r, 'h>,
    /// Where the next piece starts, until the last has been given.
    start: Option<usize>,
}

impl<'h> Split<'_, 'h> {
    #[inline]
    fn take_rest(&mut self) -> Option<&'h Haystack> {
        Some(&self.matches.haystack[self.start.take()?..])
    }
}

impl<'h> Iterator for Split<'_, 'h> {
    type Item = &'h Haystack;

    #[inline]
    fn next(&mut self) -> Option<&'h Haystack> {
        let Some(found) = self.matches.next() else { return self.take_rest() };
        Some(&self.matches.haystack[self.start.replace(found.end())?..found.start()])
    }
}

impl FusedIterator for Split<'_, '_> {}

/// A limited number of pieces between matches. Made by [`Regex::splitn`].
#[derive(Clone, Debug)]
pub struct SplitN<'r, 'h> {
    pieces: Split<'r, 'h>,
    limit: usize,
}

impl<'h> Iterator for SplitN<'_, 'h> {
    type Item = &'h Haystack;

    #[inline]
    fn next(&mut self) -> Option<&'h Haystack> {
        self.limit = self.limit.checked_sub(1)?;
        if self.limit == 0 { self.pieces.take_rest() } else { self.pieces.next() }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.limit))
    }
}

impl FusedIterator for SplitN<'_, '_> {}
