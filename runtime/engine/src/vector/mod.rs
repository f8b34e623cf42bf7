//! SIMD instructions behind one trait, so that each loop over text is written once for every processor.
//!
//! | Back end | Lanes | Runs on |
//! |---|---|---|
//! | `avx512` | 64 | x86-64 with AVX-512 VBMI, from Rust 1.89, for the routines that gain from it |
//! | `avx2` | 32 | x86-64 with AVX2 |
//! | `sse` | 16 | Any other x86-64, and all of them under `--cfg rekiln_narrow` |
//! | `neon` | 16 | Little-endian aarch64 |
//! | `simd128` | 16 | wasm32 with that target feature |
//! | `scalar` | 16, in an integer | Everything else, and everything under `--cfg rekiln_portable` |
//!
//! Instructions beyond the build's own can be used only in a function that enables them, and only code that is inlined
//! there gains from that. So whatever handles a [`Vector`] is `#[inline(always)]`, and is no closure.

/// Defines methods of a back end whose bodies are intrinsics that take no pointer.
#[cfg(all(
    not(rekiln_portable),
    any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    )
))]
macro_rules! operations {
    ($(fn $name:ident($($parameters:tt)*) -> $output:ty { $($body:tt)* })*) => {$(
        #[inline(always)]
        fn $name($($parameters)*) -> $output {
            // SAFETY: these intrinsics need only the instruction set, and `self` proves that the processor has it.
            unsafe { $($body)* }
        }
    )*};
}

mod mask;
mod partial;
#[cfg(any(
    test,
    rekiln_portable,
    not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
        all(target_arch = "wasm32", target_feature = "simd128"),
    ))
))]
pub(crate) mod scalar;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(rekiln_portable)))]
#[path = "x86/mod.rs"]
mod target;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(rekiln_portable))))]
#[path = "fixed/mod.rs"]
mod target;

pub(crate) use mask::Mask;
pub(crate) use partial::pad_to_16;
#[cfg(test)]
pub(crate) use target::on_each_back_end;
pub(crate) use target::{BASELINE, Baseline, Entry, call, dispatch};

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

/// What the [`Baseline`] adds: a back end of 16 lanes that needs no detection, and so may be inlined anywhere.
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

/// A loop of any shape, for [`dispatch`]. It is compiled at most twice: for the best back end, and for the baseline.
pub(crate) trait Kernel {
    type Output;

    /// Must be `#[inline(always)]`.
    fn run<V: Vector>(self, v: V) -> Self::Output;
}

/// A short pass over a haystack with one table, for [`call`] and [`Entry`].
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

/// Chooses without a branch, for a condition that cannot be predicted.
///
/// In a loop LLVM may turn a conditional move back into a branch, unless `core::hint::select_unpredictable` forbids it.
/// That needs Rust 1.88. Where it exists, the inner import hides the plain function of the same name.
#[allow(dead_code, unused_imports, clippy::incompatible_msrv, reason = "each compiler uses one of the two")]
#[inline(always)]
pub(crate) fn select<T: Copy>(condition: bool, yes: T, no: T) -> T {
    #[inline(always)]
    fn select_unpredictable<T>(condition: bool, yes: T, no: T) -> T {
        if condition { yes } else { no }
    }
    {
        use core::hint::*;
        select_unpredictable(condition, yes, no)
    }
}
