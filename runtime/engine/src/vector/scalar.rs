//! The back end for processors with no SIMD that we use: 16 lanes in an integer, with no carry between them.

use super::{
    mask::Packed,
    partial,
    traits::{Block, Narrow, Routine, Vector},
};

const ONES: u128 = u128::MAX / 255;
const TOPS: u128 = 0x80 * ONES;

#[derive(Clone, Copy)]
pub(crate) struct Scalar;

/// Turns the top bit of each lane into a flag.
#[inline(always)]
fn flags(tops: u128) -> u128 {
    let tops = tops & TOPS;
    tops | (tops - (tops >> 7))
}

/// Flags the lanes in which `a` is at least `b`.
#[inline(always)]
fn at_least(a: u128, b: u128) -> u128 {
    let by_low_bits = (a | TOPS) - (b & !TOPS);
    flags(a & !b | !(a ^ b) & by_low_bits)
}

impl Vector for Scalar {
    type Bytes = u128;
    type Mask = Packed<16, 1>;
    type Window = ();
    const LANES: usize = 16;
    const SHUFFLES: bool = false;

    #[inline(never)]
    fn call<R: Routine>(self, table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output {
        R::run(self, table, h, at, extra)
    }

    #[inline(always)]
    unsafe fn read(self, from: *const u8) -> u128 {
        // SAFETY: the caller vouches for the 16 bytes.
        u128::from_le_bytes(unsafe { from.cast::<[u8; 16]>().read() })
    }

    #[inline(always)]
    fn load_padded(self, h: &[u8], at: usize) -> u128 {
        partial::integer(h, at)
    }

    #[inline(always)]
    fn window(self, _: &[u8], most: usize) -> Option<((), usize)> {
        (most >= 16).then_some(((), 16))
    }

    #[inline(always)]
    fn store(self, bytes: u128, to: &mut [u8]) {
        to[..16].copy_from_slice(&bytes.to_le_bytes());
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> u128 {
        ONES * u128::from(byte)
    }

    #[inline(always)]
    fn and(self, a: u128, b: u128) -> u128 {
        a & b
    }

    #[inline(always)]
    fn or(self, a: u128, b: u128) -> u128 {
        a | b
    }

    #[inline(always)]
    fn xor(self, a: u128, b: u128) -> u128 {
        a ^ b
    }

    #[inline(always)]
    fn min(self, a: u128, b: u128) -> u128 {
        a ^ (a ^ b) & at_least(a, b)
    }

    #[inline(always)]
    fn equal(self, a: u128, b: u128) -> u128 {
        // The sum carries into the top bit of a lane if any lower bit differs.
        flags(!((((a ^ b) & !TOPS) + !TOPS) | (a ^ b)))
    }

    #[inline(always)]
    fn high_nibbles(self, bytes: u128) -> u128 {
        bytes >> 4 & (15 * ONES)
    }

    #[inline(always)]
    fn quarter_pairs(self, bytes: u128) -> u128 {
        bytes >> 2
    }

    #[inline]
    fn lookup(self, table: &[u8; 16], indices: u128) -> u128 {
        u128::from_le_bytes(indices.to_le_bytes().map(|index| table[usize::from(index & 15)])) & !flags(indices)
    }

    #[inline]
    fn by_nibbles(self, low: &[u8; 16], high: &[u8; 16], bytes: u128) -> u128 {
        let half = |bytes: u64| {
            let entry = |shift: usize| low[(bytes >> shift) as usize & 15] & high[(bytes >> shift >> 4) as usize & 15];
            (0..8).fold(0, |all, lane| all | u64::from(entry(8 * lane)) << (8 * lane))
        };
        u128::from(half(bytes as u64)) | u128::from(half((bytes >> 64) as u64)) << 64
    }

    #[inline(always)]
    fn any(self, bytes: u128) -> bool {
        bytes != 0
    }

    #[inline(always)]
    fn mask(self, flags: u128) -> Self::Mask {
        // Each lane keeps a bit of its own, and the product adds all eight up in the top byte.
        let gather = |half: u64| (half & 0x8040_2010_0804_0201).wrapping_mul(ONES as u64) >> 56;
        Packed(gather(flags as u64) | gather((flags >> 64) as u64) << 8)
    }

    #[inline]
    fn bits(self, flags: Block<Self>) -> u64 {
        flags.iter().rev().fold(0, |bits, &part| bits << 16 | self.mask(part).0)
    }
}

impl Narrow for Scalar {
    #[inline(always)]
    fn within(self, bytes: u128, low: u128, width: u128) -> u128 {
        let difference = ((bytes | TOPS) - (low & !TOPS)) ^ (bytes ^ !low) & TOPS;
        at_least(width, difference)
    }

    #[inline(always)]
    fn load_half(self, bytes: &[u8; 8]) -> u128 {
        u64::from_le_bytes(*bytes).into()
    }

    #[inline(always)]
    fn shift_up(self, bytes: u128) -> u128 {
        bytes << 8
    }

    #[inline(always)]
    fn straddle(self, a: u128, b: u128) -> u128 {
        a >> 64 | b << 64
    }
}
