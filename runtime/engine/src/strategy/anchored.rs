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

/// An attempt that stops within this many bytes has looked at fewer than twice as many.
const TRIAL: usize = 1024;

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

    /// Inlined for a static, this is one call of any code.
    #[inline]
    fn first(&self, floor: &Floor, h: &[u8], at: usize, _: FirstHits, early: bool) -> Span {
        if at > 0 || floor.is_too_long(h) {
            return NO_MATCH;
        }
        let end =
            if let Verifier::Relaxed(_) = self.0 { self.0.attempt_by_code(floor, h, 0, early).end } else { GAVE_UP };
        if end == GAVE_UP { self.attempt(floor, h, early) } else { (0, end) }
    }

    fn verifier(&self) -> Option<Verifier> {
        Some(self.0)
    }
}

impl Anchored {
    #[inline(never)]
    fn attempt(&self, floor: &Floor, h: &[u8], early: bool) -> Span {
        let verifier =
            if let Verifier::Relaxed(counted) = self.0 { Verifier::Backtracker(counted.exact) } else { self.0 };
        // Lanes read a very long haystack faster, unless the pattern fails near its start.
        let wants_lanes = early && h.len() >= LONG && floor.max_len.is_none() && floor.table().is_some();
        let (text, trusted) = if wants_lanes { (&h[..2 * TRIAL], TRIAL) } else { (h, UNSET) };
        let attempt = verifier.attempt(floor, text, 0, early).attempt;
        if attempt.end != GAVE_UP && attempt.reach < trusted {
            (0, attempt.end)
        } else {
            first_on_floor(floor, h, 0, early)
        }
    }
}
