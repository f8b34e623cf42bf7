//! A transition table, and the anchored search over one.

use crate::{
    UNSET,
    filter::{
        byte_set::ByteSet,
        inline::{Bounds, fits},
    },
    search::Attempt,
    text::{alphabet::Alphabet, kind::Kind},
    u16_at,
};

/// A DFA whose states are the offsets of their rows, placed so that the two lowest bits of a state are flags.
///
/// Matches are reported one symbol late, which lets assertions look ahead: a state has the flag `MATCHED` (1) if a match
/// ended just before the symbol that led to it.
#[derive(Debug)]
pub struct Table {
    /// 16-bit entries. A row has the next state for each class, then its shortcut, then its list in `outputs`.
    pub rows: &'static [u8],
    /// A state times two to this power is its offset in `rows`.
    pub shift: u8,
    /// The number of classes, the end of input included.
    pub classes: u16,
    /// The states below this are dead: no match ends after them.
    pub live: u16,
    /// The first state, by the kind of symbol behind.
    pub starts: [u16; 8],
    /// What the shortcut column points to.
    pub shortcuts: &'static [Shortcut],
    /// Lists of patterns in 16-bit entries, each after its length. Empty if there is only one pattern.
    pub outputs: &'static [u8],
    /// The states that can be reached before any match, ascending, in 16-bit entries.
    pub open: &'static [u8],
}

/// A way over many bytes at once, from a state with the flag `SHORTCUT` (2).
#[derive(Debug)]
#[non_exhaustive]
pub enum Shortcut {
    /// No further match can follow.
    Dead,
    /// The state loops on these bytes.
    Loop(ByteSet),
    /// Only one path leads on, without a match, for `len` bytes.
    Path {
        /// Three ranges for each byte, in blocks of 16 bytes.
        blocks: &'static [[Bounds; 3]],
        /// Whether the three are always the same, which saves two thirds of the work.
        simple: bool,
        /// The length of the path.
        len: u16,
        /// Where it leads.
        to: u16,
    },
}

pub(crate) const MATCHED: usize = 1;
pub(crate) const SHORTCUT: usize = 2;

impl Table {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn start(&self, behind: Kind) -> usize {
        self.starts[behind.index()].into()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next(&self, state: usize, class: usize) -> usize {
        u16_at(self.rows, (state << self.shift) + class)
    }

    /// As `next`, but one cycle sooner where the caller knows that `shift` is zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_if<const SHIFTED: bool>(&self, state: usize, class: usize) -> usize {
        if SHIFTED { self.next(state, class) } else { u16_at(self.rows, state + class) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shortcut(&self, state: usize) -> &Shortcut {
        &self.shortcuts[self.next(state, self.classes.into())]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_dead(&self, state: usize) -> bool {
        state < usize::from(self.live)
    }

    /// The patterns that a state with the flag [`MATCHED`] reports.
    #[inline]
    pub(crate) fn patterns(&self, state: usize) -> impl Iterator<Item = usize> + '_ {
        let list = self.next(state, usize::from(self.classes) + 1);
        let outputs = if self.outputs.is_empty() { &[1, 0, 0, 0] } else { self.outputs };
        (0..u16_at(outputs, list)).map(move |entry| u16_at(outputs, list + 1 + entry))
    }

    /// The first of them.
    #[inline]
    pub(crate) fn pattern(&self, state: usize) -> u16 {
        self.patterns(state).next().unwrap_or(0) as u16
    }

    pub(crate) fn open_states(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        (0..self.open.len() / 2).map(|index| u16_at(self.open, index))
    }

    /// Takes the shortcut of `state` from `at`, and gives the new state and offset, or `None` if the state is dead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take_shortcut(&self, state: usize, h: &[u8], at: usize) -> Option<(usize, usize)> {
        match self.shortcut(state) {
            Shortcut::Dead => None,
            Shortcut::Loop(set) if h.get(at).is_some_and(|&byte| set.contains(byte)) => Some((state, set.skip(h, at))),
            Shortcut::Loop(_) => Some((state, at)),
            Shortcut::Path { .. } => Some(self.follow_paths(state, h, at)),
        }
    }

