//! Decides how each rule of a set is checked.
//!
//! Alternatives that are anchored at the start go into DFAs that stop early. Of the rest, those with a rare factor go
//! behind one filter, and the others into DFAs that are stepped together. A rule whose DFA explodes runs alone.

use super::{Plan, Role, Subject, filter::Filter};
use crate::{
    Error, Options,
    analysis::{
        alphabet::Label,
        factors::{Column, Factor, Finder},
        shape::Shape,
    },
    automata::{
        dfa::Budget,
        nfa::Nfa,
        subset::{self, Reports},
        table::Table,
    },
    group::grouper::Grouper,
    limits,
    syntax::{
        Parsed,
        bytes::ByteSet,
        look::Look,
        node::{Node, Tree},
        rewrite,
    },
};

/// The most states in the DFA of one group, and the steps spent on a search for fewer groups.
const GROUP: Budget = Budget { states: 4000, work: 10_000_000 };
/// The steps that each rule adds to that search.
const GROUP_WORK_PER_RULE: usize = 30_000;
/// The states that combining rules may add over all groups, which keeps the tables of a large set linear in its size.
const SPARE_STATES: usize = 20_000;
/// When anchored rules do not fit one DFA, it follows each only through this many optional parts.
const OPENING: usize = 2;
/// A rule goes behind the filter if its factor is rarer than this.
const RARE: f64 = 0.02;
/// This many rules run faster on their own programs, which skip, than in a group, which does not.
const FEW: usize = 1;

/// The rules of a set up to this size get code. For more, rustc would take too long.
const CODED: usize = 128;

/// Rules that share a DFA.
#[derive(Clone, Debug)]
pub struct RuleGroup {
    /// Their numbers; plus the number of rules, for one of which the DFA knows only the opening.
    pub rules: Vec<usize>,
    /// The DFA.
    pub table: Table,
}

/// What tells a hit of the filter to be for one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Clue {
    /// The rule.
    pub rule: usize,
    /// What the first byte may be.
    pub first: ByteSet,
    /// The bits of the first eight bytes that are known.
    pub mask: u64,
    /// Those bits.
    pub value: u64,
    /// The most bytes of a match before any factor of the rule.
    pub before: Option<usize>,
    /// Whether there are always that many.
    pub exact: bool,
}

/// Everything that is generated for a set.
#[derive(Clone, Debug)]
pub struct SetPlan {
    /// Each rule alone.
    pub members: Vec<Plan>,
    /// All of them as one alternation.
    pub union: Plan,
    /// The groups that stop early.
    pub anchored: Vec<RuleGroup>,
    /// The groups that read the whole haystack.
    pub floating: Vec<RuleGroup>,
    /// The shared filter, and the rules behind it.
    pub clues: Option<(Filter, Vec<Clue>)>,
    /// The rules that run alone.
    pub loose: Vec<usize>,
}

/// The alternatives of a rule that are anchored at the start, or those that are not.
fn alternatives<S: Clone>(rule: &Node<S>, anchored: bool) -> Option<Node<S>> {
    let branches = rule.branches().iter().filter(|branch| branch.requires(Look::is_start) == anchored);
    let mut branches: Vec<Node<S>> = branches.map(rewrite::earliest).collect();
    if branches.len() > 1 { Some(Node::Alternation(branches)) } else { branches.pop() }
}

/// How every match of `node` begins, up to its first loop or its first `choices` choices of length, and whether that is all of it.
fn opening(node: &Node<Label>, choices: usize) -> (Node<Label>, bool) {
    fn cut(node: &Node<Label>, choices: &mut usize) -> (Node<Label>, bool) {
        match node {
            Node::Alternation(branches) => {
                let cuts: Vec<_> = branches.iter().map(|branch| cut(branch, &mut { *choices })).collect();
                (Node::Alternation(cuts.iter().map(|cut| cut.0.clone()).collect()), cuts.iter().all(|cut| cut.1))
            }
            Node::Concat(items) => {
                let mut whole = true;
                let kept = items.iter().map_while(|item| {
                    let (kept, is_whole) = whole.then(|| cut(item, choices))?;
                    whole = is_whole;
                    Some(kept)
                });
                (Node::concat(kept), whole)
            }
            Node::Repeat(repeat) => {
                let spent = repeat.max.map_or(usize::MAX, |max| (max - repeat.min) as usize);
                match cut(&repeat.node, choices) {
                    (_, true) if spent <= *choices => {
                        *choices -= spent;
                        (node.clone(), true)
                    }
                    (first, _) => (if repeat.min > 0 { first } else { Node::Concat(Vec::new()) }, false),
                }
            }
            _ => (node.clone(), true),
        }
    }
    cut(node, &mut { choices })
}

fn clue(rule: usize, string: &[Column], lead_in: Shape) -> Clue {
    let mut clue =
        Clue { rule, first: string[0].bytes, mask: 0, value: 0, before: lead_in.max, exact: lead_in.fixed().is_some() };
    for (index, column) in string.iter().take(8).enumerate() {
        let first = column.bytes.iter().next().unwrap_or(0);
        let known = !column.bytes.iter().fold(0, |differing, byte| differing | (byte ^ first));
        clue.mask |= u64::from(known) << (8 * index);
        clue.value |= u64::from(first & known) << (8 * index);
    }
    clue
}

