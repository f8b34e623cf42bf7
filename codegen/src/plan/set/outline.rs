//! The rules of a set in outline, which has a far smaller DFA than they do.
//!
//! Which rules match does not depend on the `.*` or the `(\.\d+)?` with which one begins or ends. And on a short line, nor
//! does it on the 200 of `.{1,200}`, for which a DFA would count in every state.

use crate::{
    automata::{nfa::Nfa, subject::Subject},
    plan::relaxed::Relaxed,
    syntax::rewrite,
};

/// The contents of the runtime's `Outline`.
#[derive(Clone, Debug)]
pub struct Outline {
    /// The shortest form of each rule, without its upper counts.
    pub nfa: Nfa,
    /// For each rule, the longest match of that which is sure to be one of the rule.
    pub sure_lens: Vec<usize>,
}

impl Outline {
    /// Gives `None` unless it is much smaller than the rules of `subject`, none of which may match empty.
    pub(super) fn new(subject: &Subject) -> Option<Outline> {
        let (mut patterns, mut sure_lens) = (Vec::new(), Vec::new());
        for rule in &subject.plain {
            let Relaxed { pattern, sure_len } = Relaxed::new(&rewrite::earliest(&rewrite::latest(rule)));
            patterns.push(pattern);
            sure_lens.push(sure_len.unwrap_or(u32::MAX) as usize);
        }
        let nfa = Nfa::factored((0..).zip(&patterns), &subject.alphabet);
        (4 * nfa.steps.len() < 3 * subject.nfa.steps.len()).then_some(Outline { nfa, sure_lens })
    }
}
