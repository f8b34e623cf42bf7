//! Decides how each rule of a set is checked.
//!
//! Alternatives that are anchored at either end go into DFAs that stop early. Of the rest, those with a rare factor go
//! behind one filter, and the others into strands, or else into DFAs that are stepped together. A rule whose DFA explodes
//! runs alone. Strands for the whole set, or else the floor, take the place of all that wherever they are faster.

mod branches;
pub mod bypass;
pub mod filter;
pub mod groups;
pub mod outline;
pub mod pieces;
pub mod strands;

use self::{
    branches::{Branch, Opening, branches, keep_openings},
    bypass::{Bypass, Ways},
    filter::SharedFilter,
    groups::{RuleGroup, fit_one_dfa, group},
    outline::Outline,
    pieces::Piece,
    strands::Weave,
};
use super::{budget::Role, program::Plan, scanner::Scanner, strategy::verifier::Verifier};
use crate::{
    Error, Options,
    analysis::alphabet::Label,
    automata::subject::Subject,
    limits,
    list::Listed,
    order,
    order::Map,
    syntax::{
        Parsed,
        node::{Node, Tree},
        rewrite,
    },
};

/// This many rules run faster on their own programs, which skip, than in a group, which does not.
const FEW: usize = 1;
/// The same for rules that are anchored, most of which fail at once.
const FEW_ANCHORED: usize = 4;
/// Strands take the place of groups unless more rules than this need their own programs as well.
const FEW_DOUBTFUL: usize = 2;

/// Anchored rules that do not fit one DFA whole are cut to the first of these with which they do, or else to the last.
const OPENINGS: [Opening; 2] =
    [Opening { choices: 4, narrow_loops: true }, Opening { choices: 4, narrow_loops: false }];

/// The rules of a set up to this size get code. For more, rustc would take too long.
const CODED: usize = 128;

/// Everything that is generated for a set.
#[derive(Clone, Debug)]
pub struct SetPlan {
    /// Each rule alone.
    pub members: Vec<Plan>,
    /// All of them as one alternation.
    pub union: Plan,
    /// The groups that stop early.
    pub anchored: Vec<RuleGroup>,
    /// The same for anchored rules that the filter finds on a line.
    pub anchored_if_long: Vec<RuleGroup>,
    /// Whether the filter finds no others.
    pub filters_only_lines: bool,
    /// The groups that read back from the end, and stop early.
    pub at_end: Vec<RuleGroup>,
    /// The groups that read the whole haystack.
    pub floating: Vec<RuleGroup>,
    /// The strands that read the whole haystack.
    pub strands: Option<Weave>,
    /// What may run in place of all the rest.
    pub bypass: Option<Bypass>,
    /// What the DFA is built from, if that is the bypass.
    pub outline: Option<Outline>,
    /// The shared filter, and the rules behind it.
    pub filter: Option<SharedFilter>,
    /// What checks the anchored alternatives that no group holds whole.
    pub pieces: Vec<Piece>,
    /// The rules that run alone.
    pub loose: Vec<usize>,
}

/// The tree over labels of each branch, with the anchored ones cut to fit one DFA, and the numbers of those that were.
///
/// Rules that are still running multiply each other's states, and a group then runs as long as any of them.
fn openings(branches: &[Branch], subject: &Subject) -> (Vec<Node<Label>>, Vec<usize>) {
    let (mut nodes, mut cut) = (subject.extra.clone(), Vec::new());
    for reach in OPENINGS {
        let anchored = branches.iter().zip(&nodes).filter(|(branch, _)| branch.anchored);
        if fit_one_dfa(anchored.map(|(branch, node)| (branch.rule as u32, node)), &subject.alphabet) {
            break;
        }
        nodes.clone_from(&subject.extra);
        cut = keep_openings(branches, &mut nodes, reach, &subject.alphabet);
    }
    (nodes, cut)
}

