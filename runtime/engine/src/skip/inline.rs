//! Sixteen-byte tests that generated code inlines with constant ranges. SSE2 is on every x86-64, so they need no
//! detection, which would cost more than the short runs they are for.

use super::{by_target, byte_set::ByteSet};

/// The bytes from the first to the second.
pub type Range = (u8, u8);

/// The end of the run of `set` that starts at `at`. `set` is `ranges` if `inside`, and their complement if not.
/// `tail` gives what the function of that name does.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_run<const N: usize>(
    h: &[u8],
    mut at: usize,
    inside: bool,
    ranges: [Range; N],
    set: &ByteSet,
    tail: impl Fn() -> [u8; 16],
) -> usize {
    let stops = |block: &[u8; 16]| range_mask(block, &ranges) ^ if inside { 0xFFFF } else { 0 };
    // A bound that the compiler cannot see through keeps it from unrolling the loop at every use.
    let near = &h[..h.len().min(at + 96)];
    while let Some(block) = near.get(at..).and_then(<[u8]>::first_chunk) {
        let stops = stops(block);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += 16;
    }
    if near.len() < h.len() {
        return set.skip(h, at);
    }
    in_tail(h, at, stops(&tail()))
}

/// As `skip_run`, for a loop that also takes any of `firsts` unless one of `seconds` follows. It may stop too early.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_pairs(
    h: &[u8],
    mut at: usize,
    inside: bool,
    [ranges, firsts, seconds]: [&[Range]; 3],
    tail: impl Fn() -> [u8; 16],
) -> usize {
    let stops = |block: &[u8; 16]| {
        let harmless = range_mask(block, firsts) & !(range_mask(block, seconds) >> 1 | 1 << 15);
        (range_mask(block, ranges) ^ if inside { 0xFFFF } else { 0 }) & !harmless
    };
    while let Some(block) = h.get(at..).and_then(<[u8]>::first_chunk) {
        let stops = stops(block);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += 16;
    }
    in_tail(h, at, stops(&tail()))
}

/// The first stop from `at` on, given those in the last 16 bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn in_tail(h: &[u8], at: usize, stops: u32) -> usize {
    at + ((stops | 1 << 16) >> (at + 16 - h.len()).min(16)).trailing_zeros() as usize
}

/// The last 16 bytes of `h`. If it has fewer, the first ones mean nothing.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn tail(h: &[u8]) -> [u8; 16] {
    match h.last_chunk() {
        Some(&block) => block,
        None => short_tail(h),
    }
}

/// As `tail`, with no branch on lengths from 4 up, for haystacks that are often short.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn short_tail(h: &[u8]) -> [u8; 16] {
    let word = |back: usize| {
        let at = h.len().saturating_sub(back);
        let bytes = h.get(at..).and_then(<[u8]>::first_chunk).copied().unwrap_or_default();
        u128::from(u32::from_le_bytes(bytes).wrapping_shl(8 * (back + at - h.len()) as u32))
    };
    let words = if h.len() < 4 {
        h.iter().fold(0, |words, &byte| words >> 8 | u128::from(byte) << 120)
    } else {
        word(16) | word(12) << 32 | word(8) << 64 | word(4) << 96
    };
    words.to_le_bytes()
}

/// For each of 16 places, one range that its byte may be in: all the lowest bytes, then all the widths.
pub type Bounds = [u8; 32];

/// Whether each of the first `N` bytes of `h`, 8 or 16, is within some of `bounds` for its place.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fits<const N: usize>(h: &[u8], bounds: &[Bounds]) -> bool {
    let mut block = [0; 16];
    block[..N].copy_from_slice(&h[..N]);
    !bounds_mask(&block, bounds) & ((1 << N) - 1) == 0
}

by_target!({
    use core::arch::x86_64::*;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load(bytes: &[u8]) -> __m128i {
        // SAFETY: the build has SSE2, and the slice has the 16 bytes that are read.
        unsafe { _mm_loadu_si128(bytes[..16].as_ptr().cast()) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn range_mask(block: &[u8; 16], ranges: &[Range]) -> u32 {
        // SAFETY: the build has SSE2, and nothing here touches memory.
        unsafe {
            let (bytes, mut any) = (load(block), _mm_setzero_si128());
            for &(low, high) in ranges {
                let above = _mm_sub_epi8(bytes, _mm_set1_epi8(low.cast_signed()));
                let clamped = _mm_min_epu8(above, _mm_set1_epi8(high.wrapping_sub(low).cast_signed()));
                any = _mm_or_si128(any, _mm_cmpeq_epi8(above, clamped));
            }
            _mm_movemask_epi8(any).cast_unsigned()
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bounds_mask(block: &[u8; 16], bounds: &[Bounds]) -> u32 {
        // SAFETY: the build has SSE2, and `load` checks its reads.
        unsafe {
            let (bytes, mut any) = (load(block), _mm_setzero_si128());
            for bounds in bounds {
                let above = _mm_sub_epi8(bytes, load(bounds));
                any = _mm_or_si128(any, _mm_cmpeq_epi8(above, _mm_min_epu8(above, load(&bounds[16..]))));
            }
            _mm_movemask_epi8(any).cast_unsigned()
        }
    }
} else {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn range_mask(block: &[u8; 16], ranges: &[Range]) -> u32 {
        let within = |byte: u8| ranges.iter().fold(false, |any, &(low, high)| any | (byte.wrapping_sub(low) <= high.wrapping_sub(low)));
        block.iter().enumerate().fold(0, |mask, (place, &byte)| mask | u32::from(within(byte)) << place)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bounds_mask(block: &[u8; 16], bounds: &[Bounds]) -> u32 {
        block.iter().enumerate().fold(0, |mask, (place, &byte)| {
            let within = bounds.iter().any(|bounds| byte.wrapping_sub(bounds[place]) <= bounds[16 + place]);
            mask | u32::from(within) << place
        })
    }
});
