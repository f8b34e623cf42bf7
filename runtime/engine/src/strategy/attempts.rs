//! For any pattern: the filter skips to something that every match contains, and an anchored machine is tried at each
//! start that could lead there. No reverse scan follows a match.
//!
//! It suits `\w+@\w+` on prose, where hits are rare and mostly real. It loses on `[A-Z].*zq` in `zqzqzq…`, where every
//! hit is in vain, and gives way to the floor there.

use core::ops::Range;

use super::{
    search::{NO_MATCH, Strategy, first_on_floor},
    verifier::{Verdict, Verifier, attempt_with_groups},
};
use crate::{
    filter::Hits,
    floor::{
        account::Account,
        cursor::{BATCH, Cursor, FirstHits, Place, horizon},
        groups::Groups,
        leaning::LINE,
        tables::Floor,
    },
    machine::attempt::{Attempt, AttemptFn, GAVE_UP},
    span::{Span, UNSET},
    testing,
    vector::select,
};

/// How many attempts by code or a table a search for one match makes before it opens an account. Any other machine makes one.
const FREE_ATTEMPTS: usize = 4;
/// From a hit that is this far on, a walk back to a start may spare the floor more than it costs.
const FAR: usize = 24;
/// What it costs the floor to give a span and not only a verdict, in bytes.
const SPAN: usize = 16;

/// Attempts at each likely start. Generated code ends its literal with `..Attempts::EMPTY`, or one like it.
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
    /// The loops that suit the verifier.
    pub loops: &'static Loops,
    /// Never written, so that `..EMPTY` always has a use and raises no lint.
    pub reserved: (),
}

/// Groups that are to make the attempts, and the slots that they write.
type Slots<'s> = Option<(Groups, &'s mut [usize])>;

