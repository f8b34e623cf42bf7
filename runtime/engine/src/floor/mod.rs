//! The floor: the search that takes every pattern and every text, at about the speed of the `regex` crate.
//!
//! A DFA reads forward to the end of the leftmost-first match. Unless that tells its start too, another reads back to it.
//! Groups are looked for only inside that span. Each DFA is a table where that is small, and is otherwise built as the text needs it.
//! Where there is neither, a scanner finds the next end and the NFA settles the span.
//!
//! Every faster way to search is a strategy, which hands over to the floor when its [`account`] is overdrawn.

pub(crate) mod account;
pub(crate) mod bounds;
pub(crate) mod cursor;
pub(crate) mod ends;
mod exact;
pub(crate) mod groups;
pub(crate) mod leaning;
mod linear;
mod spans;
pub(crate) mod tables;
mod walks;
