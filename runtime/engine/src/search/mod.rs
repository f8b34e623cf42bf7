//! From filters and machines to ends and leftmost-first matches.
//!
//! There are three ways to find matches, and the compiler picks one for each pattern: `runs` for a repeated class,
//! `attempts` where there is an anchored DFA, and `windows` around the ends that a scan finds. The last two hand over
//! to `careful` or `sweeps` on text that defeats them.

pub(crate) mod attempts;
mod careful;
pub(crate) mod iter;
pub(crate) mod runs;
pub(crate) mod scan;
pub(crate) mod sweeps;
pub(crate) mod windows;

use super::{Program, Span, UNSET, filter::Hits, program::SearchFn};

/// How far an iteration looks for more once it has a result at `first`: as far again as it has come, so one that stops
/// early has wasted no more than it has used.
#[cfg_attr(not(debug_assertions), inline(always))]
fn horizon(first: usize) -> usize {
    first.saturating_mul(2).saturating_add(256)
}

/// What came of trying to match at one offset.
#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    /// The end of the match, or `UNSET`.
    pub end: usize,
    /// How far the text was read.
    pub reach: usize,
}

/// Where an iteration over matches stands.
#[derive(Clone, Debug)]
pub struct Cursor {
    /// No further match starts before this.
    pub(crate) at: usize,
    /// Only matches that start before this are wanted.
    pub(crate) limit: usize,
    /// The end of the last match, at which an empty one does not count.
    pub(crate) last_end: usize,
    /// Whether any match, with any end, will do.
    early: bool,
    /// Runs ahead of `at` by what recent failed attempts cost, in bytes that a scan could have passed instead.
    debt: usize,
    /// A scan has been up to here, so only attempts remain to be made.
    scanned: usize,
    /// Up to here, neither scans nor sweeps pay.
    rest_until: usize,
    pub(crate) sweeps: sweeps::Sweeps,
    /// What the filter has found and attempts have yet to reach.
    pub(crate) hits: Hits,
    /// The stretch that has been read in vain, and how many bytes that took.
    wasted_on: Span,
    waste: usize,
    /// Set while within that stretch, once there has been too much of it.
    care: Option<careful::Care>,
}

impl Cursor {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(program: &Program, h: &[u8], at: usize, early: bool) -> Cursor {
        let limit = (h.len() + 1).saturating_sub(program.min_len as usize);
        Cursor {
            at: program.first_start(h, at),
            limit: if program.anchored_start { limit.min(1) } else { limit },
            last_end: UNSET,
            early,
            debt: 0,
            scanned: 0,
            rest_until: 0,
            sweeps: sweeps::Sweeps::default(),
            hits: Hits::default(),
            wasted_on: (0, 0),
            waste: 0,
            care: None,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_done(&self) -> bool {
        self.at >= self.limit
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_careful(&self) -> bool {
        self.care.is_some()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_sweeping(&self) -> bool {
        self.at < self.sweeps.until && !self.is_careful()
    }

    /// The search that stands in for the program's own for now, if one does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn takeover(&self, program: &Program) -> Option<SearchFn> {
        if self.is_careful() { Some(careful::search) } else { program.sweep.filter(|_| self.is_sweeping()) }
    }

    /// Moves past a match, and tells whether it counts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pass(&mut self, (start, end): Span) -> bool {
        let counts = start < end || end != self.last_end;
        (self.at, self.last_end) = (end + usize::from(start == end), end);
        counts
    }

    /// Notes that `from..reach` was read in vain. Stretches do not overlap and each is read a bounded number of
    /// times, which keeps the whole iteration linear.
    #[cold]
    fn charge(&mut self, program: &Program, from: usize, reach: usize) {
        if from >= self.wasted_on.1 {
            (self.wasted_on, self.waste) = ((from, reach), 0);
        }
        self.wasted_on.1 = self.wasted_on.1.max(reach);
        self.waste = self.waste.saturating_add(reach - from);
        if self.waste / usize::from(program.patience).max(1) > self.wasted_on.1 - self.wasted_on.0 {
            self.care = Some(careful::Care::new());
        }
    }
}
