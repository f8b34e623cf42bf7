//! Splits rules into their alternatives, and finds how those begin.

use crate::{
    analysis::{
        alphabet::{Alphabet, Label},
        shape::Shape,
    },
    list::Listed,
    syntax::{
        look::{Kind, Look},
        node::{Node, Tree},
        rewrite,
    },
};

/// How far one DFA follows anchored rules that do not fit it whole.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    /// Through this many optional parts.
    pub(super) choices: usize,
    /// Whether through loops on one class of few members, such as `[0-9]+`, which rules seldom are in together.
    pub(super) narrow_loops: bool,
}

/// One alternative of a rule.
pub(super) struct Branch {
    pub(super) rule: usize,
    /// Whether it is anchored at the start.
    pub(super) anchored: bool,
    /// Whether it is anchored only at the end.
    pub(super) at_end: bool,
    pub(super) tree: Tree,
    /// Whether it may match the empty string inside a character of a `&str`. Only a rule's own program rules that out.
    pub(super) splits_chars: bool,
    /// Twice the number of rules plus that of the piece that checks it, if it is anchored and no group holds it whole.
    pub(super) piece: Option<usize>,
}

impl Branch {
    /// What a group reports for it.
    pub(super) fn output(&self) -> usize {
        self.piece.unwrap_or(self.rule)
    }
}

/// The alternatives of a rule, each cut to what decides whether it matches. `^a(b|c.*d)` counts as `^ab|^ac.*d`.
pub(super) fn branches(rule: usize, tree: &Tree, utf8: bool) -> Vec<Branch> {
    let mut trees = Vec::new();
    for branch in rewrite::without_groups(tree).branches() {
        match branch.items() {
            [opening @ .., last @ Node::Alternation(inner)]
                if inner.len() <= 512
                    && inner.len() * opening.iter().map(Node::size).sum::<usize>() <= 2048
                    && matches!(opening.first(), Some(Node::Look(_)))
                    && (opening.len() == 1 || Shape::of(last).max.is_none()) =>
            {
                trees.extend(inner.iter().map(|inner| Node::concat(opening.iter().chain([inner]).cloned())));
            }
            _ => trees.push(branch.clone()),
        }
    }
    trees
        .iter()
        .map(|tree| Branch {
            rule,
            anchored: tree.requires(Look::is_start),
            at_end: !tree.requires(Look::is_start) && tree.requires(Look::is_end),
            tree: rewrite::latest(&rewrite::earliest(tree)),
            splits_chars: utf8
                && tree.empty_where() != Look::ALWAYS
                && tree.empty_where().holds(Kind::Other, Kind::Other),
            piece: None,
        })
        .listed()
}

/// Cuts the tree over labels of each anchored branch to its opening, and gives the numbers of those that lose something.
pub(super) fn keep_openings(
    branches: &[Branch],
    nodes: &mut [Node<Label>],
    reach: Opening,
    alphabet: &Alphabet,
) -> Vec<usize> {
    let mut cut = Vec::new();
    let is_narrow = |label: Label| reach.narrow_loops && alphabet.bytes_of(alphabet.label(label)).len() <= 16;
    for (index, node) in nodes.iter_mut().enumerate().filter(|(index, _)| branches[*index].anchored) {
        if let (opening, false) = opening(node, reach.choices, &is_narrow) {
            *node = rewrite::earliest(&Node::concat([Node::Look(Look::START), opening]));
            cut.push(index);
        }
    }
    cut
}

/// How every match of `node` begins, up to its first loop or its first `choices` choices of length, and whether that is all of it.
fn opening(node: &Node<Label>, choices: usize, is_narrow: &dyn Fn(Label) -> bool) -> (Node<Label>, bool) {
    fn cut(node: &Node<Label>, choices: &mut usize, is_narrow: &dyn Fn(Label) -> bool) -> (Node<Label>, bool) {
        match node {
            Node::Alternation(branches) => {
                let cuts: Vec<_> = branches.iter().map(|branch| cut(branch, &mut { *choices }, is_narrow)).listed();
                (Node::Alternation(cuts.iter().map(|cut| cut.0.clone()).listed()), cuts.iter().all(|cut| cut.1))
            }
            Node::Concat(items) => {
                let mut whole = true;
                let kept = items.iter().map_while(|item| {
                    let (kept, is_whole) = whole.then(|| cut(item, choices, is_narrow))?;
                    whole = is_whole;
                    Some(kept)
                });
                (Node::concat(kept), whole)
            }
            Node::Repeat(repeat) => {
                let spent = repeat.max.map_or(
                    if matches!(repeat.node, Node::Symbol(label) if is_narrow(label)) { 1 } else { usize::MAX },
                    |max| (max - repeat.min) as usize,
                );
                match cut(&repeat.node, choices, is_narrow) {
                    (_, true) if spent <= *choices => {
                        *choices -= spent;
                        (node.clone(), true)
                    }
                    (first, _) => (if repeat.min > 0 { first } else { Node::Concat(Vec::new()) }, false),
                }
            }
            _ => (node.clone(), true),
        }
    }
    cut(node, &mut { choices }, is_narrow)
}
