//! What every strategy does, and the loop that passes a search between a strategy and the floor.

use core::{fmt, panic::RefUnwindSafe};

use super::verifier::Verifier;
use crate::{
    filter::{Hits, byte_set::ByteSet, prefilter::Prefilter},
    floor::{
        cursor::{Cursor, FirstHits, Place},
        groups::Groups,
        leaning::{Choice, LINE},
        tables::Floor,
    },
    machine::attempt::{AttemptFn, GAVE_UP},
    span::{Span, UNSET},
    testing,
    vector::select,
};

/// What `first` gives if there is no match. Unlike an `Option`, it is returned in two registers.
pub(crate) const NO_MATCH: Span = (UNSET, UNSET);

/// From this length on, a table in eight lanes answers `is_match` sooner than one attempt does.
pub(super) const LONG: usize = 64 * 1024;

/// The nanoseconds that a dear hit takes, and that it takes to set up a slow filter or a second one. A DFA takes three
/// for two bytes.
const DEAR_HIT: usize = 40;
const SLOW_FILTER: usize = 20;

/// A way to search that is faster than the floor on the patterns that it suits.
pub trait Strategy: Sync + RefUnwindSafe {
    /// Writes the next matches to `out`, moves the cursor on, and gives their number. To leave the text ahead to the
    /// floor, it tells the cursor's account and returns, perhaps with none.
    fn next(&self, floor: &Floor, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize;

    /// The first match from `at` on, or `NO_MATCH`. If `early`, any other span will do for a match.
    fn first(&self, floor: &Floor, h: &[u8], at: usize, hits: FirstHits, early: bool) -> Span {
        first_from(self, floor, h, Place::new(floor, h, at, hits), early)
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

/// As a supertrait, `Debug` would link the formatting of every table into every program.
impl fmt::Debug for dyn Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Strategy")
    }
}

/// The floor and nothing else, but for `is_match` by an SFA where there is one.
#[derive(Debug)]
pub struct FloorOnly;

impl Strategy for FloorOnly {
    fn next(&self, floor: &Floor, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        floor.next(h, cursor, out)
    }

    fn first(&self, floor: &Floor, h: &[u8], at: usize, _: FirstHits, early: bool) -> Span {
        match (floor.sfa, floor.table()) {
            (Some(sfa), Some(table)) if early && floor.filter.is_none() => {
                if sfa.is_match(floor.alphabet(), table, h, floor.first_start(h, at)) { (at, at) } else { NO_MATCH }
            }
            _ => first_on_floor(floor, h, at, early),
        }
    }
}

/// As [`Strategy::first`], by the floor alone.
#[inline(never)]
pub(crate) fn first_on_floor(floor: &Floor, h: &[u8], at: usize, early: bool) -> Span {
    let end = floor.first_end_by_walking(h, at, early);
    if end == GAVE_UP { first_the_long_way(floor, h, at, early) } else { select(end == UNSET, NO_MATCH, (at, end)) }
}

/// A call of its own, so that one walk needs no room for a cursor.
#[inline(never)]
fn first_the_long_way(floor: &Floor, h: &[u8], at: usize, early: bool) -> Span {
    if early {
        return if floor.is_match_by_scanning(h, at) { (at, at) } else { NO_MATCH };
    }
    first_from(&FloorOnly, floor, h, Place::new(floor, h, at, FirstHits::default()), false)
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
    let cursor = &mut Cursor::new(place, early);
    let mut out = [NO_MATCH];
    if next_from(strategy, floor, h, cursor, &mut out) > 0 { out[0] } else { NO_MATCH }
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
    /// The strategy's code, if that is one attempt at the start. A validator is so quick that one more call would show.
    pub anchored_code: Option<AttemptFn>,
    /// For any other pattern that is anchored at the start, the bytes with which a match may begin, unless it may be empty.
    pub first_bytes: Option<&'static ByteSet>,
    /// The same for a pattern that is anchored at the end: the bytes with which a match may end.
    pub last_bytes: Option<&'static ByteSet>,
    /// Whether each hit of the filter is a match, of the one length that there is.
    pub hits_are_matches: bool,
    /// Whether the strategy rules out a hit as quickly as the filter's later probes would.
    pub checks_hits_cheaply: bool,
    /// Never written, so that `..EMPTY` always has a use and raises no lint.
    pub reserved: (),
}

impl Search {
    /// Matches nothing.
    pub const EMPTY: Search = Search {
        floor: Floor::EMPTY,
        strategy: &FloorOnly,
        anchored_code: None,
        first_bytes: None,
        last_bytes: None,
        hits_are_matches: false,
        checks_hits_cheaply: false,
        reserved: (),
    };

