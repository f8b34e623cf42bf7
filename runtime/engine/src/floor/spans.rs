//! The floor's search for matches. It walks from one to the next, and skips what a filter or a scanner rules out.

use super::{
    cursor::{BATCH, Cursor, horizon},
    tables::{Floor, SHORT, ScanFn},
    walks::{Outcome, Walker},
};
use crate::{
    filter::{Hits, prefilter::Prefilter},
    machine::nfa::Found,
    span::{Span, UNSET},
    testing,
};

/// Where ends or hits lie closer together than this, looking for them first saves nothing.
const DENSE: usize = 48;
/// How often the DFAs may reread a stretch before the Pike VM, which is about this much slower, takes over.
const PATIENCE: usize = 48;
/// After a filter has saved nothing this many times, it is asked ever more seldom.
const PATIENT: u8 = 4;
/// How far it walks in text that does not suit the scanner, before it looks again.
const UNSUITED: usize = 8 * SHORT;

impl Floor {
    /// Writes the next matches to `out` and gives their number, which may be zero although more follow. It returns
    /// soon after the stretch that the account gave it, and only after it has made progress.
    pub(crate) fn next(&self, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        if let Some(exact) = self.exact {
            return self.next_exactly(exact, h, cursor, out);
        } else if cursor.place.at < cursor.place.account.linear_until && self.automaton.nfa.fits() {
            return self.next_with_pike(h, cursor, out);
        }
        let (mut ends, mut listed) = ([0; BATCH], 0);
        let mut stop = if cursor.is_on_floor() { cursor.place.account.floor_until } else { UNSET };
        if let Some(scan) = self.scan.filter(|_| self.wants_ends(h, cursor)) {
            listed = self.scan_ahead(scan, h, cursor, &mut ends[..out.len().min(BATCH)]);
            if listed == 0 {
                return 0;
            }
        } else if cursor.place.at < cursor.dense_until {
            stop = stop.min(cursor.dense_until);
        }
        self.with_walker(&mut |walker| self.walk_through(walker, h, cursor, (&ends[..listed], stop), out))
    }

    /// Whether each end of a match tells its span. Only a lone pattern may skip the walk forward, which is what tells the
    /// pattern of a set.
    #[inline]
    fn ends_tell_spans(&self) -> bool {
        self.has_fixed_len() && self.min_len > 0 && !self.is_set
    }

    /// Whether the scanner is to list the next ends first.
    #[inline]
    fn wants_ends(&self, h: &[u8], cursor: &mut Cursor) -> bool {
        let (at, has_lazy) = (cursor.place.at, cfg!(feature = "std") && !self.without_dfas);
        if self.ends_tell_spans() && (self.scans_fast() || !has_lazy) {
            return true;
        }
        let is_sparse = self.scans_fast() && h.len() >= at + SHORT && at >= cursor.dense_until && !self.anchored_start;
        if is_sparse && has_lazy && !cursor.place.account.is_floor_slow && !self.suits_lanes(h, at) {
            cursor.dense_until = at + UNSUITED;
            return false;
        }
        is_sparse
    }

    /// Lists the next `ends` and gives their number. If there is none, it moves the cursor on or makes it walk.
    fn scan_ahead(&self, scan: ScanFn, h: &[u8], cursor: &mut Cursor, ends: &mut [usize]) -> usize {
        let (at, limit) = (self.first_start(h, cursor.place.at), cursor.place.limit);
        let until = limit + self.min_len as usize;
        let (count, reached) = scan(self, h, (at, until), ends);
        if count == 0 && (until > h.len() || self.has_fixed_len()) {
            cursor.place.at = limit;
        } else if count == 0 {
            // A match may start before the limit and end after it.
            (cursor.place.at, cursor.dense_until) = (self.start_before_end(h, until, at).min(limit), until);
        } else {
            // Ends that follow each other closely, as those of `\w+` do, are of one match.
            let matches = ends[..count].chunk_by(|one, next| next - one <= 4).count();
            // If those fill the list, it has to be made again for every match.
            if (reached - at) / matches < if count == BATCH && matches < 4 { 4 * DENSE } else { DENSE } {
                cursor.dense_until = reached + 64 * (reached - at);
            }
        }
        count
    }

