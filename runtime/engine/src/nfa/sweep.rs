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
    search::Attempt,
    text::kind::{Context, Kind},
};

/// Stands last among the nodes of a sweep until it has seen a match, for the thread that starts at each symbol.
pub(super) const STARTING: u32 = u32::MAX;
/// How many bytes are read between looks at whether anything is under way.
const STRIDE: usize = 32;

/// The leftmost-first match from `at` on, or an offset before which none starts. It gives up once it is past `until` with
/// no match under way.
#[inline]
pub(crate) fn search(program: &Program, h: &[u8], at: usize, until: usize) -> Result<Found, usize> {
    let at = program.alphabet.boundary(h, at);
    let (Attempt { end, reach }, pattern) = lazy::with(program, Mode::Sweep, |dfa| dfa.forward(h, at, until));
    if end == UNSET {
        return Err(reach);
    }
    let start = lazy::with(program, Mode::Reverse, |dfa| dfa.backward(h, end, at));
    Ok(Found { start, end, pattern: pattern.into(), reach })
}

impl Lazy<'_> {
    /// The end of that match, and its pattern.
    #[inline]
    fn forward(&mut self, h: &[u8], mut at: usize, until: usize) -> (Attempt, u16) {
        let alphabet = self.program.alphabet;
        let (mut state, mut end, mut pattern, mut pause) = (self.start(alphabet.before(h, at)), UNSET, 0, until);
        while state & EMPTY == 0 && at <= h.len() {
            if at >= pause {
                if self.nodes(state) == [STARTING] {
                    break;
                }
                pause = at + STRIDE;
            }
            (state, at) = self.run_plain(state, &h[..pause.min(h.len())], at);
            let (class, len) = alphabet.symbol_inline(h, at);
            state = self.next(state, class);
            if state & MATCHED != 0 {
                (end, pattern) = (at, self.pattern(state));
            }
            at += len;
        }
        (Attempt { end, reach: at.min(h.len()) }, pattern)
    }

    /// The lowest start, not below `floor`, of a match that ends at `at`.
    #[inline]
    fn backward(&mut self, h: &[u8], mut at: usize, floor: usize) -> usize {
        let alphabet = self.program.alphabet;
        let (mut state, mut start) = (self.start(alphabet.ahead(alphabet.symbol(h, at).0)), floor);
        loop {
            let (class, len) = if at > 0 { alphabet.symbol_before(h, at) } else { (alphabet.end(), 0) };
            state = self.next(state, class);
            start = if state & MATCHED != 0 { at } else { start };
            if state & EMPTY != 0 || at <= floor {
                return start.max(floor);
            }
            at -= len;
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
        let (mut stack, mut visited) = (stepper.nodes.to_vec(), alloc::vec![0; nfa.len().div_ceil(64)]);
        stepper.nodes.clear();
        stepper.matched.clear();
        while let Some(node) = stack.pop() {
            if !insert(&mut visited, node as usize) {
                continue;
            }
            if node == nfa.start {
                stepper.matched.push(0);
            }
            let edges = &self.0[self.0.partition_point(|edge| edge.0 < node)..];
            for &(_, source) in edges.iter().take_while(|edge| edge.0 == node) {
                match nfa.node(source) {
                    Node::Symbol { set, .. } if nfa.takes(set, class) => stepper.nodes.push(source),
                    Node::Look { look, .. } if nfa.holds(look, context) => stack.push(source),
                    Node::Split { .. } | Node::Save { .. } => stack.push(source),
                    _ => {}
                }
            }
        }
    }
}