    /// What the filter finds first from `at` on, unless that or the length of `h` rules out a match. Most lines of a
    /// log get no further, so this is inlined, where the filter is a constant.
    #[inline(always)]
    pub(crate) fn first_hits(&self, h: &[u8], at: usize) -> Option<FirstHits> {
        let floor = &self.floor;
        // With a shorter minimum, the branch on it is mispredicted more often than it saves anything.
        if at + if floor.min_len >= 24 { floor.min_len as usize } else { 0 } > h.len() {
            return None;
        }
        let lacks = |bytes: Option<&ByteSet>, byte: Option<&u8>| {
            bytes.is_some_and(|bytes| !byte.is_some_and(|&byte| bytes.contains(byte)))
        };
        if lacks(self.first_bytes, h.first()) || lacks(self.last_bytes, h.last()) {
            return None;
        }
        let is_asked = |_: &&Prefilter| h.len() <= LINE || !(floor.anchored_start || floor.anchored_end);
        let Some(filter) = floor.filter.as_ref().filter(is_asked) else { return Some(FirstHits::default()) };
        let mut hits = FirstHits::of(filter, h, at, self.checks_hits_cheaply);
        if hits.mask != 0 && floor.second_filter.is_some() {
            hits = self.confirm(h, at, hits);
        }
        (hits.mask != 0).then_some(hits)
    }

    /// For haystacks that lie one after another in `joined`: an offset such that none which lies wholly between `from` and
    /// there has a match. It is the filter's next hit, or `from` if there is no filter.
    #[inline]
    pub(crate) fn next_hit(&self, joined: &[u8], from: usize) -> usize {
        let Some(filter) = &self.floor.filter else { return from };
        let Hits { base, mask, .. } = filter.first_hits(joined, from);
        FirstHits { base, mask }.first().unwrap_or(joined.len())
    }

    /// Asks the second filter too about a line in which the first has these `hits`.
    #[inline(never)]
    fn confirm(&self, h: &[u8], at: usize, hits: FirstHits) -> FirstHits {
        let Some(filter) = self.floor.second_filter.as_ref().filter(|_| h.len() <= LINE) else { return hits };
        // One that has been passing those lines too is given a rest.
        let (leaning, is_followed) =
            (self.floor.leaning().on(Choice::SecondFilter), self.floor.follows_second_filter(h));
        if !is_followed && leaning.falls_back(0) {
            return hits;
        }
        let second = FirstHits::of(filter, h, at, false);
        leaning.vote(0, second.mask != 0);
        if second.mask == 0 || is_followed { second } else { hits }
    }

    /// As [`Strategy::first`]. There is a match unless the end is `UNSET`.
    #[inline(always)]
    fn first(&self, h: &[u8], at: usize, early: bool) -> Span {
        match self.anchored_code {
            Some(_) if at > 0 || self.floor.is_too_long(h) => NO_MATCH,
            Some(code) if h.len() < LONG || !early => {
                let attempt = code(h, 0, early);
                testing::count(attempt.reach);
                (0, attempt.end)
            }
            _ => match self.first_hits(h, at) {
                None => NO_MATCH,
                Some(hits) if self.hits_are_matches => {
                    let start = hits.base + hits.mask.trailing_zeros() as usize;
                    (start, start + self.floor.min_len as usize)
                }
                Some(hits) => self.strategy.first(&self.floor, h, at, hits, early),
            },
        }
    }

    /// Whether a match starts from `at` on.
    #[inline(always)]
    pub(crate) fn is_match(&self, h: &[u8], at: usize) -> bool {
        if !self.has_dear_hits() {
            return self.first(h, at, true).1 != UNSET;
        }
        // Where most lines match early, a DFA has the answer before the filters have read the line.
        let (floor, leaning) = (&self.floor, self.floor.leaning().on(Choice::Filters));
        let (start, end) = if h.len() <= LINE && leaning.is_ahead() {
            (UNSET, first_on_floor(floor, h, at, true).1)
        } else {
            self.first(h, at, true)
        };
        let read = end.min(h.len()).saturating_sub(at).min(LINE);
        let filters = if floor.has_slow_filter() { SLOW_FILTER + read / 2 } else { 0 }
            + if floor.prefers_second { SLOW_FILTER } else { 0 };
        // The floor does not tell where a match starts, so some lines go back to the strategy to find out.
        let attempt = end.saturating_sub(start);
        leaning.weigh(filters + if end == UNSET { 0 } else { DEAR_HIT + 2 * attempt.min(LINE) }, 8 + 3 * read / 2);
        end != UNSET
    }

    /// Whether a hit on a line leads to a walk back or to a second filter, and a DFA is at hand that could do without either.
    #[inline(always)]
    fn has_dear_hits(&self) -> bool {
        let floor = &self.floor;
        let is_dear = floor.prefers_second
            || floor.has_slow_filter()
            || floor.filter.is_some_and(|filter| !filter.before.is_empty());
        let has_dfa = cfg!(feature = "std") && floor.exact.is_none() && !floor.without_dfas && floor.lazy_cost == 0;
        is_dear && has_dfa && !floor.anchored_start && !floor.anchored_end
    }

    /// The leftmost-first match from `at` on.
    #[inline(always)]
    pub(crate) fn find(&self, h: &[u8], at: usize) -> Option<Span> {
        Some(self.first(h, at, false)).filter(|span| span.1 != UNSET)
    }

    #[inline]
    pub(crate) fn cursor(&self, h: &[u8], at: usize, hits: FirstHits) -> Cursor {
        Cursor::new(Place::new(&self.floor, h, at, hits), false)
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
