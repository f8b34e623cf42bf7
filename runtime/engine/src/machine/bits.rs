//! The bit-parallel machines: SHIFT-AND, BPD and the Glushkov automaton.
//!
//! They differ only in how they get from a set of positions to the positions that may follow. That step is generated,
//! from the operations here, with its masks as constants.

use core::{
    array::from_fn,
    ops::{BitAnd, BitOr},
};

use super::scanner::{Positions, Scan, Scanner, State, run_by_steps};
use crate::{
    text::{
        alphabet::Alphabet,
        kind::{Context, Kind},
    },
    words::{ones, u64_at},
};

/// A set of positions, as one number of `W` words, the lowest first.
#[derive(Clone, Copy, Debug)]
pub struct Bits<const W: usize>(pub [u64; W]);

impl<const W: usize> Bits<W> {
    /// The empty set.
    pub const NONE: Self = Bits([0; W]);

    #[inline]
    fn row(table: &[u8], row: usize) -> Self {
        let row = &table[8 * W * row..][..8 * W];
        Bits(from_fn(|word| u64_at(row, word)))
    }

    #[inline]
    fn zip(self, other: Self, both: impl Fn(u64, u64) -> u64) -> Self {
        Bits(from_fn(|word| both(self.0[word], other.0[word])))
    }

    #[inline]
    fn add(self, other: Self) -> Self {
        let mut carry = false;
        Bits(from_fn(|word| {
            let sum = u128::from(self.0[word]) + u128::from(other.0[word]) + u128::from(carry);
            carry = sum >> 64 != 0;
            sum as u64
        }))
    }

    /// Whether there is a position in the set.
    #[inline]
    pub fn any(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) != 0
    }

    /// The set if `condition` holds, and the empty set if not.
    #[inline]
    pub fn when(self, condition: bool) -> Self {
        self & Bits([u64::from(condition).wrapping_neg(); W])
    }

    /// Moves each position to the next.
    #[inline]
    pub fn up(self) -> Self {
        Bits(from_fn(|word| self.0[word] << 1 | if word == 0 { 0 } else { self.0[word - 1] >> 63 }))
    }

    /// Moves each position `by` places back.
    #[inline]
    pub fn down(self, by: usize) -> Self {
        let word = |index: usize| u128::from(self.0.get(index + by / 64).copied().unwrap_or(0));
        Bits(from_fn(|index| ((word(index + 1) << 64 | word(index)) >> (by % 64)) as u64))
    }

    /// Within each run of `body` and the one position above it, adds every position above the lowest that is set.
    ///
    /// It is a gather if only the top of each run is kept, and a scatter if only the bottom can be set.
    #[inline]
    pub fn flood(self, body: Self) -> Self {
        self | (self & body).add(body).zip(body, |sum, body| sum ^ body)
    }

    /// The union of the rows of `follow` for the positions in the set.
    #[inline]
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

    #[inline]
    fn bitand(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }
}

impl<const W: usize> BitOr for Bits<W> {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        self.zip(other, |a, b| a | b)
    }
}

struct Words<'p, const W: usize, F> {
    takers: &'p [u8],
    follow: F,
    active: Bits<W>,
    behind: Kind,
}

/// A bit-parallel machine as code: a function that calls [`scan_bits`].
#[derive(Debug)]
pub struct BitParallel(pub fn(&mut Scan<'_>));

impl Positions for BitParallel {
    fn lend(&self, scan: &mut Scan<'_>) {
        self.0(scan);
    }
}

/// Scans with a bit-parallel machine.
///
/// `takers` has a row of `W` words for each class: the positions that take it. `follow` gives the positions that may
/// come next, those that start a match included, and whether a match ends here.
#[inline]
pub fn scan_bits<const W: usize>(
    scan: &mut Scan<'_>,
    takers: &[u8],
    follow: impl Fn(Bits<W>, Context) -> (Bits<W>, bool),
) {
    (scan.job)(&mut Words { takers, follow, active: Bits::NONE, behind: Kind::EDGE });
}

impl<const W: usize, F: Fn(Bits<W>, Context) -> (Bits<W>, bool)> Scanner for Words<'_, W, F> {
    #[inline]
    fn restart(&mut self, behind: Kind) {
        (self.active, self.behind) = (Bits::NONE, behind);
    }

    #[inline]
    fn load(&mut self, state: &[u64], behind: Kind) {
        (self.active, self.behind) = (Bits(from_fn(|word| state[word])), behind);
    }

    #[inline]
    fn save(&self, state: &mut State) {
        let words = self.active.0;
        state.assign(&words);
    }

    /// This is the only use of `follow`, which is therefore inlined however large it is.
    fn run(&mut self, alphabet: &Alphabet, h: &[u8], at: &mut usize, until: usize) -> Option<usize> {
        let (mut active, mut behind) = (self.active, self.behind);
        let end = run_by_steps(alphabet, (h, at, until), |class| {
            let (next, matched) = (self.follow)(active, Context::new(behind, alphabet.ahead(class)));
            active = next & if W == 1 { Bits([u64_at(self.takers, class); W]) } else { Bits::row(self.takers, class) };
            behind = alphabet.behind(class);
            matched
        });
        (self.active, self.behind) = (active, behind);
        end
    }

    #[inline]
    fn is_idle(&self, _: Kind) -> bool {
        !self.active.any()
    }
}