    #[inline(never)]
    fn follow_paths(&self, mut state: usize, h: &[u8], mut at: usize) -> (usize, usize) {
        while state & SHORTCUT != 0
            && let &Shortcut::Path { blocks, simple, len, to } = self.shortcut(state)
        {
            let passes = |at: usize| {
                let Some(text) = h.get(at..at + 16 * blocks.len()) else { return false };
                let mut pairs = text.chunks_exact(16).zip(blocks);
                if simple {
                    pairs.all(|(text, bounds)| fits::<16>(text, &bounds[..1]))
                } else {
                    pairs.all(|(text, bounds)| fits::<16>(text, bounds))
                }
            };
            loop {
                if !passes(at) {
                    return (state, at);
                }
                at += usize::from(len).max(1);
                if state != usize::from(to) {
                    break;
                }
            }
            state = to.into();
        }
        (state, at)
    }

    /// For a table that reads backward: the lowest offset, not below `floor`, at which it reports a match from `from`.
    #[inline(never)]
    pub(crate) fn walk_back(&self, alphabet: &Alphabet, h: &[u8], from: usize, floor: usize) -> usize {
        let (mut state, mut at, mut lowest) = (self.start(Kind::OTHER), alphabet.boundary(h, from), from);
        loop {
            let (class, len) = if at > floor { alphabet.symbol_before(h, at) } else { (alphabet.end(), 0) };
            state = self.next(state, class);
            lowest = if state & MATCHED != 0 { lowest.min(at) } else { lowest };
            if self.is_dead(state) || len == 0 {
                return lowest.max(floor);
            }
            at -= len;
            if state & (MATCHED | SHORTCUT) == SHORTCUT
                && let Shortcut::Loop(set) = self.shortcut(state)
            {
                at = set.skip_back(&h[..at], floor.min(at));
            }
        }
    }

    /// The match that starts at `at`, or, if `early`, any end of one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn attempt(&self, alphabet: &Alphabet, h: &[u8], at: usize, early: bool) -> Attempt {
        self.walk(alphabet, h, at, early).0
    }

    /// The match that starts at `at`. If there is one, its pattern is written to `pattern`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn attempt_noting(&self, alphabet: &Alphabet, h: &[u8], at: usize, pattern: &mut u16) -> Attempt {
        let (attempt, state) = self.walk(alphabet, h, at, false);
        if attempt.end != UNSET {
            *pattern = self.pattern(state);
        }
        attempt
    }

    /// Makes an attempt, and also gives the state that reported the match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk(&self, alphabet: &Alphabet, h: &[u8], at: usize, early: bool) -> (Attempt, usize) {
        if self.shift == 0 {
            self.walk_if::<false>(alphabet, h, at, early)
        } else {
            self.walk_if::<true>(alphabet, h, at, early)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_if<const SHIFTED: bool>(
        &self,
        alphabet: &Alphabet,
        h: &[u8],
        mut at: usize,
        early: bool,
    ) -> (Attempt, usize) {
        let (mut state, mut end, mut last) = (self.start(alphabet.before(h, at)), UNSET, 0);
        let stop = SHORTCUT | usize::from(early);
        while at <= h.len() {
            let (class, len) = alphabet.symbol(h, at);
            state = self.next_if::<SHIFTED>(state, class);
            end = core::hint::select_unpredictable(state & MATCHED != 0, at, end);
            last = core::hint::select_unpredictable(state & MATCHED != 0, state, last);
            at += len;
            if state & stop != 0 {
                if self.is_dead(state) | (state & stop & MATCHED != 0) {
                    break;
                }
                let Some((next, after)) = self.take_shortcut(state, h, at) else { break };
                if next & MATCHED != 0 && after > at {
                    (end, last) = (after - 1, next);
                }
                (state, at) = (next, after);
            }
        }
        (Attempt { end, reach: at.min(h.len()) }, last)
    }
}
