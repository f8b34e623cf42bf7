//! For any pattern: the filter skips to something that every match contains, and an anchored machine is tried at each
//! start that could lead there. No reverse scan follows a match.
//!
//! It suits `\w+@\w+` on prose, where hits are rare and mostly real. It loses on `[A-Z].*zq` in `zqzqzq…`, where every
//! hit is in vain, and gives way to the floor there.

use super::{
    search::{NO_MATCH, Strategy, first_from, first_on_floor},
    verifier::{Verdict, Verifier},
};
use crate::{
    filter::Hits,
    floor::{
        cursor::{BATCH, Cursor, FirstHits, Place, horizon},
        groups::Groups,
        leaning::LINE,
        tables::Floor,
    },
    machine::{attempt::GAVE_UP, backtrack::Budget},
    span::{Span, UNSET},
    testing,
    text::kind::Kind,
};

/// Attempts at each likely start. Generated code ends its literal with `..Attempts::EMPTY`.
#[derive(Debug)]
pub struct Attempts {
    /// What makes them.
    pub verifier: Verifier,
    /// For each byte, a bit for each kind of symbol after which it may start a match. The top bit marks the bytes
    /// of `lead`.
    pub starts: &'static [u8; 256],
    /// The label of a loop with which every match starts. If no match starts in a run of it, none starts later in it.
    pub lead: Option<u32>,
    /// How often the verifier may reread a stretch past its matches before the Pike VM would have been faster.
    pub patience: u16,
    /// Never written, so that `..EMPTY` always has a use and raises no lint.
    pub reserved: (),
}

impl Attempts {
    /// The defaults of the fields that generated code leaves out.
    pub const EMPTY: Attempts =
        Attempts { verifier: Verifier::Lazy, starts: &[0x7F; 256], lead: None, patience: 48, reserved: () };

    /// Whether a match may start at `at`, judging by the bytes on either side.
    #[inline(always)]
    fn can_start(&self, has_looks: bool, h: &[u8], at: usize) -> bool {
        let Some(&byte) = h.get(at) else { return at == h.len() };
        let behind = match h.get(at.wrapping_sub(1)) {
            _ if !has_looks => 0x7F,
            None => 1 << Kind::EDGE.0,
            Some(&before) if before < 0x80 => 1 << Kind::of_byte(before).0,
            Some(_) => 1 << Kind::WIDE_WORD.0 | 1 << Kind::OTHER.0 | 1 << Kind::INVALID.0,
        };
        self.starts[usize::from(byte)] & behind != 0
    }

    /// The next start worth trying after a failure at `at`: the end of the run of `lead` there.
    #[inline(always)]
    fn after_failure(&self, floor: &Floor, h: &[u8], at: usize) -> usize {
        let (Some(lead), alphabet, mut end) = (self.lead, floor.alphabet(), at) else { return at + 1 };
        while let Some(&byte) = h.get(end) {
            if self.starts[usize::from(byte)] & 0x80 != 0 {
                end += 1;
                continue;
            }
            match (byte > alphabet.narrow).then(|| alphabet.wide(h, end)) {
                Some((class, len)) if floor.automaton.nfa.takes(lead, class) => end += len,
                _ => break,
            }
        }
        end.max(at + 1)
    }

