//! The order in which the rules of a set are checked.

use super::{
    filtered::Outcome,
    groups::INTERLEAVED,
    inquiry::Inquiry,
    strands::{Reading, Strands},
    tables::Set,
    tally::{Any, Each, Searched, Tally},
};
use crate::{testing, text::utf8, words::u16_at};

/// The length of the first part of a long haystack that `is_match` tries, and how many times longer each next one is.
const FIRST_PART: usize = 256;
const GROWTH: usize = 16;
/// The longest haystack on which the shared filter finds anchored rules.
const LINE: usize = 512;

impl Set {
    /// Whether any pattern matches from `at` on.
    #[inline]
    pub fn is_match(&self, h: &[u8], at: usize) -> bool {
        let has_passes = || self.filtered.is_some() || self.strands.len() + self.floating.len() + self.loose.len() > 0;
        h.len() > GROWTH * FIRST_PART && has_passes() && self.is_match_early(h, at)
            || self.search(h, at, &mut Any::Whole)
    }

    /// Searches ever longer parts of `h`, so that one pass does not read all of it when another would match at once.
    #[inline]
    #[cold]
    fn is_match_early(&self, h: &[u8], at: usize) -> bool {
        let passes = usize::from(self.filtered.is_some() && !self.filters_only_lines)
            + self.strands.len()
            + self.floating.len().div_ceil(INTERLEAVED);
        let reads_all = |index: usize| {
            let room = &mut None;
            let floor = &self.rules.rule(u16_at(self.loose, index), room).floor;
            !floor.anchored_start && !floor.anchored_end
        };
        let passes = passes + (0..self.loose.len() / 2).filter(|&index| reads_all(index)).count();
        if passes == 0 || passes == 1 && self.bypass.is_none_or(|bypass| bypass.strands.len() <= 1) {
            return false;
        }
        let mut len = FIRST_PART;
        while len < h.len().saturating_sub(at) / GROWTH {
            let part = &h[..utf8::ceil_boundary(h, at + len)];
            if self.search(part, at, &mut Any::Part { rules: self.rules, part, at, searched: &mut Searched::none() }) {
                return true;
            }
            len *= GROWTH;
        }
        false
    }

    /// As [`Program::next_hit`](crate::Program::next_hit), for a match of any pattern.
    #[inline]
    pub fn next_hit(&self, joined: &[u8], from: usize) -> usize {
        self.union.next_hit(joined, from)
    }

    /// Sets a bit of `found` for each pattern that matches from `at` on.
    #[inline]
    pub fn matches(&self, h: &[u8], at: usize, found: &mut [u64]) {
        self.search(h, at, &mut Each { found, missing: self.patterns.len() });
    }

    /// Tells whether `tally` ended the search. Each way is a call of its own, so that a line pays nothing for those
    /// that its set does not use.
    #[inline(never)]
    fn search(&self, h: &[u8], at: usize, tally: &mut impl Tally) -> bool {
        let floor = &self.union.floor;
        if at + floor.min_len as usize > h.len() {
            return false;
        }
        let start = floor.char_start(h, at);
        let (leaning, len) = (floor.leaning(), h.len() - start);
        let (mut inquiry, mut bypass) = (Inquiry { set: self, h, start, tally, spent: 0, read: 0 }, self.bypass);
        if let Some(pass) = bypass.take_if(|bypass| bypass.takes(leaning, len)) {
            if let Some(ended) = inquiry.run_pass(pass.strands) {
                return ended;
            }
            // The floor gave up, and the usual ways have to run as well.
            leaning.recant();
        }
        let is_long = h.len() > LINE;
        let anchored = self.anchored.iter().chain(if is_long { self.anchored_if_long } else { &[] });
        if start == 0 && { anchored }.any(|table| inquiry.run_alone(table))
            || self.at_end.iter().any(|table| inquiry.run_backward(table))
        {
            return true;
        }
        if let Some(filter) = self.filtered.filter(|_| !(is_long && self.filters_only_lines)) {
            let mut outcome = inquiry.run_filtered(filter, bypass);
            if outcome == Outcome::Bypassed {
                if let Some(ended) = bypass.and_then(|bypass| inquiry.run_pass(bypass.strands)) {
                    return ended;
                }
                outcome = inquiry.run_filtered(filter, None);
            }
            if outcome == Outcome::Ended {
                return true;
            }
        }
        if let Some(bypass) = bypass {
            leaning.vote(len, inquiry.spent > bypass.allowance(len));
        }
        !self.strands.is_empty() && inquiry.run_strands(self.strands)
            || !self.floating.is_empty() && inquiry.run_floating()
            || (0..self.loose.len() / 2).any(|index| inquiry.check(u16_at(self.loose, index), start))
    }
}

impl<T: Tally> Inquiry<'_, T> {
    /// Checks all the rules in one pass, unless that gives up.
    #[inline]
    fn run_pass(&mut self, strands: &[Strands]) -> Option<bool> {
        if strands.is_empty() { self.run_floor() } else { Some(self.run_strands(strands)) }
    }

    #[inline(never)]
    fn run_strands(&mut self, passes: &[Strands]) -> bool {
        let (alphabet, count) = (self.set.union.floor.alphabet(), self.rules());
        let (reading, mut searched) =
            (Reading { alphabet, h: self.h, from: self.start, stride: T::STRIDE }, Searched::none());
        passes.iter().any(|strands| {
            testing::count(reading.h.len() - reading.from);
            // A strand that matches more than its rule does leaves the last word to the rule's own program.
            strands.search(&reading, |output| match output.checked_sub(count) {
                Some(rule) => searched.insert(rule) && self.check(rule, reading.from),
                None => self.tally.add(output),
            })
        })
    }
}
