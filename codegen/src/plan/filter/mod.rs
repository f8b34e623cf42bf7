//! Chooses how to look for a factor.

mod pairs;
mod prefixes;
mod probes;
mod test;

use self::test::Candidate;
pub use self::test::{Probe, Probes, Test};
use super::cost;
use crate::{
    analysis::{
        alphabet::{byte_pairs, lead_byte},
        factors::{Column, Factor, Finder},
        frequency::Frequencies,
        shape::Shape,
    },
    syntax::{
        bytes::ByteSet,
        node::{Node, Set, Tree},
    },
};

/// The contents of the runtime's `Filter`.
#[derive(Clone, Debug)]
pub struct Filter {
    /// How offsets are tested.
    pub test: Test,
    /// How many bytes from an offset the test reads.
    pub reach: usize,
    /// The fewest bytes before the factor.
    pub least_before: usize,
    /// What stands before it, last part first; empty if its length is fixed.
    pub before: Vec<Shape>,
    /// The number of strings that it looks for.
    pub strings: usize,
    /// The estimated chance of a hit at an offset.
    pub hits: f64,
    /// Its estimated nanoseconds for each byte.
    pub cost: f64,
    /// The same if it has no hits.
    pub least_cost: f64,
}

impl Filter {
    /// The cheapest filter for a pattern without groups, if any beats trying each byte with which it can start.
    pub(super) fn new(tree: &Tree, frequencies: &Frequencies, large: bool) -> Option<Filter> {
        let mut finder = Finder::new(frequencies);
        let (front, best) = (finder.front(tree), finder.best(tree));
        let firsts = front
            .strings
            .iter()
            .fold(ByteSet::EMPTY, |firsts, string| firsts | string.first().map_or(ByteSet::ALL, |column| column.bytes));
        let none = cost::NO_FILTER + frequencies.chance(firsts) * cost::HIT;
        let factors = [Some(&front), Some(&best).filter(|best| !best.before.is_empty())];
        let filters = factors.into_iter().flatten().filter_map(|factor| Filter::cheapest(factor, frequencies, large));
        filters
            .min_by(|one, other| one.cost.total_cmp(&other.cost))
            .filter(|filter| filter.cost < none.min(cost::HIT / 2.0))
            .map(|filter| filter.sharpened(tree))
    }

    /// Sharpens a test of the first byte alone, which in most scripts passes every letter, to one of the first character.
    fn sharpened(self, tree: &Tree) -> Filter {
        let is_first_byte =
            matches!(self.test, Test::Probes(_)) && self.reach == 1 && self.least_before == 0 && self.before.is_empty();
        let Some(set) =
            first_set(tree).filter(|set| is_first_byte && set.chars.len() > 64 && !set.bytes.contains(b'0'))
        else {
            return self;
        };
        let (mut bytes, pairs) = (set.bytes, byte_pairs(&set.chars));
        for &(low, high) in set.chars.iter().filter(|range| range.1 >= 0x800) {
            bytes |= ByteSet::range(lead_byte(low.max(0x800)), lead_byte(high));
        }
        Filter { test: Test::Chars { bytes, pairs }, reach: 2, ..self }
    }

    /// `large` allows the filters whose tables take tens of kilobytes.
    pub(super) fn cheapest(factor: &Factor, frequencies: &Frequencies, large: bool) -> Option<Filter> {
        let shortest = factor.strings.iter().map(Vec::len).min().filter(|&len| len > 0)?;
        let longest = factor.strings.iter().map(Vec::len).max()?.min(factor.least_after);
        let mut candidates = probes::candidates(factor, longest, frequencies);
        candidates.extend(run(&factor.strings, shortest.min(longest), frequencies));
        let lead_in = factor.lead_in();
        let hit = if lead_in.fixed().is_some() { cost::HIT } else { cost::INNER_HIT };
        let total = |candidate: &Candidate| candidate.cost + candidate.hits * hit;
        // The table of pairs is large, so it has to win by a margin.
        if large
            && candidates.iter().all(|candidate| total(candidate) > 1.5 * cost::PAIR_FILTER)
            && factor.strings.len() > 8
        {
            candidates.push(pairs::candidate(&factor.strings, frequencies));
        }
        if large && candidates.iter().all(|candidate| total(candidate) > cost::PREFIX_FILTER) {
            candidates.extend(prefixes::candidate(&factor.strings, shortest));
        }
        let best = candidates.into_iter().min_by(|one, other| total(one).total_cmp(&total(other)))?;
        let (cost, Candidate { test, reach, cost: least_cost, hits }) = (total(&best), best);
        let before = if lead_in.fixed().is_some() { Vec::new() } else { factor.before.clone() };
        Some(Filter {
            test,
            reach,
            least_before: lead_in.min,
            before,
            strings: factor.strings.len(),
            hits,
            cost,
            least_cost,
        })
    }
}

/// The set with which every match starts, if there is just one.
fn first_set(tree: &Tree) -> Option<&Set> {
    match tree {
        Node::Symbol(set) => Some(set),
        Node::Repeat(repeat) if repeat.min > 0 => first_set(&repeat.node),
        Node::Concat(items) => first_set(items.iter().find(|item| !matches!(item, Node::Look(_)))?),
        _ => None,
    }
}

fn run(strings: &[Vec<Column>], len: usize, frequencies: &Frequencies) -> Option<Candidate> {
    let mut bytes = ByteSet::EMPTY;
    strings.iter().for_each(|string| string[..len].iter().for_each(|column| bytes |= column.bytes));
    // A run of letters is a word, and long words are rarer than chance would have them.
    let (each, long) = (frequencies.chance(bytes), if bytes.contains(b' ') || bytes.len() < 16 { 1.0 } else { 0.7 });
    let chance = (0..len).map(|index| if index < 8 { each } else { each * long }).product::<f64>();
    (len >= 6).then_some(Candidate { test: Test::Run(bytes), reach: len, cost: cost::RUN_FILTER, hits: chance })
}
