//! Steps an NFA backward.

use alloc::{vec, vec::Vec};

use crate::{
    machine::{
        nfa::{Automaton, Nfa, Node},
        subset::Stepper,
    },
    text::kind::{Context, Kind},
    words::insert,
};

/// The edges of an NFA turned round: for each node, those that lead to it.
#[derive(Default)]
pub(super) struct Sources {
    /// Where each node's list starts, then where the last ends.
    offsets: Vec<u32>,
    nodes: Vec<u32>,
}

fn each_edge(nfa: &Nfa, visit: &mut dyn FnMut(u32, usize)) {
    for id in 0..nfa.len() as u32 {
        match nfa.node(id) {
            Node::Symbol { next, .. } | Node::Look { next, .. } | Node::Save { next, .. } => visit(id, next as usize),
            Node::Split { first, second } => [first, second].into_iter().for_each(|next| visit(id, next as usize)),
            Node::Match { .. } => {}
        }
    }
}

impl Sources {
    fn of(nfa: &Nfa) -> Sources {
        let mut offsets = vec![0; nfa.len() + 1];
        each_edge(nfa, &mut |_, next| offsets[next] += 1);
        (1..offsets.len()).for_each(|node| offsets[node] += offsets[node - 1]);
        let mut nodes = vec![0; offsets[nfa.len()] as usize];
        each_edge(nfa, &mut |source, next| {
            offsets[next] -= 1;
            nodes[offsets[next] as usize] = source;
        });
        Sources { offsets, nodes }
    }

    /// Moves the nodes of `stepper` back over `class`, into its set `reached`. It has matched if a match can start just
    /// after that symbol.
    #[cold]
    pub(super) fn step(&mut self, automaton: &Automaton, stepper: &mut Stepper, ahead: Kind, class: usize) {
        let (nfa, context) = (automaton.nfa, Context::new(automaton.alphabet.behind(class), ahead));
        if self.offsets.is_empty() {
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
            for &source in &self.nodes[self.offsets[node as usize] as usize..self.offsets[node as usize + 1] as usize] {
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
