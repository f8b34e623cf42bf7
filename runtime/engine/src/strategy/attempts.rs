//! For any pattern: the filter skips to something that every match contains, and an anchored machine is tried at each
//! start that could lead there. No reverse scan follows a match.
//!
//! It suits `\w+@\w+` on prose, where hits are rare and mostly real. It loses on `[A-Z].*zq` in `zqzqzq…`, where every
//! hit is in vain, and gives way to the floor there.

use super::{
    search::{NO_MATCH, Strategy, first_by, first_on_floor},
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
    machine::attempt::GAVE_UP,
    span::{Span, UNSET},
    testing,
    text::alphabet::Alphabet,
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
    fn can_start(&self, (alphabet, has_looks): (&Alphabet, bool), h: &[u8], at: usize) -> bool {
        let Some(&byte) = h.get(at) else { return at == h.len() };
        let kinds = self.starts[usize::from(byte)];
        let behind = match h.get(at.wrapping_sub(1)) {
            _ if !has_looks => 0x7F,
            Some(&before) if before > alphabet.narrow && kinds & 0x7F == 0 => 0,
            _ => 1 << alphabet.before(h, at).index(),
        };
        kinds & behind != 0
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

    /// As [`Strategy::next`]. With `groups`, those make the attempts, and write the slots.
    #[inline(never)]
    fn run(
        &self,
        (floor, h): (&Floor, &[u8]),
        cursor: &mut Cursor,
        out: &mut [Span],
        mut groups: Option<(Groups, &mut [usize])>,
    ) -> usize {
        let worth = if groups.is_some() { 8 } else { 1 };
        self.run_with(
            (floor, h),
            cursor,
            (out, worth),
            #[inline(always)]
            |at, early| match &mut groups {
                None => self.verifier.attempt(floor, h, at, early),
                Some((groups, slots)) => Verdict::of(groups.attempt(floor, (h, at), floor.budget(), slots)),
            },
        )
    }

    /// The same with any machine. `worth` is how many times the length of a match the floor would spend on it.
    #[inline(always)]
    pub(crate) fn run_with(
        &self,
        (floor, h): (&Floor, &[u8]),
        Cursor { place, early, patterns, .. }: &mut Cursor,
        (out, worth): (&mut [Span], usize),
        mut attempt: impl FnMut(usize, bool) -> Verdict,
    ) -> usize {
        let (least, looks) = (floor.min_len as usize, (floor.alphabet(), !floor.automaton.nfa.looks.is_empty()));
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
                if account.hit((at, stop), floor.hit_gap.into()) {
                    hits = Hits::default();
                }
            }
            while at < stop && !(account.is_overdrawn(at) && floor.is_able()) {
                while at < stop && !self.can_start(looks, h, at) {
                    at += 1;
                }
                if at == stop {
                    break;
                }
                let (start, Verdict { attempt: outcome, steps, pattern }) = (at, attempt(at, *early));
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
                    (out[count], patterns[count % BATCH]) = ((start, end), pattern);
                    count += 1;
                    limit = if count == out.len() { 0 } else { limit.min(horizon(end)) };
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

    /// As [`Strategy::first`]. A line votes on whether the floor would have been faster.
    #[inline(never)]
    fn first_with_account(&self, floor: &Floor, h: &[u8], at: usize, hits: FirstHits, early: bool) -> Span {
        let (leaning, left) = (floor.leaning(), h.len().saturating_sub(at));
        // With nothing to skip to, attempts only pay by sparing the walk back, which `is_match` does not need.
        if (early && floor.filter.is_none() && floor.exact.is_none() || leaning.falls_back(left)) && floor.is_able() {
            return first_on_floor(floor, h, at, early);
        }
        let cursor = &mut Cursor::new(Place::new(floor, h, at, hits), early);
        let span = first_by(self, floor, h, cursor);
        let passed =
            span.1.min(h.len()).saturating_sub(at) + if early || span == NO_MATCH { 0 } else { 16 + span.1 - span.0 };
        leaning.vote(left, cursor.place.account.has_lost(passed));
        span
    }
}

impl Strategy for Attempts {
    fn next(&self, floor: &Floor, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        self.run((floor, h), cursor, out, None)
    }

    /// Mostly the first hit is a match, and a pattern with no filter often matches at once. That needs no account.
    fn first(&self, floor: &Floor, h: &[u8], at: usize, hits: FirstHits, early: bool) -> Span {
        let likely = match floor.chosen_filter(floor.follows_second_filter(h)) {
            Some(filter) if filter.before.is_empty() => hits.first().map(|hit| hit - filter.least_before as usize),
            None if early && at == 0 && h.len() <= LINE => Some(0),
            _ => None,
        };
        let (Verifier::Code(code), Some(start)) = (self.verifier, likely) else {
            return self.first_with_account(floor, h, at, hits, early);
        };
        let attempt = code(h, start, early);
        testing::count(attempt.reach - start);
        if attempt.matched() { (start, attempt.end) } else { self.first_with_account(floor, h, start + 1, hits, early) }
    }

    fn next_groups(&self, floor: &Floor, groups: Groups, h: &[u8], cursor: &mut Cursor, slots: &mut [usize]) -> bool {
        let (leaning, at, mut out) = (floor.leaning(), cursor.place.at, [NO_MATCH]);
        if leaning.falls_back(h.len() - at) && floor.is_able() {
            cursor.place.account.floor_until = UNSET;
            return false;
        }
        let is_found = if groups.makes_attempts() {
            self.run((floor, h), cursor, &mut out, Some((groups, slots))) > 0
        } else {
            let is_found = self.next(floor, h, cursor, &mut out) > 0;
            if is_found {
                groups.fill(floor, h, out[0], true, slots);
            }
            is_found
        };
        leaning.vote(h.len() - at, !is_found && !cursor.place.is_done());
        is_found
    }

    fn verifier(&self) -> Option<Verifier> {
        Some(self.verifier)
    }
}
