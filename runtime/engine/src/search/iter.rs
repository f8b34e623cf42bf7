//! The state of iterations over matches, groups and ends.

use super::{Cursor, scan::State};
use crate::{Program, Span};

/// Results are found this many at a time, where they lie close together, which spreads the cost of a call.
pub(crate) const BATCH: usize = 32;

/// An iteration over matches.
#[derive(Clone, Debug, Default)]
pub struct Spans {
    /// Neither is set up until the filter has had a hit, which on most lines of a log it never has.
    cursor: Option<Cursor>,
    batch: Option<[Span; BATCH]>,
    next: usize,
    len: usize,
    has_begun: bool,
}

impl Spans {
    /// The next result. `h` must be the same in every call.
    #[inline]
    pub fn next(&mut self, program: &'static Program, h: &[u8]) -> Option<Span> {
        Some(self.next_by(program, h, |cursor, out| program.next_matches(h, cursor, out))?.1)
    }

    /// The next result and its place in its batch. `fetch` gives the next batch, which is empty only at the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_by(
        &mut self,
        program: &Program,
        h: &[u8],
        fetch: impl FnOnce(&mut Cursor, &mut [Span; BATCH]) -> usize,
    ) -> Option<(usize, Span)> {
        if self.next == self.len {
            if self.has_begun && self.cursor.as_ref().is_none_or(Cursor::is_done) {
                return None;
            }
            (self.next, self.len) = (0, self.fill(program, h, fetch));
        }
        let span = *self.batch.as_ref()?[..self.len].get(self.next)?;
        self.next += 1;
        Some((self.next - 1, span))
    }

    /// A call of its own, so that the rest of an iteration is small enough to be inlined.
    #[inline(never)]
    fn fill(
        &mut self,
        program: &Program,
        h: &[u8],
        fetch: impl FnOnce(&mut Cursor, &mut [Span; BATCH]) -> usize,
    ) -> usize {
        if !core::mem::replace(&mut self.has_begun, true) {
            program.unless_ruled_out(h, 0, |hits| {
                self.cursor.insert(Cursor::new(program, h, 0, false)).hits = *hits;
                self.batch = Some([(0, 0); BATCH]);
                Some(())
            });
        }
        self.cursor.as_mut().zip(self.batch.as_mut()).map_or(0, |(cursor, batch)| fetch(cursor, batch))
    }
}

/// An iteration over matches with their groups.
#[derive(Clone, Debug, Default)]
pub struct CaptureSpans(Option<Cursor>);

impl CaptureSpans {
    /// The next result. `h` must be the same in every call.
    #[inline]
    pub fn next(&mut self, program: &'static Program, h: &[u8], slots: &mut [usize]) -> bool {
        program.next_captures(h, self.0.get_or_insert_with(|| Cursor::new(program, h, 0, false)), slots)
    }
}

/// An iteration over the offsets at which some match ends.
#[derive(Clone, Debug)]
pub struct Ends {
    program: &'static Program,
    at: usize,
    state: State,
    batch: [usize; 4 * BATCH],
    next: usize,
    len: usize,
}

impl Ends {
    /// Starts at the start of a haystack.
    #[inline]
    pub fn new(program: &'static Program) -> Ends {
        Ends { program, at: 0, state: State::new(), batch: [0; 4 * BATCH], next: 0, len: 0 }
    }

    /// The next result. `h` must be the same in every call.
    #[inline]
    pub fn next(&mut self, h: &[u8]) -> Option<usize> {
        if self.next == self.len {
            (self.len, self.at) = self.program.next_ends(h, self.at, h.len() + 1, &mut self.state, &mut self.batch);
            self.next = 0;
        }
        let end = *self.batch[..self.len].get(self.next)?;
        self.next += 1;
        Some(end)
    }
}
