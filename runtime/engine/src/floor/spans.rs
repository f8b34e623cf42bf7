//! The floor's search for matches: forward to an end, and back to the start.

use super::{
    cursor::{BATCH, Cursor, horizon},
    tables::{Floor, SHORT},
};
#[cfg(feature = "std")]
use crate::machine::lazy::Mode;
use crate::{
    buffer::Buffer,
    filter::Hits,
    machine::{attempt::GAVE_UP, dfa::Walk, nfa::Found},
    span::{Span, UNSET},
    testing,
    text::utf8,
};

/// Where ends lie closer together than this, scanning for them first saves nothing.
const DENSE: usize = 48;
/// How often the DFAs may reread a stretch before the Pike VM, which is about this much slower, takes over.
const PATIENCE: usize = 48;

/// What came of a walk forward.
enum Forward {
    /// It found the end of the leftmost-first match.
    Ended(Walk),
    /// No match starts before this offset.
    Passed(usize),
}

impl Floor {
    /// Whether a match starts from `at` on.
    pub(crate) fn is_match(&self, h: &[u8], at: usize) -> bool {
        let (at, alphabet) = (if self.anchored_end || at > 0 { self.first_start(h, at) } else { 0 }, self.alphabet());
        if let Some(exact) = self.exact {
            let starts = at..if self.anchored_start { 1 } else { h.len() + 1 };
            return exact.find(self.text(h), starts, &mut None).is_some();
        }
        let is_plain =
            (h.len().saturating_sub(at) < SHORT || self.anchored_start || self.scan.is_none()) && !self.ends_everywhere;
        let end = match self.table() {
            _ if at > h.len() => return false,
            Some(table) if is_plain && (h.len() - at < SHORT || self.scan.is_none()) => {
                table.walk(alphabet, h, at, true).end
            }
            Some(table) if is_plain => {
                let mut walk = Walk::resumed(table.start(alphabet.before(h, at)), at);
                table.advance(&mut walk, alphabet, h, at + SHORT, true);
                if walk.is_over { walk.end } else { GAVE_UP }
            }
            #[cfg(feature = "std")]
            _ if is_plain || !self.scans_fast() && self.filter.is_none() && self.min_len > 0 => {
                self.lazily(self.forward_mode(), |dfa| Some(dfa.attempt(h, at, true).end)).unwrap_or(GAVE_UP)
            }
            _ => GAVE_UP,
        };
        // An empty match inside a character does not count, and only the scanner goes on after one.
        let is_unknown = end == GAVE_UP || self.utf8 && h.get(end).is_some_and(|&byte| utf8::is_continuation(byte));
        match self.scan {
            _ if !is_unknown => end != UNSET,
            Some(scan) => scan(self, h, (at, h.len() + 1), &mut [0]).0 > 0,
            None => self.find_with_nfa(h, at, h.len() + 1).is_some(),
        }
    }

    #[cfg(feature = "std")]
    fn forward_mode(&self) -> Mode {
        if self.anchored_start { Mode::Anchored } else { Mode::Forward }
    }

    /// Walks on until it knows the end of a match, or, from `stop` on, that it has left most of its text behind.
    /// `advance` tells whether it is sure that no match is under way.
    #[inline(always)]
    fn walk_on(
        &self,
        h: &[u8],
        mut walk: Walk,
        (mut stop, limit): (usize, usize),
        mut advance: impl FnMut(&mut Walk, usize) -> bool,
    ) -> Option<Forward> {
        let from = walk.at;
        loop {
            let is_idle = advance(&mut walk, stop);
            match walk.end {
                GAVE_UP => return None,
                UNSET if walk.is_over => return Some(Forward::Passed(UNSET)),
                UNSET if is_idle && walk.at > from => return Some(Forward::Passed(walk.at)),
                UNSET => {
                    let bound = self.start_before_end(h, walk.at, from);
                    if bound >= limit || bound - from > (walk.at - from) / 2 {
                        return Some(Forward::Passed(bound));
                    }
                }
                _ if walk.is_over => return Some(Forward::Ended(walk)),
                _ => {}
            }
            stop = walk.at.saturating_add(walk.at - from + 1);
        }
    }

