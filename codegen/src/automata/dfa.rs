//! A deterministic automaton with outputs on its transitions.

/// A state, by number.
pub type StateId = u32;

/// The state from which nothing more is output.
pub const DEAD: StateId = 0;

/// A DFA. A match is output on the transition over the symbol after it, when its assertions can be decided.
#[derive(Clone, Debug)]
pub struct Dfa {
    /// The number of classes, the end of input included.
    pub classes: usize,
    /// For each state and class, the next state. After the end of input it is [`DEAD`].
    pub next: Vec<StateId>,
    /// For each state and class, the number of its output; 0 for none.
    pub output: Vec<u32>,
    /// The first state, by the kind of symbol behind.
    pub starts: [StateId; 7],
}

/// What a construction may spend.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The most states, before they are minimised.
    pub states: usize,
    /// The most steps. Ten million take about a second unoptimised.
    pub work: usize,
}

impl Dfa {
    /// A DFA with only the dead state.
    pub fn new(classes: usize) -> Dfa {
        Dfa { classes, next: vec![DEAD; classes], output: vec![0; classes], starts: [DEAD; 7] }
    }

    /// The number of states, the dead one included.
    pub fn states(&self) -> usize {
        self.next.len() / self.classes
    }

    /// The next state and the output of a transition.
    pub fn edge(&self, state: StateId, class: usize) -> (StateId, u32) {
        let index = state as usize * self.classes + class;
        (self.next[index], self.output[index])
    }
}
