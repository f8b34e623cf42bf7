//! The procedural macros behind `rekiln`. Depend on that crate, which documents them.
//!
//! Each macro reads its input, makes one call into `rekiln-codegen`, and turns errors into `compile_error!`. The
//! `expand_` macros are called by wrappers in `rekiln`, which put `$crate` and `str` or `bytes` before the user's input.
#![forbid(unsafe_code)]

mod cursor;
mod derive;
mod error;
mod literal;
mod options;
mod regex;
mod set;
mod target;
mod template;

use proc_macro::TokenStream;

#[doc(hidden)]
#[proc_macro]
pub fn expand_regex(input: TokenStream) -> TokenStream {
    regex::expand_regex(input)
}

#[doc(hidden)]
#[proc_macro]
pub fn expand_captures(input: TokenStream) -> TokenStream {
    regex::expand_captures(input)
}

#[doc(hidden)]
#[proc_macro]
pub fn expand_regex_set(input: TokenStream) -> TokenStream {
    set::expand(input)
}

/// Implements the `FromRegex` trait for a struct, from the pattern in its `#[regex(r"…")]` attribute.
///
/// The trait's page has the rules and an example.
#[proc_macro_derive(FromRegex, attributes(regex))]
pub fn derive_from_regex(input: TokenStream) -> TokenStream {
    derive::expand(input)
}
