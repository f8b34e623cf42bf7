//! The state of iterations over matches, groups and ends.

use super::{Cursor, scan::State};
use crate::{Program, Span};

/// Results are found this many at a time, where they lie close together, which spreads the cost of a call.
const BATCH: usize = 32;

/// An iteration over matches.
#[derive(Clone, Debug, Default)]
pub struct Spans {
    cursor: Option<Cursor>,
    batch: [Span; BATCH],
    next: usize,
    len: usize,
}

impl Spans {
    /// The next result. `h` must be the same in every call.
    #[inline]
    pub fn next(&mut self, program: &'static Program, h: &[u8]) -> Option<Span> {
        if self.next == self.len {
            let cursor = self.cursor.get_or_insert_with(|| Cursor::new(program, h, 0, false));
            (self.next, self.len) = (0, program.next_matches(h, cursor, &mut self.batch));
        }
        let span = *self.batch[..self.len].get(self.next)?;
        self.next += 1;
        Some(span)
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
