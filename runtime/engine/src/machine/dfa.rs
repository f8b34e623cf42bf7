//! The loops that run a DFA forward and backward, written once for tables and for lazy DFAs.
//!
//! Matches are reported one symbol late, which lets assertions look ahead. A state is the offset of its row, and rows
//! are placed so that the two lowest bits of a state are flags.

use super::attempt::{Attempt, GAVE_UP};
use crate::{
    span::UNSET,
    testing,
    text::{
        alphabet::{Alphabet, Wide},
        kind::Kind,
    },
    vector::select,
};

/// The flag of a state that is entered on the symbol just after a match.
pub(crate) const MATCHED: usize = 1;
/// The flag of a state that leaves the inner loop: it is dead, has a shortcut, or has yet to be built.
pub(crate) const SPECIAL: usize = 2;

/// How many bytes after one outside ASCII are read without a branch on the length of each character.
const SCRIPT: usize = 192;

/// What a state with the flag [`MATCHED`] tells of its match.
#[derive(Clone, Copy, Default)]
pub(crate) struct Note {
    /// The first pattern that it reports.
    pub(crate) pattern: u16,
    /// Whether it starts at the last symbol that led to a state with the flag [`Dfa::FRESH`].
    pub(crate) is_led: bool,
}

/// A DFA that the loops here can run.
pub(crate) trait Dfa {
    /// The flag of a state in which all the threads began at the symbol that led to it, or zero if it has no such flag.
    const FRESH: usize;

    /// Whether [`hurry`](Dfa::hurry) leaves nothing that is worth an unrolled loop.
    const HURRIES_ALL_THE_WAY: bool = false;

    /// The first state after a symbol of this kind.
    fn start(&mut self, kind: Kind) -> usize;

    /// Whether that kind can matter. For most patterns it cannot, and a walk need not wait for it.
    fn looks_behind(&self) -> bool;

    /// Gives a later state and offset of a walk through `text`, with no match or special state between.
    #[inline(always)]
    fn hurry(&mut self, _: &Alphabet, _text: &[u8], place: (usize, usize)) -> (usize, usize) {
        place
    }

    /// Gives the next state for a state and a class, or a special one that stands for it until it is built. A loop
    /// holds this by value, and so keeps the rows' address in a register.
    fn steps(&self) -> impl Fn(usize, usize) -> usize;

    /// The same for a byte. One that is no symbol by itself leads to a special state, which means nothing.
    fn byte_steps(&self, alphabet: &Alphabet) -> impl Fn(usize, u8) -> usize;

    /// The same in a walk back, which may be left more often.
    #[inline(always)]
    fn steps_back(&self, alphabet: &Alphabet) -> impl Fn(usize, u8) -> usize {
        self.byte_steps(alphabet)
    }

    /// The same for the character of one or two bytes that starts with two bytes, in a script that it expects.
    fn pair_steps(&self, alphabet: &Alphabet) -> impl Fn(usize, [u8; 2]) -> usize;

    /// Makes ready for text in the script of a character that starts with `lead`.
    #[inline(always)]
    fn expect_script(&mut self, _lead: u8) {}

    /// Gives the class and length of the symbol at an offset in such text.
    fn symbols(&self, alphabet: &Alphabet, lead: u8) -> impl Fn(&[u8], usize) -> (usize, usize);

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

    fn note(&self, state: usize) -> Note;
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
    /// What is known of that match, if the walk takes notes.
    pub(crate) note: Note,
    /// The last symbol that led to a fresh state, likewise, or `UNSET` if that was passed unseen.
    fresh: usize,
    /// Whether the outcome is known.
    pub(crate) is_over: bool,
    /// Whether a match is likely soon. Leaving the loop for text before a match would then cost more than it saves.
    pub(crate) is_near: bool,
}

impl Walk {
    #[inline(always)]
    pub(crate) fn new(dfa: &mut impl Dfa, alphabet: &Alphabet, h: &[u8], at: usize) -> Walk {
        Walk::resumed(dfa.start(if dfa.looks_behind() { alphabet.before(h, at) } else { Kind::OTHER }), at)
    }

    #[inline(always)]
    pub(crate) fn resumed(state: usize, at: usize) -> Walk {
        Walk { from: at, state, at, end: UNSET, note: Note::default(), fresh: at, is_over: false, is_near: false }
    }

    /// The start of the last match, if the walk could tell. That spares a walk back.
    #[inline(always)]
    pub(crate) fn start(&self) -> Option<usize> {
        (self.note.is_led && self.fresh != UNSET).then_some(self.fresh)
    }

