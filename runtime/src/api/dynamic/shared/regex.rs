//! A pattern of either kind, and its searches.

use core::fmt;

use ::regex::Error;

use super::{
    CaptureMatches, CaptureNames, Captures, Haystack, Match, Matches, Split, SplitN, compiled,
    convert::{GroupInfo, own_match},
    run_time,
};
use crate::api::dynamic::either::{Either, map_either, on_either};

/// A pattern that was compiled at run time by [`Regex::new`], or at build time and then converted with `into`.
///
/// The methods are those of the `regex` crate's `Regex`, and give the same results for both kinds.
#[derive(Clone)]
pub struct Regex {
    pub(super) inner: Either<&'static compiled::Regex, run_time::Regex>,
    /// Used for a run-time pattern only.
    pub(super) groups: GroupInfo,
}

/// Making and searching.
impl Regex {
    /// Compiles a pattern at run time. [`RegexBuilder`](super::RegexBuilder) has the options.
    ///
    /// # Errors
    ///
    /// If the pattern is invalid, or over the `regex` crate's size limit.
    pub fn new(re: &str) -> Result<Regex, Error> {
        run_time::Regex::new(re).map(Regex::from)
    }

    /// Whether there is a match.
    #[inline]
    pub fn is_match(&self, haystack: &Haystack) -> bool {
        on_either!(&self.inner, |regex| regex.is_match(haystack))
    }

    /// The first match.
    #[inline]
    pub fn find<'h>(&self, haystack: &'h Haystack) -> Option<Match<'h>> {
        self.find_at(haystack, 0)
    }

    /// The matches from left to right, none overlapping.
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> Matches<'r, 'h> {
        Matches { inner: map_either!(&self.inner, |regex| regex.find_iter(haystack)), haystack }
    }

    /// The groups of the first match.
    #[inline]
    pub fn captures<'h>(&self, haystack: &'h Haystack) -> Option<Captures<'h>> {
        self.captures_at(haystack, 0)
    }

    /// The groups of each match that [`find_iter`](Regex::find_iter) gives.
    #[inline]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> CaptureMatches<'r, 'h> {
        let inner = map_either!(&self.inner, |regex| regex.captures_iter(haystack));
        CaptureMatches { inner, haystack, groups: &self.groups }
    }

    /// The pieces between matches.
    #[inline]
    pub fn split<'r, 'h>(&'r self, haystack: &'h Haystack) -> Split<'r, 'h> {
        Split(map_either!(&self.inner, |regex| regex.split(haystack)))
    }

    /// At most `limit` pieces, of which the last is the rest of the haystack, unsplit.
    #[inline]
    pub fn splitn<'r, 'h>(&'r self, haystack: &'h Haystack, limit: usize) -> SplitN<'r, 'h> {
        SplitN(map_either!(&self.inner, |regex| regex.splitn(haystack, limit)))
    }

    /// The end of some match. Which one is not promised, and may differ between the two kinds of pattern.
    #[inline]
    pub fn shortest_match(&self, haystack: &Haystack) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }
}

/// Searching from an offset. Anchors and word boundaries see what comes before `start`.
///
/// # Panics
///
/// Each of them, if `start > haystack.len() + 1`.
impl Regex {
    /// [`is_match`](Regex::is_match) from `start`.
    #[inline]
    #[track_caller]
    pub fn is_match_at(&self, haystack: &Haystack, start: usize) -> bool {
        on_either!(&self.inner, |regex| regex.is_match_at(haystack, start))
    }

    /// [`find`](Regex::find) from `start`.
    #[inline]
    #[track_caller]
    pub fn find_at<'h>(&self, haystack: &'h Haystack, start: usize) -> Option<Match<'h>> {
        match &self.inner {
            Either::Compiled(regex) => regex.find_at(haystack, start),
            Either::RunTime(regex) => Some(own_match(haystack, regex.find_at(haystack, start)?)),
        }
    }

    /// [`captures`](Regex::captures) from `start`.
    #[inline]
    #[track_caller]
    pub fn captures_at<'h>(&self, haystack: &'h Haystack, start: usize) -> Option<Captures<'h>> {
        match &self.inner {
            Either::Compiled(regex) => regex.captures_at(haystack, start),
            Either::RunTime(regex) => Some(self.groups.own_captures(haystack, &regex.captures_at(haystack, start)?)),
        }
    }

    /// [`shortest_match`](Regex::shortest_match) from `start`.
    #[inline]
    #[track_caller]
    pub fn shortest_match_at(&self, haystack: &Haystack, start: usize) -> Option<usize> {
        on_either!(&self.inner, |regex| regex.shortest_match_at(haystack, start))
    }
}

/// About the pattern.
impl Regex {
    /// The pattern as it was written.
    #[inline]
    pub fn as_str(&self) -> &str {
        on_either!(&self.inner, |regex| regex.as_str())
    }

    /// The name of each group, starting with group 0.
    #[inline]
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames(map_either!(&self.inner, |regex| regex.capture_names()))
    }

    /// The number of groups, counting the whole match.
    #[inline]
    pub fn captures_len(&self) -> usize {
        on_either!(&self.inner, |regex| regex.captures_len())
    }

    /// The number of groups that take part in a match, counting the whole match, if it is the same for every match.
    #[inline]
    pub fn static_captures_len(&self) -> Option<usize> {
        on_either!(&self.inner, |regex| regex.static_captures_len())
    }
}

/// Prints the pattern.
impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(f)
    }
}
