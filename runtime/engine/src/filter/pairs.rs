//! The filter for hundreds of strings: shift-or over pairs of bytes, as in Hyperscan's FDR.
//!
//! The entry of a pair has a byte for each of the eight offsets before it, with a bit for each bucket that the pair
//! rules out there. An offset is a hit if the eight pairs from it leave some bucket.

use super::Hits;
use crate::vector::{BASELINE, BLOCK, Baseline, Mask, Narrow, Routine, Vector};

/// The number of entries in a table of pairs.
pub(super) const PAIRS: usize = 4096;

type Table = [u8; 8 * PAIRS];
type Sixteen = <Baseline as Vector>::Bytes;

/// Where a pair has its entry. The first byte is the low one.
#[inline(always)]
fn pair_index(pair: u16) -> u16 {
    pair & 0x7F ^ pair >> 2 & 0x0FC0
}

/// The indices of the pairs of a block: those at even offsets, then those at odd ones.
struct Indices([[u16; BLOCK / 2]; 2]);

impl Indices {
    /// Takes the 64 pairs from `at`, with zeros for bytes past the end.
    #[inline(always)]
    fn fill<V: Vector>(&mut self, v: V, h: &[u8], at: usize) {
        let mut padded = [0; BLOCK];
        for (odd, indices) in self.0.iter_mut().enumerate() {
            let bytes = match h.get(at + odd..).and_then(<[u8]>::first_chunk::<BLOCK>) {
                Some(bytes) => bytes,
                None => {
                    for start in (0..V::PARTS).map(|part| part * V::LANES) {
                        v.store(v.load_padded(h, at + odd + start), &mut padded[start..]);
                    }
                    &padded
                }
            };
            // The compiler makes vector instructions of this.
            for (pair, index) in indices.iter_mut().enumerate() {
                *index = pair_index(u16::from_le_bytes([bytes[2 * pair], bytes[2 * pair + 1]]));
            }
        }
    }

    /// What the eight pairs from `first` rule out, for the 15 offsets that start seven before it.
    #[inline(always)]
    fn ruled_out(&self, table: &Table, first: usize) -> Sixteen {
        let (v, mut all) = (BASELINE, BASELINE.splat(0));
        for pair in (0..8).rev() {
            // Loading each index from memory is cheaper than extracting it from a vector, as the compiler would.
            // SAFETY: the pointer is made from a reference.
            let index = unsafe { core::ptr::read_volatile(&self.0[pair % 2][first / 2 + pair / 2]) };
            // SAFETY: an index is zero or from `pair_index`, so it has twelve bits, and its entry is in the table.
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
        // What the last eight pairs ruled out. The first seven verdicts of all are on offsets before `from`.
        let mut earlier = v.load(&(0x00FF_FFFF_FFFF_FFFF_u128 << 64).to_le_bytes(), 0);
        // Indices are stored a block before they are loaded, so that the loads do not wait for the store.
        let (mut now, mut next) = (&mut Indices([[0; BLOCK / 2]; 2]), &mut Indices([[0; BLOCK / 2]; 2]));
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
