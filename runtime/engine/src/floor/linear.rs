//! The floor's last resort: the NFA, for a pattern without DFAs and for text that a DFA would keep rereading.

use super::{cursor::Cursor, tables::Floor};
use crate::{
    machine::{
        memoised::{self, TooBig},
        nfa::Found,
        pike::{self, Doomed},
    },
    span::{Span, UNSET},
};

/// Threads that fail within this many bytes of a match cost less than it would to hand them on.
const SHORT: usize = 32;

impl Floor {
    /// Moves past `found`, and tells whether it counts. In a `str`, an empty match inside a character does not.
    #[inline]
    pub(super) fn pass(&self, h: &[u8], cursor: &mut Cursor, found: Found) -> bool {
        if found.start == found.end && self.splits_a_char(h, found.end) {
            cursor.place.at = found.end + 1;
            return false;
        }
        cursor.place.pass((found.start, found.end))
    }

    /// The first match that starts in `from..limit`. The scanner finds the next end, and the NFA the span near it.
    pub(super) fn find_with_nfa(&self, h: &[u8], from: usize, limit: usize) -> Option<Found> {
        let (until, mut ends, mut starts) = (limit + self.min_len as usize, [0], from..limit);
        if let Some(scan) = self.scan {
            let is_found = scan(self, h, (from, until), &mut ends).0 > 0;
            let end = is_found.then_some(ends[0]).or((until <= h.len()).then_some(until))?;
            starts.start = self.char_start(h, self.start_before_end(h, end, from));
        }
        memoised::search(&self.automaton, h, starts.clone(), h.len(), &mut [])
            .unwrap_or_else(|TooBig| pike::search(&self.automaton, h, starts, UNSET, &mut Doomed::none(UNSET)).ok())
    }

    /// Finds matches with the Pike VM until the text that was being reread is behind it.
    #[inline(never)]
    pub(super) fn next_with_pike(&self, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        let (short, mut count) = (SHORT + self.loop_free_len as usize, 0);
        let mut doomed = cursor.doomed.take().unwrap_or_else(|| Doomed::none(short));
        while count < out.len() && !cursor.place.is_done() {
            let (starts, until) =
                (self.char_start(h, cursor.place.at)..cursor.place.limit, cursor.place.account.linear_until);
            if cursor.place.at >= until {
                return count;
            }
            match pike::search(&self.automaton, h, starts, until, &mut doomed) {
                Ok(found) => {
                    if found.reach > found.end + short {
                        let account = &mut cursor.place.account;
                        account.linear_until = until.max(found.reach);
                        account.floor_until = account.floor_until.max(account.linear_until);
                    }
                    (out[count], cursor.patterns[count]) = ((found.start, found.end), found.pattern as u16);
                    count += usize::from(self.pass(h, cursor, found));
                }
                // No start past the limit was tried, and the limit may be raised later.
                Err(reached) => cursor.place.at = reached.min(cursor.place.limit),
            }
        }
        cursor.doomed = Some(doomed);
        count
    }
}
