//! The dual Glushkov automaton of Kurai and others, run on lists of states, with and without look-ahead.
//!
//! Both forms find the states that start a match by the present symbol, and do not count them as active. They differ
//! only in whether a state is entered when it cannot take the next symbol.

use anyhow::{Context, Result, ensure};
use rekiln_codegen::{
    automata::subject::Subject,
    automata::{nfa::Nfa, positions::Positions},
    syntax,
};

use crate::task::Task;

/// What one pass over a text found.
pub(crate) struct Tally {
    /// The offsets at which a match ends.
    pub(crate) ends: usize,
    /// The sum of the active states after each byte.
    pub(crate) active: usize,
}

/// The automaton of a pattern on bytes that has no assertion and no empty match.
pub(crate) struct Simulation {
    class_of: Vec<usize>,
    /// The number of classes, with one for the end of the text.
    width: usize,
    /// By state and class.
    takes: Vec<bool>,
    /// By state: whether a match ends after its symbol.
    last: Vec<bool>,
    /// By class: the first states that take it.
    first: Vec<Vec<usize>>,
    /// By state.
    follow: Vec<Vec<usize>>,
    /// By state and next class: the following states that take it.
    ahead: Vec<Vec<usize>>,
}

impl Simulation {
    pub(crate) fn new(task: &Task) -> Result<Simulation> {
        let parsed = syntax::parse(&task.patterns[0], &rekiln_codegen::Options::new().bytes(true))?;
        let Subject { alphabet, plain, .. } = Subject::new(&[&parsed.tree], true)?;
        // As in the paper, words do not share their prefixes.
        let nfa = Nfa::new([(0, &plain[0])]);
        let positions = Positions::new(&nfa, usize::MAX).context("the automaton is too large")?;
        let (end, width) = (positions.end(), alphabet.end() + 1);
        let plain = nfa.looks().is_empty() && !alphabet.decodes() && positions.first.iter().all(|edge| edge.0 != end);
        ensure!(plain, "the simulation takes no assertion, Unicode class or empty match");

        let mut takes = vec![false; end * width];
        for (state, &label) in positions.labels.iter().enumerate() {
            alphabet.label(label).iter().for_each(|class| takes[state * width + class] = true);
        }
        let states = |edges: &[(usize, _)]| edges.iter().map(|edge| edge.0).filter(|&to| to != end).collect::<Vec<_>>();
        let by_class = |states: &Vec<usize>| -> Vec<Vec<usize>> {
            let taking = |class| states.iter().copied().filter(|state| takes[state * width + class]).collect();
            (0..width).map(taking).collect()
        };
        let follow: Vec<Vec<usize>> = positions.follow.iter().map(|edges| states(edges)).collect();
        Ok(Simulation {
            last: positions.follow.iter().map(|edges| edges.iter().any(|edge| edge.0 == end)).collect(),
            first: by_class(&states(&positions.first)),
            ahead: follow.iter().flat_map(by_class).collect(),
            class_of: alphabet.narrow,
            width,
            takes,
            follow,
        })
    }

    pub(crate) fn states(&self) -> usize {
        self.last.len()
    }

    pub(crate) fn run<const LOOK_AHEAD: bool>(&self, text: &[u8]) -> Tally {
        let (mut tally, mut active, mut next) = (Tally { ends: 0, active: 0 }, Vec::new(), Vec::new());
        let mut entered_at = vec![usize::MAX; self.states()];
        let class_at = |at: usize| text.get(at).map_or(self.width - 1, |&byte| self.class_of[usize::from(byte)]);
        for at in 0..text.len() {
            let (class, coming, mut ended) = (class_at(at), class_at(at + 1), false);
            for &state in active.iter().chain(&self.first[class]) {
                if LOOK_AHEAD || self.takes[state * self.width + class] {
                    ended |= self.last[state];
                    for &to in if LOOK_AHEAD { &self.ahead[state * self.width + coming] } else { &self.follow[state] } {
                        if std::mem::replace(&mut entered_at[to], at) != at {
                            next.push(to);
                        }
                    }
                }
            }
            tally.ends += usize::from(ended);
            tally.active += next.len();
            std::mem::swap(&mut active, &mut next);
            next.clear();
        }
        tally
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;

    #[test]
    fn look_ahead_finds_the_same_ends_with_fewer_states() {
        let simulation = Simulation::new(&Task::ascii("ab|ac|ade", Model::CountEnds)).unwrap();
        let (without, with) = (simulation.run::<false>(b"abxade"), simulation.run::<true>(b"abxade"));
        assert_eq!([(without.ends, without.active), (with.ends, with.active)], [(2, 7), (2, 3)]);
    }
}
