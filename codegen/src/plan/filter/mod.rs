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
        factors::{Column, Factor, Finder, WINDOW},
        frequency::Frequencies,
        shape::Shape,
    },
    list::Listed,
    syntax::{
        bytes::ByteSet,
        node::{Node, Set, Tree},
    },
};

/// A filter that takes longer than this for a byte is several times slower than a search for one string.
const SLOW: f64 = 0.15;
/// One that takes longer than this looks for several strings.
const SEVERAL_STRINGS: f64 = 0.055;

/// A second factor is worth a filter if it is this rare.
const OTHER: f64 = 1e-4;
/// The same for the one at the start of a match, whose hits cost less.
const FRONT: f64 = 6e-3;
/// The same for any, where the first filter has no literal of three bytes, or hits that cost a walk back.
const BESIDE_WEAK: f64 = 0.025;
/// How many times more often than expected a second filter is taken to hit.
const WARY: f64 = 200.0;
/// With more hits than this for each byte, most lines have one.
const ON_MOST_LINES: f64 = 0.01;
/// A byte that passes less often than this is worth a probe.
const TELLING: f64 = 0.85;

/// The contents of the runtime's `Filter`.
#[derive(Clone, Debug)]
pub struct Filter {
    /// How offsets are tested.
    pub test: Test,
    /// How many bytes from an offset the test reads.
    pub reach: usize,
    /// The fewest bytes before the factor.
    pub least_before: usize,
    /// The same before its strings, which a test of the previous byte does not change.
    offset: usize,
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

/// A filter for text on which the first one hits too often: a slower one that hits less, or one for another factor.
#[derive(Clone, Debug)]
pub struct SecondFilter {
    /// The filter.
    pub filter: Filter,
    /// It is the faster if the first hits in vain more than once in this many bytes.
    pub hit_gap: u16,
    /// Whether its hits are expected to cost less than those of the first.
    pub is_preferred: bool,
}

impl Filter {
    /// The filters for a pattern without groups, if any beats trying each byte with which it can start.
    ///
    /// What the text holds is only a guess. So if the filter that is best by that guess is slow even where it finds
    /// nothing, it comes second, and the first is the one that is best if hits are far rarer.
    pub(super) fn new(tree: &Tree, frequencies: &Frequencies, large: bool) -> Option<(Filter, Option<SecondFilter>)> {
        let mut finder = Finder::new(frequencies);
        let (front, best) = (finder.front(tree), finder.best(tree));
        let firsts = front
            .strings
            .iter()
            .fold(ByteSet::EMPTY, |firsts, string| firsts | string.first().map_or(ByteSet::ALL, |column| column.bytes));
        let none = cost::NO_FILTER + frequencies.chance(firsts) * cost::HIT;
        let candidates = |factor: &Factor| -> Vec<Filter> {
            let all = Filter::candidates(factor, frequencies, large).into_iter();
            all.map(|filter| filter.with_previous(factor, frequencies)).listed()
        };
        let mut all = candidates(&front);
        if !best.before.is_empty() {
            all.extend(candidates(&best));
        }
        if all.iter().all(|filter| filter.cost > SEVERAL_STRINGS) {
            // Several strings at the start may be dearer to look for than one inside that is as rare.
            let inner = Finder::new(frequencies).preferring_few_strings().best(tree);
            if inner.lead_in().fixed().is_none() {
                all.extend(candidates(&inner));
            }
        }
        let cheapest = |share: f64| {
            let cost = |filter: &Filter| filter.least_cost + share * (filter.cost - filter.least_cost);
            all.iter()
                .min_by(|one, other| cost(one).total_cmp(&cost(other)))
                .map(|filter| filter.clone().sharpened(tree))
        };
        let expected = cheapest(1.0).filter(|filter| filter.cost < none.min(cost::HIT / 2.0))?;
        let hopeful = cheapest(0.02).filter(|hopeful| expected.is_slow_beside(hopeful) && hopeful.hits < 0.2);
        Some(match hopeful {
            // A line has to pass both, which is no use if most lines do.
            Some(first) if expected.hits > ON_MOST_LINES && first.hits < 3.0 * expected.hits => (first, None),
            Some(first) => first.before(expected),
            None if !large || expected.is_all_of(tree) => (expected, None),
            None => match expected.other(tree, front, &mut finder, frequencies) {
                Some(other) if expected.is_slow_beside(&other.filter) => other.filter.before(expected),
                other => (expected, other),
            },
        })
    }

    fn is_slow_beside(&self, other: &Filter) -> bool {
        self.least_cost > SLOW.max(2.0 * other.least_cost)
    }

    /// This filter as the first, and a `slower` one that is expected to hit less as the second.
    fn before(self, slower: Filter) -> (Filter, Option<SecondFilter>) {
        let hit_gap = (self.hit_cost() / (slower.least_cost - self.least_cost)) as u16;
        (self, Some(SecondFilter { filter: slower, hit_gap, is_preferred: true }))
    }

    /// Whether a match is little more than the factor, so that hits are seldom in vain.
    fn is_all_of(&self, tree: &Tree) -> bool {
        self.strings == 1 && self.before.is_empty() && Shape::of(tree).min < self.reach + 3
    }

