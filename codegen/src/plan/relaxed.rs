//! Takes the upper counts out of a pattern, so that its DFA is small enough for code: `[a-z]{1,63}\.` becomes `[a-z]+\.`.

use super::form::Form;
use crate::{
    analysis::alphabet::Label,
    automata::{
        dfa::{Budget, Dfa},
        nfa::Nfa,
        subset::{self, Reports},
    },
    syntax::{
        look::Look,
        node::{Node, Repeat},
        rewrite,
    },
};

/// A count is relaxed if its optional rounds have this many symbols in all.
const DEAR: usize = 12;

/// A pattern that matches more.
pub(super) struct Relaxed {
    pub(super) pattern: Node<Label>,
    /// The longest match that cannot break a count, if any was taken out.
    pub(super) sure_len: Option<u32>,
}

/// The fewest symbols in a match.
fn fewest(node: &Node<Label>) -> u32 {
    match node {
        Node::Symbol(_) => 1,
        Node::Alternation(items) => items.iter().map(fewest).min().unwrap_or(0),
        Node::Repeat(repeat) => fewest(&repeat.node).saturating_mul(repeat.min),
        _ => node.children().iter().map(fewest).fold(0, u32::saturating_add),
    }
}

/// `spare` becomes the fewest symbols that a relaxed repetition could take, beyond those that it must, and keep its count.
fn relax(node: &Node<Label>, spare: &mut Option<u32>) -> Node<Label> {
    match node.rebuild(|&label| Node::Symbol(label), |child| relax(child, spare)) {
        // A loop that can go round on no text stops by another rule than a count does.
        Node::Repeat(repeat) if repeat.node.empty_where() == Look::NEVER => {
            let optional = repeat.max.map_or(0, |max| max - repeat.min);
            if optional < 2 || (optional as usize).saturating_mul(repeat.node.size()) < DEAR {
                return Node::Repeat(repeat);
            }
            let own = optional.saturating_mul(fewest(&repeat.node));
            *spare = Some(spare.map_or(own, |spare| spare.min(own)));
            Node::Repeat(Box::new(Repeat { max: None, ..*repeat }))
        }
        other => other,
    }
}

impl Relaxed {
    pub(super) fn new(structure: &Node<Label>) -> Relaxed {
        let (plain, mut spare) = (rewrite::without_groups(structure), None);
        let pattern = relax(&plain, &mut spare);
        // Each symbol is at least a byte.
        Relaxed { sure_len: spare.map(|spare| spare.saturating_add(fewest(&plain))), pattern }
    }

    /// The number of its symbols and choices.
    pub(super) fn size(&self) -> usize {
        self.pattern.size()
    }

    /// Its minimal DFA, if that has at most `states`.
    pub(super) fn dfa(&self, form: &Form<'_>, reports: Reports, states: usize) -> Option<Dfa> {
        let (alphabet, budget) = (&form.subject.alphabet, Budget { states: 3 * states, work: 600 * states });
        let matcher = subset::minimal(&Nfa::factored([(0, &self.pattern)], alphabet), alphabet, reports, budget)?;
        (matcher.dfa.states() <= states).then_some(matcher.dfa)
    }
}