/// Puts `rules` into groups whose DFAs fit the budget. Those that do not fit alone are added to `loose`.
fn group(subject: &Subject, rules: &[(usize, Node<Label>)], loose: &mut Vec<usize>) -> Vec<RuleGroup> {
    let budget = Budget { work: GROUP.work + GROUP_WORK_PER_RULE * rules.len(), ..GROUP };
    let (mut grouper, mut groups) = (Grouper::new(rules, &subject.alphabet, budget), Vec::new());
    loose.extend(&grouper.unfit);
    grouper.ration(SPARE_STATES);
    for part in grouper.group(1) {
        let numbers = grouper.numbers(&part.members);
        match Table::new(&part.machine.matcher(&subject.alphabet), &subject.alphabet, &subject.frequencies) {
            Some(table) => groups.push(RuleGroup { rules: numbers, table }),
            None if numbers.len() == 1 => loose.extend(numbers),
            // The DFA fits, but its lists of rules are too long for a table.
            None => {
                let own: Vec<_> = rules.iter().filter(|rule| numbers.binary_search(&rule.0).is_ok()).cloned().collect();
                groups.extend(own.chunks(own.len().div_ceil(2)).flat_map(|half| group(subject, half, loose)));
            }
        }
    }
    groups
}

impl SetPlan {
    /// The plan for these patterns, which have been parsed.
    pub fn new(patterns: &[&str], parsed: &[Parsed], options: &Options) -> Result<SetPlan, Error> {
        let trees: Vec<&Tree> = parsed.iter().map(|parsed| &parsed.tree).collect();
        let subject = Subject::new(&trees, options.bytes)?;
        let role = if patterns.len() <= CODED { Role::OneOfFew } else { Role::OneOfMany };
        let member = |(index, (pattern, parsed)): (usize, (&&str, _))| {
            Plan::new(pattern, parsed, options, role).map_err(|error| error.in_member(index))
        };
        let members = patterns.iter().zip(parsed).enumerate().map(member).collect::<Result<_, _>>()?;

        let (mut anchored, mut floating, mut factors, mut clues) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        // The finder knows sets by address, so the trees that it has seen must outlive it.
        let plain: Vec<Option<Tree>> =
            trees.iter().map(|tree| alternatives(&rewrite::without_groups(tree), false)).collect();
        let mut finder = Finder::new(&subject.frequencies);
        let mut best: Vec<Option<Factor>> =
            plain.iter().map(|tree| tree.as_ref().map(|tree| finder.best(tree))).collect();
        for _ in 0..3 {
            if !finder.avoid_shared(best.iter().flatten()) {
                break;
            }
            for (factor, tree) in best.iter_mut().flatten().zip(plain.iter().flatten()) {
                if finder.is_common(factor) {
                    *factor = finder.best(tree);
                }
            }
        }
        for (rule, (factor, labelled)) in best.into_iter().zip(&subject.plain).enumerate() {
            anchored.extend(alternatives(labelled, true).map(|node| (rule, node)));
            match factor {
                Some(factor) if factor.chance() < RARE => {
                    clues.extend(factor.strings.iter().map(|string| clue(rule, string, factor.lead_in())));
                    factors.push(factor);
                }
                _ => floating.extend(alternatives(labelled, false).map(|node| (rule, node))),
            }
        }
        clues.sort_unstable();
        clues.dedup();
        let clues = Filter::cheapest(&Factor::any(factors), &subject.frequencies)
            .map(|filter| (Filter { before: Vec::new(), ..filter }, clues));
        let all = Nfa::factored(anchored.iter().map(|(rule, node)| (*rule as u32, node)), &subject.alphabet);
        if subset::determinize(&all, &subject.alphabet, Reports::Ends, Budget { work: GROUP.work / 4, ..GROUP })
            .is_none()
        {
            // Rules that are still running multiply each other's states, and a group then runs as long as any of them.
            for (output, node) in &mut anchored {
                let (opening, is_whole) = opening(node, OPENING);
                (*output, *node) = (
                    if is_whole { *output } else { *output + patterns.len() },
                    Node::concat([Node::Look(Look::START), opening]),
                );
            }
        }
        let mut loose = Vec::new();
        if floating.len() <= FEW {
            loose.extend(floating.drain(..).map(|rule| rule.0));
        }
        let (anchored, floating) = (group(&subject, &anchored, &mut loose), group(&subject, &floating, &mut loose));
        loose.iter_mut().for_each(|output| *output %= patterns.len());
        loose.sort_unstable();
        loose.dedup();
        Ok(SetPlan {
            members,
            union: Plan::for_subject(&subject, options, Role::Union)?,
            anchored,
            floating,
            clues,
            loose,
        })
    }

    /// Why the set cannot run without a heap, if it cannot.
    pub fn needs_heap(&self) -> Option<String> {
        if self.members.len() > limits::HEAPLESS_MEMBERS {
            return Some(format!(
                "it has {} patterns, and {} fit without one",
                self.members.len(),
                limits::HEAPLESS_MEMBERS
            ));
        }
        self.members.iter().chain([&self.union]).find_map(Plan::needs_heap)
    }
}
