//! The one account of wasted work, which tells every strategy when to give way to the floor.
//!
//! Work is counted in about nanoseconds, and set against the bytes that the floor could have passed instead. A strategy runs up *debt* with each
//! attempt that fails, and pays it off by moving on. When the debt is too far ahead, the floor takes over for a stretch
//! that is at least as long, so waste stays a share of the text however the pattern and the text conspire.
//!
//! Reading on past a match is counted apart, since the floor does that too: `.*[^A-Z]|[A-Z]` reads to the end of a line
//! of capitals for each one. When the same text has been reread too often, the Pike VM takes over, which never rereads.

use super::tables::Floor;
use crate::span::Span;

/// What a failed attempt costs besides the bytes that it rereads.
const FAILURE: usize = 8;
/// What a hit of the filter costs, besides any attempts.
const HIT: usize = 6;
/// What it costs more where the start of the match has to be looked for, besides the bytes in which it may lie.
const INNER_HIT: usize = 12;
/// What a step of a backtracker costs.
const STEP: usize = 2;
/// What the floor would spend on a match besides reading it forward and back.
const MATCH: usize = 32;
/// The floor too skips with the filter, at the cost of about this many bytes for each hit. A longer skip pays off no more.
const SKIP: usize = 96;
/// A strategy that gives way again within this many hits has not recovered, however far apart they are.
const RECOVERY: u32 = 16;
/// How far the debt may run ahead in a long haystack.
const CREDIT: usize = 256;
/// The shortest and the longest stretch for which the floor takes over.
const STRETCH: (usize, usize) = (256, 1 << 16);
/// Any pattern may read this far past a match, which takes as long as the Pike VM needs to set up a search.
const OVERSHOOT: usize = 192;

/// Whether a backtracker took longer over its `steps` than a DFA would have over the `len` bytes that it saw.
#[inline]
pub(crate) fn loses_to_a_dfa(steps: usize, len: usize) -> bool {
    STEP * steps > 3 * FAILURE + 3 * len / 2
}

/// The account of one search or iteration.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Account {
    /// The offset that the floor would have reached by now.
    debt: usize,
    credit: usize,
    /// All that has been charged.
    spent: usize,
    /// The floor takes two to this power for a byte.
    slowness: u8,
    /// How far failed attempts have read.
    read: usize,
    /// Whether the second filter is in use, and how far the other would have come in the time of the hits in vain.
    pub(crate) is_on_second_filter: bool,
    filter_debt: usize,
    /// The last hit, and the number since the floor last took over.
    last_hit: usize,
    hits: u32,
    /// Whether the floor would skip too.
    floor_skips: bool,
    /// The floor searches up to here.
    pub(crate) floor_until: usize,
    stretch: usize,
    /// The text that has been read past matches, and how many bytes that took.
    overshot: Span,
    overshoot: usize,
    /// The Pike VM searches up to here.
    pub(crate) linear_until: usize,
}

impl Account {
    /// For a search of `len` bytes. A short one must give way sooner, as it has less text to make up for waste.
    #[inline]
    pub(crate) fn new(floor: &Floor, len: usize) -> Account {
        // Only a table in lanes passes a byte in a nanosecond.
        let slowness = floor.scan_cost % 8 + u8::from(len < 4096 || floor.table().is_none());
        let floor_skips = cfg!(feature = "std") && floor.exact.is_none();
        Account { credit: CREDIT.min(24 + len / 2), slowness, floor_skips, ..Account::default() }
    }

    /// Notes `cost` that was spent at `at`.
    #[inline]
    pub(crate) fn charge(&mut self, at: usize, cost: usize) {
        (self.debt, self.spent) = (self.debt.max(at) + (cost >> self.slowness), self.spent.wrapping_add(cost));
    }

    /// Notes a hit of the filter that leaves the starts in `at..stop`. If hits that come to nothing are more than one in `gap` bytes, it turns to
    /// the other filter, and tells so. Each turn lasts for a few hits, so the filter that hits less passes most of the text.
    #[inline]
    pub(crate) fn hit(&mut self, (at, stop): Span, gap: usize) -> bool {
        if self.floor_skips && self.debt > self.last_hit {
            self.debt += at.saturating_sub(self.last_hit + SKIP);
        }
        (self.last_hit, self.hits) = (at, self.hits.saturating_add(1));
        self.charge(at, HIT + if stop > at + 1 { INNER_HIT + (stop - at).min(64) / 2 } else { 0 });
        self.filter_debt = self.filter_debt.max(at) + gap;
        let changes = gap > 0 && self.filter_debt > at + gap * (1 + self.credit / 64);
        if changes {
            (self.is_on_second_filter, self.filter_debt) = (!self.is_on_second_filter, 0);
        }
        changes
    }

    /// Notes an attempt that failed after reading `from..reach`, in `steps` if it counts those.
    #[inline]
    pub(crate) fn failure(&mut self, (from, reach): Span, steps: usize) {
        // The floor too would read once what no attempt has read before.
        let again = reach.min(self.read).saturating_sub(from);
        self.read = self.read.max(reach);
        self.charge(from, FAILURE + if steps == 0 { again + again / 2 } else { STEP * steps });
    }

    /// Notes a match that took `steps`. The floor would have read it `worth` more times than it takes to pass it.
    #[inline]
    pub(crate) fn success(&mut self, (start, end): Span, steps: usize, worth: usize) {
        self.charge(start, STEP * steps);
        self.debt = self.debt.saturating_sub(MATCH + worth * (end - start));
        self.filter_debt = 0;
    }

    /// Whether the floor would have been faster from the start, if it had had to read `len` bytes.
    #[inline]
    pub(crate) fn has_lost(&self, len: usize) -> bool {
        self.floor_until > 0 || self.spent >> self.slowness > len
    }

    #[inline]
    pub(crate) fn is_overdrawn(&self, at: usize) -> bool {
        self.debt > at + self.credit
    }

    /// Hands the text from `at` to the floor; for twice as long as the last time, if that has only just ended.
    #[inline]
    pub(crate) fn give_way(&mut self, at: usize) {
        let is_relapse = at < self.floor_until + self.stretch || self.stretch > 0 && (1..RECOVERY).contains(&self.hits);
        self.stretch = if is_relapse { (2 * self.stretch).min(STRETCH.1) } else { STRETCH.0 };
        self.floor_until = self.debt.max(at) + self.stretch;
        (self.debt, self.hits) = (0, 0);
    }

    /// Notes that a match which ends at `end` was read on to `reach`. Tells whether the Pike VM is to take over, which
    /// is when the same text has been read `patience` times.
    ///
    /// Up to `bounded` bytes are not counted: the size of the pattern bounds that work, and the Pike VM would not save it.
    #[inline]
    pub(crate) fn overshoot(&mut self, (end, reach): Span, bounded: usize, patience: usize) -> bool {
        if reach <= end + OVERSHOOT || reach - end - OVERSHOOT <= bounded {
            return false;
        }
        if end >= self.overshot.1 {
            (self.overshot, self.overshoot) = ((end, reach), 0);
        }
        self.overshot.1 = self.overshot.1.max(reach);
        self.overshoot = self.overshoot.saturating_add(reach - end - OVERSHOOT);
        if self.overshoot / patience.max(1) > self.overshot.1 - self.overshot.0 {
            self.linear_until = self.overshot.1;
            self.floor_until = self.floor_until.max(self.linear_until);
        }
        self.linear_until > end
    }
}
