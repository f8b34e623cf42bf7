//! Searches that write the offsets of groups to storage that can be used again.

use core::fmt;

use super::{Haystack, Match, Regex, compiled, convert::own_match, run_time};
use crate::api::dynamic::either::{Either, map_either, on_either};

/// The offsets of each group in one match. Made by [`Regex::capture_locations`].
#[derive(Clone)]
pub struct CaptureLocations(Either<compiled::CaptureLocations, run_time::CaptureLocations>);

/// An old name that the `regex` crate still has.
#[doc(hidden)]
pub type Locations = CaptureLocations;

impl CaptureLocations {
    /// The start and end of group `i`. `None` if the last search failed, or the group took no part or does not exist.
    #[inline]
    pub fn get(&self, i: usize) -> Option<(usize, usize)> {
        on_either!(&self.0, |locations| locations.get(i))
    }

    /// The number of groups in the pattern, counting the whole match.
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub fn len(&self) -> usize {
        on_either!(&self.0, |locations| locations.len())
    }

    /// An old name that the `regex` crate still has.
    #[doc(hidden)]
    #[inline]
    pub fn pos(&self, i: usize) -> Option<(usize, usize)> {
        self.get(i)
    }
}

impl fmt::Debug for CaptureLocations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Groups without allocating.
impl Regex {
    /// Storage for [`captures_read`](Regex::captures_read).
    #[inline]
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations(map_either!(&self.inner, |regex| regex.capture_locations()))
    }

    /// The first match, with the offsets of its groups written to `locs`.
    #[inline]
    pub fn captures_read<'h>(&self, locs: &mut CaptureLocations, haystack: &'h Haystack) -> Option<Match<'h>> {
        self.captures_read_at(locs, haystack, 0)
    }

    /// [`captures_read`](Regex::captures_read) from `start`.
    ///
    /// # Panics
    ///
    /// If `start > haystack.len() + 1`.
    #[inline]
    #[track_caller]
    pub fn captures_read_at<'h>(
        &self,
        locs: &mut CaptureLocations,
        haystack: &'h Haystack,
        start: usize,
    ) -> Option<Match<'h>> {
        loop {
            match (&self.inner, &mut locs.0) {
                (Either::Compiled(regex), Either::Compiled(locs)) => {
                    return regex.captures_read_at(locs, haystack, start);
                }
                (Either::RunTime(regex), Either::RunTime(locs)) => {
                    return Some(own_match(haystack, regex.captures_read_at(locs, haystack, start)?));
                }
                // A pattern of the other kind made them.
                _ => *locs = self.capture_locations(),
            }
        }
    }

    /// An old name that the `regex` crate still has.
    #[doc(hidden)]
    #[inline]
    pub fn locations(&self) -> CaptureLocations {
        self.capture_locations()
    }

    /// An old name that the `regex` crate still has.
    #[doc(hidden)]
    #[inline]
    pub fn read_captures_at<'h>(
        &self,
        locs: &mut CaptureLocations,
        haystack: &'h Haystack,
        start: usize,
    ) -> Option<Match<'h>> {
        self.captures_read_at(locs, haystack, start)
    }
}
