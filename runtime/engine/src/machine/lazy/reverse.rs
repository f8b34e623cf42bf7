//! Steps an NFA backward.

use alloc::{vec, vec::Vec};
use core::mem::replace;

use crate::{
    machine::{
        nfa::{Automaton, Nfa, Node},
        subset::Stepper,
    },
    text::kind::{Context, Kind},
    words::insert,
};

/// The edges of an NFA turned round, as linked lists that end with zero.
///
/// A node has three entries. The first is the first edge that leads to it. The others are its own two edges, each of
/// which holds the next edge that leads to the same node.
#[derive(Default)]
pub(super) struct Sources(Vec<u32>);

impl Sources {
    fn of(nfa: &Nfa) -> Sources {
        let mut links = vec![0; 3 * nfa.len()];
        for id in 0..nfa.len() {
            let (first, second) = match nfa.node(id as u32) {
                Node::Symbol { next, .. } | Node::Look { next, .. } | Node::Save { next, .. } => (next, next),
                Node::Split { first, second } => (first, second),
                Node::Match { .. } => continue,
            };
            links[3 * id + 1] = replace(&mut links[3 * first as usize], 3 * id as u32 + 1);
            if second != first {
                links[3 * id + 2] = replace(&mut links[3 * second as usize], 3 * id as u32 + 2);
            }
        }
        Sources(links)
    }

    /// Moves the nodes of `stepper` back over `class`, into its set `reached`. It has matched if a match can start just
    /// after that symbol.
    #[cold]
    pub(super) fn step(&mut self, automaton: &Automaton, stepper: &mut Stepper, ahead: Kind, class: usize) {
        let (nfa, context) = (automaton.nfa, Context::new(automaton.alphabet.behind(class), ahead));
        if self.0.is_empty() {
            *self = Sources::of(nfa);
        }
        stepper.clear_marks(nfa);
        let Stepper { nodes, matched, stack, visited, reached } = stepper;
        stack.assign(nodes);
        while let Some(node) = stack.pop() {
            if !insert(visited, node as usize) {
                continue;
            }
            if node == nfa.start {
                matched.push(0);
            }
            let mut edge = 3 * node;
            while let Some(&next @ 1..) = self.0.get(edge as usize) {
                let source = next / 3;
                edge = next;
                match nfa.node(source) {
                    Node::Symbol { set, .. } if nfa.takes(set, class) => _ = insert(reached, source as usize),
                    Node::Look { look, .. } if nfa.holds(look, context) => stack.push(source),
                    Node::Split { .. } | Node::Save { .. } => stack.push(source),
                    _ => {}
                }
            }
        }
    }
}
