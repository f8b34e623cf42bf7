//! Searches a haystack in pieces: one after another, in any order, or on several threads.

#[cfg(feature = "parallel")]
mod pace;
#[cfg(feature = "parallel")]
pub mod parallel;
pub(crate) mod stream;
#[cfg(feature = "alloc")]
pub(crate) mod summary;
mod window;
#[cfg(feature = "alloc")]
pub(crate) mod wire;

/// How many bytes on either side of an offset decide the symbols and assertions there.
const CONTEXT: usize = 4;
