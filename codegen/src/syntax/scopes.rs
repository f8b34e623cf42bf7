//! Trees that have look-around or atomic groups, and the plain ones that stand in for them.

use super::node::{Direction, Node, Scope};
use crate::list::Listed;

impl<S> Node<S> {
    /// Whether it has look-around or an atomic group.
    pub fn has_scope(&self) -> bool {
        matches!(self, Node::Scoped(..)) || self.children().iter().any(Node::has_scope)
    }

    /// Whether it has a capture group.
    pub fn has_group(&self) -> bool {
        matches!(self, Node::Group(..)) || self.children().iter().any(Node::has_group)
    }

    /// Whether there is a way through it that takes no symbol, whatever its assertions say.
    pub fn may_skip(&self) -> bool {
        match self {
            Node::Symbol(_) => false,
            Node::Scoped(Scope::Around { .. }, _) => true,
            Node::Alternation(branches) => branches.iter().any(Node::may_skip),
            Node::Repeat(repeat) if repeat.min == 0 => true,
            _ => self.children().iter().all(Node::may_skip),
        }
    }

    /// How many of its groups take part in a match, if that is always the same.
    pub(super) fn static_groups(&self) -> Option<usize> {
        let counts = self.children().iter().map(Node::static_groups);
        match self {
            Node::Alternation(_) => counts.reduce(|all, count| all.filter(|_| all == count)).unwrap_or(Some(0)),
            Node::Repeat(repeat) if repeat.min == 0 => counts.sum::<Option<usize>>().filter(|&count| count == 0),
            _ => Some(counts.sum::<Option<usize>>()? + usize::from(matches!(self, Node::Group(..)))),
        }
    }

    /// For each child, whether fancy-regex backtracks in it, given whether it does in this node's place. What no scope
    /// follows it leaves to the regex crate.
    ///
    /// The two differ on a round of a loop that takes no text: it ends the loop in one, and fails in the other.
    pub fn backtracked_children(&self, is_backtracked: bool) -> Vec<bool> {
        let backtracked = match self {
            Node::Scoped(..) => 0,
            _ if is_backtracked => usize::MAX,
            Node::Concat(items) => items.iter().rposition(Node::has_scope).map_or(0, |last| last + 1),
            Node::Repeat(repeat) => usize::from((repeat.min, repeat.max) != (0, Some(1)) && self.has_scope()),
            _ => 0,
        };
        (0..self.children().len()).map(|index| index < backtracked).listed()
    }

    /// Whether fancy-regex would backtrack in a loop that can go round on no text.
    pub fn backtracks_in_empty_loop(&self, is_backtracked: bool) -> bool {
        let is_empty_loop = matches!(self, Node::Repeat(repeat) if repeat.max.is_none() && repeat.node.may_skip());
        let mut children = self.children().iter().zip(self.backtracked_children(is_backtracked));
        children.any(|(child, is_backtracked)| {
            is_empty_loop && is_backtracked || child.backtracks_in_empty_loop(is_backtracked)
        })
    }
}

/// The tree without its look-around, and with atomic groups as plain ones. It matches all that `node` does, and more.
pub fn relaxed<S: Clone>(node: &Node<S>) -> Node<S> {
    match node {
        Node::Scoped(Scope::Atomic, inner) => relaxed(inner),
        Node::Scoped(..) => Node::Concat(Vec::new()),
        _ => node.rebuild(|symbol| Node::Symbol(symbol.clone()), relaxed),
    }
}

/// A plain tree that matches wherever a match of `node` starts, though not the same text. It goes on into a look-ahead
/// if that is longer than the rest, so that a filter has something to find in `(?=\d{3})`.
pub fn witness<S: Clone>(node: &Node<S>, least_len: &dyn Fn(&Node<S>) -> usize) -> Node<S> {
    match node {
        Node::Scoped(Scope::Atomic | Scope::Around { direction: Direction::Ahead, is_negated: false }, inner) => {
            witness(inner, least_len)
        }
        Node::Alternation(branches) => Node::Alternation(branches.iter().map(|it| witness(it, least_len)).listed()),
        Node::Concat(items) if node.has_scope() => {
            let (mut before, mut best) = (0, (0, 0, Node::Concat(Vec::new())));
            for (index, item) in items.iter().enumerate() {
                let end = witness(item, least_len);
                if before + least_len(&end) >= best.0 {
                    best = (before + least_len(&end), index, end);
                }
                before += least_len(item);
            }
            Node::concat(items[..best.1].iter().map(relaxed).chain([best.2]))
        }
        _ => relaxed(node),
    }
}
