//! The NFA of patterns with look-around or atomic groups. The runtime's `machine/around` says how it is run.
//!
//! Each look-around is an automaton of its own, and one that looks behind reads backward. No path returns to a node
//! without taking a symbol, so what follows from a node at an offset never depends on itself.

use std::collections::HashMap;

use super::nfa::NodeId;
use crate::{
    Error,
    analysis::alphabet::Label,
    limits,
    list::Listed,
    syntax::{
        self,
        look::Look,
        node::{Direction, Node, Repeat, Scope},
    },
};

/// What a node does, and where it leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Takes the symbol on one side.
    Symbol(Label, Direction, NodeId),
    /// Goes both ways, and prefers the first.
    Split(NodeId, NodeId),
    /// The same in an atomic group: it takes the second way only if the first cannot reach the group's end.
    Commit(NodeId, NodeId),
    /// Goes on if the assertion holds.
    Look(Look, NodeId),
    /// Records the offset in a slot.
    Save(u32, NodeId),
    /// Goes on to the last node if the automaton that starts at the first has the verdict that is asked for.
    Test(Verdict, NodeId, NodeId),
    /// Enters an atomic group.
    Enter(NodeId),
    /// Leaves one.
    Leave(NodeId),
    /// Goes on.
    Jump(NodeId),
    /// Accepts for a pattern, or for a look-around.
    Match(u32),
}

/// What a look-around asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// No match.
    None,
    /// A match.
    Any,
    /// A match in this direction, whose groups count.
    Groups(Direction),
}

/// An NFA for one pattern or several.
#[derive(Clone, Debug)]
pub struct Around {
    /// The nodes. The first is the start.
    pub steps: Vec<Step>,
}

/// A node before the loops that can go round on no text have been untangled.
#[derive(Clone, Copy)]
enum Draft {
    Step(Step),
    /// A round of such a loop begins.
    Round(NodeId),
    /// It ends, having taken text or not.
    RoundEnd {
        after_text: NodeId,
        after_none: NodeId,
    },
}

/// Where a node stands in its pattern.
#[derive(Clone, Copy)]
struct Setting {
    direction: Direction,
    is_atomic: bool,
    /// See [`Node::backtracked_children`].
    is_backtracked: bool,
}

impl Setting {
    const OUTERMOST: Setting = Setting { direction: Direction::Ahead, is_atomic: false, is_backtracked: false };

    fn choice(self, first: NodeId, second: NodeId) -> Draft {
        Draft::Step(if self.is_atomic { Step::Commit(first, second) } else { Step::Split(first, second) })
    }
}

#[derive(Default)]
struct Builder {
    drafts: Vec<Draft>,
}

impl Builder {
    fn add(&mut self, draft: Draft) -> NodeId {
        self.drafts.push(draft);
        self.drafts.len() as NodeId - 1
    }

    fn step(&mut self, step: Step) -> NodeId {
        self.add(Draft::Step(step))
    }

    fn failure(&mut self) -> NodeId {
        let accept = self.step(Step::Match(0));
        self.step(Step::Look(Look::NEVER, accept))
    }

    fn choice(&mut self, entries: &[NodeId], setting: Setting) -> NodeId {
        let chain = entries.iter().rev().copied().reduce(|rest, entry| self.add(setting.choice(entry, rest)));
        chain.unwrap_or_else(|| self.failure())
    }

    /// Adds nodes that match `node` and go on to `next`, and gives the first.
    fn compile(&mut self, node: &Node<Label>, setting: Setting, next: NodeId) -> NodeId {
        if self.drafts.len() > limits::NODES {
            return next;
        }
        let inner = node.backtracked_children(setting.is_backtracked).into_iter();
        let mut children: Vec<_> =
            node.children().iter().zip(inner.map(|is_backtracked| Setting { is_backtracked, ..setting })).listed();
        match node {
            Node::Symbol(label) => self.step(Step::Symbol(*label, setting.direction, next)),
            Node::Look(look) => self.step(Step::Look(*look, next)),
            Node::Concat(_) => {
                if setting.direction == Direction::Ahead {
                    children.reverse();
                }
                children.into_iter().fold(next, |next, (item, setting)| self.compile(item, setting, next))
            }
            Node::Alternation(_) => {
                let entries: Vec<NodeId> =
                    children.into_iter().map(|(it, setting)| self.compile(it, setting, next)).listed();
                self.choice(&entries, setting)
            }
            Node::Group(index, inner) => {
                let first = u32::from(setting.direction == Direction::Behind);
                let close = self.step(Step::Save(2 * index + 1 - first, next));
                let entry = self.compile(inner, children[0].1, close);
                self.step(Step::Save(2 * index + first, entry))
            }
            Node::Repeat(repeat) => self.repeat(repeat, children[0].1, next),
            Node::Scoped(Scope::Atomic, inner) => {
                let leave = self.step(Step::Leave(next));
                let entry = self.compile(inner, Setting { is_atomic: true, ..children[0].1 }, leave);
                self.step(Step::Enter(entry))
            }
            &Node::Scoped(Scope::Around { direction, is_negated }, ref inner) => {
                let accept = self.step(Step::Match(0));
                let entry = self.compile(inner, Setting { direction, ..Setting::OUTERMOST }, accept);
                let verdict = match (is_negated, inner.has_group()) {
                    (true, _) => Verdict::None,
                    (false, false) => Verdict::Any,
                    (false, true) => Verdict::Groups(direction),
                };
                self.step(Step::Test(verdict, entry, next))
            }
        }
    }

