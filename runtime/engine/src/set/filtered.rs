//! Checks the rules of a set where the filter that they share finds one of their factors.

use super::{
    bypass::Bypass,
    inquiry::Inquiry,
    tables::SharedFilter,
    tally::{Searched, Tally},
};
use crate::{
    filter::{Hits, LINE},
    testing,
    words::{ones, u16_at, u32_at, u64_at, word_at},
};

/// What a hit costs, in sixteenths of a nanosecond.
const HIT: usize = 16 * 8;

/// How a search through the hits came out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    /// The tally ended it.
    Ended,
    /// It reached the end of the haystack.
    Passed,
    /// It was given up for the set's bypass.
    Bypassed,
}

impl SharedFilter {
    /// The buckets that may have a factor which starts with these eight bytes. Most hits end here, without a branch.
    #[inline(always)]
    fn passing(&self, word: u64) -> u64 {
        let entries = word.to_le_bytes().into_iter().enumerate().map(|(offset, byte)| 256 * offset + usize::from(byte));
        match (self.buckets.first_chunk::<{ 8 * 2048 }>(), self.buckets.first_chunk::<2048>()) {
            (Some(buckets), _) => entries.fold(u64::MAX, |passing, entry| passing & u64_at(buckets, entry)),
            (None, Some(buckets)) => entries.fold(u8::MAX, |passing, entry| passing & buckets[entry]).into(),
            (None, None) => 0,
        }
    }
}

impl<T: Tally> Inquiry<'_, T> {
    /// Checks the rules behind `shared`, until `bypass` would be faster.
    #[inline(always)]
    pub(super) fn run_filtered(&mut self, shared: &SharedFilter, bypass: Option<&Bypass>) -> Outcome {
        let hits = shared.filter.first_hits_leaving(shared.shortest.into(), self.h, self.start);
        testing::count(self.h.len() - self.start);
        if hits.mask == 0 && (self.h.len() <= LINE || shared.needed <= shared.shortest) {
            return Outcome::Passed;
        }
        self.pursue(shared, bypass, hits)
    }

    #[inline(never)]
    fn pursue(&mut self, shared: &SharedFilter, bypass: Option<&Bypass>, mut hits: Hits) -> Outcome {
        // Pieces are numbered after the rules in `searched`.
        let (h, searched) = (self.h, &mut Searched::none());
        let needed = if h.len() <= LINE { shared.shortest } else { shared.needed };
        let [judged, end] = [needed, shared.shortest].map(|len| (h.len() + 1).saturating_sub(len.max(1).into()));
        while hits.mask != 0 {
            self.spent = self.spent.saturating_add(HIT * hits.mask.count_ones() as usize);
            if bypass.is_some_and(|bypass| bypass.takes_over(self.spent, hits.next - self.start, h.len() - self.start))
            {
                return Outcome::Bypassed;
            }
            for hit in ones(hits.mask).map(|bit| hits.base + bit) {
                if hit < judged && self.visit(shared, hit, searched) {
                    return Outcome::Ended;
                }
            }
            if hits.next >= judged {
                break;
            }
            hits = shared.filter.first_hits_leaving(shared.shortest.into(), h, hits.next);
        }
        if (judged.max(self.start)..end).any(|hit| self.visit(shared, hit, searched)) {
            Outcome::Ended
        } else {
            Outcome::Passed
        }
    }

    #[inline(always)]
    fn visit(&mut self, shared: &SharedFilter, hit: usize, searched: &mut Searched) -> bool {
        let word = word_at(self.h, hit);
        let buckets = shared.passing(word);
        buckets != 0 && self.check_hit(shared, (hit, word, buckets), searched)
    }

    /// Tries each rule with a factor at `hit` where it would start. If that is not known, or attempts have read too much,
    /// it searches for the rule instead, once.
    #[inline(never)]
    fn check_hit(
        &mut self,
        shared: &SharedFilter,
        (hit, word, buckets): (usize, u64, u64),
        searched: &mut Searched,
    ) -> bool {
        let (start, rules) = (self.start, self.set.rules);
        for bucket in ones(buckets) {
            for entry in shared.entries[24 * u32_at(shared.index, bucket)..24 * u32_at(shared.index, bucket + 1)]
                .chunks_exact(24)
            {
                if word & u64_at(entry, 0) != u64_at(entry, 1) {
                    continue;
                }
                let (rule, offset, before) = (u16_at(entry, 8), u16_at(entry, 9), u32_at(entry, 5));
                if let Some(piece) = rule.checked_sub(self.rules()) {
                    if start == 0 && searched.insert(piece) && self.check_start(rule) {
                        return true;
                    }
                    continue;
                }
                let is_exact = offset != u16::MAX.into() && self.read / 4 < self.h.len() - start;
                if self.tally.has(rule) || is_exact && hit < start + offset {
                    continue;
                }
                let from = if before == u32::MAX as usize { start } else { start.max(hit.saturating_sub(before)) };
                let ended = match is_exact.then(|| self.attempt(rules.rule(rule, &mut None), hit - offset)).flatten() {
                    Some(matched) => matched && self.tally.add(rule),
                    None => searched.insert(rule) && self.check(rule, from),
                };
                if ended {
                    return true;
                }
            }
        }
        false
    }
}
