//! Chooses how to look for a factor.

pub use super::probes::{Probe, Probes};
use super::{cost, pairs, probes};
use crate::{
    analysis::{
        factors::{Column, Factor},
        frequency::Frequencies,
        shape::Shape,
    },
    syntax::bytes::ByteSet,
};

/// The kinds of filter.
#[derive(Clone, Debug)]
pub enum Test {
    /// Bytes at a few offsets.
    Probes(Probes),
    /// A run of bytes from one set.
    Run(ByteSet),
    /// Shift-or over pairs of bytes, with this table.
    Pairs(Vec<u64>),
}

/// A test, with what the planner knows of it.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub(super) test: Test,
    pub(super) reach: usize,
    /// For each byte of text, hits included.
    pub(super) cost: f64,
}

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
    /// Its estimated nanoseconds for each byte.
    pub cost: f64,
}

impl Filter {
    /// The cheapest filter for `factor`, if any beats having none.
    pub(super) fn new(factor: &Factor, frequencies: &Frequencies) -> Option<Filter> {
        Filter::cheapest(factor, frequencies).filter(|filter| filter.cost < cost::NO_FILTER)
    }

    pub(super) fn cheapest(factor: &Factor, frequencies: &Frequencies) -> Option<Filter> {
        let shortest = factor.strings.iter().map(Vec::len).min().filter(|&len| len > 0)?;
        let longest = factor.strings.iter().map(Vec::len).max()?.min(factor.least_after);
        let mut candidates = probes::candidates(factor, longest, frequencies);
        candidates.extend(run(&factor.strings, shortest.min(longest), frequencies));
        if candidates.iter().all(|candidate| candidate.cost > cost::PAIR_FILTER) && factor.strings.len() > 1 {
            candidates.push(pairs::candidate(&factor.strings));
        }
        let Candidate { test, reach, cost } =
            candidates.into_iter().min_by(|one, other| one.cost.total_cmp(&other.cost))?;
        let lead_in = factor.lead_in();
        let before = if lead_in.fixed().is_some() { Vec::new() } else { factor.before.clone() };
        Some(Filter { test, reach, least_before: lead_in.min, before, strings: factor.strings.len(), cost })
    }
}

fn run(strings: &[Vec<Column>], len: usize, frequencies: &Frequencies) -> Option<Candidate> {
    let mut bytes = ByteSet::EMPTY;
    strings.iter().for_each(|string| string[..len].iter().for_each(|column| bytes |= column.bytes));
    // A run of letters is a word, and words end sooner than chance would have them.
    let separators = if bytes.contains(b' ') { 1.0 } else { 0.85 };
    let chance = std::iter::repeat_n(frequencies.chance(bytes) * separators, len).product::<f64>();
    (len >= 6).then_some(Candidate { test: Test::Run(bytes), reach: len, cost: cost::RUN_FILTER + chance * cost::HIT })
}
