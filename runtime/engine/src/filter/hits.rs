//! What a filter reports.

/// A filter's verdict on the offsets from `base` to just before `next`: one bit each.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hits {
    pub(crate) base: usize,
    pub(crate) next: usize,
    pub(crate) mask: u64,
}

/// A mask of the lowest `count` bits, or of all if that is 64 or more.
#[inline(always)]
pub(super) fn low_bits(count: usize) -> u64 {
    if count < 64 { (1 << count) - 1 } else { u64::MAX }
}
