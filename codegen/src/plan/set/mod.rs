//! Decides how each rule of a set is checked.
//!
//! Alternatives that are anchored at the start go into DFAs that stop early. Of the rest, those with a rare factor go
//! behind one filter, and the others into strands, or else into DFAs that are stepped together. A rule whose DFA explodes
//! runs alone. If strands can hold the whole set, they take the place of all that wherever they are faster.

mod branches;
pub mod bypass;
pub mod clues;
pub mod pieces;
pub mod strands;

use super::{Plan, Role, Search, Subject};
use crate::{
    Error, Options,
    analysis::alphabet::Label,
    automata::{
        dfa::Budget,
        nfa::Nfa,
        subset::{self, Reports},
        table::Table,
    },
    group::grouper::Grouper,
    limits,
    ordered::{self, Map, PushAll, ToVec},
    syntax::{
        Parsed,
        node::{Node, Tree},
    },
};
use branches::{Branch, branches, keep_openings};
use bypass::Bypass;
use clues::Clues;
use pieces::Piece;
use strands::Weave;

/// The most states in the DFA of one group, and the steps spent on a search for fewer groups.
const GROUP: Budget = Budget { states: 4000, work: 10_000_000 };
/// The steps that each rule adds to that search.
const GROUP_WORK_PER_RULE: usize = 30_000;
/// The states that combining rules may add over all groups, which keeps the tables of a large set linear in its size.
const SPARE_STATES: usize = 20_000;
/// This many rules run faster on their own programs, which skip, than in a group, which does not.
const FEW: usize = 1;
/// The same for rules that are anchored, most of which fail at once.
const FEW_ANCHORED: usize = 4;
/// Strands take the place of groups unless more rules than this need their own programs as well.
const FEW_DOUBTFUL: usize = 2;

/// The rules of a set up to this size get code. For more, rustc would take too long.
const CODED: usize = 128;

/// Rules that share a DFA.
#[derive(Clone, Debug)]
pub struct RuleGroup {
    /// Their numbers, or, where the DFA knows only an opening, twice the number of rules plus that of a piece.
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
    /// The strands that read the whole haystack.
    pub strands: Option<Weave>,
    /// What may run in place of all the rest.
    pub bypass: Option<Bypass>,
    /// The shared filter, and the rules behind it.
    pub clues: Option<Clues>,
    /// What checks the anchored alternatives that no group holds whole.
    pub pieces: Vec<Piece>,
    /// The rules that run alone.
    pub loose: Vec<usize>,
}

/// Whether the `wanted` branches fit one DFA.
fn fit_one_dfa(branches: &[Branch], subject: &Subject, wanted: fn(&Branch) -> bool) -> bool {
    let chosen = branches.iter().zip(&subject.extra).filter(|(branch, _)| wanted(branch));
    let nfa = Nfa::factored(chosen.map(|(branch, node)| (branch.rule as u32, node)), &subject.alphabet);
    subset::determinize(&nfa, &subject.alphabet, Reports::Ends, Budget { work: GROUP.work / 4, ..GROUP }).is_some()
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
                groups.push_all(own.chunks(own.len().div_ceil(2)).flat_map(|half| group(subject, half, loose)));
            }
        }
    }
    groups
}

