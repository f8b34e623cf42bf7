//! Reads a haystack as a sequence of symbol classes.

pub(crate) mod alphabet;
pub(crate) mod kind;
pub(crate) mod trie;
pub(crate) mod utf8;
