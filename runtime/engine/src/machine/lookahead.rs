//! The dual Glushkov automaton with look-ahead, after Kurai and others.
//!
//! All transitions out of a state have the same label. So the symbol ahead decides, from the target alone, whether a
//! transition is worth taking, and the table needs one entry for each transition. Only states that survive the next
//! symbol ever become active.

use super::{
    nfa::{Automaton, INLINE_NODES},
    scanner::{Positions, Scan, Scanner, State, run_by_steps},
};
use crate::{
    buffer::Buffer,
    text::{
        alphabet::Alphabet,
        kind::{Context, Kind},
    },
    words::{insert, members, u32_at, u64_at},
};

/// The look-ahead table.
#[derive(Debug)]
pub struct Lookahead {
    /// The number of states, the final one not counted. It has this number.
    pub states: u32,
    /// 32-bit offsets into `edges`: one for each state, one for the initial states of each class, and their end.
    pub index: &'static [u8],
    /// 64-bit entries: the target (24 bits), its label as a set of the NFA (24 bits), and an index into `guards`.
    pub edges: &'static [u8],
    /// The assertions on transitions.
    pub guards: &'static [u64],
}

struct Lists<'p> {
    automaton: &'p Automaton,
    table: &'p Lookahead,
    /// The active states, then, during a step, those that follow.
    active: Buffer<u32, { 2 * INLINE_NODES }>,
    /// Empty between steps.
    added: State,
    behind: Kind,
}

impl Positions for Lookahead {
    fn lend(&self, scan: &mut Scan<'_>) {
        let automaton = scan.automaton;
        let mut lists =
            Lists { automaton, table: self, active: Buffer::new(), added: State::new(), behind: Kind::EDGE };
        lists.added.resize((self.states as usize).div_ceil(64), 0);
        (scan.job)(&mut lists);
    }
}

impl Lists<'_> {
    /// Takes a symbol, and tells whether a match ended just before it.
    fn step(&mut self, class: usize) -> bool {
        let (table, alphabet) = (self.table, self.automaton.alphabet);
        let context = Context::new(self.behind, alphabet.ahead(class));
        let (count, mut matched) = (self.active.len(), false);
        for source in 0..=count {
            let row = if source < count { self.active[source] as usize } else { table.states as usize + class };
            for edge in u32_at(table.index, row)..u32_at(table.index, row + 1) {
                let edge = u64_at(table.edges, edge);
                let (target, label) = (edge as u32 & 0xFF_FFFF, (edge >> 24) as u32 & 0xFF_FFFF);
                let open = || context.holds(table.guards[(edge >> 48) as usize]);
                if target == table.states {
                    matched |= open();
                } else if self.automaton.nfa.takes(label, class) && open() && insert(&mut self.added, target as usize) {
                    self.active.push(target);
                }
            }
        }
        let (active, added) = (&mut *self.active, &mut *self.added);
        let survivors = active.len() - count;
        for index in 0..survivors {
            active[index] = active[count + index];
            added[active[index] as usize / 64] = 0;
        }
        self.active.truncate(survivors);
        self.behind = alphabet.behind(class);
        matched
    }
}

impl Scanner for Lists<'_> {
    fn restart(&mut self, behind: Kind) {
        self.load(&[], behind);
    }

    fn load(&mut self, state: &[u64], behind: Kind) {
        self.active.clear();
        members(state).for_each(|member| self.active.push(member as u32));
        self.behind = behind;
    }

    fn save(&self, state: &mut State) {
        state.resize(self.added.len(), 0);
        for &member in self.active.iter() {
            insert(state, member as usize);
        }
    }

    fn run(&mut self, alphabet: &Alphabet, h: &[u8], at: &mut usize, until: usize) -> Option<usize> {
        run_by_steps(alphabet, (h, at, until), |class| self.step(class))
    }

    fn is_idle(&self, _: Kind) -> bool {
        self.active.is_empty()
    }
}
