//! One question put to a set, and the checks of single rules that it leads to.

use super::{tables::Set, tally::Tally};
use crate::{machine::attempt::GAVE_UP, span::UNSET, strategy::search::Search};

/// What it costs to check a rule, besides the text that is read, in sixteenths of a nanosecond.
const CHECK: usize = 16 * 25;

/// Which rules of `set` match in `h` from `start` on. Its methods tell whether the tally ended the search.
pub(super) struct Inquiry<'a, T> {
    pub(super) set: &'a Set,
    pub(super) h: &'a [u8],
    pub(super) start: usize,
    pub(super) tally: &'a mut T,
    /// What the checks so far have cost, in sixteenths of a nanosecond.
    pub(super) spent: usize,
    /// How much attempts have read.
    pub(super) read: usize,
}

impl<T: Tally> Inquiry<'_, T> {
    #[inline]
    pub(super) fn rules(&self) -> usize {
        self.set.patterns.len()
    }

    /// Searches for `rule` from `from` on.
    #[inline(never)]
    pub(super) fn check(&mut self, rule: usize, from: usize) -> bool {
        if self.tally.has(rule) {
            return false;
        }
        self.spent = self.spent.saturating_add(CHECK);
        self.set.rules.rule(rule, &mut None).is_match(self.h, from) && self.tally.add(rule)
    }

    /// Whether a match of `search` starts at `at`, if it can tell that cheaply.
    #[inline]
    pub(super) fn attempt(&mut self, search: &Search, at: usize) -> Option<bool> {
        if search.floor.splits_a_char(self.h, at) {
            return Some(false);
        }
        let verdict = search.strategy.verifier()?.attempt(&search.floor, self.h, at, true);
        self.read += verdict.steps + verdict.attempt.reach - at;
        self.spent = self.spent.saturating_add(CHECK + 16 * verdict.steps);
        (verdict.attempt.end != GAVE_UP).then_some(verdict.attempt.end != UNSET)
    }

    /// Checks a rule or a piece that has been reported as likely to match at the start of the haystack.
    #[inline(never)]
    pub(super) fn check_start(&mut self, output: usize) -> bool {
        let (count, rules, room) = (self.rules(), self.set.rules, &mut None);
        let (rule, search) = match output.checked_sub(2 * count) {
            Some(piece) => rules.piece(piece, room),
            None => (output - count, rules.rule(output - count, room)),
        };
        if self.tally.has(rule) {
            return false;
        }
        // A rule with other alternatives is searched for only if it cannot be tried.
        let tried = if search.floor.anchored_start { None } else { self.attempt(search, 0) };
        self.spent = self.spent.saturating_add(CHECK);
        tried.unwrap_or_else(|| search.is_match(self.h, 0)) && self.tally.add(rule)
    }
}
