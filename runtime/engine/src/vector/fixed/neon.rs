//! The back end for aarch64. The build has NEON, or this file is left out.

use core::arch::aarch64::*;

use crate::vector::{
    mask::Packed,
    partial,
    traits::{Block, Narrow, Routine, Vector},
};

#[derive(Clone, Copy)]
pub(crate) struct Neon;

/// `vpaddq_u8`. Given that, LLVM sees that no sum carries, and makes three instructions of each.
#[inline(always)]
fn add_neighbours(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
    let sums;
    // SAFETY: the instruction touches only these registers.
    unsafe {
        core::arch::asm!(
            "addp {0:v}.16b, {1:v}.16b, {2:v}.16b",
            lateout(vreg) sums, in(vreg) a, in(vreg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    sums
}

impl Vector for Neon {
    type Bytes = uint8x16_t;
    type Mask = Packed<16, 4>;
    type Window = ();
    const LANES: usize = 16;

    #[inline(never)]
    fn call<R: Routine>(self, table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output {
        R::run(self, table, h, at, extra)
    }

    #[inline(always)]
    unsafe fn read(self, from: *const u8) -> uint8x16_t {
        // SAFETY: the caller vouches for the 16 bytes.
        unsafe { vld1q_u8(from) }
    }

    #[inline(always)]
    fn load_padded(self, h: &[u8], at: usize) -> uint8x16_t {
        partial::slide(self, h, at)
    }

    #[inline(always)]
    fn window(self, _: &[u8], most: usize) -> Option<((), usize)> {
        (most >= 16).then_some(((), 16))
    }

    #[inline(always)]
    fn store(self, bytes: uint8x16_t, to: &mut [u8]) {
        // SAFETY: the slice has the 16 bytes that are written.
        unsafe { vst1q_u8(to[..16].as_mut_ptr(), bytes) }
    }

    operations! {
        fn splat(self, byte: u8) -> uint8x16_t { vdupq_n_u8(byte) }
        fn and(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vandq_u8(a, b) }
        fn or(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vorrq_u8(a, b) }
        fn xor(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { veorq_u8(a, b) }
        fn min(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vminq_u8(a, b) }
        fn equal(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vceqq_u8(a, b) }
        fn high_nibbles(self, bytes: uint8x16_t) -> uint8x16_t { vshrq_n_u8::<4>(bytes) }
        fn quarter_pairs(self, bytes: uint8x16_t) -> uint8x16_t {
            vreinterpretq_u8_u16(vshrq_n_u16::<2>(vreinterpretq_u16_u8(bytes)))
        }
        fn lookup(self, table: &[u8; 16], indices: uint8x16_t) -> uint8x16_t { vqtbl1q_u8(self.load(table, 0), indices) }

        // A maximum of pairs is quicker than one across the register.
        fn any(self, bytes: uint8x16_t) -> bool {
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(bytes, bytes))) != 0
        }

        // The middle eight bits of each two lanes have four bits of each.
        fn mask(self, flags: uint8x16_t) -> Self::Mask {
            Packed(vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(flags)))))
        }

        // Each lane keeps a bit of its own, and three rounds of adding neighbours bring eight of those together.
        fn bits(self, flags: Block<Self>) -> u64 {
            let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let [a, b, c, d] = flags;
            let front = add_neighbours(vandq_u8(a, weights), vandq_u8(b, weights));
            let fours = add_neighbours(front, add_neighbours(vandq_u8(c, weights), vandq_u8(d, weights)));
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(add_neighbours(fours, fours)))
        }
    }
}

impl Narrow for Neon {
    operations! {
        fn within(self, bytes: uint8x16_t, low: uint8x16_t, width: uint8x16_t) -> uint8x16_t {
            vcleq_u8(vsubq_u8(bytes, low), width)
        }
        fn load_half(self, bytes: &[u8; 8]) -> uint8x16_t { vcombine_u8(vcreate_u8(u64::from_le_bytes(*bytes)), vdup_n_u8(0)) }
        fn shift_up(self, bytes: uint8x16_t) -> uint8x16_t { vextq_u8::<15>(vdupq_n_u8(0), bytes) }
        fn straddle(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vextq_u8::<8>(a, b) }
    }
}