    fn round(&mut self, body: &Node<Label>, setting: Setting, after_text: NodeId, after_none: NodeId) -> NodeId {
        if !body.may_skip() {
            return self.compile(body, setting, after_text);
        }
        let end = self.add(Draft::RoundEnd { after_text, after_none });
        let entry = self.compile(body, setting, end);
        self.add(Draft::Round(entry))
    }

    fn repeat(&mut self, repeat: &Repeat<Label>, setting: Setting, exit: NodeId) -> NodeId {
        let choice = |more: NodeId| if repeat.greedy { setting.choice(more, exit) } else { setting.choice(exit, more) };
        let (body, mut copies) = (&repeat.node, repeat.min);
        let entry = if let Some(max) = repeat.max {
            (repeat.min..max).fold(exit, |next, _| {
                let more = self.compile(body, setting, next);
                self.add(choice(more))
            })
        } else {
            let (again, ends_on_none) = (self.add(choice(exit)), setting.is_backtracked || !body.may_skip());
            let after_none = if ends_on_none { exit } else { self.failure() };
            let round = self.round(body, setting, again, after_none);
            self.drafts[again as usize] = choice(round);
            match repeat.min {
                1.. if !body.may_skip() => {
                    copies -= 1;
                    round
                }
                _ if ends_on_none => again,
                // For the regex crate, only the first round may take no text.
                min => {
                    let first = self.round(body, setting, again, exit);
                    copies = min.saturating_sub(1);
                    if min == 0 { self.add(choice(first)) } else { first }
                }
            }
        };
        (0..copies).fold(entry, |next, _| self.compile(body, setting, next))
    }
}

/// Makes a copy of each node for each number of rounds around it that have taken no text yet.
fn untangle(drafts: &[Draft], start: NodeId) -> Vec<Step> {
    let (mut steps, mut copies, mut numbers) = (Vec::new(), vec![(start, 0_u32)], HashMap::from([((start, 0), 0)]));
    while let Some(&(node, fresh)) = copies.get(steps.len()).filter(|_| steps.len() <= limits::NODES) {
        let mut copy = |node: NodeId, fresh: u32| {
            *numbers.entry((node, fresh)).or_insert_with(|| {
                copies.push((node, fresh));
                copies.len() as NodeId - 1
            })
        };
        steps.push(match drafts[node as usize] {
            Draft::Round(next) => Step::Jump(copy(next, fresh + 1)),
            Draft::RoundEnd { after_text, .. } if fresh == 0 => Step::Jump(copy(after_text, 0)),
            Draft::RoundEnd { after_none, .. } => Step::Jump(copy(after_none, fresh - 1)),
            Draft::Step(step) => match step {
                Step::Symbol(label, direction, next) => Step::Symbol(label, direction, copy(next, 0)),
                Step::Split(first, second) => Step::Split(copy(first, fresh), copy(second, fresh)),
                Step::Commit(first, second) => Step::Commit(copy(first, fresh), copy(second, fresh)),
                Step::Look(look, next) => Step::Look(look, copy(next, fresh)),
                Step::Save(slot, next) => Step::Save(slot, copy(next, fresh)),
                Step::Test(verdict, body, next) => Step::Test(verdict, copy(body, 0), copy(next, fresh)),
                Step::Enter(next) => Step::Enter(copy(next, fresh)),
                Step::Leave(next) => Step::Leave(copy(next, fresh)),
                Step::Jump(next) => Step::Jump(copy(next, fresh)),
                Step::Match(_) => step,
            },
        });
    }
    steps
}

fn atomic_depth(node: &Node<Label>) -> usize {
    usize::from(matches!(node, Node::Scoped(Scope::Atomic, _)))
        + node.children().iter().map(atomic_depth).fold(0, usize::max)
}

impl Around {
    /// The NFA of `patterns`, which are preferred in order and accept with their numbers.
    pub fn new(patterns: &[Node<Label>]) -> Result<Around, Error> {
        if patterns.iter().any(|pattern| atomic_depth(pattern) > limits::ATOMIC_NESTING) {
            let message = format!("atomic groups are nested deeper than the limit of {}", limits::ATOMIC_NESTING);
            return Err(Error::new(message, "make the inner ones plain groups, `(?:…)`"));
        }
        let mut builder = Builder::default();
        let compile = |(number, pattern)| {
            let accept = builder.step(Step::Match(number));
            builder.compile(pattern, Setting::OUTERMOST, accept)
        };
        let entries: Vec<NodeId> = (0..).zip(patterns).map(compile).listed();
        let start = builder.choice(&entries, Setting::OUTERMOST);
        let steps = untangle(&builder.drafts, start);
        syntax::check_size(if patterns.len() == 1 { "pattern" } else { "set" }, steps.len().max(builder.drafts.len()))?;
        Ok(Around { steps })
    }
}
