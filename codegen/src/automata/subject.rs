//! What every automaton is built from.

use super::nfa::Nfa;
use crate::{
    Error,
    analysis::{
        alphabet::{Alphabet, Label},
        frequency::Frequencies,
    },
    syntax::{
        self,
        look::{Kind, Look},
        node::{Node, Tree},
        rewrite,
    },
};

/// A pattern, or the patterns of a set, in the forms that planning needs.
pub struct Subject {
    /// The alternation of the patterns, without groups.
    pub tree: Tree,
    /// The classes.
    pub alphabet: Alphabet,
    /// Each pattern over labels, with its groups.
    pub labelled: Vec<Node<Label>>,
    /// The same without groups.
    pub plain: Vec<Node<Label>>,
    /// Further trees over the same labels.
    pub extra: Vec<Node<Label>>,
    /// The NFA of `plain`.
    pub nfa: Nfa,
    /// What the text is likely to hold.
    pub frequencies: Frequencies,
}

impl Subject {
    /// Finds the alphabet and the NFA of `trees`.
    pub fn new(trees: &[&Tree], bytes: bool) -> Result<Subject, Error> {
        Subject::with_extra(trees, &[], bytes)
    }

    /// `extra` are made of parts of `trees`, and are only labelled.
    pub(crate) fn with_extra(trees: &[&Tree], extra: &[&Tree], bytes: bool) -> Result<Subject, Error> {
        let mut each: Vec<Tree> = trees.iter().map(|tree| rewrite::without_groups(tree)).collect();
        // An empty match inside a character needs a symbol at every byte, unless one ends at every byte anyway.
        let inside = |look: Look| look.holds(Kind::Invalid, Kind::Invalid) && (look != Look::ALWAYS || trees.len() > 1);
        let (alphabet, mut labelled) =
            Alphabet::new(&[trees, extra].concat(), bytes && each.iter().any(|tree| inside(tree.empty_where())));
        let extra = labelled.split_off(trees.len());
        let nodes = labelled.iter().map(Node::size).fold(0, usize::saturating_add);
        syntax::check_size(if trees.len() == 1 { "pattern" } else { "set" }, nodes)?;
        let plain: Vec<Node<Label>> = labelled.iter().map(rewrite::without_groups).collect();
        let tree = if each.len() == 1 { each.remove(0) } else { Node::Alternation(each) };
        Ok(Subject {
            nfa: Nfa::factored((0..).zip(&plain), &alphabet),
            frequencies: Frequencies::of(&tree),
            tree,
            alphabet,
            labelled,
            plain,
            extra,
        })
    }
}
