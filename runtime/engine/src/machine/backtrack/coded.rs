//! What a backtracker that was generated as functions calls.
//!
//! Each function matches the rest of the pattern from one instruction on, and gives the end of the match, `UNSET`, or
//! `GAVE_UP`. A choice is two calls, so the processor's stack holds what is left to try. ASCII is tested in line. Anything
//! rarer comes here with the number of its instruction.

use super::{
    code::{self, Word},
    interpreter::interpret,
    trial::{Any, BYTES_PER_STEP, Trial, run_steps},
};
use crate::{
    machine::attempt::GAVE_UP,
    span::{Span, UNSET},
};

/// The most calls that loops may leave on the stack.
const DEPTH: usize = 512;

/// What it costs to come here for a run, in steps.
const CALL: usize = 2;

/// One of the functions. It takes the haystack and an offset.
pub type TrialFn = fn(&mut Trial<'_>, &[u8], usize) -> usize;

/// Makes the attempt of `trial`, and gives its end.
pub(super) fn run(trial: &mut Trial<'_>, first: TrialFn) -> usize {
    trial.clear_slots();
    let end = first(trial, trial.h, trial.start);
    if end < GAVE_UP {
        trial.reach = trial.reach.max(end);
    }
    // It has not counted the steps that go straight on, which are far quicker than an interpreter's.
    trial.steps += 3 + (trial.reach - trial.start) / 8;
    trial.instead.map_or(end, |instead| instead(trial))
}

impl Trial<'_> {
    /// What a function gives if it has run out of budget.
    pub const GAVE_UP: usize = GAVE_UP;

    /// Whether any end of a match will do.
    #[inline(always)]
    pub fn is_early(&self) -> bool {
        self.early
    }

    /// Notes that the text has been read up to `at`, and gives `UNSET`.
    #[inline(always)]
    pub fn fail(&mut self, at: usize) -> usize {
        self.reach = self.reach.max(at);
        UNSET
    }

    /// Counts a step, and tells whether the budget allows another way to be tried.
    #[inline(always)]
    pub fn may_retry(&mut self) -> bool {
        self.steps += 1;
        // That much is always allowed.
        self.steps <= 32 || self.is_in_budget()
    }

    #[inline(never)]
    fn is_in_budget(&self) -> bool {
        self.steps <= self.allowance(self.reach)
    }

    /// Whether a loop that makes up to so many `calls` may go round again. If not, the interpreter takes over.
    #[inline(always)]
    pub fn may_repeat(&mut self, calls: usize) -> bool {
        self.depth += calls;
        if self.depth > DEPTH {
            self.instead = Some(interpret);
        }
        self.depth <= DEPTH
    }

    /// Writes `at` to a slot, and gives what was there.
    #[inline(always)]
    pub fn save(&mut self, slot: usize, at: usize) -> usize {
        self.slots.get_mut(slot).map_or(UNSET, |slot| core::mem::replace(slot, at))
    }

    /// The class of the symbol at `at`.
    #[inline(always)]
    pub fn class(&self, at: usize) -> usize {
        self.alphabet.symbol(self.h, at).0
    }

    /// The offset after the instruction at `pc`, which is about one symbol or is an assertion, if that passes at `at`.
    #[inline(never)]
    pub fn step(&mut self, pc: usize, at: usize) -> Option<usize> {
        self.steps += 1;
        let word = Word(self.code.word(pc));
        match word.operation() {
            code::LOOK => self.alphabet.context(self.h, at).holds(self.code.word(pc + 1)).then_some(at),
            code::ONE => {
                let (class, len) = self.alphabet.symbol(self.h, at);
                self.code.admits(word.a(), class).then_some(at + len)
            }
            _ => self.beside(word, at),
        }
    }

    /// The same for a `ONE` that has not passed a symbol of one byte.
    #[inline(always)]
    pub fn step_wide(&mut self, pc: usize, at: usize) -> Option<usize> {
        if *self.h.get(at)? >= 0x80 { self.step(pc, at) } else { None }
    }

    /// Counts a run that has passed the bytes `from..to`, and gives its end and its number of symbols.
    #[inline(always)]
    pub fn ran(&mut self, from: usize, to: usize) -> Span {
        self.steps += (to - from) / BYTES_PER_STEP;
        (to, to - from)
    }

    /// The same for a run of up to `most` symbols, whose class at `pc` has longer ones too.
    #[inline(always)]
    pub fn run_on(&mut self, pc: usize, (from, to): Span, most: usize) -> Span {
        let run = self.ran(from, to);
        if self.h.get(to).is_some_and(|&byte| byte >= 0x80) { self.run_wide(pc, run, most) } else { run }
    }

    #[inline(never)]
    fn run_wide(&mut self, pc: usize, (from, count): Span, most: usize) -> Span {
        let (to, more) = self.take(Any, Word(self.code.word(pc)), from, (most - count).min(usize::MAX / 2));
        self.steps += CALL + run_steps(to - from, more);
        (to, count + more)
    }

    /// The next end to try for the greedy run before `pc`, below `at` but not below `low`; or `UNSET`, or `GAVE_UP`.
    #[inline(never)]
    pub fn shorter(&mut self, pc: usize, low: usize, at: usize) -> usize {
        let mut steps = self.steps + CALL;
        let end = self.give_back(Any, pc, (low, at), &mut steps);
        self.steps = steps;
        end.map_or(UNSET, |end| if self.may_retry() { end } else { GAVE_UP })
    }

    /// The same for a lazy run, at most `left` symbols after `at`. Also gives how many are left then.
    #[inline(never)]
    pub fn longer(&mut self, pc: usize, at: usize, left: usize) -> Span {
        let (mut run, mut steps) = ((at, left.min(usize::MAX / 2)), self.steps + CALL);
        let has_more = self.take_more(Any, pc, &mut run, &mut steps);
        (self.steps, self.reach) = (steps, self.reach.max(run.0));
        match has_more {
            true if self.may_retry() => run,
            true => (GAVE_UP, 0),
            false => (UNSET, 0),
        }
    }
}
