//! For a pattern whose matches start at the start of the haystack, such as `^\d{4}-\d\d`, but not `^a|b` or `(?m)^a`.
//!
//! It makes one attempt, which reads no further than the point where the pattern fails.

use super::{
    search::{LONG, NO_MATCH, Strategy, first_on_floor},
    verifier::Verifier,
};
use crate::{
    floor::{
        cursor::{Cursor, FirstHits},
        tables::Floor,
    },
    machine::attempt::GAVE_UP,
    span::{Span, UNSET},
};

/// One attempt, at the start.
#[derive(Debug)]
pub struct Anchored(pub Verifier);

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

    fn first(&self, floor: &Floor, h: &[u8], at: usize, _: &FirstHits, early: bool) -> Span {
        if at > 0 || floor.is_too_long(h) {
            return NO_MATCH;
        }
        let wants_lanes = early && h.len() >= LONG && floor.max_len.is_none() && floor.table().is_some();
        let may_give_up = matches!(self.0, Verifier::Backtracker(_));
        if !(wants_lanes || may_give_up && floor.leaning().falls_back(h.len())) {
            let end = self.0.attempt(floor, h, 0, early).attempt.end;
            if may_give_up {
                floor.leaning().vote(h.len(), end == GAVE_UP);
            }
            if end != GAVE_UP {
                return (0, end);
            }
        }
        first_on_floor(floor, h, 0, early)
    }

    fn verifier(&self) -> Option<Verifier> {
        Some(self.0)
    }
}
