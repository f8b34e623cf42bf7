//! The filter for one or a few strings: tests of the bytes at a few offsets, made for many offsets at once.
//!
//! For `Sherlock`, the *eager* probes might ask for `S` at offset 0 and `k` at 7. They see all the text, and the other
//! probes see only what passes them. Three loops do this, and each hands on what it is not made for:
//!
//! | Loop | Takes |
//! |---|---|
//! | `line` | A haystack of a few registers, with no branch on its length |
//! | `text` | A longer one |
//! | `general` | Anything, on any processor. It alone is not compiled for each kind and number of eager probes. |

pub(super) mod general;
pub(super) mod line;
mod registers;
mod text;

use self::line::Line;
use super::Hits;
use crate::vector::{BLOCK, Entry, Vector};

/// A fingerprint of one or several strings of byte sets.
#[derive(Debug)]
pub struct Probes {
    /// Chosen while compiling, so that a program links only the loops that it uses.
    find: &'static Entry<Probes, Found>,
    pub(super) probes: &'static [Probe],
    /// How many of `probes` are eager.
    pub(super) eager: usize,
    /// What those test for.
    pub(super) kind: u8,
    /// What the others test for.
    later: u8,
    /// One more than the greatest offset of a probe. The loops rely on it to read within the haystack.
    span: usize,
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

/// An offset, and the verdicts on the 64 from there. All noes mean that there is no hit anywhere.
pub(super) type Found = (usize, u64);

const NOTHING: Found = (0, 0);

/// Each probe compares one byte.
pub(super) const BYTES: u8 = 0;
/// Each probe compares one byte, but for some bits, such as that of ASCII case.
pub(super) const FOLDED: u8 = 1;
/// Each probe looks up both nibbles, and passes on any bit.
pub(super) const SETS: u8 = 2;
/// Each probe looks up both nibbles, and some bit must pass them all.
pub(super) const BUCKETS: u8 = 3;

impl Probes {
    /// The first `eager` of `probes`, from 1 to 4, are tried on all the text, and the rest where those pass.
    ///
    /// If `exact`, the eager probes use `fold` and `byte`, which is cheaper. If `bucketed`, one bit must pass all the
    /// probes, as in Teddy; if not, each probe passes on any bit.
    #[inline]
    pub const fn new(eager: u8, exact: bool, bucketed: bool, probes: &'static [Probe]) -> Probes {
        const fn entry<const KIND: u8>(eager: usize) -> &'static Entry<Probes, Found> {
            match eager {
                0 | 1 => const { &Entry::of::<Line<1, KIND>>(general::find) },
                2 => const { &Entry::of::<Line<2, KIND>>(general::find) },
                3 => const { &Entry::of::<Line<3, KIND>>(general::find) },
                _ => const { &Entry::of::<Line<4, KIND>>(general::find) },
            }
        }
        let eager = match eager {
            0 => 1,
            1..=4 => eager as usize,
            _ => 4,
        };
        let (mut folds, mut compares, mut span, mut index) = (false, exact, 1, 0);
        while index < probes.len() {
            folds |= index < eager && probes[index].fold != 0;
            compares = compares && (index < eager || probes[index].only_compares());
            if probes[index].offset as usize >= span {
                span = probes[index].offset as usize + 1;
            }
            index += 1;
        }
        let (kind, find) = match (exact, folds, bucketed) {
            (true, false, _) => (BYTES, entry::<BYTES>(eager)),
            (true, true, _) => (FOLDED, entry::<FOLDED>(eager)),
            (false, _, false) => (SETS, entry::<SETS>(eager)),
            (false, _, true) => (BUCKETS, entry::<BUCKETS>(eager)),
        };
        let later = match (compares, kind) {
            (true, _) => FOLDED,
            (false, BUCKETS) => BUCKETS,
            (false, _) => SETS,
        };
        Probes { find, probes, eager, kind, later, span }
    }

    /// The first hits from `from` on, among the offsets that leave `reach` bytes. A probe sees zeros past the end.
    #[inline(always)]
    pub(super) fn find(&self, h: &[u8], from: usize, reach: usize) -> Hits {
        let (base, mask) = self.find.call(self, h, from, reach);
        Hits { base, next: (base + BLOCK).min(end(h, reach)), mask }
    }
}

/// The first offset that leaves fewer than `reach` bytes.
#[inline(always)]
fn end(h: &[u8], reach: usize) -> usize {
    (h.len() + 1).saturating_sub(reach)
}

impl Probe {
    /// Whether the tables pass one byte or two, and `fold` and `byte` pass the same.
    #[inline]
    const fn only_compares(&self) -> bool {
        let (one, other) = (self.byte as u32, (self.byte & !self.fold) as u32);
        self.fold.count_ones() <= 1
            && self.byte & self.fold == self.fold
            && u128::from_le_bytes(self.low) == 1 << (one % 16 * 8) | 1 << (other % 16 * 8)
            && u128::from_le_bytes(self.high) == 1 << (one / 16 * 8) | 1 << (other / 16 * 8)
    }

    /// The bits that pass, for a factor at the start of `text`.
    #[inline(always)]
    fn buckets(&self, text: &[u8]) -> u8 {
        let byte = usize::from(text[usize::from(self.offset)]);
        self.low[byte % 16] & self.high[byte / 16]
    }

    /// Clears the lanes of `alive` in which `bytes` fail. `BYTES` and `FOLDED` turn flags into flags.
    #[inline(always)]
    fn test<V: Vector>(&self, v: V, kind: u8, bytes: V::Bytes, alive: V::Bytes) -> V::Bytes {
        match kind {
            BYTES => v.and(alive, v.equal(bytes, v.splat(self.byte))),
            FOLDED => v.and(alive, v.equal(v.or(bytes, v.splat(self.fold)), v.splat(self.byte))),
            SETS => v.min(alive, v.by_nibbles(&self.low, &self.high, bytes)),
            _ => v.and(alive, v.by_nibbles(&self.low, &self.high, bytes)),
        }
    }
}
