//! Finds match ends with a table, several stretches at a time where matches are rare.
//!
//! Each lane starts from a guessed state. The guess is checked against where the lane before it really ended, so a
//! wrong one costs time and nothing else.

use super::{
    lanes::{self, LANES, LONG},
    table::{MATCHED, SHORTCUT, Table},
};
use crate::engine::{
    Program,
    search::scan::{Machine, Scan, State, drive},
    text::{alphabet::Alphabet, kind::Kind},
};

/// The length of a lane whose first state is found by starting afresh a little earlier.
const SHORT: usize = 448;
/// How much earlier.
const WARM_UP: usize = 32;

struct Scanner<'t> {
    table: &'t Table,
    anchored: bool,
    state: usize,
}

/// Scans with the program's table of ends.
pub fn scan_table(program: &Program, scan: &mut Scan<'_>) {
    let table = program.ends.expect("the program has a table of ends");
    drive(program, scan, &mut Scanner { table, anchored: program.anchored_start, state: 0 });
}

impl Scanner<'_> {
    /// As [`Machine::run`], in one lane. Also counts the bytes that shortcuts passed.
    #[inline(always)]
    fn walk<const SHIFTED: bool>(
        &mut self,
        alphabet: &Alphabet,
        h: &[u8],
        at: &mut usize,
        until: usize,
        skipped: &mut usize,
    ) -> Option<usize> {
        let (table, mut state, mut i, mut end) = (self.table, self.state, *at, None);
        while i < until {
            let (class, len) = alphabet.symbol(h, i);
            state = table.next_if::<SHIFTED>(state, class);
            i += len;
            if state & (MATCHED | SHORTCUT) != 0 {
                if state & MATCHED != 0 {
                    end = Some(i - len);
                    break;
                }
                let (next, after) =
                    table.take_shortcut(state, &h[..until.min(h.len())], i).unwrap_or((state, until.max(i)));
                *skipped += after - i;
                (state, i) = (next, after);
            }
        }
        (self.state, *at) = (state, i);
        end
    }

    /// Passes as many lanes of the block at `at` as were guessed right and hold no match. Tells whether that was all.
    fn skim<const LEN: usize, const SHIFTED: bool>(&mut self, alphabet: &Alphabet, h: &[u8], at: &mut usize) -> bool {
        let (table, block) = (self.table, &h[*at..*at + LANES * LEN]);
        if alphabet.narrow < u8::MAX && !block.is_ascii() {
            return false;
        }
        let mut guesses = [self.state; LANES];
        for (lane, guess) in guesses.iter_mut().enumerate().skip(1) {
            let before = &block[..lane * LEN];
            let state = if self.anchored {
                table.survivor(alphabet, before, LEN / 8)
            } else {
                Some(self.warm_up(alphabet, before))
            };
            let Some(state) = state else { return false };
            *guess = state;
        }
        let mut states = guesses;
        if lanes::step::<LEN, SHIFTED>(table.rows, table.shift, alphabet.bytes, block, &mut states) & MATCHED != 0 {
            return false;
        }
        let right = 1 + states.iter().zip(&guesses[1..]).take_while(|(reached, guess)| reached == guess).count();
        self.state = states[right - 1];
        *at += right * LEN;
        right == LANES
    }

    /// Starts from the present state, not a fresh one, so that a state which is never left is guessed right.
    fn warm_up(&self, alphabet: &Alphabet, before: &[u8]) -> usize {
        let bytes = before[before.len() - WARM_UP..].iter();
        bytes.fold(self.state, |state, &byte| self.table.next(state, alphabet.bytes[usize::from(byte)].into()))
    }

    fn run_if<const SHIFTED: bool>(
        &mut self,
        alphabet: &Alphabet,
        h: &[u8],
        at: &mut usize,
        until: usize,
    ) -> Option<usize> {
        let block = LANES * if self.anchored { LONG } else { SHORT };
        // Lanes are tried after a stretch with no match and few shortcuts, and a longer one each time they fail.
        let mut stretch = 2048;
        while *at < until {
            let (from, mut skipped) = (*at, 0);
            if let Some(end) =
                self.walk::<SHIFTED>(alphabet, h, at, until.min(from.saturating_add(stretch)), &mut skipped)
            {
                return Some(end);
            }
            stretch = stretch.saturating_mul(2);
            while skipped < (*at - from) / 8 * 7 && *at + block <= until.min(h.len()) && !self.table.is_dead(self.state)
            {
                let whole = if self.anchored {
                    self.skim::<LONG, SHIFTED>(alphabet, h, at)
                } else {
                    self.skim::<SHORT, SHIFTED>(alphabet, h, at)
                };
                if !whole {
                    break;
                }
                (stretch, skipped) = (block, 0);
            }
        }
        None
    }
}

impl Table {
    /// A state in which a DFA that starts only once may be after `before`: that of some walk over its last symbols
    /// which does not die. Gives up after about `budget` steps.
    pub(crate) fn survivor(&self, alphabet: &Alphabet, before: &[u8], mut budget: usize) -> Option<usize> {
        let from = alphabet.boundary(before, before.len().saturating_sub(64 + 2 * self.open_states().len()));
        for mut state in self.open_states() {
            let mut at = from;
            while at < before.len() && !self.is_dead(state) {
                let (class, len) = alphabet.symbol(before, at);
                (state, at) = (self.next(state, class), at + len);
            }
            if !self.is_dead(state) {
                return Some(state);
            }
            budget = budget.checked_sub(at - from)?;
        }
        None
    }
}

impl Machine for Scanner<'_> {
    const SEES_DEATH: bool = true;

    #[inline(always)]
    fn restart(&mut self, behind: Kind) {
        self.state = self.table.start(behind);
    }

    fn load(&mut self, state: &[u64], _: Kind) {
        self.state = state[0] as usize;
    }

    fn save(&self, state: &mut State) {
        state.push(self.state as u64);
    }

    #[inline(always)]
    fn step(&mut self, class: usize) -> bool {
        self.state = self.table.next(self.state, class);
        self.state & MATCHED != 0
    }

    #[inline(always)]
    fn is_idle(&self, behind: Kind) -> bool {
        self.state == self.table.start(behind)
    }

    fn report(&self, mut pattern: impl FnMut(usize)) {
        self.table.patterns(self.state).for_each(&mut pattern);
    }

    #[inline]
    fn run(&mut self, alphabet: &Alphabet, h: &[u8], at: &mut usize, until: usize) -> Option<usize> {
        if self.table.shift == 0 {
            self.run_if::<false>(alphabet, h, at, until)
        } else {
            self.run_if::<true>(alphabet, h, at, until)
        }
    }
}
