//! Classes with members of two bytes, such as `\p{Lu}` in Russian text.

use super::{byte_set::ByteSet, hits::Hits};
use crate::vector::{Routine, Vector};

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

/// The offsets of a block at which a character of two bytes lies wholly within it.
const WHOLE: u64 = u64::MAX >> 1;

/// Tells which of `leads`, the first bytes of characters in the block at `base`, start a member of two bytes. `pairs` is
/// as in [`Chars`]. Also gives the leads that it cannot judge: those of longer characters, and one in the last place.
///
/// It takes one pass over the block for each different first byte, and text in one script has few.
#[inline(always)]
pub(crate) fn two_byte_members<V: Vector>(v: V, pairs: &[ByteSet], h: &[u8], base: usize, leads: u64) -> (u64, u64) {
    let (mut members, mut unjudged, mut leads) = (0, leads & !WHOLE, leads & WHOLE);
    while leads != 0 {
        let lowest = leads & leads.wrapping_neg();
        if let Some(set) = pairs.get(usize::from(h[base + leads.trailing_zeros() as usize]).wrapping_sub(0xC2)) {
            let block = set.masks_in(v, h, base);
            let firsts = block.members & !block.tails;
            members |= firsts & (block.members & block.tails) >> 1;
            leads &= !firsts;
        } else {
            unjudged |= lowest;
        }
        leads &= !lowest;
    }
    (members, unjudged)
}

pub(super) struct FindChars;

impl Routine for FindChars {
    type Table = Chars;
    type Output = Hits;

    /// Each block decides 63 offsets, whose second bytes lie within it.
    #[inline(always)]
    fn run<V: Vector>(v: V, chars: &Chars, h: &[u8], mut from: usize, _: usize) -> Hits {
        while from < h.len() {
            let block = chars.bytes.masks_in(v, h, from);
            let mut mask = block.members;
            if block.high != 0 {
                mask |= two_byte_members(v, chars.pairs, h, from, chars.leads.masks_in(v, h, from).members).0;
            }
            if mask & WHOLE != 0 {
                return Hits { base: from, next: from + 63, mask: mask & WHOLE };
            }
            from += 63;
        }
        Hits::default()
    }
}
