//! The API for `str` haystacks, which the crate's root exports.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::fmt;

/// The examples in `shared/` are written for `str`, so they appear on this side only.
macro_rules! example {
    ($code:literal) => {
        concat!("\n```", $code, "```")
    };
}

#[path = "shared/mod.rs"]
mod shared;

pub use shared::*;

type Haystack = str;
#[cfg(feature = "alloc")]
type Owned = String;

/// What `Debug` calls the text of a `Match`.
const TEXT_FIELD: &str = "string";

#[inline]
fn raw(haystack: &str) -> &[u8] {
    haystack.as_bytes()
}

#[cfg(feature = "alloc")]
#[inline]
pub(super) fn append(to: &mut String, text: &str) {
    to.push_str(text);
}

fn debug(text: &str) -> impl fmt::Debug {
    text
}

impl<'h> Match<'h> {
    /// The text that matched.
    #[inline]
    pub fn as_str(&self) -> &'h str {
        self.text()
    }
}
