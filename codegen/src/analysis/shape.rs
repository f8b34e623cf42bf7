//! The lengths of matches, and the bytes that they are made of.

use super::alphabet::lead_byte;
use crate::syntax::{
    bytes::ByteSet,
    node::{Node, Scope, Set, Tree},
};

/// The most parts that a walk back from a factor or an end goes through.
const MOST_PARTS: usize = 6;

/// What the matches of a tree have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The fewest bytes.
    pub min: usize,
    /// The most, if there is a limit.
    pub max: Option<usize>,
    /// The most symbols, if there is a limit.
    pub symbols: Option<usize>,
    /// Every byte that can occur, and perhaps more.
    pub bytes: ByteSet,
}

impl Shape {
    /// That of the empty string.
    pub const EMPTY: Shape = Shape { min: 0, max: Some(0), symbols: Some(0), bytes: ByteSet::EMPTY };

    /// That of `tree`.
    pub fn of(tree: &Tree) -> Shape {
        match tree {
            Node::Symbol(set) => {
                let (min, max) = set.lengths();
                Shape { min, max: Some(max), symbols: Some(1), bytes: bytes_in(set) }
            }
            Node::Scoped(Scope::Around { .. }, _) => Shape::EMPTY,
            Node::Alternation(items) => items.iter().map(Shape::of).reduce(Shape::or).unwrap_or(Shape::EMPTY),
            Node::Repeat(repeat) => {
                let one = Shape::of(&repeat.node);
                let times = |most: Option<usize>| match (most, repeat.max) {
                    (Some(0), _) => Some(0),
                    (Some(most), Some(count)) => Some(most * count as usize),
                    _ => None,
                };
                Shape { min: one.min * repeat.min as usize, max: times(one.max), symbols: times(one.symbols), ..one }
            }
            _ => tree.children().iter().map(Shape::of).fold(Shape::EMPTY, Shape::then),
        }
    }

    /// That of a concatenation.
    pub fn then(self, next: Shape) -> Shape {
        Shape {
            min: self.min + next.min,
            max: self.max.zip(next.max).map(|(a, b)| a + b),
            symbols: self.symbols.zip(next.symbols).map(|(a, b)| a + b),
            bytes: self.bytes | next.bytes,
        }
    }

    /// That of an alternation.
    pub fn or(self, other: Shape) -> Shape {
        Shape {
            min: self.min.min(other.min),
            max: self.max.zip(other.max).map(|(a, b)| a.max(b)),
            symbols: self.symbols.zip(other.symbols).map(|(a, b)| a.max(b)),
            bytes: self.bytes | other.bytes,
        }
    }

    /// The length, if all matches have the same.
    pub fn fixed(self) -> Option<usize> {
        self.max.filter(|&max| max == self.min)
    }
}

fn bytes_in(set: &Set) -> ByteSet {
    match (set.chars.first(), set.chars.last()) {
        (Some(first), Some(last)) => {
            set.bytes | ByteSet::range(0x80, 0xBF) | ByteSet::range(lead_byte(first.0), lead_byte(last.1))
        }
        _ => set.bytes,
    }
}

/// The most bytes of a match that goes round each unbounded loop once, or as often as it must.
pub fn loop_free_len(tree: &Tree) -> u32 {
    match tree {
        Node::Symbol(set) => set.lengths().1 as u32,
        Node::Alternation(items) => items.iter().map(loop_free_len).fold(0, u32::max),
        Node::Repeat(repeat) => loop_free_len(&repeat.node).saturating_mul(repeat.max.unwrap_or(repeat.min.max(1))),
        _ => tree.children().iter().map(loop_free_len).fold(0, u32::saturating_add),
    }
}

/// Every byte with which a match that is not empty can end, and perhaps more.
pub fn final_bytes(tree: &Tree) -> ByteSet {
    match tree {
        Node::Symbol(set) if set.chars.is_empty() => set.bytes,
        Node::Symbol(set) => set.bytes | ByteSet::range(0x80, 0xBF),
        Node::Concat(items) => {
            let last_needed = items.iter().rposition(|item| Shape::of(item).min > 0).unwrap_or(0);
            items[last_needed..].iter().fold(ByteSet::EMPTY, |bytes, item| bytes | final_bytes(item))
        }
        _ => tree.children().iter().fold(ByteSet::EMPTY, |bytes, child| bytes | final_bytes(child)),
    }
}

/// Cuts a concatenation, given first item first, into a few parts to walk back through, last first.
pub fn parts(items: &[Shape]) -> Vec<Shape> {
    let mut parts: Vec<Shape> = Vec::new();
    for &item in items.iter().rev().filter(|item| item.max != Some(0)) {
        let full = parts.len() == MOST_PARTS;
        match parts.last_mut() {
            Some(last) if full || last.fixed().and(item.fixed()).is_some() || last.bytes == item.bytes => {
                *last = item.then(*last)
            }
            _ => parts.push(item),
        }
    }
    parts
}
