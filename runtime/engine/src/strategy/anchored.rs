//! For a pattern whose matches start at the start of the haystack, such as `^\d{4}-\d\d`, but not `^a|b` or `(?m)^a`.
//!
//! It makes one attempt, which reads no further than the point where the pattern fails.

use super::{
    search::{FirstHits, NO_MATCH, Strategy, first_on_floor},
    verifier::Verifier,
};
use crate::{
    floor::{cursor::Cursor, leaning::Leaning, tables::Floor},
    machine::attempt::GAVE_UP,
    span::{Span, UNSET},
};

/// From this length on, a table in eight lanes answers `is_match` sooner than one attempt does.
const LONG: usize = 64 * 1024;

/// One attempt, at the start.
#[derive(Debug)]
pub struct Anchored(pub Verifier);

impl Anchored {
    /// As `first`, with a machine that may give up.
    #[inline(never)]
    fn first_or_floor(&self, floor: &Floor, h: &[u8], early: bool) -> Span {
        let leaning = Leaning(floor.automaton.id);
        let wants_lanes = early && h.len() >= LONG && floor.max_len.is_none() && floor.table().is_some();
        let may_give_up = matches!(self.0, Verifier::Backtracker(_));
        if !(wants_lanes || may_give_up && leaning.falls_back(h.len())) {
            let end = self.0.attempt(floor, h, 0, early).attempt.end;
            if may_give_up {
                leaning.vote(h.len(), end == GAVE_UP);
            }
            if end != GAVE_UP {
                return (0, end);
            }
        }
        first_on_floor(floor, h, 0, early)
    }
}

impl Strategy for Anchored {
    fn next(&self, floor: &Floor, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        let verdict = self.0.attempt(floor, h, 0, cursor.early);
        if verdict.attempt.end == GAVE_UP {
            cursor.place.account.give_way(0);
            return 0;
        }
        (out[0], cursor.patterns[0], cursor.place.at) = ((0, verdict.attempt.end), verdict.pattern, cursor.place.limit);
        usize::from(verdict.attempt.end != UNSET)
    }

    /// Inlined, a call on a static comes down to a call of the pattern's code.
    #[inline]
    fn first(&self, floor: &Floor, h: &[u8], at: usize, _: &FirstHits, early: bool) -> Span {
        if at > 0 || floor.anchored_end && floor.max_len.is_some_and(|most| h.len() > most as usize) {
            return NO_MATCH;
        }
        if matches!(self.0, Verifier::Code(_)) && (h.len() < LONG || floor.max_len.is_some()) {
            let end = self.0.attempt(floor, h, 0, early).attempt.end;
            if end != GAVE_UP {
                return (0, end);
            }
        }
        self.first_or_floor(floor, h, early)
    }

    fn verifier(&self) -> Option<Verifier> {
        Some(self.0)
    }
}
