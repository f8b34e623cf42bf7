//! The automata, and the loops that run them. Each takes its own tables and a slice, and knows nothing of filters.
//!
//! | Machine | Finds | Takes |
//! |---|---|---|
//! | `table`, `lazy` | Ends, or starts, through the loops in `dfa` | A DFA built at compile time, or as the text needs it |
//! | `table_scanner`, `sfa` | Ends, in several stretches of text at once | A DFA built at compile time |
//! | `restarts` | The ends of tokens, likewise | A DFA that starts again where it dies |
//! | `bits`, `lookahead`, `subset` | Ends | Sets of positions |
//! | `backtrack` | One match and its groups, within a budget | The pattern's own structure |
//! | `memoised`, `pike` | A match and its groups, in linear time | The NFA |
//! | `around` | Matches, groups and ends, in linear time | An NFA with look-around and atomic groups |

pub(crate) mod around;
pub(crate) mod attempt;
pub(crate) mod backtrack;
pub(crate) mod bits;
pub(crate) mod dfa;
mod lanes;
#[cfg(feature = "std")]
pub(crate) mod lazy;
pub(crate) mod lookahead;
pub(crate) mod memoised;
pub(crate) mod nfa;
pub(crate) mod pike;
pub(crate) mod relaxed;
pub(crate) mod restarts;
pub(crate) mod scanner;
pub(crate) mod sfa;
pub(crate) mod subset;
pub(crate) mod table;
pub(crate) mod table_scanner;
