//! The filter for hundreds of strings: shift-or over pairs of bytes, as in Hyperscan's FDR.
//!
//! The entry of a pair has a byte for each of the eight offsets before it, with a bit for each bucket that the pair
//! rules out there. An offset is a hit if the eight pairs from it leave some bucket.

use super::hits::Hits;
use crate::vector::{BASELINE, BLOCK, Baseline, Mask, Narrow, Routine, Vector, pad_to_16};

/// The number of entries in a table of pairs.
pub(super) const PAIRS: usize = 4096;

type Table = [u8; 8 * PAIRS];
type Sixteen = <Baseline as Vector>::Bytes;

/// As little-endian numbers of 16 bits, the index of a pair `x` is `x & 0x007F ^ x >> 2 & 0x0FC0`.
const KEPT: [[u8; 2]; BLOCK / 2] = [[0x7F, 0x00]; BLOCK / 2];
const SHIFTED: [[u8; 2]; BLOCK / 2] = [[0xC0, 0x0F]; BLOCK / 2];

/// The indices of the pairs of a block: those at even offsets, then those at odd ones.
#[repr(align(64))]
struct Indices([[[u8; 2]; BLOCK / 2]; 2]);

impl Indices {
    const ZEROS: Indices = Indices([[[0; 2]; BLOCK / 2]; 2]);

    /// Takes the 64 pairs from `at`, with zeros for bytes past the end.
    #[inline(always)]
    fn fill<V: Vector>(&mut self, v: V, h: &[u8], at: usize) {
        let (kept, shifted) = (v.load(KEPT.as_flattened(), 0), v.load(SHIFTED.as_flattened(), 0));
        for (odd, indices) in self.0.iter_mut().enumerate() {
            for (part, &pairs) in v.load_block(h, at + odd)[..V::PARTS].iter().enumerate() {
                let index = v.xor(v.and(pairs, kept), v.and(v.quarter_pairs(pairs), shifted));
                v.store(index, &mut indices.as_flattened_mut()[part * V::LANES..]);
            }
        }
    }

    /// What the eight pairs from `first` rule out, for the 15 offsets that start seven before it.
    #[inline(always)]
    fn ruled_out(&self, table: &Table, first: usize) -> Sixteen {
        let (v, mut all) = (BASELINE, BASELINE.splat(0));
        for pair in (0..8).rev() {
            // Loading each index from memory is cheaper than extracting it from a vector, as the compiler would.
            let place = core::ptr::from_ref(&self.0[pair % 2][first / 2 + pair / 2]);
            // SAFETY: the pointer is made from a reference to two bytes, at an even offset in an aligned type.
            let index = u16::from_le(unsafe { place.cast::<u16>().read_volatile() });
            // SAFETY: the masks leave an index twelve bits, so its entry is in the table.
            let entry = unsafe { &*table.as_ptr().cast::<[u8; 8]>().add(index.into()) };
            all = v.or(v.shift_up(all), v.load_half(entry));
        }
        all
    }
}

/// Judges at least the offsets that leave as many bytes as the extra argument.
pub(super) struct FindPairs;

impl Routine for FindPairs {
    type Table = Table;
    type Output = Hits;

    #[inline(always)]
    fn run<V: Vector>(wide: V, table: &Table, h: &[u8], from: usize, least: usize) -> Hits {
        let v = BASELINE;
        // The last verdict that is wanted comes with the pair just before this.
        let end = (h.len() + 8).saturating_sub(least.max(1));
        let mut spare = [0; 16];
        let h = pad_to_16(h, &mut spare);
        // What the last eight pairs ruled out. The first seven verdicts of all are on offsets before `from`.
        let mut earlier = v.load(&(0x00FF_FFFF_FFFF_FFFF_u128 << 64).to_le_bytes(), 0);
        // Indices are stored a block before they are loaded, so that the loads do not wait for the store.
        let mut blocks = [Indices::ZEROS; 2];
        let [mut now, mut next] = blocks.each_mut();
        let mut at = from;
        now.fill(wide, h, at);
        while at < end {
            let (mut mask, mut done, left) = (0, 0, end - at);
            if left > BLOCK {
                next.fill(wide, h, at + BLOCK);
            }
            for first in (0..left.min(BLOCK).div_ceil(16)).map(|group| 16 * group) {
                let (front, back) = (now.ruled_out(table, first), now.ruled_out(table, first + 8));
                let ruled_out = v.or(front, v.straddle(earlier, back));
                mask |= v.mask(v.equal(ruled_out, v.splat(0xFF))).not().bits() << first;
                (earlier, done) = (back, first + 16);
            }
            (now, next) = (next, now);
            if mask != 0 {
                let early = (from + 7).saturating_sub(at);
                return Hits { base: at + early - 7, next: at + done - 7, mask: mask >> early };
            }
            at += BLOCK;
        }
        Hits::default()
    }
}
