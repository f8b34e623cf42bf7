//! The NFA that every program carries.

use crate::{
    text::{alphabet::Alphabet, kind::Context},
    words::{item, u64_at},
};

/// The most nodes that the machines which run it handle without a heap.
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

/// An NFA with the classes that it reads.
#[derive(Clone, Copy, Debug)]
pub struct Automaton {
    /// A hash of the pattern and its tables, under which a thread keeps the DFAs that it builds from them.
    pub id: u64,
    /// The classes.
    pub alphabet: &'static Alphabet,
    /// The NFA.
    pub nfa: &'static Nfa,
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
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.nodes.len() / 8
    }

    /// Whether there is the memory to run it.
    #[inline]
    pub(crate) fn fits(&self) -> bool {
        cfg!(feature = "alloc") || self.len() <= INLINE_NODES
    }

    #[inline]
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

    #[inline]
    pub(crate) fn takes(&self, set: u32, class: usize) -> bool {
        item(self.sets, set as usize * usize::from(self.set_bytes) + class / 8) >> (class % 8) & 1 != 0
    }

    #[inline]
    pub(crate) fn holds(&self, look: u32, context: Context) -> bool {
        context.holds(item(self.looks, look as usize))
    }
}

/// A match, with the furthest offset that was read to find it.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) pattern: usize,
    pub(crate) reach: usize,
}
