//! The public types: a thin layer over `engine`.
//!
//! What depends on the type of the haystack is written once, in `shared/`, and compiled twice: inside `text` for `str`
//! and inside `bytes` for `[u8]`. That gives two families of plain, non-generic types, as the `regex` crate has.

pub mod bytes;
#[cfg(feature = "dynamic")]
pub mod dynamic;
mod ends;
#[cfg(feature = "alloc")]
pub(crate) mod escape;
pub(crate) mod from_regex;
mod groups;
#[cfg(feature = "macros")]
mod macros;
mod names;
mod no_new;
mod printer;
mod set_matches;
#[doc(hidden)]
pub mod support;
#[cfg(feature = "alloc")]
mod template;
pub(crate) mod text;

/// Checks the `start` of an `_at` method as the `regex` crate does: one past the end finds nothing, and more panics.
#[inline]
#[track_caller]
fn check_start(start: usize, len: usize) {
    #[cold]
    #[track_caller]
    fn out_of_range(start: usize, len: usize) -> ! {
        panic!("invalid span {start}..{len} for haystack of length {len}")
    }
    if start > len + 1 {
        out_of_range(start, len);
    }
}
