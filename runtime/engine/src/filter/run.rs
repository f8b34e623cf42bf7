//! The filter for a long run of bytes from one set, such as `[0-9a-f]{32}`.

use super::{byte_set::ByteSet, hits::Hits};
use crate::vector::{Routine, Vector};

/// Finds where runs of a length, the extra argument, start.
pub(super) struct FindRun;

impl Routine for FindRun {
    type Table = ByteSet;
    type Output = Hits;

    #[inline(always)]
    fn run<V: Vector>(v: V, set: &ByteSet, h: &[u8], mut from: usize, len: usize) -> Hits {
        if !V::SHUFFLES || len > 32 {
            return by_windows(set, h, from, len);
        }
        // Each block of 64 bytes decides the offsets whose run would end within it.
        let decided = 65 - len;
        let doubled = 1 << len.ilog2();
        while from + len <= h.len() {
            let mut mask = set.masks_in(v, h, from).members;
            for shift in [1, 2, 4, 8, 16] {
                mask &= mask >> (shift & (doubled - 1));
            }
            mask &= mask >> (len - doubled);
            if mask != 0 {
                return Hits { base: from, next: from + decided, mask };
            }
            from += decided;
        }
        Hits::default()
    }
}

/// Tests each window from its far end, so that one outsider rules out the whole window.
fn by_windows(set: &ByteSet, h: &[u8], mut from: usize, len: usize) -> Hits {
    while from + len <= h.len() {
        match set.skip_back(&h[..from + len], from) {
            start if start == from => return Hits { base: from, next: from + 1, mask: 1 },
            start => from = start,
        }
    }
    Hits::default()
}
