//! The probes of a filter, and the test that each makes.

use crate::{
    filter::hits::Hits,
    vector::{BLOCK, Entry, Vector},
    words::item,
};

/// A fingerprint of one or several strings of byte sets.
#[derive(Debug)]
pub struct Probes {
    /// Chosen while compiling, so that a program links only the loops that it uses.
    pub(super) loops: &'static Loops,
    pub(in crate::filter) probes: &'static [Probe],
    /// How many of `probes` are eager.
    pub(in crate::filter) eager: usize,
    /// What those test for.
    pub(in crate::filter) kind: u8,
    /// What the others test for.
    pub(super) later: u8,
    /// One more than the greatest offset of a probe. The loops rely on it to read within the haystack.
    pub(super) span: usize,
}

/// The loops for one kind and number of eager probes.
#[derive(Debug)]
pub(super) struct Loops {
    pub(super) line: Entry<Probes, Found>,
    pub(super) text: Entry<Probes, Found>,
}

/// From this many bytes on, no back end's loop for a line would keep the text.
const LONG: usize = 320;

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

/// An offset, and the verdicts on the 64 from there. All noes mean that there is no hit anywhere.
pub(in crate::filter) type Found = (usize, u64);

pub(super) const NOTHING: Found = (0, 0);

/// A flag beside a reach: a lone hit of the eager probes on a line may be given without trying the others.
pub(in crate::filter) const ROUGH: usize = 1 << 16;

/// Each probe compares one byte.
pub(in crate::filter) const BYTES: u8 = 0;
/// Each probe compares one byte, but for some bits, such as that of ASCII case.
pub(in crate::filter) const FOLDED: u8 = 1;
/// Each probe looks up both nibbles, and passes on any bit.
pub(in crate::filter) const SETS: u8 = 2;
/// Each probe looks up both nibbles, and some bit must pass them all.
pub(in crate::filter) const BUCKETS: u8 = 3;

impl Probes {
    /// The first hits from `from` on, among the offsets that leave `reach` bytes. A probe sees zeros past the end.
    /// `reach` may have the flag [`ROUGH`].
    #[inline(always)]
    pub(in crate::filter) fn find(&self, h: &[u8], from: usize, reach: usize) -> Hits {
        let (base, mask) = self.loops.line.call(self, h, from, reach);
        Hits { base, next: (base + BLOCK).min(end(h, reach % ROUGH)), mask }
    }

    /// The same without that flag, for a search that asks again after each hit, and so mostly has a long text ahead.
    #[inline(always)]
    pub(in crate::filter) fn find_again(&self, h: &[u8], from: usize, reach: usize) -> Hits {
        let entry = if from + LONG < h.len() { &self.loops.text } else { &self.loops.line };
        let (base, mask) = entry.call(self, h, from, reach);
        Hits { base, next: (base + BLOCK).min(end(h, reach)), mask }
    }
}

/// The first offset that leaves fewer than `reach` bytes.
#[inline(always)]
pub(super) fn end(h: &[u8], reach: usize) -> usize {
    (h.len() + 1).saturating_sub(reach)
}

impl Probe {
    /// Whether the tables pass one byte or two, and `fold` and `byte` pass the same.
    #[inline]
    pub(super) const fn only_compares(&self) -> bool {
        let (one, other) = (self.byte as u32, (self.byte & !self.fold) as u32);
        self.fold.count_ones() <= 1
            && self.byte & self.fold == self.fold
            && u128::from_le_bytes(self.low) == 1 << (one % 16 * 8) | 1 << (other % 16 * 8)
            && u128::from_le_bytes(self.high) == 1 << (one / 16 * 8) | 1 << (other / 16 * 8)
    }

    /// The bits that pass, for a factor at the start of `text`.
    #[inline(always)]
    pub(super) fn buckets(&self, text: &[u8]) -> u8 {
        let byte = usize::from(item(text, self.offset.into()));
        self.low[byte % 16] & self.high[byte / 16]
    }

    /// Clears the lanes of `alive` in which `bytes` fail. `BYTES` and `FOLDED` turn flags into flags.
    #[inline(always)]
    pub(super) fn test<V: Vector>(&self, v: V, kind: u8, bytes: V::Bytes, alive: V::Bytes) -> V::Bytes {
        match kind {
            BYTES => v.and(alive, v.equal(bytes, v.splat(self.byte))),
            FOLDED => v.and(alive, v.equal(v.or(bytes, v.splat(self.fold)), v.splat(self.byte))),
            SETS => v.min(alive, v.by_nibbles(&self.low, &self.high, bytes)),
            _ => v.and(alive, v.by_nibbles(&self.low, &self.high, bytes)),
        }
    }
}
