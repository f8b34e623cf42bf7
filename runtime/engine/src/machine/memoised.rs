//! Memoised backtracking: it remembers each choice it has made at each offset, and so never makes it twice.
//!
//! It is the quickest way to run the NFA over a short stretch. Its memory grows with the stretch, so it gives up on
//! long ones.

use core::ops::Range;

use super::nfa::{Automaton, Found, Nfa, Node};
use crate::{buffer::Buffer, testing, words::insert};

/// The most words of memory of choices, and the most frames.
const MOST: usize = 1 << 17;

/// The search needs more memory than it may have.
pub(crate) struct TooBig;

#[derive(Clone, Copy)]
enum Frame {
    Try { node: u32, at: usize },
    Restore { slot: u32, value: usize },
}

/// A row of bits, one for each node, for each offset from `base` on. It is cleared as it is first reached.
struct Tried {
    bits: Buffer<u64, 2048>,
    base: usize,
}

impl Tried {
    /// Notes that `node` is tried at `at`, and tells whether that is new.
    #[inline(always)]
    fn insert(&mut self, nfa: &Nfa, node: u32, at: usize) -> Result<bool, TooBig> {
        let bit = (at - self.base).saturating_mul(nfa.len()).saturating_add(node as usize);
        if bit / 64 >= self.bits.len() {
            let words = (bit / 64 + 1).next_multiple_of(32);
            if words > MOST || !self.bits.fits(words) {
                return Err(TooBig);
            }
            self.bits.resize(words, 0);
        }
        Ok(insert(&mut self.bits, bit))
    }
}

/// Whether it is likely to have the memory for `len` bytes.
#[inline]
pub(crate) fn fits(automaton: &Automaton, len: usize) -> bool {
    automaton.nfa.len().saturating_mul(len) / 64 < if cfg!(feature = "alloc") { MOST } else { 2048 }
}

/// The leftmost-first match that starts in `starts` and reads no symbol from `stop` on. Sets its groups in `slots`,
/// which may be short or empty.
pub(crate) fn search(
    &Automaton { alphabet, nfa, .. }: &Automaton,
    h: &[u8],
    starts: Range<usize>,
    stop: usize,
    slots: &mut [usize],
) -> Result<Option<Found>, TooBig> {
    let mut stack = Buffer::<Frame, 512>::new();
    let (mut tried, mut reach) = (Tried { bits: Buffer::new(), base: starts.start }, starts.start);
    for start in starts {
        if start > reach {
            tried.bits.clear();
            tried.base = start;
        }
        stack.push(Frame::Try { node: nfa.start, at: start });
        while let Some(frame) = stack.pop() {
            let (mut node, mut at) = match frame {
                // Many choices may lead on to one long row of symbols.
                Frame::Try { node, at }
                    if matches!(nfa.node(node), Node::Symbol { .. }) && !tried.insert(nfa, node, at)? =>
                {
                    continue;
                }
                Frame::Try { node, at } => (node, at),
                Frame::Restore { slot, value } => {
                    slots[slot as usize] = value;
                    continue;
                }
            };
            loop {
                testing::count(1);
                let frame = match nfa.node(node) {
                    Node::Symbol { set, next } => {
                        let (class, len) = alphabet.symbol(h, at);
                        if at >= stop || !nfa.takes(set, class) {
                            break;
                        }
                        (node, at) = (next, at + len);
                        continue;
                    }
                    Node::Look { look, next } if nfa.holds(look, alphabet.context_apart(h, at)) => {
                        node = next;
                        continue;
                    }
                    Node::Look { .. } => break,
                    Node::Save { slot, next } => {
                        node = next;
                        let Some(value) = slots.get_mut(slot as usize) else { continue };
                        Frame::Restore { slot, value: core::mem::replace(value, at) }
                    }
                    Node::Split { first, second } => {
                        if !tried.insert(nfa, node, at)? {
                            break;
                        }
                        node = first;
                        Frame::Try { node: second, at }
                    }
                    Node::Match { pattern } => {
                        return Ok(Some(Found { start, end: at, pattern: pattern as usize, reach: reach.max(at) }));
                    }
                };
                if stack.len() >= MOST || !stack.fits(stack.len() + 1) {
                    return Err(TooBig);
                }
                stack.push(frame);
            }
            reach = reach.max(at);
        }
    }
    Ok(None)
}
