//! Gives the anchored alternatives that no group holds whole a program that checks them.

use super::branches::Branch;
use crate::{
    Options,
    automata::subject::Subject,
    list::Listed,
    plan::{budget::Role, program::Plan, strategy::verifier::Verifier},
    syntax::node::Node,
};

/// The most programs that are tried for one set.
const TRIES: usize = 128;

/// Some anchored alternatives of one rule.
#[derive(Clone, Debug)]
pub struct Piece {
    /// The rule.
    pub rule: usize,
    /// A program for them alone, if the rule's own has other alternatives or no verifier.
    pub own: Option<Plan>,
}

/// Makes pieces of `branches`, which are in the order of their rules, and tells each branch which is its own.
pub(super) fn cut(mut branches: Vec<&mut Branch>, members: &[Plan], options: &Options) -> Vec<Piece> {
    let mut cutter = Cutter { pieces: Vec::new(), first: 2 * members.len(), tries: TRIES, options };
    for branches in branches.chunk_by_mut(|one, other| one.rule == other.rule) {
        let member = &members[branches[0].rule];
        if has_verifier(member) && member.search.anchored_start {
            cutter.add(branches, None);
        } else {
            cutter.halve(branches);
        }
    }
    cutter.pieces
}

fn has_verifier(plan: &Plan) -> bool {
    !matches!(plan.search.strategy.verifier(), None | Some(Verifier::Lazy))
}

struct Cutter<'a> {
    pieces: Vec<Piece>,
    /// What the first piece is reported as.
    first: usize,
    tries: usize,
    options: &'a Options,
}

impl Cutter<'_> {
    fn add(&mut self, branches: &mut [&mut Branch], own: Option<Plan>) {
        branches.iter_mut().for_each(|branch| branch.piece = Some(self.first + self.pieces.len()));
        self.pieces.push(Piece { rule: branches[0].rule, own });
    }

    /// Fewer alternatives have fewer states and fewer classes.
    fn halve(&mut self, branches: &mut [&mut Branch]) {
        if self.tries == 0 {
            return self.add(branches, None);
        }
        self.tries -= 1;
        let tree = Node::Alternation(branches.iter().map(|branch| branch.tree.clone()).listed());
        let own = Subject::new(&[&tree], self.options.bytes)
            .and_then(|subject| Plan::for_subject(&subject, Vec::new(), self.options, Role::OneOfMany))
            .ok()
            .filter(has_verifier);
        if own.is_some() || branches.len() == 1 {
            return self.add(branches, own);
        }
        let (left, right) = branches.split_at_mut(branches.len() / 2);
        self.halve(left);
        self.halve(right);
    }
}
