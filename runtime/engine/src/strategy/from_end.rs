//! For a pattern whose matches end at the end of the haystack, such as `\.[a-z]+$`, but not `(?m)a$`.
//!
//! The floor's reverse DFA reads back from there until it dies, so the length of the haystack does not matter.

use super::search::{NO_MATCH, Strategy, first_on_floor};
use crate::{
    filter::byte_set::ByteSet,
    floor::{
        cursor::{Cursor, FirstHits},
        tables::Floor,
    },
    span::{Span, UNSET},
};

/// One walk back from the end.
#[derive(Debug)]
pub struct FromEnd {
    /// The bytes with which a match may end, unless it may be empty or its search has them as `last_bytes`.
    pub final_bytes: Option<&'static ByteSet>,
}

impl FromEnd {
    #[inline]
    fn ends_wrongly(&self, h: &[u8]) -> bool {
        self.final_bytes.is_some_and(|bytes| !h.last().is_some_and(|&last| bytes.contains(last)))
    }
}

#[inline(never)]
fn walk_back(floor: &Floor, h: &[u8], at: usize, early: bool) -> Span {
    match floor.walk_back(h, (at, h.len()), early) {
        Some(UNSET) => NO_MATCH,
        Some(start) => (start, h.len()),
        None => first_on_floor(floor, h, at, early),
    }
}

impl Strategy for FromEnd {
    /// There is only one match: an empty one at the end would touch the first.
    fn next(&self, floor: &Floor, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        let place = &mut cursor.place;
        out[0] = self.first(floor, h, place.at, FirstHits::default(), cursor.early);
        let counts = out[0].0 < place.limit && place.pass(out[0]);
        place.at = place.limit;
        usize::from(counts)
    }

    #[inline]
    fn first(&self, floor: &Floor, h: &[u8], at: usize, _: FirstHits, early: bool) -> Span {
        if self.ends_wrongly(h) { NO_MATCH } else { walk_back(floor, h, at, early) }
    }
}
