//! Interprets the instructions of a backtracker.

use super::{
    code::{self, Word},
    trial::{Trial, Wide, run_steps},
};
use crate::{
    buffer::Stack,
    machine::attempt::GAVE_UP,
    span::UNSET,
    vector::{Kernel, Vector, dispatch},
    words::u16_at,
};

/// The most open choices.
const DEPTH: usize = 256;
/// What it takes to begin and end an attempt, in steps.
const SET_UP: usize = 4;

/// Makes the attempt of `trial`, and gives its end.
pub(super) fn interpret(trial: &mut Trial<'_>) -> usize {
    trial.clear_slots();
    dispatch(trial)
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

impl Kernel for &mut Trial<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vector>(self, v: V) -> usize {
        let (code, alphabet, h) = (self.code, self.alphabet, self.h);
        let (mut pc, mut at, mut steps, mut reach) = (0, self.start, SET_UP, self.start);
        let mut stack = Stack::<Frame, DEPTH>::new();
        let skip = Wide(v);
        let end = 'attempt: loop {
            // Follows one path. Leaving this loop fails it.
            'path: loop {
                let word = Word(code.word(pc));
                steps += 1;
                let frame = match word.operation() {
                    code::TEXT => {
                        let mut word = word;
                        while self.has_text(pc, at) {
                            (pc, at) = (pc + 3, at + word.small());
                            word = Word(code.word(pc));
                            if word.operation() != code::TEXT {
                                continue 'path;
                            }
                            steps += 1;
                        }
                        break;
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
                        let ((least, mut most), from) = (code.counts(pc), at);
                        if self.early && code.matches_at(pc + 2) {
                            most = least;
                        }
                        let count;
                        (at, count) = self.take(skip, word, from, most);
                        steps += run_steps(at - from, count);
                        if count < least {
                            break;
                        }
                        pc += 2;
                        if word.operation() == code::POSSESSIVE || count == least {
                            continue;
                        }
                        Frame::Shorter { pc: pc as u32, at, low: self.shortest((from, at), count, least) }
                    }
                    code::LAZY => {
                        let ((least, most), from) = (code.counts(pc), at);
                        let (mut count, passed);
                        (at, count) = if least == 0 { (at, 0) } else { self.take(skip, word, at, least) };
                        if count < least {
                            break;
                        }
                        (at, passed) = self.take(skip, Word(code.word(pc + 2)), at, most - least);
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
                            _ if steps > self.allowance(reach) => break 'attempt GAVE_UP,
                            code::STAY => continue,
                            code::RETURN => at = opened,
                            _ => break,
                        }
                        continue;
                    }
                    code::ONE_BEHIND | code::PEEK => {
                        let Some(next) = self.beside(word, at) else { break };
                        (pc, at) = (pc + 1, next);
                        continue;
                    }
                    code::CERTAIN if !self.early => {
                        pc += 1;
                        continue;
                    }
                    code::CERTAIN | code::MATCH => {
                        self.pattern = word.a() as u16;
                        break 'attempt at;
                    }
                    _ => break,
                };
                if !stack.push(frame) {
                    break 'attempt GAVE_UP;
                }
            }
            reach = reach.max(at);
            // Finds the next path.
            (pc, at) = loop {
                let Some(frame) = stack.pop() else { break 'attempt UNSET };
                if steps > self.allowance(reach) {
                    break 'attempt GAVE_UP;
                }
                match frame {
                    Frame::Scope { pc: 0, .. } => {}
                    Frame::Choice { pc, at } | Frame::Scope { pc, at } => break (pc as usize, at),
                    Frame::Restore { slot, value } => self.slots[slot as usize] = value,
                    Frame::Shorter { pc, at, low } => {
                        if let Some(at) = self.give_back(skip, pc as usize, (low, at), &mut steps) {
                            stack.push(Frame::Shorter { pc, at, low });
                            break (pc as usize, at);
                        }
                    }
                    Frame::Longer { pc, at, left } => {
                        let mut run = (at, left);
                        if self.take_more(skip, pc as usize, &mut run, &mut steps) {
                            stack.push(Frame::Longer { pc, at: run.0, left: run.1 });
                            break (pc as usize, run.0);
                        }
                        reach = reach.max(run.0);
                    }
                }
            };
        };
        (self.steps, self.reach) = (self.steps + steps, self.reach.max(reach).max(at));
        end
    }
}
