//! One attempt of a backtracker, and the moves that are the same whether its instructions are interpreted or are code.

use super::code::{self, Class, Code, Word};
use crate::{
    filter::byte_set::ByteSet,
    span::{Span, UNSET},
    text::{alphabet::Alphabet, utf8},
    vector::{Vector, select},
    words::word_at,
};

/// How many bytes a vector passes in the time of one step.
pub(super) const BYTES_PER_STEP: usize = 16;

/// How many steps an attempt may take for each byte that it has seen, as a power of two.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Budget {
    /// Where a DFA could answer instead.
    Tight = 1,
    /// Where the NFA could, with a table of what it has tried.
    Fair = 3,
    /// Where only the Pike VM could.
    Ample = 6,
}

/// An attempt in progress.
#[derive(Debug)]
pub struct Trial<'a> {
    pub(super) code: Code,
    pub(super) alphabet: &'a Alphabet,
    pub(super) h: &'a [u8],
    pub(super) start: usize,
    pub(super) early: bool,
    pub(super) budget: Budget,
    pub(super) slots: &'a mut [usize],
    pub(super) steps: usize,
    pub(super) reach: usize,
    pub(super) pattern: u16,
    /// For code: how many calls its loops may have left on the stack.
    pub(super) depth: usize,
    /// For code: what is to start over, since those were too many.
    pub(super) instead: Option<fn(&mut Trial<'_>) -> usize>,
}

/// What passes the members of a set of bytes.
pub(super) trait Skip: Copy {
    fn forward(self, set: &ByteSet, h: &[u8], at: usize) -> usize;
    fn back(self, set: &ByteSet, h: &[u8], floor: usize) -> usize;
}

/// A back end that has been chosen already.
#[derive(Clone, Copy)]
pub(super) struct Wide<V>(pub(super) V);

impl<V: Vector> Skip for Wide<V> {
    #[inline(always)]
    fn forward(self, set: &ByteSet, h: &[u8], at: usize) -> usize {
        set.skip_in(self.0, h, at)
    }

    #[inline(always)]
    fn back(self, set: &ByteSet, h: &[u8], floor: usize) -> usize {
        set.skip_back_in(self.0, h, floor)
    }
}

/// One that is chosen at each call.
#[derive(Clone, Copy)]
pub(super) struct Any;

impl Skip for Any {
    #[inline(always)]
    fn forward(self, set: &ByteSet, h: &[u8], at: usize) -> usize {
        set.skip(h, at)
    }

    #[inline(always)]
    fn back(self, set: &ByteSet, h: &[u8], floor: usize) -> usize {
        // Most runs give back one byte.
        if h.len() > floor && !set.contains(h[h.len() - 1]) { h.len() } else { set.skip_back(h, floor) }
    }
}

