//! The public API beside the `regex` crate's: the same expression must give the same value, or the same panic.
#![forbid(unsafe_code)]

#[macro_use]
mod twins;

mod beyond;
mod dynamic;
mod macros;
mod replace;
mod search;
mod sets;
