//! Runs the pattern's own structure: a loop with a counter for `[^;]{1,100}`, a SIMD run for a class, and a saved
//! position only for a choice that the next symbol leaves open.
//!
//! Its size follows the pattern, not the pattern's DFA, and it finds groups as it goes. It remembers nothing of its
//! failures, so `(?:a|a)*b` could take exponential time. It therefore counts its steps, and gives up when they outgrow
//! the text that it has seen.

mod code;

use self::code::{Class, Code, Word};
use super::attempt::Attempt;
use crate::{
    buffer::Stack,
    span::UNSET,
    testing,
    text::{alphabet::Alphabet, utf8},
    vector::{Kernel, Vector, dispatch, select},
    words::{u16_at, word_at},
};

/// The most open choices.
const DEPTH: usize = 256;
/// How many bytes a vector passes in the time of one step.
const BYTES_PER_STEP: usize = 16;

/// What it takes to begin and end an attempt, in steps.
const SET_UP: usize = 4;

/// The instructions for one pattern. See `code`.
#[derive(Debug)]
pub struct Backtracker {
    code: &'static [u8],
    /// A pointer, so that a program that has no backtracker does not link the interpreter.
    run: fn(&mut Job<'_>) -> usize,
}

/// How many steps an attempt may take for each byte that it has seen, as a power of two.
#[derive(Clone, Copy)]
pub(crate) enum Budget {
    /// Where a DFA could answer instead.
    Tight = 1,
    /// Where the NFA could, with a table of what it has tried.
    Fair = 3,
    /// Where only the Pike VM could.
    Ample = 6,
}

impl Backtracker {
    /// The backtracker with these instructions.
    #[inline]
    pub const fn new(code: &'static [u8]) -> Backtracker {
        Backtracker { code, run: |job| job.dispatch() }
    }

    /// The match that starts at `at`, or, if `early`, any end of one, the steps that it took, and its pattern. On success, `slots`,
    /// which may be empty, has the groups.
    #[inline]
    pub(crate) fn attempt(
        &self,
        alphabet: &Alphabet,
        (h, at): (&[u8], usize),
        (early, budget): (bool, Budget),
        slots: &mut [usize],
    ) -> (Attempt, usize, u16) {
        let mut job = Job {
            code: Code(self.code),
            alphabet,
            h,
            start: at,
            early,
            budget,
            slots,
            steps: 0,
            reach: at,
            pattern: 0,
        };
        let end = (self.run)(&mut job);
        (Attempt { end, reach: job.reach }, job.steps, job.pattern)
    }
}

struct Job<'a> {
    code: Code,
    alphabet: &'a Alphabet,
    h: &'a [u8],
    start: usize,
    early: bool,
    budget: Budget,
    slots: &'a mut [usize],
    steps: usize,
    reach: usize,
    pattern: u16,
}

/// What to try when the path in hand fails.
#[derive(Clone, Copy)]
enum Frame {
    /// The other way of a choice.
    Choice { pc: u32, at: usize },
    /// A greedy run that ends before `at`, but not before `low`.
    Shorter { pc: u32, at: usize, low: usize },
    /// A lazy run that ends after `at`, by at most `left` symbols.
    Longer { pc: u32, at: usize, left: usize },
    /// Nothing, but a slot gets its old value back.
    Restore { slot: u32, value: usize },
    /// An atomic group or a look-around has failed, which for a negated one leads to `pc`.
    Scope { pc: u32, at: usize },
}

/// Drops the frames of the innermost scope but those that restore slots. Gives the offset at which it opened.
#[inline(never)]
fn close(stack: &mut Stack<Frame, DEPTH>) -> usize {
    let mut kept = Stack::<Frame, DEPTH>::new();
    let opened = loop {
        match stack.pop() {
            Some(Frame::Scope { at, .. }) => break at,
            Some(frame @ Frame::Restore { .. }) => _ = kept.push(frame),
            Some(_) => {}
            None => break 0,
        }
    };
    while let Some(frame) = kept.pop() {
        stack.push(frame);
    }
    opened
}

