//! A set of either kind.

use alloc::{string::String, sync::Arc};
use core::fmt;

use ::regex::Error;

use super::{Haystack, SetMatches, compiled, run_time};
use crate::api::dynamic::either::{Either, on_either};

/// Patterns that were compiled together: at run time by [`RegexSet::new`], or at build time and then converted with
/// `into`.
///
/// The methods are those of the `regex` crate's `RegexSet`, and give the same results for both kinds.
#[derive(Clone)]
pub struct RegexSet {
    pub(super) inner: Either<&'static compiled::RegexSet, run_time::RegexSet>,
    /// `patterns` gives `String`s, which a compiled set does not have.
    pub(super) compiled_patterns: Arc<[String]>,
}

impl RegexSet {
    /// Compiles patterns at run time. [`RegexSetBuilder`](super::RegexSetBuilder) has the options.
    ///
    /// # Errors
    ///
    /// If a pattern is invalid, or the set is over the `regex` crate's size limit.
    pub fn new<I, S>(exprs: I) -> Result<RegexSet, Error>
    where
        S: AsRef<str>,
        I: IntoIterator<Item = S>,
    {
        run_time::RegexSet::new(exprs).map(RegexSet::from)
    }

    /// The set of no patterns, which matches nothing.
    pub fn empty() -> RegexSet {
        run_time::RegexSet::empty().into()
    }

    /// Whether any of the patterns matches.
    #[inline]
    pub fn is_match(&self, haystack: &Haystack) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// [`is_match`](RegexSet::is_match) from `start`, with what comes before it as context.
    ///
    /// # Panics
    ///
    /// If `start > haystack.len() + 1`.
    #[inline]
    #[track_caller]
    pub fn is_match_at(&self, haystack: &Haystack, start: usize) -> bool {
        on_either!(&self.inner, |set| set.is_match_at(haystack, start))
    }

    /// Which of the patterns match somewhere. Their matches may overlap.
    #[inline]
    pub fn matches(&self, haystack: &Haystack) -> SetMatches {
        self.matches_at(haystack, 0)
    }

    /// [`matches`](RegexSet::matches) from `start`, with what comes before it as context.
    ///
    /// # Panics
    ///
    /// If `start > haystack.len() + 1`.
    #[inline]
    #[track_caller]
    pub fn matches_at(&self, haystack: &Haystack, start: usize) -> SetMatches {
        match &self.inner {
            Either::Compiled(set) => set.matches_at(haystack, start),
            Either::RunTime(set) => SetMatches::from_indices(set.len(), set.matches_at(haystack, start).iter()),
        }
    }

    /// Sets the flag of each pattern that matches, and says whether any does. The `regex` crate hides it too.
    #[doc(hidden)]
    pub fn matches_read_at(&self, matches: &mut [bool], haystack: &Haystack, start: usize) -> bool {
        let found = self.matches_at(haystack, start);
        found.iter().for_each(|index| matches[index] = true);
        found.matched_any()
    }

    /// An old name that the `regex` crate still has.
    #[doc(hidden)]
    pub fn read_matches_at(&self, matches: &mut [bool], haystack: &Haystack, start: usize) -> bool {
        self.matches_read_at(matches, haystack, start)
    }

    /// The patterns as they were written.
    #[inline]
    pub fn patterns(&self) -> &[String] {
        match &self.inner {
            Either::Compiled(_) => &self.compiled_patterns,
            Either::RunTime(set) => set.patterns(),
        }
    }

    /// The number of patterns.
    #[inline]
    pub fn len(&self) -> usize {
        self.patterns().len()
    }

    /// Whether there are no patterns.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.patterns().is_empty()
    }
}

impl Default for RegexSet {
    fn default() -> RegexSet {
        RegexSet::empty()
    }
}

impl fmt::Debug for RegexSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(f)
    }
}
