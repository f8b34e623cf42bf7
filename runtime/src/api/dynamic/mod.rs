//! Patterns that are known only at run time, beside compiled ones. Needs the `dynamic` feature.
//!
//! This module has the names of the `regex` crate's root, so a program that is written for that crate moves by one
//! import. Its [`Regex`] holds a pattern of either kind: [`Regex::new`] compiles one at run time, with the `regex`
//! crate, and `regex!(…).into()` takes one that rekiln compiled at build time.
//!
//! ```
//! use rekiln::dynamic as regex;
//!
//! fn separator(chosen: Option<&str>) -> Result<regex::Regex, regex::Error> {
//!     match chosen {
//!         Some(pattern) => regex::Regex::new(pattern),
//!         None => Ok(rekiln::regex!(r"\s*,\s*").into()),
//!     }
//! }
//!
//! assert_eq!(separator(None)?.split("ash , clay;flint").count(), 2);
//! assert_eq!(separator(Some("[,;]"))?.split("ash , clay;flint").count(), 3);
//! assert!(separator(Some("(")).is_err());
//! # Ok::<(), regex::Error>(())
//! ```
//!
//! [`Match`], [`Captures`], [`Replacer`] and [`SetMatches`] are those of rekiln's root, so a function that takes one
//! serves every kind of pattern. For another crate's API, `try_into` gives a `regex::Regex` or a `regex::RegexSet`.

pub mod bytes;
mod either;
mod shared;

#[doc(no_inline)]
pub use ::regex::Error;
pub use shared::*;

#[doc(inline)]
pub use crate::__dynamic_regex as regex;
use crate::api::text as compiled;
#[doc(no_inline)]
pub use crate::escape;
use ::regex as run_time;

type Haystack = str;

/// Compiles a literal pattern at its first use, to a `&'static` [`dynamic::Regex`](crate::dynamic::Regex).
///
/// This is the `regex` crate's macro of the same name: it panics if the pattern is bad. To compile the pattern at build
/// time instead, write `rekiln::regex!`.
///
/// ```
/// assert!(rekiln::dynamic::regex!(r"cone \d+").is_match("cone 6"));
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __dynamic_regex {
    ($pattern:literal) => {
        $crate::__dynamic_on_first_use!($crate::dynamic::Regex, $pattern)
    };
}

/// [`dynamic::regex!`](crate::dynamic::regex) for a [`dynamic::bytes::Regex`](crate::dynamic::bytes::Regex).
#[doc(hidden)]
#[macro_export]
macro_rules! __dynamic_bytes_regex {
    ($pattern:literal) => {
        $crate::__dynamic_on_first_use!($crate::dynamic::bytes::Regex, $pattern)
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __dynamic_on_first_use {
    ($regex:ty, $pattern:literal) => {{
        static BUILT: $crate::__private::OnceLock<$regex> = $crate::__private::OnceLock::new();
        BUILT.get_or_init(|| <$regex>::new($pattern).expect("invalid regex pattern"))
    }};
}
