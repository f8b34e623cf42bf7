//! Finds matches by trying an anchored DFA at each likely start, so that no reverse scan is needed.
//!
//! Failed attempts are paid for twice over. When they cost more than a scan would, a scan finds the next end and
//! attempts resume just before it. When they keep rereading the same text, the search turns careful.

use super::{Attempt, Cursor, careful};
use crate::engine::{
    Program, Span, UNSET,
    skip::{byte_set::reach_back, filter::Hits},
};

/// What a failed attempt costs besides the bytes it reads, in bytes scanned.
const FAILURE: usize = 8;
/// The debt at which scanning takes over.
const CREDIT: usize = 160;
/// How far past a match the search looks for more before it returns.
pub(super) const HORIZON: usize = 512;
/// Reading this much in vain is bounded work for each start, and is not counted.
const PETTY: usize = 64;

/// Writes the next matches to `out` and gives their number, which may be zero although more follow.
#[inline(always)]
pub fn search_with(
    program: &Program,
    h: &[u8],
    cursor: &mut Cursor,
    out: &mut [Span],
    mut attempt: impl FnMut(&[u8], usize, bool) -> Attempt,
) -> usize {
    if cursor.care.is_some() {
        return careful::search(program, h, cursor, out);
    }
    let (mut at, mut found, mut hits) = (cursor.at, 0, Hits::default());
    let (mut limit, early) = (cursor.limit, cursor.early);
    'search: while at < limit {
        // Every start before `at` is ruled out, and those before `stop` are worth trying.
        let mut stop = limit;
        if at < cursor.scanned {
            stop = stop.min(cursor.scanned);
        } else if cursor.debt > at + CREDIT {
            if found == 0 {
                at = scan_ahead(program, h, at, cursor);
                continue;
            }
            break;
        } else if let Some(filter) = program.filter {
            let before = filter.least_before as usize;
            let to_the_end = limit + program.min_len as usize > h.len();
            let bound = if to_the_end { h.len() } else { limit + before };
            let hit = filter.find(h, at + before, bound, &mut hits);
            if hit == bound && to_the_end {
                at = cursor.limit;
                break;
            }
            at = filter.earliest_start(h, hit, at);
            if hit == bound && found > 0 {
                break;
            }
            stop = stop.min(hit + 1 - before);
        }
        while at < stop {
            if !program.can_start(h, at) {
                at += 1;
                continue;
            }
            let Attempt { end, reach } = attempt(h, at, early);
            if end == UNSET {
                cursor.debt = cursor.debt.max(at) + FAILURE + (reach - at);
                let from = at;
                at = if let Some(lead) = program.lead { pass_lead(program, lead, h, at) } else { at + 1 };
                if reach > from + PETTY {
                    cursor.charge(from, reach);
                    if cursor.care.is_some() {
                        break 'search;
                    }
                }
                if cursor.debt > at + CREDIT && at >= cursor.scanned {
                    continue 'search;
                }
                continue;
            }
            if program.min_len > 0 || at < end || end != cursor.last_end {
                out[found] = (at, end);
                found += 1;
            }
            (at, cursor.last_end) = (end + usize::from(program.min_len == 0 && at == end), end);
            if reach > end + PETTY {
                cursor.charge(end, reach);
                if cursor.care.is_some() {
                    break 'search;
                }
            }
            if found == out.len() {
                break 'search;
            }
            limit = if found > 0 { cursor.limit.min(end + HORIZON) } else { limit };
            stop = stop.min(limit);
        }
    }
    cursor.at = at;
    found
}

/// Scans to the next end, and gives the first offset at which its match, or a longer one, may start.
#[inline(never)]
fn scan_ahead(program: &Program, h: &[u8], at: usize, cursor: &mut Cursor) -> usize {
    let until = cursor.limit + program.min_len as usize;
    let end = match program.first_end(h, at, until) {
        Some(end) => end,
        None if until > h.len() => return cursor.limit,
        None => until,
    };
    let start = reach_back(program.parts, h, end, at);
    // A scan that passed much text is likely to pay again, so the next comes sooner.
    cursor.debt = if start - at > 64 { end + CREDIT } else { 0 };
    cursor.scanned = (end + 1).saturating_sub(program.min_len as usize).max(start + 1);
    start
}

/// The next start worth trying after a failure at `at`: the end of the run of `lead` there.
#[inline(always)]
fn pass_lead(program: &Program, lead: u32, h: &[u8], at: usize) -> usize {
    let mut end = at;
    while let Some(&byte) = h.get(end) {
        if program.starts[usize::from(byte)] & 0x80 != 0 {
            end += 1;
        } else if byte > program.alphabet.narrow
            && let (class, len) = program.alphabet.wide(h, end)
            && program.nfa.takes(lead, class)
        {
            end += len;
        } else {
            break;
        }
    }
    end.max(at + 1)
}

/// Finds matches with the program's anchored table.
pub fn search_table(program: &Program, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
    let table = program.anchored.expect("the program has an anchored table");
    search_with(program, h, cursor, out, |h, at, early| table.attempt(program.alphabet, h, at, early))
}

/// Finds the one match of a pattern that is anchored at the start, with the program's code.
pub fn search_whole(program: &Program, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
    let attempt = program.whole.expect("the program has code for its whole search");
    out[0] = (0, attempt(h, 0, cursor.early).end);
    cursor.at = cursor.limit;
    usize::from(out[0].1 != UNSET)
}

/// Finds matches with a DFA that is built as it is needed, or, without `std`, with the NFA.
pub fn search_lazy(program: &Program, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
    #[cfg(feature = "std")]
    return crate::engine::nfa::lazy::with(program, true, |dfa| {
        search_with(program, h, cursor, out, |h, at, early| dfa.attempt(h, at, early))
    });
    #[cfg(not(feature = "std"))]
    super::windows::search_windows(program, h, cursor, out)
}

/// Finds the next match and its groups in one pass, by making the attempts with a tagged DFA.
pub(crate) fn next_tagged(
    program: &Program,
    h: &[u8],
    cursor: &mut Cursor,
    slots: &mut [usize],
    tagged: fn(&[u8], usize, &mut [usize]) -> Attempt,
) -> bool {
    let (mut out, mut tried) = ([(0, 0)], UNSET);
    while !cursor.is_done() {
        let found = search_with(program, h, cursor, &mut out, |h, at, _| {
            tried = at;
            tagged(h, at, slots)
        });
        if found > 0 {
            if tried != out[0].0 {
                // A careful search found it. A tagged DFA could read on as far as the attempts that led to that.
                crate::engine::nfa::resolve(program, h, out[0], slots);
            }
            return true;
        }
    }
    false
}