impl SetPlan {
    /// The plan for these patterns, which have been parsed.
    pub fn new(patterns: &[&str], parsed: &[Parsed], options: &Options) -> Result<SetPlan, Error> {
        let trees: Vec<&Tree> = parsed.iter().map(|parsed| &parsed.tree).listed();
        // A rule with look-around or an atomic group runs alone.
        let scoped: Vec<usize> = (0..trees.len()).filter(|&rule| trees[rule].has_scope()).listed();
        let mut branches: Vec<Branch> = trees
            .iter()
            .enumerate()
            .filter(|(_, tree)| !tree.has_scope())
            .flat_map(|(rule, tree)| branches(rule, tree, !options.bytes))
            .listed();
        let subject = Subject::with_extra(&trees, &branches.iter().map(|branch| &branch.tree).listed(), options.bytes)?;
        let role = if patterns.len() <= CODED { Role::OneOfFew } else { Role::OneOfMany };
        let member = |(index, (pattern, parsed)): (usize, (&&str, _))| {
            Plan::new(pattern, parsed, options, role).map_err(|error| error.in_member(index))
        };
        let members: Vec<Plan> = patterns.iter().zip(parsed).enumerate().map(member).collect::<Result<_, _>>()?;

        let (nodes, cut) = openings(&branches, &subject);
        let cut: Vec<&mut Branch> = branches
            .iter_mut()
            .enumerate()
            .filter(|(index, _)| cut.binary_search(index).is_ok())
            .map(|it| it.1)
            .listed();
        let pieces = pieces::cut(cut, &members, options);
        let (mut filtered, mut filter) = filter::choose(&branches, &subject.frequencies);
        let weave = |wanted: &dyn Fn(usize) -> bool| {
            let chosen = (0..branches.len()).filter(|&index| wanted(index));
            let chosen: Vec<_> = chosen.map(|index| (&branches[index], &subject.extra[index])).listed();
            Weave::new(&chosen, patterns.len(), &subject)
        };
        let is_unfiltered = |index: usize| !branches[index].anchored && !branches[index].at_end && !filtered[index];
        let unfiltered = (0..branches.len()).filter(|&index| is_unfiltered(index)).map(|index| branches[index].rule);
        let many_unfiltered = order::distinct(unfiltered.listed()).len() > FEW;
        let strands = many_unfiltered
            .then(|| weave(&is_unfiltered))
            .flatten()
            .filter(|weave| weave.doubtful.len() <= FEW_DOUBTFUL);
        let whole = weave(&|_| true);
        // If a DFA has to read the whole haystack anyway, and all the rules fit in it, nothing else need run.
        let all = branches.iter().map(|branch| branch.rule as u32).zip(&subject.extra);
        let as_one = pieces.is_empty() && many_unfiltered && strands.is_none() && fit_one_dfa(all, &subject.alphabet);
        if as_one {
            (filtered, filter) = (vec![false; branches.len()], None);
        }

        let (mut loose, mut lists) = (scoped.clone(), <[Map<usize, Vec<Node<Label>>>; 4]>::default());
        let filters_only_lines = branches.iter().zip(&filtered).all(|(branch, &filtered)| branch.anchored || !filtered);
        for ((branch, node), is_filtered) in branches.iter().zip(nodes).zip(filtered) {
            let is_floating = as_one || !branch.anchored && !branch.at_end;
            match () {
                _ if is_filtered && branch.anchored => lists[3].or_default(branch.output()).push(node),
                _ if is_filtered || is_floating && strands.is_some() => {}
                _ if branch.splits_chars && !branch.anchored => loose.push(branch.rule),
                _ if is_floating => lists[2].or_default(branch.rule).push(node),
                _ if branch.at_end => lists[1].or_default(branch.rule).push(rewrite::reversed(&node)),
                _ => lists[0].or_default(branch.output()).push(node),
            }
        }
        let [mut anchored, at_end, mut floating, anchored_if_long] = lists.map(|rules| {
            rules.into_entries().into_iter().map(|(output, nodes)| (output, Node::Alternation(nodes))).listed()
        });
        if floating.len() <= FEW {
            loose.extend(floating.drain(..).map(|rule| rule.0));
        }
        let rule_of = |output: usize| output.checked_sub(2 * patterns.len()).map_or(output, |piece| pieces[piece].rule);
        let is_quick = |member: &Plan| {
            member.search.anchored_start && !matches!(member.search.strategy.verifier(), None | Some(Verifier::Lazy))
        };
        if anchored.len() <= FEW_ANCHORED && anchored.iter().all(|rule| is_quick(&members[rule_of(rule.0)])) {
            loose.extend(anchored.drain(..).map(|rule| rule.0));
        }
        let Subject { alphabet, frequencies, .. } = &subject;
        let anchored = group(alphabet, frequencies, &anchored, &mut loose);
        let anchored_if_long = group(alphabet, frequencies, &anchored_if_long, &mut loose);
        let at_end = group(&alphabet.mirrored(), frequencies, &at_end, &mut loose);
        let floating = group(alphabet, frequencies, &floating, &mut loose);
        let loose = order::distinct(loose.into_iter().map(rule_of).listed());
        let union = Plan::for_subject(&subject, Vec::new(), options, Role::Union)?;
        let plan = SetPlan {
            members,
            union,
            anchored,
            anchored_if_long,
            filters_only_lines,
            at_end,
            floating,
            strands,
            bypass: None,
            outline: None,
            filter,
            pieces,
            loose,
        };
        let plan =
            if scoped.is_empty() { plan.bypassed(whole, || filter::for_all(&branches, frequencies)) } else { plan };
        let is_lazy = plan.bypass.as_ref().is_some_and(|bypass| bypass.strands.is_none())
            && !matches!(plan.union.scanner, Scanner::Table(_));
        Ok(SetPlan { outline: is_lazy.then(|| Outline::new(&subject)).flatten(), ..plan })
    }

    fn ways(&self) -> Ways<'_> {
        let groups = (self.anchored.len() + self.at_end.len(), self.floating.len());
        Ways {
            members: &self.members,
            groups,
            filter: self.filter.as_ref(),
            strands: self.strands.as_ref(),
            loose: &self.loose,
        }
    }

    /// The plan that uses `whole`, the strands of all the rules, or else the floor, wherever that is faster.
    ///
    /// If the strands are so everywhere, the other ways make room for `last_filter`, which must find all the rules.
    fn bypassed(mut self, whole: Option<Weave>, last_filter: impl FnOnce() -> Option<SharedFilter>) -> SetPlan {
        if let Some(strands) = whole.as_ref().filter(|whole| self.ways().lose_to(whole)) {
            let (anchored, anchored_if_long, filters_only_lines, at_end, floating, pieces, loose) = Default::default();
            self = SetPlan {
                anchored,
                anchored_if_long,
                filters_only_lines,
                at_end,
                floating,
                pieces,
                loose,
                filter: last_filter(),
                strands: None,
                ..self
            };
            if self.filter.is_none() || self.ways().lose_to(strands) {
                return SetPlan { filter: None, strands: whole, ..self };
            }
        }
        // The floor of a set would report an empty match inside a character, and cannot beat a lone DFA.
        let has_pass =
            whole.is_some() || self.union.search.shape.min > 0 && (self.filter.is_some() || self.floating.len() != 1);
        let bypass = has_pass.then(|| self.ways().bypass(whole, !self.pieces.is_empty())).flatten();
        SetPlan { bypass, ..self }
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
