//! The one account of wasted work, which tells every strategy when to give way to the floor.
//!
//! Work is counted in about nanoseconds, and set against the bytes that the floor could have passed instead. A strategy runs
//! up *debt* with each attempt that fails, and pays it off by moving on. When the debt is too high, the floor takes over
//! for a stretch that is at least as long, so waste stays a share of the text however the pattern and the text conspire.
//! A search loop adds up its work in a [`Tally`], which stays in registers, and settles that only now and then.
//!
//! Reading on past a match is counted apart, since the floor does that too: `.*[^A-Z]|[A-Z]` reads to the end of a line
//! of capitals for each one. When the same text has been reread too often, the Pike VM takes over, which never rereads.

use super::tables::Floor;
use crate::span::Span;

/// What a failed attempt costs besides the bytes that it rereads.
const FAILURE: usize = 14;
/// What a hit of the filter costs, besides any attempts.
const HIT: usize = 4;
/// What it costs more where the start of the match has to be looked for, besides the bytes in which it may lie.
const INNER_HIT: usize = 20;
/// What each part of the pattern adds to that.
const PART: usize = 7;
/// What a step of a backtracker costs.
const STEP: usize = 3;
/// What the floor would spend on a match besides reading it, more than an attempt does.
const MATCH: usize = 6;
/// A tally is settled once it is this high.
const QUANTUM: usize = 96;
/// The floor too skips with the filter, at the cost of about this many bytes for each hit. A longer skip pays off no more.
const SKIP: usize = 96;
/// A strategy that gives way again within this many settlements has not recovered, however far apart they are.
const RECOVERY: u32 = 16;
/// How far the debt may run ahead in a long haystack.
const CREDIT: usize = 256;
/// The shortest and the longest stretch for which the floor takes over.
const STRETCH: (usize, usize) = (256, 1 << 16);
/// Any pattern may read this far past a match, which takes as long as the Pike VM needs to set up a search.
const OVERSHOOT: usize = 192;

/// The steps that a backtracker could take while a DFA built at run time makes an attempt over `len` bytes.
#[inline]
pub(crate) fn steps_of_a_dfa(floor: &Floor, len: usize) -> usize {
    (3 + 5 * len / 8) << (floor.lazy_cost % 8)
}

/// The work of a strategy since its account was last settled.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    cost: usize,
    /// The hits of the filter that came to nothing.
    misses: usize,
    /// What the floor would have had to read, for all its skipping.
    unskipped: usize,
}

impl Tally {
    #[inline(always)]
    pub(crate) fn is_due(&self) -> bool {
        self.cost > QUANTUM
    }

    #[inline(always)]
    pub(crate) fn charge(&mut self, cost: usize) {
        self.cost += cost;
    }

    /// Notes a hit of the filter.
    #[inline(always)]
    pub(crate) fn hit(&mut self) {
        (self.cost, self.misses, self.unskipped) = (self.cost + HIT, self.misses + 1, self.unskipped + SKIP);
    }

    /// Notes a walk of `len` bytes and so many `parts` back from a hit, to the first start that is worth trying.
    #[inline(always)]
    pub(crate) fn walk_back(&mut self, len: usize, parts: usize) {
        (self.cost, self.unskipped) = (self.cost + INNER_HIT + PART * parts + len / 16, self.unskipped + len);
        // The other filter may not need that.
        self.misses += 1;
    }

    /// Notes an attempt that failed: in `steps` if it counts those, and else after reading so many bytes `again`.
    #[inline(always)]
    pub(crate) fn failure(&mut self, steps: usize, again: usize) {
        self.cost += FAILURE + if steps == 0 { again + again / 2 } else { STEP * steps };
    }

    /// Notes a match of `len` bytes that took `steps` which the floor would not have taken.
    #[inline(always)]
    pub(crate) fn success(&mut self, steps: usize, len: usize) {
        self.cost += (STEP * steps).saturating_sub(MATCH);
        (self.misses, self.unskipped) = (self.misses.saturating_sub(2), self.unskipped + len);
    }
}

