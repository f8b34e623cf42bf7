//! Finds match ends by carrying the set of NFA nodes that threads have reached.

use super::{INLINE_NODES, Node};
use crate::{
    Program,
    buffer::Buffer,
    insert, members,
    search::scan::{Machine, Scan, State, drive},
    text::kind::{Context, Kind},
};

type Nodes = Buffer<u32, INLINE_NODES>;

/// One step of the subset construction, for the machine here and for the lazy DFA.
pub(crate) struct Stepper {
    /// The nodes that threads have reached, in order of priority.
    pub(crate) nodes: Nodes,
    /// The patterns that matched before the last symbol.
    pub(crate) matched: Nodes,
    pub(super) stack: Nodes,
    pub(super) visited: State,
    reached: State,
}

impl Stepper {
    pub(crate) fn new() -> Stepper {
        let (nodes, matched, stack) = (Buffer::new(), Buffer::new(), Buffer::new());
        Stepper { nodes, matched, stack, visited: State::new(), reached: State::new() }
    }

    /// Moves the threads over `class`. If `leftmost`, a match ends the threads below it; if not, a new one starts.
    pub(crate) fn step(&mut self, program: &Program, behind: Kind, class: usize, leftmost: bool) {
        let nfa = &program.nfa;
        let context = Context::new(behind, program.alphabet.ahead(class));
        for marks in [&mut self.visited, &mut self.reached] {
            marks.clear();
            marks.resize(nfa.len().div_ceil(64), 0);
        }
        self.matched.clear();
        self.stack.clear();
        if !leftmost && !self.nodes.contains(&nfa.start) {
            self.stack.push(nfa.start);
        }
        // The stack never holds more than the nodes: only those that follow a symbol, and one for each split.
        while let Some(node) = self.nodes.pop() {
            self.stack.push(node);
        }
        while let Some(mut node) = self.stack.pop() {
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
                        self.matched.push(pattern);
                        if leftmost {
                            return;
                        }
                    }
                }
            }
        }
        self.matched.sort_unstable();
    }

    pub(crate) fn load(&mut self, state: &[u64]) {
        self.nodes.clear();
        members(state).for_each(|node| self.nodes.push(node as u32));
    }
}

pub(crate) fn save(program: &Program, nodes: &[u32], state: &mut State) {
    state.resize(program.nfa.len().div_ceil(64), 0);
    for &node in nodes {
        insert(state, node as usize);
    }
}

struct Subset<'p> {
    program: &'p Program,
    stepper: Stepper,
    behind: Kind,
}

/// Scans by NFA simulation.
pub fn scan_nfa(program: &Program, scan: &mut Scan<'_>) {
    drive(program, scan, &mut Subset { program, stepper: Stepper::new(), behind: Kind::EDGE });
}

/// Scans with a DFA that is built as it is needed, or, without `std`, by NFA simulation.
#[inline]
pub fn scan_lazy(program: &Program, scan: &mut Scan<'_>) {
    #[cfg(feature = "std")]
    super::lazy::with(program, super::lazy::Mode::Ends, |dfa| drive(program, scan, dfa));
    #[cfg(not(feature = "std"))]
    scan_nfa(program, scan);
}

impl Machine for Subset<'_> {
    fn restart(&mut self, behind: Kind) {
        self.load(&[], behind);
    }

    fn load(&mut self, state: &[u64], behind: Kind) {
        self.stepper.load(state);
        self.behind = behind;
    }

    fn save(&self, state: &mut State) {
        save(self.program, &self.stepper.nodes, state);
    }

    fn step(&mut self, class: usize) -> bool {
        self.stepper.step(self.program, self.behind, class, false);
        self.behind = self.program.alphabet.behind(class);
        !self.stepper.matched.is_empty()
    }

    fn is_idle(&self, _: Kind) -> bool {
        self.stepper.nodes.is_empty()
    }

    fn report(&self, mut pattern: impl FnMut(usize)) {
        self.stepper.matched.iter().for_each(|&matched| pattern(matched as usize));
    }
}
