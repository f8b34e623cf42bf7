//! The unanchored DFA as code, for `is_match` on a pattern with no filter, such as `\S\s`.

use super::Goal;
use crate::{
    automata::{
        dfa::Budget,
        nfa::Nfa,
        subset::{self, Reports},
    },
    plan::{budget::Role, code::Code, form::Form},
};

/// Each state is a branch that the text can take either way, so a larger DFA is faster as a table.
const MOST_STATES: usize = 20;
/// Before it is minimised, it may have several times as many.
const BUDGET: Budget = Budget { states: 4 * MOST_STATES, work: 10_000 };

/// The code, if that suits.
pub(super) fn code(form: &Form<'_>, goal: &Goal<'_>) -> Option<Code> {
    let suits = !goal.finds_spans && form.filter.is_none() && form.role == Role::Alone;
    let structure = goal.structure.filter(|structure| suits && structure.size() <= 4 * MOST_STATES)?;
    let alphabet = &form.subject.alphabet;
    let matcher = subset::minimal(&Nfa::factored([(0, structure)], alphabet), alphabet, Reports::Forward, BUDGET)?;
    (matcher.dfa.states() <= MOST_STATES).then(|| Code::of_matcher(&matcher.dfa, form.subject, !form.options.bytes))?
}
