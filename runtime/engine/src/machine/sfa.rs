//! The simultaneous finite automaton of Sin'ya, Matsuzaki and Sassa.
//!
//! Its states are mappings from DFA states to DFA states, so a stretch of text can be read before the state in which
//! it begins is known. The DFA states are the open states of the table of ends, by index, and one more for "matched".

use super::{
    dfa::MATCHED,
    lanes::{self, LANES},
    table::Table,
};
use crate::{text::alphabet::Alphabet, words::u16_at};

/// The length of a lane. Each costs one application of a mapping.
const LEN: usize = 2048 + 64;

/// The tables of an SFA. State 0 is the identity.
#[derive(Debug)]
pub struct Sfa {
    /// 16-bit entries: for each state, the next state for each class.
    pub rows: &'static [u8],
    /// A state times two to this power is its offset in `rows`.
    pub shift: u8,
    /// The difference between one state and the next.
    pub stride: u16,
    /// For each state, the image of each DFA state, in entries of `entry_bytes`.
    pub mappings: &'static [u8],
    /// 1 or 2.
    pub entry_bytes: u8,
    /// The number of DFA states, "matched" not counted.
    pub domain: u16,
}

impl Sfa {
    fn apply(&self, state: usize, images: &mut [u16]) {
        let mapping = state / usize::from(self.stride) * usize::from(self.domain);
        for image in images.iter_mut().filter(|image| **image < self.domain) {
            let entry = mapping + usize::from(*image);
            *image =
                if self.entry_bytes == 1 { self.mappings[entry].into() } else { u16_at(self.mappings, entry) as u16 };
        }
    }

    /// Moves each of `images` over the symbols that start from `at` to before `until`, and gives where they end.
    pub(crate) fn advance(
        &self,
        alphabet: &Alphabet,
        h: &[u8],
        mut at: usize,
        until: usize,
        images: &mut [u16],
    ) -> usize {
        while at < until {
            let block = &h[at..until.min(at + LANES * LEN)];
            if block.len() == LANES * LEN && (alphabet.narrow == u8::MAX || block.is_ascii()) {
                let mut states = [0; LANES];
                lanes::step::<LEN>((self.rows, self.shift), alphabet.bytes, block, &mut states, |_, _| {});
                states.iter().for_each(|&state| self.apply(state, images));
                at += block.len();
            } else {
                let (end, mut state) = (at + block.len(), 0);
                while at < end {
                    let (class, len) = alphabet.symbol(h, at);
                    (state, at) = (u16_at(self.rows, (state << self.shift) + class), at + len);
                }
                self.apply(state, images);
            }
        }
        at
    }

    /// The index of a state of `table`.
    pub(crate) fn index(&self, table: &Table, state: usize) -> u16 {
        table.open_states().position(|open| open == state).map_or(self.domain, |index| index as u16)
    }

    /// The state of `table` with this index, or `None` for "matched".
    pub(crate) fn state(&self, table: &Table, index: u16) -> Option<usize> {
        (index < self.domain).then(|| u16_at(table.open, index.into()))
    }

    /// Whether the haystack has a match, if that is known from the state at its end, or at some earlier offset.
    pub(crate) fn verdict(&self, table: &Table, index: u16, at_end: bool) -> Option<bool> {
        match self.state(table, index) {
            None => Some(true),
            Some(state) if at_end => Some(table.next(state, usize::from(table.classes) - 1) & MATCHED != 0),
            Some(state) => table.is_dead(state).then_some(false),
        }
    }

    pub(crate) fn is_match(&self, alphabet: &Alphabet, table: &Table, h: &[u8], mut at: usize) -> bool {
        let mut image = [self.index(table, table.start(alphabet.before(h, at)))];
        let mut stretch = 256;
        loop {
            at = self.advance(alphabet, h, at, h.len().min(at + stretch), &mut image);
            if let Some(verdict) = self.verdict(table, image[0], at >= h.len()) {
                return verdict;
            }
            stretch = LANES * LEN;
        }
    }
}
