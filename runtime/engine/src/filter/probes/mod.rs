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
mod text;

use self::line::Line;
use super::Hits;
use crate::vector::{BLOCK, Entry, Vector};

/// A fingerprint of one or several strings of byte sets.
#[derive(Debug)]
pub struct Probes {
    /// Chosen while compiling, so that a program links only the loops that it uses.
    find: Entry<Probes, Found>,
    pub(super) probes: &'static [Probe],
    /// How many of `probes` are eager.
    pub(super) eager: usize,
    /// What those test for.
    pub(super) kind: u8,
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
        const fn entry<const KIND: u8>(eager: usize) -> Entry<Probes, Found> {
            match eager {
                0 | 1 => Entry::of::<Line<1, KIND>>(general::find),
                2 => Entry::of::<Line<2, KIND>>(general::find),
                3 => Entry::of::<Line<3, KIND>>(general::find),
                _ => Entry::of::<Line<4, KIND>>(general::find),
            }
        }
        let eager = match eager {
            0 => 1,
            1..=4 => eager as usize,
            _ => 4,
        };
        let (mut folds, mut span, mut index) = (false, 1, 0);
        while index < probes.len() {
            folds |= index < eager && probes[index].fold != 0;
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
        Probes { find, probes, eager, kind, span }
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

/// What the probes after the eager ones test for.
#[inline(always)]
fn later(kind: u8) -> u8 {
    if kind == BUCKETS { BUCKETS } else { SETS }
}

impl Probe {
    /// Nonzero in the lanes that pass. `BYTES` and `FOLDED` give flags.
    #[inline(always)]
    fn test<V: Vector>(&self, v: V, kind: u8, bytes: V::Bytes) -> V::Bytes {
        if kind <= FOLDED {
            return v.equal(if kind == FOLDED { v.or(bytes, v.splat(self.fold)) } else { bytes }, v.splat(self.byte));
        }
        let low = v.lookup(&self.low, v.and(bytes, v.splat(15)));
        let bits = v.and(low, v.lookup(&self.high, v.high_nibbles(bytes)));
        if kind == BUCKETS { bits } else { v.min(bits, v.splat(1)) }
    }
}

/// Whether any lane of `alive` has passed probes of this kind.
#[inline(always)]
fn any<V: Vector>(v: V, kind: u8, alive: &[V::Bytes]) -> bool {
    let mut all = v.splat(0);
    for &part in alive {
        all = v.or(all, part);
    }
    if kind <= FOLDED { v.any_flag(all) } else { v.any(all) }
}

/// A bit for each lane that is not zero in the first block of `alive`.
#[inline(always)]
fn bits<V: Vector>(v: V, alive: &[V::Bytes]) -> u64 {
    let mut dead = [v.splat(0); 4];
    for part in 0..V::PARTS {
        dead[part] = v.zeros(alive[part]);
    }
    !v.bits(dead)
}
