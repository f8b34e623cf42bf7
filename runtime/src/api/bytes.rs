//! The same API for `&[u8]` haystacks, which need not be UTF-8.
//!
//! Unicode is still on by default, so `.` matches one encoded character. Under `(?-u)` a pattern can match any byte,
//! and an empty match can fall inside a character. The methods are those of [`crate::Regex`] and [`crate::RegexSet`],
//! whose pages have the examples.
//!
//! ```
//! use rekiln::bytes::{Regex, regex};
//!
//! static FRAME: &Regex = regex!(r"(?s-u)\xFF(?<body>.*?)\x00");
//!
//! let frame = FRAME.captures(b"..\xFF\x80ok\x00..").unwrap();
//! assert_eq!(&frame["body"], b"\x80ok");
//! ```

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

use super::printer::printer;

macro_rules! example {
    ($code:literal) => {
        ""
    };
}

#[expect(clippy::duplicate_mod, reason = "one implementation serves `str` and `[u8]`")]
#[macro_use]
#[path = "shared/mod.rs"]
mod shared;

pub use shared::*;

#[cfg(feature = "macros")]
#[doc(inline)]
pub use crate::{__bytes_captures as captures, __bytes_regex as regex, __bytes_regex_set as regex_set};

type Haystack = [u8];
#[cfg(feature = "alloc")]
type Owned = Vec<u8>;

/// What `Debug` calls the text of a `Match`.
const TEXT_FIELD: &str = "bytes";

#[inline]
fn raw(haystack: &[u8]) -> &[u8] {
    haystack
}

#[cfg(feature = "alloc")]
#[inline]
pub(super) fn append(to: &mut Vec<u8>, text: &[u8]) {
    to.extend_from_slice(text);
}

/// Prints bytes like a string, with the escapes that the `regex` crate uses.
fn debug(text: &[u8]) -> impl fmt::Debug {
    printer(move |f| {
        f.write_str("\"")?;
        for chunk in text.utf8_chunks() {
            for c in chunk.valid().chars() {
                if matches!(c, '\x01'..='\x19' | '\x7f') && !matches!(c, '\t' | '\n' | '\r') {
                    write!(f, r"\x{:02x}", u32::from(c))?;
                } else {
                    write!(f, "{}", c.escape_debug())?;
                }
            }
            write!(f, "{}", chunk.invalid().escape_ascii())?;
        }
        f.write_str("\"")
    })
}

impl<'h> Match<'h> {
    /// The bytes that matched.
    #[inline]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.text()
    }
}

#[cfg(feature = "alloc")]
template_replacer!([const N: usize] [u8; N], [const N: usize] &[u8; N]);
