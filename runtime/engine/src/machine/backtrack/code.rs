//! The instructions of a backtracker, as the compiler writes them.
//!
//! A program is a list of 64-bit words. The first word of an instruction holds its operation (8 bits), a small argument
//! (8 bits) and the arguments `a`, `b` and `c` (16 bits each). Targets and sets are numbers of words in the same list.
//! A *guard* is a bit set of classes, and a *byte set* is laid out as a [`ByteSet`].

use crate::{filter::byte_set::ByteSet, words::u64_at};

/// Takes `small` bytes, which under the mask in word 2 must be word 1.
pub(super) const TEXT: u8 = 0;
/// Takes one symbol of guard `a`.
pub(super) const ONE: u8 = 1;
/// Takes as many symbols of a [`Class`] as it can, within the counts in word 1, and never gives one back.
pub(super) const POSSESSIVE: u8 = 2;
/// The same, but gives them back on failure, passing over the bytes of set `c`, with which nothing can go on.
pub(super) const GREEDY: u8 = 3;
/// Takes as few as it can, passing over the [`Class`] in word 2, with which nothing can go on.
pub(super) const LAZY: u8 = 4;
/// Goes on if the next symbol is in guard `a`, and failing that goes to `c` if it is in guard `b`.
pub(super) const PREFER_NEXT: u8 = 5;
/// Goes to `c` if the next symbol is in guard `b`, and failing that goes on if it is in guard `a`.
pub(super) const PREFER_TARGET: u8 = 6;
/// Goes where the 16-bit entry for the next symbol in table `a` says. Zero fails.
pub(super) const SWITCH: u8 = 7;
/// Goes to `c`.
pub(super) const JUMP: u8 = 8;
/// Writes the offset to slot `a`. If `small` is set, failure must restore the slot.
pub(super) const SAVE: u8 = 9;
/// Goes on if the assertion in word 1 holds.
pub(super) const LOOK: u8 = 10;
/// A match is certain from here, which is all that `is_match` asks.
pub(super) const CERTAIN: u8 = 11;
/// Accepts for pattern `a`.
pub(super) const MATCH: u8 = 12;
/// Opens an atomic group or a look-around. If `c` is set, it goes there if what is inside fails.
pub(super) const OPEN: u8 = 13;
/// Closes the last one that was opened, and drops the choices made inside. `small` tells what then.
pub(super) const CLOSE: u8 = 14;
/// Takes the symbol behind, which must be of guard `a`.
pub(super) const ONE_BEHIND: u8 = 15;
/// Goes on if the next symbol is of guard `a`, or, if `small` is set, the one behind.
pub(super) const PEEK: u8 = 16;

/// After `CLOSE`, it goes on from where it is.
pub(super) const STAY: usize = 0;
/// It goes on from where it opened. With any other value it fails.
pub(super) const RETURN: usize = 1;

/// The first word of an instruction.
#[derive(Clone, Copy)]
pub(super) struct Word(pub(super) u64);

impl Word {
    #[inline(always)]
    pub(super) fn operation(self) -> u8 {
        self.0 as u8
    }

    #[inline(always)]
    pub(super) fn small(self) -> usize {
        usize::from((self.0 >> 8) as u8)
    }

    #[inline(always)]
    pub(super) fn a(self) -> usize {
        usize::from((self.0 >> 16) as u16)
    }

    #[inline(always)]
    pub(super) fn b(self) -> usize {
        usize::from((self.0 >> 32) as u16)
    }

    #[inline(always)]
    pub(super) fn c(self) -> usize {
        usize::from((self.0 >> 48) as u16)
    }
}

/// What a run is made of: guard `a`, whose members of one byte are set `b`. `small` is set if it has others.
pub(super) type Class = Word;

/// The words of a program.
#[derive(Clone, Copy, Debug)]
pub(super) struct Code(pub(super) &'static [u8]);

impl Code {
    #[inline(always)]
    pub(super) fn word(self, index: usize) -> u64 {
        u64_at(self.0, index)
    }

    /// The fewest and the most symbols of the run at `pc`.
    #[inline(always)]
    pub(super) fn counts(self, pc: usize) -> (usize, usize) {
        let (least, most) = (self.word(pc + 1) as u32, (self.word(pc + 1) >> 32) as u32);
        (least as usize, if most == u32::MAX { usize::MAX / 2 } else { most as usize })
    }

    /// Whether nothing but the ends of groups stands between `pc` and a match.
    #[inline(always)]
    pub(super) fn matches_at(self, mut pc: usize) -> bool {
        while Word(self.word(pc)).operation() == SAVE {
            pc += 1;
        }
        matches!(Word(self.word(pc)).operation(), CERTAIN | MATCH)
    }

    #[inline(always)]
    pub(super) fn admits(self, guard: usize, class: usize) -> bool {
        self.word(guard + class / 64) >> (class % 64) & 1 != 0
    }

    #[inline(always)]
    pub(super) fn byte_set(self, set: usize) -> &'static ByteSet {
        ByteSet::from_bytes(self.0[8 * set..].first_chunk().expect("the set is within the program"))
    }
}
