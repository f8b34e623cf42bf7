//! The tree of a pattern.

use std::rc::Rc;

use super::{bytes::ByteSet, look::Look};
use crate::list::Listed;

/// What one symbol of a pattern may be.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Set {
    /// Single bytes. If there are `chars` too, these are all ASCII.
    pub bytes: ByteSet,
    /// Ascending ranges of code points outside ASCII. A range may span the surrogates.
    pub chars: Vec<(u32, u32)>,
}

impl Set {
    /// A set of single bytes.
    pub fn of_bytes(bytes: ByteSet) -> Rc<Set> {
        Rc::new(Set { bytes, chars: Vec::new() })
    }

    /// The number of members outside ASCII that are characters.
    pub fn char_count(&self) -> u32 {
        self.chars.iter().map(|(low, high)| high - low + 1).sum()
    }

    /// The fewest and the most bytes in a member.
    pub fn lengths(&self) -> (usize, usize) {
        let len = |point: u32| 2 + usize::from(point >= 0x800) + usize::from(point >= 0x1_0000);
        match (self.chars.first(), self.chars.last()) {
            (Some(first), Some(last)) => (if self.bytes.is_empty() { len(first.0) } else { 1 }, len(last.1)),
            _ => (1, 1),
        }
    }
}

/// A tree whose symbols are sets of bytes and characters.
pub type Tree = Node<Rc<Set>>;

/// A pattern over symbols of type `S`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node<S> {
    /// One symbol.
    Symbol(S),
    /// An assertion.
    Look(Look),
    /// Each in turn. With no items, the empty string.
    Concat(Vec<Node<S>>),
    /// The first that leads to a match. With no items, nothing.
    Alternation(Vec<Node<S>>),
    /// A repetition.
    Repeat(Box<Repeat<S>>),
    /// A capture group, by number.
    Group(u32, Box<Node<S>>),
    /// Look-around or an atomic group. Only the modules that say so take trees with these.
    Scoped(Scope, Box<Node<S>>),
}

/// A part of a pattern that is matched on its own, and not tried another way if what follows fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// `(?=…)`, `(?!…)`, `(?<=…)` or `(?<!…)`, which take no text.
    Around {
        /// Where it looks.
        direction: Direction,
        /// Whether it must not match.
        is_negated: bool,
    },
    /// `(?>…)`.
    Atomic,
}

/// A side of an offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Towards the end of the haystack.
    Ahead,
    /// Towards its start.
    Behind,
}

/// From `min` to `max` times `node`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repeat<S> {
    /// What is repeated.
    pub node: Node<S>,
    /// The fewest times.
    pub min: u32,
    /// The most, if there is a limit.
    pub max: Option<u32>,
    /// Whether more is preferred to fewer.
    pub greedy: bool,
}

impl<S> Node<S> {
    /// The nodes directly below.
    pub fn children(&self) -> &[Node<S>] {
        match self {
            Node::Symbol(_) | Node::Look(_) => &[],
            Node::Concat(items) | Node::Alternation(items) => items,
            Node::Repeat(repeat) => std::slice::from_ref(&repeat.node),
            Node::Group(_, node) | Node::Scoped(_, node) => std::slice::from_ref(node),
        }
    }

    /// Calls `visit` on this node and all below it.
    pub fn walk<'n>(&'n self, visit: &mut impl FnMut(&'n Node<S>)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// The same node with `change` applied to each child. `leaf` replaces it if it is a symbol.
    pub fn rebuild<T>(&self, leaf: impl Fn(&S) -> Node<T>, mut change: impl FnMut(&Node<S>) -> Node<T>) -> Node<T> {
        self.rebuild_with(&leaf, &mut change)
    }

    fn rebuild_with<T>(&self, leaf: &dyn Fn(&S) -> Node<T>, change: &mut dyn FnMut(&Node<S>) -> Node<T>) -> Node<T> {
        match self {
            Node::Symbol(symbol) => leaf(symbol),
            Node::Look(look) => Node::Look(*look),
            Node::Concat(items) => Node::concat(items.iter().map(change)),
            Node::Alternation(items) => Node::Alternation(items.iter().map(change).listed()),
            Node::Repeat(repeat) => Node::Repeat(Box::new(Repeat {
                node: change(&repeat.node),
                min: repeat.min,
                max: repeat.max,
                greedy: repeat.greedy,
            })),
            Node::Group(index, node) => Node::Group(*index, Box::new(change(node))),
            Node::Scoped(scope, node) => Node::Scoped(*scope, Box::new(change(node))),
        }
    }

    /// The same tree with each symbol replaced.
    pub fn substitute<T>(&self, replace: &mut impl FnMut(&S) -> Node<T>) -> Node<T> {
        match self {
            Node::Symbol(symbol) => replace(symbol),
            _ => self.rebuild(|_| Node::Concat(Vec::new()), |child| child.substitute(replace)),
        }
    }

    /// A concatenation with none directly inside it, or its only item.
    pub fn concat(items: impl IntoIterator<Item = Node<S>>) -> Node<S> {
        Node::flattened(items.into_iter().listed())
    }

    fn flattened(items: Vec<Node<S>>) -> Node<S> {
        let mut flat = Vec::new();
        for item in items {
            match item {
                Node::Concat(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Node::Concat(flat) }
    }

    /// The items if this is a concatenation, or else itself.
    pub fn items(&self) -> &[Node<S>] {
        if let Node::Concat(items) = self { items } else { std::slice::from_ref(self) }
    }

    /// The branches if this is an alternation, or else itself.
    pub fn branches(&self) -> &[Node<S>] {
        if let Node::Alternation(items) = self { items } else { std::slice::from_ref(self) }
    }

    /// An upper bound on the nodes of its NFA.
    pub fn size(&self) -> usize {
        let below = self.children().iter().fold(0, |sum: usize, child| sum.saturating_add(child.size()));
        match self {
            Node::Symbol(_) | Node::Look(_) => 1,
            Node::Concat(_) => below,
            Node::Alternation(items) => below.saturating_add(items.len().max(1)),
            Node::Group(..) | Node::Scoped(..) => below.saturating_add(2),
            Node::Repeat(repeat) => {
                let copies = repeat.max.unwrap_or(repeat.min).max(1) as usize;
                below
                    .max(1)
                    .saturating_mul(copies)
                    .saturating_add(repeat.max.map_or(2, |max| (max - repeat.min) as usize))
            }
        }
    }

    /// The contexts in which it matches the empty string.
    pub fn empty_where(&self) -> Look {
        match self {
            Node::Symbol(_) => Look::NEVER,
            Node::Look(look) => *look,
            Node::Repeat(repeat) if repeat.min == 0 => Look::ALWAYS,
            Node::Alternation(items) => items.iter().fold(Look::NEVER, |any, item| any | item.empty_where()),
            _ => self
                .children()
                .iter()
                .fold(Look::ALWAYS, |all, child| if all == Look::NEVER { all } else { all & child.empty_where() }),
        }
    }

    /// Whether every match passes an assertion for which `test` is true.
    pub fn requires(&self, test: fn(Look) -> bool) -> bool {
        match self {
            Node::Look(look) => test(*look),
            Node::Repeat(repeat) if repeat.min == 0 => false,
            Node::Alternation(items) => !items.is_empty() && items.iter().all(|item| item.requires(test)),
            _ => self.children().iter().any(|child| child.requires(test)),
        }
    }
}
