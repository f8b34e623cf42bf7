//! The search for text that attempts keep rereading, as `.*[^A-Z]|[A-Z]` does on a long line of capitals.
//!
//! A walk of the anchored DFA that found no further match is kept as a ghost, and stepped beside later walks. A walk
//! that meets a ghost has the same future, so it stops. No state is then entered twice at one offset. This is the
//! memo of Reps, "Maximal-munch tokenization in linear time", without its table.
//!
//! A short walk is not kept. Walks through a counted gap never meet, so each would step all the others.

use super::Cursor;
use crate::{
    Program, Span, UNSET,
    dfa::table::{MATCHED, Table},
    nfa::pike::{self, Doomed},
};

const MOST_GHOSTS: usize = 8;

#[derive(Clone, Debug)]
pub(super) enum Care {
    Ghosts(Ghosts),
    /// For a program with no anchored table, or when there are too many ghosts.
    Threads(Doomed),
}

impl Care {
    pub(super) fn new() -> Care {
        Care::Ghosts(Ghosts::default())
    }
}

/// States at one offset from which no match ends after it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ghosts {
    at: usize,
    len: usize,
    states: [u16; MOST_GHOSTS],
}

impl Ghosts {
    /// Steps the ghosts over a symbol, and tells whether one of them is then in `state`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, table: &Table, (class, len): (usize, usize), state: usize) -> bool {
        self.at += len;
        self.states[..self.len].iter_mut().fold(false, |met, ghost| {
            *ghost = table.next((*ghost).into(), class) as u16;
            met | (usize::from(*ghost) == state)
        })
    }

    /// Adds `state`, drops the dead and the repeated, and tells whether all the rest found room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(&mut self, table: &Table, state: Option<u16>) -> bool {
        let (old, count) = (self.states, core::mem::take(&mut self.len));
        for ghost in old[..count].iter().copied().chain(state) {
            if !table.is_dead(ghost.into()) && self.states[..self.len].iter().all(|&other| other != ghost) {
                let Some(room) = self.states.get_mut(self.len) else { return false };
                *room = ghost;
                self.len += 1;
            }
        }
        true
    }

    /// Tries to match at `start`, and leaves a long walk as a ghost. Gives the end, the reach, and whether there was room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt(&mut self, program: &Program, table: &Table, h: &[u8], start: usize) -> (usize, usize, bool) {
        let alphabet = program.alphabet;
        if self.len == 0 {
            self.at = start;
        }
        while self.at < start {
            self.step(table, alphabet.symbol(h, self.at), UNSET);
        }
        if self.at > start {
            // The start is inside a character, where only an empty match can be.
            return (table.attempt(alphabet, h, start, false).end, start, true);
        }
        let (mut state, mut beside, mut end) = (table.start(alphabet.before(h, start)), *self, UNSET);
        let mut ghost = state;
        while beside.at <= h.len() {
            let symbol = alphabet.symbol(h, beside.at);
            let next = table.next(state, symbol.0);
            if next & MATCHED != 0 {
                (end, *self, ghost) = (beside.at, beside, state);
            }
            state = next;
            if beside.step(table, symbol, state) || table.is_dead(state) {
                break;
            }
        }
        let reach = beside.at.min(h.len());
        (end, reach, self.add(table, (!program.is_petty(self.at, reach)).then_some(ghost as u16)))
    }
}

/// Searches until the stretch that was read in vain is behind it.
#[inline(never)]
pub(super) fn search(program: &Program, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
    let (mut care, mut found) = (cursor.care.take(), 0);
    while found < out.len() && !cursor.is_done() {
        let at = cursor.at;
        let (span, reach) = match (&mut care, program.anchored) {
            _ if at >= cursor.wasted_on.1 => return found,
            (Some(Care::Threads(doomed)), _) => {
                match pike::search(program, h, at..cursor.limit, cursor.wasted_on.1, doomed) {
                    Ok(found) => (Some((found.start, found.end)), found.reach),
                    Err(reached) => {
                        // No start past the limit was tried, and the limit may be raised later.
                        cursor.at = reached.min(cursor.limit);
                        continue;
                    }
                }
            }
            (Some(Care::Ghosts(_)), Some(_)) if !program.can_start(h, at) => (None, at),
            (Some(Care::Ghosts(ghosts)), Some(table)) => {
                let (end, reach, had_room) = ghosts.attempt(program, table, h, at);
                if !had_room && program.nfa.fits() {
                    care = Some(Care::Threads(Doomed::none()));
                }
                ((end != UNSET).then_some((at, end)), reach)
            }
            _ => {
                care = Some(Care::Threads(Doomed::none()));
                continue;
            }
        };
        if !program.is_petty(span.map_or(at, |(_, end)| end), reach) {
            cursor.wasted_on.1 = cursor.wasted_on.1.max(reach);
        }
        match span {
            Some(span) => {
                out[found] = span;
                found += usize::from(cursor.pass(span));
            }
            None => cursor.at += 1,
        }
    }
    cursor.care = care;
    found
}
