//! Runs a scanner over a stretch of text, behind the filter, and reports where matches end.

use super::{
    cursor::horizon,
    tables::{Ends, Floor},
};
use crate::{
    filter::Hits,
    machine::{
        around::Threads,
        nfa::Automaton,
        scanner::{Scan, Scanner, State},
        table_scanner::TableScanner,
    },
    testing,
    text::{kind::Kind, utf8},
};

/// Takes a pattern and the end of a match of it, and tells whether to go on.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(usize, usize) -> bool;

/// The text in which a scanner is to report the ends from `at` to before `until`.
///
/// An end is reported on reading the symbol after it, so `until` is one more than the length of `h` if that is the
/// whole haystack, and no more than the length if more may follow.
#[derive(Clone, Copy)]
pub(crate) struct Reading<'h> {
    pub(crate) h: &'h [u8],
    pub(crate) at: usize,
    pub(crate) until: usize,
    /// The kind of the symbol before `h`.
    pub(crate) before: Kind,
}

/// Work for a scanner. It is a trait so that the table, which is the usual scanner, is called directly.
pub(crate) trait Job {
    fn run<S: Scanner + ?Sized>(&mut self, scanner: &mut S);
}

/// What it takes to set up the scanner of a floor.
#[derive(Clone, Copy)]
pub(crate) struct Recipe {
    automaton: Automaton,
    ends: Ends,
    is_anchored: bool,
}

impl Recipe {
    /// Sets up the scanner, and does `job` with it.
    #[inline]
    pub(crate) fn run(self, job: &mut impl Job) {
        match self.ends {
            Ends::Table(table) => job.run(&mut TableScanner::new(table, self.is_anchored)),
            _ => self.lend(&mut |scanner| job.run(scanner)),
        }
    }

    fn lend(self, job: &mut dyn FnMut(&mut dyn Scanner)) {
        match self.ends {
            Ends::Table(table) => job(&mut TableScanner::new(table, self.is_anchored)),
            Ends::Positions(machine, _) => machine.lend(&mut Scan { automaton: &self.automaton, job }),
            Ends::Lazy => scan_lazily(&mut Scan { automaton: &self.automaton, job }),
        }
    }
}

impl Floor {
    #[inline]
    pub(crate) fn scanner(&self) -> Recipe {
        Recipe { automaton: self.automaton, ends: self.ends, is_anchored: self.anchored_start }
    }

    /// Reports the ends in `reading`, and gives the offset from which to go on.
    #[inline(never)]
    pub(crate) fn drive<S: Scanner + ?Sized>(&self, scanner: &mut S, reading: &Reading<'_>, sink: Sink<'_>) -> usize {
        let (alphabet, &Reading { h, mut at, until, before }) = (self.alphabet(), reading);
        if self.ends_everywhere {
            return (at..until).find(|&end| !sink(0, end)).map_or(until.max(at), |end| end + 1);
        }
        let behind = |at: usize| if at == 0 { before } else { alphabet.before(h, at) };
        // How many bytes the scanner reads in the time of one stop at the filter.
        let stop: usize = if self.table().is_some() { 96 } else { 8 };
        // A slow filter takes longer to set up than a small chunk of a stream takes to read.
        let wants_second = self.prefers_second && (h.len() > 256 || !self.has_slow_filter());
        // Up to `busy` the scanner runs without asking whether it is idle. `owed` is what the filter has cost and not
        // saved, in bytes. When that is too much, the scanner runs on for `backoff` bytes, and for more each time.
        let (mut busy, mut since, mut owed, mut backoff, mut hits) = (at, at, 0, 32 * stop, Hits::default());
        while at < until {
            if at >= busy {
                busy = if self.anchored_start && self.table().is_some() {
                    // A table passes all the rest at once when it dies.
                    until
                } else if !scanner.is_idle(behind(at)) {
                    at + 4 + at.saturating_sub(since) / 8
                } else if self.anchored_start && behind(at) != Kind::EDGE {
                    scanner.restart(Kind::OTHER);
                    return until;
                } else if self.anchored_start {
                    at + 1
                } else if let Some(filter) = self.chosen_filter(wants_second) {
                    // If more text may follow, a factor may begin in the last bytes and end in that.
                    let whole = (h.len() + 1).saturating_sub(filter.reach.into());
                    let sure = if until > h.len() { until } else { whole.min(until) };
                    let hit = filter.find(h, at + filter.least_before as usize, sure, &mut hits);
                    testing::count(hit.saturating_sub(at));
                    if hit > h.len() {
                        return until;
                    }
                    let start = alphabet.boundary(h, self.start_before_hit(filter, h, hit, at).min(until));
                    owed = (owed + stop).saturating_sub(start - at);
                    if start > at {
                        scanner.restart(behind(start));
                    }
                    (at, since) = (start, hit.max(start));
                    if owed > 8 * stop {
                        (owed, backoff) = (4 * stop, (2 * backoff).min(1 << 16));
                        since + backoff
                    } else if hit == sure {
                        until
                    } else {
                        since + 4
                    }
                } else {
                    until
                };
            }
            let end = scanner.run(alphabet, h, &mut at, busy.min(until));
            let Some(end) = end.filter(|&end| !(self.utf8 && self.min_len == 0 && utf8::is_inside(h, end))) else {
                continue;
            };
            let mut goes_on = true;
            scanner.report(&mut |pattern| goes_on &= sink(pattern, end));
            if !goes_on {
                break;
            }
        }
        at
    }

