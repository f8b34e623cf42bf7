//! Regular expressions compiled to Rust while your program builds.
//!
//! rekiln has the syntax, the search methods and the answers of the [`regex`](https://docs.rs/regex) crate. The
//! difference is when the work is done: [`regex!`] turns a pattern into code made for that pattern, so a bad pattern is
//! a compile error, the first search starts at once, and the program carries no regex compiler.
//!
//! ```
//! use rekiln::{Regex, regex};
//!
//! static DATE: &Regex = regex!(r"(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)");
//!
//! let text = "fired on 2024-03-09, glazed on 2024-03-12";
//! assert_eq!(DATE.find_iter(text).count(), 2);
//! assert_eq!(&DATE.captures(text).unwrap()["day"], "09");
//! assert_eq!(DATE.replace_all(text, "$day/$month"), "fired on 09/03, glazed on 12/03");
//! ```
//!
//! # Where to look
//!
//! | To | Use |
//! |---|---|
//! | search, split or replace in a `&str` | [`regex!`] and [`Regex`] |
//! | do the same in a `&[u8]` | the [`bytes`] module |
//! | run many patterns at once, or write a lexer | [`regex_set!`] and [`RegexSet`] |
//! | get the groups as a tuple or a struct, checked at build time | [`captures!`] and [`FromRegex`](trait@FromRegex) |
//! | search input that arrives in pieces | [`Regex::stream`] |
//! | search one large input on every core | `Regex::par_is_match`, `par_count_ends` and `par_find_all` |
//! | search pieces on separate machines | [`Regex::summarize`] |
//!
//! These need patterns that are known at build time. For those that are not, the `dynamic` feature adds
//! `rekiln::dynamic`, whose `Regex` holds a pattern of either kind.
//!
//! # Syntax and semantics
//!
//! The [syntax](https://docs.rs/regex/latest/regex/#syntax) is read by the `regex` crate's own parser. Unicode is on,
//! and flags go inside the pattern, as in `(?i)`. Of the matches that start leftmost, the one that the pattern prefers
//! wins. Look-around, atomic groups and possessive repetition are taken too, but no backreferences, and one search takes
//! time linear in the text. All offsets count bytes.
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `macros` | yes | the macros; code from `rekiln generate` or a build script does not need them |
//! | `std` | yes | detection of SIMD instructions at run time; implies `alloc` |
//! | `alloc` | yes | replacing, [`escape`], summaries, and patterns that need a heap |
//! | `parallel` | no | the `par_` methods, which run on rayon |
//! | `dynamic` | no | the `dynamic` module, which compiles patterns at run time with the `regex` crate |
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
#[path = "v1.rs"]
pub mod __v1;
#[doc(hidden)]
#[path = "v2.rs"]
pub mod __v2;
mod api;
#[doc(hidden)]
#[path = "declare.rs"]
pub mod update_rekiln_to_use_this_module;

use rekiln_engine as engine;

#[cfg(feature = "dynamic")]
pub use api::dynamic;
#[doc(hidden)]
pub use api::support as __private;
pub use api::{
    bytes,
    from_regex::{FromRegex, FromRegexError},
    text::*,
};
#[cfg(feature = "macros")]
pub use rekiln_macros::FromRegex;
#[cfg(feature = "alloc")]
pub use {
    api::escape::escape,
    engine::{Summary, SummaryError},
};
