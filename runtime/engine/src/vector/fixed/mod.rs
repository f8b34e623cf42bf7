//! Targets on which the build decides the back end, so that there is nothing to detect.

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little", not(rekiln_portable)))]
mod neon;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128", not(rekiln_portable)))]
mod simd128;

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little", not(rekiln_portable)))]
pub(crate) use neon::Neon as Baseline;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128", not(rekiln_portable)))]
pub(crate) use simd128::Simd128 as Baseline;

#[cfg(any(
    rekiln_portable,
    not(any(
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
        all(target_arch = "wasm32", target_feature = "simd128"),
    ))
))]
pub(crate) use super::scalar::Scalar as Baseline;
use super::traits::{Kernel, Routine, Vector};

/// The back end that every processor of the target has.
pub(crate) const BASELINE: Baseline = Baseline {};

/// Runs a kernel on the best back end.
#[inline(never)]
pub(crate) fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(BASELINE)
}

/// Runs a routine on the best back end.
#[inline(always)]
pub(crate) fn call<R: Routine>(table: &R::Table, h: &[u8], at: usize, extra: usize) -> R::Output {
    BASELINE.call::<R>(table, h, at, extra)
}

/// A pointer to a routine, for a table that chooses its routine while the program is compiled.
#[derive(Debug)]
pub(crate) struct Entry<T: ?Sized, O>(fn(&T, &[u8], usize, usize) -> O);

impl<T: ?Sized, O> Entry<T, O> {
    /// The scalar back end gains little from a copy for each table, so it runs `general`, which must do the same.
    pub(crate) const fn of<R: Routine<Table = T, Output = O>>(general: fn(&T, &[u8], usize, usize) -> O) -> Self {
        if Baseline::SHUFFLES && super::SPECIALISES {
            Entry(|table, h, at, extra| R::run(BASELINE, table, h, at, extra))
        } else {
            Entry(general)
        }
    }

    #[inline(always)]
    pub(crate) fn call(&self, table: &T, h: &[u8], at: usize, extra: usize) -> O {
        (self.0)(table, h, at, extra)
    }
}

/// Runs a kernel on each back end that this processor has.
#[cfg(test)]
pub(crate) fn on_each_back_end(kernel: impl Kernel<Output = ()> + Copy) {
    kernel.run(BASELINE);
    if Baseline::SHUFFLES {
        kernel.run(super::scalar::Scalar);
    }
}
