//! The state of iterations over matches, groups and ends.

use crate::{
    floor::{
        cursor::{BATCH, Cursor, FirstHits, horizon},
        tables::Floor,
    },
    machine::{around::Threads, scanner::State},
    program::Program,
    span::{Span, UNSET},
    strategy::search::Search,
};

/// Matches that have been found and not yet handed out. Finding several at a time spreads the cost of a call.
#[derive(Clone, Debug)]
pub(crate) struct Batch {
    pub(crate) cursor: Cursor,
    spans: [Span; BATCH],
}

/// How far an iteration over matches has come.
#[derive(Clone, Copy, Debug, Default)]
enum Stage {
    #[default]
    Fresh,
    /// The first match has been handed out. Many iterations, and most on a line, need no more than that.
    After(Span),
    Batches,
    Done,
}

/// An iteration over matches.
#[derive(Clone, Debug, Default)]
pub struct Spans {
    stage: Stage,
    /// It is set up only when a second match is likely.
    pub(crate) batch: Option<Batch>,
    next: usize,
    len: usize,
}

impl Spans {
    /// An iteration that has handed out its `first` match.
    #[inline]
    pub fn after(first: Span) -> Spans {
        Spans { stage: Stage::After(first), ..Spans::default() }
    }

    /// The next result. `h` must be the same in every call.
    #[inline(always)]
    pub fn next(&mut self, program: &Program, h: &[u8]) -> Option<Span> {
        if self.next < self.len {
            return Some(self.take()?.1);
        }
        match self.stage {
            Stage::Fresh => {
                let first = program.find(h, 0);
                self.stage = first.filter(|_| !program.matches_once()).map_or(Stage::Done, Stage::After);
                first
            }
            Stage::Done => None,
            _ => {
                let span = self.refill(&program.search, h);
                (span.1 != UNSET).then_some(span)
            }
        }
    }

    #[inline(always)]
    fn take(&mut self) -> Option<(usize, Span)> {
        let span = *self.batch.as_ref()?.spans[..self.len].get(self.next)?;
        self.next += 1;
        Some((self.next - 1, span))
    }

    #[inline(never)]
    fn refill(&mut self, search: &Search, h: &[u8]) -> Span {
        self.next_by(search, h, |cursor, out| search.next(h, cursor, out)).map_or((UNSET, UNSET), |found| found.1)
    }

    /// The next result and its place in its batch. `fetch` gives the next batch, which is empty only at the end.
    #[inline(always)]
    pub(crate) fn next_by(
        &mut self,
        search: &Search,
        h: &[u8],
        fetch: impl FnOnce(&mut Cursor, &mut [Span; BATCH]) -> usize,
    ) -> Option<(usize, Span)> {
        if self.next < self.len {
            return self.take();
        }
        let (at, last_end) = match core::mem::replace(&mut self.stage, Stage::Done) {
            Stage::Fresh => (0, UNSET),
            Stage::After((start, end)) if !search.floor.anchored_start => (end + usize::from(start == end), end),
            Stage::After(_) | Stage::Done => return None,
            Stage::Batches => (UNSET, UNSET),
        };
        if at != UNSET {
            let mut cursor = search.cursor(h, at, search.first_hits(h, at)?);
            cursor.place.last_end = last_end;
            self.batch = Some(Batch { cursor, spans: [(0, 0); BATCH] });
        }
        let Batch { cursor, spans } = self.batch.as_mut()?;
        (self.next, self.len) = (0, fetch(cursor, spans));
        self.stage = if cursor.place.is_done() { Stage::Done } else { Stage::Batches };
        self.take()
    }
}

/// An iteration over matches with their groups.
#[derive(Clone, Debug, Default)]
pub struct CaptureSpans(Option<Cursor>);

impl CaptureSpans {
    /// The next result. `h` must be the same in every call.
    #[inline]
    pub fn next(&mut self, program: &Program, h: &[u8], slots: &mut [usize]) -> bool {
        let cursor = self.0.get_or_insert_with(|| program.search.cursor(h, 0, FirstHits::default()));
        if !program.search.floor.anchored_start {
            return program.search.next_groups(program.groups, h, cursor, slots);
        }
        let is_first = !cursor.place.is_done();
        cursor.place.at = cursor.place.limit;
        is_first && program.glance(h, 0).is_some_and(|hits| program.captures(h, 0, hits, slots))
    }
}

/// An iteration over the offsets at which some match ends.
#[derive(Clone, Debug)]
pub struct Ends<'p> {
    floor: &'p Floor,
    at: usize,
    state: State,
    /// The state if the floor is an exact one.
    threads: Threads,
    batch: [usize; 4 * BATCH],
    next: usize,
    len: usize,
}

impl Ends<'_> {
    /// Starts at the start of a haystack.
    #[inline]
    pub fn new(program: &Program) -> Ends<'_> {
        Ends {
            floor: program.scanning(),
            at: 0,
            state: State::new(),
            threads: Threads::default(),
            batch: [0; 4 * BATCH],
            next: 0,
            len: 0,
        }
    }

    /// The next result. `h` must be the same in every call.
    #[inline]
    pub fn next(&mut self, h: &[u8]) -> Option<usize> {
        if let Some(exact) = self.floor.exact.filter(|_| self.next == self.len) {
            let (from, batch, len) = (self.at, &mut self.batch, &mut self.len);
            (*len, self.next) = (0, 0);
            self.at = exact.ends(self.floor.text(h), from..h.len() + 1, &mut self.threads, &mut |_, end| {
                (batch[*len], *len) = (end, *len + 1);
                *len < batch.len() && end < horizon(from)
            });
        } else if self.next == self.len {
            (self.len, self.at) = self.floor.next_ends(h, (self.at, h.len() + 1), &mut self.state, &mut self.batch);
            self.next = 0;
        }
        let end = *self.batch[..self.len].get(self.next)?;
        self.next += 1;
        Some(end)
    }
}
