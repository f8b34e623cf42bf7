//! The procedural macros behind `rekiln`. Depend on that crate, which documents them.
//!
//! Each macro parses its input with syn, makes one call into `rekiln-codegen`, and builds its expansion with quote. The
//! `expand_` macros are called by wrappers in `rekiln`, which put `$crate` and `str` or `bytes` before the user's input.
//! With its `std` feature it calls the `_with_std` ones, which leave rarely needed DFAs to run time.
#![forbid(unsafe_code)]

mod derive;
mod error;
mod file;
mod options;
mod pattern;
mod regex;
mod remedy;
mod set;
mod target;
mod text;

use crate::target::Call;
use proc_macro::TokenStream;
use syn::parse_macro_input;

#[doc(hidden)]
#[proc_macro]
pub fn expand_regex(input: TokenStream) -> TokenStream {
    regex::expand_regex(parse_macro_input!(input)).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn expand_regex_with_std(input: TokenStream) -> TokenStream {
    regex::expand_regex(parse_macro_input!(input as Call).with_std()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn expand_captures(input: TokenStream) -> TokenStream {
    regex::expand_captures(parse_macro_input!(input)).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn expand_captures_with_std(input: TokenStream) -> TokenStream {
    regex::expand_captures(parse_macro_input!(input as Call).with_std()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn expand_regex_set(input: TokenStream) -> TokenStream {
    set::expand(parse_macro_input!(input)).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn expand_regex_set_with_std(input: TokenStream) -> TokenStream {
    set::expand(parse_macro_input!(input as Call).with_std()).into()
}

/// Implements the `FromRegex` trait for a struct, from the pattern in its `#[regex(r"…")]` attribute.
///
/// The trait's page has the rules and an example.
#[proc_macro_derive(FromRegex, attributes(regex))]
pub fn derive_from_regex(input: TokenStream) -> TokenStream {
    derive::expand(&parse_macro_input!(input)).into()
}
