//! The flags of one register, in an integer.
//!
//! x86 and WebAssembly have an instruction that gives one bit for each lane. NEON has none, but a narrowing shift gives
//! four bits for each as cheaply. So code that holds a mask counts lanes, and never looks at bits.

/// A yes or no for each lane.
pub(crate) trait Mask: Copy {
    /// Drops the first `lanes`, at most as many as there are, and adds as many noes at the end.
    fn skip(self, lanes: usize) -> Self;

    /// Drops the last `lanes`, which must be fewer than there are, and adds as many noes at the start.
    fn skip_back(self, lanes: usize) -> Self;

    /// How many lanes in a row say yes, from the first.
    fn run(self) -> usize;

    /// How many lanes in a row say yes, back from the last.
    fn run_back(self) -> usize;

    fn or(self, other: Self) -> Self;

    fn and(self, other: Self) -> Self;

    fn not(self) -> Self;

    /// Whether the first `lanes`, at least one, all say yes.
    fn starts_with_run(self, lanes: usize) -> bool;

    /// A bit for each lane. On NEON it costs a few instructions.
    fn bits(self) -> u64;
}

/// `STRIDE` equal bits, one or four, for each of `LANES` lanes, from the lowest bit up. Any bits above are zero.
#[derive(Clone, Copy)]
pub(crate) struct Packed<const LANES: usize, const STRIDE: usize>(pub(super) u64);

impl<const LANES: usize, const STRIDE: usize> Packed<LANES, STRIDE> {
    const UNUSED: usize = 64 - LANES * STRIDE;
}

impl<const LANES: usize, const STRIDE: usize> Mask for Packed<LANES, STRIDE> {
    #[inline(always)]
    fn skip(self, lanes: usize) -> Self {
        // Only a mask that fills the integer can be shifted by too much.
        Packed(if Self::UNUSED == 0 && lanes >= LANES { 0 } else { self.0 >> (STRIDE * lanes) })
    }

    #[inline(always)]
    fn skip_back(self, lanes: usize) -> Self {
        Packed(self.0 << (STRIDE * lanes) & u64::MAX >> Self::UNUSED)
    }

    #[inline(always)]
    fn run(self) -> usize {
        self.0.trailing_ones() as usize / STRIDE
    }

    #[inline(always)]
    fn run_back(self) -> usize {
        (self.0 << Self::UNUSED).leading_ones() as usize / STRIDE
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Packed(self.0 | other.0)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Packed(self.0 & other.0)
    }

    #[inline(always)]
    fn not(self) -> Self {
        Packed(self.0 ^ u64::MAX >> Self::UNUSED)
    }

    #[inline(always)]
    fn starts_with_run(self, lanes: usize) -> bool {
        let wanted = u64::MAX >> (64 - STRIDE * lanes);
        self.0 & wanted == wanted
    }

    #[inline(always)]
    fn bits(self) -> u64 {
        if STRIDE == 1 {
            return self.0;
        }
        // Two bits in each byte, then four in each pair of bytes, which a product gathers at the top.
        let pairs = self.0 >> 3 & 0x0303_0303_0303_0303;
        let fours = (pairs | pairs >> 6) & 0x000F_000F_000F_000F;
        fours.wrapping_mul(0x0001_0010_0100_1000) >> 48
    }
}
