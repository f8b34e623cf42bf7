//! The Pike VM: runs all the threads of the NFA in step, in O(pattern x text) time and memory that does not grow with the text.
//!
//! Threads that outrank a match keep the search going until they fail. They are handed to the next search as doomed:
//! they stand first in its list, where they displace any thread that joins them, but do not keep it going. That makes
//! a whole iteration linear, not just each search. Threads that fail soon are not handed on, as they cost less than that.

use core::ops::Range;

use super::nfa::{Automaton, Found, INLINE_NODES, Node};
use crate::{
    buffer::Buffer,
    span::{Span, UNSET},
    testing,
    text::kind::Context,
    words::insert,
};

/// Threads at an offset that are known never to match.
#[derive(Clone, Debug)]
pub(crate) struct Doomed {
    at: usize,
    nodes: Buffer<u32, 16>,
    /// Threads that fail within this many bytes of a match are not handed on.
    short: usize,
}

impl Doomed {
    #[inline]
    pub(crate) fn none(short: usize) -> Doomed {
        Doomed { at: 0, nodes: Buffer::new(), short }
    }
}

/// Threads in order of priority, each with `width` values.
struct Threads {
    nodes: Buffer<u32, INLINE_NODES>,
    values: Buffer<usize, INLINE_NODES>,
    /// How many at the front are doomed.
    doomed: usize,
}

#[derive(Clone, Copy)]
enum Frame {
    Visit(u32),
    Restore(u32, usize),
}

struct Pike<'p> {
    automaton: &'p Automaton,
    /// The slots that threads carry. Slot 0 is the start of the match.
    window: Range<usize>,
    visited: Buffer<u64, { INLINE_NODES / 64 }>,
    stack: Buffer<Frame, INLINE_NODES>,
    values: Buffer<usize, 128>,
}

impl<'p> Pike<'p> {
    /// Its buffers are filled only once it is in place, since moving them would copy 16 KB.
    #[inline(always)]
    fn new(automaton: &'p Automaton, window: Range<usize>) -> Self {
        Pike { automaton, window, visited: Buffer::new(), stack: Buffer::new(), values: Buffer::new() }
    }

    /// Adds the threads that follow from `node`, with `self.values`.
    fn add(&mut self, threads: &mut Threads, node: u32, at: usize, context: Context) {
        let nfa = self.automaton.nfa;
        self.stack.push(Frame::Visit(node));
        while let Some(frame) = self.stack.pop() {
            let mut node = match frame {
                Frame::Visit(node) => node,
                Frame::Restore(index, value) => {
                    self.values[index as usize] = value;
                    continue;
                }
            };
            while insert(&mut self.visited, node as usize) {
                match nfa.node(node) {
                    Node::Symbol { .. } | Node::Match { .. } => {
                        threads.nodes.push(node);
                        self.values.iter().for_each(|&value| threads.values.push(value));
                    }
                    Node::Split { first, second } => {
                        self.stack.push(Frame::Visit(second));
                        node = first;
                    }
                    Node::Look { look, next } if nfa.holds(look, context) => node = next,
                    Node::Look { .. } => {}
                    Node::Save { slot, next } => {
                        if self.window.contains(&(slot as usize)) {
                            let index = slot as usize - self.window.start;
                            self.stack.push(Frame::Restore(index as u32, self.values[index]));
                            self.values[index] = at;
                        }
                        node = next;
                    }
                }
            }
        }
    }

