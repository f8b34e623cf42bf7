//! Facts about a pattern that need no automaton.

pub mod alphabet;
pub mod context;
pub mod factors;
pub mod frequency;
pub mod groups;
pub mod phrases;
pub mod shape;
pub mod trie;