    /// Finds the matches up to the last of `ends`, or, if none are listed, those up to `stop`.
    #[inline(never)]
    fn walk_through(
        &self,
        walker: &mut Walker<'_, '_>,
        h: &[u8],
        cursor: &mut Cursor,
        (mut ends, mut stop): (&[usize], usize),
        out: &mut [Span],
    ) -> usize {
        let (least, limit, early) = (self.min_len as usize, cursor.place.limit, cursor.early && self.min_len > 0);
        let (filter, mut count) = (self.chosen_filter(self.prefers_second).filter(|_| !self.anchored_start), 0);
        let began = cursor.place.at;
        stop = if ends.is_empty() { stop.min(limit) } else { 0 };
        while count < out.len() {
            let (mut from, mut pause) = (self.first_start(h, cursor.place.at), stop + SHORT);
            // An end stays listed until the search is past it, since an empty match may come before its own.
            while ends.first().is_some_and(|&end| end < from + least) {
                ends = &ends[1..];
            }
            let mut known = None;
            match (ends.first(), filter) {
                _ if from >= limit => {}
                (Some(&end), _) if early || self.ends_tell_spans() => {
                    known = Some(Found { start: end - least, end, pattern: 0, reach: end });
                }
                (Some(&end), _) => {
                    (from, pause) = (self.char_start(h, self.start_before_end(h, end, from)), end + SHORT)
                }
                _ if cursor.place.at >= stop => break,
                (None, Some(filter)) if from >= cursor.busy_until && from + DENSE < stop => {
                    (from, pause) = self.skip(filter, h, (from, pause), cursor);
                }
                (None, Some(_)) if from < cursor.busy_until => pause = pause.min(cursor.busy_until + DENSE),
                (None, _) => {}
            }
            let outcome = match known {
                Some(found) => Outcome::Found(found),
                None if from >= limit => Outcome::Passed(limit),
                None => self.find(walker, h, (from, pause, limit), (early, from < began + DENSE * count)),
            };
            let found = match outcome {
                Outcome::Found(found) => Some(found),
                Outcome::Unknown => {
                    cursor.place.account.is_floor_slow = true;
                    self.leaning().recant();
                    self.find_with_nfa(h, from, limit)
                }
                Outcome::Passed(offset) if offset < limit => {
                    cursor.place.at = offset;
                    continue;
                }
                Outcome::Passed(_) => None,
            };
            let Some(found) = found.filter(|found| found.start < limit) else {
                cursor.place.at = cursor.place.at.max(limit);
                break;
            };
            (out[count], cursor.patterns[count % BATCH]) = ((found.start, found.end), found.pattern as u16);
            count += usize::from(self.pass(h, cursor, found));
            stop = stop.min(horizon(out[0].1));
            if cursor.place.account.overshoot((found.end, found.reach), self.loop_free_len as usize, PATIENCE) {
                break;
            }
        }
        count
    }

    /// Where the filter lets a walk begin that is to cover `from..stop`, and where it may pause to ask the filter again.
    #[inline(never)]
    fn skip(&self, filter: &Prefilter, h: &[u8], (from, stop): Span, cursor: &mut Cursor) -> Span {
        let hit = filter.find(h, from + filter.least_before as usize, stop.min(h.len()), &mut Hits::default());
        testing::count(hit.saturating_sub(from));
        let start = self.char_start(h, self.start_before_hit(filter, h, hit, from));
        let has_paid = start > from + DENSE;
        let pause = hit.max(start) + if has_paid { DENSE } else { SHORT << cursor.busier.saturating_sub(PATIENT) };
        (cursor.busy_until, cursor.busier) =
            if has_paid { (0, cursor.busier / 2) } else { (pause, (2 * PATIENT).min(cursor.busier + 1)) };
        (start, pause)
    }
}
