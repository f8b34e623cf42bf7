//! What generated code of format 1 calls, through `rekiln::__v1`.
//!
//! Its tables mean what they do today. Its `Program` and `Set` are turned into today's while the user's program builds,
//! and the functions that they point to call today's strategies and scanners.

mod functions;
mod program;
mod set;

pub use self::{
    functions::*,
    program::{Cursor, Program},
    set::Set,
};
pub use super::v2::{
    Aligned, Alphabet, Attempt, Bits, Bypass, ByteSet, Chars, Context, Filter, Groups, Lookahead, Nfa, PERL_16,
    Prefixes, Probe, Probes, Runs, Scan, Sfa, SharedFilter as Clues, Shortcut, Strands, Stretch, Table, Test, Trie,
    UNSET, Wide, WideRuns, fits, short_tail, skip_pairs, skip_run, tail, width,
};
pub use crate::span::Span;
