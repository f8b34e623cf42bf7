//! Passes over text faster than a machine can step through it.
//!
//! Each kernel exists twice, with the same signature: in `avx2`, and in `portable` for every other processor.
//! Building with `--cfg rekiln_portable` leaves out all the x86 code.

pub(crate) mod byte_set;
pub(crate) mod filter;
pub(crate) mod inline;
pub(crate) mod portable;
#[cfg(test)]
mod tests;

/// Compiles the first items where x86 vector code may be used, and the second everywhere else.
macro_rules! by_target {
    ({ $($x86:item)* } else { $($other:item)* }) => {
        $(#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(rekiln_portable)))] $x86)*
        $(#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(rekiln_portable))))] $other)*
    };
}
pub(crate) use by_target;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(rekiln_portable)))]
pub(crate) mod avx2;

by_target!({
    /// Without `std` there is no detection, and the build's own target features decide.
    #[cfg(not(feature = "std"))]
    pub(crate) fn has_avx2() -> bool {
        cfg!(all(target_feature = "avx2", target_feature = "bmi1", target_feature = "bmi2", target_feature = "lzcnt", target_feature = "popcnt"))
    }

    /// Keeps the answer, since asking for five features costs as much as probing a line.
    #[cfg(feature = "std")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_avx2() -> bool {
        use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
        use std::is_x86_feature_detected as has;

        static FOUND: AtomicBool = AtomicBool::new(false);
        #[cold]
        fn detect() -> bool {
            let found = has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt");
            if found {
                FOUND.store(true, Relaxed);
            }
            found
        }
        FOUND.load(Relaxed) || detect()
    }

    /// Calls the best version of a kernel that this processor can run.
    macro_rules! kernel {
        ($name:ident $(::<$($constant:ident),*>)? ($($argument:expr),*)) => {
            if $crate::skip::has_avx2() {
                // SAFETY: the processor has every feature that the kernels enable.
                unsafe { $crate::skip::avx2::$name$(::<$($constant),*>)?($($argument),*) }
            } else {
                $crate::skip::portable::$name$(::<$($constant),*>)?($($argument),*)
            }
        };
    }
} else {
    macro_rules! kernel {
        ($name:ident $(::<$($constant:ident),*>)? ($($argument:expr),*)) => {
            $crate::skip::portable::$name$(::<$($constant),*>)?($($argument),*)
        };
    }
});
pub(crate) use kernel;