    /// Reads forward from `from`, or gives `None` if there is no DFA for that.
    #[inline]
    fn walk_forward(&self, h: &[u8], from: usize, stops: (usize, usize), early: bool) -> Option<Forward> {
        let alphabet = self.alphabet();
        if let Some(table) = self.forward {
            let walk = Walk::resumed(table.start(alphabet.before(h, from)), from);
            return self.walk_on(h, walk, stops, |walk, stop| {
                table.advance(walk, alphabet, h, stop, early);
                // A minimal DFA cannot tell: for `a*b`, it is in its first state after `aa` too.
                false
            });
        }
        #[cfg(feature = "std")]
        return self.lazily(self.forward_mode(), |dfa| {
            let walk = Walk::new(dfa, alphabet, h, from);
            self.walk_on(h, walk, stops, |walk, stop| {
                dfa.advance(walk, h, stop, early);
                !walk.is_over && dfa.has_only_begun(walk.state)
            })
        });
        #[cfg(not(feature = "std"))]
        None
    }

    /// The lowest start from `from` on of a match that ends at `end`, or with `early` any; `UNSET` if there is none.
    /// Gives `None` if there is no DFA for that.
    #[inline]
    pub(crate) fn walk_back(&self, h: &[u8], (from, end): Span, early: bool) -> Option<usize> {
        let stretch = (self.alphabet().boundary(h, from).min(end), end);
        if let Some(table) = self.reverse {
            return Some(table.walk_back(self.alphabet(), h, stretch, early));
        }
        #[cfg(feature = "std")]
        return self.lazily(Mode::Reverse, |dfa| dfa.walk_back(h, stretch, early));
        #[cfg(not(feature = "std"))]
        None
    }

    /// The first match from `from` on, or an offset before which none starts. It may stop looking at `stop`.
    #[inline(never)]
    fn find(&self, h: &[u8], from: usize, (stop, limit): (usize, usize), early: bool) -> Result<Found, usize> {
        let found = match self.walk_forward(h, from, (stop, limit), early) {
            Some(Forward::Passed(offset)) => return Err(offset),
            Some(Forward::Ended(Walk { end, at, pattern, .. })) => {
                let start = match () {
                    _ if self.anchored_start || end == from || early => Some(from),
                    _ if self.has_fixed_len() => Some(end - self.min_len as usize),
                    _ => self.walk_back(h, (from, end), false),
                };
                start.map(|start| Found { start, end, pattern: pattern.into(), reach: at.min(h.len()) })
            }
            None => None,
        };
        found.or_else(|| self.find_with_nfa(h, from, limit)).ok_or(UNSET)
    }

