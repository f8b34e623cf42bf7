//! x86-64, where the best back end is known only when the program runs.

mod avx2;
#[cfg(rekiln_has_avx512)]
mod avx512;
mod barriers;
mod sse;

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

#[cfg(not(rekiln_has_avx512))]
use self::avx2 as avx512;
use self::{
    barriers::{Function, Pointer},
    sse::Sse,
};
use super::traits::{Kernel, Routine, Vector};

/// The back end that every processor of the target has.
pub(crate) type Baseline = Sse<false>;
pub(crate) const BASELINE: Baseline = Sse::SSE2;

// What a processor has. Each level has all that those below it have.
const UNKNOWN: u8 = 0;
const SSE2: u8 = 1;
const SSSE3: u8 = 2;
const AVX2: u8 = 3;
const AVX512: u8 = 4;

/// Whether `--cfg rekiln_narrow` keeps every search to 128 bits.
const NARROW: bool = cfg!(rekiln_narrow);

/// The level of this processor, once it has been asked. Asking costs as much as searching a line.
static LEVEL: AtomicU8 = AtomicU8::new(UNKNOWN);

#[cold]
fn detect() -> u8 {
    #[cfg(any(test, feature = "std"))]
    macro_rules! has {
        ($($feature:tt),*) => { $(std::is_x86_feature_detected!($feature))&&* };
    }
    // Without `std` the build's own target features decide.
    #[cfg(not(any(test, feature = "std")))]
    macro_rules! has {
        ($($feature:tt),*) => { cfg!(all($(target_feature = $feature),*)) };
    }
    let (ssse3, avx2) = (has!("ssse3"), has!("avx2", "bmi1", "bmi2", "lzcnt", "popcnt"));
    let avx512 = has!("avx512f", "avx512bw", "avx512vbmi");
    let level = match (ssse3, avx2 && !NARROW, avx512 && cfg!(rekiln_has_avx512)) {
        (false, ..) => SSE2,
        (true, false, _) => SSSE3,
        (true, true, false) => AVX2,
        (true, true, true) => AVX512,
    };
    LEVEL.store(level, Relaxed);
    level
}

#[inline(always)]
fn has(level: u8) -> bool {
    let known = LEVEL.load(Relaxed);
    known >= level || known == UNKNOWN && detect() >= level
}

/// Runs a kernel on AVX2, or else on the baseline, whose routines still use SSSE3 where they can.
#[inline(always)]
pub(crate) fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    #[inline(never)]
    fn on_baseline<K: Kernel>(kernel: K) -> K::Output {
        kernel.run(BASELINE)
    }
    if NARROW {
        if has(SSSE3) {
            // SAFETY: the processor has SSSE3.
            return unsafe { sse::kernel(kernel) };
        }
    } else if has(AVX2) {
        // SAFETY: the processor has every feature that the function enables.
        return unsafe { avx2::kernel(kernel) };
    }
    on_baseline(kernel)
}

/// Runs a routine on the best back end.
#[inline(always)]
pub(crate) fn call<R: Routine>(table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output {
    if NARROW {
        if LEVEL.load(Relaxed) >= SSSE3 {
            // SAFETY: the processor has SSSE3.
            return unsafe { sse::routine::<R>(table, h, at, extra) };
        }
    } else if R::WIDE && LEVEL.load(Relaxed) >= AVX512 {
        // SAFETY: the processor has every feature that the function enables.
        return unsafe { avx512::routine::<R>(table, h, at, extra) };
    } else if LEVEL.load(Relaxed) >= AVX2 {
        // SAFETY: the processor has every feature that the function enables.
        return unsafe { avx2::routine::<R>(table, h, at, extra) };
    }
    call_slowly::<R>(table, h, at, extra)
}

/// The first call of all, and each call on an old processor.
#[cold]
#[inline(never)]
fn call_slowly<R: Routine>(table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output {
    if !NARROW && has(AVX2) {
        // SAFETY: the processor has every feature that the function enables.
        unsafe { avx2::routine::<R>(table, h, at, extra) }
    } else if (NARROW || R::SHUFFLES) && has(SSSE3) {
        // SAFETY: the processor has SSSE3.
        unsafe { sse::routine::<R>(table, h, at, extra) }
    } else {
        BASELINE.call::<R>(table, h, at, extra)
    }
}

/// A pointer to a routine, for a table that chooses its routine while the program is compiled.
///
/// It has a function for each level, so a call tests nothing.
#[derive(Debug)]
pub(crate) struct Entry<T, O>([Pointer<T, O>; AVX512 as usize + 1]);

impl<T, O> Entry<T, O> {
    /// Only the best back ends run `R`. The others share `general`, which must give the same through [`call`].
    pub(crate) const fn of<R: Routine<Table = T, Output = O>>(general: fn(&T, &[u8], usize, usize) -> O) -> Self {
        if !super::SPECIALISES {
            return Entry([general; AVX512 as usize + 1]);
        }
        if NARROW {
            return Entry([general, general, sse::routine::<R>, general, general]);
        }
        let widest: Function<R> = if R::WIDE { avx512::routine::<R> } else { avx2::routine::<R> };
        Entry([general, general, general, avx2::routine::<R>, widest])
    }

    #[inline(always)]
    pub(crate) fn call(&self, table: &T, h: &[u8], at: usize, extra: usize) -> O {
        // SAFETY: no level is above `AVX512`, and the function for one enables only what a processor of that level has.
        unsafe { self.0.get_unchecked(usize::from(LEVEL.load(Relaxed)))(table, h, at, extra) }
    }
}

/// Runs a kernel on each back end that this processor has.
#[cfg(test)]
pub(crate) fn on_each_back_end(kernel: impl Kernel<Output = ()> + Copy) {
    kernel.run(super::scalar::Scalar);
    kernel.run(BASELINE);
    if has(SSSE3) {
        // SAFETY: the processor has SSSE3.
        unsafe { sse::kernel(kernel) }
    }
    if has(AVX2) {
        // SAFETY: the processor has every feature that the function enables.
        unsafe { avx2::kernel(kernel) }
    }
    if has(AVX512) {
        // SAFETY: the processor has every feature that the function enables.
        unsafe { avx512::kernel(kernel) }
    }
}
