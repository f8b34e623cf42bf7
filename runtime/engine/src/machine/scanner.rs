//! A scanner: an automaton that starts a match at every symbol, and reports where matches end.

use core::{fmt, panic::RefUnwindSafe};

use super::nfa::Automaton;
use crate::{
    buffer::Buffer,
    testing,
    text::{alphabet::Alphabet, kind::Kind},
};

/// The state of a scanner between scans: a state of a table, or a bit set. Empty before the first.
pub(crate) type State = Buffer<u64, 64>;

/// A scanner at work.
pub(crate) trait Scanner {
    /// Drops all matches that are under way.
    fn restart(&mut self, behind: Kind);

    fn load(&mut self, state: &[u64], behind: Kind);

    /// Writes to an empty state.
    fn save(&self, state: &mut State);

    /// Takes the end of the input, and tells whether a match ends there.
    fn finish(&mut self, alphabet: &Alphabet) -> bool {
        self.run(alphabet, &[], &mut 0, 1).is_some()
    }

    /// Whether restarting would change no end.
    fn is_idle(&self, behind: Kind) -> bool;

    /// Lists the patterns whose matches the last step found.
    fn report(&self, pattern: &mut dyn FnMut(usize)) {
        pattern(0);
    }

    /// Steps from `at` until it finds an end or reaches `until`.
    fn run(&mut self, alphabet: &Alphabet, h: &[u8], at: &mut usize, until: usize) -> Option<usize>;
}

/// As [`Scanner::run`], by `step`, which takes a class and tells whether a match ended just before it.
#[inline(always)]
pub(super) fn run_by_steps(
    alphabet: &Alphabet,
    (h, at, until): (&[u8], &mut usize, usize),
    mut step: impl FnMut(usize) -> bool,
) -> Option<usize> {
    let (mut i, mut end) = (*at, None);
    while i < until && end.is_none() {
        let (class, len) = alphabet.symbol(h, i);
        end = step(class).then_some(i);
        i += len;
    }
    testing::count(i - *at);
    *at = i;
    end
}

/// Work that is waiting for a scanner. Scanners live on the stack, so they are lent and not returned.
pub struct Scan<'a> {
    pub(crate) automaton: &'a Automaton,
    pub(crate) job: &'a mut dyn FnMut(&mut dyn Scanner),
}

/// The tables of a scanner whose state is a set of positions.
pub trait Positions: Sync + RefUnwindSafe {
    /// Sets up the scanner, and does `scan` with it.
    fn lend(&self, scan: &mut Scan<'_>);
}

impl fmt::Debug for dyn Positions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Positions")
    }
}
