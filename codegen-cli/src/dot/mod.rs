//! A pattern's automaton, for Graphviz.

mod around;
mod graph;
mod labels;

use std::collections::BTreeMap;

use rekiln_codegen::{
    analysis::alphabet::ClassId,
    automata::{
        dfa::{Budget, DEAD, Dfa, StateId},
        positions::Positions,
        subset::{self, Reports},
    },
    internal::escape,
    plan::{program::Plan, scanner::Scanner},
    syntax::look::{Kind, Look},
};

use crate::terminal::shorten;
use graph::{edge, node, quote};
use labels::Labels;

/// A larger DFA is a tangle, and the position automaton says more.
const MOST_STATES: usize = 100;
/// No drawing with more transitions than this can be read.
pub const MOST_TRANSITIONS: usize = 5000;

/// The DFA if one scans and it is small; otherwise the position automaton, unless that is too large as well.
pub fn draw(plan: &Plan) -> Option<String> {
    let labels = Labels::new(&plan.alphabet);
    let budget = Budget { states: 20 * MOST_STATES, work: 2_000_000 };
    let matcher = matches!(plan.scanner, Scanner::Table(_))
        .then(|| subset::minimal(&plan.nfa, &plan.alphabet, Reports::Leftmost, budget));
    let (title, lines) =
        match (&plan.around, matcher.flatten().filter(|matcher| matcher.dfa.states() <= MOST_STATES + 1)) {
            (Some(around), _) if 2 * around.nfa.steps.len() > MOST_TRANSITIONS => return None,
            (Some(around), _) => {
                ("the NFA, with an automaton for each look-around", around::lines(&around.nfa, &labels))
            }
            (None, Some(matcher)) => {
                ("the minimal DFA for a leftmost-first match at one place", dfa(&matcher.dfa, &labels))
            }
            (None, None) => {
                let automaton = Positions::new(&plan.nfa, 1_000_000)?;
                if automaton.first.len() + automaton.transitions() > MOST_TRANSITIONS {
                    return None;
                }
                ("the position automaton", positions(&automaton, &labels))
            }
        };
    let caption = quote(&format!("{}\n{title}", shorten(escape(&plan.pattern), 100)));
    let head = format!(
        "digraph automaton {{
  graph [rankdir=LR, labelloc=t, fontname=monospace, label={caption}];
  node [shape=circle, fontname=monospace];
  edge [fontname=monospace];
  start [shape=point];\n"
    );
    Some(lines.iter().fold(head, |text, line| text + "  " + line + ";\n") + "}\n")
}

fn dfa(dfa: &Dfa, labels: &Labels) -> Vec<String> {
    let mut lines = Vec::new();
    for (state, kinds) in by_target(Kind::ALL.map(|kind| (dfa.starts[kind as usize], kind))) {
        lines.push(edge("start", state, &labels.behind(&kinds)));
    }
    let end = dfa.classes - 1;
    for state in (0..dfa.states() as StateId).filter(|&state| state != DEAD) {
        // A match is reported with the symbol after it, on which an assertion may depend.
        let accepted: Vec<ClassId> = (0..=end).filter(|&class| dfa.edge(state, class).1 != 0).collect();
        let before = |what: &str| node(state, true, &format!("if before {what}"));
        lines.push(match accepted.as_slice() {
            [] => node(state, false, ""),
            all if all.len() == dfa.classes => node(state, true, ""),
            [only] if *only == end => node(state, true, "if at the end"),
            [others @ .., last] if *last == end => before(&format!("{}\nor at the end", labels.classes(others))),
            classes => before(&labels.classes(classes)),
        });
        for (next, classes) in by_target((0..end).map(|class| (dfa.edge(state, class).0, class))) {
            lines.push(edge(state, next, &labels.classes(&classes)));
        }
    }
    lines
}

/// Gathers what leads to each live state.
fn by_target<T>(moves: impl IntoIterator<Item = (StateId, T)>) -> BTreeMap<StateId, Vec<T>> {
    let mut targets = BTreeMap::<_, Vec<T>>::new();
    for (target, cause) in moves.into_iter().filter(|&(target, _)| target != DEAD) {
        targets.entry(target).or_default().push(cause);
    }
    targets
}

/// State 0 is the start, and state `p + 1` is reached by taking position `p`.
fn positions(automaton: &Positions, labels: &Labels) -> Vec<String> {
    let mut lines = vec![edge("start", 0, "")];
    let mut symbols = BTreeMap::new();
    for (state, follow) in (0..).zip([&automaton.first].into_iter().chain(&automaton.follow)) {
        let mut ends = Look::NEVER;
        for &(position, guard) in follow {
            let Some(&label) = automaton.labels.get(position) else {
                ends = ends | guard;
                continue;
            };
            let symbol = symbols.entry(label).or_insert_with(|| labels.label(label));
            lines.push(edge(state, position as StateId + 1, format!("{} {symbol}", labels.look(guard)).trim_start()));
        }
        let accepts = ends != Look::NEVER;
        let condition =
            if accepts && ends != Look::ALWAYS { format!("if {}", labels.look(ends)) } else { String::new() };
        lines.push(node(state, accepts, &condition));
    }
    lines
}
