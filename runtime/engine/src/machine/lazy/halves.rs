//! Reads two halves of a stretch at once, in a search for the first match.
//!
//! Each step of a DFA waits for the load of the step before, which leaves the processor time for a second walk. That one
//! begins in the middle, on the guess that nothing is under way there. Most DFAs soon forget how they began, so when the true
//! walk has passed the middle it soon meets the guessed one in the same state, and can then jump to where that one stopped.

use crate::machine::dfa::{MATCHED, SPECIAL};

/// The bytes that a walk takes before it looks at the flags of its states.
const BLOCK: usize = 4;
/// The shortest stretch that is halved.
pub(super) const LEAST: usize = 48;
/// The longest half. A guessed walk that stops early wastes the rest of its half.
const MOST: usize = 256;
/// What it costs to halve a stretch, as bytes read.
const COST: isize = 16;

/// A state and the offset of the next byte.
pub(super) type Place = (usize, usize);

/// The state after `block`, and whether any on the way has a match or is special. It then means nothing.
#[inline(always)]
fn take(steps: &impl Fn(usize, u8) -> usize, mut state: usize, block: &[u8]) -> (usize, bool) {
    let mut flags = 0;
    for &byte in block {
        state = steps(state, byte);
        flags |= state;
    }
    (state, flags & (MATCHED | SPECIAL) != 0)
}

/// How many bytes halving has saved lately. It saves none if matches come early, or if the DFA remembers for long, as
/// that of `a.*b` does.
#[derive(Default)]
pub(super) struct Savings(isize);

impl Savings {
    /// Whether to halve. After a loss, each refusal makes up for a little of it.
    #[inline(always)]
    pub(super) fn allow(&mut self) -> bool {
        self.0 += isize::from(self.0 < 0);
        self.0 >= 0
    }

    #[inline(always)]
    pub(super) fn add(&mut self, saved: isize) {
        let sum = (self.0 + saved).min(16 * COST);
        self.0 = if sum < 0 { 4 * sum } else { sum };
    }
}

/// Walks from `from` through `text` for as long as halving pays, and not as far as a match or a special state. In the state
/// `idle` nothing is under way. Gives the place to go on from, and the bytes that were saved.
#[inline(always)]
pub(super) fn walk(
    steps: impl Fn(usize, u8) -> usize,
    text: &[u8],
    (mut state, from): Place,
    idle: usize,
) -> (Place, isize) {
    let (mut at, mut saved) = (from, 0);
    while let Some(rest) = text.get(at..).filter(|rest| rest.len() >= LEAST) {
        let half = (rest.len() / 2).min(MOST) / BLOCK * BLOCK;
        let (first, second) = rest[..2 * half].split_at(half);
        let (mut ahead, mut both) = (idle, 0);
        for (near, far) in first.chunks_exact(BLOCK).zip(second.chunks_exact(BLOCK)) {
            let ((one, stops), (other, stops_ahead)) = (take(&steps, state, near), take(&steps, ahead, far));
            if stops | stops_ahead {
                break;
            }
            (state, ahead, both) = (one, other, both + BLOCK);
        }
        saved -= COST + both as isize / 4;
        // The true walk goes on alone to the middle, and from there beside the guessed one, which is retraced.
        let (mut read, mut again) = (both, idle);
        while read < half || state != again {
            if read == half + both {
                break;
            }
            let (next, false) = take(&steps, state, &rest[read..read + 1]) else {
                return ((state, at + read), saved - COST);
            };
            again = if read < half { idle } else { steps(again, rest[read]) };
            (state, read) = (next, read + 1);
        }
        if read < half + both {
            (state, saved) = (ahead, saved + (half + both - read) as isize);
        }
        at += half + both;
    }
    ((state, at), saved)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Counts the `a`s before each byte, in steps of four, and matches at the fifth. After `!` it remembers that for good.
    fn steps(state: usize, byte: u8) -> usize {
        let count = if byte == b'a' { (state % 64 / 4 + 1).min(5) } else { 0 };
        state & 64 | if byte == b'!' { 64 } else { 0 } | (4 * count) | if count == 5 { MATCHED } else { 0 }
    }

    #[test]
    fn it_stops_before_a_match_in_the_state_of_a_plain_walk() {
        for (len, place) in [48, 49, 100, 1100].into_iter().flat_map(|len| (0..len - 5).map(move |place| (len, place)))
        {
            for inserted in [&b"aaaaa"[..], b"aaaa", b"!"] {
                let mut text = b"aa-a-".repeat(220)[..len].to_vec();
                text[place..place + inserted.len()].copy_from_slice(inserted);
                let ((state, at), _) = walk(steps, &text, (0, 0), 0);
                assert_eq!(take(&steps, 0, &text[..at]), (state, false), "{}", text.escape_ascii());
            }
        }
    }

    #[test]
    fn it_saves_only_where_the_walks_meet() {
        let mut text = [b'-'; 400];
        assert_eq!(walk(steps, &text, (0, 0), 0), ((0, 400), 200 - COST - 50));
        text[0] = b'!';
        assert_eq!(walk(steps, &text, (0, 0), 0), ((64, 400), -COST - 50));
    }
}
