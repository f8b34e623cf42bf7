//! The back ends of 128 bits for x86-64: SSSE3, and SSE2, which is the same but for the byte shuffle.

use core::arch::x86_64::*;

use super::barriers::{Function, hidden, opaque};
use crate::vector::{
    mask::Packed,
    partial,
    traits::{Block, Kernel, Narrow, Routine, Vector},
};

#[derive(Clone, Copy)]
pub(crate) struct Sse<const SSSE3: bool>(());

impl Sse<false> {
    pub(super) const SSE2: Self = Sse(());
}

impl Sse<true> {
    /// # Safety
    ///
    /// The processor must have SSSE3, as for the two functions below.
    #[inline(always)]
    pub(super) unsafe fn new() -> Self {
        Sse(())
    }
}

#[target_feature(enable = "ssse3")]
pub(super) unsafe fn kernel<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Sse::<true>(()))
}

#[target_feature(enable = "ssse3")]
pub(super) unsafe fn routine<R: Routine>(table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output {
    R::run(Sse::<true>(()), table, h, at, extra)
}

#[inline(never)]
fn plain_routine<R: Routine>(table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output {
    R::run(Sse::SSE2, table, h, at, extra)
}

#[inline(never)]
fn plain_lookup(table: &[u8; 16], indices: __m128i) -> __m128i {
    let (v, mut bytes) = (Sse::SSE2, [0; 16]);
    v.store(indices, &mut bytes);
    for byte in &mut bytes {
        *byte = table[usize::from(*byte & 15)];
    }
    v.and(v.load(&bytes, 0), v.zeros(v.and(indices, v.splat(0x80))))
}

#[inline(never)]
fn plain_padded(h: &[u8], at: usize) -> __m128i {
    Sse::SSE2.load(&partial::integer(h, at).to_le_bytes(), 0)
}

impl<const SSSE3: bool> Vector for Sse<SSSE3> {
    type Bytes = __m128i;
    type Mask = Packed<16, 1>;
    type Window = ();
    const LANES: usize = 16;
    const SHUFFLES: bool = SSSE3;

    #[inline(always)]
    fn call<R: Routine>(self, table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output {
        let function = hidden(const { &(if SSSE3 { routine::<R> as Function<R> } else { plain_routine::<R> }) });
        // SAFETY: a value of `Sse<true>` proves that the processor has SSSE3.
        unsafe { function(table, h, at, extra) }
    }

    #[inline(always)]
    unsafe fn read(self, from: *const u8) -> __m128i {
        // SAFETY: the caller vouches for the 16 bytes.
        unsafe { from.cast::<__m128i>().read_unaligned() }
    }

    #[inline(always)]
    fn load_padded(self, h: &[u8], at: usize) -> __m128i {
        if SSSE3 { partial::slide(self, h, at) } else { plain_padded(h, at) }
    }

    #[inline(always)]
    fn window(self, _: &[u8], most: usize) -> Option<((), usize)> {
        (most >= 16).then_some(((), 16))
    }

    #[inline(always)]
    fn store(self, bytes: __m128i, to: &mut [u8]) {
        // SAFETY: the slice has the 16 bytes that are written.
        unsafe { to[..16].as_mut_ptr().cast::<__m128i>().write_unaligned(bytes) }
    }

    operations! {
        fn splat(self, byte: u8) -> __m128i { _mm_set1_epi8(byte as i8) }
        fn and(self, a: __m128i, b: __m128i) -> __m128i { _mm_and_si128(a, b) }
        fn or(self, a: __m128i, b: __m128i) -> __m128i { _mm_or_si128(a, b) }
        fn xor(self, a: __m128i, b: __m128i) -> __m128i { _mm_xor_si128(a, b) }
        fn min(self, a: __m128i, b: __m128i) -> __m128i { _mm_min_epu8(a, b) }
        fn equal(self, a: __m128i, b: __m128i) -> __m128i { _mm_cmpeq_epi8(a, b) }
        fn high_nibbles(self, bytes: __m128i) -> __m128i { self.and(_mm_srli_epi16::<4>(bytes), self.splat(15)) }
        fn quarter_pairs(self, bytes: __m128i) -> __m128i { _mm_srli_epi16::<2>(bytes) }
        fn lookup(self, table: &[u8; 16], indices: __m128i) -> __m128i {
            if SSSE3 { _mm_shuffle_epi8(self.load(table, 0), indices) } else { plain_lookup(table, indices) }
        }
        fn any(self, bytes: __m128i) -> bool { _mm_movemask_epi8(self.zeros(bytes)) != 0xFFFF }
        fn any_flag(self, flags: __m128i) -> bool { _mm_movemask_epi8(flags) != 0 }
        fn mask(self, flags: __m128i) -> Self::Mask { Packed((_mm_movemask_epi8(flags) as u32).into()) }
    }

    #[inline(always)]
    fn bits(self, [a, b, c, d]: Block<Self>) -> u64 {
        opaque(self.mask(a).0) | opaque(self.mask(b).0) << 16 | opaque(self.mask(c).0) << 32 | self.mask(d).0 << 48
    }

    #[inline(always)]
    fn prefetch(self, address: *const u8) {
        // SAFETY: a prefetch reads nothing, and never faults.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
    }
}

impl Narrow for Sse<false> {
    operations! {
        fn within(self, bytes: __m128i, low: __m128i, width: __m128i) -> __m128i {
            let above = _mm_sub_epi8(bytes, low);
            self.equal(above, self.min(above, width))
        }
        fn load_half(self, bytes: &[u8; 8]) -> __m128i { _mm_cvtsi64_si128(i64::from_le_bytes(*bytes)) }
        fn shift_up(self, bytes: __m128i) -> __m128i { _mm_slli_si128::<1>(bytes) }
        fn straddle(self, a: __m128i, b: __m128i) -> __m128i {
            _mm_castpd_si128(_mm_shuffle_pd::<1>(_mm_castsi128_pd(a), _mm_castsi128_pd(b)))
        }
    }
}
