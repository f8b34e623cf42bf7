//! The filter for thousands of strings: a hash of the first bytes at each offset.

use super::hits::Hits;

/// A table of the prefixes of very many strings.
#[derive(Debug)]
pub struct Prefixes {
    /// The bits of the eight bytes at an offset, little-endian, that count.
    pub mask: u64,
    /// A bit for each value of the top bits of those bytes times `0x9E3779B97F4A7C15`. Its length is a power of two.
    pub table: &'static [u8],
}

/// The hash of a prefix that has been masked, as a number of `bits` bits.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn prefix_hash(prefix: u64, bits: u32) -> usize {
    (prefix.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 1 >> (63 - bits)) as usize
}

impl Prefixes {
    /// Needs no vectors: its time goes into loads from the table.
    pub(super) fn find(&self, h: &[u8], mut from: usize) -> Hits {
        let Some(bits) = (8 * self.table.len()).checked_ilog2() else { return Hits::default() };
        let passes = |window: &[u8]| {
            let prefix = window.first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes));
            let hash = prefix_hash(prefix & self.mask, bits);
            u64::from(self.table[hash / 8] >> (hash % 8) & 1)
        };
        while from < h.len() {
            let mut padded = [0; 71];
            let block = h[from..].first_chunk::<71>().unwrap_or_else(|| {
                padded[..h.len() - from].copy_from_slice(&h[from..]);
                &padded
            });
            let len = (h.len() - from).min(64);
            let mask = (0..len).rev().fold(0, |mask, at| 2 * mask + passes(&block[at..]));
            if mask != 0 {
                return Hits { base: from, next: from + len, mask };
            }
            from += len;
        }
        Hits::default()
    }
}
