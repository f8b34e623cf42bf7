//! Chooses how the groups of a match are found.

use super::{budget::Role, code::Code, form::Form, strategy::verifier::Verifier};
use crate::{
    Engine,
    analysis::groups::Offset,
    automata::{backtrack::Backtracker, dfa::Budget, nfa::Nfa, subject::Subject, tagged},
    list::Listed,
};

/// What a tagged DFA may cost. It is always emitted as code, so a large one would be refused anyway.
const TAGGED: Budget = Budget { states: 150, work: 150_000 };

/// How groups are found.
#[derive(Clone, Debug)]
pub enum Captures {
    /// Every slot is at a fixed offset.
    Fixed(Vec<Offset>),
    /// A tagged DFA records the slots that are not.
    Tagged(Box<Code>, Vec<Option<Offset>>),
    /// The pattern's own structure records them.
    Backtracker(Backtracker),
    /// By running the NFA over the match.
    Nfa,
}

impl Captures {
    /// For groups that are not all at fixed `offsets`, unless a backtracker is to find them. `nfa` is the one that has them.
    pub(super) fn new(form: &Form<'_>, nfa: &Nfa, offsets: Vec<Option<Offset>>) -> Option<Captures> {
        let (subject, utf8) = (form.subject, !form.options.bytes);
        if form.options.engine.is_some_and(|engine| engine != Engine::Dfa) {
            return Some(Captures::Nfa);
        }
        let is_hot = !form.has_rare_hits() && !form.has_counts() && nfa.positions() <= 2 * TAGGED.states;
        let wants_code = form.role == Role::Alone && (is_hot || form.avoids_nfa() || form.options.engine.is_some());
        let tracked: Vec<bool> = offsets.iter().map(Option::is_none).listed();
        let budget = if form.avoids_nfa() { Budget { states: 700, work: 4_000_000 } } else { TAGGED };
        let tagged = wants_code.then(|| tagged::tagged(nfa, &subject.alphabet, &tracked, budget)).flatten();
        Some(Captures::Tagged(Box::new(Code::of_tagged(&tagged?, subject, utf8)?), offsets))
    }

    /// By the backtracker that makes the `attempts`, if one does, or else by one of their own.
    pub(super) fn by_structure(subject: &Subject, attempts: Option<&Verifier>, utf8: bool) -> Captures {
        match attempts.and_then(Verifier::backtracker) {
            Some(shared) => Captures::Backtracker(shared.clone()),
            None => Backtracker::new(&subject.labelled[0], &subject.alphabet, utf8)
                .map_or(Captures::Nfa, Captures::Backtracker),
        }
    }
}
