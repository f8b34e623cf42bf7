//! Machines whose state is the set of positions that took the last symbol.

pub(crate) mod lookahead;
pub(crate) mod words;
