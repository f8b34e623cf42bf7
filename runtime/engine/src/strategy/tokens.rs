//! For a pattern that cuts all the text into short matches, such as a tokenizer's `\w+|\s+(?!\S)|\s+|.`, but not `\w+`.
//!
//! An attempt for each would mispredict a branch or two. Here one pass marks where they end in a whole block. Attempts are
//! left the few that it cannot settle, such as a match that is known only after reading past it.

use super::{attempts::Attempts, search::Strategy, verifier::Verifier};
use crate::{
    floor::{
        cursor::{Cursor, FirstHits},
        groups::Groups,
        tables::Floor,
    },
    machine::restarts::{BLOCK, Marks, Restarts},
    span::Span,
};

/// Matches that follow each other, from the marks of a block. None may be empty.
#[derive(Debug)]
pub struct Tokens {
    /// What marks them.
    pub restarts: Restarts,
    /// What finds the others.
    pub attempts: Attempts,
}

/// Writes the matches that `marks` vouches for from `at` on to `out`, and gives their number.
#[inline]
fn follow(marks: &Marks, mut at: usize, out: &mut [Span]) -> usize {
    let (mut index, bit, mut count) = ((at - marks.base) / 64, (at - marks.base) % 64, 0);
    if marks.restarts[index] >> bit & 1 == 0 {
        return 0;
    }
    let mut later = !1 << bit;
    while let Some((restarts, ends)) = marks.restarts.get(index).zip(marks.ends.get(index)) {
        let doubtful = restarts & !ends & later;
        let mut sure = ends & later & !doubtful & doubtful.wrapping_sub(1);
        while sure != 0 {
            let Some(span) = out.get_mut(count) else { return count };
            *span = (at, marks.base + 64 * index + sure.trailing_zeros() as usize);
            (at, count, sure) = (span.1, count + 1, sure & (sure - 1));
        }
        if doubtful != 0 {
            break;
        }
        (index, later) = (index + 1, u64::MAX);
    }
    count
}

impl Strategy for Tokens {
    fn next(&self, floor: &Floor, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        let mut count = 0;
        while count < out.len() && !cursor.place.is_done() && !cursor.is_on_floor() {
            let at = cursor.place.at;
            if cursor.marks.as_ref().is_none_or(|marks| at.wrapping_sub(marks.base) >= BLOCK) {
                cursor.marks =
                    (at + BLOCK <= cursor.place.limit).then(|| self.restarts.read(floor.alphabet(), h, at)).flatten();
            }
            let Some(marks) = &cursor.marks else {
                return count + self.attempts.next(floor, h, cursor, &mut out[count..]);
            };
            match follow(marks, at, &mut out[count..]) {
                0 => count += self.attempts.next(floor, h, cursor, &mut out[count..=count]),
                found => {
                    count += found;
                    cursor.place.pass(out[count - 1]);
                }
            }
        }
        count
    }

    fn first(&self, floor: &Floor, h: &[u8], at: usize, hits: FirstHits, early: bool) -> Span {
        self.attempts.first(floor, h, at, hits, early)
    }

    fn next_groups(&self, floor: &Floor, groups: Groups, h: &[u8], cursor: &mut Cursor, slots: &mut [usize]) -> bool {
        self.attempts.next_groups(floor, groups, h, cursor, slots)
    }

    fn verifier(&self) -> Option<Verifier> {
        self.attempts.verifier()
    }
}
