//! DFAestimator: the size of a DFA, from how the states of its NFA are related.
//!
//! The language of a state is the set of strings that lead to it. Only states whose languages overlap, with neither
//! inside the other, multiply DFA states: those inside `a.*b` and `c.*d` do, those of `^ab` and `^cd` do not. The
//! estimate is the number of states plus the number of such independent pairs.
//!
//! Overlap is exact: it holds for the pairs that one string reaches. Inclusion is the largest relation in which each
//! way into one state is matched by ways into the other from including states. As in the paper, that misses a
//! language that is covered only by a union. Assertions other than the two ends of the haystack are taken to hold.

use super::pairs::Pairs;
use crate::{
    analysis::alphabet::Alphabet,
    automata::nfa::{Closure, Nfa, Step},
    list::Listed,
    order,
    syntax::look::{Kind, Look},
};

/// How the language of one state lies to that of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// They are never active together.
    Exclusive,
    /// They are always active together.
    Equivalent,
    /// The first is active whenever the second is.
    Includes,
    /// The second is active whenever the first is.
    Included,
    /// Each may be active with or without the other.
    Independent,
}

/// The state at the other end, and the classes as two words of bits. Classes past 256 share bits.
type Edge = (u32, u128, u128);

/// A searching NFA without empty transitions, its states in breadth-first order.
#[derive(Clone, Debug)]
pub struct States {
    /// How many are active before any input. They come first: one that stays active if a match may start anywhere,
    /// then one that does not if a match may be anchored.
    initial: u32,
    out: Vec<Vec<Edge>>,
    into: Vec<Vec<Edge>>,
}

impl States {
    /// The states of `nfa`, unless finding them takes more than `budget` steps.
    pub fn new(nfa: &Nfa, alphabet: &Alphabet, budget: usize) -> Option<States> {
        let loosen = |step: &Step| match *step {
            Step::Look(look, next) if !look.is_start() && !look.is_end() => Step::Look(Look::ALWAYS, next),
            other => other,
        };
        let nfa = Nfa { steps: nfa.steps.iter().map(loosen).listed(), start: nfa.start };
        let (mut closure, mut bits) = (Closure::new(&nfa), vec![None; alphabet.labels.len()]);
        let mut leaving = |node, behind| {
            let mut edges: Vec<Edge> = Vec::new();
            closure.reset();
            closure.walk(node, behind, Kind::Other, |step, _| {
                if let Step::Symbol(label, next) = step {
                    let [low, high] = *bits[label.0 as usize].get_or_insert_with(|| {
                        let mut words = [0u128; 2];
                        alphabet.label(label).iter().for_each(|class| words[class / 128 % 2] |= 1 << (class % 128));
                        words
                    });
                    edges.extend((low | high != 0).then_some((next, low, high)));
                }
                true
            });
            order::sort_by(&mut edges, &Ord::cmp);
            (closure.work <= budget).then_some(edges)
        };
        let (anywhere, mut anchored) = (leaving(nfa.start, Kind::Other)?, leaving(nfa.start, Kind::Edge)?);
        anchored.retain(|edge| anywhere.binary_search(edge).is_err());
        let floats = !anywhere.is_empty() || anchored.is_empty();
        let mut out = Vec::from_iter(floats.then_some(anywhere));
        out.extend((!anchored.is_empty()).then_some(anchored));

        let (initial, mut numbers, mut state) = (out.len() as u32, vec![0; nfa.steps.len()], 0);
        while state < out.len() {
            for index in 0..out[state].len() {
                let node = out[state][index].0;
                if numbers[node as usize] == 0 {
                    numbers[node as usize] = out.len() as u32;
                    out.push(leaving(node, Kind::Other)?);
                }
                out[state][index].0 = numbers[node as usize];
            }
            state += 1;
        }
        out[0].extend(floats.then_some((0, u128::MAX, u128::MAX)));
        let mut into = vec![Vec::new(); out.len()];
        for (state, edges) in (0..).zip(&out) {
            edges.iter().for_each(|&(next, low, high)| into[next as usize].push((state, low, high)));
        }
        Some(States { initial, out, into })
    }

