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
mod traits;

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
pub(crate) use traits::{BLOCK, Block, Kernel, Narrow, Routine, Vector};

/// Whether an [`Entry`] may have a loop of its own. In a debug build such loops would be most of what a user's crate compiles.
const SPECIALISES: bool = cfg!(any(test, feature = "testing", not(debug_assertions)));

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
