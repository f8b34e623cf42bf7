//! Finds matches with a machine that only reports ends: it finds the next end, and the NFA settles the span near it.

use super::{Cursor, sweeps};
use crate::{
    Program, Span,
    nfa::{backtrack, pike},
};

/// A wider window starts sweeps, if the program has them.
const WIDE: usize = 16;

/// Writes the next match to `out`, and tells whether it did. It may not although more follow.
pub fn search_windows(program: &Program, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
    if let Some(search) = cursor.takeover(program) {
        return search(program, h, cursor, out);
    }
    let (at, least) = (program.first_start(h, cursor.at), program.min_len as usize);
    let until = cursor.limit + least;
    let span = match program.first_end(h, at, until) {
        None if until > h.len() || program.max_len == Some(program.min_len) => None,
        Some(end) if cursor.early || program.max_len == Some(program.min_len) => Some((end - least, end)),
        end => {
            let starts = program.earliest_start(h, end.unwrap_or(until), at)..cursor.limit;
            if let Some(end) = end.filter(|end| end - starts.start > WIDE)
                && cursor.may_sweep(program, h, starts.start)
            {
                (cursor.at, cursor.sweeps.until) = (starts.start, end + sweeps::LONGEST);
                return 0;
            }
            let found =
                backtrack::search(program, h, starts.clone(), h.len(), &mut []).unwrap_or_else(|backtrack::TooBig| {
                    pike::search(program, h, starts, usize::MAX, &mut pike::Doomed::none()).ok()
                });
            found.map(|found| {
                if !program.is_petty(found.end, found.reach) {
                    cursor.charge(program, found.end, found.reach);
                }
                (found.start, found.end)
            })
        }
    };
    let Some(span) = span else {
        cursor.at = cursor.limit;
        return 0;
    };
    out[0] = span;
    usize::from(cursor.pass(span))
}