    /// Finds up to `wanted` matches with `attempt`, and hands each to `found` with its number. Gives their count.
    ///
    /// `worth` is how many times the length of a match the floor would spend on it.
    #[inline(always)]
    pub(crate) fn run(
        &self,
        (floor, h): (&Floor, &[u8]),
        place: &mut Place,
        (wanted, worth): (usize, usize),
        mut attempt: impl FnMut(usize) -> Verdict,
        mut found: impl FnMut(usize, Span, u16),
    ) -> usize {
        let (least, has_looks) = (floor.min_len as usize, !floor.automaton.nfa.looks.is_empty());
        let Place { mut at, mut limit, mut hits, .. } = *place;
        let (account, mut count) = (&mut place.account, 0);
        'search: while at < limit {
            // Every start before `at` is ruled out, and those before `stop` are worth trying.
            let mut stop = limit;
            if let Some(filter) = floor.chosen_filter(account.is_on_second_filter) {
                let before = filter.least_before as usize;
                // A factor can lie past the last start, so a search that goes to the end looks for one to the end.
                let is_whole = limit + least > h.len();
                let bound = if is_whole { h.len() } else { limit + before };
                let hit = filter.find(h, at + before, bound, &mut hits);
                testing::count(hit.saturating_sub(at));
                if hit == bound && is_whole {
                    at = place.limit;
                    break;
                }
                at = floor.start_before_hit(filter, h, hit, at);
                if hit == bound && count > 0 {
                    break;
                }
                stop = stop.min(hit + 1 - before);
                if account.hit(at, floor.hit_gap.into()) && !core::mem::replace(&mut account.is_on_second_filter, true)
                {
                    hits = Hits::default();
                }
            }
            while at < stop && !(account.is_overdrawn(at) && floor.is_able()) {
                while at < stop && !self.can_start(has_looks, h, at) {
                    at += 1;
                }
                if at == stop {
                    break;
                }
                let (start, Verdict { attempt: outcome, steps, pattern }) = (at, attempt(at));
                if outcome.end == UNSET {
                    account.failure((start, outcome.reach), steps);
                    at = self.after_failure(floor, h, start);
                    continue;
                } else if outcome.end == GAVE_UP {
                    account.charge(start, steps);
                    account.give_way(start);
                    break 'search;
                }
                let end = outcome.end;
                account.success((start, end), steps, worth);
                if least > 0 || start < end || end != place.last_end {
                    found(count, (start, end), pattern);
                    count += 1;
                    limit = if count == wanted { 0 } else { limit.min(horizon(end)) };
                    stop = stop.min(limit);
                }
                (at, place.last_end) = (end + usize::from(start == end), end);
                let (bounded, patience) = (floor.loop_free_len as usize, self.patience.into());
                if floor.automaton.nfa.fits() && account.overshoot((end, outcome.reach), bounded, patience) {
                    break 'search;
                }
            }
            if account.is_overdrawn(at) && floor.is_able() {
                account.give_way(at);
                break;
            }
        }
        (place.at, place.hits) = (at, hits);
        count
    }

    /// As [`Strategy::next`], with any machine.
    #[inline(always)]
    pub(crate) fn next_with(
        &self,
        (floor, h): (&Floor, &[u8]),
        cursor: &mut Cursor,
        out: &mut [Span],
        mut attempt: impl FnMut(usize, bool) -> Verdict,
    ) -> usize {
        let (Cursor { place, early, patterns, .. }, wanted) = (cursor, out.len());
        let found = |index: usize, span, pattern| (out[index], patterns[index % BATCH]) = (span, pattern);
        self.run(
            (floor, h),
            place,
            (wanted, 1),
            #[inline(always)]
            |at| attempt(at, *early),
            found,
        )
    }
}

/// Notes how a search of `len` bytes went, for the lines that follow.
#[inline(always)]
fn vote(floor: &Floor, len: usize, was_on_second_filter: bool, place: &Place, gave_way: bool) {
    if floor.second_filter.is_some() && !was_on_second_filter {
        floor.filter_leaning().vote(len, gave_way || place.account.is_on_second_filter);
    } else {
        floor.leaning().vote(len, gave_way);
    }
}

impl Strategy for Attempts {
    fn next(&self, floor: &Floor, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        self.next_with(
            (floor, h),
            cursor,
            out,
            #[inline(always)]
            |at, early| self.verifier.attempt(floor, h, at, early),
        )
    }

    fn first(&self, floor: &Floor, h: &[u8], at: usize, hits: &FirstHits, early: bool) -> Span {
        let (leaning, left) = (floor.leaning(), h.len() - at);
        // With nothing to skip to, attempts only pay by sparing the walk back, which `is_match` does not need.
        if (early && floor.filter.is_none() || leaning.falls_back(left)) && floor.is_able() {
            return first_on_floor(floor, h, at, early);
        }
        let (mut place, mut span) = (Place::new(floor, h, at, hits), NO_MATCH);
        self.run(
            (floor, h),
            &mut place,
            (1, 1),
            #[inline(always)]
            |at| self.verifier.attempt(floor, h, at, early),
            |_, found, _| span = found,
        );
        let gave_way = span == NO_MATCH && !place.is_done();
        vote(floor, left, hits.is_second, &place, gave_way);
        match gave_way {
            false => span,
            true if left <= LINE => first_on_floor(floor, h, place.at, early),
            true => first_from(self, floor, h, place, early),
        }
    }

    fn next_groups(&self, floor: &Floor, groups: Groups, h: &[u8], cursor: &mut Cursor, slots: &mut [usize]) -> bool {
        let (leaning, at, mut out) = (floor.leaning(), cursor.place.at, [NO_MATCH]);
        if leaning.falls_back(h.len() - at) && floor.is_able() {
            cursor.place.account.floor_until = UNSET;
            return false;
        }
        let was_second = cursor.place.account.is_on_second_filter;
        let is_found = if groups.makes_attempts() {
            let attempt = |at| Verdict::of(groups.attempt(floor, (h, at), Budget::Tight, slots));
            self.run((floor, h), &mut cursor.place, (1, 8), attempt, |_, _, _| {}) > 0
        } else {
            let is_found = self.next(floor, h, cursor, &mut out) > 0;
            if is_found {
                groups.fill(floor, h, out[0], true, slots);
            }
            is_found
        };
        vote(floor, h.len() - at, was_second, &cursor.place, !is_found && !cursor.place.is_done());
        is_found
    }

    fn verifier(&self) -> Option<Verifier> {
        Some(self.verifier)
    }
}
