//! The real DFA of a group, as the product of the minimal DFAs of its rules.
//!
//! Two states of a product differ in some rule, whose own reports tell them apart, so the part of a product that can
//! be reached is already minimal. Adding a rule to a group therefore costs one walk, which stops at the budget.

use super::pairs::Pairs;
use crate::{
    analysis::alphabet::{Alphabet, Label, Wide},
    automata::{
        dfa::{Budget, DEAD, Dfa, StateId},
        intern::Interner,
        minimize::minimize,
        nfa::{Nfa, Step},
        subset::{self, Matcher, Reports},
    },
    list::Listed,
};

/// A minimal searching DFA, with one column for all the classes that its own rules cannot tell apart.
#[derive(Clone, Debug)]
pub struct Machine {
    /// The column of each class of the set's alphabet.
    columns: Vec<u32>,
    width: usize,
    next: Vec<StateId>,
    starts: [StateId; 7],
    /// For each state, the rules that have just matched, each with a bit for the kinds ahead that it needs.
    matched: Vec<Vec<(u32, u8)>>,
    /// The states that its rules may take in all. A product has the shares of both sides, and may not exceed them.
    pub share: usize,
}

/// `nfa` over an alphabet of its own, fit only to determinise it, and the class there of each class of `alphabet`.
fn narrow(nfa: &Nfa, alphabet: &Alphabet) -> (Nfa, Alphabet, Vec<u32>) {
    let (mut nfa, mut used) = (nfa.clone(), Pairs::new());
    for step in &mut nfa.steps {
        if let Step::Symbol(label, _) = step {
            *label = Label(used.number(label.0, 0));
        }
    }
    let mut marks: Vec<Vec<u32>> =
        alphabet.classes.iter().map(|class| vec![class.ahead as u32, class.behind as u32]).listed();
    marks[alphabet.end()].clear();
    for &(label, _) in &used.list {
        alphabet.label(Label(label)).iter().for_each(|&class| marks[class].push(label));
    }
    let (mut distinct, mut classes, mut labels) = (Interner::default(), Vec::new(), vec![Vec::new(); used.list.len()]);
    let columns: Vec<u32> = marks.iter().map(|marks| distinct.intern(marks)).listed();
    for (class, &column) in columns.iter().enumerate() {
        if column as usize == classes.len() {
            marks[class].iter().skip(2).for_each(|&label| labels[used.number(label, 0) as usize].push(classes.len()));
            classes.push(alphabet.classes[class].clone());
        }
    }
    (nfa, Alphabet { classes, narrow: Vec::new(), wide: Wide::Bytes, labels, ..*alphabet }, columns)
}

impl Machine {
    /// The DFA of one rule, unless it is over `budget`. If `once`, it dies after the first match.
    pub fn of_rule(rule: u32, nfa: &Nfa, once: bool, alphabet: &Alphabet, budget: Budget) -> Option<Machine> {
        let (nfa, own, columns) = narrow(nfa, alphabet);
        let mut dfa = subset::determinize(&nfa, &own, Reports::Ends, budget)?.dfa;
        if once {
            dfa.next.iter_mut().zip(&dfa.output).filter(|edge| *edge.1 != 0).for_each(|edge| *edge.0 = DEAD);
        }
        let Dfa { classes: width, next, output, starts } = minimize(&dfa);
        let matched = output.chunks(width).map(|row| {
            let (mut kinds, mut class) = (0, 0);
            while class < width {
                if row[class] != 0 {
                    kinds |= 1 << own.classes[class].ahead as u8;
                }
                class += 1;
            }
            if kinds == 0 { Vec::new() } else { vec![(rule, kinds)] }
        });
        Some(Machine { columns, width, next, starts, matched: matched.listed(), share: usize::MAX })
    }

    /// The number of states, the dead one not counted.
    pub fn states(&self) -> usize {
        self.matched.len() - 1
    }

    /// The DFA for the rules of both, unless it has over `limit` states or its share. Adds the steps taken to `work`.
    pub fn product(&self, other: &Machine, limit: usize, work: &mut usize) -> Option<Machine> {
        let share = self.share.saturating_add(other.share);
        let limit = limit.min(share);
        let (mut both, mut pairs) = (Pairs::new(), Pairs::new());
        let columns = self.columns.iter().zip(&other.columns).map(|(&left, &right)| both.number(left, right)).listed();
        pairs.number(DEAD, DEAD);
        let starts = std::array::from_fn(|kind| pairs.number(self.starts[kind], other.starts[kind]));
        let (both, width): (&[(u32, u32)], _) = (&both.list, both.list.len());
        let (mut next, mut row, mut state) = (Vec::new(), vec![DEAD; width], 0);
        let row: &mut [StateId] = &mut row;
        *work += self.columns.len();
        while let Some(&(left, right)) = pairs.list.get(state) {
            if pairs.list.len() - 1 > limit {
                return None;
            }
            let (lefts, rights) =
                (&self.next[left as usize * self.width..], &other.next[right as usize * other.width..]);
            // Neighbouring columns mostly lead to the same pair.
            let (mut last, mut column) = ((DEAD, DEAD, DEAD), 0);
            while column < width {
                let (left, right) = (lefts[both[column].0 as usize], rights[both[column].1 as usize]);
                if left != last.0 || right != last.1 {
                    last = (left, right, pairs.number(left, right));
                }
                row[column] = last.2;
                column += 1;
            }
            next.extend_from_slice(row);
            (state, *work) = (state + 1, *work + width + 16);
        }
        let matched = pairs.list.iter().map(|&(left, right)| {
            let mut rules = self.matched[left as usize].clone();
            rules.extend_from_slice(&other.matched[right as usize]);
            rules
        });
        Some(Machine { columns, width, next, starts, matched: matched.listed(), share })
    }

    /// The same DFA over all the classes of `alphabet`.
    pub fn matcher(&self, alphabet: &Alphabet) -> Matcher {
        let (classes, mut outputs) = (self.columns.len(), Interner::default());
        let (mut next, mut output) = (vec![DEAD; self.matched.len() * classes], vec![0; self.matched.len() * classes]);
        outputs.intern(&[]);
        for (state, matched) in self.matched.iter().enumerate() {
            let (from, to) = (&self.next[state * self.width..], &mut next[state * classes..]);
            let (columns, mut class): (&[u32], _) = (&self.columns, 0);
            while class < classes {
                to[class] = from[columns[class] as usize];
                class += 1;
            }
            if matched.is_empty() {
                continue;
            }
            let mut by_kind = [None; 7];
            for (class, output) in alphabet.classes.iter().zip(&mut output[state * classes..]) {
                *output = *by_kind[class.ahead as usize].get_or_insert_with(|| {
                    let rules = matched.iter().filter(|rule| rule.1 >> class.ahead as u8 & 1 != 0);
                    let mut rules: Vec<u32> = rules.map(|rule| rule.0).listed();
                    rules.sort_unstable();
                    outputs.intern(&rules)
                });
            }
        }
        Matcher { dfa: Dfa { classes, next, output, starts: self.starts }, outputs }
    }
}
