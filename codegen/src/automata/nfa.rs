//! The prioritised NFA from which every other automaton is made.
//!
//! Its symbol nodes are the positions of the pattern. What follows a position is kept as a graph of choices, assertions
//! and tags, not as a list, so its size is linear where the lists would be quadratic. The choices around loops that can
//! match empty are placed as the regex crate places them, since its answers depend on that.

use crate::{
    analysis::alphabet::{Alphabet, Label},
    list::Listed,
    order,
    syntax::{
        look::{Kind, Look},
        node::{Node, Repeat},
        rewrite, scopes,
    },
};

/// A node, by number.
pub type NodeId = u32;

/// What a node does, and where it leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Takes a symbol.
    Symbol(Label, NodeId),
    /// Goes both ways, and prefers the first.
    Split(NodeId, NodeId),
    /// Goes on if the assertion holds.
    Look(Look, NodeId),
    /// Records the offset in a slot.
    Save(u32, NodeId),
    /// Accepts for a pattern.
    Match(u32),
}

/// An NFA for one pattern or several.
#[derive(Clone, Debug)]
pub struct Nfa {
    /// The nodes.
    pub steps: Vec<Step>,
    /// The first.
    pub start: NodeId,
}

impl Nfa {
    /// The NFA of `patterns`, which are preferred in order and accept with their numbers.
    pub fn new<'p>(patterns: impl IntoIterator<Item = (u32, &'p Node<Label>)>) -> Nfa {
        let mut nfa = Nfa { steps: Vec::new(), start: 0 };
        let compile = |(number, pattern)| {
            let accept = nfa.add(Step::Match(number));
            nfa.compile(pattern, accept)
        };
        let entries: Vec<NodeId> = patterns.into_iter().map(compile).listed();
        nfa.start = nfa.choice(&entries);
        nfa
    }

    /// As `new`, with the common prefixes of alternatives shared.
    pub fn factored<'p>(patterns: impl IntoIterator<Item = (u32, &'p Node<Label>)>, alphabet: &Alphabet) -> Nfa {
        Nfa::of_factors(&patterns.into_iter().listed(), alphabet)
    }

    fn of_factors(patterns: &[(u32, &Node<Label>)], alphabet: &Alphabet) -> Nfa {
        let factor = |&(number, pattern): &(u32, _)| {
            (number, rewrite::factor(pattern, &|one, other| alphabet.overlap(one, other)))
        };
        let patterns: Vec<(u32, Node<Label>)> = patterns.iter().map(factor).listed();
        Nfa::new(patterns.iter().map(|(number, pattern)| (*number, pattern)))
    }

    /// The number of positions.
    pub fn positions(&self) -> usize {
        self.steps.iter().filter(|step| matches!(step, Step::Symbol(..))).count()
    }

    /// The distinct assertions.
    pub fn looks(&self) -> Vec<Look> {
        let mut looks: Vec<Look> = self
            .steps
            .iter()
            .filter_map(|step| if let Step::Look(look, _) = step { Some(*look) } else { None })
            .listed();
        order::sort_by(&mut looks, &Ord::cmp);
        looks.dedup();
        looks
    }

    /// For each node, whether an assertion can be reached from it without a symbol.
    pub fn near_looks(&self) -> Vec<bool> {
        let mut near: Vec<bool> = self.steps.iter().map(|step| matches!(step, Step::Look(..))).listed();
        // Edges lead to lower numbers except at loops, so this takes one pass for each level of nesting.
        let mut changed = near.contains(&true);
        while std::mem::take(&mut changed) {
            for (node, step) in self.steps.iter().enumerate() {
                let now = match *step {
                    Step::Split(first, second) => near[first as usize] || near[second as usize],
                    Step::Save(_, next) => near[next as usize],
                    _ => near[node],
                };
                changed |= std::mem::replace(&mut near[node], now) != now;
            }
        }
        near
    }

    fn add(&mut self, step: Step) -> NodeId {
        self.steps.push(step);
        self.steps.len() as NodeId - 1
    }

    fn choice(&mut self, entries: &[NodeId]) -> NodeId {
        let chain = entries.iter().rev().copied().reduce(|rest, entry| self.add(Step::Split(entry, rest)));
        chain.unwrap_or_else(|| self.add(Step::Look(Look::NEVER, 0)))
    }

    /// Adds nodes that match `node` and go on to `next`, and gives the first.
    fn compile(&mut self, node: &Node<Label>, next: NodeId) -> NodeId {
        match node {
            Node::Symbol(label) => self.add(Step::Symbol(*label, next)),
            Node::Look(look) => self.add(Step::Look(*look, next)),
            Node::Concat(items) => items.iter().rev().fold(next, |next, item| self.compile(item, next)),
            Node::Alternation(branches) => {
                let mut entries: Vec<NodeId> = branches.iter().rev().map(|branch| self.compile(branch, next)).listed();
                entries.reverse();
                self.choice(&entries)
            }
            Node::Group(index, inner) => {
                let close = self.add(Step::Save(2 * index + 1, next));
                let entry = self.compile(inner, close);
                self.add(Step::Save(2 * index, entry))
            }
            Node::Repeat(repeat) => self.repeat(repeat, next),
            Node::Scoped(..) => self.compile(&scopes::relaxed(node), next),
        }
    }

    fn repeat(&mut self, repeat: &Repeat<Label>, exit: NodeId) -> NodeId {
        let split = |more: NodeId| if repeat.greedy { Step::Split(more, exit) } else { Step::Split(exit, more) };
        let (entry, copies) = if let Some(max) = repeat.max {
            let optional = |next, _| {
                let more = self.compile(&repeat.node, next);
                self.add(split(more))
            };
            ((repeat.min..max).fold(exit, optional), repeat.min)
        } else {
            let again = self.add(split(exit));
            let body = self.compile(&repeat.node, again);
            self.steps[again as usize] = split(body);
            match repeat.min {
                0 if repeat.node.may_skip() => (self.add(split(body)), 0),
                0 => (again, 0),
                min => (body, min - 1),
            }
        };
        (0..copies).fold(entry, |next, _| self.compile(&repeat.node, next))
    }
}

