//! The DFA whose states are sets of positions, built straight from what follows each (Pandey and Sinha).

use super::{
    dfa::{Budget, DEAD, Dfa, StateId},
    intern::Interner,
    minimize::minimize,
    nfa::{Closure, Nfa, NodeId, Step},
};
use crate::{
    analysis::alphabet::{Alphabet, ClassId, Label},
    list::Listed,
    syntax::look::Kind,
};

/// What a DFA reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reports {
    /// From one start, the ends of ever better matches; the last is the leftmost-first one. States are ordered lists.
    Leftmost,
    /// The same for a match that may start later.
    Forward,
    /// From one start, every end.
    Anchored,
    /// From any start, every end.
    Ends,
}

/// A DFA whose outputs are lists of patterns.
#[derive(Clone, Debug)]
pub struct Matcher {
    /// The automaton.
    pub dfa: Dfa,
    /// The ascending patterns of each output.
    pub outputs: Interner,
}

/// The classes of an alphabet by their kind ahead, each group with a flag for each class.
pub(super) fn by_kind_ahead(alphabet: &Alphabet) -> Vec<(Kind, Vec<bool>)> {
    let group = |kind| (kind, alphabet.classes.iter().map(|class| class.ahead == kind).listed());
    Kind::ALL.into_iter().map(group).filter(|(_, members)| members.contains(&true)).listed()
}

/// What follows a set of nodes.
#[derive(Clone)]
struct Moves {
    /// For each class, the nodes reached.
    targets: Vec<Vec<NodeId>>,
    /// For each kind ahead, the patterns that match.
    matched: [Vec<u32>; 7],
}

struct Builder<'a> {
    alphabet: &'a Alphabet,
    reports: Reports,
    closure: Closure<'a>,
    near_looks: Vec<bool>,
    /// Whether what is behind matters to a match that starts, if one can start anywhere.
    start_looks: bool,
    groups: Vec<(Kind, Vec<bool>)>,
    /// A key is the kind behind, then the nodes. That of the dead state is empty.
    states: Interner,
    key: Vec<u32>,
    marks: Vec<usize>,
    work: usize,
}

impl Builder<'_> {
    fn moves(&mut self, nodes: &[NodeId], behind: Kind, moves: &mut Moves) {
        let looks = nodes.iter().any(|&node| self.near_looks[node as usize]);
        let (labels, targets): (&[Vec<ClassId>], &mut [Vec<NodeId>]) = (&self.alphabet.labels, &mut moves.targets);
        let (leftmost, mut work) = (self.reports == Reports::Leftmost, 0);
        for (ahead, members) in &self.groups[..if looks { self.groups.len() } else { 1 }] {
            let (members, mut matched): (&[bool], _) = (members, Vec::new());
            self.closure.reset();
            for &node in nodes {
                let go_on = self.closure.walk(node, behind, *ahead, |step, _| match step {
                    Step::Symbol(label, next) => {
                        let (classes, mut index): (&[ClassId], _) = (&labels[label.0 as usize], 0);
                        while index < classes.len() {
                            if !looks || members[classes[index]] {
                                targets[classes[index]].push(next);
                            }
                            index += 1;
                        }
                        work += index;
                        true
                    }
                    Step::Match(pattern) => {
                        matched.push(pattern);
                        !leftmost
                    }
                    _ => true,
                });
                if !go_on {
                    break;
                }
            }
            for (kind, _) in self.groups.iter().filter(|(kind, _)| !looks || kind == ahead) {
                moves.matched[*kind as usize].clone_from(&matched);
            }
        }
        self.work += work;
    }

    /// The state for the nodes of both lists.
    fn state(&mut self, behind: Kind, lists: [&[NodeId]; 2]) -> StateId {
        self.work += 8 + lists[0].len() + lists[1].len();
        let (marks, near_looks): (&mut [usize], &[bool]) = (&mut self.marks, &self.near_looks);
        let (mut looks, mut sorted, mut last) = (self.start_looks, true, 0);
        self.key.clear();
        self.key.push(0);
        for nodes in lists {
            let mut index = 0;
            while index < nodes.len() {
                let node = nodes[index];
                if marks[node as usize] != self.work {
                    marks[node as usize] = self.work;
                    (looks, sorted, last) = (looks || near_looks[node as usize], sorted && last <= node, node);
                    self.key.push(node);
                }
                index += 1;
            }
        }
        if self.reports != Reports::Leftmost && !sorted {
            self.work += 4 * self.key.len();
            self.key[1..].sort_unstable();
        }
        self.key[0] = if looks { behind } else { Kind::Other } as u32;
        if self.key.len() == 1 && self.reports != Reports::Ends { DEAD } else { self.states.intern(&self.key) }
    }
}

