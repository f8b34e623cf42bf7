//! The back end for AVX2, with the bit instructions that came with it.

use core::arch::x86_64::*;

use super::{
    barriers::{Function, hidden, opaque},
    sse::Sse,
};
use crate::vector::{
    mask::Packed,
    traits::{Block, Kernel, Routine, Vector},
};

#[derive(Clone, Copy)]
struct Avx2(());

/// # Safety
///
/// The processor must have the features that this enables, as for `routine`.
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) unsafe fn kernel<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Avx2(()))
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) unsafe fn routine<R: Routine>(table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output {
    R::run(Avx2(()), table, h, at, extra)
}

/// From any offset up to 8, a mask that selects eight words less that many.
static WORDS: [i32; 16] = [-1, -1, -1, -1, -1, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0];

impl Avx2 {
    #[inline(always)]
    fn half(self) -> Sse<true> {
        // SAFETY: AVX2 includes SSSE3.
        unsafe { Sse::new() }
    }
}

impl Vector for Avx2 {
    type Bytes = __m256i;
    type Mask = Packed<32, 1>;
    type Window = __m256i;
    const LANES: usize = 32;

    #[inline(always)]
    fn call<R: Routine>(self, table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output {
        // SAFETY: `self` proves that the processor has the features.
        unsafe { hidden(const { &(routine::<R> as Function<R>) })(table, h, at, extra) }
    }

    #[inline(always)]
    unsafe fn read(self, from: *const u8) -> __m256i {
        // SAFETY: the caller vouches for the 32 bytes.
        unsafe { from.cast::<__m256i>().read_unaligned() }
    }

    /// A window has whole words of four bytes.
    ///
    /// A processor never faults on the lanes that a masked load leaves out, but QEMU does. So there is no narrow window
    /// if those could pass the page of the haystack's last byte. No page is smaller than 4 KiB.
    #[inline(always)]
    fn window(self, h: &[u8], most: usize) -> Option<(__m256i, usize)> {
        let left_in_page = h.as_ptr_range().end.addr().wrapping_neg() % 4096;
        let width = most.min(32) & !3;
        if most.wrapping_sub(1) < 3 || left_in_page + width < 32 {
            return None;
        }
        // SAFETY: `width` is at most 32, so the 32 bytes lie within the 64 of `WORDS`.
        Some((unsafe { self.read(WORDS.as_ptr().cast::<u8>().add(32 - width)) }, width))
    }

    #[inline(always)]
    unsafe fn read_window(self, window: __m256i, from: *const u8) -> __m256i {
        // SAFETY: `self` proves AVX2, the caller vouches for the words that are selected, and `window` has checked that
        // the others are in a page that can be read.
        unsafe { _mm256_maskload_epi32(from.cast(), window) }
    }

    #[inline(always)]
    fn clip(self, window: __m256i, bytes: __m256i) -> __m256i {
        self.and(window, bytes)
    }

    #[inline(always)]
    fn store(self, bytes: __m256i, to: &mut [u8]) {
        // SAFETY: the slice has the 32 bytes that are written.
        unsafe { to[..32].as_mut_ptr().cast::<__m256i>().write_unaligned(bytes) }
    }

    operations! {
        fn load_padded(self, h: &[u8], at: usize) -> __m256i {
            let half = self.half();
            if h.len() < 16 {
                _mm256_zextsi128_si256(half.load_padded(h, at))
            } else {
                _mm256_set_m128i(half.load_padded(h, at + 16), half.load_padded(h, at))
            }
        }
        fn splat(self, byte: u8) -> __m256i { _mm256_set1_epi8(byte as i8) }
        fn and(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(self, a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn xor(self, a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
        fn min(self, a: __m256i, b: __m256i) -> __m256i { _mm256_min_epu8(a, b) }
        fn equal(self, a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi8(a, b) }
        fn high_nibbles(self, bytes: __m256i) -> __m256i { self.and(_mm256_srli_epi16::<4>(bytes), self.splat(15)) }
        fn quarter_pairs(self, bytes: __m256i) -> __m256i { _mm256_srli_epi16::<2>(bytes) }
        fn lookup(self, table: &[u8; 16], indices: __m256i) -> __m256i {
            _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(self.half().load(table, 0)), indices)
        }
        fn any(self, bytes: __m256i) -> bool { _mm256_testz_si256(bytes, bytes) == 0 }
        fn any_flag(self, flags: __m256i) -> bool { _mm256_movemask_epi8(flags) != 0 }
        fn mask(self, flags: __m256i) -> Self::Mask { Packed((_mm256_movemask_epi8(flags) as u32).into()) }
    }

    #[inline(always)]
    fn bits(self, flags: Block<Self>) -> u64 {
        opaque(self.mask(flags[0]).0) | opaque(self.mask(flags[1]).0) << 32
    }

    #[inline(always)]
    fn prefetch(self, address: *const u8) {
        self.half().prefetch(address);
    }
}
