//! The matches of a set's alternation, each with its pattern.
//!
//! Every function here is inline, so that a program that does not use a set as a lexer never compiles it.

use core::hint::select_unpredictable;

use super::Set;
use crate::{
    Span, Spans,
    dfa::table::{MATCHED, Table},
    search::{Cursor, attempts::search_numbered, iter::BATCH},
    text::alphabet::Alphabet,
};

/// The most bytes that are read in one go without a branch for each token.
const STRETCH: usize = 256;
/// That pays if there is a token in every so many bytes.
const DENSE: usize = 16;

/// An iteration over the matches of a set.
#[derive(Clone, Debug, Default)]
pub struct Tokens {
    spans: Spans,
    patterns: [u16; BATCH],
    /// Whether the last matches lay close together.
    dense: Option<bool>,
}

impl Tokens {
    /// The next match and its pattern. `h` must be the same in every call.
    #[inline]
    pub fn next(&mut self, set: &'static Set, h: &[u8]) -> Option<(usize, Span)> {
        let (program, patterns, dense) = (set.union, &mut self.patterns, &mut self.dense);
        let (index, span) = self.spans.next_by(program, h, |cursor, out| {
            let (from, mut found) = (cursor.at, 0);
            if let Some(table) = program.anchored
                && dense.unwrap_or(program.filter.is_none())
                && program.min_len > 0
                && !program.anchored_start
                && !cursor.is_careful()
                && table.shift == 0
            {
                found = lex(program.alphabet, table, h, cursor, out, patterns);
            }
            while found == 0 && !cursor.is_done() {
                found = search(set, h, cursor, out, patterns);
            }
            *dense = Some(cursor.at - from <= DENSE * found);
            found
        })?;
        Some((self.patterns[index].into(), span))
    }
}

/// Finds the next matches and their patterns. Attempts and sweeps note the pattern as they go; other searches do not.
#[inline]
fn search(set: &'static Set, h: &[u8], cursor: &mut Cursor, out: &mut [Span], patterns: &mut [u16; BATCH]) -> usize {
    let program = set.union;
    match (cursor.takeover(program), program.anchored) {
        (None, Some(table)) => search_numbered(program, h, cursor, out, |h, at, _, index| {
            table.attempt_noting(program.alphabet, h, at, &mut patterns[index])
        }),
        #[cfg(feature = "std")]
        (None, None) => crate::nfa::lazy::with(program, crate::nfa::lazy::Mode::Attempt, |dfa| {
            search_numbered(program, h, cursor, out, |h, at, _, index| {
                dfa.attempt(h, at, false, |pattern| patterns[index] = pattern)
            })
        }),
        (takeover, _) => {
            let is_sweeping = cursor.is_sweeping();
            let found = takeover.unwrap_or(program.search)(program, h, cursor, out);
            for (pattern, &(start, end)) in patterns.iter_mut().zip(&out[..found]) {
                *pattern = if is_sweeping { cursor.sweeps.pattern } else { set.which(h, start, end) as u16 };
            }
            found
        }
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
        state = select_unpredictable(table.is_dead(next), anew, next);
        (first, at) = (table.start(alphabet.behind(class)), at + len);
    }
    count
}

/// Finds the tokens that follow each other, or single symbols that start none. No match may be empty.
///
/// It stops before a walk that has read past its match, or that failed after more than one symbol.
#[inline]
fn lex(
    alphabet: &Alphabet,
    table: &Table,
    h: &[u8],
    cursor: &mut Cursor,
    out: &mut [Span; BATCH],
    patterns: &mut [u16; BATCH],
) -> usize {
    let (from, mut deaths, mut found) = (cursor.at, [[0; 2]; BATCH], 0);
    let count = walk(alphabet, table, h, from, &mut deaths);
    for &[distance, state] in &deaths[..count] {
        let (start, end, has_matched) = (cursor.at, from + usize::from(distance), usize::from(state) & MATCHED != 0);
        let lost = select_unpredictable(has_matched, 0, end - start);
        if lost > 1 && lost > alphabet.symbol(h, start).1 {
            break;
        }
        (out[found], patterns[found], cursor.at) = ((start, end), state, end);
        found += usize::from(has_matched);
    }
    patterns[..found].iter_mut().for_each(|state| *state = table.pattern((*state).into()));
    found
}
