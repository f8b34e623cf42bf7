//! Tells whether a match can be completed from a node at an offset, and never works that out twice.
//!
//! The answer is a *depth*. Outside atomic groups it is 1 for yes and 0 for no. Inside them it counts the ends, of those
//! groups and then of the pattern, that the preferred path gets past. So a choice can keep its first way as soon as that
//! has any depth at all, which is just what makes a group atomic.

use super::memo::Memo;
use crate::{buffer::Buffer, machine::nfa::Nfa, testing, text::alphabet::Alphabet, words::u64_at};

/// The bit of a cell that is left for a walk to mark it with. The others hold one more than the depth.
pub(super) const MARK: u8 = 0x80;

/// What a node does. See the compiler's `automata/around.rs`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    Symbol,
    SymbolBehind,
    Split,
    Commit,
    Look,
    Save,
    TestNone,
    TestAny,
    TestGroups,
    TestGroupsBehind,
    Enter,
    Leave,
    Jump,
    Match,
}

/// What is left to do once a depth is known.
#[derive(Clone, Copy)]
enum Then {
    /// It was that of the first way of a choice, or of the automaton of a look-around.
    Decide,
    Remember,
    Enter,
    Leave,
}

/// One haystack under one automaton.
pub(super) struct Judge<'a> {
    pub(super) nfa: &'a Nfa,
    pub(super) alphabet: &'a Alphabet,
    pub(super) h: &'a [u8],
    pub(super) memo: &'a mut Memo,
    stack: Buffer<(Then, u32, usize), 32>,
}

impl<'a> Judge<'a> {
    pub(super) fn new(nfa: &'a Nfa, alphabet: &'a Alphabet, h: &'a [u8], memo: &'a mut Memo) -> Judge<'a> {
        Judge { nfa, alphabet, h, memo, stack: Buffer::new() }
    }

    /// A node's operation (4 bits), its argument (28 bits) and the next node.
    #[inline]
    pub(super) fn node(&self, node: u32) -> (Operation, u32, u32) {
        use Operation::*;
        const ALL: [Operation; 16] = [
            Symbol,
            SymbolBehind,
            Split,
            Commit,
            Look,
            Save,
            TestNone,
            TestAny,
            TestGroups,
            TestGroupsBehind,
            Enter,
            Leave,
            Jump,
            Match,
            Match,
            Match,
        ];
        let entry = u64_at(self.nfa.nodes, node as usize);
        (ALL[entry as usize % 16], entry as u32 >> 4, (entry >> 32) as u32)
    }

    /// The offset after a node that makes no choice, unless it fails at `at`.
    #[inline]
    pub(super) fn pass(&self, operation: Operation, argument: u32, at: usize) -> Option<usize> {
        let Judge { nfa, alphabet, h, .. } = *self;
        match operation {
            Operation::Symbol => {
                Some(alphabet.symbol(h, at)).filter(|it| nfa.takes(argument, it.0)).map(|it| at + it.1)
            }
            Operation::SymbolBehind => (at > 0)
                .then(|| alphabet.symbol_before(h, at))
                .filter(|it| nfa.takes(argument, it.0))
                .map(|it| at - it.1),
            Operation::Look => nfa.holds(argument, alphabet.context(h, at)).then_some(at),
            _ => Some(at),
        }
    }

    /// Whether the end of the innermost atomic group, look-around or pattern can be reached from `node` at `at`.
    pub(super) fn succeeds(&mut self, mut node: u32, mut at: usize) -> bool {
        loop {
            let mut depth = self.descend(node, at);
            (node, at) = loop {
                let Some((then, node, at)) = self.stack.pop() else { return depth > 0 };
                let (operation, _, next) = self.node(node);
                match then {
                    Then::Enter => depth = depth.saturating_sub(1),
                    Then::Leave => depth += 1,
                    Then::Decide
                        if (depth > 0)
                            != matches!(operation, Operation::Split | Operation::Commit | Operation::TestNone) =>
                    {
                        self.stack.push((Then::Remember, node, at));
                        break (next, at);
                    }
                    Then::Decide | Then::Remember => {
                        if matches!((then, operation), (Then::Decide, Operation::TestNone)) {
                            depth = 0;
                        }
                        *self.memo.cell(node, at) = depth + 1;
                    }
                }
            };
        }
    }

    /// Follows first ways until a depth is known.
    #[inline]
    fn descend(&mut self, mut node: u32, mut at: usize) -> u8 {
        loop {
            testing::count(1);
            let (operation, argument, next) = self.node(node);
            match operation {
                Operation::Match => return 1,
                Operation::Enter => self.stack.push((Then::Enter, node, at)),
                Operation::Leave => self.stack.push((Then::Leave, node, at)),
                Operation::Symbol | Operation::SymbolBehind | Operation::Look | Operation::Save | Operation::Jump => {
                    let Some(after) = self.pass(operation, argument, at) else { return 0 };
                    at = after;
                }
                _ => {
                    if let Some(depth) = (*self.memo.cell(node, at) & !MARK).checked_sub(1) {
                        return depth;
                    }
                    self.stack.push((Then::Decide, node, at));
                    node = argument;
                    continue;
                }
            }
            node = next;
        }
    }
}
