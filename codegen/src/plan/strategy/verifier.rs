//! Chooses the machine that makes attempts.

use crate::{
    analysis::alphabet::Label,
    automata::{
        backtrack::Backtracker,
        dfa::Budget,
        subset::{self, Reports},
        table::Table,
    },
    plan::{
        budget::{Allowance, Role},
        code::Code,
        form::Form,
    },
    syntax::node::Node,
};

/// A DFA with more states than this is not tried as code.
const CODE_STATES: usize = 160;
/// The code for a pattern with up to this many positions costs little to build.
const SMALL: usize = 40;
/// A choice among this many alternatives is a list, which a table walks without a branch for each fork.
const LIST: usize = 12;

/// What tells whether a match starts at a given offset.
#[derive(Clone, Debug)]
pub enum Verifier {
    /// The anchored DFA as code.
    Code(Box<Code>),
    /// The same as a table.
    Table(Table),
    /// The pattern's own structure.
    Backtracker(Backtracker),
    /// The anchored DFA, built as the text needs it.
    Lazy,
}

fn has_list(form: &Form<'_>) -> bool {
    let mut found = form.pattern.is_none();
    form.tree.walk(&mut |node| found |= node.branches().len() >= LIST);
    found
}

impl Verifier {
    /// `structure` is the pattern for a backtracker, with any groups that it is to find.
    pub(super) fn new(form: &Form<'_>, structure: Option<&Node<Label>>) -> Verifier {
        let (subject, utf8) = (form.subject, !form.options.bytes);
        let structure = structure.filter(|_| !(form.options.has_std && form.has_nested_gap()));
        let backtracker = || structure.and_then(|node| Backtracker::new(node, &subject.alphabet, utf8));
        let needs_dfa = form.avoids_nfa() || form.options.engine.is_some();
        let is_list = has_list(form) && !(form.has_counts() && form.pattern.is_some());
        // Behind a filter with rare hits, much code would cost more to build than it saves.
        let is_hot = (!form.has_rare_hits() || form.nfa.positions() <= SMALL)
            && !form.has_counts()
            && form.role != Role::OneOfMany;
        if let Some(backtracker) = (!needs_dfa && !is_list && !is_hot).then(backtracker).flatten() {
            return Verifier::Backtracker(backtracker);
        }
        let budget = form.budget(if needs_dfa { Allowance::Generous } else { Allowance::Usual });
        let budget =
            if needs_dfa || is_list { budget } else { Budget { states: budget.states.min(CODE_STATES), ..budget } };
        let Some(matcher) = subset::minimal(form.nfa, &subject.alphabet, Reports::Leftmost, budget) else {
            let is_wide = form.tree.branches().len() >= LIST;
            return (!is_wide).then(backtracker).flatten().map_or(Verifier::Lazy, Verifier::Backtracker);
        };
        let may_code = matches!(form.role, Role::Alone | Role::OneOfFew) && matcher.dfa.states() <= CODE_STATES;
        match may_code.then(|| Code::of_matcher(&matcher.dfa, subject, utf8)).flatten().filter(Code::beats_table) {
            Some(code) => Verifier::Code(Box::new(code)),
            None => {
                Table::new(&matcher, &subject.alphabet, &subject.frequencies).map_or(Verifier::Lazy, Verifier::Table)
            }
        }
    }

    /// Whether it may leave an attempt to the floor.
    pub(in crate::plan) fn may_give_up(&self) -> bool {
        matches!(self, Verifier::Backtracker(_) | Verifier::Lazy)
    }
}
