//! RegexGrouper: cuts a set by estimated combining costs, then checks and improves the groups with their real DFAs.
//!
//! Effort is counted in steps, never in time, so the groups are the same on every machine.

use super::{
    cut::Graph,
    estimate::{Relations, States},
    machine::Machine,
};
use crate::{
    analysis::alphabet::{Alphabet, Label},
    automata::{dfa::Budget, nfa::Nfa},
    list::Listed,
    order,
    syntax::{look::Look, node::Node},
};

/// Combining costs are found only within blocks of this many rules, so that their number is linear in the set's size.
const BLOCK: usize = 128;
/// How many partners are tried for a group that might be merged.
const PARTNERS: usize = 4;

struct Rule {
    number: usize,
    nfa: Nfa,
    machine: Machine,
}

/// Rules that share a DFA.
#[derive(Clone, Debug)]
pub struct Part {
    /// Their places among the rules of the grouper.
    pub members: Vec<usize>,
    /// Their DFA.
    pub machine: Machine,
}

/// The rules of a set that have a DFA, and the means to group them.
pub struct Grouper<'a> {
    alphabet: &'a Alphabet,
    rules: Vec<Rule>,
    /// The numbers of the rules that are over the limit alone.
    pub unfit: Vec<usize>,
    limit: usize,
    effort: usize,
    work: usize,
}

