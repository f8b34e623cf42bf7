//! Chooses the strategy for one form of a pattern. Each variant is the contents of the runtime's type of that name.

pub mod attempts;
pub mod literal;
pub mod runs;
pub mod tokens;
pub mod unanchored;
pub mod verifier;

use self::{
    attempts::Attempts, literal::Literal, runs::Runs, tokens::Tokens, unanchored::Unanchored, verifier::Verifier,
};
use super::{budget::Role, code::Code, form::Form};
use crate::{
    Engine,
    analysis::alphabet::Label,
    syntax::node::{Node, Tree},
};

/// How leftmost-first matches are found.
#[derive(Clone, Debug)]
pub enum Strategy {
    /// By one attempt, at the start of the haystack.
    Anchored(Verifier),
    /// By reading back from its end.
    FromEnd,
    /// By comparing the filter's hits with one string.
    Literal(Literal),
    /// From bit masks of one class.
    Runs(Runs),
    /// From the marks of a DFA that starts again where it dies.
    Tokens(Tokens),
    /// By attempts at each likely start.
    Attempts(Attempts),
    /// Only whether there is one, by an unanchored DFA as code.
    Unanchored(Box<Unanchored>),
    /// By the floor alone.
    FloorOnly,
}

/// What a strategy has to find.
pub(super) struct Goal<'a> {
    /// Without groups.
    pub(super) tree: &'a Tree,
    /// Over labels, with any groups that are wanted; unless this is a set.
    pub(super) structure: Option<&'a Node<Label>>,
    /// If not, it is only ever asked whether there is a match, and the scanner is all that its floor needs.
    pub(super) finds_spans: bool,
}

impl Strategy {
    /// The first that suits. `reads_back` tells that the floor has a DFA for that, or can do without.
    pub(super) fn choose(form: &Form<'_>, goal: &Goal<'_>, reads_back: bool) -> Strategy {
        let is_free = form.options.engine.is_none() && form.role != Role::Union;
        if form.options.engine.is_some_and(|engine| engine != Engine::Dfa) {
            return Strategy::FloorOnly;
        }
        if form.anchored_start {
            return Strategy::Anchored(Verifier::new(form, goal.structure));
        }
        if form.anchored_end && form.role != Role::Union && reads_back {
            return Strategy::FromEnd;
        }
        if let Some(literal) = is_free.then(|| Literal::new(form, goal.tree)).flatten() {
            return Strategy::Literal(literal);
        }
        match form.pattern.filter(|_| is_free).and_then(|pattern| Runs::new(form.subject, pattern, !form.options.bytes))
        {
            Some(runs) if goal.finds_spans || runs.whole.is_some() => Strategy::Runs(runs),
            // Where a match ends does not matter, so there is no need to count up to that.
            Some(runs) => Strategy::Runs(Runs { most: runs.most.filter(|&most| most > 1), ..runs }),
            None => {
                if let Some(own) =
                    goal.structure.filter(|_| is_free && !goal.finds_spans).and_then(|it| Unanchored::new(form, it))
                {
                    return Strategy::Unanchored(Box::new(own));
                }
                let attempts = Attempts::new(form, Verifier::new(form, goal.structure));
                match (is_free && goal.finds_spans).then(|| tokens::rows(form)).flatten() {
                    Some(rows) => Strategy::Tokens(Tokens { rows, attempts }),
                    None => Strategy::Attempts(attempts),
                }
            }
        }
    }

    /// What makes its attempts, if it makes any.
    pub fn verifier(&self) -> Option<&Verifier> {
        match self {
            Strategy::Anchored(verifier) | Strategy::Attempts(Attempts { verifier, .. }) => Some(verifier),
            Strategy::Tokens(tokens) => Some(&tokens.attempts.verifier),
            _ => None,
        }
    }

    /// Its function, if it has one.
    pub fn code(&self) -> Option<&Code> {
        match (self, self.verifier()) {
            (Strategy::Unanchored(own), _) => Some(&own.code),
            (_, Some(Verifier::Code(code) | Verifier::Relaxed { code, .. })) => Some(code),
            _ => None,
        }
    }

    /// Its name, as the manual has it.
    pub fn name(&self) -> &'static str {
        match self {
            Strategy::Anchored(_) => "anchored",
            Strategy::FromEnd => "from_end",
            Strategy::Literal(_) => "literal",
            Strategy::Runs(_) => "runs",
            Strategy::Tokens(_) => "tokens",
            Strategy::Attempts(_) => "attempts",
            Strategy::Unanchored(_) => "unanchored",
            Strategy::FloorOnly => "floor",
        }
    }
}
