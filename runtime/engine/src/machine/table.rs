//! A DFA that was built at compile time.

use super::{
    attempt::Attempt,
    dfa::{Dfa, MATCHED, Note, SPECIAL, Walk, lowest_start},
};
use crate::{
    filter::{
        byte_set::ByteSet,
        inline::{Bounds, fetch_ahead, fits},
    },
    span::UNSET,
    testing,
    text::{alphabet::Alphabet, kind::Kind},
    vector::select,
    words::{entries, item, u16_at},
};

/// How far an attempt reads before it makes ready for text outside ASCII.
const WORD: usize = 12;

/// How far a search for any match reads before it makes ready for a long walk.
const SOON: usize = 48;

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

/// A way over many bytes at once, from a state with the flag `SPECIAL` (2).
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

impl Table {
    #[inline]
    pub(crate) fn start(&self, behind: Kind) -> usize {
        self.starts[behind.index()].into()
    }

    #[inline]
    pub(crate) fn next(&self, state: usize, class: usize) -> usize {
        u16_at(self.rows, (state << self.shift) + class)
    }

    /// As `next`, but one cycle sooner where the caller knows that `shift` is zero.
    #[inline]
    pub(crate) fn next_if<const SHIFTED: bool>(&self, state: usize, class: usize) -> usize {
        if SHIFTED { self.next(state, class) } else { u16_at(self.rows, state + class) }
    }

    #[inline]
    fn shortcut(&self, state: usize) -> &Shortcut {
        &self.shortcuts[self.next(state, self.classes.into())]
    }

    #[inline]
    pub(crate) fn is_dead(&self, state: usize) -> bool {
        state < usize::from(self.live)
    }

    /// The patterns that a state with the flag `MATCHED` reports.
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
    #[inline(always)]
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
        while state & SPECIAL != 0 {
            let &Shortcut::Path { blocks, simple, len, to } = self.shortcut(state) else { break };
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
                (0..blocks.len()).step_by(4).for_each(|block| fetch_ahead(h, at + 16 * block));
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

    /// Walks from `from` to the end of the last match, or, if `early`, of the first. A list of words makes many short attempts,
    /// and those need no set-up.
    #[inline(always)]
    pub(crate) fn attempt(&self, alphabet: &Alphabet, h: &[u8], from: usize, early: bool) -> Attempt {
        let mut walk = Walk::new(&mut Rows::<false>(self), alphabet, h, from);
        let stops = SPECIAL | usize::from(early);
        if self.shift != 0 {
            return self.finish(alphabet, h, (walk.state, from), UNSET, early);
        }
        loop {
            let mut next = walk.glide::<_, false>((&Rows::<false>(self), alphabet), h, stops, &mut 0);
            let Some(&byte) = h.get(walk.at) else { break };
            if byte > alphabet.narrow {
                let (class, len) = alphabet.symbol_inline(h, walk.at, byte);
                next = self.next_if::<false>(walk.state, class);
                if next & stops == 0 && walk.at < from + WORD {
                    walk.enter::<Rows<false>, false>(next, len, &mut 0);
                    continue;
                }
            }
            if !self.is_dead(next) && next & stops & MATCHED == 0 {
                break;
            }
            testing::count(walk.at - from);
            return Attempt { end: select(next & MATCHED != 0, walk.at, walk.end), reach: walk.at + 1 };
        }
        testing::count(walk.at - from);
        self.leap(alphabet, h, [walk.state, walk.at, walk.end], early)
    }

    /// As `finish`, with far less to set up, for as long as the text is ASCII. `shift` must be zero.
    #[inline(never)]
    fn leap(&self, alphabet: &Alphabet, h: &[u8], [state, from, end]: [usize; 3], early: bool) -> Attempt {
        let (mut walk, stops) = (Walk::resumed(state, from), SPECIAL | usize::from(early));
        walk.end = end;
        loop {
            let mut next = walk.glide::<_, false>((&Rows::<false>(self), alphabet), h, stops, &mut 0);
            match h.get(walk.at) {
                Some(&byte) if byte <= alphabet.narrow => {}
                Some(_) => break,
                None => next = self.next_if::<false>(walk.state, alphabet.end()),
            }
            walk.enter::<Rows<false>, false>(next, 1, &mut 0);
            let goes_on = next & stops & MATCHED == 0 && walk.at <= h.len() && !self.is_dead(next);
            let Some((state, at)) = goes_on.then(|| self.take_shortcut(next, h, walk.at)).flatten() else {
                testing::count(walk.at - from);
                return walk.outcome(h);
            };
            walk.end = if state & MATCHED != 0 && at > walk.at { at - 1 } else { walk.end };
            (walk.state, walk.at) = (state, at);
        }
        testing::count(walk.at - from);
        self.finish(alphabet, h, (walk.state, walk.at), walk.end, early)
    }

    /// The same for a walk that may be long. One that soon ends with a match needs no set-up, and takes no shortcut.
    #[inline(always)]
    pub(crate) fn walk(&self, alphabet: &Alphabet, h: &[u8], from: usize, early: bool) -> Attempt {
        let (mut state, mut at, rows) = (self.start(alphabet.before(h, from)), from, Rows::<false>(self));
        let steps = rows.byte_steps(alphabet);
        for &byte in h.iter().skip(from).take(if early && self.shift == 0 { SOON } else { 0 }) {
            let next = steps(state, byte);
            if next & MATCHED != 0 {
                testing::count(at - from);
                return Attempt { end: at, reach: at + 1 };
            } else if byte > alphabet.narrow || self.is_dead(next) {
                break;
            }
            (state, at) = (next, at + 1);
        }
        testing::count(at - from);
        self.finish(alphabet, h, (state, at), UNSET, early)
    }

    /// The rest of a walk that has reached `state` at `at`, and whose last match had this `end`.
    #[inline(always)]
    fn finish(&self, alphabet: &Alphabet, h: &[u8], (state, at): (usize, usize), end: usize, early: bool) -> Attempt {
        let mut walk = Walk::resumed(state, at);
        walk.end = end;
        self.advance(&mut walk, alphabet, h, h.len() + 1, early);
        walk.outcome(h)
    }

    /// As `attempt`, and notes the pattern.
    #[inline]
    pub(crate) fn walk_noting(&self, alphabet: &Alphabet, h: &[u8], at: usize, early: bool) -> Walk {
        let mut walk = Walk::new(&mut Rows::<true>(self), alphabet, h, at);
        self.advance(&mut walk, alphabet, h, h.len() + 1, early);
        walk
    }

    /// Takes up `walk` again, as far as `until`.
    #[inline(never)]
    pub(crate) fn advance(&self, walk: &mut Walk, alphabet: &Alphabet, h: &[u8], until: usize, early: bool) {
        walk.advance::<_, true>(&mut Rows::<true>(self), alphabet, h, until, early);
    }

    /// For a table that reads backward, the lowest start in `stretch` of a match that ends with it, or `UNSET`.
    #[inline(never)]
    pub(crate) fn walk_back(&self, alphabet: &Alphabet, h: &[u8], stretch: (usize, usize), early: bool) -> usize {
        lowest_start(&mut Rows::<true>(self), alphabet, h, stretch, early).map_or(UNSET, |found| found.0)
    }
}

/// The entry for `class` in the row at `row`. The class is known first, so adding it first takes a cycle off each step.
#[inline(always)]
fn entry(rows: &[[u8; 2]], row: usize, class: usize) -> usize {
    u16::from_le_bytes(item(rows.get(class..).unwrap_or_default(), row)).into()
}

/// A table as a [`Dfa`]. Unless `SHIFTED`, its `shift` is zero.
pub(crate) struct Rows<'t, const SHIFTED: bool>(pub(crate) &'t Table);

