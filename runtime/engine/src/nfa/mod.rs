//! The automaton that every program carries, and the engines that take any pattern by running it.

pub(crate) mod backtrack;
#[cfg(feature = "std")]
pub(crate) mod lazy;
pub(crate) mod pike;
pub(crate) mod subset;
#[cfg(feature = "std")]
pub(crate) mod sweep;

use crate::{Program, UNSET, text::kind::Context, u64_at};

/// The most nodes that the engines here handle without a heap.
pub(crate) const INLINE_NODES: usize = 1024;

/// A prioritised NFA over classes, of a size linear in the pattern with its repetitions written out.
#[derive(Debug)]
pub struct Nfa {
    /// 64-bit entries: an operation (3 bits), its argument (29 bits) and the next node.
    pub nodes: &'static [u8],
    /// The first node.
    pub start: u32,
    /// A bit set of classes for each label.
    pub sets: &'static [u8],
    /// The length of one.
    pub set_bytes: u16,
    /// The assertions.
    pub looks: &'static [u64],
}

#[derive(Clone, Copy)]
pub(crate) enum Node {
    Symbol { set: u32, next: u32 },
    Split { first: u32, second: u32 },
    Look { look: u32, next: u32 },
    Save { slot: u32, next: u32 },
    Match { pattern: u32 },
}

impl Nfa {
    pub(crate) fn len(&self) -> usize {
        self.nodes.len() / 8
    }

    /// Whether the engines here have the memory to run it.
    pub(crate) fn fits(&self) -> bool {
        cfg!(feature = "alloc") || self.len() <= INLINE_NODES
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn node(&self, id: u32) -> Node {
        let entry = u64_at(self.nodes, id as usize);
        let (argument, next) = (entry as u32 >> 3, (entry >> 32) as u32);
        match entry & 7 {
            0 => Node::Symbol { set: argument, next },
            1 => Node::Split { first: argument, second: next },
            2 => Node::Look { look: argument, next },
            3 => Node::Save { slot: argument, next },
            _ => Node::Match { pattern: argument },
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn takes(&self, set: u32, class: usize) -> bool {
        self.sets[set as usize * usize::from(self.set_bytes) + class / 8] >> (class % 8) & 1 != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn holds(&self, look: u32, context: Context) -> bool {
        context.holds(self.looks[look as usize])
    }
}

/// A match, with the furthest offset that was read to find it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Found {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) pattern: usize,
    pub(crate) reach: usize,
}

/// Fills in the groups of the match that is known to span `start..end`, and gives its pattern.
pub(crate) fn resolve(program: &Program, h: &[u8], (start, end): (usize, usize), slots: &mut [usize]) -> usize {
    slots.fill(UNSET);
    let found = backtrack::search(program, h, start..start + 1, end, slots)
        .unwrap_or_else(|backtrack::TooBig| pike::groups(program, h, (start, end), slots));
    if let [first, second, ..] = slots {
        (*first, *second) = (start, end);
    }
    found.map_or(0, |found| found.pattern)
}