    /// Reports the ends from `at` to before `until`, and gives the offset from which to go on. See [`Reading`].
    pub(crate) fn scan_ends(
        &self,
        h: &[u8],
        at: usize,
        until: usize,
        state: Option<&mut State>,
        sink: Sink<'_>,
    ) -> usize {
        debug_assert!(self.exact.is_none());
        let (mut reading, mut state) = (Reading { h, at, until, before: Kind::EDGE }, state);
        if at < until {
            self.scanner().lend(&mut |scanner| {
                match state.as_deref() {
                    Some(state) if !state.is_empty() => scanner.load(state, self.alphabet().before(h, at)),
                    _ => scanner.restart(self.alphabet().before(h, at)),
                }
                reading.at = self.drive(scanner, &reading, sink);
                if let Some(state) = &mut state {
                    state.clear();
                    scanner.save(state);
                }
            });
        }
        reading.at
    }

    /// Fills `ends` with the next end and some that follow it. Gives their number, and the offset from which to go on.
    pub(crate) fn next_ends(
        &self,
        h: &[u8],
        (mut at, mut until): (usize, usize),
        state: &mut State,
        ends: &mut [usize],
    ) -> (usize, usize) {
        let mut count = 0;
        for wanted in [1, ends.len()] {
            if count < wanted {
                at = self.scan_ends(h, at, until, Some(state), &mut |_, end| {
                    // A set reports an end once for each of its patterns.
                    if count == 0 || ends[count - 1] != end {
                        ends[count] = end;
                        count += 1;
                    }
                    count < wanted
                });
            }
            until = until.min(horizon(at));
        }
        (count, at)
    }

    /// The first end, before `until`, of a match that starts from `at` on.
    pub(crate) fn first_end(&self, h: &[u8], at: usize, until: usize) -> Option<usize> {
        let mut first = None;
        let sink = &mut |_, end| {
            first = Some(end);
            false
        };
        match self.exact {
            Some(exact) => exact.ends(self.text(h), at..until, &mut Threads::default(), sink),
            None => self.scan_ends(h, at, until, None, sink),
        };
        first
    }
}

/// Does `scan` with a lazy DFA, or, without `std`, with the NFA.
pub(crate) fn scan_lazily(scan: &mut Scan<'_>) {
    #[cfg(feature = "std")]
    crate::machine::lazy::scan(scan);
    #[cfg(not(feature = "std"))]
    crate::machine::scanner::Positions::lend(&crate::machine::subset::Simulation, scan);
}
