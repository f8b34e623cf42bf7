//! Runs the pattern's own structure: a loop with a counter for `[^;]{1,100}`, a SIMD run for a class, and a saved
//! position only for a choice that the next symbol leaves open.
//!
//! Its size follows the pattern, not the pattern's DFA, and it finds groups as it goes. It remembers nothing of its
//! failures, so `(?:a|a)*b` could take exponential time. It therefore counts its steps, and gives up when they outgrow
//! the text that it has seen.

mod code;
mod coded;
mod interpreter;
mod trial;

use self::code::Code;
pub(crate) use self::trial::Budget;
pub use self::{coded::TrialFn, trial::Trial};
use super::attempt::{Attempt, GAVE_UP};
use crate::{testing, text::alphabet::Alphabet};

/// The instructions for one pattern. See `code`.
#[derive(Debug)]
pub struct Backtracker {
    code: &'static [u8],
    run: Run,
}

/// Pointers, so that a program links only what it runs.
#[derive(Debug)]
enum Run {
    Interpreted(fn(&mut Trial<'_>) -> usize),
    Coded(fn(&mut Trial<'_>, TrialFn) -> usize, TrialFn),
}

impl Backtracker {
    /// The backtracker with these instructions.
    #[inline]
    pub const fn new(code: &'static [u8]) -> Backtracker {
        Backtracker { code, run: Run::Interpreted(interpreter::interpret) }
    }

    /// The same, with the instructions as `functions` too. They are left out where the stack may be small, and in a debug
    /// build, which then does not compile them.
    #[inline]
    pub const fn with_functions(code: &'static [u8], functions: Option<TrialFn>) -> Backtracker {
        match functions {
            Some(first) if cfg!(any(feature = "testing", all(feature = "std", not(debug_assertions)))) => {
                Backtracker { code, run: Run::Coded(coded::run, first) }
            }
            _ => Backtracker::new(code),
        }
    }

    /// The match that starts at `at`, or, if `early`, any end of one, the steps that it took, and its pattern. On success, `slots`,
    /// which may be empty, has the groups.
    #[inline]
    pub(crate) fn attempt(
        &self,
        alphabet: &Alphabet,
        (h, at): (&[u8], usize),
        (early, budget): (bool, Budget),
        slots: &mut [usize],
    ) -> (Attempt, usize, u16) {
        let trial = &mut Trial {
            code: Code(self.code),
            alphabet,
            h,
            start: at,
            early,
            budget,
            slots,
            steps: 0,
            reach: at,
            pattern: 0,
            depth: 0,
            instead: None,
        };
        let end = match self.run {
            Run::Interpreted(interpret) => interpret(trial),
            Run::Coded(run, first) => run(trial, first),
        };
        if let ([first, second, ..], true) = (&mut *trial.slots, end < GAVE_UP) {
            (*first, *second) = (at, end);
        }
        testing::count(trial.steps);
        (Attempt { end, reach: trial.reach }, trial.steps, trial.pattern)
    }
}
