//! Splits a set into groups whose DFAs are small, after Liu, Liu, Shi, Sun and Guo, "Towards Fast and Optimal
//! Grouping of Regular Expressions via DFA Size Estimation".

pub mod cut;
pub mod estimate;
pub mod grouper;
pub mod machine;
mod pairs;

use crate::{
    Error, Options,
    analysis::alphabet::{Alphabet, Label},
    automata::{dfa::Budget, nfa::Nfa, subject::Subject},
    list::Listed,
    syntax::{self, node::Node, rewrite},
};
use estimate::States;
use grouper::Grouper;

/// The most states that [`group`] builds for one group.
pub const GROUP_STATES: usize = 100_000;
/// The steps that [`group`] may spend on each stage: a few seconds, optimised.
const EFFORT: usize = 1_700_000_000;
/// The most steps of one estimate.
const ESTIMATE_STEPS: usize = 20_000_000;

/// What to aim for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// This many groups, with few states in all. There are fewer if patterns run out, and more if some group would
    /// have over [`GROUP_STATES`].
    Groups(usize),
    /// Few groups, none with more states than this, which is at most [`GROUP_STATES`].
    MaxStates(usize),
}

/// Patterns that share a DFA.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternGroup {
    /// Their ascending indices.
    pub patterns: Vec<usize>,
    /// The estimate for their NFA, unless that is too large to estimate.
    pub estimated_states: Option<usize>,
    /// The states of their minimal searching DFA, the dead one not counted.
    ///
    /// It tells which patterns match, not everywhere that they do: each is cut to its shortest form (`ab+c*` to `ab`),
    /// and one that is anchored at the start is dropped once it has matched.
    pub states: usize,
}

/// A set in groups.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grouping {
    /// The groups, in the order of their first patterns.
    pub groups: Vec<PatternGroup>,
    /// The ascending indices of the patterns that are in no group, because their DFA is too large even alone.
    pub unfit: Vec<usize>,
}

impl Grouping {
    /// The real states of all the groups.
    pub fn total_states(&self) -> usize {
        self.groups.iter().map(|group| group.states).sum()
    }
}

/// The patterns of a set, parsed as bytes, over one alphabet.
pub struct Rules {
    /// The classes.
    pub alphabet: Alphabet,
    /// Each index, with the shortest form of its pattern.
    pub rules: Vec<(usize, Node<Label>)>,
}

impl Rules {
    /// Parses `patterns`, and reports every bad one.
    pub fn new(patterns: &[&str]) -> Result<Rules, Vec<Error>> {
        let parsed = syntax::parse_all(patterns, &Options::new().bytes(true).possessive(false))?;
        let trees: Vec<_> = parsed.iter().map(|parsed| &parsed.tree).listed();
        let Subject { alphabet, plain, .. } = Subject::new(&trees, true).map_err(|error| vec![error])?;
        Ok(Rules { alphabet, rules: plain.iter().map(rewrite::earliest).enumerate().listed() })
    }

    /// A grouper whose DFAs have at most `states`.
    pub fn grouper(&self, states: usize) -> Grouper<'_> {
        Grouper::new(&self.rules, &self.alphabet, Budget { states, work: EFFORT })
    }

    /// The estimated states of one DFA for these patterns, unless they are too large to estimate.
    pub fn estimate(&self, patterns: &[usize]) -> Option<usize> {
        let nfa = Nfa::factored(patterns.iter().map(|&index| (index as u32, &self.rules[index].1)), &self.alphabet);
        States::new(&nfa, &self.alphabet, ESTIMATE_STEPS / 10)?.estimate(ESTIMATE_STEPS)
    }
}

/// The estimated states of the DFA that finds every end of a match of `pattern`, unless it is too large to estimate
/// or no DFA can take it.
pub fn estimate(pattern: &str, options: &Options) -> Result<Option<usize>, Error> {
    let subject = Subject::new(&[&syntax::parse(pattern, options)?.tree], options.bytes)?;
    if subject.exact.is_some() {
        return Ok(None);
    }
    let states = States::new(&subject.nfa, &subject.alphabet, ESTIMATE_STEPS / 10);
    Ok(states.and_then(|states| states.estimate(ESTIMATE_STEPS)))
}

/// Groups `patterns`, which are parsed as bytes. The result is the same on every run and machine.
pub fn group(patterns: &[&str], goal: Goal) -> Result<Grouping, Vec<Error>> {
    let (count, states) = match goal {
        Goal::Groups(0) => return Err(vec![Error::new("no pattern fits in 0 groups", "ask for 1 group or more")]),
        Goal::Groups(count) => (count, GROUP_STATES),
        Goal::MaxStates(states @ 1..=GROUP_STATES) => (1, states),
        Goal::MaxStates(states) => {
            let message = format!("a group cannot have a budget of {states} states");
            return Err(vec![Error::new(message, format!("give a number from 1 to {GROUP_STATES}"))]);
        }
    };
    let rules = Rules::new(patterns)?;
    let mut grouper = rules.grouper(states);
    let groups = grouper.group(count).into_iter().map(|part| {
        let patterns = grouper.numbers(&part.members);
        PatternGroup { estimated_states: rules.estimate(&patterns), states: part.machine.states(), patterns }
    });
    Ok(Grouping { groups: groups.listed(), unfit: grouper.unfit })
}
