//! Runs an NFA that has look-around and atomic groups, in time linear in the text.
//!
//! Whether a match can be completed from a node at an offset depends on nothing else, so the [`judge`] works that out at
//! most once for each pair. A look-around is one more such question, put to an automaton of its own, which reads backward
//! if it looks behind. Knowing the answers, a walk takes the right way at every choice and never turns back.

mod judge;
pub(crate) mod memo;

use core::{fmt, ops::Range, panic::RefUnwindSafe};

use self::{
    judge::{Judge, MARK, Operation},
    memo::Memo,
};
use super::nfa::{Found, Nfa};
use crate::{
    buffer::Buffer,
    span::UNSET,
    testing,
    text::{alphabet::Alphabet, utf8},
};

/// A haystack, and how to read it.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a> {
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) h: &'a [u8],
    /// Whether no match may start inside a character.
    pub(crate) utf8: bool,
}

/// Where a scan for the ends of all matches stands.
#[derive(Clone, Debug, Default)]
pub struct Threads {
    /// The nodes that have been reached at its offset.
    nodes: Buffer<u32, 0>,
    /// What is known of the haystack. It must be dropped if that changes.
    pub(crate) memo: Option<Memo>,
}

/// The searches of an [`Around`]. They are a trait so that only a program which has one links them.
pub trait Exact: Sync + RefUnwindSafe {
    /// The leftmost-first match that starts in `starts`. `memo` keeps what it learns for the next call.
    fn find(&self, text: Text<'_>, starts: Range<usize>, memo: &mut Option<Memo>) -> Option<Found>;

    /// Writes the groups of the match that starts at `start` to `slots`, which are all unset.
    fn groups(&self, text: Text<'_>, start: usize, slots: &mut [usize]);

    /// Tells `sink` the pattern and the end of each match that ends in `ends`, until it returns false. Gives the offset
    /// from which to go on.
    fn ends(
        &self,
        text: Text<'_>,
        ends: Range<usize>,
        threads: &mut Threads,
        sink: &mut dyn FnMut(usize, usize) -> bool,
    ) -> usize;

    /// The field of that name.
    fn context(&self) -> Option<[u32; 2]>;
}

impl fmt::Debug for dyn Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Exact")
    }
}

/// An NFA with look-around or atomic groups.
#[derive(Debug)]
pub struct Around {
    /// Its nodes have operations of their own. See `judge`.
    pub nfa: Nfa,
    /// The most bytes behind an offset, and ahead of it, on which a choice there depends, if both have a limit.
    pub context: Option<[u32; 2]>,
}

/// A node that a walk passed and that matters to groups, with its offset.
type Events = Buffer<(u32, usize), 32>;

impl Judge<'_> {
    /// Follows the preferred path, which must succeed, and gives its pattern and end. With `events`, it lists those, and
    /// stops where an earlier such walk has been.
    fn walk(&mut self, mut node: u32, mut at: usize, mut events: Option<&mut Events>) -> (usize, usize) {
        loop {
            testing::count(1);
            let (operation, argument, mut next) = self.node(node);
            match (operation, &mut events) {
                (Operation::Match, _) => return (argument as usize, at),
                (Operation::Split | Operation::Commit, _) => {
                    let cell = self.memo.cell(node, at);
                    if events.is_some() && core::mem::replace(cell, *cell | MARK) & MARK != 0 {
                        return (0, at);
                    }
                    next = if self.succeeds(argument, at) { argument } else { next };
                }
                (Operation::Save | Operation::TestGroups | Operation::TestGroupsBehind, Some(events)) => {
                    events.push((node, at))
                }
                _ => at = self.pass(operation, argument, at).unwrap_or(at),
            }
            node = next;
        }
    }

    /// Follows the nodes in `stack` at `at` over one symbol, into `reached`. Lists the patterns that match at `at`.
    /// `seen` has for each node the last offset at which it was followed.
    fn step(&mut self, at: usize, [stack, reached, matched]: [&mut Buffer<u32, 0>; 3], seen: &mut [usize]) {
        while let Some(node) = stack.pop() {
            testing::count(1);
            if core::mem::replace(&mut seen[node as usize], at) == at {
                continue;
            }
            let (operation, argument, next) = self.node(node);
            match operation {
                Operation::Match => matched.push(argument),
                Operation::Split => [argument, next].into_iter().for_each(|way| stack.push(way)),
                Operation::Commit => stack.push(if self.succeeds(argument, at) { argument } else { next }),
                Operation::TestNone | Operation::TestAny | Operation::TestGroups | Operation::TestGroupsBehind => {
                    if self.succeeds(argument, at) != (operation == Operation::TestNone) {
                        stack.push(next);
                    }
                }
                _ if self.pass(operation, argument, at).is_none() => {}
                Operation::Symbol => reached.push(next),
                _ => stack.push(next),
            }
        }
    }
}

