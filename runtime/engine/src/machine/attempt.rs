//! An attempt: a search for the match that starts at one given offset.

use crate::span::UNSET;

/// What came of an attempt.
#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    /// The end of the match, or `UNSET`.
    pub end: usize,
    /// How far the text was read.
    pub reach: usize,
}

/// The `end` of an attempt that ran out of budget before it knew.
pub(crate) const GAVE_UP: usize = UNSET - 1;

impl Attempt {
    /// An attempt that leaves the answer to another machine.
    #[inline]
    pub(crate) const fn gave_up(reach: usize) -> Attempt {
        Attempt { end: GAVE_UP, reach }
    }

    #[inline]
    pub(crate) fn matched(self) -> bool {
        self.end < GAVE_UP
    }
}

/// A DFA as code. It finds the match that starts at an offset, or, if the flag is set, any end of one.
pub type AttemptFn = fn(&[u8], usize, bool) -> Attempt;

/// A tagged DFA as code. It makes an attempt at an offset, and on success writes every slot.
pub type CaptureFn = fn(&[u8], usize, &mut [usize]) -> Attempt;
