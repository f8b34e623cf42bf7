//! Finds the places where something that every match contains may be, faster than a machine can step through the text.

pub(crate) mod byte_set;
mod chars;
mod hits;
pub(crate) mod inline;
mod pairs;
pub(crate) mod prefilter;
mod prefixes;
mod probes;
mod run;
#[cfg(test)]
mod tests;

use self::{
    byte_set::{ByteSet, Stretch},
    chars::FindChars,
    pairs::{FindPairs, PAIRS},
    run::FindRun,
};
pub use self::{
    chars::Chars,
    prefixes::Prefixes,
    probes::{Probe, Probes},
};
pub(crate) use self::{chars::two_byte_members, hits::Hits};
use crate::vector;

/// Reports every offset at which a required factor of the pattern starts, and as few others as it can.
#[derive(Debug)]
pub struct Filter {
    /// How offsets are tested.
    pub test: Test,
    /// How many bytes from an offset the test reads.
    pub reach: u8,
    /// The fewest bytes between the start of a match and its factor.
    pub least_before: u32,
    /// What can stand before the factor, last first; empty if that is always `least_before` bytes.
    pub before: &'static [Stretch],
}

/// The kinds of filter.
#[derive(Debug)]
#[non_exhaustive]
pub enum Test {
    /// Bytes at a few offsets.
    Probes(Probes),
    /// `reach` bytes in a row, all from one set.
    Run(ByteSet),
    /// One character of a large class. `reach` is 2.
    Chars(Chars),
    /// A hash of the first bytes, for more alternatives than pairs can tell apart.
    Prefixes(Prefixes),
    /// Shift-or over pairs of bytes, for many alternatives.
    ///
    /// The table has eight bytes for each pair `(first & 0x7F) ^ (second & 0x3F) << 6`. Byte `7 - t` has a bit for each of eight buckets, set if no
    /// alternative in the bucket has such a pair at offset `t`.
    Pairs(&'static [u8; 8 * PAIRS]),
}

/// A haystack of up to this length is probed whole, and a probe may then lie past its end.
pub(crate) const LINE: usize = 96;

impl Filter {
    /// The first verdicts from `from` on that have a hit, for factors that leave at least `least` bytes, which may be fewer than the test reads. In a haystack
    /// of up to [`LINE`] bytes it judges every offset that leaves so many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn first_hits_leaving(&self, least: usize, h: &[u8], from: usize) -> Hits {
        match &self.test {
            Test::Probes(test) => test.find(h, from, if h.len() <= LINE { least.max(1) } else { self.reach.into() }),
            _ => self.first_hits_without_probes(least, h, from),
        }
    }

    #[inline(never)]
    fn first_hits_without_probes(&self, least: usize, h: &[u8], from: usize) -> Hits {
        match &self.test {
            Test::Probes(_) => unreachable!(),
            Test::Prefixes(test) => test.find(h, from),
            Test::Chars(chars) => vector::call::<FindChars>(chars, h, from, 0),
            Test::Run(set) => vector::call::<FindRun>(set, h, from, usize::from(self.reach).max(1)),
            Test::Pairs(table) => vector::call::<FindPairs>(table, h, from, least),
        }
    }
}