/// Walks from nodes to the positions and accepting nodes that follow them, in order of priority.
pub struct Closure<'n> {
    steps: &'n [Step],
    /// The round in which each node was last seen.
    seen: Vec<u32>,
    round: u32,
    stack: Vec<(NodeId, usize)>,
    saves: Vec<u32>,
    /// How many nodes have been visited.
    pub work: usize,
}

impl<'n> Closure<'n> {
    /// A walker over `nfa`.
    pub fn new(nfa: &'n Nfa) -> Closure<'n> {
        Closure {
            steps: &nfa.steps,
            seen: vec![0; nfa.steps.len()],
            round: 1,
            stack: Vec::new(),
            saves: Vec::new(),
            work: 0,
        }
    }

    /// Forgets which nodes have been seen.
    pub fn reset(&mut self) {
        self.round += 1;
    }

    /// Calls `reach` with each new position or accepting node that follows `from`, and the slots saved on the way,
    /// until it returns false. Tells whether it never did.
    pub fn walk(
        &mut self,
        from: NodeId,
        behind: Kind,
        ahead: Kind,
        mut reach: impl FnMut(Step, &[u32]) -> bool,
    ) -> bool {
        let seen: &mut [u32] = &mut self.seen;
        let mut node = from;
        self.saves.clear();
        loop {
            while seen[node as usize] != self.round {
                seen[node as usize] = self.round;
                self.work += 1;
                match self.steps[node as usize] {
                    Step::Split(first, second) => {
                        self.stack.push((second, self.saves.len()));
                        node = first;
                    }
                    Step::Look(look, next) if look.holds(behind, ahead) => node = next,
                    Step::Look(..) => {}
                    Step::Save(slot, next) => {
                        self.saves.push(slot);
                        node = next;
                    }
                    step if reach(step, &self.saves) => {}
                    _ => {
                        self.stack.clear();
                        return false;
                    }
                }
            }
            let Some((next, saves)) = self.stack.pop() else { return true };
            self.saves.truncate(saves);
            node = next;
        }
    }
}