impl Trial<'_> {
    #[inline(always)]
    pub(super) fn clear_slots(&mut self) {
        // On AVX-512, `memset` takes 60 ns for an empty slice, whose address is not mapped.
        if !self.slots.is_empty() {
            self.slots.fill(UNSET);
        }
    }

    /// The steps that it may take to read as far as `reach`. A large pattern may need many to get going, and so does a
    /// DFA for it.
    #[inline(always)]
    pub(super) fn allowance(&self, reach: usize) -> usize {
        (16 + self.code.0.len().min(8192) / 64 + (reach - self.start)) << self.budget as usize
    }

    /// Passes up to `most` symbols of `class`. Gives the offset after them, and their number.
    #[inline(always)]
    pub(super) fn take(&self, skip: impl Skip, class: Class, at: usize, most: usize) -> (usize, usize) {
        let (h, mut end, mut count) = (self.h, at, 0);
        // Many runs are empty, and a branch that is predicted tells so long before a vector does.
        if h.get(at).is_none_or(|&byte| byte < 0x80 && !self.code.byte_set(class.b()).contains(byte)) {
            return (at, 0);
        }
        loop {
            // The margin keeps the vectors whole.
            let (from, limit) = (end, end + (most - count));
            end = skip
                .forward(self.code.byte_set(class.b()), &h[..h.len().min(limit.saturating_add(32))], from)
                .min(limit);
            count += end - from;
            if class.small() == 0 || h.get(end).is_none_or(|&byte| byte <= self.alphabet.narrow) {
                return (end, count);
            }
            let is_over;
            (end, count, is_over) = take_symbols(self.code, class.a(), self.alphabet, h, (end, count), most);
            if is_over {
                return (end, count);
            }
        }
    }

    /// The lowest end of a greedy run that has taken `count` symbols, and needs `least`.
    #[inline(always)]
    pub fn shortest(&self, (from, to): Span, count: usize, least: usize) -> usize {
        if to - from == count { from + least } else { utf8::advance(self.h, from, least) }
    }

    /// Whether the `TEXT` at `pc` passes at `at`.
    #[inline(always)]
    pub(super) fn has_text(&self, pc: usize, at: usize) -> bool {
        let (mask, value) = (self.code.word(pc + 2), self.code.word(pc + 1));
        match self.h.get(at..).and_then(<[u8]>::first_chunk) {
            Some(&bytes) => u64::from_le_bytes(bytes) & mask == value,
            None => word_at(self.h, at) & mask == value && at + Word(self.code.word(pc)).small() <= self.h.len(),
        }
    }

    /// Whether the instruction at `pc` is worth trying at `at`. A gap is mostly followed by text, which is quick to compare.
    #[inline(always)]
    fn may_go_on(&self, pc: usize, at: usize) -> bool {
        Word(self.code.word(pc)).operation() != code::TEXT || self.has_text(pc, at)
    }

    /// The next end to try for the greedy run before `pc`, below `at` but not below `low`.
    #[inline(always)]
    pub(super) fn give_back(
        &self,
        skip: impl Skip,
        pc: usize,
        (low, mut at): Span,
        steps: &mut usize,
    ) -> Option<usize> {
        let useless = self.code.byte_set(Word(self.code.word(pc - 2)).c());
        loop {
            let after = skip.back(useless, &self.h[..at], low);
            *steps += run_steps(at - after, at - after);
            at = after.checked_sub(1).filter(|&at| at >= low)?;
            if self.may_go_on(pc, at) {
                return Some(at);
            }
        }
    }

    /// Moves `at` to the next end to try for the lazy run before `pc`, which has `left` more symbols to take, and tells
    /// whether there is one.
    #[inline(always)]
    pub(super) fn take_more(&self, skip: impl Skip, pc: usize, (at, left): &mut Span, steps: &mut usize) -> bool {
        let (all, passed) = (Word(self.code.word(pc - 3)), Word(self.code.word(pc - 1)));
        loop {
            let (class, len) = self.alphabet.symbol(self.h, *at);
            if *left == 0 || !self.code.admits(all.a(), class) {
                return false;
            }
            let (to, count) = self.take(skip, passed, *at + len, *left - 1);
            *steps += run_steps(to - *at - len, count);
            (*at, *left) = (to, *left - 1 - count);
            if self.may_go_on(pc, to) {
                return true;
            }
        }
    }

    /// The offset after a `PEEK` or a `ONE_BEHIND` at `at`, if it passes.
    #[inline(always)]
    pub(super) fn beside(&self, word: Word, at: usize) -> Option<usize> {
        let (class, len) = match (word.operation(), word.small()) {
            (code::PEEK, 0) => self.alphabet.symbol(self.h, at),
            _ if at == 0 => (self.alphabet.end(), 0),
            _ => self.alphabet.symbol_before(self.h, at),
        };
        self.code.admits(word.a(), class).then(|| if word.operation() == code::PEEK { at } else { at - len })
    }
}

/// Goes on with a run that has met a symbol of several bytes after `count` others, until it ends or is back in ASCII.
/// Gives the offset and the count, and whether it ended.
#[inline(never)]
fn take_symbols(
    code: Code,
    guard: usize,
    alphabet: &Alphabet,
    h: &[u8],
    (mut at, mut count): (usize, usize),
    most: usize,
) -> (usize, usize, bool) {
    let mut until = at + 1;
    while at < until {
        let (class, len) = alphabet.symbol_unpredictable(h, at);
        if count == most || !code.admits(guard, class) {
            return (at, count, true);
        }
        until = select(len > 1, at + 8, until);
        (at, count) = (at + len, count + 1);
    }
    (at, count, false)
}

/// The steps that a run over `count` symbols in `len` bytes counts as. Symbols of several bytes are read one by one.
#[inline(always)]
pub(super) fn run_steps(len: usize, count: usize) -> usize {
    2 + len / BYTES_PER_STEP + (len - count)
}