impl<const SHIFTED: bool> Dfa for Rows<'_, SHIFTED> {
    const FRESH: usize = 0;
    const HURRIES_ALL_THE_WAY: bool = SHIFTED;

    #[inline(always)]
    fn start(&mut self, kind: Kind) -> usize {
        self.0.start(kind)
    }

    #[inline(always)]
    fn looks_behind(&self) -> bool {
        self.0.starts[..6] != self.0.starts[1..7]
    }

    /// Most text is passed here, so it is worth a loop without the shift.
    #[inline(always)]
    fn hurry(&mut self, alphabet: &Alphabet, text: &[u8], (state, at): (usize, usize)) -> (usize, usize) {
        let mut walk = Walk::resumed(state, at);
        if SHIFTED && self.0.shift == 0 {
            walk.coast::<_, false>(&mut Rows::<false>(self.0), alphabet, text);
        }
        (walk.state, walk.at)
    }

    #[inline(always)]
    fn steps(&self) -> impl Fn(usize, usize) -> usize {
        let (rows, shift) = (entries(self.0.rows), if SHIFTED { self.0.shift } else { 0 });
        move |state, class| entry(rows, state << shift, class)
    }

    #[inline(always)]
    fn byte_steps(&self, &Alphabet { bytes, narrow, .. }: &Alphabet) -> impl Fn(usize, u8) -> usize {
        let steps = self.steps();
        move |state, byte| if byte <= narrow { steps(state, bytes[usize::from(byte)].into()) } else { SPECIAL }
    }

    /// A table that reads backward is seldom large enough to need a shift, which would slow every step.
    #[inline(always)]
    fn steps_back(&self, &Alphabet { bytes, narrow, .. }: &Alphabet) -> impl Fn(usize, u8) -> usize {
        let (rows, quick) = (entries(self.0.rows), if self.0.shift == 0 { usize::from(narrow) + 1 } else { 0 });
        move |state, byte| match usize::from(byte) {
            byte if byte < quick => entry(rows, state, bytes[byte].into()),
            _ => SPECIAL,
        }
    }

    /// A table that needs a shift is left to the slower loop here too.
    #[inline(always)]
    fn pair_steps(&self, alphabet: &Alphabet) -> impl Fn(usize, [u8; 2]) -> usize {
        let (rows, is_quick) = (entries(self.0.rows), self.0.shift == 0);
        move |state, pair| {
            alphabet.class_by_lead(pair).filter(|_| is_quick).map_or(SPECIAL, |class| entry(rows, state, class))
        }
    }

    #[inline(always)]
    fn symbols(&self, alphabet: &Alphabet, lead: u8) -> impl Fn(&[u8], usize) -> (usize, usize) {
        let tells_class = alphabet.tells_class(lead);
        #[inline(always)]
        move |h, at| alphabet.symbol_in_script(h, at, tells_class)
    }

    #[inline(always)]
    fn settle(&mut self, _: usize, _: usize, next: usize, _: usize) -> Option<usize> {
        Some(next)
    }

    #[inline(always)]
    fn is_dead(&self, state: usize) -> bool {
        self.0.is_dead(state)
    }

    #[inline(always)]
    fn skip(&self, state: usize, h: &[u8], at: usize) -> (usize, usize) {
        self.0.take_shortcut(state, h, at).unwrap_or((state, at))
    }

    #[inline(always)]
    fn skip_back(&self, state: usize, h: &[u8], floor: usize) -> usize {
        if let Shortcut::Loop(set) = self.0.shortcut(state) { set.skip_back(h, floor) } else { h.len() }
    }

    #[inline(always)]
    fn note(&self, state: usize) -> Note {
        Note { pattern: self.0.pattern(state), is_led: false }
    }
}