    /// The number of states: the paper's |Q|.
    pub fn count(&self) -> usize {
        self.out.len()
    }

    /// The estimated size of the DFA, |Q| + |E|, unless that takes more than `budget` steps.
    pub fn estimate(&self, budget: usize) -> Option<usize> {
        Some(self.count() + Relations::new(self, self, budget)?.independent() / 2)
    }
}

/// The relation of each state of one NFA to each of another, which may be the same.
pub struct Relations {
    /// The pairs that are not exclusive.
    together: Pairs,
    /// For each, whether the left is inside the right, and whether the right is inside the left.
    inside: Vec<[bool; 2]>,
}

impl Relations {
    /// The relations, unless finding them takes more than `budget` steps.
    pub fn new(left: &States, right: &States, budget: usize) -> Option<Relations> {
        let (mut together, mut inside, mut work) = (Pairs::new(), Vec::new(), 0);
        for pair in 0..left.initial * right.initial {
            together.number(pair / right.initial, pair % right.initial);
        }
        let (left_out, right_out): (&[Vec<Edge>], &[Vec<Edge>]) = (&left.out, &right.out);
        while let Some(&(p, q)) = together.list.get(inside.len()) {
            inside.push([p >= left.initial || q < right.initial, q >= right.initial || p < left.initial]);
            let (ones, others): (&[Edge], &[Edge]) = (&left_out[p as usize], &right_out[q as usize]);
            work += 4 + ones.len() * others.len();
            if work > budget {
                return None;
            }
            let mut index = 0;
            while index < ones.len() * others.len() {
                let (one, other) = (&ones[index / others.len()], &others[index % others.len()]);
                if one.1 & other.1 | one.2 & other.2 != 0 {
                    together.number(one.0, other.0);
                }
                index += 1;
            }
        }
        let (left_into, right_into): (&[Vec<Edge>], &[Vec<Edge>]) = (&left.into, &right.into);
        let (list, flags, mut changed): (&[_], &mut [[bool; 2]], _) = (&together.list, &mut inside, true);
        while std::mem::take(&mut changed) {
            let mut index = 0;
            while index < 2 * list.len() {
                let (pair, side) = (index / 2, index % 2);
                if flags[pair][side] {
                    let ways: [&[Edge]; 2] = [&left_into[list[pair].0 as usize], &right_into[list[pair].1 as usize]];
                    work += ways[0].len() * ways[1].len();
                    flags[pair][side] = covered(ways, side, &together, flags);
                    changed |= !flags[pair][side];
                }
                if work > budget {
                    return None;
                }
                (index, work) = (index + 1, work + 1);
            }
        }
        Some(Relations { together, inside })
    }

    /// How state `left` of the first NFA lies to state `right` of the second.
    pub fn of(&self, left: u32, right: u32) -> Relation {
        match self.together.find(left, right).map(|pair| self.inside[pair]) {
            None => Relation::Exclusive,
            Some([true, true]) => Relation::Equivalent,
            Some([false, true]) => Relation::Includes,
            Some([true, false]) => Relation::Included,
            Some([false, false]) => Relation::Independent,
        }
    }

    /// The number of independent pairs. Between the NFAs of two rules, it is the cost of combining them.
    pub fn independent(&self) -> usize {
        self.inside.iter().filter(|flags| !flags[0] && !flags[1]).count()
    }
}

/// Whether every class of every way in on `side` also enters the other side, from a state that includes its source.
fn covered(ways: [&[Edge]; 2], side: usize, together: &Pairs, inside: &[[bool; 2]]) -> bool {
    let (own, others, mut index) = (ways[side], ways[1 - side], 0);
    while index < own.len() {
        let ((source, mut low, mut high), mut at) = (own[index], 0);
        while low | high != 0 {
            if at == others.len() {
                return false;
            }
            let other = &others[at];
            if low & other.1 | high & other.2 != 0 {
                let (left, right) = if side == 0 { (source, other.0) } else { (other.0, source) };
                if matches!(together.find(left, right), Some(pair) if inside[pair][side]) {
                    (low, high) = (low & !other.1, high & !other.2);
                }
            }
            at += 1;
        }
        index += 1;
    }
    true
}