impl<'a> Grouper<'a> {
    /// A grouper for numbered rules. No DFA may have more than `budget.states`. Beyond what is linear in the size of
    /// the set, each stage may take about `budget.work` steps.
    pub fn new(rules: &[(usize, Node<Label>)], alphabet: &'a Alphabet, budget: Budget) -> Grouper<'a> {
        let (limit, effort) = (budget.states, budget.work);
        let mut grouper = Grouper { alphabet, rules: Vec::new(), unfit: Vec::new(), limit, effort, work: 0 };
        // Each rule that explodes leaves less for the next, so that a thousand of them fail quickly.
        let mut spare = effort;
        for &(number, ref node) in rules {
            let nfa = Nfa::factored([(number as u32, node)], alphabet);
            let budget =
                Budget { states: 4 * limit + 1000, work: 100_000 + 1000 * nfa.steps.len().min(20_000) + spare / 4 };
            let machine = Machine::of_rule(number as u32, &nfa, node.requires(Look::is_start), alphabet, budget);
            match machine.filter(|machine| machine.states() <= limit) {
                Some(machine) => grouper.rules.push(Rule { number, nfa, machine }),
                None => {
                    grouper.unfit.push(number);
                    spare -= spare / 4;
                }
            }
        }
        grouper
    }

    /// Keeps all the groups together under twice the states that the rules take alone, plus `spare`.
    pub fn ration(&mut self, spare: usize) {
        let each = spare / self.rules.len().max(1);
        self.rules.iter_mut().for_each(|rule| rule.machine.share = 2 * rule.machine.states() + each);
    }

    /// The places of all the rules.
    pub fn everyone(&self) -> Vec<usize> {
        (0..self.rules.len()).listed()
    }

    /// The ascending numbers of some rules.
    pub fn numbers(&self, members: &[usize]) -> Vec<usize> {
        let mut numbers: Vec<usize> = members.iter().map(|&member| self.rules[member].number).listed();
        numbers.sort_unstable();
        numbers
    }

    /// The DFA of some rules, unless there are none or it is over the limit.
    pub fn build(&mut self, members: &[usize]) -> Option<Machine> {
        match members {
            [] => None,
            &[member] => Some(self.rules[member].machine.clone()),
            _ => {
                let (left, right) = members.split_at(members.len() / 2);
                self.build(left)?.product(&self.build(right)?, self.limit, &mut self.work)
            }
        }
    }

    /// The combining cost of each pair. A pair that is too costly to relate is taken to be wholly independent.
    fn graph(&self, members: &[usize]) -> Graph {
        let budget = (self.effort / self.rules.len()).max(5000);
        let states: Vec<Option<States>> =
            members.iter().map(|&member| States::new(&self.rules[member].nfa, self.alphabet, 10 * budget)).listed();
        let mut weights = vec![vec![0; members.len()]; members.len()];
        let size = |index: usize| self.rules[members[index]].machine.states() as u64;
        for (one, other) in (0..members.len()).flat_map(|one| (0..one).map(move |other| (one, other))) {
            let both = states[one].as_ref().zip(states[other].as_ref());
            let relations = both.and_then(|(one, other)| Relations::new(one, other, budget));
            let cost = relations.map_or(size(one) * size(other), |relations| relations.independent() as u64);
            (weights[one][other], weights[other][one]) = (cost, cost);
        }
        Graph { weights }
    }

    /// At most `count` groups, by the estimates alone.
    pub fn cut(&self, count: usize) -> Vec<Vec<usize>> {
        let mut groups = vec![Vec::new(); count.min(self.rules.len())];
        for block in self.everyone().chunks(BLOCK) {
            order::sort_by(&mut groups, &|one, other| one.len().cmp(&other.len()));
            for (group, part) in groups.iter_mut().zip(self.graph(block).cut(count.min(block.len()))) {
                group.extend(part.iter().map(|&index| block[index]));
            }
        }
        groups
    }

    /// Builds the DFA of `members`. If it overflows, cuts them into the fewest groups that are estimated to fit.
    fn fit(&mut self, members: &[usize], parts: &mut Vec<Part>) {
        if let Some(machine) = self.build(members) {
            parts.push(Part { members: members.to_vec(), machine });
        } else if members.len() > BLOCK {
            members.chunks(members.len().div_ceil(2)).for_each(|half| self.fit(half, parts));
        } else if !members.is_empty() {
            let (graph, mut count) = (self.graph(members), 2);
            let alone = |&index: &usize| self.rules[members[index]].machine.states() as u64;
            let share = members.iter().map(|&member| self.rules[member].machine.share).fold(0, usize::saturating_add);
            let cut = loop {
                let cut = graph.cut(count);
                // The mean is held to the limit, so that one costly rule does not scatter all the others.
                let total: u64 = cut.iter().map(|part| part.iter().map(alone).sum::<u64>() + graph.weight(part)).sum();
                if total <= (count * self.limit).min(share) as u64 || count >= members.len() {
                    break cut;
                }
                count += 1 + count / 4;
            };
            for part in cut {
                self.fit(&part.iter().map(|&index| members[index]).listed(), parts);
            }
        }
    }

    /// Joins the smallest groups while they fit, and there are more than `count`.
    fn merge(&mut self, open: &mut Vec<Part>, count: usize) {
        let mut closed = Vec::new();
        while open.len() + closed.len() > count && self.work < self.effort {
            order::sort_by(open, &|one, other| other.machine.states().cmp(&one.machine.states()));
            let Some(smallest) = open.pop() else { break };
            let joined = open.iter_mut().rev().take(PARTNERS).find_map(|part| {
                part.machine = part.machine.product(&smallest.machine, self.limit, &mut self.work)?;
                part.members.extend(&smallest.members);
                Some(())
            });
            closed.extend(joined.is_none().then_some(smallest));
        }
        open.append(&mut closed);
    }

    /// Moves each rule to the group where it really adds the fewest states. Tells whether any moved.
    fn improve(&mut self, parts: &mut [Part]) -> bool {
        let mut moved = false;
        for home in 0..parts.len() {
            for member in parts[home].members.clone() {
                if self.work >= self.effort {
                    return false;
                }
                let members: Vec<usize> = parts[home].members.iter().copied().filter(|&rule| rule != member).listed();
                let Some(machine) = self.build(&members) else { continue };
                let (mut cost, mut best) = (parts[home].machine.states() - machine.states(), None);
                for (index, part) in parts.iter().enumerate().filter(|&(index, _)| index != home) {
                    let limit = (part.machine.states() + cost).saturating_sub(1).min(self.limit);
                    if let Some(joined) = part.machine.product(&self.rules[member].machine, limit, &mut self.work) {
                        cost = joined.states() - part.machine.states();
                        best = Some((index, joined));
                    }
                }
                if let Some((index, joined)) = best {
                    parts[index].members.push(member);
                    (parts[index].machine, parts[home], moved) = (joined, Part { members, machine }, true);
                }
            }
        }
        moved
    }

    /// `count` groups, or as few more as the search finds to fit the limit, in the order of their first rules.
    pub fn group(&mut self, count: usize) -> Vec<Part> {
        let mut parts = Vec::new();
        for members in if count > 1 { self.cut(count) } else { vec![self.everyone()] } {
            self.fit(&members, &mut parts);
        }
        self.work = 0;
        while parts.len() > 1 {
            self.merge(&mut parts, count);
            if !self.improve(&mut parts) {
                break;
            }
        }
        order::sort_by(&mut parts, &|one, other| one.members.iter().min().cmp(&other.members.iter().min()));
        parts
    }
}
