//! The back end for AVX-512. It asks for VBMI, which leaves out the first processors, whose clocks these instructions slow.
#![allow(clippy::incompatible_msrv, reason = "the build script leaves this file out on older compilers")]

use core::arch::x86_64::*;

use super::{
    avx2,
    barriers::{Function, hidden},
    sse::Sse,
};
use crate::vector::{
    mask::Packed,
    traits::{Block, Routine, Vector},
};

#[derive(Clone, Copy)]
struct Avx512(());

/// # Safety
///
/// The processor must have the features that this enables.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi1,bmi2,lzcnt,popcnt")]
pub(super) unsafe fn routine<R: Routine>(table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output {
    R::run(Avx512(()), table, h, at, extra)
}

/// # Safety
///
/// As for `routine`.
#[cfg(test)]
pub(super) unsafe fn kernel<K: crate::vector::Kernel>(kernel: K) -> K::Output {
    kernel.run(Avx512(()))
}

impl Vector for Avx512 {
    type Bytes = __m512i;
    type Mask = Packed<64, 1>;
    type Window = __mmask64;
    const LANES: usize = 64;

    #[inline(always)]
    fn call<R: Routine>(self, table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output {
        let function = hidden(const { &(if R::WIDE { routine::<R> } else { avx2::routine::<R> } as Function<R>) });
        // SAFETY: `self` proves that the processor has the features of both.
        unsafe { function(table, h, at, extra) }
    }

    #[inline(always)]
    unsafe fn read(self, from: *const u8) -> __m512i {
        // SAFETY: the caller vouches for the 64 bytes.
        unsafe { from.cast::<__m512i>().read_unaligned() }
    }

    /// The lanes that a mask leaves out are never read, in any emulator that has AVX-512.
    #[inline(always)]
    fn window(self, _: &[u8], most: usize) -> Option<(__mmask64, usize)> {
        let width = most.min(64);
        // SAFETY: `self` proves BMI2.
        Some((unsafe { _bzhi_u64(u64::MAX, width as u32) }, width))
    }

    #[inline(always)]
    unsafe fn read_window(self, window: __mmask64, from: *const u8) -> __m512i {
        // SAFETY: `self` proves AVX-512, and the caller vouches for the bytes that the mask selects.
        unsafe { _mm512_maskz_loadu_epi8(window, from.cast()) }
    }

    #[inline(always)]
    fn load_padded(self, h: &[u8], at: usize) -> __m512i {
        let rest = &h[at.min(h.len())..];
        // SAFETY: `self` proves BMI2, and the mask selects no more bytes than `rest` has.
        unsafe { self.read_window(_bzhi_u64(u64::MAX, rest.len().min(64) as u32), rest.as_ptr()) }
    }

    #[inline(always)]
    fn store(self, bytes: __m512i, to: &mut [u8]) {
        // SAFETY: the slice has the 64 bytes that are written.
        unsafe { to[..64].as_mut_ptr().cast::<__m512i>().write_unaligned(bytes) }
    }

    operations! {
        fn clip(self, window: __mmask64, bytes: __m512i) -> __m512i { self.and(_mm512_movm_epi8(window), bytes) }
        fn splat(self, byte: u8) -> __m512i { _mm512_set1_epi8(byte as i8) }
        fn and(self, a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or(self, a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn xor(self, a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        fn min(self, a: __m512i, b: __m512i) -> __m512i { _mm512_min_epu8(a, b) }
        fn equal(self, a: __m512i, b: __m512i) -> __m512i { _mm512_movm_epi8(_mm512_cmpeq_epi8_mask(a, b)) }
        fn high_nibbles(self, bytes: __m512i) -> __m512i { self.and(_mm512_srli_epi16::<4>(bytes), self.splat(15)) }
        fn quarter_pairs(self, bytes: __m512i) -> __m512i { _mm512_srli_epi16::<2>(bytes) }
        fn lookup(self, table: &[u8; 16], indices: __m512i) -> __m512i {
            _mm512_shuffle_epi8(_mm512_broadcast_i32x4(Sse::SSE2.load(table, 0)), indices)
        }

        // A permutation ignores the top two bits of an index, and the four copies of a table hide the next two.
        fn by_nibbles(self, low: &[u8; 16], high: &[u8; 16], bytes: __m512i) -> __m512i {
            let low = _mm512_permutexvar_epi8(bytes, _mm512_broadcast_i32x4(Sse::SSE2.load(low, 0)));
            let high = _mm512_broadcast_i32x4(Sse::SSE2.load(high, 0));
            self.and(low, _mm512_permutexvar_epi8(_mm512_srli_epi16::<4>(bytes), high))
        }
        fn any(self, bytes: __m512i) -> bool { _mm512_test_epi8_mask(bytes, bytes) != 0 }
        fn any_flag(self, flags: __m512i) -> bool { _mm512_movepi8_mask(flags) != 0 }
        fn mask(self, flags: __m512i) -> Self::Mask { Packed(_mm512_movepi8_mask(flags)) }
    }

    #[inline(always)]
    fn bits(self, flags: Block<Self>) -> u64 {
        self.mask(flags[0]).0
    }

    #[inline(always)]
    fn prefetch(self, address: *const u8) {
        Sse::SSE2.prefetch(address);
    }
}