impl Job<'_> {
    fn dispatch(&mut self) -> usize {
        // On AVX-512, `memset` takes 60 ns for an empty slice, whose address is not mapped.
        if !self.slots.is_empty() {
            self.slots.fill(UNSET);
        }
        let end = dispatch(&mut *self);
        testing::count(self.steps);
        end
    }

    /// The steps that it may take to read as far as `reach`. A large pattern may need many to get going, and so does a
    /// DFA for it.
    #[inline(always)]
    fn allowance(&self, reach: usize) -> usize {
        (16 + self.code.0.len().min(8192) / 64 + (reach - self.start)) << self.budget as usize
    }

    /// Passes up to `most` symbols of `class`. Gives the offset after them, and their number.
    #[inline(always)]
    fn take(&self, v: impl Vector, class: Class, at: usize, most: usize) -> (usize, usize) {
        let (h, mut end, mut count) = (self.h, at, 0);
        // Many runs are empty, and a branch that is predicted tells so long before a vector does.
        if h.get(at).is_none_or(|&byte| byte < 0x80 && !self.code.byte_set(class.b()).contains(byte)) {
            return (at, 0);
        }
        loop {
            // The margin keeps the vectors whole.
            let (from, limit) = (end, end + (most - count));
            end =
                self.code.byte_set(class.b()).skip_in(v, &h[..h.len().min(limit.saturating_add(32))], from).min(limit);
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
fn run_steps(len: usize, count: usize) -> usize {
    2 + len / BYTES_PER_STEP + (len - count)
}

impl Kernel for &mut Job<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vector>(self, v: V) -> usize {
        let (code, alphabet, h) = (self.code, self.alphabet, self.h);
        let (mut pc, mut at, mut steps, mut reach) = (0, self.start, SET_UP, self.start);
        let mut stack = Stack::<Frame, DEPTH>::new();
        let gave_up = Attempt::gave_up(0).end;
        let end = 'attempt: loop {
            // Follows one path. Leaving this loop fails it.
            loop {
                let word = Word(code.word(pc));
                steps += 1;
                let frame = match word.operation() {
                    code::TEXT => {
                        if word_at(h, at) & code.word(pc + 2) != code.word(pc + 1) || at + word.small() > h.len() {
                            break;
                        }
                        (pc, at) = (pc + 3, at + word.small());
                        continue;
                    }
                    code::ONE => {
                        let (class, len) = alphabet.symbol(h, at);
                        if !code.admits(word.a(), class) {
                            break;
                        }
                        (pc, at) = (pc + 1, at + len);
                        continue;
                    }
                    code::POSSESSIVE | code::GREEDY => {
                        let ((least, most), from) = (code.counts(pc), at);
                        let count;
                        (at, count) = self.take(v, word, from, most);
                        steps += run_steps(at - from, count);
                        if count < least {
                            break;
                        }
                        pc += 2;
                        if word.operation() == code::POSSESSIVE || count == least {
                            continue;
                        }
                        let is_narrow = at - from == count;
                        let low = if is_narrow { from + least } else { utf8::advance(h, from, least) };
                        Frame::Shorter { pc: pc as u32, at, low }
                    }
                    code::LAZY => {
                        let ((least, most), from) = (code.counts(pc), at);
                        let (mut count, passed);
                        (at, count) = if least == 0 { (at, 0) } else { self.take(v, word, at, least) };
                        if count < least {
                            break;
                        }
                        (at, passed) = self.take(v, Word(code.word(pc + 2)), at, most - least);
                        (pc, count) = (pc + 3, count + passed);
                        steps += run_steps(at - from, count);
                        Frame::Longer { pc: pc as u32, at, left: most - count }
                    }
                    code::PREFER_NEXT | code::PREFER_TARGET => {
                        let class = alphabet.symbol(h, at).0;
                        let mut ways =
                            [(pc + 1, code.admits(word.a(), class)), (word.c(), code.admits(word.b(), class))];
                        if word.operation() == code::PREFER_TARGET {
                            ways = [ways[1], ways[0]];
                        }
                        match ways {
                            [(first, true), (second, true)] => {
                                pc = first;
                                Frame::Choice { pc: second as u32, at }
                            }
                            [(only, true), _] | [_, (only, true)] => {
                                pc = only;
                                continue;
                            }
                            _ => break,
                        }
                    }
                    code::SWITCH => {
                        pc = u16_at(code.0, 4 * word.a() + alphabet.symbol(h, at).0);
                        if pc == 0 {
                            break;
                        }
                        continue;
                    }
                    code::JUMP => {
                        pc = word.c();
                        continue;
                    }
                    code::SAVE => {
                        pc += 1;
                        let Some(slot) = self.slots.get_mut(word.a()) else { continue };
                        let value = core::mem::replace(slot, at);
                        if word.small() == 0 || stack.is_empty() {
                            continue;
                        }
                        Frame::Restore { slot: word.a() as u32, value }
                    }
                    code::LOOK if alphabet.context(h, at).holds(code.word(pc + 1)) => {
                        pc += 2;
                        continue;
                    }
                    code::OPEN => {
                        pc += 1;
                        Frame::Scope { pc: word.c() as u32, at }
                    }
                    code::CLOSE => {
                        let opened = close(&mut stack);
                        (pc, reach) = (pc + 1, reach.max(at));
                        match word.small() {
                            _ if steps > self.allowance(reach) => break 'attempt gave_up,
                            code::STAY => continue,
                            code::RETURN => at = opened,
                            _ => break,
                        }
                        continue;
                    }
                    code::ONE_BEHIND | code::PEEK => {
                        let (class, len) = match (word.operation(), word.small()) {
                            (code::PEEK, 0) => alphabet.symbol(h, at),
                            _ if at == 0 => (alphabet.end(), 0),
                            _ => alphabet.symbol_before(h, at),
                        };
                        if !code.admits(word.a(), class) {
                            break;
                        }
                        (pc, at) = (pc + 1, if word.operation() == code::PEEK { at } else { at - len });
                        continue;
                    }
                    code::CERTAIN if !self.early => {
                        pc += 1;
                        continue;
                    }
                    code::CERTAIN | code::MATCH => {
                        if let [first, second, ..] = self.slots {
                            (*first, *second) = (self.start, at);
                        }
                        self.pattern = word.a() as u16;
                        break 'attempt at;
                    }
                    _ => break,
                };
                if !stack.push(frame) {
                    break 'attempt gave_up;
                }
            }
            reach = reach.max(at);
            // Finds the next path.
            (pc, at) = loop {
                let Some(frame) = stack.pop() else { break 'attempt UNSET };
                if steps > self.allowance(reach) {
                    break 'attempt gave_up;
                }
                match frame {
                    Frame::Scope { pc: 0, .. } => {}
                    Frame::Choice { pc, at } | Frame::Scope { pc, at } => break (pc as usize, at),
                    Frame::Restore { slot, value } => self.slots[slot as usize] = value,
                    Frame::Shorter { pc, at, low } => {
                        let useless = code.byte_set(Word(code.word(pc as usize - 2)).c());
                        let after = useless.skip_back_in(v, &h[..at], low);
                        steps += run_steps(at - after, at - after);
                        if after > low {
                            stack.push(Frame::Shorter { pc, at: after - 1, low });
                            break (pc as usize, after - 1);
                        }
                    }
                    Frame::Longer { pc, at: from, left } => {
                        let (class, len) = alphabet.symbol(h, from);
                        if left > 0 && code.admits(Word(code.word(pc as usize - 3)).a(), class) {
                            let (at, count) = self.take(v, Word(code.word(pc as usize - 1)), from + len, left - 1);
                            steps += run_steps(at - from - len, count);
                            stack.push(Frame::Longer { pc, at, left: left - 1 - count });
                            break (pc as usize, at);
                        }
                    }
                }
            };
        };
        (self.steps, self.reach) = (steps, reach.max(at));
        end
    }
}
