//! The automata, over the classes of an alphabet.
//!
//! Macros and build scripts run unoptimised, where an iterator costs ten times an index. The hot loops here are
//! written with that in mind.

pub mod around;
pub mod backtrack;
pub mod bits;
pub mod dfa;
pub mod intern;
pub mod minimize;
pub mod nfa;
pub mod positions;
pub mod sfa;
pub mod strands;
pub mod subject;
pub mod subset;
pub mod table;
pub mod tagged;
