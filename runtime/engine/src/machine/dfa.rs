//! The loops that run a DFA forward and backward, written once for tables and for lazy DFAs.
//!
//! Matches are reported one symbol late, which lets assertions look ahead. A state is the offset of its row, and rows
//! are placed so that the two lowest bits of a state are flags.

use super::attempt::{Attempt, GAVE_UP};
use crate::{
    span::UNSET,
    testing,
    text::{alphabet::Alphabet, kind::Kind},
    vector::select,
};

/// The flag of a state that is entered on the symbol just after a match.
pub(crate) const MATCHED: usize = 1;
/// The flag of a state that leaves the inner loop: it is dead, has a shortcut, or has yet to be built.
pub(crate) const SPECIAL: usize = 2;

/// How many ASCII characters in a row end a stretch of text in a two-byte script.
const SCRIPT_GAP: usize = 12;

/// A DFA that the loops here can run.
pub(crate) trait Dfa {
    /// The first state after a symbol of this kind.
    fn start(&mut self, kind: Kind) -> usize;

    /// Gives the next state for a state and a class, or a special one that stands for it until it is built. A loop
    /// holds this by value, and so keeps the rows' address in a register.
    fn steps(&self) -> impl Fn(usize, usize) -> usize;

    #[inline(always)]
    fn peek(&self, state: usize, class: usize) -> usize {
        self.steps()(state, class)
    }

    /// The state that the special `next` stands for, or `None` if the DFA gives up. Other states may not outlive this.
    /// `read` is the length of the walk so far.
    fn settle(&mut self, state: usize, class: usize, next: usize, read: usize) -> Option<usize>;

    /// Whether no match can follow a special state.
    fn is_dead(&self, state: usize) -> bool;

    /// Takes the shortcut of a special state that is not dead. Gives the new state and offset.
    fn skip(&self, state: usize, h: &[u8], at: usize) -> (usize, usize);

    /// The same backward from the end of `h`, as far as `floor`. The state stays as it is.
    fn skip_back(&self, state: usize, h: &[u8], floor: usize) -> usize;

    /// The first pattern that a state with the flag [`MATCHED`] reports.
    fn pattern(&self, state: usize) -> u16;
}

/// A walk forward, which can be stopped and taken up again.
#[derive(Clone, Copy)]
pub(crate) struct Walk {
    from: usize,
    pub(crate) state: usize,
    /// The next offset to read.
    pub(crate) at: usize,
    /// The end of the last match, `UNSET` or `GAVE_UP`.
    pub(crate) end: usize,
    /// The pattern of that match, if the walk notes patterns.
    pub(crate) pattern: u16,
    /// Whether the outcome is known.
    pub(crate) is_over: bool,
}

impl Walk {
    #[inline(always)]
    pub(crate) fn new(dfa: &mut impl Dfa, alphabet: &Alphabet, h: &[u8], at: usize) -> Walk {
        Walk::resumed(dfa.start(alphabet.before(h, at)), at)
    }

    #[inline(always)]
    pub(crate) fn resumed(state: usize, at: usize) -> Walk {
        Walk { from: at, state, at, end: UNSET, pattern: 0, is_over: false }
    }

