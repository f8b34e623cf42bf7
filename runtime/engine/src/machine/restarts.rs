//! A DFA that starts again on each symbol at which it dies, and so finds where tokens end with no branch for each.
//!
//! It runs in several lanes, each of which guesses that a token starts where it does. Nothing is repaired: the caller
//! believes a stretch between two restarts only if it knows that a token starts at the first.

use super::lanes::{self, LANES};
use crate::{testing, text::alphabet::Alphabet, words::ones};

/// The length of a lane.
const LANE: usize = 128;
/// The bytes that are read at once.
pub(crate) const BLOCK: usize = LANES * LANE;

/// The class of each byte, for a block that already holds classes.
static SAME: [u8; 256] = {
    let (mut same, mut byte) = ([0; 256], 0);
    while byte < same.len() {
        same[byte] = byte as u8;
        byte += 1;
    }
    same
};

/// The table of such a DFA.
#[derive(Debug)]
pub struct Restarts {
    /// 16-bit entries. A state is the offset of its row, which has the next state for each class. The column of the end
    /// of input is for the later bytes of a character. The lowest bit of a state tells that the symbol which led to it
    /// was a restart, and the next that a match ended just before that. The first state is 0.
    pub rows: &'static [u8],
}

/// A bit for each byte of a block.
#[derive(Clone, Debug)]
pub(crate) struct Marks {
    /// The offset of the block.
    pub(crate) base: usize,
    pub(crate) restarts: [u64; BLOCK / 64],
    /// The restarts at which a match ends that began at the restart before.
    pub(crate) ends: [u64; BLOCK / 64],
}

/// The lowest bit of `pick` of each eight bytes, for each byte.
#[inline(always)]
fn bits(bytes: &[u8], pick: impl Fn(u64) -> u64) -> u64 {
    let gather = |eight: &[u8]| {
        let word = pick(u64::from_le_bytes(eight.try_into().unwrap_or_default()));
        (word & 0x0101_0101_0101_0101).wrapping_mul(0x0102_0408_1020_4080) >> 56
    };
    bytes.chunks_exact(8).enumerate().fold(0, |all, (index, eight)| all | gather(eight) << (8 * index))
}

impl Restarts {
    /// Reads the block at `base`, if there is a whole one. Unless every byte is a symbol, `h` must be UTF-8.
    #[inline(never)]
    pub(crate) fn read(&self, alphabet: &Alphabet, h: &[u8], base: usize) -> Option<Marks> {
        let block = h.get(base..)?.first_chunk::<BLOCK>()?;
        let (mut classes, mut trace) = ([0; BLOCK], [0; BLOCK]);
        let (table, symbols) = if alphabet.narrow == u8::MAX || block.is_ascii() {
            (alphabet.bytes, block)
        } else {
            let narrow = alphabet.bytes.map(|class| class.min(alphabet.end() as u8));
            classes.iter_mut().zip(block).for_each(|(class, &byte)| *class = narrow[usize::from(byte)]);
            for (index, bytes) in block.chunks_exact(64).enumerate() {
                for at in ones(bits(bytes, |word| word >> 7 & word >> 6)).map(|bit| 64 * index + bit) {
                    classes[at] = alphabet.wide_inline(h, base + at).0 as u8;
                }
            }
            (&SAME, &classes)
        };
        let note = |at: usize, state: usize| trace[at] = state as u8;
        lanes::step::<LANE>((self.rows, 0), table, symbols, &mut [0; LANES], note);
        testing::count(BLOCK);
        let mut marks = Marks { base, restarts: [0; BLOCK / 64], ends: [0; BLOCK / 64] };
        for (index, states) in trace.chunks_exact(64).enumerate() {
            marks.restarts[index] = bits(states, |word| word) | u64::from(64 * index % LANE == 0);
            marks.ends[index] = bits(states, |word| word >> 1);
        }
        Some(marks)
    }
}
