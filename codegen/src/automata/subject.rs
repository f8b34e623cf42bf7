//! What every automaton is built from.

use super::nfa::Nfa;
use crate::{
    Error,
    analysis::{
        alphabet::{Alphabet, Label},
        context,
        frequency::Frequencies,
    },
    list::Listed,
    syntax::{
        self, atomic,
        look::{Kind, Look},
        node::{Node, Tree},
        rewrite, scopes,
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
    /// The patterns as they are, if their look-around or atomic groups are more than assertions can say. The other
    /// fields then have the patterns without those, which match more.
    pub exact: Option<Exact>,
}

/// Patterns with their look-around and atomic groups.
pub struct Exact {
    /// Their alternation, without groups.
    pub tree: Tree,
    /// Each over labels, with its groups.
    pub labelled: Vec<Node<Label>>,
}

fn alternation(mut each: Vec<Tree>) -> Tree {
    if each.len() == 1 { each.remove(0) } else { Node::Alternation(each) }
}

/// The classes of some trees, those trees without groups, and the same over labels with groups.
type Labelled = (Alphabet, Vec<Tree>, Vec<Node<Label>>);

/// Labels `trees` with all their scopes as assertions, if that can be done.
fn with_assertions(trees: &[&Tree], split_chars: bool) -> Option<Labelled> {
    let plain = |tree: &&Tree| atomic::without_atomic_groups(tree).filter(|_| !tree.backtracks_in_empty_loop(false));
    let trees: Vec<Tree> =
        trees.iter().map(|tree| plain(tree).filter(context::sees_one_symbol)).collect::<Option<_>>()?;
    let (mut alphabet, labelled) = Alphabet::new(&Vec::from_iter(&trees), split_chars);
    let looks = context::give_own_kinds(&labelled, &mut alphabet)?;
    let trees = trees.iter().zip(&looks).map(|(tree, looks)| context::with_looks(tree, &mut looks.iter()));
    let labelled = labelled.iter().zip(&looks).map(|(tree, looks)| context::with_looks(tree, &mut looks.iter()));
    Some((alphabet, trees.map(|tree| rewrite::without_groups(&tree)).listed(), labelled.listed()))
}

impl Subject {
    /// Finds the alphabet and the NFA of `trees`.
    pub fn new(trees: &[&Tree], bytes: bool) -> Result<Subject, Error> {
        Subject::with_extra(trees, &[], bytes)
    }

    /// `extra` are made of parts of `trees`, and are only labelled.
    pub(crate) fn with_extra(trees: &[&Tree], extra: &[&Tree], bytes: bool) -> Result<Subject, Error> {
        let (all, has_scope) = ([trees, extra].concat(), trees.iter().any(|tree| tree.has_scope()));
        // An empty match inside a character needs a symbol at every byte, unless one ends at every byte anyway.
        let inside = |look: Look| look.holds(Kind::Invalid, Kind::Invalid) && (look != Look::ALWAYS || trees.len() > 1);
        let split_chars =
            bytes && trees.iter().any(|it| if it.has_scope() { it.may_skip() } else { inside(it.empty_where()) });
        let asserted = has_scope.then(|| with_assertions(&all, split_chars)).flatten();
        let is_exact = has_scope && asserted.is_none();
        let (alphabet, mut each, mut labelled) = asserted.unwrap_or_else(|| {
            let (alphabet, labelled) = Alphabet::new(&all, split_chars);
            (alphabet, trees.iter().map(|tree| rewrite::without_groups(tree)).listed(), labelled)
        });
        each.truncate(trees.len());
        let (mut tree, extra, mut exact) = (alternation(each), labelled.split_off(trees.len()), None);
        let nodes = labelled.iter().map(Node::size).fold(0, usize::saturating_add);
        syntax::check_size(if trees.len() == 1 { "pattern" } else { "set" }, nodes)?;
        let frequencies = Frequencies::of(&tree);
        if is_exact {
            let relaxed = (scopes::relaxed(&tree), labelled.iter().map(scopes::relaxed).listed());
            exact = Some(Exact { tree, labelled });
            (tree, labelled) = relaxed;
        }
        let plain: Vec<Node<Label>> = labelled.iter().map(rewrite::without_groups).listed();
        Ok(Subject {
            nfa: Nfa::factored((0..).zip(&plain), &alphabet),
            frequencies,
            tree,
            alphabet,
            labelled,
            plain,
            extra,
            exact,
        })
    }
}
