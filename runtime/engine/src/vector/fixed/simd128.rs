//! The back end for WebAssembly. A module that uses SIMD loads only where it is supported, so the build decides.

use core::arch::wasm32::*;

use crate::vector::{
    mask::Packed,
    partial,
    traits::{Block, Narrow, Routine, Vector},
};

#[derive(Clone, Copy)]
pub(crate) struct Simd128;

impl Vector for Simd128 {
    type Bytes = v128;
    type Mask = Packed<16, 1>;
    type Window = ();
    const LANES: usize = 16;

    #[inline(never)]
    fn call<R: Routine>(self, table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output {
        R::run(self, table, h, at, extra)
    }

    #[inline(always)]
    unsafe fn read(self, from: *const u8) -> v128 {
        // SAFETY: the caller vouches for the 16 bytes, and the load needs no alignment.
        unsafe { v128_load(from.cast()) }
    }

    #[inline(always)]
    fn load_padded(self, h: &[u8], at: usize) -> v128 {
        partial::slide(self, h, at)
    }

    #[inline(always)]
    fn window(self, _: &[u8], most: usize) -> Option<((), usize)> {
        (most >= 16).then_some(((), 16))
    }

    #[inline(always)]
    fn store(self, bytes: v128, to: &mut [u8]) {
        // SAFETY: the slice has the 16 bytes that are written, and the store needs no alignment.
        unsafe { v128_store(to[..16].as_mut_ptr().cast(), bytes) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> v128 {
        u8x16_splat(byte)
    }

    #[inline(always)]
    fn and(self, a: v128, b: v128) -> v128 {
        v128_and(a, b)
    }

    #[inline(always)]
    fn or(self, a: v128, b: v128) -> v128 {
        v128_or(a, b)
    }

    #[inline(always)]
    fn xor(self, a: v128, b: v128) -> v128 {
        v128_xor(a, b)
    }

    #[inline(always)]
    fn min(self, a: v128, b: v128) -> v128 {
        u8x16_min(a, b)
    }

    #[inline(always)]
    fn equal(self, a: v128, b: v128) -> v128 {
        u8x16_eq(a, b)
    }

    #[inline(always)]
    fn high_nibbles(self, bytes: v128) -> v128 {
        u8x16_shr(bytes, 4)
    }

    #[inline(always)]
    fn quarter_pairs(self, bytes: v128) -> v128 {
        u16x8_shr(bytes, 2)
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 16], indices: v128) -> v128 {
        u8x16_swizzle(self.load(table, 0), indices)
    }

    #[inline(always)]
    fn any(self, bytes: v128) -> bool {
        v128_any_true(bytes)
    }

    #[inline(always)]
    fn mask(self, flags: v128) -> Self::Mask {
        Packed(u8x16_bitmask(flags).into())
    }

    #[inline(always)]
    fn bits(self, [a, b, c, d]: Block<Self>) -> u64 {
        self.mask(a).0 | self.mask(b).0 << 16 | self.mask(c).0 << 32 | self.mask(d).0 << 48
    }
}

impl Narrow for Simd128 {
    #[inline(always)]
    fn within(self, bytes: v128, low: v128, width: v128) -> v128 {
        u8x16_le(u8x16_sub(bytes, low), width)
    }

    #[inline(always)]
    fn load_half(self, bytes: &[u8; 8]) -> v128 {
        u64x2(u64::from_le_bytes(*bytes), 0)
    }

    #[inline(always)]
    fn shift_up(self, bytes: v128) -> v128 {
        u8x16_shuffle::<16, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14>(bytes, u8x16_splat(0))
    }

    #[inline(always)]
    fn straddle(self, a: v128, b: v128) -> v128 {
        u64x2_shuffle::<1, 2>(a, b)
    }
}
