//! The correspondence construction of Sin'ya, Matsuzaki and Sassa: from a DFA to the automaton of its mappings.

use super::{
    dfa::Budget,
    intern::Interner,
    table::{MATCHED, Table},
};
use crate::list::Listed;

/// An SFA over the open states of a table, by index, and one more that stands for "matched".
#[derive(Clone, Debug)]
pub struct Sfa {
    /// The number of classes, the end of input not counted.
    pub classes: usize,
    /// The number of open states.
    pub domain: usize,
    /// For each state and class, the next state.
    pub next: Vec<u32>,
    /// The mapping that each state is. State 0 is the identity.
    pub mappings: Interner,
}

impl Sfa {
    /// The SFA of `table`, unless it is over `budget`.
    pub fn new(table: &Table, budget: Budget) -> Option<Sfa> {
        let (classes, domain) = (table.classes - 1, table.open.len());
        let index = |state: u16| if state & MATCHED == 0 { table.open.binary_search(&state).unwrap_or(domain) } else { domain } as u32;
        let column =
            |class| table.open.iter().map(|&state| index(table.next(state, class))).chain([domain as u32]).listed();
        let columns: Vec<Vec<u32>> = (0..classes).map(column).listed();
        let (mut sfa, mut image) =
            (Sfa { classes, domain, next: Vec::new(), mappings: Interner::default() }, vec![0; domain]);
        sfa.mappings.intern(&Vec::from_iter(0..domain as u32));
        while sfa.next.len() < sfa.states() * classes {
            if sfa.states() > budget.states || sfa.states() * classes * domain > budget.work {
                return None;
            }
            let mapping = sfa.mappings.get((sfa.next.len() / classes) as u32).to_vec();
            for column in &columns {
                let (mapping, column, image, mut state): (&[u32], &[u32], &mut [u32], _) =
                    (&mapping, column, &mut image, 0);
                while state < domain {
                    image[state] = column[mapping[state] as usize];
                    state += 1;
                }
                sfa.next.push(sfa.mappings.intern(image));
            }
        }
        Some(sfa)
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.mappings.count()
    }

    /// The size of its transitions, which are read for every symbol.
    pub fn row_bytes(&self) -> usize {
        2 * self.next.len()
    }

    /// The size of one entry of a mapping.
    pub fn entry_bytes(&self) -> usize {
        if self.domain < 0x100 { 1 } else { 2 }
    }

    /// Its whole size.
    pub fn bytes(&self) -> usize {
        self.row_bytes() + self.states() * self.domain * self.entry_bytes()
    }
}
