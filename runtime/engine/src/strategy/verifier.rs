//! The machines that tell whether a match starts at a given offset.

use crate::{
    floor::tables::Floor,
    machine::{
        attempt::{Attempt, AttemptFn},
        backtrack::Backtracker,
        table::Table,
    },
    testing,
};

/// What makes attempts.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Verifier {
    /// A small DFA as code.
    Code(AttemptFn),
    /// A DFA as a table, for a pattern with many forks, such as a list of words.
    Table(&'static Table),
    /// The pattern's own structure, for one with counts or gaps.
    Backtracker(&'static Backtracker),
    /// A DFA built as the text needs it, for one with many forks whose table is too large. Without `std` it gives up.
    Lazy,
}

/// An attempt, and what else its machine can tell.
#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    pub(crate) attempt: Attempt,
    /// The steps of a backtracker. A DFA has none: its work is the text that it read.
    pub(crate) steps: usize,
    /// In a set, whose match it is.
    pub(crate) pattern: u16,
}

impl Verdict {
    #[inline(always)]
    pub(crate) fn of((attempt, steps): (Attempt, usize)) -> Verdict {
        Verdict { attempt, steps, pattern: 0 }
    }
}

impl Verifier {
    /// The match that starts at `at`, or, if `early`, any end of one.
    #[inline(always)]
    pub(crate) fn attempt(self, floor: &Floor, h: &[u8], at: usize, early: bool) -> Verdict {
        match self {
            Verifier::Code(code) => {
                let attempt = code(h, at, early);
                testing::count(attempt.reach - at);
                Verdict::of((attempt, 0))
            }
            Verifier::Table(table) if !floor.is_set => Verdict::of((table.attempt(floor.alphabet(), h, at, early), 0)),
            Verifier::Backtracker(code) => {
                let (attempt, steps, pattern) =
                    code.attempt(floor.alphabet(), (h, at), (early, floor.budget()), &mut []);
                Verdict { attempt, steps, pattern }
            }
            _ => self.attempt_noting(floor, h, at, early),
        }
    }

    #[inline(never)]
    fn attempt_noting(self, floor: &Floor, h: &[u8], at: usize, early: bool) -> Verdict {
        let walk = match self {
            Verifier::Table(table) => Some(table.walk_noting(floor.alphabet(), h, at, early)),
            #[cfg(feature = "std")]
            Verifier::Lazy => floor.lazily(crate::machine::lazy::Mode::Anchored, |dfa| Some(dfa.walk(h, at, early))),
            _ => None,
        };
        match walk {
            Some(walk) => Verdict { attempt: walk.outcome(h), steps: 0, pattern: walk.note.pattern },
            None => Verdict::of((Attempt::gave_up(at), 0)),
        }
    }
}
