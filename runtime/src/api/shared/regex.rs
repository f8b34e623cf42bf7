//! A compiled pattern and its searches.

use core::fmt;

use super::{CaptureLocations, CaptureMatches, CaptureNames, Captures, Haystack, Match, Matches, raw};
use crate::{
    api::check_start,
    engine::{self, Program},
};

/// A pattern that was compiled at build time, by `regex!`, a build script or `rekiln generate`.
///
/// A search finds a match anywhere in the haystack, unless the pattern is anchored. A `Regex` never changes, so any
/// number of threads can share one.
#[doc = example!(r#"
let weight = rekiln::regex!(r"(\d+) ?(kg|g)\b");
let recipe = "2 kg feldspar, 500g silica";
assert!(weight.is_match(recipe));
assert_eq!(weight.find(recipe).unwrap().as_str(), "2 kg");
let units: Vec<String> = weight.captures_iter(recipe).map(|found| found[2].to_owned()).collect();
assert_eq!(units, ["kg", "g"]);
"#)]
#[derive(Clone)]
pub struct Regex {
    pub(super) program: Program,
}

/// Searching.
impl Regex {
    #[doc(hidden)]
    pub const fn __new(program: &'static engine::v1::Program) -> Regex {
        Regex { program: program.adapted() }
    }

    #[doc(hidden)]
    pub const fn __of(program: Program) -> Regex {
        Regex { program }
    }

    /// Whether there is a match. This is the cheapest search.
    #[inline]
    pub fn is_match(&self, haystack: &Haystack) -> bool {
        self.program.is_match(raw(haystack), 0)
    }

    /// The first match.
    #[inline]
    pub fn find<'h>(&self, haystack: &'h Haystack) -> Option<Match<'h>> {
        self.find_at(haystack, 0)
    }

    /// The matches from left to right, none overlapping. An empty match just where another match ends is left out.
    #[doc = example!(r#"
let numbers: Vec<&str> = rekiln::regex!(r"\d+").find_iter("6 to 10").map(|m| m.as_str()).collect();
assert_eq!(numbers, ["6", "10"]);
"#)]
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> Matches<'r, 'h> {
        Matches::new(&self.program, haystack)
    }

    /// The groups of the first match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn captures<'h>(&self, haystack: &'h Haystack) -> Option<Captures<'h>> {
        self.captures_at(haystack, 0)
    }

    /// The groups of each match that [`find_iter`](Regex::find_iter) gives.
    #[inline]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> CaptureMatches<'r, 'h> {
        CaptureMatches::new(&self.program, haystack)
    }

    /// The first match, with the offsets of its groups written to `locs`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn captures_read<'h>(&self, locs: &mut CaptureLocations, haystack: &'h Haystack) -> Option<Match<'h>> {
        self.captures_read_at(locs, haystack, 0)
    }

    /// The offset at which the search became sure of a match. Some match ends there, but not always the one that
    /// [`find`](Regex::find) gives, and which one is not promised.
    #[inline]
    pub fn shortest_match(&self, haystack: &Haystack) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }
}

/// Searching from an offset.
///
/// These find matches that begin at `start` or later. Unlike a search of `&haystack[start..]`, anchors and word
/// boundaries see what comes before `start`, and offsets count from the start of `haystack`.
///
/// # Panics
///
/// Each of them, if `start > haystack.len() + 1`.
impl Regex {
    /// [`is_match`](Regex::is_match) from `start`.
    #[inline]
    #[track_caller]
    pub fn is_match_at(&self, haystack: &Haystack, start: usize) -> bool {
        check_start(start, haystack.len());
        self.program.is_match(raw(haystack), start)
    }

    /// [`find`](Regex::find) from `start`.
    #[doc = example!(r#"
let word = rekiln::regex!(r"\bfire");
assert!(word.find(&"misfire"[3..]).is_some());
assert!(word.find_at("misfire", 3).is_none());
"#)]
    #[inline]
    #[track_caller]
    pub fn find_at<'h>(&self, haystack: &'h Haystack, start: usize) -> Option<Match<'h>> {
        check_start(start, haystack.len());
        Some(Match::new(haystack, self.program.find(raw(haystack), start)?))
    }

    /// [`captures`](Regex::captures) from `start`.
    // Inlined, a call on a static names only the functions that it needs, and the linker drops the other tables.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn captures_at<'h>(&self, haystack: &'h Haystack, start: usize) -> Option<Captures<'h>> {
        check_start(start, haystack.len());
        let hits = self.program.glance(raw(haystack), start)?;
        let mut found = Captures::blank(&self.program, haystack);
        if self.program.captures(raw(haystack), start, hits, found.slots()) { Some(found) } else { None }
    }

    /// [`captures_read`](Regex::captures_read) from `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn captures_read_at<'h>(
        &self,
        locs: &mut CaptureLocations,
        haystack: &'h Haystack,
        start: usize,
    ) -> Option<Match<'h>> {
        check_start(start, haystack.len());
        Some(Match::new(haystack, locs.read(&self.program, raw(haystack), start)?))
    }

    /// [`shortest_match`](Regex::shortest_match) from `start`.
    #[inline]
    #[track_caller]
    pub fn shortest_match_at(&self, haystack: &Haystack, start: usize) -> Option<usize> {
        check_start(start, haystack.len());
        self.program.first_end(raw(haystack), start)
    }
}

/// About the pattern.
impl Regex {
    /// The pattern as it was written.
    #[inline]
    pub fn as_str(&self) -> &'static str {
        self.program.pattern
    }

    /// Whether the regex crate would read a `+` of the pattern otherwise. For rekiln's own crates.
    #[doc(hidden)]
    #[inline]
    pub fn __is_possessive(&self) -> bool {
        self.program.is_possessive
    }

    /// See the engine's `Program::next_hit`. For rekiln's own crates.
    #[doc(hidden)]
    #[inline]
    pub fn __next_hit(&self, joined: &[u8], from: usize) -> usize {
        self.program.next_hit(joined, from)
    }

    /// The name of each group, starting with group 0.
    #[inline]
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames(self.program.names.iter())
    }

    /// The number of groups, counting the whole match.
    #[inline]
    pub fn captures_len(&self) -> usize {
        self.program.names.len()
    }

    /// The number of groups that take part in a match, counting the whole match, if it is the same for every match.
    #[inline]
    pub fn static_captures_len(&self) -> Option<usize> {
        self.program.static_groups
    }

    /// Storage for [`captures_read`](Regex::captures_read).
    #[inline]
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations::new(self.program.names)
    }
}

/// Prints the pattern.
impl fmt::Display for Regex {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Regex {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.as_str()).finish()
    }
}
