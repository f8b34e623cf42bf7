//! Gives the anchored alternatives that no group holds whole a DFA that checks them.

use super::branches::Branch;
use crate::{
    Options,
    ordered::ToVec,
    plan::{Plan, Role, Search, Subject, scanner::Scanner},
    syntax::node::Node,
};

/// The most programs that are tried for one set.
const TRIES: usize = 128;

/// Some anchored alternatives of one rule.
#[derive(Clone, Debug)]
pub struct Piece {
    /// The rule.
    pub rule: usize,
    /// A program for them alone, if the rule's own has no DFA.
    pub own: Option<Plan>,
}

/// Makes pieces of `branches`, which are in the order of their rules, and tells each branch which is its own.
pub(super) fn cut(mut branches: Vec<&mut Branch>, members: &[Plan], options: &Options) -> Vec<Piece> {
    let mut cutter = Cutter { pieces: Vec::new(), tries: TRIES, options };
    for branches in branches.chunk_by_mut(|one, other| one.rule == other.rule) {
        let member = &members[branches[0].rule];
        if matches!(member.search, Search::Code(_) | Search::Table) {
            cutter.add(branches, None);
        } else {
            cutter.halve(branches);
        }
    }
    cutter.pieces
}

struct Cutter<'a> {
    pieces: Vec<Piece>,
    tries: usize,
    options: &'a Options,
}

impl Cutter<'_> {
    fn add(&mut self, branches: &mut [&mut Branch], own: Option<Plan>) {
        branches.iter_mut().for_each(|branch| branch.piece = Some(self.pieces.len()));
        self.pieces.push(Piece { rule: branches[0].rule, own });
    }

    /// Fewer alternatives have fewer states and fewer classes.
    fn halve(&mut self, branches: &mut [&mut Branch]) {
        if self.tries == 0 {
            return self.add(branches, None);
        }
        self.tries -= 1;
        let tree = Node::Alternation(branches.iter().map(|branch| branch.tree.clone()).into_vec());
        let own = Subject::new(&[&tree], self.options.bytes)
            .and_then(|subject| Plan::for_subject(&subject, self.options, Role::OneOfMany))
            .ok()
            .filter(|own| matches!(own.search, Search::Table))
            // It only ever makes attempts, so a table of ends would be dead weight.
            .map(|own| Plan { scanner: Scanner::Nfa, ..own });
        if own.is_some() || branches.len() == 1 {
            return self.add(branches, own);
        }
        let (left, right) = branches.split_at_mut(branches.len() / 2);
        self.halve(left);
        self.halve(right);
    }
}
