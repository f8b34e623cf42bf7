//! Sets of bytes, and runs of their members.

use super::kernel;

/// A set of bytes, laid out for a vector shuffle: byte `b` is bit `b >> 4 & 7` of entry `(b >> 7) * 16 + (b & 15)`.
#[derive(Debug)]
pub struct ByteSet(pub [u8; 32]);

impl ByteSet {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte >> 3 & 16 | byte & 15)] >> (byte >> 4 & 7) & 1 != 0
    }

    /// The end of the run of members that starts at `at`.
    #[inline(never)]
    pub(crate) fn skip(&self, h: &[u8], at: usize) -> usize {
        kernel!(skip(self, h, at))
    }

    /// The start of the run of members that ends at the end of `h`, but not before `floor`.
    pub(crate) fn skip_back(&self, h: &[u8], floor: usize) -> usize {
        kernel!(skip_back(self, h, floor))
    }
}

/// A part of a pattern, as the bytes it can hold and the most of them.
#[derive(Debug)]
pub struct Stretch {
    /// The bytes, or `None` for any.
    pub bytes: Option<ByteSet>,
    /// The greatest length; `u32::MAX` for no limit.
    pub most: u32,
}

/// A lower bound, not below `floor`, on where `parts` start if they end at `end` or later. They are listed last first.
///
/// Taking each part as far back as it can go is monotone in `end`, which is why the bound covers later ends too.
#[inline]
pub(crate) fn reach_back(parts: &[Stretch], h: &[u8], end: usize, floor: usize) -> usize {
    parts.iter().fold(end.max(floor), |end, part| {
        let floor = if part.most == u32::MAX { floor } else { floor.max(end.saturating_sub(part.most as usize)) };
        match &part.bytes {
            Some(bytes) if end > floor && !bytes.contains(h[end - 1]) => end,
            Some(bytes) if end > floor => bytes.skip_back(&h[..end], floor),
            _ => floor,
        }
    })
}
