//! Finds match ends with a table, several stretches at a time.
//!
//! Each lane starts from a guessed state. Most DFAs soon forget where they started, so a lane that was guessed wrong
//! is walked again only until it meets its first walk. A DFA that starts only once does not forget; its lanes are
//! long, and start from a state that survives the text before them.

use super::{
    dfa::{MATCHED, SPECIAL},
    lanes::{self, LANES},
    scanner::{Scanner, State},
    table::Table,
};
use crate::{
    buffer::Buffer,
    testing,
    text::{alphabet::Alphabet, kind::Kind},
};

/// The length of a lane whose states are kept.
const SHORT: usize = 192;
/// The length of a lane whose first state is dear to find. As a multiple of 4096, lanes would share cache sets.
const LONG: usize = 16 * 1024 + 64;
/// How much is walked in one lane before trying several. It doubles each time that they do not pay.
const FIRST_WALK: usize = 384;

pub(crate) struct TableScanner<'t> {
    table: &'t Table,
    anchored: bool,
    state: usize,
    /// The state after each byte from `traced` on.
    trace: Buffer<u16, { LANES * SHORT }>,
    traced: usize,
    /// Whether the text is mostly characters outside ASCII.
    in_script: bool,
    /// Whether their first bytes tell their classes.
    tells_class: bool,
    /// How much is left to walk in one lane, how much there was, and how much of it shortcuts passed.
    to_walk: usize,
    walk: usize,
    skipped: usize,
}

