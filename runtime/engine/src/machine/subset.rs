//! Finds match ends by carrying the set of NFA nodes that threads have reached.

use super::{
    nfa::{Automaton, INLINE_NODES, Nfa, Node},
    scanner::{Positions, Scan, Scanner, State, run_by_steps},
};
use crate::{
    buffer::Buffer,
    testing,
    text::{
        alphabet::Alphabet,
        kind::{Context, Kind},
    },
    words::{insert, members},
};

type Nodes = Buffer<u32, INLINE_NODES>;

/// One step of the subset construction, for the machine here and for the lazy DFA.
pub(crate) struct Stepper {
    /// The nodes that threads have reached, in order of priority.
    pub(crate) nodes: Nodes,
    /// The patterns that matched before the last symbol, ascending.
    pub(crate) matched: Nodes,
    pub(super) stack: Nodes,
    pub(super) visited: State,
    pub(super) reached: State,
}

impl Stepper {
    pub(crate) fn new() -> Stepper {
        let (nodes, matched, stack) = (Buffer::new(), Buffer::new(), Buffer::new());
        Stepper { nodes, matched, stack, visited: State::new(), reached: State::new() }
    }

    /// Makes ready for a step.
    pub(super) fn clear_marks(&mut self, nfa: &Nfa) {
        testing::count(1 + self.nodes.len());
        for marks in [&mut self.visited, &mut self.reached] {
            marks.clear();
            marks.resize(nfa.len().div_ceil(64), 0);
        }
        self.matched.clear();
        self.stack.clear();
    }

    /// Adds what another step has reached and matched.
    #[cfg(feature = "std")]
    pub(super) fn absorb(&mut self, nodes: &[u32], matched: &[u32]) {
        for &node in nodes {
            insert(&mut self.reached, node as usize);
        }
        matched.iter().for_each(|&pattern| self.note_match(pattern));
    }

    fn note_match(&mut self, pattern: u32) {
        let Err(mut place) = self.matched.binary_search(&pattern) else { return };
        let mut moved = pattern;
        while let Some(slot) = self.matched.get_mut(place) {
            (moved, place) = (core::mem::replace(slot, moved), place + 1);
        }
        self.matched.push(moved);
    }

    /// Adds a thread at the start, for a search for all ends.
    pub(super) fn begin(&mut self, nfa: &Nfa) {
        if self.nodes.iter().all(|&node| node != nfa.start) {
            self.nodes.push(nfa.start);
        }
    }

    /// Moves the threads over `class`. If `leftmost`, a match ends the threads below it.
    /// As it comes to each thread, it tells `next_thread` how many nodes those before it have reached.
    pub(crate) fn step(
        &mut self,
        automaton: &Automaton,
        (behind, class): (Kind, usize),
        leftmost: bool,
        next_thread: &mut dyn FnMut(usize),
    ) {
        let nfa = automaton.nfa;
        let context = Context::new(behind, automaton.alphabet.ahead(class));
        self.clear_marks(nfa);
        // The stack never holds more than the nodes: only those that follow a symbol, and one for each split.
        while let Some(node) = self.nodes.pop() {
            self.stack.push(node);
        }
        let mut waiting = self.stack.len();
        while let Some(mut node) = self.stack.pop() {
            if self.stack.len() < waiting {
                waiting -= 1;
                next_thread(self.nodes.len());
            }
            while insert(&mut self.visited, node as usize) {
                match nfa.node(node) {
                    Node::Symbol { set, next } => {
                        if nfa.takes(set, class) && insert(&mut self.reached, next as usize) {
                            self.nodes.push(next);
                        }
                    }
                    Node::Split { first, second } => {
                        self.stack.push(second);
                        node = first;
                    }
                    Node::Look { look, next } if nfa.holds(look, context) => node = next,
                    Node::Look { .. } => {}
                    Node::Save { next, .. } => node = next,
                    Node::Match { pattern } => {
                        self.note_match(pattern);
                        if leftmost {
                            return;
                        }
                    }
                }
            }
        }
    }

    pub(crate) fn load(&mut self, state: &[u64]) {
        self.nodes.clear();
        members(state).for_each(|node| self.nodes.push(node as u32));
    }
}

pub(crate) fn save(nfa: &Nfa, nodes: &[u32], state: &mut State) {
    state.resize(nfa.len().div_ceil(64), 0);
    for &node in nodes {
        insert(state, node as usize);
    }
}

/// Scans by simulating the NFA.
#[derive(Debug)]
pub struct Simulation;

impl Positions for Simulation {
    fn lend(&self, scan: &mut Scan<'_>) {
        (scan.job)(&mut Subset { automaton: scan.automaton, stepper: Stepper::new(), behind: Kind::EDGE });
    }
}

struct Subset<'p> {
    automaton: &'p Automaton,
    stepper: Stepper,
    behind: Kind,
}

impl Subset<'_> {
    /// Takes a symbol, and tells whether a match ended just before it.
    fn step(&mut self, class: usize) -> bool {
        self.stepper.begin(self.automaton.nfa);
        self.stepper.step(self.automaton, (self.behind, class), false, &mut |_| {});
        self.behind = self.automaton.alphabet.behind(class);
        !self.stepper.matched.is_empty()
    }
}

impl Scanner for Subset<'_> {
    fn restart(&mut self, behind: Kind) {
        self.load(&[], behind);
    }

    fn load(&mut self, state: &[u64], behind: Kind) {
        self.stepper.load(state);
        self.behind = behind;
    }

    fn save(&self, state: &mut State) {
        save(self.automaton.nfa, &self.stepper.nodes, state);
    }

    fn run(&mut self, alphabet: &Alphabet, h: &[u8], at: &mut usize, until: usize) -> Option<usize> {
        run_by_steps(alphabet, (h, at, until), |class| self.step(class))
    }

    fn is_idle(&self, _: Kind) -> bool {
        self.stepper.nodes.is_empty()
    }

    fn report(&self, pattern: &mut dyn FnMut(usize)) {
        self.stepper.matched.iter().for_each(|&matched| pattern(matched as usize));
    }
}
