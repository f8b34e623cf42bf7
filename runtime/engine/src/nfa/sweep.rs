//! Finds where the next match starts with two DFAs built at run time: one reads on to its end, and one back from there.
//!
//! This is for an alternation whose branches start almost anywhere and mostly fail. A scan cannot narrow down the start of
//! such a match, and each attempt costs a mispredicted branch. As in `lazy`, every function is generic or inline.

use alloc::vec::Vec;

use super::{
    Found, Node,
    lazy::{self, EMPTY, Lazy, MATCHED, Mode},
    subset::Stepper,
};
use crate::{
    Program, UNSET, insert,
    text::kind::{Context, Kind},
};

/// Stands last among the nodes of a sweep until it has seen a match, for the thread that starts at each symbol.
pub(super) const STARTING: u32 = u32::MAX;
/// How many bytes are read between looks at whether anything is under way.
const STRIDE: usize = 32;
/// A DFA may have a few states for each node of the NFA, and one more for every so many bytes of text. Building more would
/// cost more than a scanner does.
const BYTES_PER_STATE: usize = 512;
/// How much text is left to other engines when one has had too many.
const PAUSE: usize = 16 << 10;

/// What came of a sweep.
pub(crate) enum Swept {
    /// The leftmost-first match.
    Match(Found),
    /// No match starts before this offset.
    Passed(usize),
    /// It took too many states, and is not to be tried again before this offset.
    Paused(usize),
}

/// Looks for a match from `at` on. It gives up once it is past `until` with no match under way.
#[inline]
pub(crate) fn search(program: &Program, h: &[u8], at: usize, until: usize) -> Swept {
    let at = program.alphabet.boundary(h, at);
    match lazy::with(program, Mode::Sweep, |dfa| dfa.forward(h, at, until)) {
        Swept::Match(found) => lazy::with(program, Mode::Reverse, |dfa| dfa.backward(h, found)),
        other => other,
    }
}

impl Lazy<'_> {
    /// Whether it has too many states, given that it has just read `read` more bytes.
    #[inline(always)]
    fn is_overdrawn(&mut self, read: usize) -> bool {
        let (free, (states, passed)) = (256 + 4 * self.program.nfa.len(), self.account());
        states > free && states - free > passed.saturating_add(read) / BYTES_PER_STATE
    }

    #[inline]
    fn credit(&mut self, bytes: usize) {
        let passed = self.account().1;
        *passed = passed.saturating_add(bytes);
    }

    /// The text that others search in the meantime counts too, so a DFA that is only slow to settle does so in the end.
    #[inline]
    fn pause(&mut self, h: &[u8], from: usize, reach: usize) -> Swept {
        self.credit(h.len().min(reach + PAUSE).saturating_sub(from));
        Swept::Paused(reach + PAUSE)
    }

    /// Finds all of the match but its start, for which it gives `from`.
    #[inline]
    fn forward(&mut self, h: &[u8], from: usize, until: usize) -> Swept {
        let alphabet = self.program.alphabet;
        let mut found = Found { start: from, end: UNSET, pattern: 0, reach: from };
        let (mut state, mut at, mut stop) = (self.start(alphabet.before(h, from)), from, until);
        while state & EMPTY == 0 && at <= h.len() {
            if at >= stop {
                if self.nodes(state) == [STARTING] {
                    break;
                }
                stop = at + STRIDE;
            }
            (state, at) = self.run_plain(state, &h[..stop.min(h.len())], at);
            if self.is_overdrawn(at - from) {
                return self.pause(h, from, at);
            }
            let (class, len) = alphabet.symbol_inline(h, at);
            state = self.next(state, class);
            if state & MATCHED != 0 {
                (found.end, found.pattern) = (at, self.pattern(state).into());
            }
            at += len;
        }
        self.credit(at - from);
        found.reach = at.min(h.len());
        if found.end == UNSET { Swept::Passed(found.reach) } else { Swept::Match(found) }
    }

    /// Raises the start of `found` to the lowest from which a match reaches its end.
    #[inline]
    fn backward(&mut self, h: &[u8], mut found: Found) -> Swept {
        let (alphabet, floor, mut at) = (self.program.alphabet, found.start, found.end);
        if self.is_overdrawn(0) {
            return self.pause(h, floor, found.reach);
        }
        let mut state = self.start(alphabet.ahead(alphabet.symbol(h, at).0));
        loop {
            let (class, len) = if at > 0 { alphabet.symbol_before(h, at) } else { (alphabet.end(), 0) };
            state = self.next(state, class);
            found.start = if state & MATCHED != 0 { at.max(floor) } else { found.start };
            if state & EMPTY != 0 || at <= floor {
                self.credit(found.end - floor);
                return Swept::Match(found);
            }
            at -= len;
            if at % STRIDE < len && self.is_overdrawn(found.end - at) {
                return self.pause(h, floor, found.reach);
            }
        }
    }
}

/// The edges of an NFA turned round: each node with one that leads to it, sorted.
#[derive(Default)]
pub(super) struct Sources(Vec<(u32, u32)>);

impl Sources {
    #[inline]
    fn of(program: &Program) -> Sources {
        let mut edges = Vec::new();
        for id in 0..program.nfa.len() as u32 {
            match program.nfa.node(id) {
                Node::Symbol { next, .. } | Node::Look { next, .. } | Node::Save { next, .. } => edges.push((next, id)),
                Node::Split { first, second } => edges.extend([(first, id), (second, id)]),
                Node::Match { .. } => {}
            }
        }
        edges.sort_unstable();
        Sources(edges)
    }

    /// Moves the nodes of `stepper` back over `class`. It has matched if a match can start just after that symbol.
    #[inline]
    pub(super) fn step(&mut self, program: &Program, stepper: &mut Stepper, ahead: Kind, class: usize) {
        if self.0.is_empty() {
            *self = Sources::of(program);
        }
        let (nfa, context) = (&program.nfa, Context::new(program.alphabet.behind(class), ahead));
        let Stepper { nodes, matched, stack, visited, .. } = stepper;
        stack.assign(nodes);
        nodes.clear();
        matched.clear();
        visited.clear();
        visited.resize(nfa.len().div_ceil(64), 0);
        while let Some(node) = stack.pop() {
            if !insert(visited, node as usize) {
                continue;
            }
            if node == nfa.start {
                matched.push(0);
            }
            let edges = &self.0[self.0.partition_point(|edge| edge.0 < node)..];
            for &(_, source) in edges.iter().take_while(|edge| edge.0 == node) {
                match nfa.node(source) {
                    Node::Symbol { set, .. } if nfa.takes(set, class) => nodes.push(source),
                    Node::Look { look, .. } if nfa.holds(look, context) => stack.push(source),
                    Node::Split { .. } | Node::Save { .. } => stack.push(source),
                    _ => {}
                }
            }
        }
    }
}
