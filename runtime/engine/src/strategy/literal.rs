//! For a pattern that is one short string, such as `error` or ` `, but not `(?i)error` or `\berror`.
//!
//! A hit of the filter is a match if the bytes there are the string. It never gives way: a comparison is too short.

use super::search::{NO_MATCH, Strategy};
use crate::{
    filter::Hits,
    floor::{
        cursor::{Cursor, FirstHits, horizon},
        tables::Floor,
    },
    span::Span,
    testing,
    words::word_at,
};

/// The filter's hits, compared with one string.
#[derive(Debug)]
pub struct Literal {
    /// The string, unless the filter passes nothing else.
    pub text: Option<&'static [u8]>,
}

impl Literal {
    #[inline(always)]
    fn is_at(&self, h: &[u8], at: usize) -> bool {
        match self.text {
            None => true,
            Some(text) if text.len() <= 8 => {
                (word_at(h, at) ^ word_at(text, 0)) << (64 - 8 * text.len().max(1)) == 0 && at + text.len() <= h.len()
            }
            Some(text) => h[at..].starts_with(text),
        }
    }

    /// The first start in `at..limit`, or `limit`.
    #[inline(always)]
    fn find(&self, floor: &Floor, h: &[u8], (mut at, limit): (usize, usize), hits: &mut Hits) -> usize {
        let Some(filter) = floor.filter else { return limit };
        let before = filter.least_before as usize;
        loop {
            let start = filter.find(h, at + before, limit + before, hits) - before;
            testing::count(1 + start.saturating_sub(at));
            if start >= limit || self.is_at(h, start) {
                return start;
            }
            at = start + 1;
        }
    }
}

impl Strategy for Literal {
    fn next(&self, floor: &Floor, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        let place = &mut cursor.place;
        let (mut at, mut limit, mut hits, mut count) = (place.at, place.limit, place.hits, 0);
        while count < out.len() && at < limit {
            at = self.find(floor, h, (at, limit), &mut hits);
            if at < limit {
                out[count] = (at, at + floor.min_len as usize);
                (at, count, limit) = (out[count].1, count + 1, limit.min(horizon(out[0].1)));
            }
        }
        (place.at, place.hits) = (at, hits);
        count
    }

    fn first(&self, floor: &Floor, h: &[u8], at: usize, first: FirstHits, _: bool) -> Span {
        let limit = (h.len() + 1).saturating_sub(floor.min_len as usize);
        let start = self.find(floor, h, (at, limit), &mut first.all(floor.filter.as_ref()));
        if start < limit { (start, start + floor.min_len as usize) } else { NO_MATCH }
    }
}
