//! What generated code of format 1 calls. Not for use by hand.
//!
//! Generated modules are committed and must compile against every later release, so this module only ever gains
//! items, and the meaning of a table never changes. Nothing here trusts its tables: wrong ones give wrong answers,
//! a panic or an endless loop, but never undefined behaviour.

pub use core::{
    option::Option::{self, None, Some},
    primitive::{bool, u8, u64, usize},
};

pub use crate::{
    __rekiln_needs_heap as needs_heap, Regex, RegexSet,
    bytes::{Regex as BytesRegex, RegexSet as BytesRegexSet},
    engine::v1::*,
};

/// Fails the build, with the reason given, unless there is a heap.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __rekiln_needs_heap {
    ($why:literal) => {
        ::core::compile_error!($why);
    };
}

/// Fails the build, with the reason given, unless there is a heap.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __rekiln_needs_heap {
    ($why:literal) => {};
}
