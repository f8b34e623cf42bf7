//! An NFA with look-around or atomic groups, node by node.

use rekiln_codegen::{
    automata::around::{Around, Step, Verdict},
    syntax::{look::Look, node::Direction},
};

use super::{
    graph::{edge, node},
    labels::Labels,
};

/// A dashed edge leads to the automaton of a look-around, and numbers rank the two ways of a choice.
pub fn lines(nfa: &Around, labels: &Labels) -> Vec<String> {
    let mut lines = vec![edge("start", 0, "")];
    for (from, &step) in (0..).zip(&nfa.steps) {
        lines.push(node(from, matches!(step, Step::Match(_)), ""));
        let ways = match step {
            Step::Symbol(label, Direction::Ahead, next) => vec![(next, labels.label(label))],
            Step::Symbol(label, Direction::Behind, next) => vec![(next, format!("back over {}", labels.label(label)))],
            Step::Split(first, second) => vec![(first, "1st".to_owned()), (second, "2nd".to_owned())],
            Step::Commit(first, second) => {
                vec![(first, "1st".to_owned()), (second, "only if the 1st fails".to_owned())]
            }
            Step::Look(Look::NEVER, _) | Step::Match(_) => Vec::new(),
            Step::Look(look, next) => vec![(next, labels.look(look))],
            Step::Save(slot, next) => {
                vec![(next, format!("{} group {}", ["open", "close"][slot as usize % 2], slot / 2))]
            }
            Step::Test(verdict, body, next) => {
                lines.push(format!("{from} -> {body} [style=dashed, label=look]"));
                vec![(next, if verdict == Verdict::None { "if that fails" } else { "if that matches" }.to_owned())]
            }
            Step::Enter(next) => vec![(next, "(?>".to_owned())],
            Step::Leave(next) => vec![(next, ")".to_owned())],
            Step::Jump(next) => vec![(next, String::new())],
        };
        lines.extend(ways.iter().map(|(next, label)| edge(from, *next, label)));
    }
    lines
}