    /// Finds the leftmost-first match that starts in `starts` and ends by `stop`, and leaves its values in `out`.
    /// Stops early, with the offset reached, when nothing is under way at `quiet_from` or later.
    fn run(
        &mut self,
        h: &[u8],
        starts: Range<usize>,
        (stop, quiet_from): (usize, usize),
        doomed: &mut Doomed,
        out: &mut [usize],
    ) -> Result<Found, usize> {
        let (automaton, width) = (self.automaton, self.window.len());
        let (nfa, alphabet) = (automaton.nfa, automaton.alphabet);
        self.visited.resize(nfa.len().div_ceil(64), 0);
        grow(&mut self.values, width);
        // Not an array: making one copies the lists many times over in a debug build, which overflows a small stack.
        let empty = || Threads { nodes: Buffer::new(), values: Buffer::new(), doomed: 0 };
        let (mut now, mut next) = (&mut empty(), &mut empty());
        let mut at = if doomed.nodes.is_empty() { starts.start } else { doomed.at };
        for &node in doomed.nodes.iter() {
            insert(&mut self.visited, node as usize);
            now.nodes.push(node);
        }
        now.doomed = now.nodes.len();
        grow(&mut now.values, now.doomed * width);
        doomed.nodes.clear();
        let (mut found, mut context, mut inherited) = (None::<Found>, alphabet.context_apart(h, at), 0);
        loop {
            let under_way = now.nodes.len() > now.doomed;
            if !under_way && (found.is_some() || at >= starts.end.min(quiet_from.max(starts.start + 1))) {
                break;
            }
            if found.is_none() && starts.contains(&at) {
                self.values.fill(UNSET);
                if let (0, Some(start)) = (self.window.start, self.values.first_mut()) {
                    *start = at;
                }
                self.add(now, nfa.start, at, context);
            }
            let (class, len) = alphabet.symbol(h, at);
            context = Context::new(alphabet.behind(class), alphabet.ahead(alphabet.symbol(h, at + len).0));
            testing::count(1 + now.nodes.len());
            self.visited.fill(0);
            next.nodes.clear();
            next.values.clear();
            next.doomed = 0;
            for (index, &node) in now.nodes.iter().enumerate() {
                let values = &now.values[index * width..(index + 1) * width];
                match nfa.node(node) {
                    Node::Symbol { set, next: target } if at < stop && nfa.takes(set, class) => {
                        copy(values, &mut self.values);
                        self.add(next, target, at + len, context);
                        if index < now.doomed {
                            next.doomed = next.nodes.len();
                        }
                    }
                    Node::Match { pattern } => {
                        copy(values, out);
                        found = Some(Found { start: values[0], end: at, pattern: pattern as usize, reach: at });
                        doomed.nodes.assign(&now.nodes[..index]);
                        (doomed.at, inherited) = (at, now.doomed);
                        break;
                    }
                    _ => {}
                }
            }
            (now, next, at) = (next, now, at + len);
            if at > stop {
                break;
            }
        }
        if at.saturating_sub(doomed.at) <= doomed.short {
            doomed.nodes.truncate(inherited);
        }
        found.map(|found| Found { reach: at.min(h.len()), ..found }).ok_or(at)
    }
}

/// The leftmost-first match that starts in `starts`, or an offset before which none starts.
pub(crate) fn search(
    automaton: &Automaton,
    h: &[u8],
    starts: Range<usize>,
    quiet_from: usize,
    doomed: &mut Doomed,
) -> Result<Found, usize> {
    // After an empty match, a search of bytes can go on inside the character at which the doomed threads wait.
    let inside = doomed.at < starts.start && doomed.at + automaton.alphabet.symbol(h, doomed.at).1 > starts.start;
    let mut none = Doomed::none(UNSET);
    let doomed = if inside || doomed.at > starts.start { &mut none } else { doomed };
    Pike::new(automaton, 0..1).run(h, starts, (h.len(), quiet_from), doomed, &mut [UNSET])
}

/// Fills in the groups of the match that spans `start..end`. Takes as many passes as it needs to stay within memory.
pub(crate) fn groups(automaton: &Automaton, h: &[u8], (start, end): Span, slots: &mut [usize]) -> Option<Found> {
    let room = if cfg!(feature = "alloc") { 1 << 22 } else { INLINE_NODES };
    let width = (room / automaton.nfa.len().max(1)).clamp(1, if cfg!(feature = "alloc") { room } else { 128 });
    let mut none = [UNSET];
    let slots = if slots.is_empty() { &mut none } else { slots };
    let passes = slots.chunks_mut(width).enumerate().map(|(pass, out)| {
        let mut pike = Pike::new(automaton, pass * width..pass * width + out.len());
        pike.run(h, start..start + 1, (end, UNSET), &mut Doomed::none(UNSET), out).ok()
    });
    passes.fold(None, |_, found| found)
}

/// Adds unset values up to `len`. They are mostly one or two, for which `resize` is much code.
#[inline(always)]
fn grow<const N: usize>(values: &mut Buffer<usize, N>, len: usize) {
    while values.len() < len {
        values.push(UNSET);
    }
}

/// Copies the values of a thread. There are mostly one or two, for which a call of `memcpy` is dear.
#[inline(always)]
fn copy(from: &[usize], to: &mut [usize]) {
    match (from, to) {
        ([], _) => {}
        (&[only], [to]) => *to = only,
        (&[first, second], [to_first, to_second]) => (*to_first, *to_second) = (first, second),
        (from, to) => to.copy_from_slice(from),
    }
}
