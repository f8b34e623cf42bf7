//! When sweeps take the place of attempts, and for how long.

use super::Cursor;
use crate::{Program, Span};

/// The debt at which they take over.
pub(super) const CREDIT: usize = 32;
/// What one costs for each match besides the bytes that it reads.
pub(super) const TOLL: usize = 32;
/// The fewest and the most bytes for which they go on before attempts are tried again.
const SHORTEST: usize = 256;
pub(super) const LONGEST: usize = 4096;

/// What an iteration knows of its sweeps.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sweeps {
    /// They go on up to here.
    pub(super) until: usize,
    /// For how many bytes that was, less what they were cut short by.
    len: usize,
    /// There are none before here.
    resume: usize,
    /// The pattern of the match that the last one found.
    pub(crate) pattern: u16,
}

impl Sweeps {
    /// Begins at `at`, for twice as long as the last time if attempts have only just resumed.
    #[inline]
    pub(super) fn begin(&mut self, at: usize) {
        self.len = if at < self.until + SHORTEST { (2 * self.len).clamp(SHORTEST, LONGEST) } else { SHORTEST };
        self.until = at + self.len;
    }
}

impl Cursor {
    /// Whether a sweep may start at `at`. One can neither stop trying starts at a limit, nor stop at the first end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn may_sweep(&self, program: &Program, h: &[u8], at: usize) -> bool {
        program.has_sweeps()
            && at >= self.sweeps.resume
            && self.limit + program.min_len as usize > h.len()
            && !self.early
    }
}

/// Writes the next match to `out`, and tells whether there is one before the sweeps are to end. It cannot be empty.
#[cfg(feature = "std")]
#[inline]
pub fn search_sweep(program: &Program, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
    use crate::nfa::sweep::{self, Swept};

    /// Attempts would have been faster for a match that starts this soon.
    const NEAR: usize = 12;

    let (at, sweeps) = (cursor.at, &mut cursor.sweeps);
    let found = match sweep::search(program, h, at, sweeps.until) {
        Swept::Match(found) => found,
        Swept::Passed(reached) => {
            cursor.at = reached;
            return 0;
        }
        Swept::Paused(resume) => {
            *sweeps = Sweeps { resume, ..Sweeps::default() };
            return 0;
        }
    };
    (out[0], sweeps.pattern) = ((found.start, found.end), found.pattern as u16);
    if found.start < at + NEAR {
        (sweeps.until, sweeps.len) = (sweeps.until.saturating_sub(SHORTEST), sweeps.len.saturating_sub(SHORTEST));
        if sweeps.len == 0 {
            cursor.rest_until = found.end + SHORTEST;
        }
    }
    if !program.is_petty(found.end, found.reach) {
        cursor.charge(program, found.end, found.reach);
    }
    usize::from(cursor.pass(out[0]))
}

/// Without `std` no search turns to sweeps, so this is the program's usual one.
#[cfg(not(feature = "std"))]
#[inline]
pub fn search_sweep(program: &Program, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
    (program.search)(program, h, cursor, out)
}
