//! What the rest of a pattern can begin with, which tells a backtracker the choices that are not worth keeping.

use crate::{
    analysis::alphabet::{Alphabet, Label},
    list::Listed,
    syntax::{
        bytes::ByteSet,
        look::{Kind, Look},
        node::{Direction, Node, Scope},
    },
};

/// A set of classes by number, the end of input among them.
pub(super) type Classes = ByteSet;

/// A necessary condition for the rest of a pattern to match at an offset.
#[derive(Clone, Copy)]
pub(super) struct First {
    /// What the next symbol may be.
    pub(super) classes: Classes,
    /// The contexts that its leading assertions allow.
    pub(super) contexts: Look,
    /// Whether it matches whatever follows.
    pub(super) is_certain: bool,
}

impl First {
    pub(super) const NEVER: First = First { classes: Classes::EMPTY, contexts: Look::NEVER, is_certain: false };

    /// That of a choice.
    pub(super) fn or(self, other: First) -> First {
        First {
            classes: self.classes | other.classes,
            contexts: self.contexts | other.contexts,
            is_certain: self.is_certain || other.is_certain,
        }
    }
}

/// Works out first sets over one alphabet.
pub(super) struct Firsts<'a> {
    alphabet: &'a Alphabet,
    labels: Vec<Classes>,
    /// The classes of each kind ahead.
    by_kind: [Classes; 7],
}

impl Firsts<'_> {
    pub(super) fn new(alphabet: &Alphabet) -> Firsts<'_> {
        let labels = alphabet.labels.iter().map(|classes| classes.iter().map(|&class| class as u8).collect()).listed();
        let mut by_kind = [Classes::EMPTY; 7];
        for (number, class) in alphabet.classes.iter().enumerate() {
            by_kind[class.ahead as usize] |= Classes::single(number as u8);
        }
        Firsts { alphabet, labels, by_kind }
    }

    pub(super) fn classes(&self, label: Label) -> Classes {
        self.labels[label.0 as usize]
    }

    /// That of the end of a pattern.
    pub(super) fn accept(&self) -> First {
        First { classes: Classes::range(0, self.alphabet.end() as u8), contexts: Look::ALWAYS, is_certain: true }
    }

    /// The classes that `contexts` allow ahead, after one of the kinds `behind`.
    fn allowed(&self, contexts: Look, behind: &[Kind]) -> Classes {
        let row = behind.iter().fold(0, |row, &kind| row | contexts.0 >> (8 * kind as u8));
        (0..7).filter(|kind| row >> kind & 1 != 0).fold(Classes::EMPTY, |all, kind| all | self.by_kind[kind])
    }

    /// That of `node`, followed by `rest`.
    pub(super) fn of(&self, node: &Node<Label>, rest: First) -> First {
        match node {
            Node::Symbol(label) => First { classes: self.classes(*label), contexts: Look::ALWAYS, is_certain: false },
            Node::Look(look) => {
                let contexts = *look & rest.contexts;
                First { classes: rest.classes & self.allowed(contexts, &Kind::ALL), contexts, is_certain: false }
            }
            Node::Concat(items) => {
                let reached =
                    items.iter().position(|item| matches!(item, Node::Symbol(_))).map_or(items.len(), |at| at + 1);
                items[..reached].iter().rev().fold(rest, |rest, item| self.of(item, rest))
            }
            Node::Alternation(branches) => {
                branches.iter().fold(First::NEVER, |all, branch| all.or(self.of(branch, rest)))
            }
            Node::Repeat(repeat) if repeat.min == 0 => self.of(&repeat.node, rest).or(rest),
            Node::Repeat(repeat) => self.of(&repeat.node, rest),
            Node::Group(_, inner) | Node::Scoped(Scope::Atomic, inner) => self.of(inner, rest),
            Node::Scoped(Scope::Around { direction, is_negated }, inner) => {
                let allowed = match (direction, is_negated, &**inner) {
                    (Direction::Ahead, false, _) => self.of(inner, self.accept()).classes,
                    (Direction::Ahead, true, Node::Symbol(label)) => !self.classes(*label),
                    _ => Classes::ALL,
                };
                First { classes: rest.classes & allowed, is_certain: false, ..rest }
            }
        }
    }

    /// The classes of `label` with which `rest` may begin inside a run of it, which has at least `least` symbols.
    ///
    /// `\w+\b` has none, since no word boundary lies inside a word, so its run need never be given back.
    pub(super) fn inside_run(&self, label: Label, least: u32, rest: First) -> Classes {
        let shared = self.classes(label) & rest.classes;
        if least == 0 || shared.is_empty() || rest.contexts == Look::ALWAYS {
            return shared;
        }
        let behind: Vec<Kind> =
            self.alphabet.label(label).iter().map(|&class| self.alphabet.classes[class].behind).listed();
        shared & self.allowed(rest.contexts, &behind)
    }
}
