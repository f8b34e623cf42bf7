//! What may be spent on a pattern: the size of its functions, and the work of building its DFAs.

use crate::automata::dfa::Budget;

/// What a program is for, which decides how much is spent on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A regex of its own.
    Alone,
    /// One of a few rules: small tables, and code for an attempt.
    OneOfFew,
    /// One of many: small tables, and no code.
    OneOfMany,
    /// All the rules of a set: only machines that tell which rule matched.
    Union,
}

/// The size of a generated function. Each is planned only if this allows it, and otherwise gives way to tables.
#[derive(Clone, Copy, Debug)]
pub struct FunctionSize {
    /// How deeply its blocks are nested.
    pub depth: usize,
    /// Its branches and assignments.
    pub statements: usize,
}

impl FunctionSize {
    /// rustc overflows its stack at about 700 nested blocks, and rust-analyzer and clippy, whose frames are larger,
    /// sooner. The time to optimise a function grows faster than its statements do.
    pub const MOST: FunctionSize = FunctionSize { depth: 64, statements: 400 };

    pub(super) fn is_allowed(self) -> bool {
        self.depth <= FunctionSize::MOST.depth && self.statements <= FunctionSize::MOST.statements
    }
}

/// How much a DFA is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Allowance {
    /// It is seldom run, and could be built at run time instead.
    Lean,
    /// It may read all the text, or there may be no other way to have a DFA.
    Usual,
    /// It spares the program a heap, or is shared out among threads.
    Generous,
    /// It was asked for by name.
    Forced,
}

impl Allowance {
    /// The budget for an NFA of `nodes` over `classes`. It grows with the pattern, so that a list of words gets its trie
    /// and an explosion ends early.
    pub(super) fn budget(self, role: Role, nodes: usize, classes: usize) -> Budget {
        let (states, entries, work) = match (self, role) {
            (Allowance::Forced, _) => (60_000, 4_000_000, 60_000_000),
            (Allowance::Lean, _) => (64, 600, 8_000),
            (_, Role::Union) => (4000, 120_000, 3_000_000),
            (_, Role::OneOfFew | Role::OneOfMany) => (100 + 2 * nodes, 6000, 60_000 + (100 * nodes).min(400_000)),
            (Allowance::Usual, Role::Alone) => {
                ((300 + 2 * nodes).min(40_000), 4000 + 60 * nodes, (60_000 + 600 * nodes).min(20_000_000))
            }
            (Allowance::Generous, Role::Alone) => {
                ((2500 + 2 * nodes).min(40_000), 120_000 + 60 * nodes, (1_500_000 + 600 * nodes).min(20_000_000))
            }
        };
        Budget { states: states.min(entries / classes), work }
    }
}
