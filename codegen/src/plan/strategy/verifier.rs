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
        relaxed::Relaxed,
    },
    syntax::node::Node,
};

/// A DFA with more states than this is not tried as code.
const CODE_STATES: usize = 160;
/// The code for a pattern with up to this many positions costs little to build, and so does twice as much with no loop.
const SMALL: usize = 40;
/// A choice among this many alternatives is a list, which a table walks without a branch for each fork.
const LIST: usize = 12;

/// What tells whether a match starts at a given offset.
#[derive(Clone, Debug)]
pub enum Verifier {
    /// The anchored DFA as code.
    Code(Box<Code>),
    /// The same for the pattern without its upper counts, and the pattern's own structure for what that leaves open.
    Relaxed {
        /// The DFA.
        code: Box<Code>,
        /// The longest match that cannot break a count.
        sure_len: u32,
        /// The structure.
        exact: Backtracker,
    },
    /// The anchored DFA as a table.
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
        let small = if form.shape.max.is_some() { 2 * SMALL } else { SMALL };
        let is_hot = (!form.has_rare_hits() || form.nfa.positions() <= small)
            && !form.has_counts()
            && form.role != Role::OneOfMany;
        let by_structure = || Some(Verifier::with_relaxed_counts(form, structure?, backtracker()?));
        if let Some(verifier) = (!needs_dfa && !is_list && !is_hot).then(by_structure).flatten() {
            return verifier;
        }
        let budget = form.budget(if needs_dfa { Allowance::Generous } else { Allowance::Usual });
        let budget =
            if needs_dfa || is_list { budget } else { Budget { states: budget.states.min(CODE_STATES), ..budget } };
        let Some(matcher) = subset::minimal(form.nfa, &subject.alphabet, Reports::Leftmost, budget) else {
            let is_wide = form.tree.branches().len() >= LIST;
            return (!is_wide).then(by_structure).flatten().unwrap_or(Verifier::Lazy);
        };
        let may_code = matches!(form.role, Role::Alone | Role::OneOfFew) && matcher.dfa.states() <= CODE_STATES;
        match may_code.then(|| Code::of_matcher(&matcher.dfa, subject, utf8)).flatten().filter(Code::beats_table) {
            Some(code) => Verifier::Code(Box::new(code)),
            None => {
                Table::new(&matcher, &subject.alphabet, &subject.frequencies).map_or(Verifier::Lazy, Verifier::Table)
            }
        }
    }

    /// `exact`, behind code for its `structure` without upper counts if that is small and worth its time to build.
    fn with_relaxed_counts(form: &Form<'_>, structure: &Node<Label>, exact: Backtracker) -> Verifier {
        let relaxed = Relaxed::new(structure);
        let most = if form.has_rare_hits() { SMALL } else { 3 * SMALL };
        // The structure of a shortest form may be far smaller than its NFA.
        let is_smaller = relaxed.sure_len.is_some() || relaxed.size() < form.nfa.positions();
        let is_worthwhile = is_smaller && relaxed.size() <= most && form.role == Role::Alone;
        let dfa = is_worthwhile.then(|| relaxed.dfa(form, Reports::Leftmost, most / 2 + SMALL / 2)).flatten();
        let code =
            dfa.and_then(|dfa| Code::of_matcher(&dfa, form.subject, !form.options.bytes)).filter(Code::beats_table);
        match (code.map(Box::new), relaxed.sure_len) {
            (Some(code), Some(sure_len)) => Verifier::Relaxed { code, sure_len, exact },
            (Some(code), None) => Verifier::Code(code),
            (None, _) => Verifier::Backtracker(exact),
        }
    }

    /// Its backtracker, if it has one.
    pub fn backtracker(&self) -> Option<&Backtracker> {
        if let Verifier::Backtracker(own) | Verifier::Relaxed { exact: own, .. } = self { Some(own) } else { None }
    }

    /// Whether it may leave an attempt to the floor.
    pub(in crate::plan) fn may_give_up(&self) -> bool {
        !matches!(self, Verifier::Code(_) | Verifier::Table(_))
    }
}
