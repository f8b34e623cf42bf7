//! Where an iteration over matches stands.

use super::{account::Account, tables::Floor};
use crate::{
    filter::{Hits, Test, prefilter::Prefilter},
    machine::{around::memo::Memo, pike::Doomed, restarts::Marks},
    span::{Span, UNSET},
    testing,
};

/// The most matches that are found in one call.
pub(crate) const BATCH: usize = 32;

/// How far an iteration looks for more once it has a result at `first`: as far again as it has come, so one that stops
/// early has wasted no more than it has used.
#[inline]
pub(crate) fn horizon(first: usize) -> usize {
    first.saturating_mul(2).saturating_add(256)
}

/// What a filter found first, which a strategy need not look for again. It is passed in two registers.
#[derive(Clone, Copy, Debug, Default)]
pub struct FirstHits {
    pub(crate) base: usize,
    /// A bit for each hit from `base` on. It is zero if no filter was asked.
    pub(crate) mask: u64,
}

impl FirstHits {
    /// The first hits of `filter` in `h` for matches that start from `at` on.
    #[inline(always)]
    pub(crate) fn of(filter: &Prefilter, h: &[u8], at: usize, is_rough: bool) -> FirstHits {
        let Hits { base, mask, .. } = filter.first_hits_or_more(h, at + filter.least_before as usize, is_rough);
        testing::count(if mask == 0 { h.len() } else { base }.saturating_sub(at));
        FirstHits { base, mask }
    }

    #[inline(always)]
    pub(crate) fn first(self) -> Option<usize> {
        (self.mask != 0).then(|| self.base + self.mask.trailing_zeros() as usize)
    }

    /// The verdicts that `filter`, which found them, is known to have given. Probes always judge a whole block.
    #[inline(always)]
    pub(crate) fn all(self, filter: Option<&Prefilter>) -> Hits {
        let is_whole = self.mask != 0 && filter.is_some_and(|filter| matches!(filter.test, Test::Probes(_)));
        let judged = u64::BITS - if is_whole { 0 } else { self.mask.leading_zeros() };
        Hits { base: self.base, next: self.base + judged as usize, mask: self.mask }
    }
}

/// The part of a cursor that a search loop keeps in registers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    /// No further match starts before this.
    pub(crate) at: usize,
    /// Only matches that start before this are wanted.
    pub(crate) limit: usize,
    /// The end of the last match, at which an empty one does not count.
    pub(crate) last_end: usize,
    /// What the filter has found and the search has yet to reach.
    pub(crate) hits: Hits,
    pub(crate) account: Account,
}

impl Place {
    #[inline]
    pub(crate) fn new(floor: &Floor, h: &[u8], at: usize, first: FirstHits) -> Place {
        let mut account = Account::new(at);
        account.is_on_second_filter = first.mask != 0 && floor.follows_second_filter(h);
        let limit = (h.len() + 1).saturating_sub(floor.min_len as usize);
        Place {
            at,
            limit: if floor.anchored_start { limit.min(1) } else { limit },
            last_end: UNSET,
            hits: first.all(floor.chosen_filter(account.is_on_second_filter)),
            account,
        }
    }

    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.at >= self.limit
    }

    /// Moves past a match, and tells whether it counts.
    #[inline]
    pub(crate) fn pass(&mut self, (start, end): Span) -> bool {
        let counts = start < end || end != self.last_end;
        (self.at, self.last_end) = (end + usize::from(start == end), end);
        counts
    }
}

/// Where an iteration over matches stands.
#[derive(Clone, Debug)]
pub struct Cursor {
    pub(crate) place: Place,
    /// Whether any match, with any start and end, will do.
    pub(crate) early: bool,
    /// In a set, the pattern of each match of the last batch.
    pub(crate) patterns: [u16; BATCH],
    /// Up to here, ends lie too close together to be worth scanning for.
    pub(super) dense_until: usize,
    /// Up to here, so do the filter's hits.
    pub(super) busy_until: usize,
    /// How many such stretches there have been lately.
    pub(super) busier: u8,
    /// What the Pike VM has learnt, while it is the one that searches.
    pub(super) doomed: Option<Doomed>,
    /// What the machine for look-around has.
    pub(super) memo: Option<Memo>,
    /// Where tokens end in the block that was read last.
    pub(crate) marks: Option<Marks>,
}

impl Cursor {
    #[inline]
    pub(crate) fn new(place: Place, early: bool) -> Cursor {
        Cursor {
            place,
            early,
            patterns: [0; BATCH],
            dense_until: 0,
            busy_until: 0,
            busier: 0,
            doomed: None,
            memo: None,
            marks: None,
        }
    }

    /// Gives the rest of a line to the floor, from the first start that the filter has left, and with no more filtering.
    #[inline]
    pub(crate) fn leave_to_the_floor(&mut self, floor: &Floor) {
        let Place { at, hits, account, .. } = &mut self.place;
        let hit = hits.base + hits.mask.trailing_zeros() as usize;
        match floor.chosen_filter(account.is_on_second_filter).filter(|_| hits.mask != 0) {
            Some(filter) if filter.before.is_empty() => {
                (*at, self.busy_until) = (hit.saturating_sub(filter.least_before as usize).max(*at), UNSET / 2);
            }
            // Asking the filter again would only give that hit.
            Some(_) if hit < *at + 64 => self.busy_until = UNSET / 2,
            _ => {}
        }
        account.floor_until = UNSET;
    }

    /// Whether the floor is the one to search next.
    #[inline]
    pub(crate) fn is_on_floor(&self) -> bool {
        self.place.at < self.place.account.floor_until
    }
}
