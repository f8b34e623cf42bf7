//! What every back end offers, and the two shapes of loop that run on one.

use super::mask::Mask;

/// The number of bytes that a `u64` has a bit for.
pub(crate) const BLOCK: usize = 64;

/// The registers of a block. Only the first [`Vector::PARTS`] mean anything.
pub(crate) type Block<V> = [<V as Vector>::Bytes; 4];

/// One instruction set. A value has no size, and proves that the processor has those instructions.
///
/// Comparisons give *flags*: a register in which each lane is `0xFF` for yes or zero for no.
pub(crate) trait Vector: Copy {
    /// A register.
    type Bytes: Copy;
    /// Flags that have been moved to an integer.
    type Mask: Mask;
    /// Selects the first lanes of a register for a masked load. `()` where there is no such load.
    type Window: Copy;

    /// The number of bytes in a register: 16, 32 or 64.
    const LANES: usize;
    /// The number of registers in a block.
    const PARTS: usize = BLOCK / Self::LANES;
    /// Whether `lookup` is one instruction, and not a loop.
    const SHUFFLES: bool = true;

    /// Runs a routine on this back end, in a function of its own.
    fn call<R: Routine>(self, table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output;

    /// # Safety
    ///
    /// `LANES` bytes from `from` must be readable.
    unsafe fn read(self, from: *const u8) -> Self::Bytes;

    /// The bytes of `h` from `at`, with zeros for those past its end. `at` may be past it too.
    fn load_padded(self, h: &[u8], at: usize) -> Self::Bytes;

    /// The widest window of at most `most` lanes, for loads from `h`, and its width. There is always one if `most` is
    /// `LANES` or more. Otherwise it is at least half of `most`, so that two windows cover that many bytes.
    fn window(self, h: &[u8], most: usize) -> Option<(Self::Window, usize)>;

    /// Loads the lanes of a window. The others mean nothing.
    ///
    /// # Safety
    ///
    /// Those lanes must lie within the haystack that the window was made for, or else the whole register be readable.
    #[inline(always)]
    unsafe fn read_window(self, _window: Self::Window, from: *const u8) -> Self::Bytes {
        // SAFETY: a back end that keeps this method has only windows of a whole register.
        unsafe { self.read(from) }
    }

    /// Clears the lanes outside a window.
    #[inline(always)]
    fn clip(self, _window: Self::Window, bytes: Self::Bytes) -> Self::Bytes {
        bytes
    }

    /// Writes the first `LANES` bytes of `to`.
    fn store(self, bytes: Self::Bytes, to: &mut [u8]);

    fn splat(self, byte: u8) -> Self::Bytes;

    fn and(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;

    fn or(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;

    fn xor(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;

    /// The smaller of each pair of unsigned bytes.
    fn min(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;

    /// Flags the lanes that are the same in both.
    fn equal(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;

    /// Each byte shifted right by four bits.
    fn high_nibbles(self, bytes: Self::Bytes) -> Self::Bytes;

    /// Each two bytes, as a little-endian number, shifted right by two bits. The top two bits of each mean nothing.
    fn quarter_pairs(self, bytes: Self::Bytes) -> Self::Bytes;

    /// A byte shuffle: `table[index]` for an index below 16, and zero for one from 128 on. No other may be given.
    fn lookup(self, table: &[u8; 16], indices: Self::Bytes) -> Self::Bytes;

    /// `low[byte & 15] & high[byte >> 4]` for each byte.
    #[inline(always)]
    fn by_nibbles(self, low: &[u8; 16], high: &[u8; 16], bytes: Self::Bytes) -> Self::Bytes {
        self.and(self.lookup(low, self.and(bytes, self.splat(15))), self.lookup(high, self.high_nibbles(bytes)))
    }

    /// Whether any bit is set.
    fn any(self, bytes: Self::Bytes) -> bool;

    /// As `any`, for flags.
    #[inline(always)]
    fn any_flag(self, flags: Self::Bytes) -> bool {
        self.any(flags)
    }

    /// The cheapest way from one register of flags to an integer.
    fn mask(self, flags: Self::Bytes) -> Self::Mask;

    /// Exactly one bit for each flag of a block.
    fn bits(self, flags: Block<Self>) -> u64;

    /// Asks for memory that will soon be read. It reads nothing, so the address may be any.
    #[inline(always)]
    fn prefetch(self, _address: *const u8) {}

    /// The `LANES` bytes of `h` from `at`, which must all be there.
    #[inline(always)]
    fn load(self, h: &[u8], at: usize) -> Self::Bytes {
        // SAFETY: the slice has the bytes that are read.
        unsafe { self.read(h[at..at + Self::LANES].as_ptr()) }
    }

    /// The 64 bytes of `h` from `at`, with zeros for those past its end.
    #[inline(always)]
    fn load_block(self, h: &[u8], at: usize) -> Block<Self> {
        let mut block = [self.splat(0); 4];
        if let Some(bytes) = h.get(at..).and_then(<[u8]>::first_chunk::<BLOCK>) {
            for (part, register) in block[..Self::PARTS].iter_mut().enumerate() {
                *register = self.load(bytes, part * Self::LANES);
            }
        } else if h.len() < 16 {
            block[0] = self.load_padded(h, at);
        } else {
            for (part, register) in block[..Self::PARTS].iter_mut().enumerate() {
                *register = self.load_padded(h, at + part * Self::LANES);
            }
        }
        block
    }

    /// Flags the lanes that are zero.
    #[inline(always)]
    fn zeros(self, bytes: Self::Bytes) -> Self::Bytes {
        self.equal(bytes, self.splat(0))
    }
}

/// What the baseline adds: a back end of 16 lanes that needs no detection, and so may be inlined anywhere.
pub(crate) trait Narrow: Vector {
    /// Flags the bytes that are from `low` to `low + width`, where the sum wraps.
    fn within(self, bytes: Self::Bytes, low: Self::Bytes, width: Self::Bytes) -> Self::Bytes;

    /// These eight bytes, then zeros.
    fn load_half(self, bytes: &[u8; 8]) -> Self::Bytes;

    /// Moves each byte to the next lane, and puts zero in the first.
    fn shift_up(self, bytes: Self::Bytes) -> Self::Bytes;

    /// The second half of `a`, then the first half of `b`.
    fn straddle(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
}

/// A loop of any shape, for `dispatch`. It is compiled at most twice: for the best back end, and for the baseline.
pub(crate) trait Kernel {
    type Output;

    /// Must be `#[inline(always)]`.
    fn run<V: Vector>(self, v: V) -> Self::Output;
}

/// A short pass over a haystack with one table, for `call` and `Entry`.
///
/// A [`Kernel`] gets its fields through memory. A routine gets its arguments in registers, which counts on a line of
/// text.
#[allow(dead_code, reason = "only x86-64 has back ends to choose among")]
pub(crate) trait Routine {
    type Table: ?Sized;
    type Output;
    /// Whether AVX-512 makes it at least 1.3 times as fast as AVX2, which is worth another copy.
    const WIDE: bool = false;
    /// Whether x86-64 without AVX2 needs a copy for SSSE3. The others leave their shuffles to those that have one.
    const SHUFFLES: bool = false;

    /// Must be `#[inline(always)]`. Each routine says what `extra` is, if it has a use for it.
    fn run<V: Vector>(v: V, table: &Self::Table, h: &[u8], at: usize, extra: usize) -> Self::Output;
}
