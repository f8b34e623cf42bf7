//! Decides how each rule of a set is checked.
//!
//! Alternatives that are anchored at the start go into DFAs that stop early. Of the rest, those with a rare factor go
//! behind one filter, and the others into DFAs that are stepped together. A rule whose DFA explodes runs alone.

use super::{
    Plan, Role, Subject,
    clues::{self, Branch, Clues},
};
use crate::{
    Error, Options,
    analysis::{alphabet::Label, shape::Shape},
    automata::{
        dfa::Budget,
        nfa::Nfa,
        subset::{self, Reports},
        table::Table,
    },
    group::grouper::Grouper,
    limits,
    ordered::{self, Map, ToVec},
    syntax::{
        Parsed,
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
const OPENING: usize = 4;
/// This many rules run faster on their own programs, which skip, than in a group, which does not.
const FEW: usize = 1;
/// The same for rules that are anchored, most of which fail at once.
const FEW_ANCHORED: usize = 4;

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
    pub clues: Option<Clues>,
    /// The rules that run alone.
    pub loose: Vec<usize>,
}

/// The alternatives of a rule, each cut to what decides whether it matches. `^a(b|c.*d)` counts as `^ab|^ac.*d`.
fn branches(rule: usize, tree: &Tree) -> Vec<Branch> {
    let mut trees = Vec::new();
    for branch in rewrite::without_groups(tree).branches() {
        match branch.items() {
            [opening @ .., last @ Node::Alternation(inner)]
                if inner.len() <= 64
                    && opening.iter().map(Node::size).sum::<usize>() <= 32
                    && matches!(opening.first(), Some(Node::Look(_)))
                    && (opening.len() == 1 || Shape::of(last).max.is_none()) =>
            {
                trees.extend(inner.iter().map(|inner| Node::concat(opening.iter().chain([inner]).cloned())));
            }
            _ => trees.push(branch.clone()),
        }
    }
    trees
        .iter()
        .map(|tree| Branch { rule, anchored: tree.requires(Look::is_start), tree: rewrite::earliest(tree) })
        .into_vec()
}

/// How every match of `node` begins, up to its first loop or its first `choices` choices of length, and whether that is all of it.
fn opening(node: &Node<Label>, choices: usize) -> (Node<Label>, bool) {
    fn cut(node: &Node<Label>, choices: &mut usize) -> (Node<Label>, bool) {
        match node {
            Node::Alternation(branches) => {
                let cuts: Vec<_> = branches.iter().map(|branch| cut(branch, &mut { *choices })).into_vec();
                (Node::Alternation(cuts.iter().map(|cut| cut.0.clone()).into_vec()), cuts.iter().all(|cut| cut.1))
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
                let own: Vec<_> =
                    rules.iter().filter(|rule| numbers.binary_search(&rule.0).is_ok()).cloned().into_vec();
                groups.extend(own.chunks(own.len().div_ceil(2)).flat_map(|half| group(subject, half, loose)));
            }
        }
    }
    groups
}

impl SetPlan {
    /// The plan for these patterns, which have been parsed.
    pub fn new(patterns: &[&str], parsed: &[Parsed], options: &Options) -> Result<SetPlan, Error> {
        let trees: Vec<&Tree> = parsed.iter().map(|parsed| &parsed.tree).into_vec();
        let branches: Vec<Branch> = trees.iter().enumerate().flat_map(|(rule, tree)| branches(rule, tree)).into_vec();
        let subject =
            Subject::with_extra(&trees, &branches.iter().map(|branch| &branch.tree).into_vec(), options.bytes)?;
        let role = if patterns.len() <= CODED { Role::OneOfFew } else { Role::OneOfMany };
        let member = |(index, (pattern, parsed)): (usize, (&&str, _))| {
            Plan::new(pattern, parsed, options, role).map_err(|error| error.in_member(index))
        };
        let members: Vec<Plan> = patterns.iter().zip(parsed).enumerate().map(member).collect::<Result<_, _>>()?;

        let fits = |wanted: fn(&Branch) -> bool| {
            let chosen = branches.iter().zip(&subject.extra).filter(|(branch, _)| wanted(branch));
            let nfa = Nfa::factored(chosen.map(|(branch, node)| (branch.rule as u32, node)), &subject.alphabet);
            subset::determinize(&nfa, &subject.alphabet, Reports::Ends, Budget { work: GROUP.work / 4, ..GROUP })
                .is_some()
        };
        let crowded = !fits(|branch| branch.anchored);
        let (mut filtered, mut clues) = clues::choose(&branches, crowded, &subject.frequencies);
        // If a DFA has to read the whole haystack anyway, and all the rules fit in it, nothing else need run.
        let unfiltered = branches.iter().zip(&filtered).filter(|(branch, filtered)| !branch.anchored && !**filtered);
        let as_one = !crowded
            && ordered::distinct(unfiltered.map(|(branch, _)| branch.rule).into_vec()).len() > FEW
            && fits(|_| true);
        if as_one {
            (filtered, clues) = (vec![false; branches.len()], None);
        }
        let (mut anchored, mut floating) = (Map::<_, Vec<_>>::default(), Map::<_, Vec<_>>::default());
        for ((branch, node), _) in branches.iter().zip(&subject.extra).zip(filtered).filter(|(_, filtered)| !filtered) {
            // Rules that are still running multiply each other's states, and a group then runs as long as any of them.
            let (output, node) = match (branch.anchored && crowded).then(|| opening(node, OPENING)) {
                Some((opening, false)) => {
                    (branch.rule + patterns.len(), Node::concat([Node::Look(Look::START), opening]))
                }
                _ => (branch.rule, node.clone()),
            };
            if branch.anchored && !as_one { &mut anchored } else { &mut floating }.at(output).push(node);
        }
        let [mut anchored, mut floating] = [anchored, floating].map(|rules| {
            rules.into_entries().into_iter().map(|(output, nodes)| (output, Node::Alternation(nodes))).into_vec()
        });
        let mut loose = Vec::new();
        if floating.len() <= FEW {
            loose.extend(floating.drain(..).map(|rule| rule.0));
        }
        if anchored.len() <= FEW_ANCHORED && anchored.iter().all(|rule| members[rule.0 % patterns.len()].anchored_start)
        {
            loose.extend(anchored.drain(..).map(|rule| rule.0));
        }
        let (anchored, floating) = (group(&subject, &anchored, &mut loose), group(&subject, &floating, &mut loose));
        loose.iter_mut().for_each(|output| *output %= patterns.len());
        let loose = ordered::distinct(loose);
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