type Loop = fn(&Attempts, (&Floor, &[u8]), &mut Cursor, &mut [Span], Slots<'_>) -> usize;

/// Pointers, so that a program links only the machines that its patterns use.
#[derive(Debug)]
pub struct Loops {
    run: Loop,
    alone: fn(&Attempts, &Floor, &[u8], usize, bool) -> Attempt,
}

impl Attempts {
    /// The defaults of the fields that generated code leaves out.
    pub const EMPTY: Attempts = Attempts {
        verifier: Verifier::Lazy,
        starts: &[0x7F; 256],
        lead: None,
        patience: 48,
        loops: &Loops { run: Attempts::run_any, alone: Attempts::attempt_alone },
        reserved: (),
    };

    /// The same where the verifier is code, and no backtracker finds groups.
    pub const BY_CODE: Attempts = Attempts {
        loops: &Loops { run: Attempts::run_code, alone: |_, _, _, at, _| Attempt::gave_up(at) },
        ..Attempts::EMPTY
    };

    /// The same where it is a table.
    pub const BY_TABLE: Attempts =
        Attempts { loops: &Loops { run: Attempts::run_table, alone: Attempts::attempt_by_table }, ..Attempts::EMPTY };

    /// The first of `starts` at which a match may start, judging by the bytes on either side; or else their end.
    #[inline(always)]
    fn next_start(&self, floor: &Floor, h: &[u8], Range { start: mut at, end }: Range<usize>) -> usize {
        let (alphabet, has_looks, text) =
            (floor.alphabet(), !floor.automaton.nfa.looks.is_empty(), &h[..end.min(h.len())]);
        if !has_looks {
            return at
                + text
                    .get(at..)
                    .unwrap_or_default()
                    .iter()
                    .take_while(|&&byte| self.starts[usize::from(byte)] & 0x7F == 0)
                    .count();
        }
        // One test of both bytes is seldom mispredicted. For `(?m)^\w`, one of the byte ahead alone would mostly be.
        let mut behind = 0x7F;
        while let Some(&byte) = text.get(at) {
            let kinds = self.starts[usize::from(byte)];
            if kinds & behind != 0 && kinds >> alphabet.before(h, at).index() & 1 != 0 {
                break;
            }
            let kind = alphabet.behind(alphabet.bytes[usize::from(byte)].into());
            (behind, at) = (select(byte <= alphabet.narrow, 1 << kind.index(), 0x7F), at + 1);
        }
        at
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

    /// The loop for any machine.
    #[inline(never)]
    fn run_any(
        &self,
        (floor, h): (&Floor, &[u8]),
        cursor: &mut Cursor,
        out: &mut [Span],
        mut groups: Slots<'_>,
    ) -> usize {
        let finds_groups = groups.is_some();
        if let (Verifier::Code(code), false, true) = (self.verifier, finds_groups, floor.has_only_placed_filters()) {
            return self.run_placed(code, (floor, h), cursor, out);
        }
        self.run_with::<false>(
            (floor, h),
            cursor,
            (out, finds_groups),
            #[inline(always)]
            |at, early| match &mut groups {
                None => self.verifier.attempt(floor, h, at, early),
                Some((groups, slots)) => attempt_with_groups(*groups, floor, (h, at), slots),
            },
        )
    }

    /// The loop for code, and for groups that code finds too.
    fn run_code(&self, (floor, h): (&Floor, &[u8]), cursor: &mut Cursor, out: &mut [Span], groups: Slots<'_>) -> usize {
        let (code, mut capture) = match (self.verifier, groups) {
            (Verifier::Code(code), None) if floor.has_only_placed_filters() => {
                return self.run_placed(code, (floor, h), cursor, out);
            }
            (Verifier::Code(code), None) => (code, None),
            (Verifier::Code(code), Some((Groups::Tagged(capture), slots))) => (code, Some((capture, slots))),
            _ => {
                cursor.leave_to_the_floor(floor);
                return 0;
            }
        };
        self.run_with::<false>(
            (floor, h),
            cursor,
            (out, capture.is_some()),
            #[inline(always)]
            |at, early| match &mut capture {
                None => Verifier::Code(code).attempt(floor, h, at, early),
                Some((capture, slots)) => Verdict::of((capture(h, at, slots), 0)),
            },
        )
    }

    /// The same behind filters that tell where matches start. That is most patterns, and its loop is half as long.
    #[inline(never)]
    fn run_placed(&self, code: AttemptFn, (floor, h): (&Floor, &[u8]), cursor: &mut Cursor, out: &mut [Span]) -> usize {
        self.run_with::<true>(
            (floor, h),
            cursor,
            (out, false),
            #[inline(always)]
            |at, early| Verifier::Code(code).attempt(floor, h, at, early),
        )
    }

    /// The loop for a table behind such filters.
    fn run_table(
        &self,
        (floor, h): (&Floor, &[u8]),
        cursor: &mut Cursor,
        out: &mut [Span],
        groups: Slots<'_>,
    ) -> usize {
        match self.verifier {
            Verifier::Table(table) if groups.is_none() && !floor.is_set && floor.has_only_placed_filters() => self
                .run_with::<true>(
                    (floor, h),
                    cursor,
                    (out, false),
                    #[inline(always)]
                    |at, early| Verdict::of((table.attempt(floor.alphabet(), h, at, early), 0)),
                ),
            _ => self.run_any((floor, h), cursor, out, groups),
        }
    }

    /// As [`Strategy::next`], with a machine that makes each `attempt`. If that `finds_groups`, the floor too would have to run it on each match.
    #[inline(always)]
    pub(crate) fn run_with<const PLACED: bool>(
        &self,
        (floor, h): (&Floor, &[u8]),
        Cursor { place, early, patterns, .. }: &mut Cursor,
        (out, finds_groups): (&mut [Span], bool),
        mut attempt: impl FnMut(usize, bool) -> Verdict,
    ) -> usize {
        let Place { mut at, mut limit, mut hits, .. } = *place;
        let (account, least, mut count) = (&mut place.account, floor.min_len as usize, 0);
        let (mut tally, mut filter) = (account.tally, floor.chosen_filter(account.is_on_second_filter));
        // Every start before `at` is ruled out, and those before `stop` are worth trying.
        let mut stop = if filter.is_some() { at } else { limit };
        while at < limit {
            if tally.is_due() {
                let was_on_second = account.is_on_second_filter;
                account.settle(floor, h, at, core::mem::take(&mut tally));
                if account.is_on_second_filter != was_on_second {
                    (filter, hits) = (floor.chosen_filter(!was_on_second), Hits::default());
                }
                if at < account.floor_until {
                    break;
                }
            }
            let mut is_placed = PLACED;
            if let Some(filter) = filter.filter(|_| PLACED || at >= stop) {
                is_placed = PLACED || filter.before.is_empty();
                let before = filter.least_before as usize;
                // A factor can lie past the last start, so a search that goes to the end looks for one to the end.
                let is_whole = limit + least > h.len();
                let bound = if is_whole { h.len() } else { limit + before };
                let hit = filter.find(h, at + before, bound, &mut hits);
                testing::count(hit.saturating_sub(at));
                if hit == bound && (is_whole || is_placed) {
                    at = if is_whole { place.limit } else { limit };
                    break;
                }
                tally.hit();
                stop = limit.min(hit + 1 - before);
                if is_placed {
                    at = hit - before;
                } else {
                    at = floor.start_before_hit(filter, h, hit, at);
                    tally.walk_back(hit.saturating_sub(at), filter.before.len());
                }
                if at >= limit || !is_placed && hit == bound && count > 0 {
                    break;
                }
            }
            if is_placed && floor.splits_a_char(h, at) {
                at += 1;
                continue;
            } else if !is_placed {
                let start = self.next_start(floor, h, at..stop.min(limit));
                tally.charge(start - at);
                at = start;
                if at >= stop.min(limit) {
                    continue;
                }
            }
            let (start, Verdict { attempt: Attempt { end, reach }, steps, pattern }) = (at, attempt(at, *early));
            if end == UNSET {
                // The floor too would read once what no attempt has read before.
                tally.failure(steps, reach.min(account.read).saturating_sub(start));
                (account.read, at) =
                    (account.read.max(reach), if PLACED { start + 1 } else { self.after_failure(floor, h, start) });
                tally.charge((at - start) / 2);
                continue;
            } else if end == GAVE_UP {
                account.give_up(start, steps);
                break;
            }
            tally.success(if finds_groups { 0 } else { steps }, end - start);
            if PLACED || least > 0 || start < end || end != place.last_end {
                (out[count], patterns[count % BATCH]) = ((start, end), pattern);
                count += 1;
                if count == out.len() {
                    limit = 0;
                } else if count == 1 {
                    limit = limit.min(horizon(end));
                }
            }
            (at, place.last_end) = (end + usize::from(start == end), end);
            let (bounded, patience) = (floor.loop_free_len as usize, self.patience.into());
            if Account::is_far(end, reach)
                && floor.automaton.nfa.fits()
                && account.overshoot((end, reach), bounded, patience)
            {
                break;
            }
        }
        (account.tally, place.at, place.hits) = (tally, at, hits);
        count
    }

    /// Runs the loop. A line votes on whether the floor would have been faster, and goes there if those before it said so.
    #[inline(always)]
    fn run_or_lean(
        &self,
        (floor, h): (&Floor, &[u8]),
        cursor: &mut Cursor,
        out: &mut [Span],
        groups: Slots<'_>,
    ) -> usize {
        let (leaning, from) = (floor.leaning(), cursor.place.at);
        if leaning.falls_back(h.len()) && floor.is_able() {
            cursor.leave_to_the_floor(floor);
            return 0;
        }
        let count = (self.loops.run)(self, (floor, h), cursor, out, groups);
        self.vote(floor, h, cursor, cursor.place.at.min(h.len()).max(from) + SPAN * count);
        count
    }

    /// Votes, after a search of the line `h` in which the floor would have read `len` bytes.
    #[inline(always)]
    fn vote(&self, floor: &Floor, h: &[u8], cursor: &Cursor, len: usize) {
        if h.len() <= LINE {
            floor.leaning().vote(0, cursor.place.account.has_lost(floor, h, len));
        }
    }

    fn attempt_alone(&self, floor: &Floor, h: &[u8], at: usize, early: bool) -> Attempt {
        self.verifier.attempt(floor, h, at, early).attempt
    }

    fn attempt_by_table(&self, floor: &Floor, h: &[u8], at: usize, early: bool) -> Attempt {
        match self.verifier {
            Verifier::Table(table) => table.attempt(floor.alphabet(), h, at, early),
            _ => Attempt::gave_up(at),
        }
    }

    /// As [`Strategy::first`].
    #[inline(never)]
    fn first_with_account(&self, floor: &Floor, h: &[u8], at: usize, hits: FirstHits, early: bool) -> Span {
        // With nothing to skip to, attempts only pay where a match is long, which `is_match` does not read.
        let is_useless = early && floor.filter.is_none() && floor.exact.is_none();
        if (is_useless || floor.leaning().falls_back(h.len())) && floor.is_able() {
            let start = match floor.chosen_filter(floor.follows_second_filter(h)).zip(hits.first()) {
                Some((filter, hit)) if filter.before.is_empty() || hit > at + FAR && !floor.is_loose => {
                    floor.start_before_hit(filter, h, hit, at)
                }
                _ => at,
            };
            return first_on_floor(floor, h, start, early);
        }
        let (cursor, mut out) = (&mut Cursor::new(Place::new(floor, h, at, hits), early), [NO_MATCH]);
        while !cursor.place.is_done() {
            let count = if cursor.is_on_floor() {
                floor.next(h, cursor, &mut out)
            } else {
                (self.loops.run)(self, (floor, h), cursor, &mut out, None)
            };
            if count > 0 {
                self.vote(floor, h, cursor, out[0].1 - at + if early { 0 } else { SPAN });
                return out[0];
            }
        }
        self.vote(floor, h, cursor, h.len().saturating_sub(at));
        NO_MATCH
    }
}

impl Strategy for Attempts {
    fn next(&self, floor: &Floor, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        self.run_or_lean((floor, h), cursor, out, None)
    }

    /// Mostly one of the first hits is a match, or there are no others. That needs no account.
    fn first(&self, floor: &Floor, h: &[u8], mut at: usize, hits: FirstHits, early: bool) -> Span {
        let (is_code, mut left) = (matches!(self.verifier, Verifier::Code(_) | Verifier::Relaxed(_)), hits);
        if let Some(filter) = floor.placed_filter(h).filter(|_| hits.mask != 0) {
            let before = filter.least_before as usize;
            for _ in 0..if is_code || matches!(self.verifier, Verifier::Table(_)) { FREE_ATTEMPTS } else { 1 } {
                let (hit, judged) = (left.base + left.mask.trailing_zeros() as usize, left.all(Some(filter)).next);
                let attempt = match is_code {
                    _ if floor.splits_a_char(h, hit - before) => Attempt { end: UNSET, reach: hit },
                    true => self.verifier.attempt_by_code(floor, h, hit - before, early),
                    false => (self.loops.alone)(self, floor, h, hit - before, early),
                };
                match attempt.end {
                    UNSET => {}
                    GAVE_UP => break,
                    end => return (hit - before, end),
                }
                (at, left.mask) = (hit - before + 1, left.mask & (left.mask - 1));
                if left.mask == 0 {
                    at = judged - before;
                    left = if judged < h.len() { FirstHits::of(filter, h, at, false) } else { left };
                    if left.mask == 0 {
                        return NO_MATCH;
                    }
                }
            }
        }
        self.first_with_account(floor, h, at, left, early)
    }

    fn next_groups(&self, floor: &Floor, groups: Groups, h: &[u8], cursor: &mut Cursor, slots: &mut [usize]) -> bool {
        let mut out = [NO_MATCH];
        let own = groups.makes_attempts().then_some((groups, &mut *slots));
        let is_found = self.run_or_lean((floor, h), cursor, &mut out, own) > 0;
        if is_found && !groups.makes_attempts() {
            groups.fill(floor, h, out[0], true, slots);
        }
        is_found
    }

    fn verifier(&self) -> Option<Verifier> {
        Some(self.verifier)
    }
}