    /// A filter for another rare part of the pattern. `Chrome` is rare in prose, but not where `Chrome/.* OPR` is used.
    fn other(
        &self,
        tree: &Tree,
        front: Factor,
        finder: &mut Finder<'_>,
        frequencies: &Frequencies,
    ) -> Option<SecondFilter> {
        // A model knows little of how often classes such as digits follow each other.
        let has_literal =
            matches!(&self.test, Test::Probes(test) if test.probes.iter().any(|probe| probe.bytes.len() <= 4));
        let rare = if has_literal && self.reach > 2 && self.before.is_empty() { OTHER } else { BESIDE_WEAK };
        let front = Some(front).filter(|front| !self.before.is_empty() && front.chance() < FRONT);
        // It is wanted only for text that the model was wrong about, so its hits count for far more.
        let wary = |filter: &Filter| filter.least_cost + WARY * (filter.cost - filter.least_cost);
        let cheapest = |factor: Factor| {
            let all = Filter::candidates(&factor, frequencies, false).into_iter();
            let filter =
                all.min_by(|one, other| wary(one).total_cmp(&wary(other)))?.with_previous(&factor, frequencies);
            Some(filter).filter(|filter| filter.cost < 3.0 * SLOW)
        };
        let filter = front.and_then(cheapest).or_else(|| {
            finder.best_apart_from(tree, self.offset).filter(|factor| factor.chance() < rare).and_then(cheapest)
        })?;
        let hit_gap = (self.hit_cost() / filter.least_cost.max(cost::RUN_FILTER)) as u16;
        // A hit after a gap tells nothing of where its match starts.
        let follows_gap =
            |it: &Filter| it.before.iter().any(|part| part.max.is_none() && frequencies.chance(part.bytes) > 0.95);
        let is_preferred = !filter.before.is_empty() && !follows_gap(&filter) && follows_gap(self);
        Some(SecondFilter { filter, hit_gap, is_preferred })
    }

    fn hit_cost(&self) -> f64 {
        hit_cost(self.before.is_empty())
    }

    /// The same filter, but that it also tests the byte before `factor`, where that rules much out.
    ///
    /// In `[a-z]+HTTP`, `HTTP` may be on every line of a log, but seldom after a letter. The probe is not eager, and so costs
    /// nothing until the others pass.
    fn with_previous(mut self, factor: &Factor, frequencies: &Frequencies) -> Filter {
        let previous = factor.previous.filter(|&bytes| !self.before.is_empty() && frequencies.chance(bytes) < TELLING);
        if let (Test::Probes(test), Some(bytes)) = (&mut self.test, previous) {
            if test.test_previous(bytes) {
                (self.reach, self.least_before) = (self.reach + 1, self.least_before - 1);
                // Bytes that stand side by side in a pattern mostly do so in its text too, so `hits` stays.
                let passing = f64::min(1.0, 3.0 * frequencies.chance(bytes));
                self.cost = self.least_cost + passing * (self.cost - self.least_cost);
            }
        }
        self
    }

    /// Sharpens a test of the first byte or two, which in most scripts passes every letter, to one of the first character.
    fn sharpened(self, tree: &Tree) -> Filter {
        let is_first_byte =
            matches!(self.test, Test::Probes(_)) && self.reach <= 2 && self.least_before == 0 && self.before.is_empty();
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

    /// The cheapest filter for `factor`. `large` allows those whose tables take tens of kilobytes.
    pub(super) fn cheapest(factor: &Factor, frequencies: &Frequencies, large: bool) -> Option<Filter> {
        Filter::candidates(factor, frequencies, large).into_iter().min_by(|one, other| one.cost.total_cmp(&other.cost))
    }

    fn candidates(factor: &Factor, frequencies: &Frequencies, large: bool) -> Vec<Filter> {
        let lengths = || factor.strings.iter().map(Vec::len);
        let Some(shortest) = lengths().min().filter(|&len| len > 0) else { return Vec::new() };
        let longest = lengths().fold(0, usize::max).min(factor.least_after);
        let mut candidates = probes::candidates(factor, longest, frequencies);
        candidates.extend(run(&factor.strings, shortest.min(longest).min(WINDOW), frequencies));
        let lead_in = factor.lead_in();
        let hit = hit_cost(lead_in.fixed().is_some());
        let total = |candidate: &Candidate| candidate.cost + candidate.hits * hit;
        // The table of pairs is large, so it has to win by a margin.
        if large
            && candidates.iter().all(|candidate| total(candidate) > 1.5 * cost::PAIR_FILTER)
            && factor.strings.len() > 2
            && factor.strings.iter().all(|string| string.iter().any(|column| column.bytes.len() <= 26))
        {
            candidates.push(pairs::candidate(&factor.strings, frequencies));
        }
        if large && candidates.iter().all(|candidate| total(candidate) > cost::PREFIX_FILTER) {
            candidates.extend(prefixes::candidate(&factor.strings, shortest));
        }
        let before = if lead_in.fixed().is_some() { Vec::new() } else { factor.before.clone() };
        let filter = |candidate: Candidate| {
            let (cost, Candidate { test, reach, cost: least_cost, hits }) = (total(&candidate), candidate);
            Filter {
                test,
                reach,
                least_before: lead_in.min,
                offset: lead_in.min,
                before: before.clone(),
                strings: factor.strings.len(),
                hits,
                cost,
                least_cost,
            }
        };
        candidates.into_iter().map(filter).listed()
    }
}

/// What a hit costs, by whether it `is_placed` at a known offset in a match.
fn hit_cost(is_placed: bool) -> f64 {
    if is_placed { cost::HIT } else { cost::INNER_HIT }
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
    let is_pair = |column: &&Column| {
        (column.bytes & ByteSet::ASCII).is_empty() && (0xC2..0xE0).any(|lead| column.bytes.contains(lead))
    };
    let letters = len - strings[0][..len].iter().filter(is_pair).count();
    let chance = (0..letters).map(|index| if index < 8 { each } else { each * long }).product::<f64>();
    (len >= 6).then_some(Candidate { test: Test::Run(bytes), reach: len, cost: cost::RUN_FILTER, hits: chance })
}
