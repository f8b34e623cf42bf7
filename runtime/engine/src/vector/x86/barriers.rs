//! Keeps the optimiser from two changes that make the loops slower.

use crate::vector::traits::Routine;

pub(super) type Pointer<T, O> = unsafe fn(&T, &[u8], usize, usize) -> O;
pub(super) type Function<R> = Pointer<<R as Routine>::Table, <R as Routine>::Output>;

/// Hides which function a pointer is to. rustc drops `#[inline(never)]` from a function with target features, and a
/// long routine that is inlined in a short one makes that save registers on every call.
#[inline(always)]
pub(super) fn hidden<F: Copy>(function: &F) -> F {
    // SAFETY: the pointer is made from a reference.
    unsafe { core::ptr::read_volatile(function) }
}

/// Hides where a mask came from. LLVM otherwise joins two masks a byte at a time, at twenty times the cost.
#[inline(always)]
pub(super) fn opaque(mut bits: u64) -> u64 {
    // SAFETY: the assembly is a comment.
    unsafe { core::arch::asm!("/* {} */", inout(reg) bits, options(pure, nomem, nostack, preserves_flags)) };
    bits
}
