//! Sixteen-byte tests that generated code inlines with constant ranges. SSE2 is on every x86-64, so they need no
//! detection, which would cost more than the short runs they are for.

use super::{by_target, byte_set::ByteSet};

/// The bytes from the first to the second.
pub type Range = (u8, u8);

#[inline(always)]
fn in_ranges(byte: u8, ranges: &[Range]) -> bool {
    ranges.iter().fold(false, |any, &(low, high)| any | (byte.wrapping_sub(low) <= high.wrapping_sub(low)))
}

/// The end of the run of `set` that starts at `at`. `set` is `ranges` if `inside`, and their complement if not.
#[inline(always)]
pub fn skip_run<const N: usize>(h: &[u8], mut at: usize, inside: bool, ranges: [Range; N], set: &ByteSet) -> usize {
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
    if let Some(block) = h.last_chunk() {
        let seen = (at + 16 - h.len()).min(16);
        return at + ((stops(block) | 1 << 16) >> seen).trailing_zeros() as usize;
    }
    while at < h.len() && in_ranges(h[at], &ranges) == inside {
        at += 1;
    }
    at
}

/// For each of 16 places, one range that its byte may be in: all the lowest bytes, then all the widths.
pub type Bounds = [u8; 32];

/// Whether each of the first `N` bytes of `h`, 8 or 16, is within some of `bounds` for its place.
#[inline(always)]
pub fn fits<const N: usize>(h: &[u8], bounds: &[Bounds]) -> bool {
    let mut block = [0; 16];
    block[..N].copy_from_slice(&h[..N]);
    !bounds_mask(&block, bounds) & ((1 << N) - 1) == 0
}

by_target!({
    use core::arch::x86_64::*;

    #[inline(always)]
    fn load(bytes: &[u8]) -> __m128i {
        // SAFETY: the build has SSE2, and the slice has the 16 bytes that are read.
        unsafe { _mm_loadu_si128(bytes[..16].as_ptr().cast()) }
    }

    #[inline(always)]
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

    #[inline(always)]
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
    #[inline(always)]
    fn range_mask(block: &[u8; 16], ranges: &[Range]) -> u32 {
        block.iter().enumerate().fold(0, |mask, (place, &byte)| mask | u32::from(in_ranges(byte, ranges)) << place)
    }

    #[inline(always)]
    fn bounds_mask(block: &[u8; 16], bounds: &[Bounds]) -> u32 {
        block.iter().enumerate().fold(0, |mask, (place, &byte)| {
            let within = bounds.iter().any(|bounds| byte.wrapping_sub(bounds[place]) <= bounds[16 + place]);
            mask | u32::from(within) << place
        })
    }
});