    /// Writes the next matches to `out` and gives their number, which may be zero although more follow. It returns
    /// soon after the stretch that the account gave it, and only after it has made progress.
    pub(crate) fn next(&self, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        if let Some(exact) = self.exact {
            return self.next_exactly(exact, h, cursor, out);
        } else if cursor.place.at < cursor.place.account.linear_until && self.automaton.nfa.fits() {
            return self.next_with_pike(h, cursor, out);
        }
        let (least, limit, early) = (self.min_len as usize, cursor.place.limit, cursor.early && self.min_len > 0);
        let mut stop = if cursor.is_on_floor() { cursor.place.account.floor_until } else { UNSET };
        // Only a lone pattern may skip the walk forward, which is what tells the pattern of a set.
        let is_fixed = self.has_fixed_len() && least > 0 && !self.is_set;
        let (mut count, mut ahead) = (0, Buffer::<usize, BATCH>::new());
        while count < out.len() && !cursor.place.is_done() && (cursor.place.at < stop || !ahead.is_empty()) {
            let mut from = self.first_start(h, cursor.place.at);
            let is_sparse = h.len() >= from + SHORT && from >= cursor.dense_until && !self.anchored_start;
            if ahead.is_empty()
                && self.scan.is_some()
                && (self.scans_fast() && is_sparse
                    || is_fixed && (self.scans_fast() || self.without_dfas || !cfg!(feature = "std")))
            {
                if count > 0 {
                    break;
                }
                from = self.scan_ahead(h, from, cursor, out.len(), &mut ahead);
            }
            // An end stays listed until the search is past it, since an empty match may come before its own.
            let found = match ahead.last().copied() {
                Some(end) if end < from + least => {
                    ahead.pop();
                    continue;
                }
                Some(end) if is_fixed || early => Ok(Found { start: end - least, end, pattern: 0, reach: end }),
                Some(end) => {
                    let from = self.char_start(h, self.start_before_end(h, end, from));
                    self.find(h, from, (end + SHORT, limit), false)
                }
                None if from >= limit => Err(from),
                None => match self.skip(h, from, stop.min(limit + SHORT).max(from + 1)) {
                    (from, _) if from >= limit => Err(from),
                    (from, stop) => self.find(h, from, (stop, limit), early),
                },
            };
            match found {
                Ok(found) if found.start < limit => {
                    (out[count], cursor.patterns[count]) = ((found.start, found.end), found.pattern as u16);
                    count += usize::from(self.pass(h, cursor, found));
                    stop = stop.min(horizon(out[0].1));
                    if cursor.place.account.overshoot((found.end, found.reach), self.loop_free_len as usize, PATIENCE) {
                        break;
                    }
                }
                Ok(_) => cursor.place.at = limit,
                Err(offset) => cursor.place.at = offset.min(limit),
            }
        }
        count
    }

    /// Where the filter lets a walk begin that is to cover `from..stop`, and where it may stop to ask the filter again.
    #[inline(never)]
    fn skip(&self, h: &[u8], from: usize, stop: usize) -> Span {
        let filter = self
            .chosen_filter(self.prefers_second)
            .filter(|_| !self.anchored_start && from + DENSE < stop.min(h.len()));
        let Some(filter) = filter else { return (from, stop) };
        let hit = filter.find(h, from + filter.least_before as usize, stop.min(h.len()), &mut Hits::default());
        testing::count(hit.saturating_sub(from));
        let start = self.char_start(h, self.start_before_hit(filter, h, hit, from));
        (start, hit.max(start) + if start > from + DENSE { DENSE } else { SHORT })
    }

    /// Scans for up to `wanted` ends, and lists them in `ahead`, the last first. If there is none, it gives an offset
    /// before which no match starts, and otherwise `at`.
    fn scan_ahead(
        &self,
        h: &[u8],
        at: usize,
        cursor: &mut Cursor,
        wanted: usize,
        ahead: &mut Buffer<usize, BATCH>,
    ) -> usize {
        let (until, mut ends) = (cursor.place.limit + self.min_len as usize, [0; BATCH]);
        let (count, reached) =
            self.scan.map_or((0, at), |scan| scan(self, h, (at, until), &mut ends[..wanted.min(BATCH)]));
        if count == 0 && (until > h.len() || self.has_fixed_len()) {
            return UNSET;
        } else if count == 0 {
            // A match may start before the limit and end after it.
            cursor.dense_until = until;
            return self.char_start(h, self.start_before_end(h, until, at));
        }
        ends[..count].iter().rev().for_each(|&end| ahead.push(end));
        // Ends that follow each other closely, as those of `\w+` do, are of one match.
        let matches = 1 + ends[..count].windows(2).filter(|pair| pair[1] - pair[0] > 4).count();
        if (reached - at) / matches < DENSE {
            cursor.dense_until = reached + 64 * (reached - at);
        }
        at
    }
}