impl TableScanner<'_> {
    /// `anchored` tells that every match starts at the start of the haystack.
    #[inline]
    pub(crate) fn new(table: &Table, anchored: bool) -> TableScanner<'_> {
        let (trace, traced, walk) = (Buffer::new(), usize::MAX, FIRST_WALK);
        TableScanner {
            table,
            anchored,
            state: 0,
            trace,
            traced,
            in_script: false,
            tells_class: false,
            to_walk: walk,
            walk,
            skipped: 0,
        }
    }

    /// As [`Scanner::run`], in one lane, up to `stop`. Shortcuts may lead on to `until`. Unless it
    /// `IS_GENERAL`, the table has no shift and the text is mostly ASCII.
    #[inline(always)]
    fn walk<const IS_GENERAL: bool>(
        &mut self,
        alphabet: &Alphabet,
        h: &[u8],
        at: &mut usize,
        (stop, until): (usize, usize),
    ) -> Option<usize> {
        let (table, mut state, mut i, mut end) = (self.table, self.state, *at, None);
        while i < stop {
            let (class, len) = if IS_GENERAL && self.in_script {
                alphabet.symbol_in_script(h, i, self.tells_class)
            } else {
                alphabet.symbol(h, i)
            };
            state = table.next_if::<IS_GENERAL>(state, class);
            i += len;
            if state & (MATCHED | SPECIAL) != 0 {
                if state & MATCHED != 0 {
                    end = Some(i - len);
                    break;
                }
                let Some((next, after)) = table.take_shortcut(state, &h[..until.min(h.len())], i) else {
                    testing::count(i - *at);
                    (self.state, *at) = (state, until.max(i));
                    return None;
                };
                self.skipped += after - i;
                (state, i) = (next, after);
            }
        }
        testing::count(i - *at);
        self.to_walk = self.to_walk.saturating_sub(i - *at);
        (self.state, *at) = (state, i);
        end
    }

    /// Fills the trace for `block`, and tells whether that took less than walking it would have.
    fn record(&mut self, alphabet: &Alphabet, block: &[u8]) -> bool {
        let table = self.table;
        self.trace.resize(LANES * SHORT, 0);
        let Some(trace) = self.trace.first_chunk_mut::<{ LANES * SHORT }>() else { return false };
        let enter = |at: usize, state: usize| trace[at] = state as u16;
        lanes::step::<SHORT>((table.rows, table.shift), alphabet.bytes, block, &mut [self.state; LANES], enter);
        let mut again = 0;
        for lane in (SHORT..LANES * SHORT).step_by(SHORT) {
            for at in lane..lane + SHORT {
                let state = table.next(trace[at - 1].into(), alphabet.bytes[usize::from(block[at])].into()) as u16;
                if core::mem::replace(&mut trace[at], state) == state {
                    break;
                }
                again += 1;
            }
        }
        again < block.len() / 2
    }

    /// As [`Scanner::run`], from the trace, which holds `at`.
    #[inline]
    fn replay(&mut self, at: &mut usize, until: usize) -> Option<usize> {
        let states = &self.trace[*at - self.traced..self.trace.len().min(until - self.traced)];
        let is_match = |state: &u16| usize::from(*state) & MATCHED != 0;
        let quiet = 16
            * states
                .chunks_exact(16)
                .take_while(|states| !is_match(&states.iter().fold(0, |any, state| any | state)))
                .count();
        let first = states[quiet..].iter().position(is_match).map(|index| quiet + index);
        let last = first.unwrap_or(states.len() - 1);
        (self.state, *at) = (states[last].into(), *at + last + 1);
        first.map(|_| *at - 1)
    }

    /// Passes as many long lanes of `block` as were guessed right, unless one has a match. Gives their length.
    fn skim(&mut self, alphabet: &Alphabet, block: &[u8]) -> usize {
        let (table, mut guesses) = (self.table, [self.state; LANES]);
        for (lane, guess) in guesses.iter_mut().enumerate().skip(1) {
            let Some(state) = table.survivor(alphabet, &block[..lane * LONG], LONG / 8) else { return 0 };
            *guess = state;
        }
        let (mut states, mut seen) = (guesses, 0);
        lanes::step::<LONG>((table.rows, table.shift), alphabet.bytes, block, &mut states, |_, state| seen |= state);
        if seen & MATCHED != 0 {
            return 0;
        }
        let right = 1 + states.iter().zip(&guesses[1..]).take_while(|(reached, guess)| reached == guess).count();
        self.state = states[right - 1];
        right * LONG
    }

    /// Tries lanes on the text from `at`, and tells whether they paid.
    #[inline(never)]
    fn try_lanes(&mut self, alphabet: &Alphabet, h: &[u8], at: &mut usize) -> bool {
        let block = h.get(*at..*at + LANES * if self.anchored { LONG } else { SHORT });
        let Some(block) = block.filter(|block| alphabet.narrow == u8::MAX || block.is_ascii()) else { return false };
        testing::count(block.len());
        if self.anchored {
            let passed = self.skim(alphabet, block);
            *at += passed;
            return passed == block.len();
        }
        self.traced = *at;
        self.record(alphabet, block)
    }

    fn run_in_turn(&mut self, alphabet: &Alphabet, h: &[u8], at: &mut usize, until: usize) -> Option<usize> {
        let mut end = None;
        while end.is_none() && *at < until {
            if at.checked_sub(self.traced).is_some_and(|offset| offset < self.trace.len()) {
                end = self.replay(at, until);
            } else if self.to_walk > 0 {
                let stop = until.min(at.saturating_add(self.to_walk));
                end = if self.in_script || self.table.shift != 0 {
                    self.walk::<true>(alphabet, h, at, (stop, until))
                } else {
                    self.walk::<false>(alphabet, h, at, (stop, until))
                };
            } else {
                let worth_trying = self.skipped < self.walk / 8 * 7 && !self.table.is_dead(self.state);
                let paid = worth_trying && self.try_lanes(alphabet, &h[..until.min(h.len())], at);
                let ahead = h.get(*at..).unwrap_or_default().iter().take(64);
                self.tells_class =
                    ahead.clone().all(|&byte| !(0xC0..0xE0).contains(&byte) || alphabet.tells_class(byte));
                self.in_script = !paid && ahead.filter(|&&byte| byte > alphabet.narrow).count() > 16;
                self.walk = if paid { FIRST_WALK } else { (2 * self.walk).min(1 << 20) };
                (self.to_walk, self.skipped) = (if paid { 0 } else { self.walk }, 0);
            }
        }
        end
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

impl Scanner for TableScanner<'_> {
    #[inline]
    fn restart(&mut self, behind: Kind) {
        (self.state, self.traced) = (self.table.start(behind), usize::MAX);
    }

    fn load(&mut self, state: &[u64], _: Kind) {
        self.state = state[0] as usize;
    }

    fn save(&self, state: &mut State) {
        state.push(self.state as u64);
    }

    #[inline]
    fn finish(&mut self, alphabet: &Alphabet) -> bool {
        self.state = self.table.next(self.state, alphabet.end());
        self.state & MATCHED != 0
    }

    #[inline]
    fn is_idle(&self, behind: Kind) -> bool {
        self.state == self.table.start(behind)
    }

    fn report(&self, pattern: &mut dyn FnMut(usize)) {
        self.table.patterns(self.state).for_each(pattern);
    }

    #[inline]
    fn run(&mut self, alphabet: &Alphabet, h: &[u8], at: &mut usize, until: usize) -> Option<usize> {
        self.run_in_turn(alphabet, h, at, until)
    }
}
