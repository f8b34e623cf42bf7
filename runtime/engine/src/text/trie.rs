//! A map from code points to small numbers.

use crate::words::{item, u16_at, u32_at};

/// Two lookups for the basic plane, and a binary search above it.
#[derive(Debug)]
pub struct Trie {
    /// For each block of 64 code points, its number in `leaves` (16 bits). Blocks past the end use `ranges`.
    pub index: &'static [u8],
    /// Blocks of 64 values.
    pub leaves: &'static [u8],
    /// Whether those are four to a byte, the lowest bits first.
    pub packed: bool,
    /// Ascending entries of 32 bits: the first code point of a range, times 256, plus its value.
    pub ranges: &'static [u8],
}

impl Trie {
    #[inline]
    pub(crate) fn get(&self, point: u32) -> u8 {
        let block = (point >> 6) as usize;
        if block < self.index.len() / 2 {
            let entry = u16_at(self.index, block) * 64 + (point & 63) as usize;
            if self.packed { item(self.leaves, entry / 4) >> (entry % 4 * 2) & 3 } else { item(self.leaves, entry) }
        } else {
            self.search(point)
        }
    }

    #[inline(never)]
    fn search(&self, point: u32) -> u8 {
        let (mut low, mut high) = (0, self.ranges.len() / 4);
        while low < high {
            let middle = (low + high) / 2;
            (low, high) =
                if u32_at(self.ranges, middle) >> 8 <= point as usize { (middle + 1, high) } else { (low, middle) };
        }
        low.checked_sub(1).map_or(0, |entry| u32_at(self.ranges, entry) as u8)
    }
}

/// Tells `\s` (1), `\d` (2) and the rest of `\w` (3) from other code points (0), for every pattern that needs no more.
///
/// Generated modules rely on these values, so a new version of Unicode gets a new table beside this one.
/// A test in the compiler checks them against its Unicode data.
pub static PERL_16: Trie = Trie {
    index: include_bytes!("perl16/index.bin"),
    leaves: include_bytes!("perl16/leaves.bin"),
    packed: true,
    ranges: include_bytes!("perl16/ranges.bin"),
};