    /// Reads on to `until`, which is past the end of `h` to read all of it. With `early`, any match ends the walk.
    #[inline(always)]
    pub(crate) fn advance<const NOTES_PATTERN: bool>(
        &mut self,
        dfa: &mut impl Dfa,
        alphabet: &Alphabet,
        h: &[u8],
        until: usize,
        early: bool,
    ) {
        let (stops, text) = (SPECIAL | usize::from(early), &h[..until.min(h.len())]);
        let Walk { mut state, mut at, mut end, .. } = *self;
        let mut matched = 0;
        let (classes, narrow) = (alphabet.bytes, alphabet.narrow);
        // Takes a symbol, unless it leads to a state at which the inner loops stop.
        macro_rules! step {
            ($steps:ident, $class:expr, $len:expr, $stop:lifetime) => {
                let next = $steps(state, $class);
                if next & stops != 0 {
                    break $stop($class, $len, next);
                }
                end = select(next & MATCHED != 0, at, end);
                if NOTES_PATTERN {
                    matched = select(next & MATCHED != 0, next, matched);
                }
                (state, at) = (next, at + $len);
            };
        }
        'walk: while !self.is_over {
            let (class, len, next) = 'stop: loop {
                let steps = dfa.steps();
                while let Some(&byte) = text.get(at).filter(|&&byte| byte <= narrow) {
                    let class = usize::from(classes[usize::from(byte)]);
                    step!(steps, class, 1, 'stop);
                }
                if at >= until {
                    break 'walk;
                } else if at >= h.len() {
                    break (alphabet.end(), 1, dfa.peek(state, alphabet.end()));
                }
                // A branch on the length of each character would be mispredicted at both ends of every word.
                let (mut script_until, tells_class) = (at + 1, alphabet.tells_class(h[at]));
                while at < script_until.min(text.len()) {
                    let (class, len) = alphabet.symbol_in_script(h, at, tells_class);
                    script_until = select(len > 1, at + SCRIPT_GAP, script_until);
                    step!(steps, class, len, 'stop);
                }
            };
            if NOTES_PATTERN && matched != 0 {
                self.pattern = dfa.pattern(core::mem::take(&mut matched));
            }
            let Some(next) = dfa.settle(state, class, next, at - self.from) else {
                (end, self.is_over) = (GAVE_UP, true);
                break;
            };
            if next & MATCHED != 0 {
                (end, matched) = (at, next);
            }
            (state, at) = (next, at + len);
            self.is_over = at > h.len() || next & stops & MATCHED != 0 || next & SPECIAL != 0 && dfa.is_dead(next);
            if next & SPECIAL != 0 && !self.is_over && at < text.len() {
                let (next, after) = dfa.skip(state, text, at);
                end = if next & MATCHED != 0 && after > at { after - 1 } else { end };
                (state, at) = (next, after);
            }
        }
        if NOTES_PATTERN && matched != 0 {
            self.pattern = dfa.pattern(matched);
        }
        testing::count(at - self.at);
        (self.state, self.at, self.end) = (state, at, end);
    }

    /// A whole walk from `at`.
    #[inline(always)]
    pub(crate) fn whole<const NOTES_PATTERN: bool>(
        dfa: &mut impl Dfa,
        alphabet: &Alphabet,
        h: &[u8],
        at: usize,
        early: bool,
    ) -> Walk {
        let mut walk = Walk::new(dfa, alphabet, h, at);
        walk.advance::<NOTES_PATTERN>(dfa, alphabet, h, h.len() + 1, early);
        walk
    }

    #[inline(always)]
    pub(crate) fn outcome(&self, h: &[u8]) -> Attempt {
        Attempt { end: self.end, reach: self.at.min(h.len()) }
    }
}

/// Runs a DFA that reads backward from `from` to `floor`, both of which are between symbols. Tells `report` each offset
/// at which a match starts and the state that says so, until it returns false. Gives the lowest offset that was
/// reached, or `None` if the DFA gave up.
#[inline(always)]
pub(crate) fn walk_back<D: Dfa>(
    dfa: &mut D,
    alphabet: &Alphabet,
    h: &[u8],
    (floor, from): (usize, usize),
    mut report: impl FnMut(&D, usize, usize) -> bool,
) -> Option<usize> {
    let (mut state, mut at) = (dfa.start(alphabet.ahead(alphabet.symbol(h, from).0)), from);
    loop {
        let (classes, narrow, steps) = (alphabet.bytes, alphabet.narrow, dfa.steps());
        while at > floor && h[at - 1] <= narrow {
            let next = steps(state, classes[usize::from(h[at - 1])].into());
            if next & (MATCHED | SPECIAL) != 0 {
                break;
            }
            (state, at) = (next, at - 1);
        }
        drop(steps);
        let (class, len) = if at > 0 { alphabet.symbol_before(h, at) } else { (alphabet.end(), 0) };
        let mut next = dfa.peek(state, class);
        if next & SPECIAL != 0 {
            next = dfa.settle(state, class, next, from - at)?;
        }
        state = next;
        let goes_on = state & MATCHED == 0 || report(dfa, at, state);
        if !goes_on || at <= floor || state & SPECIAL != 0 && dfa.is_dead(state) {
            testing::count(from - at);
            return Some(at);
        }
        at -= len;
        if state & SPECIAL != 0 && at > floor {
            let below = dfa.skip_back(state, &h[..at], floor);
            if below < at && state & MATCHED != 0 && !report(dfa, below + 1, state) {
                return Some(below);
            }
            at = below;
        }
    }
}

/// The lowest start that `walk_back` reports, or with `early` any; `UNSET` if there is none. Also gives how far it read.
#[inline(always)]
pub(crate) fn lowest_start(
    dfa: &mut impl Dfa,
    alphabet: &Alphabet,
    h: &[u8],
    stretch: (usize, usize),
    early: bool,
) -> Option<(usize, usize)> {
    let mut start = UNSET;
    let reached = walk_back(dfa, alphabet, h, stretch, |_, at, _| {
        start = at;
        !early
    })?;
    Some((start, stretch.1 - reached))
}
