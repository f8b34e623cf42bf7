//! The same API for `&[u8]` haystacks, with the names of `regex::bytes`.
//!
//! ```
//! use rekiln::dynamic::bytes::Regex;
//!
//! let markers: [Regex; 2] = [Regex::new(r"(?-u)\xFF\xD8")?, rekiln::bytes::regex!(r"(?-u)\x89PNG").into()];
//! assert_eq!(markers.iter().position(|marker| marker.is_match(b"\x89PNG\r\n")), Some(1));
//! # Ok::<(), rekiln::dynamic::Error>(())
//! ```

#[expect(clippy::duplicate_mod, reason = "one implementation serves `str` and `[u8]`")]
#[path = "shared/mod.rs"]
mod shared;

use ::regex::bytes as run_time;
pub use shared::*;

#[doc(inline)]
pub use crate::__dynamic_bytes_regex as regex;
use crate::api::bytes as compiled;

type Haystack = [u8];
