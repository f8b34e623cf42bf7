//! The position automaton, with its follow sets written out.
//!
//! Read with labels on the edges into each position it is the Glushkov automaton; read with labels on the edges out,
//! and one final state, it is the dual Glushkov automaton.

use super::nfa::{Nfa, NodeId, Step};
use crate::{analysis::alphabet::Label, list::Listed, order, syntax::look::Look};

/// A position, by number. The number after the last stands for the end of the pattern.
pub type Position = usize;

/// A transition, and the contexts in which it may be taken.
pub type Edge = (Position, Look);

/// The positions of a pattern, and what may follow each.
#[derive(Clone, Debug)]
pub struct Positions {
    /// What each position takes. They are numbered from left to right.
    pub labels: Vec<Label>,
    /// Where a match may begin.
    pub first: Vec<Edge>,
    /// What may follow each position.
    pub follow: Vec<Vec<Edge>>,
}

impl Positions {
    /// The automaton of `nfa`, unless that takes more than `budget` steps.
    pub fn new(nfa: &Nfa, mut budget: usize) -> Option<Positions> {
        let (mut numbers, mut symbols) = (vec![nfa.positions(); nfa.steps.len()], Vec::new());
        // The NFA is built from right to left.
        for (node, step) in nfa.steps.iter().enumerate().rev() {
            if let &Step::Symbol(label, next) = step {
                numbers[node] = symbols.len();
                symbols.push((label, next));
            }
        }
        let mut reached = vec![Look::NEVER; nfa.steps.len()];
        let mut edges = |from: NodeId| {
            let (mut stack, mut touched) = (vec![(from, Look::ALWAYS)], Vec::new());
            while let Some((node, guard)) = stack.pop() {
                budget = budget.checked_sub(1)?;
                let old = reached[node as usize];
                if old | guard == old {
                    continue;
                }
                touched.extend((old == Look::NEVER).then_some(node as usize));
                reached[node as usize] = old | guard;
                match nfa.steps[node as usize] {
                    Step::Split(first, second) => stack.extend([(second, guard), (first, guard)]),
                    Step::Look(look, next) => stack.push((next, guard & look)),
                    Step::Save(_, next) => stack.push((next, guard)),
                    Step::Symbol(..) | Step::Match(_) => {}
                }
            }
            let guards = touched.into_iter().map(|node| (node, std::mem::replace(&mut reached[node], Look::NEVER)));
            let targets = guards.filter(|&(node, _)| matches!(nfa.steps[node], Step::Symbol(..) | Step::Match(_)));
            let mut edges: Vec<Edge> = targets.map(|(node, guard)| (numbers[node], guard)).listed();
            order::sort_by(&mut edges, &Ord::cmp);
            Some(edges)
        };
        let first = edges(nfa.start)?;
        let follow = symbols.iter().map(|&(_, next)| edges(next)).collect::<Option<_>>()?;
        Some(Positions { labels: symbols.into_iter().map(|(label, _)| label).listed(), first, follow })
    }

    /// The number that stands for the end of the pattern.
    pub fn end(&self) -> Position {
        self.labels.len()
    }

    /// The number of transitions.
    pub fn transitions(&self) -> usize {
        self.follow.iter().map(Vec::len).sum()
    }
}
