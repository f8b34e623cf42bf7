//! The groups of a match.

use core::{fmt, iter::FusedIterator, ops::Index, slice};

use super::{Haystack, Match, debug, matches::debug_search, raw};
use crate::{
    api::groups::{Groups, span},
    engine::{CaptureSpans, Program},
};

/// The groups of one match. Group 0 is the whole match, and the rest are numbered by their opening parentheses.
///
/// Indexing by number or name gives a group's text, and panics where [`get`](Captures::get) or
/// [`name`](Captures::name) would give `None`.
#[doc = example!(r#"
let time = rekiln::regex!(r"(?<hour>\d+):(\d+)(am|pm)?").captures("at 9:45").unwrap();
assert_eq!((&time[0], &time["hour"], &time[2]), ("9:45", "9", "45"));
assert!(time.get(3).is_none());
"#)]
#[derive(Clone)]
pub struct Captures<'h> {
    haystack: &'h Haystack,
    pub(super) groups: Groups,
    static_groups: Option<usize>,
}

impl<'h> Captures<'h> {
    /// Room for a search to fill.
    #[inline]
    pub(super) fn blank(program: &Program, haystack: &'h Haystack) -> Captures<'h> {
        Captures { haystack, groups: Groups::blank(program.names), static_groups: program.static_groups }
    }

    /// A match that something else found.
    #[cfg(feature = "dynamic")]
    #[inline]
    pub(in crate::api) fn found(haystack: &'h Haystack, groups: Groups, static_groups: Option<usize>) -> Captures<'h> {
        Captures { haystack, groups, static_groups }
    }

    #[inline]
    pub(super) fn slots(&mut self) -> &mut [usize] {
        self.groups.slots.resize(self.groups.names.len(), [0; 2]);
        self.groups.slots.as_flattened_mut()
    }

    /// Group `i`, unless it took no part in the match or does not exist.
    #[inline]
    pub fn get(&self, i: usize) -> Option<Match<'h>> {
        Some(Match::new(self.haystack, self.groups.get(i)?))
    }

    /// The whole match.
    #[inline]
    pub fn get_match(&self) -> Match<'h> {
        Match::new(self.haystack, self.groups.slots[0].into())
    }

    /// The group called `name`, unless it took no part in the match or does not exist.
    #[inline]
    pub fn name(&self, name: &str) -> Option<Match<'h>> {
        self.get(self.groups.index_of(name)?)
    }

    /// The text of the whole match, and of the `N` groups that took part in it.
    ///
    /// # Panics
    ///
    /// Unless exactly `N` groups, besides group 0, take part in every match of the pattern. `captures!` checks this
    /// at build time instead.
    #[doc = example!(r#"
let (all, [width, height]) = rekiln::regex!(r"(\d+)x(\d+)").captures("tile 15x20").unwrap().extract();
assert_eq!((all, width, height), ("15x20", "15", "20"));
"#)]
    #[track_caller]
    pub fn extract<const N: usize>(&self) -> (&'h Haystack, [&'h Haystack; N]) {
        let len = self.static_groups.expect("number of capture groups can vary in a match") - 1;
        assert_eq!(N, len, "asked for {N} groups, but must ask for {len}");
        let mut present = self.iter().flatten();
        let mut next = || present.next().expect("too few matching groups").text();
        (next(), core::array::from_fn(|_| next()))
    }

    /// Every group in order, starting with group 0; `None` for one that took no part.
    #[inline]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 'h> {
        SubCaptureMatches { haystack: self.haystack, slots: self.groups.slots.iter() }
    }

    /// The number of groups in the pattern, counting the whole match.
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub fn len(&self) -> usize {
        self.groups.names.len()
    }
}

impl Index<usize> for Captures<'_> {
    type Output = Haystack;

    #[inline]
    #[track_caller]
    fn index(&self, i: usize) -> &Haystack {
        let Some(group) = self.get(i) else { panic!("no group at index '{i}'") };
        group.text()
    }
}

impl Index<&str> for Captures<'_> {
    type Output = Haystack;

    #[inline]
    #[track_caller]
    fn index(&self, name: &str) -> &Haystack {
        let Some(group) = self.name(name) else { panic!("no group named '{name}'") };
        group.text()
    }
}

impl fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups = self.groups.debug(|start, end, f| write!(f, "/{:?}", debug(&self.haystack[start..end])));
        f.debug_tuple("Captures").field(&groups).finish()
    }
}

/// Each group of one match. Made by [`Captures::iter`].
#[derive(Clone, Debug)]
pub struct SubCaptureMatches<'c, 'h> {
    haystack: &'h Haystack,
    slots: slice::Iter<'c, [usize; 2]>,
}

impl<'h> Iterator for SubCaptureMatches<'_, 'h> {
    type Item = Option<Match<'h>>;

    #[inline]
    fn next(&mut self) -> Option<Option<Match<'h>>> {
        Some(span(self.slots.next()?).map(|span| Match::new(self.haystack, span)))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.slots.size_hint()
    }
}

impl ExactSizeIterator for SubCaptureMatches<'_, '_> {}
impl FusedIterator for SubCaptureMatches<'_, '_> {}

/// The groups of each match in a haystack. Made by [`Regex::captures_iter`](super::Regex::captures_iter).
#[derive(Clone)]
pub struct CaptureMatches<'r, 'h> {
    program: &'r Program,
    haystack: &'h Haystack,
    spans: CaptureSpans,
}

impl<'r, 'h> CaptureMatches<'r, 'h> {
    #[inline]
    pub(super) fn new(program: &'r Program, haystack: &'h Haystack) -> Self {
        CaptureMatches { program, haystack, spans: CaptureSpans::default() }
    }

    /// Writes the next match over `found`, if there is one.
    #[inline]
    pub(super) fn advance(&mut self, found: &mut Captures<'h>) -> bool {
        self.spans.next(self.program, raw(self.haystack), found.slots())
    }
}

impl<'h> Iterator for CaptureMatches<'_, 'h> {
    type Item = Captures<'h>;

    #[inline]
    fn next(&mut self) -> Option<Captures<'h>> {
        let mut found = Captures::blank(self.program, self.haystack);
        if self.advance(&mut found) { Some(found) } else { None }
    }
}

impl FusedIterator for CaptureMatches<'_, '_> {}

impl fmt::Debug for CaptureMatches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_search(f, "CaptureMatches", self.program, self.haystack)
    }
}
