//! Many patterns at once.
//!
//! Each rule is checked in one of four ways: by a DFA that it shares with a group, by strands, by its own program where
//! a shared filter finds one of its factors, or by its own program regardless. Where checks are too many, one pass over
//! all the rules takes their place.

pub(crate) mod bypass;
mod filtered;
mod groups;
mod inquiry;
mod search;
pub(crate) mod strands;
pub(crate) mod tables;
mod tally;
pub(crate) mod tokens;
