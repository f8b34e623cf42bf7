//! The plan for patterns whose look-around or atomic groups are more than an assertion can say.
//!
//! Filters and bounds come from the pattern without them, which matches more. A backtracker has the last word, and where
//! that takes too long, the floor runs the exact NFA.

use super::{
    budget::Role,
    captures::Captures,
    form::Form,
    scanner::Verdict,
    search::Search,
    strategy::{Strategy, attempts::Attempts, verifier::Verifier},
};
use crate::{
    Engine, Error,
    analysis::{alphabet::Label, groups::Offset, shape::Shape},
    automata::{around::Around, backtrack::Backtracker, subject::Exact},
    list::Listed,
    syntax::{
        node::{Direction, Node, Scope, Tree},
        rewrite,
    },
};

/// What the floor runs for such patterns.
#[derive(Clone, Debug)]
pub struct LookAround {
    /// The exact NFA.
    pub nfa: Around,
    /// The most bytes behind an offset, and ahead of it, on which a choice there depends, if both have a limit.
    pub context: Option<[usize; 2]>,
}

fn context(tree: &Tree) -> Option<[usize; 2]> {
    let widest = |all: [usize; 2], child| context(child).map(|one| [all[0].max(one[0]), all[1].max(one[1])]);
    let [behind, ahead] = tree.children().iter().try_fold([0, 0], widest)?;
    let Node::Scoped(scope, inner) = tree else { return Some([behind, ahead]) };
    let len = Shape::of(inner).max?;
    Some(match scope {
        Scope::Around { direction: Direction::Behind, .. } => [behind + len, ahead],
        _ => [behind, ahead + len],
    })
}

/// `offsets` tells which slots are fixed.
pub(super) fn plan(
    form: Form<'_>,
    exact: &Exact,
    offsets: &[Option<Offset>],
) -> Result<(LookAround, Search, Captures, Verdict), Error> {
    let (alphabet, utf8) = (&form.subject.alphabet, !form.options.bytes);
    let why = "its look-around or atomic groups need more than one character of context";
    if let Some(engine) = form.options.engine.filter(|&engine| engine != Engine::Nfa) {
        let help = "`engine = nfa` can; without `engine`, a backtracker goes first";
        return Err(Error::new(format!("`engine = {engine}` cannot take this pattern: {why}"), help));
    }
    let fixed: Option<Vec<Offset>> = offsets.iter().skip(2).copied().collect();
    let patterns: Vec<Node<Label>> =
        exact.labelled.iter().map(|it| if fixed.is_some() { rewrite::without_groups(it) } else { it.clone() }).listed();
    let context = context(&exact.tree).filter(|lens| lens.iter().all(|&len| u32::try_from(len).is_ok()));
    let around = LookAround { nfa: Around::new(&patterns)?, context };
    let backtracker = match &patterns[..] {
        _ if form.options.engine.is_some() => None,
        [pattern] if form.role != Role::Union => Backtracker::new(pattern, alphabet, utf8),
        _ => Backtracker::numbered(&patterns, alphabet, utf8),
    };
    let captures =
        fixed.map(Captures::Fixed).or(backtracker.clone().map(Captures::Backtracker)).unwrap_or(Captures::Nfa);
    let strategy = match backtracker.map(Verifier::Backtracker) {
        Some(verifier) if form.anchored_start => Strategy::Anchored(verifier),
        Some(verifier) => Strategy::Attempts(Attempts::new(&form, verifier)),
        None => Strategy::FloorOnly,
    };
    let search = Search { is_loose: false, ..Search::on_floor(form, strategy, [None, None]) };
    Ok((
        around,
        search,
        captures,
        Verdict { engine: Engine::Nfa, cost: None, reason: format!("no other can, as {why}") },
    ))
}