    /// Takes a symbol of `len` bytes that leads to `next`. `matched` is the last state with a match.
    #[inline(always)]
    pub(super) fn enter<D: Dfa, const NOTES: bool>(&mut self, next: usize, len: usize, matched: &mut usize) {
        self.end = select(next & MATCHED != 0, self.at, self.end);
        if NOTES {
            *matched = select(next & MATCHED != 0, next, *matched);
            self.fresh = select(next & D::FRESH != 0, self.at, self.fresh);
        }
        (self.state, self.at) = (next, self.at + len);
    }

    /// Takes bytes of `text` up to the first match. It is the loop that most text passes, so it does nothing else.
    #[inline(always)]
    pub(super) fn coast<D: Dfa, const NOTES: bool>(&mut self, dfa: &mut D, alphabet: &Alphabet, text: &[u8]) {
        let (state, at) = dfa.hurry(alphabet, text, (self.state, self.at));
        (self.state, self.fresh, self.at) =
            (state, if NOTES && D::FRESH != 0 && at > self.at { UNSET } else { self.fresh }, at);
        let steps = dfa.byte_steps(alphabet);
        for bytes in text.get(self.at..).filter(|_| !D::HURRIES_ALL_THE_WAY).unwrap_or_default().chunks_exact(4) {
            for &byte in bytes {
                let next = steps(self.state, byte);
                if next & (MATCHED | SPECIAL) != 0 {
                    return;
                }
                self.fresh = select(NOTES && next & D::FRESH != 0, self.at, self.fresh);
                (self.state, self.at) = (next, self.at + 1);
            }
        }
    }

    /// Takes bytes of `text` for as long as they are symbols and lead to states with none of the flags `stops`. Gives the
    /// state that it stopped at, or zero at the end of `text`.
    #[inline(always)]
    pub(super) fn glide<D: Dfa, const NOTES: bool>(
        &mut self,
        (dfa, alphabet): (&D, &Alphabet),
        text: &[u8],
        stops: usize,
        matched: &mut usize,
    ) -> usize {
        let steps = dfa.byte_steps(alphabet);
        while let Some(&byte) = text.get(self.at) {
            let next = steps(self.state, byte);
            if next & stops != 0 {
                return next;
            }
            self.enter::<D, NOTES>(next, 1, matched);
        }
        0
    }

    /// Reads on to `until`, which is past the end of `h` to read all of it. With `early`, any match ends the walk.
    #[inline(always)]
    pub(crate) fn advance<D: Dfa, const NOTES: bool>(
        &mut self,
        dfa: &mut D,
        alphabet: &Alphabet,
        h: &[u8],
        until: usize,
        early: bool,
    ) {
        let (stops, text) = (SPECIAL | usize::from(early), &h[..until.min(h.len())]);
        // A copy stays in registers.
        let (mut walk, mut matched) = (*self, 0);
        'walk: while !walk.is_over {
            let (class, len, next) = 'stop: loop {
                if walk.end == UNSET && !walk.is_near {
                    walk.coast::<D, NOTES>(dfa, alphabet, text);
                }
                let next = walk.glide::<D, NOTES>((dfa, alphabet), text, stops, &mut matched);
                let lead = match text.get(walk.at) {
                    Some(&byte) if byte <= alphabet.narrow => {
                        break (alphabet.bytes[usize::from(byte)].into(), 1, next);
                    }
                    Some(&lead) => lead,
                    None if walk.at >= until => break 'walk,
                    None => break (alphabet.end(), 1, dfa.peek(walk.state, alphabet.end())),
                };
                // A branch on the length of each character would be mispredicted at both ends of every word.
                dfa.expect_script(lead);
                // In French, such a character is alone among ASCII.
                let is_alone =
                    text.get(walk.at + 4..).is_none_or(|rest| rest.first_chunk::<4>().is_none_or(|it| it.is_ascii()));
                let mut stop = text.len().min(walk.at + if is_alone { 1 } else { SCRIPT });
                if walk.end == UNSET && lead < 0xE0 && !is_alone {
                    let (from, place) = (walk.at, [walk.state, walk.at, walk.fresh]);
                    [walk.state, walk.at, walk.fresh] =
                        coast_in_script(dfa, alphabet, &text[..text.len().min(stop + 3)], place);
                    // A lone dash or quotation mark is no reason to leave that loop for long.
                    stop = if walk.at > from { stop.min(walk.at + 1) } else { stop };
                }
                let (steps, symbols) = (dfa.steps(), dfa.symbols(alphabet, lead));
                while walk.at < stop {
                    let (class, len) = symbols(h, walk.at);
                    let next = steps(walk.state, class);
                    if next & stops != 0 {
                        break 'stop (class, len, next);
                    }
                    walk.enter::<D, NOTES>(next, len, &mut matched);
                }
            };
            if NOTES && matched != 0 {
                walk.note = dfa.note(core::mem::take(&mut matched));
            }
            let Some(next) = dfa.settle(walk.state, class, next, walk.at - walk.from) else {
                (walk.end, walk.is_over) = (GAVE_UP, true);
                break;
            };
            walk.enter::<D, NOTES>(next, len, &mut matched);
            walk.is_over = next & stops & MATCHED != 0 || next & SPECIAL != 0 && dfa.is_dead(next) || walk.at > h.len();
            if next & SPECIAL != 0 && !walk.is_over && walk.at < text.len() {
                let (next, after) = dfa.skip(next, text, walk.at);
                walk.end = if next & MATCHED != 0 && after > walk.at { after - 1 } else { walk.end };
                (walk.state, walk.at) = (next, after);
            }
        }
        if NOTES && matched != 0 {
            walk.note = dfa.note(matched);
        }
        testing::count(walk.at - self.at);
        *self = walk;
    }

    #[inline(always)]
    pub(crate) fn outcome(&self, h: &[u8]) -> Attempt {
        Attempt { end: self.end, reach: self.at.min(h.len()) }
    }
}