/// The account of one search or iteration.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Account {
    /// What has yet to be settled.
    pub(crate) tally: Tally,
    /// Where it was last settled.
    settled: usize,
    /// How many bytes further the floor would have come by then.
    debt: usize,
    /// All that has been settled.
    spent: usize,
    /// How far failed attempts have read.
    pub(crate) read: usize,
    /// Whether the second filter is in use, and how much further the other would have come in the time of the hits in vain.
    pub(crate) is_on_second_filter: bool,
    filter_debt: usize,
    /// The number of settlements since the floor last took over.
    settlements: u32,
    /// Whether the floor has had to do without a DFA.
    pub(super) is_floor_slow: bool,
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
    /// For a search from `at` on.
    #[inline]
    pub(crate) fn new(at: usize) -> Account {
        Account { settled: at, ..Account::default() }
    }

    /// The floor takes two to this power units of work for a byte of `h` near `at`.
    #[inline(never)]
    fn slowness(&self, floor: &Floor, h: &[u8], at: usize) -> u8 {
        let has_dfa = cfg!(feature = "std") && floor.exact.is_none() && !floor.without_dfas && !self.is_floor_slow;
        // Only a table in lanes passes a byte in a nanosecond.
        let has_lanes = h.len() >= 4096 && floor.table().is_some() && floor.suits_lanes(h, at);
        // Letters of two bytes slow attempts down, but not the floor, unless a table has to decode them.
        let lead = h.iter().skip(at).take(6).find(|byte| (0xC2..0xE0).contains(*byte));
        let gains = lead.is_some_and(|&lead| floor.table().is_none() || floor.alphabet().tells_class(lead));
        u8::from(!has_lanes && !gains)
            + if has_dfa { floor.lazy_cost % 8 } else { floor.scan_cost % 8 + 2 * u8::from(self.is_floor_slow) }
    }

    /// Settles `tally` at `at`. If hits that come to nothing are too dense, it turns to the other filter. Each turn lasts
    /// for a few hits, so the filter that hits less passes most of the text. If the debt is too high, it gives way.
    #[inline(never)]
    pub(crate) fn settle(&mut self, floor: &Floor, h: &[u8], at: usize, tally: Tally) {
        let (passed, gap) = (at.saturating_sub(self.settled.max(self.floor_until)), usize::from(floor.hit_gap));
        let floor_skips = cfg!(feature = "std") && floor.exact.is_none() && floor.filter.is_some();
        let paid = if floor_skips { passed.min(tally.unskipped) } else { passed };
        // A short search must give way sooner, as it has less text to make up for waste.
        let credit = CREDIT.min(h.len() / 4);
        let was_in_credit = self.debt <= credit;
        self.debt = (self.debt + (tally.cost >> self.slowness(floor, h, at))).saturating_sub(paid);
        self.filter_debt = (self.filter_debt + tally.misses * gap).saturating_sub(passed);
        (self.settled, self.spent) = (at, self.spent.saturating_add(tally.cost));
        self.settlements = self.settlements.saturating_add(1);
        if self.filter_debt > gap * (1 + credit / 64) || gap > 0 && was_in_credit && self.debt > credit {
            (self.is_on_second_filter, self.filter_debt) = (!self.is_on_second_filter, 0);
        }
        // The other filter gets its chance before the floor does.
        if self.debt > credit * if gap > 0 { 3 } else { 1 } && floor.is_able() {
            self.give_way(at);
        }
    }

    /// Whether the floor would have been faster from the start, if it had had to read `len` bytes of the line `h`.
    #[inline]
    pub(crate) fn has_lost(&self, floor: &Floor, h: &[u8], len: usize) -> bool {
        let spent = self.spent + self.tally.cost;
        !self.is_floor_slow && (self.floor_until > 0 || spent > len && spent >> self.slowness(floor, h, 0) > len)
    }

    /// Hands the text from `at` to the floor; for twice as long as the last time, if that has only just ended.
    #[inline]
    pub(crate) fn give_way(&mut self, at: usize) {
        let is_relapse =
            at < self.floor_until + self.stretch || self.stretch > 0 && (1..RECOVERY).contains(&self.settlements);
        self.stretch = if is_relapse { (2 * self.stretch).min(STRETCH.1) } else { STRETCH.0 };
        self.floor_until = at + self.debt + self.stretch;
        (self.debt, self.settlements) = (0, 0);
    }

    /// Gives way at `at`, after an attempt that ran out of budget in so many `steps`.
    #[inline]
    pub(crate) fn give_up(&mut self, at: usize, steps: usize) {
        self.debt += steps;
        self.give_way(at);
    }

    /// Whether a match that ends at `end` was read so far past it that [`overshoot`](Account::overshoot) may count that.
    #[inline(always)]
    pub(crate) fn is_far(end: usize, reach: usize) -> bool {
        reach > end + OVERSHOOT
    }

    /// Notes that a match which ends at `end` was read on to `reach`. Tells whether the Pike VM is to take over, which
    /// is when the same text has been read `patience` times.
    ///
    /// Up to `bounded` bytes are not counted: the size of the pattern bounds that work, and the Pike VM would not save it.
    #[inline]
    pub(crate) fn overshoot(&mut self, (end, reach): Span, bounded: usize, patience: usize) -> bool {
        if !Account::is_far(end, reach) || reach - end - OVERSHOOT <= bounded {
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
