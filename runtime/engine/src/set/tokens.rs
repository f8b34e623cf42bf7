//! The matches of a set's alternation, each with its pattern.
//!
//! Every function here is inline, so that a program that does not use a set as a lexer never compiles it.

use super::tables::Set;
use crate::{
    floor::cursor::{BATCH, Cursor},
    iter::Spans,
    machine::{dfa::MATCHED, table::Table},
    span::Span,
    strategy::verifier::Verifier,
    testing,
    text::alphabet::Alphabet,
    vector::select,
};

/// The most bytes that are read in one go without a branch for each token.
const STRETCH: usize = 256;
/// That pays if there is a token in every so many bytes.
const DENSE: usize = 16;

/// An iteration over the matches of a set.
#[derive(Clone, Debug, Default)]
pub struct Tokens {
    spans: Spans,
    /// Whether the last matches lay close together.
    dense: Option<bool>,
}

impl Tokens {
    /// The next match and its pattern. `h` must be the same in every call.
    #[inline]
    pub fn next(&mut self, set: &Set, h: &[u8]) -> Option<(usize, Span)> {
        let (union, dense) = (&set.union, &mut self.dense);
        let (index, span) = self.spans.next_by(union, h, |cursor, out| {
            let (floor, from) = (&union.floor, cursor.place.at);
            let lexes = dense.unwrap_or(floor.filter.is_none()) && floor.min_len > 0 && !floor.anchored_start;
            let table = if let Some(Verifier::Table(table)) = union.strategy.verifier() { Some(table) } else { None };
            let lexer = table.filter(|table| lexes && table.shift == 0 && from >= cursor.place.account.linear_until);
            let mut found = lexer
                .filter(|_| !cursor.place.is_done())
                .map_or(0, |table| lex(floor.alphabet(), table, h, cursor, out));
            if found == 0 {
                found = union.next(h, cursor, out);
            }
            *dense = Some(cursor.place.at.saturating_sub(from) <= DENSE * found);
            found
        })?;
        Some((self.spans.batch.as_ref()?.cursor.patterns[index].into(), span))
    }
}

/// Walks `table` from `from`, and starts it again on each symbol at which it dies, without a branch. Lists those
/// symbols as their distance from `from` and the dead state, and gives their number.
#[inline]
fn walk(alphabet: &Alphabet, table: &Table, h: &[u8], from: usize, deaths: &mut [[u16; 2]; BATCH]) -> usize {
    let (mut at, mut count, stop) = (from, 0, (from + STRETCH).min(h.len() + 1));
    let mut first = table.start(alphabet.before(h, at));
    let mut state = first;
    while at < stop && count < BATCH {
        let (class, len) = alphabet.symbol(h, at);
        let (next, anew) = (table.next_if::<false>(state, class), table.next_if::<false>(first, class));
        deaths[count] = [(at - from) as u16, next as u16];
        count += usize::from(table.is_dead(next));
        state = select(table.is_dead(next), anew, next);
        (first, at) = (table.start(alphabet.behind(class)), at + len);
    }
    testing::count(at - from);
    count
}

/// Finds the tokens that follow each other, or single symbols that start none. No match may be empty.
///
/// It stops before a walk that has read past its match, or that failed after more than one symbol.
#[inline]
fn lex(alphabet: &Alphabet, table: &Table, h: &[u8], cursor: &mut Cursor, out: &mut [Span; BATCH]) -> usize {
    let Cursor { place: cursor, patterns, .. } = cursor;
    let (from, mut deaths, mut found) = (cursor.at, [[0; 2]; BATCH], 0);
    let count = walk(alphabet, table, h, from, &mut deaths);
    for &[distance, state] in &deaths[..count] {
        let (start, end, has_matched) = (cursor.at, from + usize::from(distance), usize::from(state) & MATCHED != 0);
        let lost = select(has_matched, 0, end - start);
        if lost > 1 && lost > alphabet.symbol(h, start).1 {
            break;
        }
        (out[found], patterns[found], cursor.at) = ((start, end), state, end);
        found += usize::from(has_matched);
    }
    patterns[..found].iter_mut().for_each(|state| *state = table.pattern((*state).into()));
    found
}
