//! Puts the rules of a set into groups that share a DFA.

use crate::{
    analysis::{
        alphabet::{Alphabet, Label},
        frequency::Frequencies,
    },
    automata::{
        dfa::Budget,
        nfa::Nfa,
        subset::{self, Reports},
        table::Table,
    },
    group::grouper::Grouper,
    list::Listed,
    syntax::node::Node,
};

/// The most states in the DFA of one group, and the steps spent on a search for fewer groups.
const GROUP: Budget = Budget { states: 4000, work: 10_000_000 };
/// The steps that each rule adds to that search.
const GROUP_WORK_PER_RULE: usize = 30_000;
/// The states that combining rules may add over all groups, which keeps the tables of a large set linear in its size.
const SPARE_STATES: usize = 20_000;

/// Rules that share a DFA.
#[derive(Clone, Debug)]
pub struct RuleGroup {
    /// Their numbers, or, where the DFA knows only an opening, twice the number of rules plus that of a piece.
    pub rules: Vec<usize>,
    /// The DFA.
    pub table: Table,
}

/// Whether these rules, each with its number, fit one DFA.
pub(super) fn fit_one_dfa<'a>(rules: impl Iterator<Item = (u32, &'a Node<Label>)>, alphabet: &Alphabet) -> bool {
    let budget = Budget { work: GROUP.work / 4, ..GROUP };
    subset::determinize(&Nfa::factored(rules, alphabet), alphabet, Reports::Ends, budget).is_some()
}

/// Puts `rules` into groups whose DFAs fit the budget. Those that do not fit alone are added to `loose`.
pub(super) fn group(
    alphabet: &Alphabet,
    frequencies: &Frequencies,
    rules: &[(usize, Node<Label>)],
    loose: &mut Vec<usize>,
) -> Vec<RuleGroup> {
    let budget = Budget { work: GROUP.work + GROUP_WORK_PER_RULE * rules.len(), ..GROUP };
    let (mut grouper, mut groups) = (Grouper::new(rules, alphabet, budget), Vec::new());
    loose.extend(&grouper.unfit);
    grouper.ration(SPARE_STATES);
    for part in grouper.group(1) {
        let numbers = grouper.numbers(&part.members);
        match Table::new(&part.machine.matcher(alphabet), alphabet, frequencies) {
            Some(table) => groups.push(RuleGroup { rules: numbers, table }),
            None if numbers.len() == 1 => loose.extend(numbers),
            // The DFA fits, but its lists of rules are too long for a table.
            None => {
                let own: Vec<_> = rules.iter().filter(|rule| numbers.binary_search(&rule.0).is_ok()).cloned().listed();
                groups.extend(
                    own.chunks(own.len().div_ceil(2)).flat_map(|half| group(alphabet, frequencies, half, loose)),
                );
            }
        }
    }
    groups
}
