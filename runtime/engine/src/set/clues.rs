//! Checks the rules of a set where a filter that they share finds a clue to them.

use super::{Searched, Set, Tally};
use crate::{
    UNSET,
    filter::{Filter, Hits, LINE},
    ones, u16_at, u32_at, u64_at,
};

/// A filter for many rules, and what tells which of them a hit is for.
#[derive(Debug)]
pub struct Clues {
    /// Finds the factors of all the rules.
    pub filter: Filter,
    /// The length of the shortest factor.
    pub shortest: u8,
    /// How many bytes the filter needs from an offset to judge it, unless the haystack is a short line. Later
    /// offsets are all taken as hits.
    pub needed: u8,
    /// For each of eight offsets and each byte, a bit for each bucket that has a factor with that byte there. Entries
    /// have 8 bits or 64.
    pub buckets: &'static [u8],
    /// For each bucket, where its entries start (32 bits), then their end.
    pub index: &'static [u8],
    /// Three 64-bit words each. Two are a mask and a value for the eight bytes at a hit. The third has the rule or piece
    /// (16 bits); the bytes of a match before this factor (16 bits, all ones if that varies); and the most bytes
    /// before any factor of the rule (32 bits, all ones for no limit).
    pub entries: &'static [u8],
}

/// What a hit costs, and what more if a rule has to be checked there, in sixteenths of a nanosecond.
const HIT: usize = 16 * 8;
const CHECK: usize = 16 * 30;

/// How a search through the clues came out.
pub(super) enum Outcome {
    /// The tally ended it.
    Ended,
    /// It reached the end of the haystack, and its hits cost this much.
    Passed { spent: usize },
    /// It was given up for the set's bypass.
    Bypassed,
}

impl Clues {
    /// Checks the rules of `set` that are behind the filter, on `h` from `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn search(&self, set: &Set, h: &[u8], start: usize, tally: &mut impl Tally) -> Outcome {
        let hits = self.filter.first_hits_leaving(self.shortest.into(), h, start);
        if hits.mask == 0 && (h.len() <= LINE || self.needed <= self.shortest) {
            return Outcome::Passed { spent: 0 };
        }
        self.pursue(set, h, start, &hits, tally)
    }

    #[inline(never)]
    fn pursue(&self, set: &Set, h: &[u8], start: usize, hits: &Hits, tally: &mut impl Tally) -> Outcome {
        Pursuit { set, clues: self, h, start, read: 0, spent: 0, searched: Searched::none() }.run(*hits, tally)
    }

    /// The buckets that may have a factor which starts with these eight bytes. Most hits end here, without a branch.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn passing(&self, word: u64) -> u64 {
        let entries = word.to_le_bytes().into_iter().enumerate().map(|(offset, byte)| 256 * offset + usize::from(byte));
        match (self.buckets.first_chunk::<{ 8 * 2048 }>(), self.buckets.first_chunk::<2048>()) {
            (Some(buckets), _) => entries.fold(u64::MAX, |passing, entry| passing & u64_at(buckets, entry)),
            (None, Some(buckets)) => entries.fold(u8::MAX, |passing, entry| passing & buckets[entry]).into(),
            (None, None) => 0,
        }
    }
}

/// The state of a search through the clues of a set.
struct Pursuit<'a> {
    set: &'a Set,
    clues: &'a Clues,
    h: &'a [u8],
    start: usize,
    /// How much attempts have read.
    read: usize,
    /// What the hits so far have cost.
    spent: usize,
    /// Pieces are numbered after the rules here.
    searched: Searched,
}

impl Pursuit<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(&mut self, mut hits: Hits, tally: &mut impl Tally) -> Outcome {
        let (clues, h) = (self.clues, self.h);
        let needed = if h.len() <= LINE { clues.shortest } else { clues.needed };
        let [judged, end] = [needed, clues.shortest].map(|len| (h.len() + 1).saturating_sub(len.max(1).into()));
        while hits.mask != 0 {
            self.spent = self.spent.saturating_add(HIT * hits.mask.count_ones() as usize);
            let (read, len) = (hits.next - self.start, h.len() - self.start);
            if self.set.bypass.is_some_and(|bypass| bypass.takes_over(self.spent, read, len)) {
                return Outcome::Bypassed;
            }
            for hit in ones(hits.mask).map(|bit| hits.base + bit) {
                if hit < judged && self.visit(hit, tally) {
                    return Outcome::Ended;
                }
            }
            if hits.next >= judged {
                break;
            }
            hits = clues.filter.first_hits_leaving(clues.shortest.into(), h, hits.next);
        }
        for hit in judged.max(self.start)..end {
            if self.visit(hit, tally) {
                return Outcome::Ended;
            }
        }
        Outcome::Passed { spent: self.spent }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit(&mut self, hit: usize, tally: &mut impl Tally) -> bool {
        let word = word_at(self.h, hit);
        let buckets = self.clues.passing(word);
        buckets != 0 && self.check(hit, word, buckets, tally)
    }

    /// Tries each rule with a clue at `hit` where it would start. If that is not known, or attempts have read too much,
    /// it searches for the rule instead, once.
    #[inline(never)]
    fn check(&mut self, hit: usize, word: u64, buckets: u64, tally: &mut impl Tally) -> bool {
        let (clues, h, start) = (self.clues, self.h, self.start);
        for bucket in ones(buckets) {
            for entry in
                &clues.entries.as_chunks::<24>().0[u32_at(clues.index, bucket)..u32_at(clues.index, bucket + 1)]
            {
                if word & u64_at(entry, 0) != u64_at(entry, 1) {
                    continue;
                }
                let (rule, offset, before) = (u16_at(entry, 8), u16_at(entry, 9), u32_at(entry, 5));
                if let Some(piece) = rule.checked_sub(self.set.members.len()) {
                    if start == 0 && self.searched.insert(piece) && self.set.check_start(rule, h, tally) {
                        return true;
                    }
                    continue;
                }
                let is_exact = offset != u16::MAX.into() && self.read / 4 < h.len() - start;
                if tally.has(rule) || is_exact && hit < start + offset {
                    continue;
                }
                self.spent = self.spent.saturating_add(CHECK);
                let member = self.set.members[rule];
                let matched = if let Some(attempt) = is_exact.then(|| member.attempt(h, hit - offset)).flatten() {
                    self.read += attempt.reach - (hit - offset);
                    attempt.end != UNSET
                } else {
                    let from = if before == u32::MAX as usize { start } else { start.max(hit.saturating_sub(before)) };
                    self.searched.insert(rule) && member.is_match(h, from)
                };
                if matched && tally.add(rule) {
                    return true;
                }
            }
        }
        false
    }
}

/// The eight bytes from `at`, with zeros for those past the end.
#[cfg_attr(not(debug_assertions), inline(always))]
fn word_at(h: &[u8], at: usize) -> u64 {
    match h.len().checked_sub(8) {
        Some(last) => u64_at(&h[at.min(last)..], 0) >> (8 * at.saturating_sub(last) % 64),
        None => h[at..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}