/// The DFA before it is minimised, unless it is over `budget`.
pub fn determinize(nfa: &Nfa, alphabet: &Alphabet, reports: Reports, budget: Budget) -> Option<Matcher> {
    if reports == Reports::Forward {
        // A lazy loop on any symbol, before the pattern, starts a match everywhere until one is found.
        let (mut nfa, mut alphabet) = (nfa.clone(), alphabet.clone());
        let (any, again) = (Label(alphabet.labels.len() as u32), nfa.steps.len() as NodeId);
        alphabet.labels.push((0..alphabet.end()).listed());
        nfa.steps.extend([Step::Split(nfa.start, again + 1), Step::Symbol(any, again)]);
        nfa.start = again;
        return determinize(&nfa, &alphabet, Reports::Leftmost, budget);
    }
    let (classes, near_looks, restarts) = (alphabet.classes.len(), nfa.near_looks(), reports == Reports::Ends);
    let mut builder = Builder {
        alphabet,
        reports,
        closure: Closure::new(nfa),
        start_looks: restarts && near_looks[nfa.start as usize],
        near_looks,
        groups: by_kind_ahead(alphabet),
        states: Interner::default(),
        key: Vec::new(),
        marks: vec![0; nfa.steps.len()],
        work: 0,
    };
    let (mut dfa, mut outputs) = (Dfa::new(classes), Interner::default());
    builder.states.intern(&[]);
    outputs.intern(&[]);
    let first: &[NodeId] = if restarts { &[] } else { &[nfa.start] };
    dfa.starts = alphabet.kinds.map(|kind| builder.state(kind, [first, &[]]));

    // What a new match does is the same in every state, so it is worked out once and kept out of the keys.
    let mut moves = Moves { targets: vec![Vec::new(); classes], matched: Default::default() };
    let mut fresh = vec![(moves.clone(), vec![None; classes]); 7];
    for kind in Kind::ALL.into_iter().filter(|&kind| restarts && alphabet.kinds.contains(&kind)) {
        builder.moves(&[nfa.start], kind, &mut fresh[kind as usize].0);
    }
    let all: &[_] = &alphabet.classes;
    while dfa.states() < builder.states.count() {
        builder.work += classes;
        if builder.states.count() > budget.states || builder.work + builder.closure.work > budget.work {
            return None;
        }
        let key = builder.states.get(dfa.states() as StateId).to_vec();
        builder.moves(&key[1..], Kind::ALL[key[0] as usize], &mut moves);
        let (starting, alone) = &mut fresh[key[0] as usize];
        let mut output = [0; 7];
        for (kind, _) in &builder.groups {
            let matched = &mut moves.matched[*kind as usize];
            matched.extend_from_slice(&starting.matched[*kind as usize]);
            if !matched.is_empty() {
                matched.sort_unstable();
                matched.dedup();
                output[*kind as usize] = outputs.intern(matched);
            }
        }
        let (own, new, alone) = (&mut moves.targets[..], &starting.targets[..], &mut alone[..]);
        let mut class = 0;
        while class < classes {
            let next = match alone[class] {
                _ if class == classes - 1 => DEAD,
                Some(known) if own[class].is_empty() => known,
                None if own[class].is_empty() => {
                    *alone[class].insert(builder.state(all[class].behind, [&[], &new[class]]))
                }
                _ => {
                    let next = builder.state(all[class].behind, [&own[class], &new[class]]);
                    own[class].clear();
                    next
                }
            };
            dfa.next.push(next);
            dfa.output.push(output[all[class].ahead as usize]);
            class += 1;
        }
    }
    Some(Matcher { dfa, outputs })
}

/// The minimal DFA, unless it is over `budget` before it is minimised.
pub fn minimal(nfa: &Nfa, alphabet: &Alphabet, reports: Reports, budget: Budget) -> Option<Matcher> {
    determinize(nfa, alphabet, reports, budget).map(|Matcher { dfa, outputs }| Matcher { dfa: minimize(&dfa), outputs })
}
