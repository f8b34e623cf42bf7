//! Turns look-around that sees one symbol into an assertion like `\b`, which every automaton takes at no cost.
//!
//! An assertion knows only the *kind* of the symbol on each side. The usual kinds are those that `\b` and `$` need. Here a
//! pattern gets kinds of its own instead: for `\s+(?!\S)` they are the end of the text, `\s` and the rest.

use super::alphabet::{Alphabet, Class, ClassId, Label, Wide};
use crate::list::Listed;
use crate::syntax::{
    look::{Kind, Look},
    node::{Direction, Node, Scope},
};

/// Whether the symbols next to an offset decide if `node` matches from there. Only `is_last` may take one.
fn is_local<S>(node: &Node<S>, direction: Direction, is_last: bool) -> bool {
    match node {
        Node::Symbol(_) => is_last,
        Node::Look(_) => true,
        Node::Scoped(Scope::Around { direction, .. }, inner) => is_local(inner, *direction, true),
        Node::Alternation(branches) => branches.iter().all(|branch| is_local(branch, direction, is_last)),
        Node::Concat(items) => {
            let last = if direction == Direction::Ahead { items.len().saturating_sub(1) } else { 0 };
            items.iter().enumerate().all(|(index, item)| is_local(item, direction, is_last && index == last))
        }
        Node::Repeat(repeat) => is_last && repeat.min <= 1 && is_local(&repeat.node, direction, true),
        Node::Group(..) | Node::Scoped(Scope::Atomic, _) => false,
    }
}

/// Whether each scope in `node` is look-around that sees one symbol.
pub fn sees_one_symbol<S>(node: &Node<S>) -> bool {
    match node {
        Node::Scoped(..) => is_local(node, Direction::Ahead, true),
        _ => node.children().iter().all(sees_one_symbol),
    }
}

/// The kinds on one side of an offset.
struct Side {
    /// The labels that look-around asks about.
    labels: Vec<Label>,
    /// A class of each kind. The first is the edge of the haystack.
    examples: Vec<ClassId>,
    /// The kind of each class.
    kinds: Vec<Kind>,
}

impl Side {
    fn collect(node: &Node<Label>, looking: Option<Direction>, wanted: Direction, labels: &mut Vec<Label>) {
        match node {
            Node::Symbol(label) if looking == Some(wanted) && !labels.contains(label) => labels.push(*label),
            Node::Scoped(Scope::Around { direction, .. }, inner) => {
                Side::collect(inner, Some(*direction), wanted, labels)
            }
            _ => node.children().iter().for_each(|child| Side::collect(child, looking, wanted, labels)),
        }
    }

    /// Gives `None` if there would be too many kinds.
    fn new(trees: &[Node<Label>], alphabet: &Alphabet, direction: Direction) -> Option<Side> {
        let mut side = Side { labels: Vec::new(), examples: vec![alphabet.end()], kinds: Vec::new() };
        trees.iter().for_each(|tree| Side::collect(tree, None, direction, &mut side.labels));
        let usual = |class: &Class| if direction == Direction::Ahead { class.ahead } else { class.behind };
        let are_alike = |one: ClassId, other: ClassId| {
            usual(&alphabet.classes[one]) == usual(&alphabet.classes[other])
                && side.labels.iter().all(|&label| alphabet.takes(label, one) == alphabet.takes(label, other))
        };
        for class in 0..alphabet.end() {
            let kind = 1 + side.examples[1..].iter().take_while(|&&example| !are_alike(class, example)).count();
            side.kinds.push(*Kind::ALL.get(kind)?);
            side.examples.extend((kind == side.examples.len()).then_some(class));
        }
        side.kinds.push(Kind::Edge);
        // A kind that no class has behaves as the last one does.
        side.examples.resize(Kind::ALL.len(), *side.examples.last()?);
        Some(side)
    }
}

/// Whether a local `node` matches between a symbol of the first class and one of the second.
fn holds(node: &Node<Label>, alphabet: &Alphabet, direction: Direction, [behind, ahead]: [ClassId; 2]) -> bool {
    let child = |child: &Node<Label>| holds(child, alphabet, direction, [behind, ahead]);
    match node {
        Node::Symbol(label) => alphabet.takes(*label, if direction == Direction::Ahead { ahead } else { behind }),
        Node::Look(look) => look.holds(alphabet.classes[behind].behind, alphabet.classes[ahead].ahead),
        Node::Scoped(Scope::Around { direction, is_negated }, inner) => {
            holds(inner, alphabet, *direction, [behind, ahead]) != *is_negated
        }
        Node::Alternation(branches) => branches.iter().any(child),
        Node::Repeat(repeat) if repeat.min == 0 => true,
        _ => node.children().iter().all(child),
    }
}

fn is_assertion<S>(node: &Node<S>) -> bool {
    matches!(node, Node::Look(_) | Node::Scoped(..))
}

fn list_assertions<'n>(node: &'n Node<Label>, all: &mut Vec<&'n Node<Label>>) {
    if is_assertion(node) { all.push(node) } else { node.children().iter().for_each(|it| list_assertions(it, all)) }
}

/// Gives `alphabet` the kinds that `trees` need, and gives the assertions of each tree in those, from left to right.
/// If that cannot be done, it changes nothing.
pub fn give_own_kinds(trees: &[Node<Label>], alphabet: &mut Alphabet) -> Option<Vec<Vec<Look>>> {
    if matches!(alphabet.wide, Wide::BytesInContext(_)) || !trees.iter().all(sees_one_symbol) {
        return None;
    }
    let (behind, ahead) =
        (Side::new(trees, alphabet, Direction::Behind)?, Side::new(trees, alphabet, Direction::Ahead)?);
    let look = |node: &Node<Label>| {
        let example = |side: &Side, kind: Kind| side.examples[kind as usize];
        Look::between(|one, other| {
            holds(node, alphabet, Direction::Ahead, [example(&behind, one), example(&ahead, other)])
        })
    };
    let looks = |tree| {
        let mut assertions = Vec::new();
        list_assertions(tree, &mut assertions);
        assertions.into_iter().map(look).listed()
    };
    let looks = trees.iter().map(looks).listed();
    for (number, class) in alphabet.classes.iter_mut().enumerate() {
        (class.behind, class.ahead) = (behind.kinds[number], ahead.kinds[number]);
    }
    // The runtime can no longer tell from a kind whether a stray byte follows a word.
    if let Wide::Chars { invalid, .. } = &mut alphabet.wide {
        *invalid = [invalid[0]; 3];
    }
    (alphabet.kinds, alphabet.has_own_kinds) = (Kind::ALL, true);
    Some(looks)
}

/// `node` with each assertion and look-around replaced by the next of `looks`.
pub fn with_looks<S: Clone>(node: &Node<S>, looks: &mut dyn Iterator<Item = &Look>) -> Node<S> {
    match node {
        _ if is_assertion(node) => Node::Look(looks.next().copied().expect("each assertion has been listed")),
        _ => node.rebuild(|symbol| Node::Symbol(symbol.clone()), |child| with_looks(child, looks)),
    }
}