/// As [`Walk::coast`], for characters of one or two bytes but for the last few of `text`. It moves a state, an
/// offset and the last fresh one. In a function of its own, all that it needs stays in registers.
#[inline(never)]
fn coast_in_script<D: Dfa>(
    dfa: &D,
    alphabet: &Alphabet,
    text: &[u8],
    [mut state, mut at, mut fresh]: [usize; 3],
) -> [usize; 3] {
    let steps = dfa.pair_steps(alphabet);
    // Where the next character starts depends on this one, and a shift tells that sooner than a load.
    while let Some(&bytes) = text.get(at..).and_then(<[u8]>::first_chunk) {
        let mut word = u32::from_le_bytes(bytes);
        for _ in 0..2 {
            let next = steps(state, (word as u16).to_le_bytes());
            if next & (MATCHED | SPECIAL) != 0 {
                return [state, at, fresh];
            }
            let is_wide = word & 0x80 != 0;
            (state, fresh) = (next, select(next & D::FRESH != 0, at, fresh));
            (at, word) = (at + 1 + usize::from(is_wide), select(is_wide, word >> 16, word >> 8));
        }
    }
    [state, at, fresh]
}

/// Runs a DFA that reads backward from `from` to `floor`, both of which are between symbols. Tells `report` each offset
/// at which a match starts and the state that says so, until it returns false; or, unless it wants `each`, at least the
/// lowest. Gives the lowest offset that was reached, or `None` if the DFA gave up.
#[inline(always)]
pub(crate) fn walk_back<D: Dfa>(
    dfa: &mut D,
    alphabet: &Alphabet,
    h: &[u8],
    ((floor, from), each): ((usize, usize), bool),
    mut report: impl FnMut(&D, usize, usize) -> bool,
) -> Option<usize> {
    let (mut state, mut at) = (dfa.start(alphabet.ahead(alphabet.symbol(h, from).0)), from);
    loop {
        let (steps, mut start) = (dfa.steps_back(alphabet), UNSET);
        for &byte in h[floor.min(at)..at].iter().rev() {
            let next = steps(state, byte);
            if next & (SPECIAL | usize::from(each)) != 0 {
                break;
            }
            (start, state, at) = (select(next & MATCHED != 0, at, start), next, at - 1);
        }
        drop(steps);
        if start != UNSET {
            report(dfa, start, state);
        }
        let (class, len) = match h[..at] {
            [.., lead @ 0xC2..0xE0, 0x80..0xC0] if matches!(alphabet.wide, Wide::Chars { .. }) => {
                dfa.expect_script(lead);
                dfa.symbols(alphabet, lead)(h, at - 2)
            }
            [] => (alphabet.end(), 0),
            _ => alphabet.symbol_before(h, at),
        };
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
    let reached = walk_back(dfa, alphabet, h, (stretch, early), |_, at, _| {
        start = at;
        !early
    })?;
    Some((start, stretch.1 - reached))
}
