//! Finds matches by trying an anchored DFA at each likely start, so that a reverse scan is seldom needed.
//!
//! Failed attempts are paid for twice over. When they cost more than a scan would, a scan finds the next end and
//! attempts resume just before it, or sweeps take over for a while. When they keep rereading the same text, the search
//! turns careful.

use super::{Attempt, Cursor, horizon, scan::State, sweeps};
use crate::{Program, Span, UNSET, buffer::Buffer};

/// What a failed attempt costs besides the bytes it rereads, in bytes scanned with a table.
const FAILURE: usize = 16;
/// The debt at which scanning takes over.
const CREDIT: usize = 256;
/// Where ends lie closer together than this, scanning for them saves too few attempts.
const DENSE: usize = 32;

/// Ends that a scan has found and attempts have yet to reach, the last first.
type Ahead = Buffer<usize, 32>;

/// Writes the next matches to `out` and gives their number, which may be zero although more follow.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn search_with(
    program: &Program,
    h: &[u8],
    cursor: &mut Cursor,
    out: &mut [Span],
    mut attempt: impl FnMut(&[u8], usize, bool) -> Attempt,
) -> usize {
    search_numbered(
        program,
        h,
        cursor,
        out,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |h, at, early, _| attempt(h, at, early),
    )
}

/// As `search_with`, and also tells each attempt where in `out` its match would go. Careful searches and sweeps make none.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn search_numbered(
    program: &Program,
    h: &[u8],
    cursor: &mut Cursor,
    out: &mut [Span],
    mut attempt: impl FnMut(&[u8], usize, bool, usize) -> Attempt,
) -> usize {
    if let Some(search) = cursor.takeover(program) {
        return search(program, h, cursor, out);
    }
    let has_sweeps = program.has_sweeps();
    let credit = if has_sweeps { sweeps::CREDIT } else { CREDIT };
    let (least, early) = (program.min_len as usize, cursor.early);
    let before = program.filter.map_or(0, |filter| filter.least_before as usize);
    // A factor can lie past the last start, so a search that goes to the end looks for one to the end.
    let bound_for = |limit: usize| if limit + least > h.len() { h.len() } else { limit + before };
    let (mut at, mut limit, mut bound) = (cursor.at, cursor.limit, bound_for(cursor.limit));
    let (mut found, mut debt, mut hits, mut ahead) = (0, cursor.debt, cursor.hits, Ahead::new());
    let mut read = at;
    'search: while at < limit {
        // Every start before `at` is ruled out, and those before `stop` are worth trying.
        let mut stop = limit;
        if at < cursor.scanned {
            stop = stop.min(cursor.scanned);
        } else if let Some(end) = ahead.pop() {
            if end >= at + least {
                (at, cursor.scanned) = (program.earliest_start(h, end, at), end + 1 - least);
            }
            continue;
        } else if debt > at + credit && at >= cursor.rest_until {
            if found > 0 {
                break;
            }
            if cursor.may_sweep(program, h, at) {
                cursor.sweeps.begin(at);
                debt = 0;
                break;
            }
            (at, debt) = scan_ahead(program, h, at, cursor, out.len(), &mut ahead);
            continue;
        } else if let Some(filter) = program.filter {
            let hit = filter.find(h, at + before, bound, &mut hits);
            if hit == bound && limit + least > h.len() {
                at = cursor.limit;
                break;
            }
            at = program.tighten(h, hit, filter.earliest_start(h, hit, at));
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
            let (start, Attempt { end, reach }) = (at, attempt(h, at, early, found));
            let wasted_from = if end == UNSET {
                // A scan too would read once what is read here.
                debt = debt.max(at) + ((FAILURE + reach.min(read).saturating_sub(at)) >> (program.scan_cost % 8));
                read = read.max(reach);
                at = if let Some(lead) = program.lead { pass_lead(program, lead, h, at) } else { at + 1 };
                if debt > at + credit && at >= cursor.scanned.max(cursor.rest_until) {
                    stop = at;
                }
                start
            } else {
                if least > 0 || start < end || end != cursor.last_end {
                    out[found] = (start, end);
                    found += 1;
                    if found == out.len() {
                        (stop, limit) = (0, 0);
                    } else if found == 1 && ahead.is_empty() {
                        limit = limit.min(horizon(end));
                        (stop, bound) = (stop.min(limit), bound_for(limit));
                    }
                }
                if has_sweeps {
                    debt = debt.saturating_sub(sweeps::TOLL + end - start);
                }
                (at, cursor.last_end) = (end + usize::from(least == 0 && start == end), end);
                end
            };
            if !program.is_petty(wasted_from, reach) {
                cursor.charge(program, wasted_from, reach);
                if cursor.is_careful() {
                    break 'search;
                }
            }
        }
    }
    (cursor.at, cursor.debt, cursor.hits) = (at, debt, hits);
    found
}

/// Scans for up to `wanted` ends. Gives the offset and the debt with which to go on.
#[inline(never)]
fn scan_ahead(
    program: &Program,
    h: &[u8],
    at: usize,
    cursor: &mut Cursor,
    wanted: usize,
    ahead: &mut Ahead,
) -> (usize, usize) {
    let until = cursor.limit + program.min_len as usize;
    let mut ends = [0; 32];
    let (count, reached) = program.next_ends(h, at, until, &mut State::new(), &mut ends[..wanted.min(32)]);
    if count == 0 && until > h.len() {
        return (cursor.limit, 0);
    } else if count == 0 {
        // A match may start before the limit and end after it.
        cursor.scanned = cursor.limit;
        return (program.earliest_start(h, until, at), 0);
    }
    ends[..count].iter().rev().for_each(|&end| ahead.push(end));
    // Ends that follow each other closely, as those of `\w+` do, are of one match.
    let matches = 1 + ends[..count].windows(2).filter(|pair| pair[1] - pair[0] > 4).count();
    if (reached - at) / matches < DENSE {
        cursor.rest_until = reached + 64 * (reached - at);
    }
    (at, reached + CREDIT)
}

/// The next start worth trying after a failure at `at`: the end of the run of `lead` there.
#[cfg_attr(not(debug_assertions), inline(always))]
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

/// Finds matches with the program's code, through a pointer, so that a set does not need a loop for each rule.
#[inline]
pub fn search_code(program: &Program, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
    search_with(program, h, cursor, out, program.code.expect("the program has code for an attempt"))
}

/// Finds the one match of a pattern that is anchored at the start, with the program's code.
pub fn search_whole(program: &Program, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
    let attempt = program.whole.expect("the program has code for its whole search");
    out[0] = (0, attempt(h, 0, cursor.early).end);
    cursor.at = cursor.limit;
    usize::from(out[0].1 != UNSET)
}

/// Finds matches with a DFA that is built as it is needed, or, without `std`, with the NFA.
#[inline]
pub fn search_lazy(program: &Program, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
    #[cfg(feature = "std")]
    return crate::nfa::lazy::with(program, crate::nfa::lazy::Mode::Attempt, |dfa| {
        search_with(program, h, cursor, out, |h, at, early| dfa.attempt(h, at, early, |_| {}))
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
        let is_sweeping = cursor.is_sweeping();
        let found = search_with(program, h, cursor, &mut out, |h, at, _| {
            tried = at;
            tagged(h, at, slots)
        });
        if found > 0 {
            if is_sweeping {
                tagged(h, out[0].0, slots);
            } else if tried != out[0].0 {
                // A careful search found it. A tagged DFA could read on as far as the attempts that led to that.
                crate::nfa::resolve(program, h, out[0], slots);
            }
            return true;
        }
    }
    false
}
