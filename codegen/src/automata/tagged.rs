//! The tagged DFA, after Laurikari, with a symbol of look-ahead, after Trofimovich.
//!
//! A state is an ordered list of threads, each with a register for every slot that it may have set. Threads that hold
//! the same value share a register, and registers are numbered by first use, so there are finitely many states. A
//! one-pass pattern such as `(\d+)-(\d+)` has one thread and one register for each slot; `(.*)=(.*)` needs two.

use super::{
    dfa::{Budget, DEAD, Dfa, StateId},
    intern::{Interner, by_number},
    minimize::minimize,
    nfa::{Closure, Nfa, NodeId, Step},
    subset::by_kind_ahead,
};
use crate::{analysis::alphabet::Alphabet, list::Listed, order, order::Map, syntax::look::Kind};

/// One of the values that a slot has among the threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Register {
    /// The slot.
    pub slot: u32,
    /// Which of its values.
    pub copy: u32,
}

/// What is assigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    /// The offset before the symbol.
    Here,
    /// Nothing: the group has not been entered.
    Unset,
    /// What this copy of the same slot held before the transition.
    Copy(u32),
}

/// What a transition does.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Action {
    /// If a match ends before the symbol, the slots that it may have set.
    pub accept: Option<Vec<(u32, Value)>>,
    /// Assignments, by register, which all happen at once.
    pub assign: Vec<(Register, Value)>,
}

/// An anchored leftmost-first DFA whose outputs are actions.
#[derive(Clone, Debug)]
pub struct Tagged {
    /// The automaton.
    pub dfa: Dfa,
    /// The action of each output.
    pub actions: Vec<Action>,
}

/// A thread that has followed its choices up to a position or a match.
struct Reached {
    step: Step,
    /// The values of the slots that may be set there.
    values: Vec<(u32, Value)>,
}

/// For each node, the ascending tracked slots that can have been saved on the way to it.
fn maybe_set(nfa: &Nfa, tracked: &[bool]) -> Vec<Vec<u32>> {
    let mut after: Map<u32, Vec<NodeId>> = Map::default();
    for step in &nfa.steps {
        match *step {
            Step::Save(slot, next) if tracked[slot as usize] => after.or_default(slot).push(next),
            _ => {}
        }
    }
    let mut slots = vec![Vec::new(); nfa.steps.len()];
    for (slot, mut stack) in after.into_entries() {
        while let Some(node) = stack.pop() {
            if slots[node as usize].last() != Some(&slot) {
                slots[node as usize].push(slot);
                match nfa.steps[node as usize] {
                    Step::Split(first, second) => stack.extend_from_slice(&[first, second]),
                    Step::Symbol(_, next) | Step::Look(_, next) | Step::Save(_, next) => stack.push(next),
                    Step::Match(_) => {}
                }
            }
        }
    }
    slots
}

struct Builder<'a> {
    closure: Closure<'a>,
    tracked: &'a [bool],
    maybe_set: Vec<Vec<u32>>,
    near_looks: Vec<bool>,
    /// A key is the kind behind, then each thread's node and the copy that it holds of each of its slots.
    states: Interner,
    work: usize,
}

