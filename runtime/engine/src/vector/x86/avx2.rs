//! The back end for AVX2, with the bit instructions that came with it.

use core::arch::x86_64::*;

use super::{opaque, sse::Sse};
use crate::vector::{Block, Kernel, Routine, Vector, mask::Packed, select};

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
#[inline(never)]
pub(super) unsafe fn routine<R: Routine>(table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output {
    R::run(Avx2(()), table, h, at, extra)
}

/// What is read in place of an empty haystack, whose address may be in no page.
static NOTHING: [u8; 32] = [0; 32];

/// The last four bytes of `h`, with zeros for those before its start.
#[inline(always)]
fn last_four(h: &[u8]) -> u32 {
    // Empty lines are common, so they take no branch.
    let h = select(h.is_empty(), &NOTHING[..], h);
    match h.last_chunk() {
        Some(&bytes) => u32::from_le_bytes(bytes),
        None => {
            let byte = |at: usize| u32::from(h[at]) << (8 * at);
            (byte(0) | byte(h.len() / 2) | byte(h.len() - 1)) << (8 * (4 - h.len()))
        }
    }
}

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
    const LANES: usize = 32;

    #[inline(always)]
    fn call<R: Routine>(self, table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output {
        // SAFETY: `self` proves that the processor has the features.
        unsafe { routine::<R>(table, h, at, extra) }
    }

    #[inline(always)]
    unsafe fn read(self, from: *const u8) -> __m256i {
        // SAFETY: the caller vouches for the 32 bytes.
        unsafe { from.cast::<__m256i>().read_unaligned() }
    }

    /// A processor never faults on the lanes that a masked load leaves out, but QEMU does. So those lanes must lie in
    /// the page of the last byte, and no page is smaller than 4 KiB. A masked load of an empty slice reads `NOTHING`.
    #[inline(always)]
    fn pads_quickly(self, h: &[u8]) -> bool {
        h.as_ptr_range().end.addr().wrapping_sub(1) % 4096 < 4096 - 32
    }

    /// Loads the whole words of four bytes under a mask, and takes the bytes after those from the last four of `h`.
    #[inline(always)]
    unsafe fn read_padded(self, h: &[u8], at: usize) -> __m256i {
        let len = h.len().saturating_sub(at);
        let words = (len / 4).min(8) as i32;
        let start = select(h.is_empty(), NOTHING.as_ptr(), h.as_ptr()).wrapping_add(h.len() - len);
        let rest = (u64::from(last_four(h)) << (8 * (len % 4)) >> 32) as i32;
        // SAFETY: `self` proves AVX2. The mask selects only words that lie within `h`, and by `pads_quickly` the others
        // are in a page that can be read.
        unsafe {
            let (words, places) = (_mm256_set1_epi32(words), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
            let whole = _mm256_maskload_epi32(start.cast(), _mm256_cmpgt_epi32(words, places));
            self.or(whole, self.and(_mm256_cmpeq_epi32(words, places), _mm256_set1_epi32(rest)))
        }
    }

    #[inline(always)]
    fn store(self, bytes: __m256i, to: &mut [u8]) {
        // SAFETY: the slice has the 32 bytes that are written.
        unsafe { to[..32].as_mut_ptr().cast::<__m256i>().write_unaligned(bytes) }
    }

    operations! {
        fn load_padded(self, h: &[u8], at: usize) -> __m256i {
            _mm256_set_m128i(self.half().load_padded(h, at + 16), self.half().load_padded(h, at))
        }
        fn splat(self, byte: u8) -> __m256i { _mm256_set1_epi8(byte as i8) }
        fn and(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(self, a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn xor(self, a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
        fn min(self, a: __m256i, b: __m256i) -> __m256i { _mm256_min_epu8(a, b) }
        fn equal(self, a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi8(a, b) }
        fn high_nibbles(self, bytes: __m256i) -> __m256i { self.and(_mm256_srli_epi16::<4>(bytes), self.splat(15)) }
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
