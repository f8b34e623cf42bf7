//! Runs any machine over a stretch of text, behind the program's filter, and reports where matches end.

use crate::{
    Program,
    buffer::Buffer,
    filter::Hits,
    text::{alphabet::Alphabet, kind::Kind, utf8},
};

/// The state of a machine between scans: a state of a table, or a bit set. Empty before the first.
pub(crate) type State = Buffer<u64, 64>;

/// Takes a pattern and the end of a match of it, and tells whether to go on.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(usize, usize) -> bool;

/// One job for a machine: to report the ends from `at` to before `until`.
///
/// An end is reported on reading the symbol after it, so `until` is one more than the length of `h` if that is the
/// whole haystack, and no more than the length if more may follow.
pub struct Scan<'a> {
    pub(crate) h: &'a [u8],
    pub(crate) at: usize,
    pub(crate) until: usize,
    pub(crate) state: Option<&'a mut State>,
    pub(crate) sink: Sink<'a>,
}

/// An automaton that starts a match at every symbol.
pub(crate) trait Machine {
    /// Whether `run` passes all the rest at once when no match can follow.
    const SEES_DEATH: bool = false;
    /// How many bytes it reads in the time of one stop at the filter.
    const TOLL: usize = 8;

    /// Drops all matches that are under way.
    fn restart(&mut self, behind: Kind);

    fn load(&mut self, state: &[u64], behind: Kind);

    /// Writes to an empty state.
    fn save(&self, state: &mut State);

    /// Takes a symbol, and tells whether a match ended just before it.
    fn step(&mut self, class: usize) -> bool;

    /// Whether restarting would change no end.
    fn is_idle(&self, behind: Kind) -> bool;

    /// Lists the patterns whose matches the last step found.
    fn report(&self, mut pattern: impl FnMut(usize)) {
        pattern(0);
    }

    /// Steps from `at` until it finds an end or reaches `until`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(&mut self, alphabet: &Alphabet, h: &[u8], at: &mut usize, until: usize) -> Option<usize> {
        while *at < until {
            let (class, len) = alphabet.symbol(h, *at);
            *at += len;
            if self.step(class) {
                return Some(*at - len);
            }
        }
        None
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn drive<M: Machine>(program: &Program, scan: &mut Scan<'_>, machine: &mut M) {
    let (alphabet, h, until, mut at) = (program.alphabet, scan.h, scan.until, scan.at);
    match &scan.state {
        Some(state) if !state.is_empty() => machine.load(state, alphabet.before(h, at)),
        _ => machine.restart(alphabet.before(h, at)),
    }
    // Up to `busy` the machine runs without asking whether it is idle. `owed` is what the filter has cost and not
    // saved, in bytes. When that is too much, the machine runs on for `backoff` bytes, and for more each time.
    let (mut busy, mut since, mut owed, mut backoff, mut hits) = (at, at, 0, 32 * M::TOLL, Hits::default());
    while at < until {
        if at >= busy {
            busy = if program.anchored_start && M::SEES_DEATH {
                until
            } else if !machine.is_idle(alphabet.before(h, at)) {
                at + 4 + at.saturating_sub(since) / 8
            } else if program.anchored_start && at > 0 {
                at = until;
                machine.restart(Kind::OTHER);
                break;
            } else if let Some(filter) = program.filter {
                // If more text may follow, a factor may begin in the last bytes and end in that.
                let sure =
                    if until > h.len() { until } else { (h.len() + 1).saturating_sub(filter.reach.into()).min(until) };
                let hit = filter.find(h, at + filter.least_before as usize, sure, &mut hits);
                if hit > h.len() {
                    at = until;
                    break;
                }
                let start = program.tighten(h, hit, filter.earliest_start(h, hit, at)).min(until);
                owed = (owed + M::TOLL).saturating_sub(start - at);
                if start > at {
                    machine.restart(alphabet.before(h, start));
                }
                (at, since) = (start, hit.max(start));
                if owed > 8 * M::TOLL {
                    (owed, backoff) = (4 * M::TOLL, (2 * backoff).min(1 << 16));
                    since + backoff
                } else {
                    since + 4
                }
            } else if program.anchored_start {
                at + 1
            } else {
                until
            };
        }
        let Some(end) = machine.run(alphabet, h, &mut at, busy.min(until)) else { continue };
        if program.utf8 && program.min_len == 0 && utf8::is_inside(h, end) {
            continue;
        }
        let mut go_on = true;
        machine.report(|pattern| go_on &= (scan.sink)(pattern, end));
        if !go_on {
            break;
        }
    }
    scan.at = at;
    if let Some(state) = &mut scan.state {
        state.clear();
        machine.save(state);
    }
}

impl Program {
    /// Reports the ends from `at` to before `until`, and gives the offset from which to go on. See [`Scan`].
    pub(crate) fn scan_ends(
        &self,
        h: &[u8],
        at: usize,
        until: usize,
        state: Option<&mut State>,
        sink: Sink<'_>,
    ) -> usize {
        if self.ends_everywhere {
            return (at..until).find(|&end| !sink(0, end)).map_or(until.max(at), |end| end + 1);
        }
        if at >= until {
            return at;
        }
        // Reborrowing gives both references the one lifetime that a scan has.
        let mut scan = Scan { h, at, until, state: state.map(|state| &mut *state), sink: &mut *sink };
        (self.scan)(self, &mut scan);
        scan.at
    }

    /// Fills `ends` with the next end and some that follow it. Gives their number, and the offset from which to go on.
    pub(crate) fn next_ends(
        &self,
        h: &[u8],
        mut at: usize,
        mut until: usize,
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
            until = until.min(super::horizon(at));
        }
        (count, at)
    }

    /// The first end, before `until`, of a match that starts from `at` on.
    pub(crate) fn first_end(&self, h: &[u8], at: usize, until: usize) -> Option<usize> {
        let mut first = None;
        self.scan_ends(h, at, until, None, &mut |_, end| {
            first = Some(end);
            false
        });
        first
    }
}
