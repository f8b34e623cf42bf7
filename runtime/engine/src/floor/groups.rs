//! Finds the groups of a match whose span is known.

use super::{leaning::Choice, tables::Floor};
use crate::{
    machine::{
        attempt::{Attempt, CaptureFn},
        backtrack::{Backtracker, Budget},
        memoised::{self, TooBig},
        pike,
    },
    span::{Span, UNSET},
};

/// How the groups of a match are found.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Groups {
    /// Each slot after the first two is this far from the start of the match, or, if negative, `!n` from its end.
    Fixed(&'static [i32]),
    /// By a tagged DFA as code.
    Tagged(CaptureFn),
    /// By a backtracker.
    Backtracker(&'static Backtracker),
    /// By running the NFA over the match.
    Nfa,
}

impl Groups {
    /// Whether it can find a match and its groups in one attempt.
    #[inline]
    pub(crate) fn makes_attempts(self) -> bool {
        matches!(self, Groups::Tagged(_) | Groups::Backtracker(_))
    }

    /// Makes that attempt at `at`. Also gives the steps, if it counts them.
    #[inline]
    pub(crate) fn attempt(
        self,
        floor: &Floor,
        (h, at): (&[u8], usize),
        budget: Budget,
        slots: &mut [usize],
    ) -> (Attempt, usize) {
        match self {
            Groups::Tagged(code) => (code(h, at, slots), 0),
            Groups::Backtracker(code) => {
                let (attempt, steps, _) = code.attempt(floor.alphabet(), (h, at), (false, budget), slots);
                (attempt, steps)
            }
            _ => (Attempt::gave_up(at), 0),
        }
    }

    /// Writes the groups of the match at `span` to `slots`. Unless it `may_overshoot`, nothing past the match is read.
    #[inline(never)]
    pub(crate) fn fill(self, floor: &Floor, h: &[u8], span: Span, may_overshoot: bool, slots: &mut [usize]) {
        self.fill_in_line(floor, h, span, may_overshoot, slots);
    }

    /// The same, for a caller to which the groups are a constant.
    #[inline(always)]
    pub(crate) fn fill_in_line(self, floor: &Floor, h: &[u8], span: Span, may_overshoot: bool, slots: &mut [usize]) {
        let Groups::Fixed(offsets) = self else { return self.search(floor, h, span, may_overshoot, slots) };
        slots[..2].copy_from_slice(&[span.0, span.1]);
        for (slot, &offset) in slots[2..].iter_mut().zip(offsets) {
            *slot = if offset < 0 { span.1 - !offset as usize } else { span.0 + offset as usize };
        }
    }

    #[inline(never)]
    fn search(self, floor: &Floor, h: &[u8], (start, end): Span, may_overshoot: bool, slots: &mut [usize]) {
        let budget = if floor.exact.is_none() && memoised::fits(&floor.automaton, end - start) {
            Budget::Fair
        } else {
            Budget::Ample
        };
        // A backtracker that has been running out of budget is not tried on every match.
        let (leaning, may_lose) =
            (floor.leaning().on(Choice::Groups), matches!((self, budget), (Groups::Backtracker(_), Budget::Fair)));
        if may_overshoot && !(may_lose && leaning.falls_back(end - start)) {
            let is_found = self.attempt(floor, (h, start), budget, slots).0.matched();
            if may_lose {
                leaning.vote(end - start, !is_found);
            }
            if is_found {
                return;
            }
        }
        slots.fill(UNSET);
        if let Some(exact) = floor.exact {
            exact.groups(floor.text(h), start, slots);
        } else if let Err(TooBig) = memoised::search(&floor.automaton, h, start..start + 1, end, slots) {
            pike::groups(&floor.automaton, h, (start, end), slots);
        }
        slots[..2].copy_from_slice(&[start, end]);
    }
}
