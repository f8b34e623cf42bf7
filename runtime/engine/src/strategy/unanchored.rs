//! For `is_match` on a pattern in which nothing is rare, such as `\S\s` or `\w{8}`, but not `\w+@`.
//!
//! Such a pattern mostly matches in the first few bytes, sooner than a filter or a table can be set up. So a small DFA that
//! starts a match at every symbol runs as code. A long haystack is left to the floor, whose lanes read it faster.

use super::search::{NO_MATCH, Strategy, first_on_floor};
use crate::{
    floor::{
        cursor::{Cursor, FirstHits},
        leaning::LINE,
        tables::Floor,
    },
    machine::relaxed::Relaxed,
    span::{Span, UNSET},
    testing,
};

/// Code that finds the end of some match which starts at an offset or after it, perhaps without the pattern's upper counts.
#[derive(Debug)]
pub struct Unanchored(pub Relaxed);

impl Strategy for Unanchored {
    fn next(&self, floor: &Floor, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        floor.next(h, cursor, out)
    }

    #[inline]
    fn first(&self, floor: &Floor, h: &[u8], at: usize, _: FirstHits, early: bool) -> Span {
        if !early || h.len().wrapping_sub(at) > LINE {
            return first_on_floor(floor, h, at, early);
        }
        let attempt = (self.0.code)(h, if at == 0 { 0 } else { floor.char_start(h, at) }, true);
        testing::count(attempt.reach - at);
        match attempt.end {
            UNSET => NO_MATCH,
            // An empty match inside a character does not count.
            end if end - at <= self.0.sure_len as usize && !floor.splits_a_char(h, end) => (at, at),
            _ => first_on_floor(floor, h, at, true),
        }
    }
}