impl SetPlan {
    /// The plan for these patterns, which have been parsed.
    pub fn new(patterns: &[&str], parsed: &[Parsed], options: &Options) -> Result<SetPlan, Error> {
        let trees: Vec<&Tree> = parsed.iter().map(|parsed| &parsed.tree).into_vec();
        let mut branches: Vec<Branch> =
            trees.iter().enumerate().flat_map(|(rule, tree)| branches(rule, tree, !options.bytes)).into_vec();
        let subject =
            Subject::with_extra(&trees, &branches.iter().map(|branch| &branch.tree).into_vec(), options.bytes)?;
        let role = if patterns.len() <= CODED { Role::OneOfFew } else { Role::OneOfMany };
        let member = |(index, (pattern, parsed)): (usize, (&&str, _))| {
            Plan::new(pattern, parsed, options, role).map_err(|error| error.in_member(index))
        };
        let members: Vec<Plan> = patterns.iter().zip(parsed).enumerate().map(member).collect::<Result<_, _>>()?;

        let crowded = !fit_one_dfa(&branches, &subject, |branch| branch.anchored);
        // Rules that are still running multiply each other's states, and a group then runs as long as any of them.
        let mut nodes = subject.extra.clone();
        let pieces =
            if crowded { pieces::cut(keep_openings(&mut branches, &mut nodes), &members, options) } else { Vec::new() };
        let (mut filtered, mut clues) = clues::choose(&branches, patterns.len(), &subject.frequencies);
        let weave = |wanted: &dyn Fn(usize) -> bool| {
            let chosen = (0..branches.len()).filter(|&index| wanted(index));
            let chosen = chosen.map(|index| (&branches[index], &subject.extra[index]));
            Weave::new(&chosen.into_vec(), patterns.len(), &subject)
        };
        let is_unfiltered = |index: usize| !branches[index].anchored && !filtered[index];
        let unfiltered = (0..branches.len()).filter(|&index| is_unfiltered(index)).map(|index| branches[index].rule);
        let many_unfiltered = ordered::distinct(unfiltered.into_vec()).len() > FEW;
        let strands = many_unfiltered
            .then(|| weave(&is_unfiltered))
            .flatten()
            .filter(|weave| weave.doubtful.len() <= FEW_DOUBTFUL);
        let whole = weave(&|_| true);
        // If a DFA has to read the whole haystack anyway, and all the rules fit in it, nothing else need run.
        let as_one = !crowded && many_unfiltered && strands.is_none() && fit_one_dfa(&branches, &subject, |_| true);
        if as_one {
            (filtered, clues) = (vec![false; branches.len()], None);
        }
        let mut loose = Vec::new();
        let (mut anchored, mut floating) = (Map::<_, Vec<_>>::default(), Map::<_, Vec<_>>::default());
        for ((branch, node), _) in branches.iter().zip(nodes).zip(filtered).filter(|(_, filtered)| !filtered) {
            if branch.splits_chars && strands.is_none() {
                loose.push(branch.rule);
                continue;
            }
            let output = branch.output(patterns.len());
            if branch.anchored && !as_one { &mut anchored } else { &mut floating }.at(output).push(node);
        }
        let [mut anchored, mut floating] = [anchored, floating].map(|rules| {
            rules.into_entries().into_iter().map(|(output, nodes)| (output, Node::Alternation(nodes))).into_vec()
        });
        if strands.is_some() {
            floating.clear();
        } else if floating.len() <= FEW {
            loose.push_all(floating.drain(..).map(|rule| rule.0));
        }
        let rule_of = |output: usize| output.checked_sub(2 * patterns.len()).map_or(output, |piece| pieces[piece].rule);
        let has_code = |member: &Plan| member.anchored_start && matches!(member.search, Search::Code(_));
        if anchored.len() <= FEW_ANCHORED && anchored.iter().all(|rule| has_code(&members[rule_of(rule.0)])) {
            loose.push_all(anchored.drain(..).map(|rule| rule.0));
        }
        let (anchored, floating) = (group(&subject, &anchored, &mut loose), group(&subject, &floating, &mut loose));
        loose.iter_mut().for_each(|output| *output = rule_of(*output));
        let loose = ordered::distinct(loose);
        let union = Plan::for_subject(&subject, options, Role::Union)?;
        let plan = SetPlan { members, union, anchored, floating, strands, bypass: None, clues, pieces, loose };
        Ok(match whole {
            Some(whole) => plan.bypassed(whole, &|| clues::for_all(&branches, patterns.len(), &subject.frequencies)),
            None => plan,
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
