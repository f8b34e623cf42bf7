//! The bit-parallel machines: SHIFT-AND, BPD and the Glushkov automaton.
//!
//! They differ only in how they get from a set of positions to the positions that may follow. That step is generated,
//! from the operations here, with its masks as constants.

use core::{
    array::from_fn,
    ops::{BitAnd, BitOr},
};

use crate::{
    Program, ones,
    search::scan::{Machine, Scan, State, drive},
    text::{
        alphabet::Alphabet,
        kind::{Context, Kind},
    },
    u64_at,
};

/// A set of positions, as one number of `W` words, the lowest first.
#[derive(Clone, Copy, Debug)]
pub struct Bits<const W: usize>(pub [u64; W]);

impl<const W: usize> Bits<W> {
    /// The empty set.
    pub const NONE: Self = Bits([0; W]);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn row(table: &[u8], row: usize) -> Self {
        let row = &table.as_chunks().0[row * W..row * W + W];
        Bits(from_fn(|word| u64::from_le_bytes(row[word])))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn zip(self, other: Self, both: impl Fn(u64, u64) -> u64) -> Self {
        Bits(from_fn(|word| both(self.0[word], other.0[word])))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(self, other: Self) -> Self {
        let mut carry = false;
        Bits(from_fn(|word| {
            let sum;
            (sum, carry) = self.0[word].carrying_add(other.0[word], carry);
            sum
        }))
    }

    /// Whether there is a position in the set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn any(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) != 0
    }

    /// The set if `condition` holds, and the empty set if not.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn when(self, condition: bool) -> Self {
        self & Bits([u64::from(condition).wrapping_neg(); W])
    }

    /// Moves each position to the next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn up(self) -> Self {
        Bits(from_fn(|word| self.0[word] << 1 | if word == 0 { 0 } else { self.0[word - 1] >> 63 }))
    }

    /// Moves each position `by` places back.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn down(self, by: usize) -> Self {
        let word = |index: usize| u128::from(self.0.get(index + by / 64).copied().unwrap_or(0));
        Bits(from_fn(|index| ((word(index + 1) << 64 | word(index)) >> (by % 64)) as u64))
    }

    /// Within each run of `body` and the one position above it, adds every position above the lowest that is set.
    ///
    /// It is a gather if only the top of each run is kept, and a scatter if only the bottom can be set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn flood(self, body: Self) -> Self {
        self | (self & body).add(body).zip(body, |sum, body| sum ^ body)
    }

    /// The union of the rows of `follow` for the positions in the set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn follow(self, follow: &[u8]) -> Self {
        let mut next = Self::NONE;
        for (index, &word) in self.0.iter().enumerate() {
            for bit in ones(word) {
                next = next | Self::row(follow, index * 64 + bit);
            }
        }
        next
    }
}

impl<const W: usize> BitAnd for Bits<W> {
    type Output = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bitand(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }
}

impl<const W: usize> BitOr for Bits<W> {
    type Output = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bitor(self, other: Self) -> Self {
        self.zip(other, |a, b| a | b)
    }
}

struct Words<'p, const W: usize, F> {
    alphabet: &'p Alphabet,
    takers: &'p [u8],
    follow: F,
    active: Bits<W>,
    behind: Kind,
}

/// Scans with a bit-parallel machine.
///
/// `takers` has a row of `W` words for each class: the positions that take it. `follow` gives the positions that may
/// come next, those that start a match included, and whether a match ends here.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn scan_bits<const W: usize>(
    program: &Program,
    scan: &mut Scan<'_>,
    takers: &[u8],
    follow: impl Fn(Bits<W>, Context) -> (Bits<W>, bool),
) {
    drive(
        program,
        scan,
        &mut Words { alphabet: program.alphabet, takers, follow, active: Bits::NONE, behind: Kind::EDGE },
    );
}

impl<const W: usize, F: Fn(Bits<W>, Context) -> (Bits<W>, bool)> Machine for Words<'_, W, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn restart(&mut self, behind: Kind) {
        (self.active, self.behind) = (Bits::NONE, behind);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load(&mut self, state: &[u64], behind: Kind) {
        (self.active, self.behind) = (Bits(from_fn(|word| state[word])), behind);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn save(&self, state: &mut State) {
        let words = self.active.0;
        state.assign(&words);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, class: usize) -> bool {
        let (next, matched) = (self.follow)(self.active, Context::new(self.behind, self.alphabet.ahead(class)));
        self.active = next & if W == 1 { Bits([u64_at(self.takers, class); W]) } else { Bits::row(self.takers, class) };
        self.behind = self.alphabet.behind(class);
        matched
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_idle(&self, _: Kind) -> bool {
        !self.active.any()
    }
}
