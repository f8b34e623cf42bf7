//! Rewrites of a tree that keep its matches.

use std::rc::Rc;

use regex_syntax::utf8::Utf8Sequences;

use super::{
    bytes::ByteSet,
    look::Look,
    node::{Direction, Node, Repeat, Scope, Set, Tree},
};
use crate::list::Listed;

/// Common prefixes are shared up to this many nested choices, which bounds recursion in every later stage.
const FACTOR_DEPTH: usize = 48;

/// The tree without its capture groups.
pub fn without_groups<S: Clone>(node: &Node<S>) -> Node<S> {
    match node {
        Node::Group(_, inner) => without_groups(inner),
        _ => match node.rebuild(|symbol| Node::Symbol(symbol.clone()), without_groups) {
            Node::Alternation(items) if items.iter().any(|item| matches!(item, Node::Alternation(_))) => {
                Node::Alternation(items.iter().flat_map(Node::branches).cloned().listed())
            }
            other => other,
        },
    }
}

/// A tree without groups that matches somewhere exactly when `node` does, and has no needless end.
pub fn earliest<S: Clone>(node: &Node<S>) -> Node<S> {
    trimmed(node, false)
}

/// The same with no needless start.
pub fn latest<S: Clone>(node: &Node<S>) -> Node<S> {
    trimmed(node, true)
}

fn trimmed<S: Clone>(node: &Node<S>, at_start: bool) -> Node<S> {
    let is_needed = |node: &Node<S>| node.empty_where() != Look::ALWAYS;
    match node {
        _ if !is_needed(node) => Node::Concat(Vec::new()),
        Node::Alternation(items) => Node::Alternation(items.iter().map(|item| trimmed(item, at_start)).listed()),
        Node::Repeat(repeat) => Node::Repeat(Box::new(Repeat { max: Some(repeat.min), ..(**repeat).clone() })),
        Node::Concat(items) => {
            let edge = if at_start { items.iter().position(is_needed) } else { items.iter().rposition(is_needed) };
            let edge = edge.unwrap_or(0);
            let mut kept = if at_start { &items[edge..] } else { &items[..=edge] }.to_vec();
            kept[if at_start { 0 } else { edge }] = trimmed(&items[edge], at_start);
            Node::concat(kept)
        }
        _ => node.clone(),
    }
}

/// The tree read from right to left.
pub fn reversed<S: Copy>(node: &Node<S>) -> Node<S> {
    match node {
        Node::Look(look) => Node::Look(look.mirrored()),
        Node::Concat(items) => Node::concat(items.iter().rev().map(reversed)),
        _ => node.rebuild(|&symbol| Node::Symbol(symbol), reversed),
    }
}

/// The UTF-8 encodings of a set's characters, as strings of byte sets.
pub fn encodings(set: &Set) -> Vec<Vec<ByteSet>> {
    let mut strings: Vec<Vec<ByteSet>> = Vec::new();
    let ranges = set.chars.iter().filter_map(|&(low, high)| char::from_u32(low).zip(char::from_u32(high)));
    for sequence in ranges.flat_map(|(low, high)| Utf8Sequences::new(low, high)) {
        let string: Vec<ByteSet> =
            sequence.as_slice().iter().map(|range| ByteSet::range(range.start, range.end)).listed();
        let stem = string.len() - 1;
        match strings.last_mut() {
            Some(last) if last.len() == string.len() && last[..stem] == string[..stem] => last[stem] |= string[stem],
            _ => strings.push(string),
        }
    }
    strings
}

/// A tree of single bytes that matches the members of `set`.
pub fn as_bytes(set: &Rc<Set>) -> Tree {
    if set.chars.is_empty() {
        return Node::Symbol(Rc::clone(set));
    }
    let narrow = (!set.bytes.is_empty()).then(|| vec![set.bytes]);
    let string = |bytes: Vec<ByteSet>| Node::concat(bytes.into_iter().map(|bytes| Node::Symbol(Set::of_bytes(bytes))));
    let mut strings: Vec<Tree> = narrow.into_iter().chain(encodings(set)).map(string).listed();
    if strings.len() == 1 { strings.remove(0) } else { Node::Alternation(strings) }
}

/// Shares the first symbols of alternatives, as a trie does. `overlap` tells whether two symbols have a member in common.
///
/// An alternative moves up only past those that cannot match where it does, so priorities are kept.
pub fn factor<S: Copy + Eq>(node: &Node<S>, overlap: &dyn Fn(S, S) -> bool) -> Node<S> {
    match node {
        Node::Scoped(Scope::Around { direction: Direction::Behind, .. }, _) => node.clone(),
        Node::Alternation(items) => factor_branches(items.iter().map(Node::items).listed(), overlap, 0),
        _ => node.rebuild(|&symbol| Node::Symbol(symbol), |child| factor(child, overlap)),
    }
}

fn factor_branches<S: Copy + Eq>(branches: Vec<&[Node<S>]>, overlap: &dyn Fn(S, S) -> bool, depth: usize) -> Node<S> {
    let head = |branch: &[Node<S>], index: usize| match branch.get(index) {
        Some(&Node::Symbol(symbol)) if depth < FACTOR_DEPTH => Some(symbol),
        _ => None,
    };
    let mut groups: Vec<Vec<&[Node<S>]>> = Vec::new();
    for branch in branches {
        let nearest = head(branch, 0).and_then(|symbol| {
            let mut earlier = groups.iter_mut().rev().take(256);
            let group = earlier
                .find(|group| head(group[0], 0).is_none_or(|other| other == symbol || overlap(other, symbol)))?;
            (head(group[0], 0) == Some(symbol)).then_some(group)
        });
        match nearest {
            Some(group) => group.push(branch),
            None => groups.push(vec![branch]),
        }
    }
    let mut nodes = Vec::new();
    for group in groups {
        let first = group[0];
        if group.len() == 1 {
            nodes.push(Node::concat(first.iter().map(|item| factor(item, overlap))));
            continue;
        }
        let common = |&index: &usize| {
            head(first, index).is_some() && group.iter().all(|branch| head(branch, index) == head(first, index))
        };
        let shared = (0..first.len()).take_while(common).count();
        let rest = factor_branches(group.iter().map(|branch| &branch[shared..]).listed(), overlap, depth + 1);
        nodes.push(Node::concat(first[..shared].iter().cloned().chain([rest])));
    }
    if nodes.len() == 1 { nodes.remove(0) } else { Node::Alternation(nodes) }
}
