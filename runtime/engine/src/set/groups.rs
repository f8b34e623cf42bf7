//! Runs the DFAs that rules of a set share.

use super::{inquiry::Inquiry, tally::Tally};
use crate::{
    machine::{
        dfa::{MATCHED, SPECIAL, walk_back},
        table::{Rows, Table},
    },
    span::UNSET,
    testing,
};

/// How many unanchored groups are stepped in one loop.
pub(super) const INTERLEAVED: usize = 4;

impl<T: Tally> Inquiry<'_, T> {
    #[inline(never)]
    pub(super) fn run_floating(&mut self) -> bool {
        self.set.floating.chunks(INTERLEAVED).any(|tables| match tables {
            [a, b, c, d] => self.run_together([a, b, c, d]),
            [a, b, c] => self.run_together([a, b, c]),
            [a, b] => self.run_together([a, b]),
            _ => self.run_alone(&tables[0]),
        })
    }

    /// Runs one group, through its shortcuts, until it dies.
    #[inline(never)]
    pub(super) fn run_alone(&mut self, table: &Table) -> bool {
        let (alphabet, h, mut at) = (self.set.union.floor.alphabet(), self.h, self.start);
        let (mut state, mut reported) = (table.start(alphabet.before(h, at)), UNSET);
        while at <= h.len() {
            let (class, len) = alphabet.symbol(h, at);
            (state, at) = (table.next(state, class), at + len);
            if state & (MATCHED | SPECIAL) == 0 {
                continue;
            }
            if state & MATCHED != 0 && state != reported {
                reported = state;
                for output in table.patterns(state) {
                    if if output < self.rules() { self.tally.add(output) } else { self.check_start(output) } {
                        return true;
                    }
                }
            }
            if state & SPECIAL != 0 {
                let Some(after) = table.take_shortcut(state, h, at) else { break };
                (state, at) = after;
            }
        }
        testing::count(at - self.start);
        false
    }

    /// Runs one group back from the end of the haystack until it dies.
    #[inline(never)]
    pub(super) fn run_backward(&mut self, table: &Table) -> bool {
        let (alphabet, mut reported, mut ended) = (self.set.union.floor.alphabet(), UNSET, false);
        let stretch = (alphabet.boundary(self.h, self.start), self.h.len());
        walk_back(&mut Rows::<true>(table), alphabet, self.h, (stretch, true), |_, _, state| {
            ended = core::mem::replace(&mut reported, state) != state
                && table.patterns(state).any(|rule| self.tally.add(rule));
            !ended
        });
        ended
    }

    /// Runs several groups in one loop, so that their loads overlap.
    fn run_together<const N: usize>(&mut self, tables: [&Table; N]) -> bool {
        let (alphabet, h, mut at) = (self.set.union.floor.alphabet(), self.h, self.start);
        let mut states = tables.map(|table| table.start(alphabet.before(h, at)));
        while at <= h.len() {
            let (class, len) = alphabet.symbol(h, at);
            let mut flags = 0;
            for (state, table) in states.iter_mut().zip(tables) {
                *state = table.next(*state, class);
                flags |= *state;
            }
            at += len;
            if flags & MATCHED != 0 {
                for (state, table) in states.into_iter().zip(tables) {
                    if state & MATCHED != 0 && table.patterns(state).any(|rule| self.tally.add(rule)) {
                        return true;
                    }
                }
            }
        }
        testing::count(at - self.start);
        false
    }

    /// The floor of a set: one DFA for all its rules. Gives `None` if there is none, or it needs too many states.
    #[inline(never)]
    pub(super) fn run_floor(&mut self) -> Option<bool> {
        let floor = &self.set.union.floor;
        match floor.table() {
            Some(table) => Some(self.run_alone(table)),
            #[cfg(feature = "std")]
            None => self.run_lazily(),
            #[cfg(not(feature = "std"))]
            None => None,
        }
    }

    #[cfg(feature = "std")]
    fn run_lazily(&mut self) -> Option<bool> {
        use super::tally::Searched;
        use crate::{
            machine::{lazy, nfa::Automaton},
            words::u32_at,
        };
        let (floor, outline, h, start) = (&self.set.union.floor, self.set.outline, self.h, self.start);
        let automaton = outline.map_or(floor.automaton, |it| Automaton { id: it.id, nfa: it.nfa, ..floor.automaton });
        // The usual ways are far faster than an NFA, so a state has to earn more here, the dearer it is.
        let (ration, searched) = (64 + automaton.nfa.len() / 16, &mut Searched::none());
        lazy::with_own(&automaton, lazy::Mode::Ends, ration, |dfa| {
            dfa.each_pattern(h, start, floor.anchored_start, &mut |rule, end| match outline {
                Some(outline) if (end - start).min(u32::MAX as usize) > u32_at(outline.sure_lens, rule) => {
                    searched.insert(rule) && self.check(rule, start)
                }
                _ => self.tally.add(rule),
            })
        })
    }
}
