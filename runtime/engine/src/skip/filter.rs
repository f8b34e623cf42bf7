//! Finds the places where something that every match contains may be.

use super::{
    byte_set::{ByteSet, Stretch, reach_back},
    kernel, portable,
};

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

/// The number of entries in a table of pairs.
pub(crate) const PAIRS: usize = 4096;

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn pair_index(first: u8, second: u8) -> usize {
    usize::from(first & 0x7F) ^ usize::from(second & 0x3F) << 6
}

/// The hash of a prefix that has been masked, as a number of `bits` bits.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn prefix_hash(prefix: u64, bits: u32) -> usize {
    (prefix.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 1 >> (63 - bits)) as usize
}

/// A class whose members share their first bytes with other characters, as capitals do with small letters.
#[derive(Debug)]
pub struct Chars {
    /// The bytes that pass whatever follows.
    pub bytes: ByteSet,
    /// The first bytes of the members of two bytes.
    pub leads: ByteSet,
    /// For each such byte from `0xC2` on: that byte, and the second bytes of members.
    pub pairs: &'static [ByteSet],
}

/// A table of the prefixes of very many strings.
#[derive(Debug)]
pub struct Prefixes {
    /// The bits of the eight bytes at an offset, little-endian, that count.
    pub mask: u64,
    /// A bit for each value of the top bits of those bytes times `0x9E3779B97F4A7C15`. Its length is a power of two.
    pub table: &'static [u8],
}

/// A fingerprint of one or several strings of byte sets.
#[derive(Debug)]
pub struct Probes {
    pub(crate) probes: &'static [Probe],
    /// Chosen while compiling, so that a program links only the loops that it uses.
    pub(crate) find: fn(&[Probe], usize, &[u8], usize) -> Hits,
}

// What eager probes test for.
pub(crate) const BYTES: u8 = 0;
pub(crate) const FOLDED: u8 = 1;
pub(crate) const SETS: u8 = 2;
pub(crate) const BUCKETS: u8 = 3;

impl Probes {
    /// The first `eager` of `probes`, from 1 to 4, are tried on all the text, and the rest where those pass.
    ///
    /// If `exact`, the eager probes use `fold` and `byte`, which is cheaper. If `bucketed`, one bit must pass all the
    /// probes, as in Teddy; if not, each probe passes on any bit.
    #[inline]
    pub const fn new(eager: u8, exact: bool, bucketed: bool, probes: &'static [Probe]) -> Probes {
        const fn kernel<const KIND: u8>(eager: u8) -> fn(&[Probe], usize, &[u8], usize) -> Hits {
            match eager {
                0 | 1 => find::<1, KIND>,
                2 => find::<2, KIND>,
                3 => find::<3, KIND>,
                _ => find::<4, KIND>,
            }
        }
        fn find<const EAGER: usize, const KIND: u8>(probes: &[Probe], reach: usize, h: &[u8], from: usize) -> Hits {
            kernel!(probe::<EAGER, KIND>(probes, reach, h, from))
        }
        let (mut folds, mut index) = (false, 0);
        while index < probes.len() && index < eager as usize {
            folds |= probes[index].fold != 0;
            index += 1;
        }
        let find = match (exact, folds, bucketed) {
            (true, false, _) => kernel::<BYTES>(eager),
            (true, true, _) => kernel::<FOLDED>(eager),
            (false, _, false) => kernel::<SETS>(eager),
            (false, _, true) => kernel::<BUCKETS>(eager),
        };
        Probes { probes, find }
    }
}

/// A test of one byte: `low[byte & 15] & high[byte >> 4]` are the bits that pass.
#[derive(Debug)]
pub struct Probe {
    /// From the start of the factor; less than the filter's `reach`.
    pub offset: u8,
    /// In an exact probe, the bits of the byte that do not matter.
    pub fold: u8,
    /// In an exact probe, the byte with those bits set.
    pub byte: u8,
    /// Bits by low nibble.
    pub low: [u8; 16],
    /// Bits by high nibble.
    pub high: [u8; 16],
}

/// A filter's verdict on the offsets from `base` to just before `next`: one bit each.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hits {
    pub(crate) base: usize,
    pub(crate) next: usize,
    pub(crate) mask: u64,
}

impl Filter {
    /// The first hit from `from` on, or `limit` if there is none before it. `hits` saves work between ascending calls.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find(&self, h: &[u8], from: usize, limit: usize, hits: &mut Hits) -> usize {
        if from < hits.next {
            hits.mask &= u64::MAX << from.saturating_sub(hits.base);
        } else {
            hits.mask = 0;
        }
        if hits.mask == 0 {
            let from = from.max(hits.next);
            if from >= limit {
                return limit;
            }
            *hits = self.first_hits(&h[..h.len().min(limit + usize::from(self.reach))], from);
            if hits.mask == 0 {
                return limit;
            }
            // Verdicts past the limit were reached on cut text.
            hits.next = hits.next.min(limit);
            hits.mask &= u64::MAX.checked_shl(limit.saturating_sub(hits.base).min(64) as u32).map_or(u64::MAX, |m| !m);
        }
        if hits.mask == 0 { limit } else { limit.min(hits.base + hits.mask.trailing_zeros() as usize) }
    }

    /// The first verdicts from `from` on that have a hit, if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn first_hits(&self, h: &[u8], from: usize) -> Hits {
        let reach = usize::from(self.reach).max(1);
        match &self.test {
            Test::Probes(test) => (test.find)(test.probes, reach, h, from),
            Test::Prefixes(test) => portable::find_prefixes(test, h, from),
            Test::Chars(chars) => kernel!(find_chars(chars, h, from)),
            Test::Run(set) => kernel!(find_run(set, reach, h, from)),
            Test::Pairs(table) => kernel!(find_pairs(table, 1, h, from)),
        }
    }

    /// As `first_hits`, for factors that leave at least `least` bytes, which may be fewer than the test reads. In a haystack
    /// of up to [`LINE`] bytes it judges every offset that leaves so many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn first_hits_leaving(&self, least: usize, h: &[u8], from: usize) -> Hits {
        match &self.test {
            Test::Probes(test) => {
                let reach = if h.len() <= LINE { least } else { self.reach.into() };
                (test.find)(test.probes, reach.max(1), h, from)
            }
            Test::Pairs(table) => kernel!(find_pairs(table, least, h, from)),
            _ => self.first_hits(h, from),
        }
    }

    /// A lower bound, not below `floor`, on the start of any match whose factor is at `hit` or later.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn earliest_start(&self, h: &[u8], hit: usize, floor: usize) -> usize {
        if self.before.is_empty() {
            floor.max(hit.saturating_sub(self.least_before as usize))
        } else {
            reach_back(self.before, h, hit.min(h.len()), floor)
        }
    }
}