impl Around {
    fn judge<'a>(&'a self, text: Text<'a>, at: usize, memo: &'a mut Option<Memo>) -> Judge<'a> {
        Judge::new(&self.nfa, text.alphabet, text.h, memo.get_or_insert_with(|| Memo::new(self.nfa.len(), at)))
    }
}

impl Exact for Around {
    fn find(&self, text: Text<'_>, starts: Range<usize>, memo: &mut Option<Memo>) -> Option<Found> {
        let mut judge = self.judge(text, starts.start, memo);
        let start = starts.filter(|&start| !(text.utf8 && utf8::is_inside(text.h, start))).find(|&start| {
            judge.memo.move_to(start);
            judge.succeeds(self.nfa.start, start)
        })?;
        let (pattern, end) = judge.walk(self.nfa.start, start, None);
        Some(Found { start, end, pattern, reach: end })
    }

    /// The last write to a slot counts, so events are taken last first, and a look-around is walked when its turn comes.
    /// A walk that meets an earlier one can stop, as all that follows has been written. That keeps `(?:(?=(a*))a)*` linear.
    fn groups(&self, text: Text<'_>, start: usize, slots: &mut [usize]) {
        let (memo, mut events) = (&mut None, Events::new());
        let mut judge = self.judge(text, start, memo);
        if judge.succeeds(self.nfa.start, start) {
            judge.walk(self.nfa.start, start, Some(&mut events));
        }
        while let Some((node, at)) = events.pop() {
            let ((operation, argument, _), before) = (judge.node(node), events.len());
            if operation != Operation::Save {
                judge.walk(argument, at, Some(&mut events));
            } else if let Some(slot) = slots.get_mut(argument as usize).filter(|slot| **slot == UNSET) {
                *slot = at;
            }
            if operation == Operation::TestGroupsBehind {
                events[before..].reverse();
            }
        }
    }

    fn ends(
        &self,
        text: Text<'_>,
        ends: Range<usize>,
        threads: &mut Threads,
        sink: &mut dyn FnMut(usize, usize) -> bool,
    ) -> usize {
        let (mut at, mut goes_on, mut judge) = (ends.start, true, self.judge(text, ends.start, &mut threads.memo));
        let (mut seen, mut reached, mut matched) =
            (Buffer::<usize, 0>::filled(self.nfa.len(), UNSET), Buffer::new(), Buffer::new());
        while at < ends.end && goes_on {
            judge.memo.move_to(at);
            if !(text.utf8 && utf8::is_inside(text.h, at)) {
                threads.nodes.push(self.nfa.start);
            }
            judge.step(at, [&mut threads.nodes, &mut reached, &mut matched], &mut seen);
            core::mem::swap(&mut threads.nodes, &mut reached);
            matched.sort_unstable();
            for same in matched.chunk_by(|one, other| one == other) {
                goes_on &= sink(same[0] as usize, at);
            }
            matched.clear();
            at += text.alphabet.symbol(text.h, at).1;
        }
        at
    }

    fn context(&self) -> Option<[u32; 2]> {
        self.context
    }
}