impl Builder<'_> {
    fn follow(&mut self, key: &[u32], ahead: Kind) -> Vec<Reached> {
        let (mut reached, mut threads) = (Vec::new(), &key[1..]);
        self.closure.reset();
        while let [node, rest @ ..] = threads {
            let slots = &self.maybe_set[*node as usize];
            let held: Vec<(u32, Value)> =
                slots.iter().zip(rest).map(|(&slot, &copy)| (slot, Value::Copy(copy))).listed();
            threads = &rest[slots.len()..];
            let go_on = self.closure.walk(*node, Kind::ALL[key[0] as usize], ahead, |step, saves| {
                let mut values = held.clone();
                for &slot in saves.iter().filter(|&&slot| self.tracked[slot as usize]) {
                    match values.binary_search_by_key(&slot, |value| value.0) {
                        Ok(index) => values[index].1 = Value::Here,
                        Err(index) => values.insert(index, (slot, Value::Here)),
                    }
                }
                self.work += 4 + values.len();
                reached.push(Reached { step, values });
                matches!(step, Step::Symbol(..))
            });
            if !go_on {
                break;
            }
        }
        reached
    }

    /// The state of these threads once they have taken a symbol, and the assignments that set up its registers.
    fn advance(&mut self, threads: &[(NodeId, &[(u32, Value)])], behind: Kind) -> (StateId, Vec<(Register, Value)>) {
        if threads.is_empty() {
            return (DEAD, Vec::new());
        }
        let looks = threads.iter().any(|(node, _)| self.near_looks[*node as usize]);
        let mut key = vec![if looks { behind } else { Kind::Other } as u32];
        let (mut copies, mut assign) = (vec![Vec::new(); self.tracked.len()], Vec::new());
        for &(node, mut values) in threads {
            key.push(node);
            for &slot in &self.maybe_set[node as usize] {
                let value = match values {
                    [(first, value), rest @ ..] if *first == slot => {
                        values = rest;
                        *value
                    }
                    _ => Value::Unset,
                };
                let known: &mut Vec<Value> = &mut copies[slot as usize];
                let copy = known.iter().position(|&other| other == value).unwrap_or(known.len()) as u32;
                if copy as usize == known.len() {
                    known.push(value);
                    assign.extend((value != Value::Copy(copy)).then_some((Register { slot, copy }, value)));
                }
                key.push(copy);
            }
        }
        order::sort_by(&mut assign, &Ord::cmp);
        self.work += 8 * key.len() + self.tracked.len();
        (self.states.intern(&key), assign)
    }
}

/// The minimal tagged DFA that records the `tracked` slots, unless it is over `budget`.
pub fn tagged(nfa: &Nfa, alphabet: &Alphabet, tracked: &[bool], budget: Budget) -> Option<Tagged> {
    if nfa.steps.len().saturating_mul(tracked.len()) > budget.work {
        return None;
    }
    let (maybe_set, near_looks) = (maybe_set(nfa, tracked), nfa.near_looks());
    let mut builder =
        Builder { closure: Closure::new(nfa), tracked, maybe_set, near_looks, states: Interner::default(), work: 0 };
    let (classes, groups) = (alphabet.classes.len(), by_kind_ahead(alphabet));
    let (mut dfa, mut actions) = (Dfa::new(classes), Map::default());
    actions.or_insert_with(Action::default(), || 0);
    builder.states.intern(&[]);
    // Registers start unset, so the first assignments can be dropped.
    dfa.starts = alphabet.kinds.map(|kind| builder.advance(&[(nfa.start, &[])], kind).0);
    while dfa.states() < builder.states.count() {
        if builder.states.count() > budget.states || builder.work + builder.closure.work > budget.work {
            return None;
        }
        let key = builder.states.get(dfa.states() as StateId).to_vec();
        let mut row = vec![(DEAD, 0); classes];
        for (ahead, members) in &groups {
            let reached = builder.follow(&key, *ahead);
            let accept = reached.last().filter(|last| matches!(last.step, Step::Match(_))).map(|last| &last.values);
            let mut takers = vec![Vec::new(); classes];
            for (index, thread) in reached.iter().enumerate() {
                if let Step::Symbol(label, next) = thread.step {
                    for &class in alphabet.label(label) {
                        if members[class] && !takers[class].iter().any(|&(_, other)| other == next) {
                            takers[class].push((index, next));
                        }
                    }
                }
            }
            let mut known = Vec::new();
            for class in (0..classes).filter(|&class| members[class] && (accept.is_some() || !takers[class].is_empty()))
            {
                let case = (&takers[class], alphabet.classes[class].behind);
                if let Some(&(_, same)) = known.iter().find(|(other, _)| *other == case) {
                    row[class] = row[same];
                    continue;
                }
                let threads: Vec<_> =
                    takers[class].iter().map(|&(index, next)| (next, &reached[index].values[..])).listed();
                let (next, assign) = builder.advance(&threads, case.1);
                let number = actions.len() as u32;
                row[class] = (next, *actions.or_insert_with(Action { accept: accept.cloned(), assign }, || number));
                known.push((case, class));
            }
        }
        dfa.next.extend(row.iter().map(|edge| edge.0));
        dfa.output.extend(row.iter().map(|edge| edge.1));
    }
    Some(Tagged { dfa: minimize(&dfa), actions: by_number(actions) })
}
