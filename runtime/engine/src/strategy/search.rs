//! What every strategy does, and the loop that passes a search between a strategy and the floor.

use core::{fmt::Debug, panic::RefUnwindSafe};

use super::verifier::Verifier;
use crate::{
    filter::Hits,
    floor::{
        cursor::{Cursor, Place},
        groups::Groups,
        tables::Floor,
    },
    span::{Span, UNSET},
    testing,
};

/// What `first` gives if there is no match. Unlike an `Option`, it is returned in two registers.
pub(crate) const NO_MATCH: Span = (UNSET, UNSET);

/// An anchored pattern asks its filter only about a haystack of up to this length, which bounds what that can waste.
const LINE: usize = 512;

/// What the filter found first, which a strategy need not look for again.
#[derive(Clone, Copy, Debug, Default)]
pub struct FirstHits(pub(crate) Hits);

/// A way to search that is faster than the floor on the patterns that it suits.
pub trait Strategy: Debug + Sync + RefUnwindSafe {
    /// Writes the next matches to `out`, moves the cursor on, and gives their number. To leave the text ahead to the
    /// floor, it tells the cursor's account and returns, perhaps with none.
    fn next(&self, floor: &Floor, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize;

    /// The first match from `at` on, or `NO_MATCH`. If `early`, any other span will do for a match.
    fn first(&self, floor: &Floor, h: &[u8], at: usize, hits: &FirstHits, early: bool) -> Span {
        first_from(self, floor, h, Place::new(floor, h, at, hits.0), early)
    }

    /// As `next`, for one match, whose groups it writes to `slots`.
    fn next_groups(&self, floor: &Floor, groups: Groups, h: &[u8], cursor: &mut Cursor, slots: &mut [usize]) -> bool {
        let mut out = [NO_MATCH];
        let is_found = self.next(floor, h, cursor, &mut out) > 0;
        if is_found {
            groups.fill(floor, h, out[0], true, slots);
        }
        is_found
    }

    /// What tells whether a match starts at a given offset, if it has that. A set asks where its own filter hits.
    fn verifier(&self) -> Option<Verifier> {
        None
    }
}

/// The strategy that has no ideas of its own.
#[derive(Debug)]
pub struct FloorOnly;

impl Strategy for FloorOnly {
    fn next(&self, floor: &Floor, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        floor.next(h, cursor, out)
    }

    fn first(&self, floor: &Floor, h: &[u8], at: usize, _: &FirstHits, early: bool) -> Span {
        first_on_floor(floor, h, at, early)
    }
}

/// As [`Strategy::first`], by the floor alone.
#[inline(never)]
pub(crate) fn first_on_floor(floor: &Floor, h: &[u8], at: usize, early: bool) -> Span {
    if early {
        return if floor.is_match(h, at) { (at, at) } else { NO_MATCH };
    }
    first_from(&FloorOnly, floor, h, Place::new(floor, h, at, Hits::default()), false)
}

/// As [`Strategy::first`], by `strategy` and the floor in turn.
#[inline]
pub(crate) fn first_from<S: Strategy + ?Sized>(
    strategy: &S,
    floor: &Floor,
    h: &[u8],
    place: Place,
    early: bool,
) -> Span {
    let mut out = [NO_MATCH];
    let count = next_from(strategy, floor, h, &mut Cursor::new(place, early), &mut out);
    if count > 0 { out[0] } else { NO_MATCH }
}

#[inline]
fn next_from<S: Strategy + ?Sized>(
    strategy: &S,
    floor: &Floor,
    h: &[u8],
    cursor: &mut Cursor,
    out: &mut [Span],
) -> usize {
    let mut count = 0;
    while count == 0 && !cursor.place.is_done() {
        count = if cursor.is_on_floor() { floor.next(h, cursor, out) } else { strategy.next(floor, h, cursor, out) };
    }
    count
}

/// A strategy on its floor: all that it takes to find matches.
#[derive(Clone, Copy, Debug)]
pub struct Search {
    /// What takes every text.
    pub floor: Floor,
    /// What is tried first.
    pub strategy: &'static dyn Strategy,
}

impl Search {
    /// Matches nothing.
    pub const EMPTY: Search = Search { floor: Floor::EMPTY, strategy: &FloorOnly };

    /// What the filter finds first from `at` on, unless that or the length of `h` rules out a match. Most lines of a
    /// log get no further, so this is inlined, where the filter is a constant.
    #[inline(always)]
    pub(crate) fn first_hits(&self, h: &[u8], at: usize) -> Option<FirstHits> {
        let floor = &self.floor;
        // With a shorter minimum, the branch on it is mispredicted more often than it saves anything.
        if at + if floor.min_len >= 24 { floor.min_len as usize } else { 0 } > h.len() {
            return None;
        }
        match floor.filter {
            Some(filter) if !floor.anchored_start && !floor.anchored_end || h.len() <= LINE => {
                let hits = filter.first_hits(h, at + filter.least_before as usize);
                testing::count(if hits.mask == 0 { h.len() } else { hits.base }.saturating_sub(at));
                (hits.mask != 0).then_some(FirstHits(hits))
            }
            _ => Some(FirstHits::default()),
        }
    }

    /// Whether a match starts from `at` on.
    #[inline(always)]
    pub(crate) fn is_match(&self, h: &[u8], at: usize) -> bool {
        self.first_hits(h, at).is_some_and(|hits| self.strategy.first(&self.floor, h, at, &hits, true).1 != UNSET)
    }

    /// The leftmost-first match from `at` on.
    #[inline(always)]
    pub(crate) fn find(&self, h: &[u8], at: usize) -> Option<Span> {
        let span = self.strategy.first(&self.floor, h, at, &self.first_hits(h, at)?, false);
        (span.1 != UNSET).then_some(span)
    }

    #[inline]
    pub(crate) fn cursor(&self, h: &[u8], at: usize, hits: FirstHits) -> Cursor {
        Cursor::new(Place::new(&self.floor, h, at, hits.0), false)
    }

    /// Finds at least one more match, unless there is none, and as many as are near it and fit.
    pub(crate) fn next(&self, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        next_from(self.strategy, &self.floor, h, cursor, out)
    }

    /// Finds one more match, and writes its groups to `slots`.
    pub(crate) fn next_groups(&self, groups: Groups, h: &[u8], cursor: &mut Cursor, slots: &mut [usize]) -> bool {
        let (floor, mut out) = (&self.floor, [NO_MATCH]);
        while !cursor.place.is_done() {
            if !cursor.is_on_floor() {
                if self.strategy.next_groups(floor, groups, h, cursor, slots) {
                    return true;
                }
            } else if floor.next(h, cursor, &mut out) > 0 {
                groups.fill(floor, h, out[0], out[0].0 >= cursor.place.account.linear_until, slots);
                return true;
            }
        }
        false
    }
}
