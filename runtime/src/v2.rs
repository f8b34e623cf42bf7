//! What generated code of format 2 calls. Not for use by hand.
//!
//! Generated modules are committed and must compile against every later release, so this module only ever gains
//! items, and the meaning of a table never changes. Nothing here trusts its tables: wrong ones give wrong answers,
//! a panic or an endless loop, but never undefined behaviour.

pub use crate::{
    __rekiln_needs_heap as needs_heap, Regex, RegexSet,
    bytes::{Regex as BytesRegex, RegexSet as BytesRegexSet},
    engine::v2::*,
};

/// The standard names that generated code uses, which the user's crate may have hidden.
pub mod prelude {
    pub use core::{
        option::Option::{self, None, Some},
        primitive::{bool, u8, usize},
    };
}
